"""Paints cells, and keeps their editor open until its text is good."""

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QObject,
    QPersistentModelIndex,
    QPoint,
    QRect,
    QSortFilterProxyModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFocusEvent, QFontMetrics, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from iscedit.gui import theme
from iscedit.gui.table.editor import CellEditor
from iscedit.gui.table.model import Index, IscModel, Look
from iscedit.isc.columns import SVN
from iscedit.isc.units import NOT_AVAILABLE_TEXT, Unit

PADDING = 8
MARK_SIZE = 14
# The widest text from the decimal point on; numbers line up where it starts.
_FRACTIONS = {Unit.SECONDS: ".0000000000000E+00"}
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEAVING_KEYS = (
    Qt.Key.Key_Return,
    Qt.Key.Key_Enter,
    Qt.Key.Key_Tab,
    Qt.Key.Key_Backtab,
    Qt.Key.Key_Up,
    Qt.Key.Key_Down,
)


def fraction_width(metrics: QFontMetrics, unit: Unit) -> int:
    return metrics.horizontalAdvance(_FRACTIONS.get(unit, ".000"))


class CellDelegate(QStyledItemDelegate):
    left_by_key = Signal(object)  # the key event

    def __init__(self, model: IscModel, proxy: QSortFilterProxyModel, parent: QObject) -> None:
        super().__init__(parent)
        self._model, self._proxy = model, proxy

    def createEditor(self, parent: QWidget, _option: QStyleOptionViewItem, index: Index) -> QWidget:
        return CellEditor(parent, self._model, QPersistentModelIndex(self._proxy.mapToSource(index)))

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The editor fills itself once; a change elsewhere must not undo the typing."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, CellEditor):
            model.setData(index, editor.text())

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, _index: Index) -> None:
        area = QRect(option.rect)
        area.setLeft(max(0, min(area.left(), area.right() - option.fontMetrics.horizontalAdvance("0" * 17))))
        editor.setGeometry(area)

    def finish(self, editor: CellEditor) -> bool:
        if not editor.accept():
            return False
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
        return True

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(editor, CellEditor):
            if (
                isinstance(event, QKeyEvent)
                and event.type() == QEvent.Type.KeyPress
                and event.key() in _LEAVING_KEYS
            ):
                if self.finish(editor):
                    self.left_by_key.emit(event)
                return True
            if isinstance(event, QFocusEvent) and event.lostFocus():
                # Looking a figure up in another window must not enter half a number.
                is_pause = event.reason() in (
                    Qt.FocusReason.ActiveWindowFocusReason,
                    Qt.FocusReason.PopupFocusReason,
                )
                if is_pause or not editor.accept():
                    return False
        return super().eventFilter(editor, event)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        source = self._proxy.mapToSource(index)
        look = self._model.look(source.row(), source.column())
        colours, area, state = theme.colours(), option.rect, option.state
        is_selected = bool(state & QStyle.StateFlag.State_Selected)
        if is_selected:
            painter.fillRect(area, colours.selected)
        elif look.tint or look.is_changed:
            painter.fillRect(area, colours.tints[look.tint or "info"])
        painter.save()
        if look.is_changed:
            corner = area.topRight() + QPoint(1, 0)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours.accent)
            painter.drawPolygon([corner, corner - QPoint(8, 0), corner + QPoint(0, 8)])
        inner = area.adjusted(PADDING // 2, 0, -PADDING, 0)
        if look.mark:
            theme.icon(look.mark).paint(painter, QRect(inner.left(), inner.top(), MARK_SIZE, inner.height()))
        if look.mark or source.column() == SVN:
            inner.setLeft(inner.left() + MARK_SIZE + 2)
        painter.setPen(
            colours.muted if look.recedes and not (is_selected or look.is_changed) else colours.text
        )
        if source.column() == SVN:
            self._paint_svn(painter, inner, look, colours.text if is_selected else colours.muted)
        else:
            self._paint_value(painter, inner, look)
        if state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(colours.accent, 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(area.adjusted(1, 1, -1, -1))
        painter.restore()

    def _paint_svn(self, painter: QPainter, area: QRect, look: Look, aside_colour: QColor) -> None:
        metrics = painter.fontMetrics()
        painter.drawText(
            area, _LEFT, metrics.elidedText(look.text, Qt.TextElideMode.ElideRight, area.width())
        )
        painter.setPen(aside_colour)
        painter.drawText(area.adjusted(metrics.horizontalAdvance("0000"), 0, 0, 0), _LEFT, look.aside)

    def _paint_value(self, painter: QPainter, area: QRect, look: Look) -> None:
        metrics, unit = painter.fontMetrics(), self._model.session.unit
        if look.is_number and (unit is Unit.STEPS or "." in look.text) and look.text != NOT_AVAILABLE_TEXT:
            _, point, fraction = look.text.partition(".")
            slack = fraction_width(metrics, unit) - metrics.horizontalAdvance(point + fraction)
            room = area.width() - metrics.horizontalAdvance(look.text)
            area = area.adjusted(0, 0, -max(0, min(slack, room)), 0)
        # Eliding the end keeps the sign, and never leaves what looks like another number.
        painter.drawText(
            area, _RIGHT, metrics.elidedText(look.text, Qt.TextElideMode.ElideRight, area.width())
        )
