"""Plot the chosen signals against SVN, so that a flipped sign or a wrong exponent stands out."""

from pathlib import Path
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QEvent, QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QAction, QIcon, QPainter, QPalette, QPixmap, QShowEvent
from PySide6.QtWidgets import QApplication, QCheckBox, QGraphicsEllipseItem, QVBoxLayout, QWidget

from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import choose_file_to_write
from iscedit.gui.panels.plotting.canvas import Ring, Scatter, new_canvas
from iscedit.gui.panels.plotting.data import PlotData, Points, Series
from iscedit.gui.panels.plotting.key import (
    KNOWN_SIZE,
    SAVED,
    SYMBOL_SIZE,
    SYMBOLS,
    Key,
    KeyEntry,
    colour_of,
    faint,
    paint_key,
)
from iscedit.gui.session import Session
from iscedit.isc.columns import COLUMNS, SIGNAL_IN
from iscedit.isc.document import Cell
from iscedit.system.errors import IscError
from iscedit.system.files import write_atomically

_SHOWN_AT_FIRST = ("L1CA", "L2C", "L5I5", "L5Q5")
_EXPORT_SCALE = 2


class PlotPanel(QWidget):
    cell_clicked = Signal(int, int)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self._session = session
        self._data = PlotData(session)
        self._current: Cell | None = None
        self.drawn: dict[Series, Points] = {}
        self._blocks: dict[Series, list[str]] = {}
        self._items: dict[Series, Any] = {}
        self._symbols: dict[str, str] = {}
        self._axis_unit = ""
        self.canvas = new_canvas()
        self._ring = Ring(-SYMBOL_SIZE, -SYMBOL_SIZE, 2 * SYMBOL_SIZE, 2 * SYMBOL_SIZE)
        self._ring.setFlag(QGraphicsEllipseItem.GraphicsItemFlag.ItemIgnoresTransformations)
        self.canvas.getViewBox().addItem(self._ring, ignoreBounds=True)
        self.choices = {column: QCheckBox(COLUMNS[column]) for column in SIGNAL_IN}
        for box in self.choices.values():
            box.setChecked(box.text() in _SHOWN_AT_FIRST)
            box.setIconSize(QSize(5, 12))
            box.toggled.connect(self._redraw)
        self.key = Key(self.choices.values())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.key)
        layout.addWidget(self.canvas, 1)
        self.setFocusProxy(self.choices[1])
        self.tools = [QAction("Fit &All", self), QAction("Export PN&G…", self)]
        self.tools[0].triggered.connect(self._fit)
        self.tools[1].triggered.connect(self._choose_and_export)
        session.changed.connect(self._redraw)
        session.opened.connect(self._fit)
        self._restyle()

    def show_current(self, cell: Cell | None) -> None:
        self._current = cell
        points = self.drawn.get(Series(cell[1]), []) if cell else []
        point = points[cell[0]] if cell and cell[0] < len(points) else None
        self._ring.setVisible(point is not None)
        if point:
            self._ring.setPos(point.x, point.y)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._redraw()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.parent():
            self._restyle()

    def _chosen_columns(self) -> list[int]:
        return [column for column, box in self.choices.items() if box.isChecked()]

    def _fit(self) -> None:
        self.canvas.enableAutoRange()

    def _restyle(self) -> None:
        colours = theme.colours()
        self.canvas.setBackground(QApplication.palette().base().color())
        for side in ("left", "bottom"):
            self.canvas.getAxis(side).setPen(colours.muted)
            self.canvas.getAxis(side).setTextPen(colours.text)
        self._ring.setPen(pg.mkPen(colours.text, width=1.5))
        for column, box in self.choices.items():
            swatch = QPixmap(box.iconSize() * 3)
            swatch.fill(colour_of(column))
            box.setIcon(QIcon(swatch))
            box.setStyleSheet(theme.indicator_style())
        self.key.arrange()
        for item in self._items.values():
            self.canvas.removeItem(item)
        self._items, self.drawn, self._axis_unit = {}, {}, ""
        self._redraw()

    def _redraw(self) -> None:
        if not self.isVisible():
            return
        if self._axis_unit != self._session.unit:
            self._axis_unit = self._session.unit
            self.canvas.setLabel("left", f"Delay ({self._axis_unit})")
            self.canvas.setLabel("bottom", "SVN")
            self._fit()
        wanted = self._data.series(self._chosen_columns())
        for series in self.drawn.keys() - wanted.keys():
            self.canvas.removeItem(self._items.pop(series))
        for series, points in wanted.items():
            if points != self.drawn.get(series):
                self._draw(series, points)
        self.drawn = wanted
        self._show_key()
        self.show_current(self._current)

    def _draw(self, series: Series, points: Points) -> None:
        if series not in self._items:
            colour = colour_of(series.column)
            item = self._items[series] = Scatter(
                size=KNOWN_SIZE if series.is_known else SYMBOL_SIZE,
                pen=pg.mkPen(colour) if series.is_saved else None,
                brush=None if series.is_saved else pg.mkBrush(faint(colour) if series.is_known else colour),
            )
            item.setZValue(-1 if series.is_known else 0)
            item.sigClicked.connect(lambda _item, spots, _event: self._click(series, spots[0].index()))
            self.canvas.addItem(item)
        shown = list(filter(None, points))
        xs, ys, blocks = zip(*shown, strict=True) if shown else ((), (), ())
        self._blocks[series] = list(dict.fromkeys(blocks))
        for block in self._blocks[series]:
            self._symbols.setdefault(block, SYMBOLS[len(self._symbols) % len(SYMBOLS)])
        self._items[series].setData(x=xs, y=ys, symbol=[self._symbols[block] for block in blocks])

    def _click(self, series: Series, place: int) -> None:
        rows = [row for row, point in enumerate(self.drawn[series]) if point]
        self.cell_clicked.emit(rows[place], series.column)

    def _show_key(self) -> None:
        muted = theme.colours().muted
        blocks = dict.fromkeys(block for series in self.drawn for block in self._blocks[series])
        entries = [KeyEntry(block, self._symbols[block], muted) for block in blocks]
        if any(series.is_known for series in self.drawn):
            entries.append(KeyEntry("known", "o", faint(muted)))
        if any(series.is_saved for series in self.drawn):
            entries.append(KeyEntry(SAVED, "o", muted, is_hollow=True))
        self.key.show_entries(entries)

    def _choose_and_export(self) -> None:
        suggestion = (self._session.path or Path("isc")).with_suffix(".png")
        if path := choose_file_to_write(self, "Export PNG", suggestion, "PNG images (*.png)"):
            buffer = QBuffer()
            self._picture().save(buffer, "PNG")
            try:
                write_atomically(path, bytes(buffer.data().data()))
            except IscError as error:
                self._session.tell(f"{path.name}: {error}", "error")

    def _picture(self) -> QPixmap:
        """Draw the plot under a key that also names the signals."""
        strip = QRect(0, 0, self.canvas.width() - 8, self.fontMetrics().height() * 2)
        picture = QPixmap((self.canvas.size() + QSize(0, strip.height())) * _EXPORT_SCALE)
        picture.setDevicePixelRatio(_EXPORT_SCALE)
        picture.fill(self.palette().base().color())
        signals = [KeyEntry(COLUMNS[column], "s", colour_of(column)) for column in self._chosen_columns()]
        self._ring.hide()
        for item in self._items.values():
            item.setExportMode(True)
        with QPainter(picture) as painter:
            QWidget.render(self.canvas, painter, QPoint(0, strip.height()))
            painter.setFont(self.font())
            painter.setPen(theme.colours().text)
            painter.drawText(strip.translated(8, 0), Qt.AlignmentFlag.AlignVCenter, self._session.name)
            paint_key(painter, strip, signals + self.key.entries)
        for item in self._items.values():
            item.setExportMode(False)
        self.show_current(self._current)
        return picture
