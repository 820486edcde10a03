"""Have cells painted, and keep their editor open until its text is valid."""

from typing import cast

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPainter
from PySide6.QtWidgets import QApplication, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from iscedit.gui import theme
from iscedit.gui.table.cell_painter import CellPainter
from iscedit.gui.table.cursor import ARROWS, ENTER_KEYS, TAB_KEYS, SheetView
from iscedit.gui.table.editor import CellEditor
from iscedit.gui.table.model import Index, IscModel
from iscedit.gui.table.proxy import ShownRows
from iscedit.isc.columns import SVN
from iscedit.isc.document import cell_name
from iscedit.isc.export.text import plain_cell
from iscedit.system.text import quoted


class CellDelegate(QStyledItemDelegate):
    left_by_key = Signal(object)  # the key event
    fill_wanted = Signal(str)

    def __init__(self, model: IscModel, proxy: ShownRows, view: SheetView) -> None:
        super().__init__(view)
        self._model, self._proxy, self._view = model, proxy, view
        self.is_finishing = False
        self._painter = CellPainter(view.font(), model.session.unit)
        self._focus: tuple[int, int] | None = None
        self._selected: list[tuple[range, range]] = []
        self._source_rows: dict[int, int] = {}

    def createEditor(self, parent: QWidget, _option: QStyleOptionViewItem, index: Index) -> QWidget:
        self._view.scrollTo(index)  # nobody may type out of sight
        return CellEditor(parent, self._model, QPersistentModelIndex(self._proxy.mapToSource(index)))

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Do nothing: the editor fills itself once, and a change elsewhere must not undo the typing."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, cast(CellEditor, editor).text())

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        area = self._view.visualRect(index)  # not option.rect, which predates the scrolling
        area.setWidth(max(area.width(), option.fontMetrics.horizontalAdvance("0" * 17)))  # all the digits
        area.moveRight(min(area.right(), self._view.viewport().width() - 1))
        editor.setGeometry(area)

    def finish(self, editor: CellEditor, commit: bool = True) -> bool:
        if not editor.accept():
            return False
        if commit:
            self.commitData.emit(editor)
        self.is_finishing = True
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
        self.is_finishing = False
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        editor = cast(CellEditor, watched)  # a delegate watches only its editors
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and self._leaves(editor, event)
        ):
            return True
        if isinstance(event, QFocusEvent) and event.lostFocus():
            # Looking a figure up in another window must not enter half a number.
            is_pause = event.reason() in (
                Qt.FocusReason.ActiveWindowFocusReason,
                Qt.FocusReason.PopupFocusReason,
            )
            if is_pause:
                return False
            if not editor.accept():
                if not self._view.isAncestorOf(QApplication.focusWidget() or self._view):
                    self._give_up(editor)
                return False
        return super().eventFilter(editor, event)

    def _give_up(self, editor: CellEditor) -> None:
        """Close an editor with invalid text since the user has gone elsewhere, and say so."""
        session, (row, column) = self._model.session, self._proxy.cell_at(self._view.currentIndex())
        name = cell_name(session.document.records[row], column)
        typed = quoted(editor.text())
        text = f"{name} is unchanged: {typed} was not entered. {editor.error.replace(typed, 'It', 1)}."
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
        session.tell(text, "warning")

    def _leaves(self, editor: CellEditor, event: QKeyEvent) -> bool:
        """Tell whether the key ends an edit, and if so end it, unless the text is invalid."""
        key, text = event.key(), editor.text()
        row, column = self._proxy.cell_at(self._view.currentIndex())
        if key in ENTER_KEYS and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            if self._model.is_as_shown(row, column, text):  # what is shown may be rounded
                text = plain_cell(self._model.session.document.records[row], column)
            if self.finish(editor, commit=column == SVN) and column != SVN:
                self.fill_wanted.emit(text)
        elif key in (*ENTER_KEYS, *TAB_KEYS) or (key in ARROWS and editor.arrows_leave):
            if self.finish(editor):
                self.left_by_key.emit(event)
        else:
            return False
        return True

    def cell_painter(self) -> CellPainter:
        font, unit = self._view.font(), self._model.session.unit
        if self._painter.setting != (font, unit, theme.colours()):
            self._painter = CellPainter(font, unit)
        return self._painter

    def begin_repaint(self) -> None:
        """Note what Qt would tell each cell in `option.state`, which is slow to read from Python."""
        self.cell_painter()
        current, selection = self._view.active_index(), self._view.selectionModel().selection()
        self._focus = (current.row(), current.column()) if self._view.hasFocus() else None
        self._selected = [
            (range(area.top(), area.bottom() + 1), range(area.left(), area.right() + 1))
            for area in map(selection.at, range(selection.count()))
        ]
        self._source_rows.clear()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row, column = index.row(), index.column()
        if row not in self._source_rows:
            self._source_rows[row] = self._proxy.mapToSource(index).row()
        style = self._model.cell_style(self._source_rows[row], column)
        is_selected = any(row in rows and column in columns for rows, columns in self._selected)
        self._painter.paint(painter, option.rect, style, is_selected, (row, column) == self._focus)
