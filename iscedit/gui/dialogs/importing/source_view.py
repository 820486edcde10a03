"""Show the source table, with a drop-down for its role over each column."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableView, QWidget

from iscedit.changes.table_import import TableReading
from iscedit.gnss import signals as gnss
from iscedit.gui import theme
from iscedit.gui.dialogs.importing.source_model import TICK_COLUMN, SourceModel
from iscedit.tables.grid import Grid, Position
from iscedit.tables.roles import Column, ColumnRole, OfSatellite

_TITLES = {
    Column.VALUES: "Values",
    Column.IGNORED: "Ignore",
    Column.SVN: "SVN",
    Column.PRN: "PRN",
    Column.SIGNAL_NAMES: "Signal names",
    Column.UNIT: "Unit",
}
_MEASURED_ROWS = 60  # that decide the columns' widths
_WIDEST_COLUMN = 32  # digits
_MARGIN = 2  # pixels around a drop-down


class DropDown(QComboBox):
    """A long list that scrolls, and stands out while it waits for an answer."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, placeholderText="Choose…", maxVisibleItems=20)
        self.view().setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)

    def showPopup(self) -> None:
        """Widen the list for its scroll bar, or Qt would shorten the items."""
        view = self.view()
        view.setMinimumWidth(view.sizeHintForColumn(0) + 2 * view.verticalScrollBar().sizeHint().width())
        super().showPopup()

    def set_asked_about(self, is_asked_about: bool) -> None:
        style = "combobox-popup: 0;"  # or the Fusion style opens a list as high as the screen
        if is_asked_about:
            style += f"background: {theme.colours().tints['warning'].name()}; font-weight: bold;"
        self.setStyleSheet(f"QComboBox {{ {style} }}")


class RoleBox(DropDown):
    """The drop-down over one column."""

    role_chosen = Signal(object)

    def __init__(self, parent: QHeaderView, svns: Collection[int]) -> None:
        super().__init__(parent.viewport())
        self._roles: list[ColumnRole] = [*_TITLES, *gnss.Signal, *map(OfSatellite, sorted(svns))]
        self.addItems([_title_of(role) for role in self._roles])
        self.activated.connect(lambda index: self.role_chosen.emit(self._roles[index]))

    def show_role(self, role: ColumnRole | None, is_asked_about: bool) -> None:
        if role is not None and role not in self._roles:
            self._roles.append(role)
            self.addItem(_title_of(role))
        self.setCurrentIndex(-1 if role is None or is_asked_about else self._roles.index(role))
        self.set_asked_about(is_asked_about)


def _title_of(role: ColumnRole) -> str:
    if isinstance(role, Column):
        return _TITLES[role]
    return f"SVN {role.svn} values" if isinstance(role, OfSatellite) else f"{role} values"


class SourceView(QTableView):
    """One grid. Space ticks or unticks the selected rows.

    Attributes:
        role_boxes: The drop-down of each of the grid's columns. They lie on the header, and move with it.
    """

    role_chosen = Signal(int, object)  # the grid's column, and its role

    def __init__(self, grid: Grid, reading: TableReading, svns: Collection[int]) -> None:
        super().__init__()
        self.source_model = SourceModel(grid, reading)
        self.setModel(self.source_model)
        self.setAccessibleName("Source table")
        self.setAccessibleDescription("Press Space to tick or untick the selected rows.")
        self.setStyleSheet(theme.indicator_style())
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

        column_count = self.source_model.columnCount() - 1
        self.role_boxes = [self._make_role_box(column, reading, svns) for column in range(column_count)]
        for row in range(len(grid.rows)):
            if column_count > 1 and self.source_model.is_prose(row):
                self.setSpan(row, TICK_COLUMN + 1, 1, column_count)

        header = self.horizontalHeader()
        header.setSectionsClickable(False)
        header.setFixedHeight(QComboBox().sizeHint().height() + 2 * _MARGIN)
        self._fit_columns()
        header.sectionResized.connect(self._place_role_boxes)
        header.geometriesChanged.connect(self._place_role_boxes)
        self.horizontalScrollBar().valueChanged.connect(self._place_role_boxes)
        self.show_reading(reading)

    def _make_role_box(self, column: int, reading: TableReading, svns: Collection[int]) -> RoleBox:
        box = RoleBox(self.horizontalHeader(), svns)
        name = f"Role of column {self.source_model.grid.column_name(column)}"
        box.setAccessibleName(f"{name} {reading.suggestion.header.title(column)}".strip())
        box.role_chosen.connect(lambda role: self.role_chosen.emit(column, role))
        return box

    def show_reading(self, reading: TableReading) -> None:
        self.source_model.show_reading(reading)
        asked_columns: Sequence[int] = reading.question.columns if reading.question else ()
        for column, box in enumerate(self.role_boxes):
            box.show_role(reading.suggestion.roles.columns[column], is_asked_about=column in asked_columns)

    def show_cell(self, position: Position) -> None:
        index = self.source_model.index_of(position)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    def show_column(self, column: int) -> None:
        top_row = max(self.rowAt(0), 0)
        self.scrollTo(self.source_model.index_of((top_row, column)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        current = self.currentIndex()
        if event.key() != Qt.Key.Key_Space or not current.isValid():
            super().keyPressEvent(event)
            return
        rows = sorted({index.row() for index in self.selectedIndexes()} | {current.row()})
        self.source_model.ticked.emit(rows, not self.source_model.is_used(current.row()))

    def _fit_columns(self) -> None:
        """Make each column as wide as its cells and its drop-down. Prose runs across, and needs no room."""
        model = self.source_model
        metrics = self.fontMetrics()
        padding = metrics.horizontalAdvance("000")
        widest = metrics.horizontalAdvance("0" * _WIDEST_COLUMN)
        rows = [
            row for index, row in enumerate(model.grid.rows[:_MEASURED_ROWS]) if not model.is_prose(index)
        ]

        self.setColumnWidth(TICK_COLUMN, metrics.horizontalAdvance("0" * 10))
        for column, box in enumerate(self.role_boxes):
            text_width = max((metrics.horizontalAdvance(row.cell(column).text) for row in rows), default=0)
            bold_width = round(text_width * 1.15) + padding
            self.setColumnWidth(
                column + 1, max(min(bold_width, widest), box.sizeHint().width() + 2 * _MARGIN)
            )

    def _place_role_boxes(self) -> None:
        header = self.horizontalHeader()
        for section, box in enumerate(self.role_boxes, start=TICK_COLUMN + 1):
            left = header.sectionViewportPosition(section) + _MARGIN
            box.setGeometry(
                left, _MARGIN, header.sectionSize(section) - 2 * _MARGIN, header.height() - 2 * _MARGIN
            )
