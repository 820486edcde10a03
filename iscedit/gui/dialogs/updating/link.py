"""Show an address that opens in the user's browser, or is copied for another machine."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QHBoxLayout, QWidget

from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import show_text


class Link(QWidget):
    def __init__(self, title: str, address: str = "") -> None:
        super().__init__()
        self._open, self._copy = (
            theme.button("Open in Browser", self._browse),
            theme.button("", self._copy_address),
        )
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(theme.plain_label(title, wrap=True), 1)
        for button in (self._open, self._copy):
            button.setAccessibleDescription(title)
            layout.addWidget(button)
        self.point_to(address)

    def point_to(self, address: str) -> None:
        self.address = address
        self.setToolTip(theme.tooltip(address))
        self._copy.setText("Copy Link")
        self._copy.setMinimumWidth(self._copy.sizeHint().width())

    def _browse(self) -> None:
        if not QDesktopServices.openUrl(QUrl(self.address)):
            self._copy_address()
            show_text(self, f"No browser could be started, so the link was copied:\n{self.address}")

    def _copy_address(self) -> None:
        QApplication.clipboard().setText(self.address)
        self._copy.setText("Copied")
