"""Have cells painted, and keep their editor open until its text is valid."""

from typing import NamedTuple, cast

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPainter
from PySide6.QtWidgets import QApplication, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from iscedit.gui.table.cell_painter import CellPainter
from iscedit.gui.table.cursor import ARROWS, ENTER_KEYS, TAB_KEYS, SheetView
from iscedit.gui.table.editor import CellEditor
from iscedit.gui.table.model import Index, IscModel
from iscedit.gui.table.proxy import ShownRows
from iscedit.isc.columns import SVN
from iscedit.isc.document import cell_name
from iscedit.isc.export.text import plain_cell
from iscedit.system.text import quoted

_EDITOR_DIGITS = 17  # an editor is wide enough for all the digits of a value, even in a narrow column

# Losing the focus for these reasons only pauses an edit.
# Looking a figure up in another window must not enter half a number.
_PAUSE_REASONS = (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason)


class _SelectedRange(NamedTuple):
    rows: range
    columns: range


class CellDelegate(QStyledItemDelegate):
    left_by_key = Signal(object)  # the key event that ended an edit, and should now move the cursor
    fill_wanted = Signal(str)  # the text that Ctrl+Enter should put into every selected cell

    def __init__(self, model: IscModel, proxy: ShownRows, view: SheetView) -> None:
        super().__init__(view)
        self._model = model
        self._proxy = proxy
        self._view = view
        self._painter = CellPainter(view.font(), model.session.unit)
        self.is_finishing = False  # true while an editor closes, and hands the focus back to the table

        # These hold for one repaint, and count rows as the view shows them. See `begin_repaint`.
        self._focused_cell: tuple[int, int] | None = None
        self._selected_ranges: list[_SelectedRange] = []
        self._document_rows: dict[int, int] = {}  # by the row shown

    # Editing

    def createEditor(self, parent: QWidget, _option: QStyleOptionViewItem, index: Index) -> QWidget:
        self._view.scrollTo(index)  # nobody may type out of sight
        source_index = QPersistentModelIndex(self._proxy.mapToSource(index))
        return CellEditor(parent, self._model, source_index)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Do nothing: the editor fills itself once, and a change elsewhere must not undo the typing."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, cast(CellEditor, editor).text())

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        area = self._view.visualRect(index)  # not option.rect, which predates the scrolling
        least_width = option.fontMetrics.horizontalAdvance("0" * _EDITOR_DIGITS)
        area.setWidth(max(area.width(), least_width))

        viewport_right = self._view.viewport().width() - 1
        area.moveRight(min(area.right(), viewport_right))
        editor.setGeometry(area)

    def finish(self, editor: CellEditor, commit: bool = True) -> bool:
        """Enter the editor's text and close it. Return false if the text is invalid and it stays open."""
        if not editor.check_text():
            return False

        if commit:
            self.commitData.emit(editor)
        self.is_finishing = True
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
        self.is_finishing = False
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Take over from Qt the events on which it would enter the text, valid or not."""
        editor = cast(CellEditor, watched)  # a delegate watches only its editors

        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            is_enter = event.key() in ENTER_KEYS
            is_leaving_arrow = event.key() in ARROWS and editor.arrows_leave
            if is_enter and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                self._finish_and_fill(editor)
                return True
            if is_enter or is_leaving_arrow or event.key() in TAB_KEYS:
                if self.finish(editor):
                    self.left_by_key.emit(event)
                return True

        if isinstance(event, QFocusEvent) and event.lostFocus():
            if event.reason() in _PAUSE_REASONS:
                return False
            if not editor.check_text():
                if self._has_focus_left_table():
                    self._give_up(editor)
                return False

        return super().eventFilter(editor, event)

    def _finish_and_fill(self, editor: CellEditor) -> None:
        """End the edit, and have its text put into all the selected cells as one undo step."""
        row, column = self._proxy.cell_at(self._view.currentIndex())
        if column == SVN:  # an SVN belongs in one row only
            self.finish(editor)
            return

        text = editor.text()
        if self._model.is_as_shown(row, column, text):  # what is shown may be rounded
            text = plain_cell(self._model.session.document.records[row], column)
        if self.finish(editor, commit=False):
            self.fill_wanted.emit(text)

    def _has_focus_left_table(self) -> bool:
        focus_widget = QApplication.focusWidget()
        return focus_widget is not None and not self._view.isAncestorOf(focus_widget)

    def _give_up(self, editor: CellEditor) -> None:
        """Close an editor with invalid text since the user has gone elsewhere, and say so."""
        session = self._model.session
        row, column = self._proxy.cell_at(self._view.currentIndex())
        name = cell_name(session.document.records[row], column)
        typed = quoted(editor.text())
        cause = editor.error.replace(typed, "It", 1)  # so that the text is not quoted twice

        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
        session.tell(f"{name} is unchanged: {typed} was not entered. {cause}.", "warning")

    # Painting

    def cell_painter(self) -> CellPainter:
        """Return the painter, which is made anew if the font, the unit or the palette has changed."""
        font = self._view.font()
        unit = self._model.session.unit
        if not self._painter.serves(font, unit):
            self._painter = CellPainter(font, unit)
        return self._painter

    def begin_repaint(self) -> None:
        """Note what Qt would tell each cell in `option.state`, which is slow to read from Python."""
        self._painter = self.cell_painter()
        self._document_rows.clear()

        active = self._view.active_index()
        self._focused_cell = (active.row(), active.column()) if self._view.hasFocus() else None

        selection = self._view.selectionModel().selection()
        self._selected_ranges = []
        for number in range(selection.count()):
            area = selection.at(number)
            rows = range(area.top(), area.bottom() + 1)
            columns = range(area.left(), area.right() + 1)
            self._selected_ranges.append(_SelectedRange(rows, columns))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row = index.row()
        column = index.column()
        if row not in self._document_rows:
            self._document_rows[row] = self._proxy.mapToSource(index).row()

        style = self._model.cell_style(self._document_rows[row], column)
        is_selected = any(row in area.rows and column in area.columns for area in self._selected_ranges)
        has_focus = (row, column) == self._focused_cell
        self._painter.paint(painter, option.rect, style, is_selected=is_selected, has_focus=has_focus)
