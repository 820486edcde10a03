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


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget, constellation: Constellation) -> None:
        super().__init__(parent)
        self.setWindowTitle("About ISC Editor")
        self.title = theme.heading(f"ISC Editor {VERSION}", 1.6)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addLayout(theme.title_with_logo(self.title, 48))
        last_day = max(each.day for each in constellation.broadcasts.built_in)
        self.facts = theme.plain_label(
            "An editor for the inter-signal correction file of Ansys ODTK. It is not an Ansys product.\n\n"
            f"Satellite table of {constellation.table.issued}, from the IGS (doi:10.57677/metadata-sinex).\n"
            f"Built-in broadcasts up to {last_day}, mostly from DLR (doi:10.57677/BRD400DLR).\n\n"
            f"Qt {qVersion()} and PySide6: GNU LGPL 3\n"
            f"Python {platform.python_version()}: PSF License\n"
            "pyqtgraph: MIT License\n"
            "NumPy: BSD 3-Clause License\n"
            "ncompress: the Unlicense\n"
            "openpyxl: MIT License\n"
            "defusedxml: PSF License"
        )
        layout.addWidget(self.facts)
        # The executables bundle these libraries, and so carry their licence texts.
        self._licences: list[Path] = sorted((folders.resources() / "licences").glob("*.txt"))
        if self._licences:
            self._text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
            self._text.setAccessibleName("Licence text")
            self._text.setFont(theme.fixed_font())
            self._text.setMinimumWidth(self._text.fontMetrics().horizontalAdvance("0" * 88))
            choice = QComboBox()
            choice.setAccessibleName("Licence of")
            choice.currentIndexChanged.connect(self._show_licence)
            choice.addItems([path.stem for path in self._licences])
            layout.addWidget(choice)
            layout.addWidget(self._text)
        layout.addWidget(theme.dialog_buttons(self))

    def _show_licence(self, place: int) -> None:
        self._text.setPlainText(self._licences[place].read_text("utf-8", "replace"))
