"""Carry out Update from Broadcast, and load IGS metadata."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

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
from iscedit.gui.flows.reviews import Reviewing
from iscedit.system.errors import IscError
from iscedit.system.text import listed, printable

REVIEW_UPDATE = "Review Update…"
_DOWNLOADS = "downloads"  # the setting that holds the folder they were last found in


class Updates(Reviewing):
    def choose_and_update(self) -> None:
        dialog = SourcesDialog(self.window, self.session.constellation, self.settings.text(_DOWNLOADS))
        if not run_dialog(dialog):
            return
        if dialog.paths:
            self.settings.put(_DOWNLOADS, str(dialog.paths[0].parent))
            self.update(dialog.paths)
        else:
            self.update_from_built_in()

    def update_from_built_in(self) -> None:
        session = self.session
        if not session.finish_editing():
            return
        self.need_a_document()
        source = session.constellation.known_days()
        dialog = ReviewDialog(self.window, TITLE, f"{session.system}: {source}", str(source), session)
        proposal = propose_update(session.document, session.constellation, None, built_in=True)
        self.review(dialog, proposal, f"Nothing to change: the file agrees with {source}.")

    def update(self, paths: Sequence[Path]) -> None:
        session = self.session
        broadcast = read_with_progress(self.window, paths, session)
        if broadcast is None:
            return
        if not broadcast.by_prn:
            reasons = broadcast.refused + broadcast.skipped + broadcast.notes
            self.session.tell("\n".join(reasons[:8]), "error")
            return
        self.need_a_document()
        source = listed(broadcast.sources)
        dialog = ReviewDialog(
            self.window, TITLE, f"{session.system} broadcast in {source}", str(source), session
        )
        dialog.proposal = propose_update(session.document, session.constellation, broadcast, derive=True)
        self._add_questions(dialog, paths, broadcast)
        if self.review(dialog, dialog.proposal, f"Nothing to change: the file agrees with {source}."):
            session.take_received(dialog.proposal.received)

    def choose_and_load_metadata(self) -> None:
        if path := self._choose_metadata(self.window):
            self.load_metadata(path)

    def load_metadata(self, path: Path) -> None:
        with self.reporting_failure(path):
            self._adopt_metadata(path)
            self.session.tell(
                f"The satellite table is now that of {self.session.table.issued}, and is remembered."
            )

    def _choose_metadata(self, parent: QWidget) -> Path | None:
        folder = self.settings.text(_DOWNLOADS) or self.folder()
        return choose_file(parent, "Load IGS Satellite Metadata", folder, "SINEX files (*.snx)")

    def _adopt_metadata(self, path: Path) -> None:
        session, table = self.session, read_metadata(path)
        if table.issued < session.table.issued:
            raise IscError(
                f"It dates from {table.issued}; the table in use is newer ({session.table.issued})."
            )
        session.use_metadata(table)

    def _add_questions(self, dialog: ReviewDialog, paths: Sequence[Path], broadcast: Broadcast) -> None:
        """Ask about doubtful PRNs and an old source's day, where there are any, and follow the answers."""
        session, question = self.session, PrnQuestion(self.session.system)

        def propose_again() -> None:
            constellation = session.constellation._replace(day=dialog.new_day or session.document.day)
            proposal = propose_update(
                session.document, constellation, broadcast, question.assignments(), derive=True
            )
            proposal.question = dialog.proposal.question
            dialog.show_proposal(proposal)

        def set_day(day: date | None) -> None:
            dialog.new_day, dialog.proposal.question = day, ""
            propose_again()

        def load_metadata() -> None:
            nonlocal broadcast
            if path := self._choose_metadata(dialog):
                try:
                    self._adopt_metadata(path)
                except IscError as error:
                    show_text(dialog, f"{printable(path.name)}: {error}")
            if session.table is not broadcast.table:  # PRNs are looked up while reading
                broadcast = read_with_progress(dialog, paths, session) or broadcast
                question.ask_about(
                    propose_update(session.document, session.constellation, broadcast).unresolved_prns
                )
                propose_again()

        question.assignments_changed.connect(propose_again)
        question.answered.connect(dialog.tree.setFocus)
        question.metadata_wanted.connect(load_metadata)
        dialog.add_question(question)
        question.ask_about(dialog.proposal.unresolved_prns)
        if day := dialog.proposal.old_source_day:
            dialog.proposal.question = "Say which day the file is for"
            dialog.add_question(which_day := DateQuestion(day, session.document.day))
            which_day.answered.connect(set_day)
        elif not dialog.proposal.unresolved_prns:
            dialog.tree.setFocus()
