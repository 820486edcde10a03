"""Show the plot's colours and symbols, and the key that explains them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QWidget

from iscedit.gui import theme

SYMBOL_SIZE = 9
KNOWN_SIZE = 15  # a halo around the file's value where the two agree
SAVED = "saved"
_MARGIN = 8
SYMBOLS = ("o", "s", "t1", "d", "t", "star", "p", "h", "+", "x")
# By column from Tgd on. The hues start from Okabe and Ito's set for colour-blind readers.
_ON_LIGHT = (
    "#707070",
    "#0072b2",
    "#8a5cc7",
    "#c2529a",
    "#d55e00",
    "#00875f",
    "#b08a00",
    "#2a9fd0",
    "#7a4a21",
)
_ON_DARK = ("#b0b0b0", "#56b4e9", "#b99af0", "#f08cc4", "#ff8a3d", "#2fd0a0", "#f0e442", "#a8e6ff", "#d0a070")


def colour_of(column: int) -> QColor:
    return QColor((_ON_DARK if theme.colours().is_dark else _ON_LIGHT)[column - 1])


def faint(colour: QColor) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), 70)


class KeyEntry(NamedTuple):
    label: str
    symbol: str
    colour: QColor
    is_hollow: bool = False


def paint_key(painter: QPainter, area: QRect, entries: Sequence[KeyEntry]) -> None:
    """Paint the entries in one row, against the right edge."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    right = area.right()
    for entry in reversed(entries):
        width = painter.fontMetrics().horizontalAdvance(entry.label) + 2
        right -= width
        painter.setPen(theme.colours().text)
        painter.drawText(
            QRect(right, area.top(), width, area.height()), Qt.AlignmentFlag.AlignVCenter, entry.label
        )
        pen = QPen(entry.colour if entry.colour.alpha() == 255 else Qt.GlobalColor.transparent)
        pen.setCosmetic(True)
        painter.save()
        painter.translate(right - SYMBOL_SIZE, area.center().y() + 1)
        drawSymbol(
            painter, entry.symbol, SYMBOL_SIZE, pen, QBrush() if entry.is_hollow else QBrush(entry.colour)
        )
        painter.restore()
        right -= 3 * SYMBOL_SIZE


class Key(QWidget):
    """The key shows the signals' tick boxes, then the symbols, in as many lines as the width needs."""

    def __init__(self, boxes: Iterable[QWidget]) -> None:
        super().__init__()
        self.entries: list[KeyEntry] = []
        self._boxes = list(boxes)
        self._symbols_area = QRect()
        self.setAccessibleName("Key to the symbols")
        for box in self._boxes:
            box.setParent(self)

    def show_entries(self, entries: list[KeyEntry]) -> None:
        if entries != self.entries:
            self.entries = entries
            self.setAccessibleDescription(", ".join(entry.label for entry in entries))
            self.arrange()
            self.update()

    def arrange(self) -> None:
        advance, pitch = self.fontMetrics().horizontalAdvance, self.fontMetrics().height() + 7
        # Room for the "saved" entry is always kept, or the plot would jump at the first edit.
        labels = {entry.label for entry in self.entries} | {SAVED}
        widths = [box.sizeHint().width() + 6 for box in self._boxes]
        left, top, places = _MARGIN, 2, []
        for width in (*widths, sum(advance(label) + 2 + 3 * SYMBOL_SIZE for label in labels)):
            if left + width > self.width() and left > _MARGIN:
                left, top = _MARGIN, top + pitch
            places.append(QRect(left, top, width, pitch))
            left += width
        self._symbols_area = QRect(0, top, self.width() - _MARGIN, pitch)
        for box, place in zip(self._boxes, places, strict=False):
            box.setGeometry(place)
        self.setFixedHeight(top + pitch)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.arrange()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_key(painter, self._symbols_area, self.entries)
