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
_SECTION_GAP = 10  # in pixels
_WHICH_FILE = {
    System.GPS: "Any GPS navigation file (RINEX) will do. If it has no ISCs, they are derived from its Tgds.",
    System.QZSS: "QZSS needs a RINEX 4 file with CNAV records, such as DLR's below.",
}
_WHY_DLR = "It holds the ISCs as they were broadcast. It is about 2 MB, and need not be unpacked."


class SourcesDialog(QDialog):
    """The dialog has three sections: the files at hand, links to a day's file, and the known values.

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
        self._add_files_section(layout, constellation.system)
        self._add_links_section(layout, constellation.day)
        self._add_known_values_section(layout, constellation)
        layout.addSpacing(_SECTION_GAP)
        layout.addWidget(theme.button("Cancel", self.reject), alignment=Qt.AlignmentFlag.AlignRight)
        theme.size_in_lines(self, width=44, height=33)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self._use(dropped_paths(event))

    def _add_files_section(self, layout: QVBoxLayout, system: System) -> None:
        choose_button = theme.button("&Choose Files…", self._browse)
        use_button = theme.button("&Use Selected", lambda: self._use(self.downloads.chosen()))

        def follow_selection() -> None:
            use_button.setEnabled(bool(self.downloads.chosen()))

        follow_selection()
        self.downloads.itemSelectionChanged.connect(follow_selection)
        self.downloads.activated.connect(use_button.click)
        use_button.setDefault(True)  # for Enter in the list

        choose_row = QHBoxLayout()
        choose_row.addWidget(choose_button)
        hint = "or drop them on this dialog"
        choose_row.addWidget(theme.plain_label(hint, wrap=True), stretch=1)
        list_row = QHBoxLayout()
        list_row.addWidget(self.downloads, stretch=1)
        list_row.addWidget(use_button, alignment=Qt.AlignmentFlag.AlignTop)

        layout.addWidget(theme.heading("Use a navigation file that you have", scale=1))
        layout.addWidget(theme.plain_label(_WHICH_FILE[system], wrap=True))
        layout.addLayout(choose_row)
        layout.addLayout(list_row, stretch=1)
        choose_button.setFocus()

    def _add_links_section(self, layout: QVBoxLayout, file_day: date | None) -> None:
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
        layout.addSpacing(_SECTION_GAP)
        layout.addWidget(theme.heading("Or download DLR's file for a day", scale=1))
        layout.addWidget(theme.plain_label(_WHY_DLR, wrap=True))
        if file_day and file_day < FIRST_DAY:
            advice = (
                f"These files begin on {FIRST_DAY}. For {file_day}, get DLR's older BRDX file of that day."
            )
            layout.addWidget(theme.plain_label(advice, wrap=True))
        layout.addLayout(row)
        for link in self.links.values():
            layout.addWidget(link)

        self.day.dateChanged.connect(self._show_links_of_day)
        self._show_links_of_day()

    def _add_known_values_section(self, layout: QVBoxLayout, constellation: Constellation) -> None:
        known_days = constellation.known_days()
        text = f"For {constellation.system}, ISC Editor has {known_days}. {known_days.advice}".strip()
        self.built_in = theme.plain_label(text, wrap=True)

        row = QHBoxLayout()
        row.addWidget(self.built_in, stretch=1)
        row.addWidget(theme.button("Use &Known Values", self.accept))
        layout.addSpacing(_SECTION_GAP)
        layout.addWidget(theme.heading("Or use the known values, which need no file", scale=1))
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
