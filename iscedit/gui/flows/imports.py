"""Carry out Import Table, and the pasting of a table that has headings."""

from collections.abc import Collection

from iscedit.changes.proposal import Proposal, SatelliteChanges
from iscedit.changes.table_import import propose_table, tables_in
from iscedit.gnss.units import Unit
from iscedit.gui.dialogs.prompts import choose_file, choose_one
from iscedit.gui.dialogs.review import ReviewDialog, UnitQuestion
from iscedit.gui.flows.base import Context
from iscedit.gui.flows.files import TABLE_FILES
from iscedit.gui.flows.reviewing import FlowWithReview
from iscedit.gui.table.view import IscTable
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.loading import LoadedFile, load_file
from iscedit.system.errors import IscError
from iscedit.system.text import printable, quoted
from iscedit.tables.table import Table

_TITLE = "Import Table"


class Imports(FlowWithReview):
    def __init__(self, context: Context, view: IscTable) -> None:
        super().__init__(context)
        self._view = view

    def choose_and_import(self) -> None:
        if path := choose_file(self.window, _TITLE, self.folder(), TABLE_FILES):
            self.import_file(load_file(path))

    def import_file(self, file: LoadedFile) -> None:
        with self.reporting_failure(file.path):
            table_of_sheet = tables_in(file, self.session.system)
            sheet = self._choose_sheet(table_of_sheet.keys())
            if sheet is None:
                return

            source = printable(file.path.name)
            if sheet:  # the one table of a text file has an empty name
                source += f", sheet {quoted(sheet)}"
            self._review_table(table_of_sheet[sheet], title=_TITLE, source=source)

    def import_pasted(self, table: Table) -> None:
        try:
            self._review_table(table, title="Paste Table", source="the clipboard")
        except IscError as error:
            self.session.tell(f"Paste was refused, and nothing changed. {error}", "error")

    def _choose_sheet(self, sheets: Collection[str]) -> str | None:
        """Return the only sheet, or the one that the user picks, or None if the user cancels."""
        if len(sheets) > 1:
            return choose_one(self.window, _TITLE, "Several sheets hold a table. Which one?", list(sheets))
        return next(iter(sheets))

    def _review_table(self, table: Table, title: str, source: str) -> None:
        session = self.session

        def propose(unit: Unit | None) -> Proposal:
            current_svn = self._view.current_svn()
            return propose_table(session.document, table, session.constellation, unit, current_svn)

        proposal = propose(unit=None)
        subtitle = f"From {source}, by its headings"
        dialog = ReviewDialog(self.window, session, title=title, subtitle=subtitle, source=source)
        if proposal.question:  # the table does not tell its unit
            question = UnitQuestion()
            question.answered.connect(lambda unit: dialog.show_proposal(propose(Unit(unit))))
            dialog.add_question(question)

        if not self.review(dialog, proposal, if_nothing=f"Nothing to change: {source} has no other values."):
            return
        if chosen := dialog.tree.chosen():
            self._go_to_first_change(chosen[0])

    def _go_to_first_change(self, satellite: SatelliteChanges) -> None:
        row = self.session.document.rows_of_svn[satellite.svn][0]
        column = COLUMN_OF[satellite.changes[0].signal]
        self._view.go_to(row, column)
