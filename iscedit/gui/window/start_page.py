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

from iscedit.gnss.signals import System
from iscedit.gui import theme
from iscedit.gui.flows.files import Files
from iscedit.system.text import printable


class StartPage(QWidget):
    def __init__(self, files: Files, recent: list[Path]) -> None:
        super().__init__()
        column = QWidget()
        column.setFixedWidth(self.fontMetrics().height() * 36)
        layout = QVBoxLayout(column)
        layout.setSpacing(12)
        layout.addLayout(theme.title_with_logo(theme.heading("ISC Editor", 2.2), 56))
        about = "Edit, check and update the inter-signal correction file of Ansys ODTK.\n"
        layout.addWidget(theme.plain_label(about + "Choose below, or drop a file on this window.", wrap=True))
        choices = [
            _button("&Open a File…", "open", files.choose_and_open),
            _button("&New Empty File", "new", files.new),
            _button("Try the &Sample", "iscedit", files.open_sample),
        ]
        row = QHBoxLayout()
        for button in choices:
            row.addWidget(button)
        layout.addLayout(row)
        self.setFocusProxy(choices[0])
        constellations = QHBoxLayout()
        for system in System:
            title_of_new = f"New &{system} Constellation"
            constellations.addWidget(
                _button(title_of_new, "update", partial(files.new_constellation, system))
            )
        layout.addLayout(constellations)
        if recent:
            layout.addWidget(theme.heading("Recent files", 1))
            layout.addWidget(_recent_list(recent, files.open))
        outer = QVBoxLayout(self)
        outer.addStretch(2)
        outer.addWidget(column, 0, Qt.AlignmentFlag.AlignHCenter)
        outer.addStretch(3)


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
    view.setSpacing(2)
    for path in recent:
        item = QListWidgetItem(printable(f"{path.name}   ({path.parent})"), view)
        item.setToolTip(theme.tooltip(printable(str(path))))
    view.setMinimumHeight(view.sizeHintForRow(0) + 10)
    view.setMaximumHeight((view.sizeHintForRow(0) + 4) * len(recent) + 6)
    for signal in (view.activated, view.clicked):
        signal.connect(lambda index: open_file(recent[index.row()]))
    return view
