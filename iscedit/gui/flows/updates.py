"""Carry out Update from Broadcast, and remember what it teaches about the satellites."""

from collections.abc import Sequence
from functools import reduce
from pathlib import Path

from PySide6.QtWidgets import QWidget

from iscedit.changes.built_in import BUILT_IN
from iscedit.changes.learning import values_to_learn
from iscedit.changes.proposal import Proposal
from iscedit.changes.update import propose_update
from iscedit.gnss.known import forget_broadcasts, remember_broadcasts
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.gnss.satellites import SatelliteTable, remember_table
from iscedit.gnss.sinex import read_metadata
from iscedit.gui.dialogs.prompts import choose_file, run_dialog, show_text
from iscedit.gui.dialogs.review import ReviewDialog
from iscedit.gui.dialogs.updating.prn_question import PrnQuestion
from iscedit.gui.dialogs.updating.reading import read_with_progress
from iscedit.gui.dialogs.updating.sources import TITLE, SourcesDialog
from iscedit.gui.flows.reviews import Reviewing
from iscedit.isc.document import Document
from iscedit.system.errors import IscError
from iscedit.system.text import listed, printable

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
        self._need_a_document()
        source = f"{BUILT_IN} of {session.constellation.last_day()}"
        dialog = ReviewDialog(self.window, TITLE, f"{session.system}: {source}", session)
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
        self._need_a_document()
        source, before = listed(broadcast.sources), session.document
        dialog = ReviewDialog(self.window, TITLE, f"{session.system} broadcast in {source}", session)
        dialog.proposal = propose_update(session.document, session.constellation, broadcast)
        if dialog.proposal.unresolved_prns:
            self._ask_about_prns(dialog, paths, broadcast)
        if self.review(dialog, dialog.proposal, f"Nothing to change: the file agrees with {source}."):
            self._learn(dialog.proposal, is_undoable=session.document is not before)

    def choose_and_load_metadata(self) -> None:
        if path := self._choose_metadata(self.window):
            self.load_metadata(path)

    def load_metadata(self, path: Path) -> None:
        with self.reporting_failure(path):
            self._adopt_metadata(path)
            self.session.tell(
                f"The satellite table is now that of {self.session.table.issued}, and is remembered."
            )

    def _need_a_document(self) -> None:
        if not self.session.is_open:
            self.session.open(Document.new(self.session.system), None, self.session.system)

    def _learn(self, proposal: Proposal, is_undoable: bool) -> None:
        session, before = self.session, self.session.constellation
        daily_values = values_to_learn(session.document, proposal)
        assignments = [
            each for each in proposal.assignments if each.svn in {daily.svn for daily in daily_values}
        ]
        after = before._replace(
            table=reduce(SatelliteTable.with_assignment, assignments, before.table),
            known=before.known.joined(daily_values),
        )
        new = [each for each in daily_values if each.day not in before.history(each.svn).days]

        def follow(is_applied: bool) -> None:
            now = after if is_applied else before
            table = now.table if assignments else session.table
            session.set_constellation(session.constellation._replace(table=table, known=now.known))
            try:
                if assignments:
                    remember_table(table)
                if is_applied:
                    remember_broadcasts(daily_values)
                else:
                    forget_broadcasts(new)
            except IscError as error:
                self.messages.post("learning", "warning", str(error))

        follow(True)
        if is_undoable:
            session.tie_to_last_edit(follow)

    def _choose_metadata(self, parent: QWidget) -> Path | None:
        folder = self.settings.text(_DOWNLOADS) or self.folder()
        return choose_file(parent, "Load IGS Satellite Metadata", folder, "SINEX files (*.snx)")

    def _adopt_metadata(self, path: Path) -> None:
        session, table = self.session, read_metadata(path)
        if table.issued < session.table.issued:
            raise IscError(
                f"It dates from {table.issued}; the table in use is newer ({session.table.issued})."
            )
        session.set_constellation(session.constellation._replace(table=table))
        remember_table(table)

    def _ask_about_prns(self, dialog: ReviewDialog, paths: Sequence[Path], broadcast: Broadcast) -> None:
        session, question = self.session, PrnQuestion(self.session.system)
        dialog.add_question(question)
        question.ask_about(dialog.proposal.unresolved_prns)

        def propose_again() -> None:
            dialog.show_proposal(
                propose_update(session.document, session.constellation, broadcast, question.assignments())
            )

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
