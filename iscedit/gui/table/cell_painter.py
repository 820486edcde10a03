"""Paint the table's cells. A repaint covers hundreds, so what they share is looked up once."""

from functools import lru_cache

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPen

from iscedit.gnss.units import NOT_AVAILABLE_TEXT, Unit
from iscedit.gui import theme
from iscedit.gui.table.cell_content import RETIRED, CellStyle

# All sizes are in pixels.
_PADDING = 8
_GAP = _PADDING // 2
_ICON_SIZE = 14
_MARK_ROOM = _GAP + _ICON_SIZE + 2  # at a cell's left edge, for the icon of a problem or of a kept value
_TRIANGLE_SIZE = 8  # in the top right corner of a changed cell
_FOCUS_FRAME_WIDTH = 2


class CellPainter:
    """A painter serves one font, unit and palette.

    Attributes:
        svn_width: The width that the SVN column needs, with its labels and icons.
        value_width: The width that each other column needs.
    """

    def __init__(self, font: QFont, unit: Unit) -> None:
        self._font = font
        self._unit = unit
        self._colours = theme.colours()
        self._text_pen = QPen(self._colours.text)
        self._muted_pen = QPen(self._colours.muted)
        self._metrics = QFontMetrics(font)
        self._baseline_below_middle = (self._metrics.ascent() - self._metrics.descent()) // 2
        self._cached_layout = lru_cache(maxsize=4096)(self._lay_out_text)
        width_of = self._metrics.horizontalAdvance

        # An SVN's cell has, from the left: a mark, the SVN, the PRN, the block, and the icon of a note.
        prn_offset = _MARK_ROOM + width_of("000") + _GAP
        block_offset = prn_offset + width_of(RETIRED) + _GAP
        self._label_offsets = (prn_offset, block_offset)
        self.svn_width = block_offset + width_of("QZS-2G") + _ICON_SIZE

        # The widest text from the decimal point on; numbers line up where it starts.
        self._fraction_width = width_of(".0000000000000E+00" if unit is Unit.SECONDS else ".000")
        self.value_width = _MARK_ROOM + width_of("−000") + self._fraction_width + _PADDING

    def serves(self, font: QFont, unit: Unit) -> bool:
        """Tell whether the painter was made for this font and unit, and for the present palette."""
        return font == self._font and unit == self._unit and theme.colours() == self._colours

    def paint(
        self, painter: QPainter, area: QRect, style: CellStyle, *, is_selected: bool, has_focus: bool
    ) -> None:
        self._paint_background(painter, area, style, is_selected)

        mark_icon = _mark_icon_name(style)
        if mark_icon is not None:
            mark_area = QRect(area.x() + _GAP, area.y(), _ICON_SIZE, area.height())
            theme.icon(mark_icon).paint(painter, mark_area)

        self._paint_texts(painter, area, style, is_selected)

        if style.has_note:
            note_area = QRect(area.right() - _ICON_SIZE, area.y(), _ICON_SIZE - 1, area.height())
            theme.icon("note").paint(painter, note_area)

        if has_focus:
            painter.setPen(QPen(self._colours.accent, _FOCUS_FRAME_WIDTH, j=Qt.PenJoinStyle.MiterJoin))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(area.adjusted(1, 1, -1, -1))

    def _paint_background(self, painter: QPainter, area: QRect, style: CellStyle, is_selected: bool) -> None:
        colours = self._colours
        if is_selected:
            painter.fillRect(area, colours.selected)
        elif style.tint:
            painter.fillRect(area, colours.tints[style.tint])
        elif style.is_changed:
            painter.fillRect(area, colours.tints["info"])

        # A triangle shows the change whatever the colour.
        if style.is_changed:
            top_right = QPoint(area.x() + area.width(), area.y())
            along_top = top_right - QPoint(_TRIANGLE_SIZE, 0)
            down_side = top_right + QPoint(0, _TRIANGLE_SIZE)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours.accent)
            painter.drawPolygon([top_right, along_top, down_side])

    def _paint_texts(self, painter: QPainter, area: QRect, style: CellStyle, is_selected: bool) -> None:
        left = area.x()
        baseline = area.y() + area.height() // 2 + self._baseline_below_middle

        is_muted = style.is_muted and not is_selected and not style.is_changed
        painter.setPen(self._muted_pen if is_muted else self._text_pen)
        text, text_offset = self._cached_layout(style, area.width())
        painter.drawText(left + text_offset, baseline, text)

        if style.labels:
            painter.setPen(self._text_pen if is_selected else self._muted_pen)
            for label_offset, label in zip(self._label_offsets, style.labels, strict=True):
                painter.drawText(left + label_offset, baseline, label)

    def _lay_out_text(self, style: CellStyle, cell_width: int) -> tuple[str, int]:
        """Return the text that fits, and how far from the cell's left edge it starts."""
        needs_mark_room = style.is_svn or _mark_icon_name(style) is not None
        left_margin = _MARK_ROOM if needs_mark_room else _GAP
        room = cell_width - left_margin - _PADDING

        # Eliding the end keeps the sign, and never leaves what looks like another number.
        text = self._metrics.elidedText(style.text, Qt.TextElideMode.ElideRight, room)
        if style.is_svn:
            return text, left_margin

        # All else stands against the right edge. A number with a short fraction then moves left,
        # as far as there is room, to bring its decimal point into line. Steps have none, and end there.
        indent = room - self._metrics.horizontalAdvance(text)
        is_figure = style.is_number and text != NOT_AVAILABLE_TEXT
        if is_figure and (self._unit is Unit.STEPS or "." in text):
            _, point, fraction = text.partition(".")
            missing_width = self._fraction_width - self._metrics.horizontalAdvance(point + fraction)
            indent -= max(0, min(missing_width, indent))
        return text, left_margin + indent


def _mark_icon_name(style: CellStyle) -> str | None:
    """Name the icon at the cell's left edge. A problem matters more than that the value is kept."""
    if style.mark:
        return style.mark
    return "kept" if style.is_kept else None
