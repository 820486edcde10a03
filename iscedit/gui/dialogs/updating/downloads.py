"""Show the navigation files in the folders where downloads arrive, newest first."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QDir, QItemSelectionModel, Qt, QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from iscedit.gnss.downloads import day_in_name, is_navigation_name
from iscedit.gui import theme
from iscedit.system.text import printable

_POLL_MS = 500  # a watch would miss a file that grows, and network folders altogether


class DownloadList(QListWidget):
    def __init__(self, folders: Sequence[Path]) -> None:
        super().__init__()
        self._folders = folders
        self._paths: list[Path] = []
        self.setAccessibleName("Downloaded navigation files")
        self.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(self.fontMetrics().height() * 2)
        timer = QTimer(self, interval=_POLL_MS)
        timer.timeout.connect(self._look)
        timer.start()
        self._look()

    def chosen(self) -> list[Path]:
        return [self._paths[index.row()] for index in self.selectedIndexes()]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._paths:
            theme.paint_placeholder(self.viewport(), "A download shows up here as it finishes.")

    def _look(self) -> None:
        times = dict(each for folder in self._folders for each in _finished_in(folder))
        paths = sorted(times, key=lambda path: (times[path], path.name), reverse=True)
        if paths == self._paths:
            return
        arrived = [path for path in paths if path not in self._paths]
        chosen = arrived[:1] or self.chosen()
        self.clear()
        self._paths = paths
        for path in paths:
            when = f"of {day}" if (day := day_in_name(path.name)) else f"saved {times[path]:%Y-%m-%d %H:%M}"
            item = QListWidgetItem(f"{printable(path.name)}   ({when})", self)
            item.setToolTip(theme.tooltip(printable(str(path))))
            if path in chosen:
                self.setCurrentItem(item, QItemSelectionModel.SelectionFlag.Select)


def _finished_in(folder: Path) -> Iterator[tuple[Path, datetime]]:
    """Yield the navigation files, but not the empty ones that hold a running download's name."""
    for entry in QDir(folder).entryInfoList(QDir.Filter.Files):
        if is_navigation_name(entry.fileName()) and entry.size():
            yield folder / entry.fileName(), datetime.fromtimestamp(entry.lastModified().toSecsSinceEpoch())
