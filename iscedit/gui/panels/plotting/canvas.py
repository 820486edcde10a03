"""Provide the drawing surface and its items, tuned so that an edit repaints little."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsEllipseItem, QStyleOptionGraphicsItem, QWidget

AXIS_SIDES = ("left", "bottom")


class Ring(QGraphicsEllipseItem):
    """The ring around the current cell's point.

    It smooths itself, because smoothing the whole view slows every repaint.
    """

    def __init__(self, radius: int) -> None:
        super().__init__(-radius, -radius, 2 * radius, 2 * radius)
        # The radius is in pixels, whatever the zoom.
        self.setFlag(QGraphicsEllipseItem.GraphicsItemFlag.ItemIgnoresTransformations)

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        super().paint(painter, option, widget)


class Scatter(pg.ScatterPlotItem):  # type: ignore[misc]
    """A series keeps its picture and bounds, so that an edit repaints only the one that it changes."""

    _bounds: QRectF | None = None  # None until they are asked for, and again after any change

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
    """Make an empty plot, without pyqtgraph's own menu and buttons."""
    canvas = pg.PlotWidget(enableMenu=False)
    canvas.setAccessibleName("Plot of the delays against SVN")
    canvas.setAccessibleDescription("The table holds the same values.")
    canvas.setAcceptDrops(False)
    canvas.hideButtons()

    canvas.getPlotItem().setContentsMargins(6, 2, 8, 0)
    canvas.showGrid(y=True, alpha=0.15)
    for side in AXIS_SIDES:
        axis = canvas.getAxis(side)
        axis.enableAutoSIPrefix(False)  # the unit is the table's
        axis.setStyle(maxTickLevel=1)
    return canvas
