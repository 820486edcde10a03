"""Carry out Update from Broadcast, and load IGS metadata."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from iscedit.changes.proposal import Proposal
from iscedit.changes.update.proposing import propose_update
from iscedit.changes.update.source import no_value_message, old_source_day
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.gnss.sinex import read_metadata
from iscedit.gui.dialogs.prompts import ask, choose_file, run_dialog, show_text
from iscedit.gui.dialogs.review import ReviewDialog
from iscedit.gui.dialogs.updating.prn_question import PrnQuestion
from iscedit.gui.dialogs.updating.reading import read_with_progress
from iscedit.gui.dialogs.updating.sources import TITLE, SourcesDialog
from iscedit.gui.flows.reviewing import FlowWithReview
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

        known_days = session.constellation.known_days()
        source = str(known_days)
        subtitle = f"The changes come from {source}. {known_days.age_note}".strip()
        dialog = ReviewDialog(self.window, session, title=TITLE, subtitle=subtitle, source=source)
        proposal = propose_update(session.document, session.constellation, broadcast=None, built_in=True)
        if_nothing = f"Nothing to change: the file agrees with {source}. {known_days.age_note}".strip()
        self.review(dialog, proposal, if_nothing)

    def update(self, paths: Sequence[Path]) -> None:
        """Read the navigation files, and review an update from what they hold."""
        session = self.session
        broadcast = read_with_progress(self.window, paths, session)
        if broadcast is None:
            return
        if not broadcast.has_values:
            session.tell(no_value_message(broadcast), "error")
            return

        new_day = old_source_day(broadcast, session.constellation)
        if new_day:
            wants_old_values = self._ask_about_old_source(new_day)
            if wants_old_values is None:
                return
            if not wants_old_values:
                self.update_from_built_in()
                return

        source = listed(broadcast.sources)
        subtitle = f"The changes come from the {session.system} records in {source}."
        if new_day:
            subtitle += " What it lacks comes from the known values of that time."
        dialog = ReviewDialog(self.window, session, title=TITLE, subtitle=subtitle, source=source)
        dialog.new_day = new_day
        questions = _PrnAnswers(dialog, session, paths, broadcast, self._load_metadata_during_review)
        dialog.proposal = questions.propose({})
        questions.add_to_dialog()

        # An answer replaces the dialog's proposal, so what was received is taken from the last one.
        if self.review(
            dialog, dialog.proposal, if_nothing=f"Nothing to change: the file agrees with {source}."
        ):
            session.take_received(dialog.proposal.received)

    def _ask_about_old_source(self, source_day: date) -> bool | None:
        """Ask whether the values of that day are wanted, or the known ones. Return None for Cancel."""
        constellation = self.session.constellation
        known = constellation.known_days()
        origin = "built in" if known.are_all_built_in else "learnt"
        if constellation.day:
            known_answer = f"Those for the &file's day, {constellation.day} ({origin})"
        else:
            known_answer = f"The &newest ({origin}, {known.days[-1]})"

        old_answer = f"&Those of {source_day}, to reprocess that time"
        question = f"This navigation file is from {source_day}. Which values do you want?"
        answer = ask(self.window, question, old_answer, known_answer)
        return None if answer is None else answer == old_answer

    def choose_and_load_metadata(self) -> None:
        if path := self._choose_metadata(self.window):
            self.load_metadata(path)

    def load_metadata(self, path: Path) -> None:
        with self.reporting_failure(path):
            self._use_metadata(path)
            issued = self.session.table.issued
            self.session.tell(f"ISC Editor will use the satellite table of {issued} from now on.")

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
                f"It was not loaded: it is from {table.issued}, "
                f"and the satellite table in use is newer ({table_in_use.issued})."
            )
        self.session.use_metadata(table)


class _PrnAnswers(QObject):
    """Ask inside the review about doubtful PRNs, and propose anew at each answer."""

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
        """Show the question, if the dialog's proposal has a PRN to ask about."""
        dialog = self._dialog
        proposal = dialog.proposal

        self._prn_question.assignments_changed.connect(self._propose_again)
        self._prn_question.answered.connect(dialog.tree.setFocus)
        self._prn_question.metadata_wanted.connect(self._try_other_metadata)
        dialog.add_question(self._prn_question)
        self._prn_question.ask_about(proposal.unresolved_prns)
        if not proposal.unresolved_prns:
            dialog.tree.setFocus()

    def propose(self, svn_of_prn: Mapping[int, int]) -> Proposal:
        document = self._session.document
        new_day = self._dialog.new_day
        constellation = self._session.constellation.as_of(new_day or document.day)

        # If the file goes to another day, so must the satellites that the source lacks.
        needs_known_values = new_day is not None
        return propose_update(
            document, constellation, self._broadcast, svn_of_prn, built_in=needs_known_values, derive=True
        )

    def _try_other_metadata(self) -> None:
        session = self._session
        self._load_metadata(self._dialog)
        if session.table is self._broadcast.table:
            return

        # PRNs are looked up while reading, so a new satellite table means reading the files again.
        broadcast = read_with_progress(self._dialog, self._paths, session)
        if broadcast is not None:
            self._broadcast = broadcast
        without_answers = self.propose({})
        self._prn_question.ask_about(without_answers.unresolved_prns)
        self._propose_again()

    def _propose_again(self) -> None:
        self._dialog.show_proposal(self.propose(self._prn_question.assignments()))
