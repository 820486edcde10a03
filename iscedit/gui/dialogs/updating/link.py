"""Show an address that opens in the user's browser, or is copied for another machine."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QHBoxLayout, QWidget

from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import show_text

_COPY_LINK = "Copy Link"


class Link(QWidget):
    def __init__(self, title: str, address: str = "") -> None:
        super().__init__()
        self.address = address
        open_button = theme.button("Open in Browser", self._browse)
        self._copy_button = theme.button(_COPY_LINK, self._copy_address)

        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(theme.plain_label(title, wrap=True), stretch=1)
        for button in (open_button, self._copy_button):
            button.setAccessibleDescription(title)
            layout.addWidget(button)
        self.point_to(address)

    def point_to(self, address: str) -> None:
        self.address = address
        self.setToolTip(theme.tooltip(address))
        self._copy_button.setText(_COPY_LINK)
        # The button must not shrink when it says "Copied".
        self._copy_button.setMinimumWidth(self._copy_button.sizeHint().width())

    def _browse(self) -> None:
        if not QDesktopServices.openUrl(QUrl(self.address)):
            self._copy_address()
            show_text(self, f"No browser could be started, so the link was copied:\n{self.address}")

    def _copy_address(self) -> None:
        QApplication.clipboard().setText(self.address)
        self._copy_button.setText("Copied")
