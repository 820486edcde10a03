"""Show the start page, while no file is open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.signals import System
from iscedit.gui import theme
from iscedit.gui.flows.files import Files
from iscedit.system.text import printable

_WIDTH_IN_LINES = 36  # in heights of a line of text, so that it follows the font
_ROW_SPACING = 2  # in pixels, above and below each recent file
_INTRODUCTION = (
    "Edit, check and update the inter-signal correction file of Ansys ODTK.\n"
    "Choose below, or drop a file on this window."
)


class StartPage(QWidget):
    def __init__(self, files: Files, recent: list[Path]) -> None:
        super().__init__()
        open_button = _button("&Open a File…", "open", files.choose_and_open)
        file_buttons = QHBoxLayout()
        file_buttons.addWidget(open_button)
        file_buttons.addWidget(_button("&New Empty File", "new", files.new))
        file_buttons.addWidget(_button("Try the &Sample", "iscedit", files.open_sample))

        constellation_buttons = QHBoxLayout()
        for system in System:
            new_constellation = partial(files.new_constellation, system)
            constellation_buttons.addWidget(
                _button(f"Make a Current &{system} File", "update", new_constellation)
            )

        column = QWidget()
        column.setFixedWidth(self.fontMetrics().height() * _WIDTH_IN_LINES)
        layout = QVBoxLayout(column)
        layout.setSpacing(12)
        layout.addLayout(theme.title_with_logo(theme.heading("ISC Editor", scale=2.2), logo_size=56))
        layout.addWidget(theme.plain_label(_INTRODUCTION, wrap=True))
        layout.addLayout(file_buttons)
        self.setFocusProxy(open_button)
        layout.addLayout(constellation_buttons)
        self.values_label = theme.plain_label(_describe_values(files.session.constellation), wrap=True)
        layout.addWidget(self.values_label)
        if recent:
            layout.addWidget(theme.heading("Recent files", scale=1))
            layout.addWidget(_recent_list(recent, files.open))

        # The column stands a little above the middle of the page.
        page = QVBoxLayout(self)
        page.addStretch(2)
        page.addWidget(column, alignment=Qt.AlignmentFlag.AlignHCenter)
        page.addStretch(3)


def _describe_values(constellation: Constellation) -> str:
    """Say what a new GPS constellation starts with. A QZSS one says so itself, once it is made."""
    known_days = constellation.known_days()
    return f"A current GPS file starts with {known_days}. {known_days.advice}".strip()


def _button(text: str, icon: str, action: Callable[[], object]) -> QPushButton:
    button = theme.button(text, action)
    button.setIcon(theme.icon(icon))
    button.setMinimumHeight(button.fontMetrics().height() * 5 // 2)
    return button


def _recent_list(recent: list[Path], open_file: Callable[[Path], object]) -> QListWidget:
    view = QListWidget()
    view.setAccessibleName("Recent files")
    view.setTextElideMode(Qt.TextElideMode.ElideMiddle)
    view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    view.setSpacing(_ROW_SPACING)

    for path in recent:
        item = QListWidgetItem(printable(f"{path.name}   ({path.parent})"), view)
        item.setToolTip(theme.tooltip(printable(str(path))))

    # The list may shrink to one row, and is never taller than its rows.
    row_height = view.sizeHintForRow(0) + 2 * _ROW_SPACING
    frame_height = 6
    view.setMinimumHeight(row_height + frame_height)
    view.setMaximumHeight(row_height * len(recent) + frame_height)

    for signal in (view.activated, view.clicked):
        signal.connect(lambda index: open_file(recent[index.row()]))
    return view
