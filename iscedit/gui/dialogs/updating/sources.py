"""Ask where an update's values come from, and show how to get a day of them."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

from PySide6.QtCore import QDate, QStandardPaths, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDateEdit, QDialog, QHBoxLayout, QVBoxLayout, QWidget

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.downloads import FIRST_DAY, daily_addresses, daily_file
from iscedit.gnss.signals import System
from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import choose_files, dropped_paths
from iscedit.gui.dialogs.updating.downloads import DownloadList
from iscedit.gui.dialogs.updating.link import Link

TITLE = "Update from Broadcast"
_NAVIGATION_FILES = "RINEX navigation files (*.rnx *.nav *.??n *.??p *.??q *.??x *.gz *.Z *.zip)"
_SURELY_PUBLISHED = timedelta(days=2)  # a day's file is made during the next
_WHICH_FILE = {
    System.GPS: "Any GPS navigation file will do, since the ISCs follow from its Tgds. "
    "DLR's has the ISCs themselves, so it also shows a new calibration or satellite.",
    System.QZSS: "QZSS needs a RINEX 4 file with CNAV, such as this one.",
}


class SourcesDialog(QDialog):
    """If this dialog is accepted with no `paths`, the user has chosen the known values."""

    def __init__(self, parent: QWidget, constellation: Constellation, last_folder: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(TITLE)
        self.setAcceptDrops(True)
        self.paths: list[Path] = []
        downloads = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DownloadLocation)
        self._folder = last_folder or downloads
        self.downloads = DownloadList([Path(each) for each in dict.fromkeys((downloads, self._folder))])
        layout = QVBoxLayout(self)
        layout.setSpacing(4)
        self._add_built_in(layout, constellation)
        self._add_day(layout, constellation.system, constellation.day)
        self._add_files(layout)
        theme.size_in_lines(self, 39, 29)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self._use(dropped_paths(event))

    def _add_built_in(self, layout: QVBoxLayout, constellation: Constellation) -> None:
        known = constellation.known_days()
        text = f"For {constellation.system} there are {known}."
        self.built_in = theme.plain_label(f"{text} {known.caution}", wrap=True)
        use = theme.button("Use &Known Values", self.accept)
        row = QHBoxLayout()
        row.addWidget(self.built_in, 1)
        row.addWidget(use)
        layout.addWidget(theme.heading("Known values: no download needed", 1))
        layout.addLayout(row)
        use.setFocus()

    def _add_day(self, layout: QVBoxLayout, system: System, wanted: date | None) -> None:
        today = datetime.now(UTC).date()
        self.day = QDateEdit()
        self.day.setCalendarPopup(True)
        self.day.setDisplayFormat("yyyy-MM-dd")
        self.day.setAccessibleName("Day to download")
        self.day.setDateRange(_qt_date(FIRST_DAY), _qt_date(today))
        self.day.setDate(_qt_date(wanted or today - _SURELY_PUBLISHED))
        self.file_name = theme.plain_label()
        self.file_name.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.links = {title: Link(title) for title in daily_addresses(today)}
        row = QHBoxLayout()
        row.addWidget(self.day)
        row.addWidget(self.file_name, 1)
        layout.addSpacing(8)
        layout.addWidget(theme.heading("Or download DLR's file of a day (2 MB; do not unpack it)", 1))
        layout.addWidget(theme.plain_label(_WHICH_FILE[system], wrap=True))
        if wanted and wanted < FIRST_DAY:
            early = f"These files begin on {FIRST_DAY}. For {wanted}, browse for a BRDX file of that day."
            layout.addWidget(theme.plain_label(early, wrap=True))
        layout.addLayout(row)
        for link in self.links.values():
            layout.addWidget(link)
        self.day.dateChanged.connect(self._show_day)
        self._show_day()

    def _add_files(self, layout: QVBoxLayout) -> None:
        use = theme.button("&Use Selected", lambda: self._use(self.downloads.chosen()))
        use.setEnabled(bool(self.downloads.chosen()))
        self.downloads.itemSelectionChanged.connect(lambda: use.setEnabled(bool(self.downloads.chosen())))
        self.downloads.activated.connect(use.click)
        use.setDefault(True)  # for Enter in the list
        row = QHBoxLayout()
        row.addWidget(theme.button("&Browse…", self._browse))
        row.addWidget(theme.plain_label("or drop files here"), 1)
        row.addWidget(use)
        row.addWidget(theme.button("Cancel", self.reject))
        layout.addSpacing(8)
        layout.addWidget(theme.heading("Navigation files in your Downloads folder", 1))
        layout.addWidget(self.downloads, 1)
        layout.addLayout(row)

    def _show_day(self) -> None:
        day = date(self.day.date().year(), self.day.date().month(), self.day.date().day())
        self.file_name.setText(daily_file(day))
        for title, address in daily_addresses(day).items():
            self.links[title].point_to(address)

    def _browse(self) -> None:
        self._use(choose_files(self, "Choose Navigation Files", self._folder, _NAVIGATION_FILES))

    def _use(self, paths: Sequence[Path]) -> None:
        if paths:
            self.paths = list(paths)
            self.accept()


def _qt_date(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
