"""Show the version, the satellite table's date, and the libraries with their licences."""

import platform
from pathlib import Path

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from iscedit.gnss.constellation import Constellation
from iscedit.gui import theme
from iscedit.system import folders
from iscedit.system.version import VERSION

_LICENCE_WIDTH = 88  # characters


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget, constellation: Constellation) -> None:
        super().__init__(parent)
        self.setWindowTitle("About ISC Editor")
        self.title = theme.heading(f"ISC Editor {VERSION}", scale=1.6)
        self.facts = theme.plain_label(_facts(constellation))
        # The executables bundle the libraries, and so carry their licence texts. Otherwise there are none.
        self._licences: list[Path] = sorted((folders.resources() / "licences").glob("*.txt"))

        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addLayout(theme.title_with_logo(self.title, logo_size=48))
        layout.addWidget(self.facts)
        if self._licences:
            self._add_licence_viewer(layout)
        layout.addWidget(theme.dialog_buttons(self))

    def _add_licence_viewer(self, layout: QVBoxLayout) -> None:
        self._licence_text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._licence_text.setAccessibleName("Licence text")
        self._licence_text.setFont(theme.fixed_font())
        width = self._licence_text.fontMetrics().horizontalAdvance("0" * _LICENCE_WIDTH)
        self._licence_text.setMinimumWidth(width)

        choice = QComboBox()
        choice.setAccessibleName("Licence of")
        choice.currentIndexChanged.connect(self._show_licence)
        choice.addItems([path.stem for path in self._licences])

        layout.addWidget(choice)
        layout.addWidget(self._licence_text)

    def _show_licence(self, index: int) -> None:
        text = self._licences[index].read_text(encoding="utf-8", errors="replace")
        self._licence_text.setPlainText(text)


def _facts(constellation: Constellation) -> str:
    last_day = max(broadcast.day for broadcast in constellation.broadcasts.built_in)
    return (
        "An editor for the inter-signal correction file of Ansys ODTK. It is not an Ansys product.\n\n"
        f"Satellite table of {constellation.table.issued}, from the IGS (doi:10.57677/metadata-sinex).\n"
        f"Built-in values up to {last_day}, mostly from DLR (doi:10.57677/BRD400DLR).\n\n"
        f"Qt {qVersion()} and PySide6: GNU LGPL 3\n"
        f"Python {platform.python_version()}: PSF License\n"
        "pyqtgraph: MIT License\n"
        "NumPy: BSD 3-Clause License\n"
        "ncompress: the Unlicense\n"
        "openpyxl: MIT License\n"
        "defusedxml: PSF License"
    )
