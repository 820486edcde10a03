"""Carry out Import Table, and the pasting of a table that has headings."""

from typing import TYPE_CHECKING

from iscedit.changes.proposal import SatelliteChanges
from iscedit.gui.dialogs.prompts import choose_file
from iscedit.gui.flows.base import Context
from iscedit.gui.flows.files import TABLE_FILES
from iscedit.gui.flows.reviewing import FlowWithReview
from iscedit.gui.table.view import IscTable
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.loading import LoadedFile, load_file
from iscedit.system.text import printable

# The reader of tables is loaded at its first use, so that the window starts sooner.
if TYPE_CHECKING:
    from iscedit.tables.opening import Tables

_TITLE = "Import Table"


class Imports(FlowWithReview):
    def __init__(self, context: Context, view: IscTable) -> None:
        super().__init__(context)
        self._view = view

    def choose_and_import(self) -> None:
        if path := choose_file(self.window, _TITLE, self.folder(), TABLE_FILES):
            self.import_file(load_file(path))

    def import_file(self, file: LoadedFile) -> None:
        from iscedit.tables.opening import open_tables

        with self.reporting_failure(file.path):
            tables = open_tables(file)
            self._review_table(tables, title=_TITLE, source=printable(file.path.name))

    def import_pasted(self, tables: "Tables") -> None:
        self._review_table(tables, title="Paste Table", source="the clipboard")

    def _review_table(self, tables: "Tables", title: str, source: str) -> None:
        from iscedit.gui.dialogs.importing.dialog import ImportDialog

        selected_svn = self._view.current_svn()
        dialog = ImportDialog(
            self.window, self.session, tables, title=title, source=source, selected_svn=selected_svn
        )

        # It opens even if nothing changes, since the user may have meant another column or sheet.
        if not self.review(dialog, dialog.proposal, if_nothing=None):
            return
        if chosen := dialog.tree.chosen():
            self._go_to_first_change(chosen[0])

    def _go_to_first_change(self, satellite: SatelliteChanges) -> None:
        row = self.session.document.rows_of_svn[satellite.svn][0]
        column = COLUMN_OF[satellite.changes[0].signal]
        self._view.go_to(row, column)
