"""Provide the drawing surface and its items, tuned so that an edit repaints little."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsEllipseItem, QStyleOptionGraphicsItem, QWidget


class Ring(QGraphicsEllipseItem):
    """The ring smooths itself, because smoothing the whole view slows every repaint."""

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        super().paint(painter, option, widget)


class Scatter(pg.ScatterPlotItem):  # type: ignore[misc]
    """A series keeps its picture and bounds, so that an edit repaints only the one that it changes."""

    _bounds: QRectF | None = None

    def __init__(self, **style: Any) -> None:
        super().__init__(**style)
        self.setExportMode(False)

    def setExportMode(self, is_exported: bool) -> None:
        super().setExportMode(is_exported)  # draws the symbols afresh, at the export's scale
        self.setCacheMode(self.CacheMode.NoCache if is_exported else self.CacheMode.DeviceCoordinateCache)

    def boundingRect(self) -> QRectF:
        """Return the cached bounds, which Qt asks for a dozen times in each repaint."""
        if self._bounds is None:
            self._bounds = super().boundingRect()
        return self._bounds

    def prepareGeometryChange(self) -> None:
        super().prepareGeometryChange()
        self._bounds = None


def new_canvas() -> Any:
    canvas = pg.PlotWidget(enableMenu=False)
    canvas.setAccessibleName("Plot of the delays against SVN")
    canvas.setAccessibleDescription("The table holds the same values.")
    canvas.setAcceptDrops(False)
    canvas.hideButtons()
    canvas.getPlotItem().setContentsMargins(6, 2, 8, 0)
    canvas.showGrid(y=True, alpha=0.15)
    for side in ("left", "bottom"):
        canvas.getAxis(side).enableAutoSIPrefix(False)
        canvas.getAxis(side).setStyle(maxTickLevel=1)
    return canvas
