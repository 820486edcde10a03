"""Carry out Compare and Import, and the review whose ticked changes become one undo step."""

from iscedit.changes import report
from iscedit.changes.compare import propose_other
from iscedit.changes.proposal import Proposal, applied
from iscedit.changes.table_import import propose_table, tables_in
from iscedit.gnss.units import Unit
from iscedit.gui.dialogs.prompts import choose_file, choose_one, run_dialog
from iscedit.gui.dialogs.review import ReviewDialog, UnitQuestion
from iscedit.gui.editing import attempt
from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.flows.files import ISC_FILES, TABLE_FILES
from iscedit.gui.table.view import IscTable
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.editing.marks import with_date
from iscedit.isc.loading import LoadedFile, load_file
from iscedit.system.errors import IscError
from iscedit.system.text import printable, quoted
from iscedit.tables.table import Table


class Reviewing(Flow):
    def review(self, dialog: ReviewDialog, proposal: Proposal, if_nothing: str | None) -> bool:
        """Run the review, and tell whether the user agreed. With nothing to review, say `if_nothing`."""
        if if_nothing and not (proposal.satellites or proposal.skipped or proposal.question):
            dialog.deleteLater()
            text = " ".join([if_nothing, *proposal.cautions, *proposal.notes[:8]])
            self.session.tell(text, "warning" if proposal.cautions else "info")
            return True
        dialog.show_proposal(proposal)
        if not run_dialog(dialog):
            return False
        chosen, day = dialog.tree.chosen(), dialog.new_day

        def edit(document: Document) -> Document:
            document = applied(document, chosen, dialog.proposal.comment_on(chosen))
            return with_date(document, day) if day else document

        if not attempt(self.window, self.session, dialog.windowTitle(), edit):
            return False
        dated = f"; the file is for {day}" if day else ""
        self.session.tell(f"Applied, not saved yet: {report.summary(chosen)}{dated}.")
        return True

    def need_a_document(self) -> None:
        if not self.session.is_open:
            self.session.open(Document.new(self.session.system), None, self.session.system)


class Reviews(Reviewing):
    def __init__(self, context: Context, table: IscTable) -> None:
        super().__init__(context)
        self._table = table

    def choose_and_compare(self) -> None:
        if path := choose_file(self.window, "Compare With", self.folder(), ISC_FILES):
            self.compare(load_file(path))

    def compare(self, file: LoadedFile) -> None:
        with self.reporting_failure(file.path):
            self._compare(file.document(), printable(str(file.path)))

    def compare_with_disk(self) -> None:
        if self.session.path:
            self.compare(load_file(self.session.path))

    def compare_with_saved(self) -> None:
        self._compare(self.session.saved, "the saved version")

    def choose_and_import(self) -> None:
        if path := choose_file(self.window, "Import Table", self.folder(), TABLE_FILES):
            self.import_file(load_file(path))

    def import_file(self, file: LoadedFile) -> None:
        with self.reporting_failure(file.path):
            tables = tables_in(file, self.session.system)
            question = "Several sheets hold a table. Which one?"
            sheet = (
                choose_one(self.window, "Import Table", question, [*tables])
                if len(tables) > 1
                else next(iter(tables))
            )
            if sheet is not None:
                self.need_a_document()
                name = printable(file.path.name)
                self._import(
                    "Import Table", f"{name}, sheet {quoted(sheet)}" if sheet else name, tables[sheet]
                )

    def import_pasted(self, table: Table) -> None:
        try:
            self._import("Paste Table", "the clipboard", table)
        except IscError as error:
            self.session.tell(f"Paste was refused, and nothing changed. {error}", "error")

    def _import(self, title: str, name: str, table: Table) -> None:
        session = self.session

        def proposal_in(unit: Unit | None) -> Proposal:
            return propose_table(
                session.document, table, session.constellation, unit, self._table.current_svn()
            )

        proposal = proposal_in(None)
        dialog = ReviewDialog(self.window, title, f"From {name}, by its headings", name, session)
        if proposal.question:
            question = UnitQuestion()
            question.answered.connect(lambda unit: dialog.show_proposal(proposal_in(Unit(unit))))
            dialog.add_question(question)
        is_agreed = self.review(dialog, proposal, f"Nothing to change: {name} has no other values.")
        if is_agreed and (chosen := dialog.tree.chosen()):
            self._table.go_to(
                session.document.rows_of_svn[chosen[0].svn][0], COLUMN_OF[chosen[0].changes[0].signal]
            )

    def _compare(self, other: Document, name: str) -> None:
        session = self.session
        proposal = propose_other(session.document, other, session.constellation)
        source = f"{session.name} against {name}. Tick what you want to take over."
        dialog = ReviewDialog(self.window, "Compare", source, name, session, is_comparison=True)
        self.review(
            dialog, proposal, None if proposal.notes else f"Values and comments are the same as in {name}."
        )
