"""Show a small titled table of figures. It paints itself, which is far quicker than a label for each."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRect
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from iscedit.gui import theme

_TOP = 6
_LEAST_SPAN = 1.5  # of a trend's height, in ns, so that a move of one step does not look like a jump


class Line(NamedTuple):
    name: str
    texts: tuple[str, ...]
    is_muted: bool = False
    trend: tuple[float, ...] = ()  # in ns, oldest first


class ValueTable(QWidget):
    def __init__(self, widest_texts: Sequence[str]) -> None:
        super().__init__()
        self.title = ""
        self.lines: list[Line] = []
        self._advance = self.fontMetrics().horizontalAdvance
        self._baseline = self.fontMetrics().ascent() + 1
        self._widths = [self._advance(text) + 8 for text in widest_texts]
        self._pitch = self.fontMetrics().height() + 3
        self.setMinimumWidth(sum(self._widths) + self.fontMetrics().horizontalAdvance("L5Q5 "))

    def show_lines(self, title: str, lines: list[Line]) -> None:
        if (title, lines) == (self.title, self.lines):
            return
        if title == self.title and len(lines) == len(self.lines):
            for place, (old, new) in enumerate(zip(self.lines, lines, strict=True), 1):
                if old != new:
                    self.update(self._area(place))
        else:
            self.update()
        self.title, self.lines = title, lines
        self.setAccessibleName(title)
        self.setAccessibleDescription("; ".join(" ".join([line.name, *line.texts]) for line in lines))
        self.setFixedHeight(self._area(len(lines)).bottom() + 1 if lines else 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, dirty = theme.colours(), event.rect()
        first, last = ((y - _TOP) // self._pitch for y in (dirty.top(), dirty.bottom()))
        with QPainter(self) as painter:
            for place in range(max(first, 1), min(last, len(self.lines)) + 1):
                line = self.lines[place - 1]
                painter.setPen(colours.muted if line.is_muted else colours.text)
                self._paint_line(painter, self._area(place), line, colours.accent)
            if first <= 0:
                font = self.font()
                font.setBold(True)
                painter.setFont(font)
                painter.setPen(colours.text)
                painter.drawText(0, _TOP + self._baseline, self.title)

    def _area(self, place: int) -> QRect:
        return QRect(0, _TOP + place * self._pitch, self.width(), self._pitch)

    def _paint_line(self, painter: QPainter, area: QRect, line: Line, accent: QColor) -> None:
        baseline = area.top() + self._baseline
        painter.drawText(0, baseline, line.name)
        right = area.width() - sum(self._widths)
        for width, text in zip(self._widths, line.texts, strict=False):
            right += width
            painter.drawText(right - self._advance(text), baseline, text)
        if len(line.trend) > 1:
            low, high = min(line.trend), max(line.trend)
            scale = (area.height() - 4) / max(high - low, _LEAST_SPAN)
            step = (self._widths[-1] - 14) / (len(line.trend) - 1)
            points = [
                QPointF(right + 12 + at * step, area.center().y() + 1 - (value - (low + high) / 2) * scale)
                for at, value in enumerate(line.trend)
            ]
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(accent, 1.4))
            painter.drawPolyline(points)
