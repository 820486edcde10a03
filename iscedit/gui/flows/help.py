"""The manual and About."""

from functools import cached_property
from typing import TYPE_CHECKING

from iscedit.gui.dialogs.prompts import run
from iscedit.gui.flows.base import Flow

if TYPE_CHECKING:
    from PySide6.QtWidgets import QDialog


class Help(Flow):
    def show_manual(self) -> None:
        self._manual.show()
        self._manual.activateWindow()

    def show_about(self) -> None:
        from iscedit.gui.dialogs.about import AboutDialog

        run(AboutDialog(self.window, self.session.constellation))

    @cached_property
    def _manual(self) -> "QDialog":
        from iscedit.gui.dialogs.manual import ManualDialog

        return ManualDialog(self.window)
