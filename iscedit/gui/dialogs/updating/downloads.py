"""Show the navigation files in the folders where downloads arrive, newest first."""

from collections.abc import Sequence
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
    """The list keeps itself up to date, and selects a download as it arrives."""

    def __init__(self, folders: Sequence[Path]) -> None:
        super().__init__()
        self._folders = folders
        self._paths: list[Path] = []  # one for each row

        self.setAccessibleName("Downloaded navigation files")
        self.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(self.fontMetrics().height() * 2)

        timer = QTimer(self, interval=_POLL_MS)
        timer.timeout.connect(self._refresh)
        timer.start()
        self._refresh()

    def chosen(self) -> list[Path]:
        return [self._paths[index.row()] for index in self.selectedIndexes()]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._paths:
            theme.paint_placeholder(self.viewport(), "Navigation files in your Downloads folder appear here.")

    def _refresh(self) -> None:
        save_times: dict[Path, datetime] = {}
        for folder in self._folders:
            save_times |= _finished_downloads(folder)
        paths = sorted(save_times, key=lambda path: (save_times[path], path.name), reverse=True)
        if paths == self._paths:
            return

        # The newest arrival is selected. If there is none, the selection stays as it is.
        arrivals = [path for path in paths if path not in self._paths]
        to_select = [arrivals[0]] if arrivals else self.chosen()

        self.clear()
        self._paths = paths
        for path in paths:
            item = QListWidgetItem(_title(path, save_times[path]), self)
            item.setToolTip(theme.tooltip(printable(str(path))))
            if path in to_select:
                self.setCurrentItem(item, QItemSelectionModel.SelectionFlag.Select)


def _finished_downloads(folder: Path) -> dict[Path, datetime]:
    """Return when each navigation file was saved. An empty file only holds a running download's name."""
    save_times = {}
    for entry in QDir(folder).entryInfoList(QDir.Filter.Files):
        if is_navigation_name(entry.fileName()) and entry.size() > 0:
            seconds = entry.lastModified().toSecsSinceEpoch()
            save_times[folder / entry.fileName()] = datetime.fromtimestamp(seconds)
    return save_times


def _title(path: Path, save_time: datetime) -> str:
    """Name the file, with the day of its broadcasts if its name tells that, or else when it was saved."""
    day = day_in_name(path.name)
    when = f"of {day}" if day else f"saved {save_time:%Y-%m-%d %H:%M}"
    return f"{printable(path.name)}   ({when})"
