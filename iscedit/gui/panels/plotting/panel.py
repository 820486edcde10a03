"""Plot the chosen signals against SVN, so that a flipped sign or a wrong exponent stands out."""

from pathlib import Path

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QEvent, QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QAction, QIcon, QPainter, QPalette, QPixmap, QShowEvent
from PySide6.QtWidgets import QApplication, QCheckBox, QVBoxLayout, QWidget

from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import choose_file_to_write
from iscedit.gui.panels.plotting.canvas import AXIS_SIDES, Ring, Scatter, new_canvas
from iscedit.gui.panels.plotting.data import PlotData, Point, Points, Series
from iscedit.gui.panels.plotting.key import (
    BLOCK_SYMBOLS,
    CIRCLE,
    KNOWN_SYMBOL_SIZE,
    SAVED_LABEL,
    SQUARE,
    SYMBOL_SIZE,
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
_SWATCH_SIZE = QSize(5, 12)  # of the colour beside a signal's name
_SWATCH_SCALE = 3  # so that it fills its room on a dense screen too
_EXPORT_SCALE = 2
_EXPORT_MARGIN = 8


class PlotPanel(QWidget):
    """The Plot tab. A point's colour tells its signal, and its symbol tells the satellite's block.

    Attributes:
        canvas: The plot itself.
        drawn: The points of each series that is on the canvas.
        choices: The tick box that shows or hides each column.
        key: The strip above the plot, with the tick boxes and the symbols.
        tools: The actions that get a button beside the tabs.
    """

    cell_clicked = Signal(int, int)  # row and column

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._data = PlotData(session)
        self._current_cell: Cell | None = None
        self._axis_unit = ""  # the unit that the axis is labelled with
        self._symbol_of_block: dict[str, str] = {}  # a block keeps its symbol once it has one
        self._scatters: dict[Series, Scatter] = {}  # the canvas item of each series
        self._blocks_in_series: dict[Series, list[str]] = {}
        self.drawn: dict[Series, Points] = {}

        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)

        self.canvas = new_canvas()
        self._ring = Ring(radius=SYMBOL_SIZE)
        self.canvas.getViewBox().addItem(self._ring, ignoreBounds=True)

        self.choices = {column: QCheckBox(COLUMNS[column]) for column in SIGNAL_IN}
        for box in self.choices.values():
            box.setChecked(box.text() in _SHOWN_AT_FIRST)
            box.setIconSize(_SWATCH_SIZE)
            box.toggled.connect(self._redraw)
        self.key = Key(self.choices.values())

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.key)
        layout.addWidget(self.canvas, stretch=1)
        first_box = self.choices[min(self.choices)]
        self.setFocusProxy(first_box)

        fit_action = QAction("Fit &All", self)
        fit_action.triggered.connect(self._fit_all)
        export_action = QAction("Export PN&G…", self)
        export_action.triggered.connect(self._export)
        self.tools = [fit_action, export_action]

        session.changed.connect(self._redraw)
        session.opened.connect(self._fit_all)
        self._apply_colours()

    def show_current(self, cell: Cell | None) -> None:
        """Put the ring around the cell's point, or hide it if the cell has none."""
        self._current_cell = cell
        point = self._point_of(cell) if cell else None
        self._ring.setVisible(point is not None)
        if point is not None:
            self._ring.setPos(point.x, point.y)

    def _point_of(self, cell: Cell) -> Point | None:
        row, column = cell
        points = self.drawn.get(Series(column), [])
        return points[row] if row < len(points) else None

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._redraw()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        # The palette also changes while the panel is being made, when it has no parent yet.
        if event.type() == QEvent.Type.PaletteChange and self.parent():
            self._apply_colours()

    def _chosen_columns(self) -> list[int]:
        return [column for column, box in self.choices.items() if box.isChecked()]

    def _fit_all(self) -> None:
        self.canvas.enableAutoRange()

    # Drawing

    def _apply_colours(self) -> None:
        colours = theme.colours()
        self.canvas.setBackground(QApplication.palette().base().color())
        for side in AXIS_SIDES:
            self.canvas.getAxis(side).setPen(colours.muted)
            self.canvas.getAxis(side).setTextPen(colours.text)
        self._ring.setPen(pg.mkPen(colours.text, width=1.5))

        for column, box in self.choices.items():
            swatch = QPixmap(box.iconSize() * _SWATCH_SCALE)
            swatch.fill(colour_of(column))
            box.setIcon(QIcon(swatch))
            box.setStyleSheet(theme.indicator_style())
        self.key.arrange()

        # The series and the axes' labels got their colours when they were made, so they are made anew.
        for scatter in self._scatters.values():
            self.canvas.removeItem(scatter)
        self._scatters = {}
        self.drawn = {}
        self._axis_unit = ""
        self._redraw()

    def _redraw(self) -> None:
        """Bring the plot up to date, touching only the series that have changed."""
        if not self.isVisible():
            return

        if self._axis_unit != self._session.unit:
            self._axis_unit = self._session.unit
            self.canvas.setLabel("left", f"Delay ({self._axis_unit})")
            self.canvas.setLabel("bottom", "SVN")
            self._fit_all()

        wanted = self._data.series(self._chosen_columns())
        for series in self.drawn.keys() - wanted.keys():
            self.canvas.removeItem(self._scatters.pop(series))
        for series, points in wanted.items():
            if points != self.drawn.get(series):
                self._draw_series(series, points)
        self.drawn = wanted

        self.key.show_entries(self._key_entries())
        self.show_current(self._current_cell)

    def _draw_series(self, series: Series, points: Points) -> None:
        if series not in self._scatters:
            self._add_scatter(series)

        shown_points = [point for point in points if point is not None]
        blocks = _without_repeats([point.block for point in shown_points])
        self._blocks_in_series[series] = blocks
        for block in blocks:
            if block not in self._symbol_of_block:
                next_symbol = BLOCK_SYMBOLS[len(self._symbol_of_block) % len(BLOCK_SYMBOLS)]
                self._symbol_of_block[block] = next_symbol

        self._scatters[series].setData(
            x=[point.x for point in shown_points],
            y=[point.y for point in shown_points],
            symbol=[self._symbol_of_block[point.block] for point in shown_points],
        )

    def _add_scatter(self, series: Series) -> None:
        """Add a series' item: known values are faint and behind, saved ones hollow, the file's solid."""
        colour = colour_of(series.column)
        if series.is_known:
            scatter = Scatter(size=KNOWN_SYMBOL_SIZE, pen=None, brush=pg.mkBrush(faint(colour)))
            scatter.setZValue(-1)
        elif series.is_saved:
            scatter = Scatter(size=SYMBOL_SIZE, pen=pg.mkPen(colour), brush=None)
        else:
            scatter = Scatter(size=SYMBOL_SIZE, pen=None, brush=pg.mkBrush(colour))

        scatter.sigClicked.connect(lambda _item, spots, _event: self._handle_click(series, spots[0].index()))
        self._scatters[series] = scatter
        self.canvas.addItem(scatter)

    def _handle_click(self, series: Series, point_index: int) -> None:
        rows_with_points = [row for row, point in enumerate(self.drawn[series]) if point is not None]
        self.cell_clicked.emit(rows_with_points[point_index], series.column)

    def _key_entries(self) -> list[KeyEntry]:
        """Explain the symbols that are on the canvas."""
        blocks = []
        for series in self.drawn:
            blocks += self._blocks_in_series[series]

        muted = theme.colours().muted
        entries = [KeyEntry(block, self._symbol_of_block[block], muted) for block in _without_repeats(blocks)]
        if any(series.is_known for series in self.drawn):
            entries.append(KeyEntry("known", CIRCLE, faint(muted)))
        if any(series.is_saved for series in self.drawn):
            entries.append(KeyEntry(SAVED_LABEL, CIRCLE, muted, is_hollow=True))
        return entries

    # Exporting

    def _export(self) -> None:
        suggestion = (self._session.path or Path("isc")).with_suffix(".png")
        path = choose_file_to_write(self, "Export PNG", suggestion, "PNG images (*.png)")
        if path is None:
            return

        buffer = QBuffer()
        self._picture().save(buffer, "PNG")
        png = bytes(buffer.data().data())
        try:
            write_atomically(path, png)
        except IscError as error:
            self._session.tell(f"{path.name}: {error}", "error")

    def _picture(self) -> QPixmap:
        """Draw the plot under a strip with the file's name, and a key that also names the signals."""
        strip = QRect(0, 0, self.canvas.width() - _EXPORT_MARGIN, self.fontMetrics().height() * 2)
        name_area = strip.translated(_EXPORT_MARGIN, 0)
        signal_entries = [
            KeyEntry(COLUMNS[column], SQUARE, colour_of(column)) for column in self._chosen_columns()
        ]

        size = self.canvas.size() + QSize(0, strip.height())
        picture = QPixmap(size * _EXPORT_SCALE)
        picture.setDevicePixelRatio(_EXPORT_SCALE)
        picture.fill(self.palette().base().color())

        self._ring.hide()
        for scatter in self._scatters.values():
            scatter.setExportMode(True)

        with QPainter(picture) as painter:
            QWidget.render(self.canvas, painter, QPoint(0, strip.height()))
            painter.setFont(self.font())
            painter.setPen(theme.colours().text)
            painter.drawText(name_area, Qt.AlignmentFlag.AlignVCenter, self._session.name)
            paint_key(painter, strip, signal_entries + self.key.entries)

        for scatter in self._scatters.values():
            scatter.setExportMode(False)
        self.show_current(self._current_cell)
        return picture


def _without_repeats(names: list[str]) -> list[str]:
    """Return each name once, in the order of first appearance."""
    return list(dict.fromkeys(names))
