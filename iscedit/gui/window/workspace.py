"""The table, and the places kept free around it for its panels."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from iscedit.gui.session import Session
from iscedit.gui.table.view import IscTable


class Place(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)

    def add(self, widget: QWidget, stretch: int = 0) -> None:
        self._layout.addWidget(widget, stretch)


class Workspace(QSplitter):
    """The places have their sizes from the start, so that the table does not move when the panels come."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.table = IscTable(session)
        self.above, self.below, self.beside, top = Place(), Place(), Place(), Place()
        line = self.fontMetrics().height()
        self.above.setMinimumHeight(line + 16)
        top.add(self.above)
        top.add(self.table, 1)
        self.column = QSplitter(Qt.Orientation.Vertical)
        for splitter, main, side, size in (
            (self.column, top, self.below, min(line * 9, self.screen().availableSize().height() // 5)),
            (self, self.column, self.beside, line * 17),
        ):
            splitter.addWidget(main)
            splitter.addWidget(side)
            splitter.setChildrenCollapsible(False)
            splitter.setStretchFactor(0, 1)
            splitter.setSizes([1, size])
        self.setFocusProxy(self.table)
