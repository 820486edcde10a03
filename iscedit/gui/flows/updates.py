"""Carry out Update from Broadcast, and load IGS metadata."""

from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from iscedit.changes.update.proposing import propose_update
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.gnss.sinex import read_metadata
from iscedit.gui.dialogs.dates import DateQuestion
from iscedit.gui.dialogs.prompts import choose_file, run_dialog, show_text
from iscedit.gui.dialogs.review import ReviewDialog
from iscedit.gui.dialogs.updating.prn_question import PrnQuestion
from iscedit.gui.dialogs.updating.reading import read_with_progress
from iscedit.gui.dialogs.updating.sources import TITLE, SourcesDialog
from iscedit.gui.flows.reviewing import MAX_NOTES_IN_MESSAGE, FlowWithReview
from iscedit.gui.session import Session
from iscedit.system.errors import IscError
from iscedit.system.text import listed, printable

REVIEW_UPDATE = "Review Update…"
_DOWNLOADS_SETTING = "downloads"  # holds the folder in which navigation files were last found


class Updates(FlowWithReview):
    def choose_and_update(self) -> None:
        last_folder = self.settings.text(_DOWNLOADS_SETTING)
        dialog = SourcesDialog(self.window, self.session.constellation, last_folder)
        if not run_dialog(dialog):
            return

        if dialog.paths:
            self.settings.put(_DOWNLOADS_SETTING, str(dialog.paths[0].parent))
            self.update(dialog.paths)
        else:
            self.update_from_built_in()

    def update_from_built_in(self) -> None:
        """Review an update from the known values, which needs no navigation file."""
        session = self.session
        if not session.finish_editing():
            return
        self.open_new_document_if_none()

        source = str(session.constellation.known_days())
        subtitle = f"{session.system}: {source}"
        dialog = ReviewDialog(self.window, session, title=TITLE, subtitle=subtitle, source=source)
        proposal = propose_update(session.document, session.constellation, broadcast=None, built_in=True)
        self.review(dialog, proposal, if_nothing=f"Nothing to change: the file agrees with {source}.")

    def update(self, paths: Sequence[Path]) -> None:
        """Read the navigation files, and review an update from what they hold."""
        session = self.session
        broadcast = read_with_progress(self.window, paths, session)
        if broadcast is None:
            return
        if not broadcast.by_prn:
            causes = broadcast.refused + broadcast.skipped + broadcast.notes
            session.tell("\n".join(causes[:MAX_NOTES_IN_MESSAGE]), "error")
            return
        self.open_new_document_if_none()

        source = listed(broadcast.sources)
        subtitle = f"{session.system} broadcast in {source}"
        dialog = ReviewDialog(self.window, session, title=TITLE, subtitle=subtitle, source=source)
        dialog.proposal = propose_update(session.document, session.constellation, broadcast, derive=True)
        questions = _UpdateQuestions(dialog, session, paths, broadcast, self._load_metadata_during_review)
        questions.add_to_dialog()

        # An answer replaces the dialog's proposal, so what was received is taken from the last one.
        if self.review(
            dialog, dialog.proposal, if_nothing=f"Nothing to change: the file agrees with {source}."
        ):
            session.take_received(dialog.proposal.received)

    def choose_and_load_metadata(self) -> None:
        if path := self._choose_metadata(self.window):
            self.load_metadata(path)

    def load_metadata(self, path: Path) -> None:
        with self.reporting_failure(path):
            self._use_metadata(path)
            issued = self.session.table.issued
            self.session.tell(f"The satellite table is now that of {issued}, and is remembered.")

    def _load_metadata_during_review(self, dialog: ReviewDialog) -> None:
        """Choose and load metadata, and show a failure in a box, since the review covers the message bar."""
        path = self._choose_metadata(dialog)
        if path is None:
            return
        try:
            self._use_metadata(path)
        except IscError as error:
            show_text(dialog, f"{printable(path.name)}: {error}")

    def _choose_metadata(self, parent: QWidget) -> Path | None:
        folder = self.settings.text(_DOWNLOADS_SETTING) or self.folder()
        return choose_file(parent, "Load IGS Satellite Metadata", folder, "SINEX files (*.snx)")

    def _use_metadata(self, path: Path) -> None:
        """Make the file's satellite table the one in use, or raise IscError if it is the older one."""
        table = read_metadata(path)
        table_in_use = self.session.table
        if table.issued < table_in_use.issued:
            raise IscError(
                f"It dates from {table.issued}; the table in use is newer ({table_in_use.issued})."
            )
        self.session.use_metadata(table)


class _UpdateQuestions(QObject):
    """Ask inside the review about doubtful PRNs and an old source's day, and propose anew at each answer."""

    def __init__(
        self,
        dialog: ReviewDialog,
        session: Session,
        paths: Sequence[Path],
        broadcast: Broadcast,
        load_metadata: Callable[[ReviewDialog], None],
    ) -> None:
        super().__init__(dialog)
        self._dialog = dialog
        self._session = session
        self._paths = paths  # of the navigation files, in case they must be read again
        self._broadcast = broadcast  # what was last read from them
        self._load_metadata = load_metadata
        self._prn_question = PrnQuestion(session.system)

    def add_to_dialog(self) -> None:
        """Show those questions that the dialog's proposal raises."""
        dialog = self._dialog
        proposal = dialog.proposal

        # This one hides itself while there is no PRN to ask about.
        self._prn_question.assignments_changed.connect(self._propose_again)
        self._prn_question.answered.connect(dialog.tree.setFocus)
        self._prn_question.metadata_wanted.connect(self._try_other_metadata)
        dialog.add_question(self._prn_question)
        self._prn_question.ask_about(proposal.unresolved_prns)

        if proposal.old_source_day:
            proposal.question = "Say which day the file is for"
            date_question = DateQuestion(proposal.old_source_day, self._session.document.day)
            dialog.add_question(date_question)
            date_question.answered.connect(self._set_day)
        elif not proposal.unresolved_prns:
            dialog.tree.setFocus()

    def _set_day(self, day: date | None) -> None:
        self._dialog.new_day = day
        self._dialog.proposal.question = ""
        self._propose_again()

    def _try_other_metadata(self) -> None:
        session = self._session
        self._load_metadata(self._dialog)
        if session.table is self._broadcast.table:
            return

        # PRNs are looked up while reading, so a new satellite table means reading the files again.
        broadcast = read_with_progress(self._dialog, self._paths, session)
        if broadcast is not None:
            self._broadcast = broadcast
        without_answers = propose_update(session.document, session.constellation, self._broadcast)
        self._prn_question.ask_about(without_answers.unresolved_prns)
        self._propose_again()

    def _propose_again(self) -> None:
        dialog = self._dialog
        document = self._session.document
        constellation = self._session.constellation._replace(day=dialog.new_day or document.day)
        svn_of_prn = self._prn_question.assignments()

        proposal = propose_update(document, constellation, self._broadcast, svn_of_prn, derive=True)
        proposal.question = dialog.proposal.question  # the question of the day may still be open
        dialog.show_proposal(proposal)
