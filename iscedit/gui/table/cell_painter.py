"""Paint the table's cells. A repaint covers hundreds, so what they share is looked up once."""

from functools import lru_cache

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPen

from iscedit.gnss.units import NOT_AVAILABLE_TEXT, Unit
from iscedit.gui import theme
from iscedit.gui.table.model import CellStyle

_PADDING = 8
_MARK_SIZE = 14
_MARK_ROOM = _PADDING // 2 + _MARK_SIZE + 2
_CORNER = 8


class CellPainter:
    """A painter serves one font, unit and palette."""

    def __init__(self, font: QFont, unit: Unit) -> None:
        self.setting = font, unit, theme.colours()
        self._unit, self._colours = unit, theme.colours()
        self._text_pen, self._muted_pen = QPen(self._colours.text), QPen(self._colours.muted)
        self._metrics = QFontMetrics(font)
        advance = self._metrics.horizontalAdvance
        self._below_middle = (self._metrics.ascent() - self._metrics.descent()) // 2
        # The widest text from the decimal point on; numbers line up where it starts.
        self._fraction = advance(".0000000000000E+00" if unit is Unit.SECONDS else ".000")
        prn_at = _MARK_ROOM + advance("000") + _PADDING // 2
        self._labels_at = prn_at, prn_at + advance("retired") + _PADDING // 2
        self.svn_width = self._labels_at[-1] + advance("QZS-2G") + _MARK_SIZE
        self.value_width = _MARK_ROOM + advance("−000") + self._fraction + _PADDING
        self._placed = lru_cache(maxsize=4096)(self._place)

    def paint(
        self, painter: QPainter, area: QRect, style: CellStyle, is_selected: bool, has_focus: bool
    ) -> None:
        colours = self._colours
        left, top, width, height = area.x(), area.y(), area.width(), area.height()
        baseline = top + height // 2 + self._below_middle
        if is_selected or style.tint or style.is_changed:
            painter.fillRect(area, colours.selected if is_selected else colours.tints[style.tint or "info"])
        if style.is_changed:
            corner = QPoint(left + width, top)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours.accent)
            painter.drawPolygon([corner, corner - QPoint(_CORNER, 0), corner + QPoint(0, _CORNER)])
        if mark := style.mark or ("kept" if style.is_kept else ""):
            theme.icon(mark).paint(painter, QRect(left + _PADDING // 2, top, _MARK_SIZE, height))
        is_muted = style.is_muted and not (is_selected or style.is_changed)
        painter.setPen(self._muted_pen if is_muted else self._text_pen)
        text, offset = self._placed(style, width)
        painter.drawText(left + offset, baseline, text)
        if style.labels:
            painter.setPen(self._text_pen if is_selected else self._muted_pen)
            for offset, aside in zip(self._labels_at, style.labels, strict=True):
                painter.drawText(left + offset, baseline, aside)
        if style.has_note:
            theme.icon("note").paint(
                painter, QRect(left + width - _MARK_SIZE - 1, top, _MARK_SIZE - 1, height)
            )
        if has_focus:
            painter.setPen(QPen(colours.accent, 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(area.adjusted(1, 1, -1, -1))

    def _place(self, style: CellStyle, width: int) -> tuple[str, int]:
        """Return the text that fits, and where it starts."""
        start = _MARK_ROOM if style.mark or style.is_kept or style.is_svn else _PADDING // 2
        room = width - start - _PADDING
        # Eliding the end keeps the sign, and never leaves what looks like another number.
        text = self._metrics.elidedText(style.text, Qt.TextElideMode.ElideRight, room)
        if style.is_svn:
            return text, start
        spare = room - self._metrics.horizontalAdvance(text)
        if style.is_number and text != NOT_AVAILABLE_TEXT and (self._unit is Unit.STEPS or "." in text):
            _, point, fraction = text.partition(".")
            spare -= max(0, min(self._fraction - self._metrics.horizontalAdvance(point + fraction), spare))
        return text, start + spare
