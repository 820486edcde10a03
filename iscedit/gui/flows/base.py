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
    def __init__(self, context: Context) -> None:
        super().__init__(context.window)
        self.window, self.session, self.messages, self.settings = context

    @contextmanager
    def reporting_failure(self, path: Path) -> Iterator[None]:
        """Show an IscError from the block in the message bar, under the file's name."""
        try:
            yield
        except IscError as error:
            self.session.tell(f"{printable(path.name)}: {error}", "error")

    def folder(self) -> str:
        """Return the folder that a file dialog starts in."""
        paths = [self.session.path] if self.session.path else self.settings.recent_files()
        return str(paths[0].parent if paths else Path.home())
