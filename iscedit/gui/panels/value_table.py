"""Show a small titled table of figures. It paints itself, which is far quicker than a label for each."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRect
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from iscedit.gui import theme

# Sizes in pixels.
_TOP_MARGIN = 6
_COLUMN_GAP = 8
_ROW_GAP = 3
_TREND_INDENT = 12
_TREND_MARGIN = 2  # above, below and to the right
_TREND_PEN_WIDTH = 1.4

# A graph's height stands for at least this, so that a move of one step (0.03 ns) does not look like a jump.
_LEAST_TREND_SPAN_NS = 1.5


class Line(NamedTuple):
    name: str  # at the left edge
    texts: tuple[str, ...]  # for the columns, from the first; there may be fewer than columns
    is_muted: bool = False
    trend: tuple[float, ...] = ()  # in ns, oldest first; drawn as a small graph after the texts


class ValueTable(QWidget):
    """Row 0 holds the title, and the lines follow from row 1. Without lines the table takes no room."""

    def __init__(self, widest_texts: Sequence[str]) -> None:
        """Make a column for each of the texts, and wide enough for it."""
        super().__init__()
        self.title = ""
        self.lines: list[Line] = []

        metrics = self.fontMetrics()
        self._width_of = metrics.horizontalAdvance
        self._baseline_offset = metrics.ascent() + 1  # from the top of a row
        self._row_height = metrics.height() + _ROW_GAP
        self._column_widths = [self._width_of(text) + _COLUMN_GAP for text in widest_texts]

        name_width = self._width_of("L5Q5 ")  # a signal's name, and a gap
        self.setMinimumWidth(name_width + sum(self._column_widths))

    def show_lines(self, title: str, lines: list[Line]) -> None:
        if title == self.title and lines == self.lines:
            return

        # Repaint only the lines that differ, as long as the table keeps its shape.
        if title == self.title and len(lines) == len(self.lines):
            for row, (old, new) in enumerate(zip(self.lines, lines, strict=True), start=1):
                if old != new:
                    self.update(self._row_area(row))
        else:
            self.update()

        self.title = title
        self.lines = lines

        spoken_lines = [" ".join([line.name, *line.texts]) for line in lines]
        self.setAccessibleName(title)
        self.setAccessibleDescription("; ".join(spoken_lines))

        last_row_area = self._row_area(len(lines))
        self.setFixedHeight(last_row_area.bottom() + 1 if lines else 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        first_row = self._row_at(event.rect().top())
        last_row = min(self._row_at(event.rect().bottom()), len(self.lines))

        with QPainter(self) as painter:
            for row in range(max(first_row, 1), last_row + 1):
                self._paint_line(painter, self._row_area(row), self.lines[row - 1])
            if first_row <= 0:
                self._paint_title(painter)  # last, since it leaves the font bold

    def _row_at(self, y: int) -> int:
        return (y - _TOP_MARGIN) // self._row_height

    def _row_area(self, row: int) -> QRect:
        return QRect(0, _TOP_MARGIN + row * self._row_height, self.width(), self._row_height)

    def _paint_title(self, painter: QPainter) -> None:
        font = self.font()
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(theme.colours().text)
        painter.drawText(0, _TOP_MARGIN + self._baseline_offset, self.title)

    def _paint_line(self, painter: QPainter, area: QRect, line: Line) -> None:
        colours = theme.colours()
        baseline = area.top() + self._baseline_offset
        painter.setPen(colours.muted if line.is_muted else colours.text)
        painter.drawText(0, baseline, line.name)

        # The columns stand against the table's right edge, and each text against its column's.
        column_right = area.width() - sum(self._column_widths)
        for column_width, text in zip(self._column_widths, line.texts, strict=False):
            column_right += column_width
            painter.drawText(column_right - self._width_of(text), baseline, text)

        if len(line.trend) > 1:
            # A line with a trend has no text for the last column, which so begins where the texts end.
            last_column = QRect(column_right, area.top(), self._column_widths[-1], area.height())
            _paint_trend(painter, last_column, line.trend)


def _paint_trend(painter: QPainter, area: QRect, trend: tuple[float, ...]) -> None:
    """Draw the values as a line across the area, evenly spaced and centred in its height."""
    lowest = min(trend)
    highest = max(trend)
    middle = (lowest + highest) / 2
    pixels_per_ns = (area.height() - 2 * _TREND_MARGIN) / max(highest - lowest, _LEAST_TREND_SPAN_NS)
    pixels_per_point = (area.width() - _TREND_INDENT - _TREND_MARGIN) / (len(trend) - 1)

    points = []
    for number, value in enumerate(trend):
        x = area.left() + _TREND_INDENT + number * pixels_per_point
        y = area.center().y() + 1 - (value - middle) * pixels_per_ns
        points.append(QPointF(x, y))

    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(theme.colours().accent, _TREND_PEN_WIDTH))
    painter.drawPolyline(points)
