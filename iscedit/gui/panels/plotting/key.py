"""Show the plot's colours and symbols, and the key that explains them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QWidget

from iscedit.gnss.signals import Signal
from iscedit.gui import theme
from iscedit.isc.columns import SIGNAL_IN

SAVED_LABEL = "saved"

# The names that pyqtgraph has for its symbols. The blocks get them in this order.
CIRCLE = "o"
SQUARE = "s"
BLOCK_SYMBOLS = (CIRCLE, SQUARE, "t1", "d", "t", "star", "p", "h", "+", "x")

# Sizes in pixels.
SYMBOL_SIZE = 9
KNOWN_SYMBOL_SIZE = 15  # a halo around the file's value where the two agree
_SYMBOL_ROOM = 3 * SYMBOL_SIZE  # between one label and the next
_LABEL_PADDING = 2
_SIDE_MARGIN = 8
_TOP_MARGIN = 2
_BOX_GAP = 6
_LINE_GAP = 7

_FAINT_ALPHA = 70
_OPAQUE_ALPHA = 255


class _SignalColour(NamedTuple):
    on_light: str
    on_dark: str


# The hues start from Okabe and Ito's set for colour-blind readers.
_COLOURS = {
    Signal.TGD: _SignalColour("#707070", "#b0b0b0"),
    Signal.L1CA: _SignalColour("#0072b2", "#56b4e9"),
    Signal.L1CP: _SignalColour("#8a5cc7", "#b99af0"),
    Signal.L1CD: _SignalColour("#c2529a", "#f08cc4"),
    Signal.L2C: _SignalColour("#d55e00", "#ff8a3d"),
    Signal.L5I5: _SignalColour("#00875f", "#2fd0a0"),
    Signal.L5Q5: _SignalColour("#b08a00", "#f0e442"),
    Signal.L1M: _SignalColour("#2a9fd0", "#a8e6ff"),
    Signal.L2M: _SignalColour("#7a4a21", "#d0a070"),
}


def colour_of(column: int) -> QColor:
    colour = _COLOURS[SIGNAL_IN[column]]
    return QColor(colour.on_dark if theme.colours().is_dark else colour.on_light)


def faint(colour: QColor) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), _FAINT_ALPHA)


class KeyEntry(NamedTuple):
    label: str
    symbol: str
    colour: QColor
    is_hollow: bool = False


def paint_key(painter: QPainter, area: QRect, entries: Sequence[KeyEntry]) -> None:
    """Paint the entries in one row, against the right edge. Each has its symbol before its label."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    label_right = area.right()
    for entry in reversed(entries):
        label_width = painter.fontMetrics().horizontalAdvance(entry.label) + _LABEL_PADDING
        label_left = label_right - label_width
        label_area = QRect(label_left, area.top(), label_width, area.height())
        painter.setPen(theme.colours().text)
        painter.drawText(label_area, Qt.AlignmentFlag.AlignVCenter, entry.label)

        _paint_symbol(painter, entry, x=label_left - SYMBOL_SIZE, y=area.center().y() + 1)
        label_right = label_left - _SYMBOL_ROOM


def _paint_symbol(painter: QPainter, entry: KeyEntry, x: int, y: int) -> None:
    has_outline = entry.colour.alpha() == _OPAQUE_ALPHA  # a faint symbol has none
    pen = QPen(entry.colour if has_outline else Qt.GlobalColor.transparent)
    pen.setCosmetic(True)  # `drawSymbol` scales the painter, which must not thicken the line
    brush = QBrush() if entry.is_hollow else QBrush(entry.colour)

    painter.save()
    painter.translate(x, y)
    drawSymbol(painter, entry.symbol, SYMBOL_SIZE, pen, brush)
    painter.restore()


class Key(QWidget):
    """The key shows the signals' tick boxes, then the symbols, in as many lines as the width needs."""

    def __init__(self, boxes: Iterable[QWidget]) -> None:
        super().__init__()
        self.entries: list[KeyEntry] = []  # the symbols to explain
        self._boxes = list(boxes)
        self._symbols_area = QRect()  # the last line; the symbols stand at its right end

        self.setAccessibleName("Key to the symbols")
        for box in self._boxes:
            box.setParent(self)

    def show_entries(self, entries: list[KeyEntry]) -> None:
        if entries == self.entries:
            return
        self.entries = entries
        self.setAccessibleDescription(", ".join(entry.label for entry in entries))
        self.arrange()
        self.update()

    def arrange(self) -> None:
        """Set the boxes one after another like words, with all the symbols as one last word."""
        line_height = self.fontMetrics().height() + _LINE_GAP
        widths = [box.sizeHint().width() + _BOX_GAP for box in self._boxes]
        widths.append(self._symbols_width())

        areas = []
        left = _SIDE_MARGIN
        top = _TOP_MARGIN
        for width in widths:
            is_first_in_line = left == _SIDE_MARGIN
            if left + width > self.width() and not is_first_in_line:
                left = _SIDE_MARGIN
                top += line_height
            areas.append(QRect(left, top, width, line_height))
            left += width

        self._symbols_area = QRect(0, top, self.width() - _SIDE_MARGIN, line_height)
        for box, area in zip(self._boxes, areas[:-1], strict=True):
            box.setGeometry(area)
        self.setFixedHeight(top + line_height)

    def _symbols_width(self) -> int:
        # Room for the "saved" entry is always kept, or the plot would jump at the first edit.
        labels = {entry.label for entry in self.entries} | {SAVED_LABEL}
        width_of = self.fontMetrics().horizontalAdvance
        return sum(width_of(label) + _LABEL_PADDING + _SYMBOL_ROOM for label in labels)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.arrange()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_key(painter, self._symbols_area, self.entries)
