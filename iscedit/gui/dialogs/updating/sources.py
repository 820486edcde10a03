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
    """The dialog has three sections: the known values, links to a day's file, and the files at hand.

    If it is accepted with no `paths`, the user has chosen the known values.
    """

    def __init__(self, parent: QWidget, constellation: Constellation, last_folder: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(TITLE)
        self.setAcceptDrops(True)
        self.paths: list[Path] = []  # the navigation files that the user has chosen

        downloads_folder = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DownloadLocation)
        self._browse_folder = last_folder or downloads_folder
        folders = [Path(downloads_folder)]
        if self._browse_folder != downloads_folder:
            folders.append(Path(self._browse_folder))
        self.downloads = DownloadList(folders)

        layout = QVBoxLayout(self)
        layout.setSpacing(4)
        self._add_known_values_section(layout, constellation)
        self._add_links_section(layout, constellation.system, constellation.day)
        self._add_files_section(layout)
        theme.size_in_lines(self, width=39, height=29)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self._use(dropped_paths(event))

    def _add_known_values_section(self, layout: QVBoxLayout, constellation: Constellation) -> None:
        known_days = constellation.known_days()
        text = f"For {constellation.system} there are {known_days}. {known_days.caution}"
        self.built_in = theme.plain_label(text, wrap=True)
        use_button = theme.button("Use &Known Values", self.accept)

        row = QHBoxLayout()
        row.addWidget(self.built_in, stretch=1)
        row.addWidget(use_button)
        layout.addWidget(theme.heading("Known values: no download needed", scale=1))
        layout.addLayout(row)
        use_button.setFocus()

    def _add_links_section(self, layout: QVBoxLayout, system: System, file_day: date | None) -> None:
        today = datetime.now(UTC).date()
        self.day = QDateEdit()
        self.day.setCalendarPopup(True)
        self.day.setDisplayFormat("yyyy-MM-dd")
        self.day.setAccessibleName("Day to download")
        self.day.setDateRange(_qt_date(FIRST_DAY), _qt_date(today))
        self.day.setDate(_qt_date(file_day or (today - _SURELY_PUBLISHED)))

        self.file_name = theme.plain_label()
        self.file_name.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.links = {title: Link(title) for title in daily_addresses(today)}

        row = QHBoxLayout()
        row.addWidget(self.day)
        row.addWidget(self.file_name, stretch=1)
        layout.addSpacing(8)
        layout.addWidget(theme.heading("Or download DLR's file of a day (2 MB; do not unpack it)", scale=1))
        layout.addWidget(theme.plain_label(_WHICH_FILE[system], wrap=True))
        if file_day and file_day < FIRST_DAY:
            advice = f"These files begin on {FIRST_DAY}. For {file_day}, browse for a BRDX file of that day."
            layout.addWidget(theme.plain_label(advice, wrap=True))
        layout.addLayout(row)
        for link in self.links.values():
            layout.addWidget(link)

        self.day.dateChanged.connect(self._show_links_of_day)
        self._show_links_of_day()

    def _add_files_section(self, layout: QVBoxLayout) -> None:
        use_button = theme.button("&Use Selected", lambda: self._use(self.downloads.chosen()))

        def follow_selection() -> None:
            use_button.setEnabled(bool(self.downloads.chosen()))

        follow_selection()
        self.downloads.itemSelectionChanged.connect(follow_selection)
        self.downloads.activated.connect(use_button.click)
        use_button.setDefault(True)  # for Enter in the list

        row = QHBoxLayout()
        row.addWidget(theme.button("&Browse…", self._browse))
        row.addWidget(theme.plain_label("or drop files here"), stretch=1)
        row.addWidget(use_button)
        row.addWidget(theme.button("Cancel", self.reject))
        layout.addSpacing(8)
        layout.addWidget(theme.heading("Navigation files in your Downloads folder", scale=1))
        layout.addWidget(self.downloads, stretch=1)
        layout.addLayout(row)

    def _show_links_of_day(self) -> None:
        picked = self.day.date()
        day = date(picked.year(), picked.month(), picked.day())
        self.file_name.setText(daily_file(day))
        for title, address in daily_addresses(day).items():
            self.links[title].point_to(address)

    def _browse(self) -> None:
        self._use(choose_files(self, "Choose Navigation Files", self._browse_folder, _NAVIGATION_FILES))

    def _use(self, paths: Sequence[Path]) -> None:
        if paths:
            self.paths = list(paths)
            self.accept()


def _qt_date(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
