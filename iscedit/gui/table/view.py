"""Show the table widget. Outside it, cells are always the document's, whatever the sorting and filter."""

from typing import cast

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QInputMethodEvent, QKeyEvent, QMouseEvent, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from iscedit.gui import theme
from iscedit.gui.session import Session
from iscedit.gui.table.cursor import ARROWS, ENTER_KEYS, TAB_KEYS, SheetView
from iscedit.gui.table.delegate import CellDelegate
from iscedit.gui.table.editor import CellEditor
from iscedit.gui.table.frozen import FrozenColumn
from iscedit.gui.table.model import Index, IscModel
from iscedit.gui.table.proxy import UNSORTED, ShownRows
from iscedit.isc.columns import COLUMNS, SVN
from iscedit.isc.document import Cell

_FIRST_ISC_COLUMN = 2  # after the SVN and Tgd
_VALUE_COLUMNS = range(1, len(COLUMNS))
_FEWEST_ROWS = 5  # with the header
_ROW_PADDING = 9  # in pixels
_PAGING_KEYS = (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_NO_ROWS = "This file has no satellites yet. Choose Update from Broadcast or Add, or paste some rows."
_NO_MATCH = "No satellite matches the filter."


class IscTable(SheetView):
    """The table of satellites.

    Attributes:
        source: The model with the document's rows, before they are sorted and filtered.
        frozen: The copy of the SVN column that shows while the table is scrolled sideways.
    """

    filter_cleared = Signal()  # the table has dropped the filter itself, so its box must be emptied
    fill_wanted = Signal(str)  # the text that Ctrl+Enter should put into every selected cell
    escaped = Signal()  # Esc was pressed outside an editor

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._viewport_width = 0  # as of the last resize
        self._svns: list[int | None] = []  # of the document that the table last followed

        # Where the cursor was just before the last change.
        self._cursor_svn: int | None = None
        self._cursor_column = 0

        # Slots run in the order of connecting: this one, then the model's, and `_follow` last.
        session.changed.connect(self._remember_cursor)
        self.source = IscModel(session, self)
        self._proxy = ShownRows(self.source)
        self.setModel(self._proxy)

        self._delegate = CellDelegate(self.source, self._proxy, self)
        self._delegate.left_by_key.connect(self.move_on)
        self._delegate.fill_wanted.connect(self.fill_wanted)
        self.setItemDelegate(self._delegate)

        self.frozen = FrozenColumn(self, self._delegate)
        self.frozen.heading_clicked.connect(lambda: self.cycle_sorting(SVN))
        self.frozen.row_clicked.connect(self._select_svn)

        self.setAccessibleName("Satellites")
        self.setAccessibleDescription("Type or press F2 to edit a value. F6 leaves the table.")
        trigger = QTableView.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.EditKeyPressed | trigger.AnyKeyPressed)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self._set_up_headers()

        session.changed.connect(self._follow)
        session.opened.connect(self._reset)
        session.editors.append(self)

    def _set_up_headers(self) -> None:
        row_header = self.verticalHeader()
        row_header.hide()
        row_header.setDefaultSectionSize(self.fontMetrics().height() + _ROW_PADDING)
        self.setMinimumHeight(row_header.defaultSectionSize() * _FEWEST_ROWS)

        column_header = self.horizontalHeader()
        column_header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        column_header.setHighlightSections(False)
        column_header.setSortIndicatorClearable(True)
        column_header.setSortIndicator(UNSORTED, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)

    # The open editor

    def editor(self) -> CellEditor | None:
        return cast(CellEditor | None, self.indexWidget(self.currentIndex()))

    def is_editing(self) -> bool:
        return self.editor() is not None

    def finish_editing(self) -> bool:
        """Enter what is being typed. Return false if it is invalid and the editor stays open."""
        if self.is_editing():
            QApplication.inputMethod().commit()  # what is still being composed is typed text too

        editor = self.editor()
        if editor is None or self._delegate.finish(editor):
            return True
        editor.setFocus()
        return False

    # The cursor, the selection, and which rows are shown

    def current_cell(self) -> Cell | None:
        row, column = self._proxy.cell_at(self.active_index())
        # Rows are removed from the model after they have left the document.
        is_in_document = 0 <= row < len(self._session.document.records)
        return (row, column) if is_in_document else None

    def current_svn(self) -> int | None:
        cell = self.current_cell()
        if cell is None:
            return None
        row, _ = cell
        return self._session.document.svns[row]

    def selected_cells(self) -> list[Cell]:
        """Return the selected cells in the order shown."""
        indexes = sorted(self.selectedIndexes(), key=lambda index: (index.row(), index.column()))
        return [self._proxy.cell_at(index) for index in indexes]

    def shown_rows(self) -> list[int]:
        """Return the document's rows that pass the filter, in the order shown."""
        return self._proxy.rows()

    def go_to(self, row: int, column: int) -> None:
        """Select the cell, and drop the filter if that hides it."""
        if not self.finish_editing():
            return
        if not self._proxy.index_of(row, column).isValid():
            self._clear_filter()
        self.select(self._proxy.index_of(row, column))

    def set_filter(self, text: str) -> None:
        if self.finish_editing():
            self._proxy.set_filter(text)
            self._keep_a_cell_selected()

    def cycle_sorting(self, column: int | None = None) -> None:
        """Sort ascending, descending, then the file's order, as clicks on the header do."""
        if column is None:
            column = self.active_index().column()

        if column != self._proxy.sortColumn():
            self.sortByColumn(column, Qt.SortOrder.AscendingOrder)
        elif self._proxy.sortOrder() == Qt.SortOrder.AscendingOrder:
            self.sortByColumn(column, Qt.SortOrder.DescendingOrder)
        else:
            self.sortByColumn(UNSORTED, Qt.SortOrder.AscendingOrder)

    def _select_svn(self, shown_row: int) -> None:
        if self.finish_editing():
            self.select(self._proxy.index(shown_row, SVN))
            self.setFocus()

    def _keep_a_cell_selected(self) -> None:
        if not self.selectionModel().hasSelection():
            current = self.currentIndex()
            self.select(current if current.isValid() else self._proxy.index(0, _FIRST_ISC_COLUMN))
        self.current_cell_changed.emit()

    def _clear_filter(self) -> None:
        self.set_filter("")
        self.filter_cleared.emit()

    # Keys and mouse

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()

        # An open editor passes on the keys that it has no use for. Only paging may end the edit.
        if self.is_editing():
            if key not in _PAGING_KEYS:
                return
            if not self.finish_editing():
                return

        if _acts_on_active_cell(event):
            self.return_to_active_cell()
        if key in ENTER_KEYS or key in TAB_KEYS:
            self.move_on(event)
            return
        if key == Qt.Key.Key_Escape:
            self.escaped.emit()
        super().keyPressEvent(event)

        # The key may have opened an editor.
        editor = self.editor()
        if editor is not None:
            editor.arrows_leave = key != Qt.Key.Key_F2
            editor.end(False)  # puts the caret at the end, with nothing selected

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        """Let text from an input method, such as Pinyin, begin an edit just as a key does."""
        has_text = bool(event.preeditString() or event.commitString())
        if self.is_editing() or not has_text:
            super().inputMethodEvent(event)
            return

        self.return_to_active_cell()
        if event.preeditString():
            super().inputMethodEvent(event)  # opens the editor, and feeds it until the text is composed
        elif self.currentIndex().isValid():
            self.edit(self.currentIndex())

        editor = self.editor()
        if editor is None:
            return
        editor.arrows_leave = True
        if not event.preeditString():  # Qt would open the editor too, but drop the text
            QApplication.sendEvent(editor, event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if self._delegate.is_finishing:  # Qt would repaint every cell after each edit
            self.update(self.currentIndex())
        else:
            super().focusInEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.finish_editing():
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self.is_editing():
            super().mouseMoveEvent(event)

    # Size, scrolling and painting

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._viewport_width = event.size().width()  # a scroll area is told the size of its viewport
        self._fit_columns()
        super().resizeEvent(event)
        self._align_with_frozen_column()

        # A panel that opens below may have pushed the cursor out of view.
        cursor_bottom = self.visualRect(self.currentIndex()).bottom()
        if event.size().height() < cursor_bottom <= event.oldSize().height():
            self.scrollTo(self.currentIndex())

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._align_with_frozen_column()

    def scrollTo(
        self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible
    ) -> None:
        """Scroll to the cell, and on until the frozen column does not cover it."""
        super().scrollTo(index, hint)
        covered_width = self.columnWidth(SVN) - self.columnViewportPosition(index.column())
        if index.column() > SVN and covered_width > 0:
            scroll_bar = self.horizontalScrollBar()
            scroll_bar.setValue(scroll_bar.value() - covered_width)

    def paintEvent(self, event: QPaintEvent) -> None:
        self._delegate.begin_repaint()
        super().paintEvent(event)
        if self._proxy.rowCount() == 0:
            has_hidden_rows = self.source.rowCount() > 0
            theme.paint_placeholder(self.viewport(), _NO_MATCH if has_hidden_rows else _NO_ROWS)

    def _fit_columns(self) -> None:
        """Share the width among as many value columns as fit, and give the SVN what is left over.

        Only whole columns show, since half a number may have lost its sign.
        """
        painter = self._delegate.cell_painter()
        room = max(self._viewport_width - painter.svn_width, painter.value_width)  # for at least one
        columns_in_sight = min(room // painter.value_width, len(_VALUE_COLUMNS))
        column_width, left_over = divmod(room, columns_in_sight)

        self.setColumnWidth(SVN, painter.svn_width + left_over)
        for column in _VALUE_COLUMNS:
            self.setColumnWidth(column, column_width)
        self.horizontalScrollBar().setSingleStep(column_width)

    def _align_with_frozen_column(self) -> None:
        """Round the scrolling to whole columns, so that the frozen column half covers no number."""
        scroll_bar = self.horizontalScrollBar()
        column_width = scroll_bar.singleStep()
        scroll_bar.setValue(round(scroll_bar.value() / column_width) * column_width)
        self.frozen.follow()

    # Following the session

    def _remember_cursor(self) -> None:
        """Note the current satellite and column, before the model follows a change."""
        row, column = self._proxy.cell_at(self.currentIndex())
        self._cursor_svn = self._svns[row] if row >= 0 else None
        self._cursor_column = column

    def _follow(self) -> None:
        # Another unit needs other widths, which may move the cursor out of view.
        old_width = self.columnWidth(_FIRST_ISC_COLUMN)
        self._fit_columns()
        if self.columnWidth(_FIRST_ISC_COLUMN) != old_width:
            self.updateGeometries()
            self.scrollTo(self.active_index())
        self._align_with_frozen_column()

        # Rows may have come and gone anywhere, so the cursor finds its satellite again.
        if self._session.document.svns != self._svns:
            self._svns = self._session.document.svns
            self._proxy.arrange_again()
            self._restore_cursor()
        self._keep_a_cell_selected()

    def _restore_cursor(self) -> None:
        """Select the remembered cell if its satellite has just one row, and that is shown. Else stay put."""
        target = self.currentIndex()
        svn = self._cursor_svn
        if svn and self._svns.count(svn) == 1:
            remembered = self._proxy.index_of(self._svns.index(svn), self._cursor_column)
            if remembered.isValid():
                target = remembered
        self.select(target)

    def _reset(self) -> None:
        """Show a newly opened file whole, in its own order, with the cursor on its first ISC."""
        self.sortByColumn(UNSORTED, Qt.SortOrder.AscendingOrder)
        self._clear_filter()
        self.select(self._proxy.index(0, _FIRST_ISC_COLUMN))


def _acts_on_active_cell(event: QKeyEvent) -> bool:
    """Tell whether the key starts from the active cell. Shift with an arrow moves the range's other end."""
    key = event.key()
    if event.text() or key == Qt.Key.Key_F2 or key in TAB_KEYS:
        return True
    is_shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
    return key in ARROWS and not is_shifted
