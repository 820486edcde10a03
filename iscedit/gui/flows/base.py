"""Give every flow the window, the session, the message bar and the settings."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from iscedit.gui.messages import MessageBar
from iscedit.gui.session import Session
from iscedit.gui.settings import Settings
from iscedit.system.errors import IscError
from iscedit.system.text import printable


class Context(NamedTuple):
    window: QWidget
    session: Session
    messages: MessageBar
    settings: Settings


class Flow(QObject):
    """The base of all flows. A flow lives as long as the window, which is the parent of its dialogs."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.window)
        self.window = context.window
        self.session = context.session
        self.messages = context.messages
        self.settings = context.settings

    @contextmanager
    def reporting_failure(self, path: Path) -> Iterator[None]:
        """Show an IscError from the block in the message bar, under the file's name."""
        try:
            yield
        except IscError as error:
            self.session.tell(f"{printable(path.name)}: {error}", "error")

    def folder(self) -> str:
        """Return the folder that a file dialog starts in."""
        if self.session.path:
            return str(self.session.path.parent)
        if recent := self.settings.recent_files():
            return str(recent[0].parent)
        return str(Path.home())
