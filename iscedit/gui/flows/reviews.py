"""Update, Compare and Import: get a proposal, have it reviewed, and apply it as one undo step."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from iscedit.changes import report
from iscedit.changes.compare import propose_other
from iscedit.changes.csv_import import propose_csv
from iscedit.changes.proposal import TGD_REMINDER, Proposal, applied, changes_tgd
from iscedit.changes.update import propose_update
from iscedit.gnss.rinex.broadcast import Broadcast
from iscedit.gnss.satellites import remember_table
from iscedit.gnss.signals import System
from iscedit.gnss.sinex import read_metadata
from iscedit.gui.dialogs.prn_question import PrnQuestion
from iscedit.gui.dialogs.prompts import choose_file, choose_files, run, warn
from iscedit.gui.dialogs.reading import read_with_progress
from iscedit.gui.dialogs.review import ReviewDialog
from iscedit.gui.editing import attempt
from iscedit.gui.flows.base import Flow
from iscedit.gui.flows.files import CSV_FILES, ISC_FILES
from iscedit.gui.messages import RESULT
from iscedit.isc.document import Document
from iscedit.isc.storage import Arrival, read_document, take_in
from iscedit.system.errors import IscError
from iscedit.system.text import listed, printable

_UPDATE = "Update from Broadcast"
_NAVIGATION_FILES = "RINEX navigation files (*.rnx *.nav *.??n *.??p *.??q *.gz *.Z *.zip)"
_DOWNLOADS = "downloads"  # the setting that holds the folder they were last found in


class Reviews(Flow):
    def choose_and_update(self) -> None:
        folder = self.settings.text(_DOWNLOADS) or self.folder()
        if paths := choose_files(self.window, _UPDATE, folder, _NAVIGATION_FILES):
            self.settings.put(_DOWNLOADS, str(paths[0].parent))
            self.update(paths)

    def update(self, paths: Sequence[Path]) -> None:
        session = self.session
        broadcast = read_with_progress(self.window, paths, session)
        if broadcast is None:
            return
        if not broadcast.senders:
            reasons = "\n".join((broadcast.refused + broadcast.skipped)[:4])
            self.messages.post(RESULT, "error", reasons)
            return
        if not session.is_open:
            session.open(Document.new(), None, System.GPS)
        source = listed(broadcast.sources)
        dialog = ReviewDialog(self.window, _UPDATE, f"{session.system} broadcast in {source}", session.unit)
        proposal = propose_update(session.document, broadcast)
        if proposal.doubtful_prns:
            self._ask_about_prns(dialog, paths, broadcast, proposal)
        self._review(dialog, proposal, f"Nothing to change: the file agrees with {source}.")

    def choose_and_compare(self) -> None:
        if path := choose_file(self.window, "Compare With", self.folder(), ISC_FILES):
            self.compare(path)

    def compare(self, path: Path) -> None:
        try:
            other = read_document(path)
        except IscError as error:
            self.complain(path, error)
        else:
            self._compare(other, printable(str(path)))

    def compare_with_disk(self) -> None:
        if self.session.path:
            self.compare(self.session.path)

    def compare_with_saved(self) -> None:
        self._compare(self.session.saved, "the saved version")

    def choose_and_import(self) -> None:
        if path := choose_file(self.window, "Import CSV", self.folder(), CSV_FILES):
            self.import_csv(take_in(path))

    def import_csv(self, arrival: Arrival) -> None:
        session, path, name = self.session, arrival.path, printable(arrival.path.name)
        try:
            proposal = propose_csv(session.document, arrival.document().text(), session.system, session.table)
        except IscError as error:
            self.complain(path, error)
        else:
            dialog = ReviewDialog(self.window, "Import CSV", f"From {name}", session.unit)
            self._review(dialog, proposal, f"Nothing to change: {name} has no other values.")

    def choose_and_load_metadata(self) -> None:
        if path := self._choose_metadata(self.window):
            self.load_metadata(path)

    def load_metadata(self, path: Path) -> None:
        try:
            self._adopt_metadata(path)
        except IscError as error:
            self.complain(path, error)
        else:
            self.tell(f"The satellite table is now that of {self.session.table.issued}, and is remembered.")

    def _choose_metadata(self, parent: QWidget) -> Path | None:
        folder = self.settings.text(_DOWNLOADS) or self.folder()
        return choose_file(parent, "Load IGS Satellite Metadata", folder, "SINEX files (*.snx)")

    def _adopt_metadata(self, path: Path) -> None:
        session, table = self.session, read_metadata(path)
        if table.issued < session.table.issued:
            raise IscError(
                f"It dates from {table.issued}; the table in use is newer ({session.table.issued})."
            )
        session.set_constellation(session.system, table)
        try:
            remember_table(table)
        except IscError as error:
            raise IscError(f"It is in use now, but will not be remembered. {error}") from error

    def _ask_about_prns(
        self, dialog: ReviewDialog, paths: Sequence[Path], broadcast: Broadcast, proposal: Proposal
    ) -> None:
        question = PrnQuestion(self.session.system)
        dialog.add_question(question)
        question.ask_about(proposal.doubtful_prns)

        def propose_again() -> None:
            dialog.show_proposal(propose_update(self.session.document, broadcast, question.assignments()))

        def load_metadata() -> None:
            nonlocal broadcast
            if path := self._choose_metadata(dialog):
                try:
                    self._adopt_metadata(path)
                except IscError as error:
                    warn(dialog, f"{printable(path.name)}: {error}")
            if self.session.table is not broadcast.table:  # PRNs are looked up while reading
                broadcast = read_with_progress(dialog, paths, self.session) or broadcast
                question.ask_about(propose_update(self.session.document, broadcast).doubtful_prns)
                propose_again()

        question.assignments_changed.connect(propose_again)
        question.metadata_wanted.connect(load_metadata)

    def _compare(self, other: Document, name: str) -> None:
        session = self.session
        proposal = propose_other(session.document, other, session.system, session.table)
        source = f"{session.name} against {name}. Tick what you want to take over."
        dialog = ReviewDialog(self.window, "Compare", source, session.unit, is_comparison=True)
        self._review(dialog, proposal, f"The values are the same as in {name}.")

    def _review(self, dialog: ReviewDialog, proposal: Proposal, if_nothing: str) -> None:
        if not (proposal.satellites or proposal.skipped):
            dialog.deleteLater()
            more = " …" if len(proposal.notes) > 3 else ""
            self.tell(" ".join([if_nothing, *proposal.notes[:3]]) + more)
            return
        dialog.show_proposal(proposal)
        if not run(dialog):
            return
        chosen, comment = dialog.tree.chosen(), dialog.proposal.comment
        if attempt(
            self.window, self.session, dialog.windowTitle(), lambda old: applied(old, chosen, comment)
        ):
            reminder = f" {TGD_REMINDER}" if changes_tgd(chosen) else ""
            self.tell(f"Applied, not saved yet: {report.summary(chosen)}.{reminder}")
