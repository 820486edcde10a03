"""Remind the user of the one step that the editor cannot take: copying changed Tgds to ODTK's catalog."""

from decimal import Decimal

from PySide6.QtWidgets import QApplication

from iscedit.changes.report import changed_tgds, tgd_list
from iscedit.gui.dialogs.prompts import ask
from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.flows.files import Files
from iscedit.isc.document import Document
from iscedit.system.text import counted

_TOPIC, _SAVED = "catalog", "Saved."
COPY_TGDS = "Copy Tgds"


class CatalogReminder(Flow):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context)
        self._as_opened = self.session.document
        self._changed: dict[int, Decimal] = {}
        self._copied = ""
        self.session.opened.connect(self._reset)
        self.session.changed.connect(self._follow)
        files.saved.connect(self._remind)
        files.saved_for_leaving.connect(self._insist)

    def copy(self) -> None:
        if not self._changed:
            self.session.tell("No Tgd has changed since the file was opened.")
            return
        self._copied = self._list()
        QApplication.clipboard().setText(self._copied)
        self.messages.clear(_TOPIC)
        self.session.tell("The changed Tgds are on the clipboard: SVN, PRN and seconds.")

    def _list(self) -> str:
        return tgd_list(self._changed, self.session.constellation)

    def _text(self) -> str:
        tgds = counted(len(self._changed), "Tgd")
        return f"{tgds} changed here, but ODTK takes Tgd from its GNSS catalog: update the catalog too."

    def _reset(self) -> None:
        self._as_opened, self._copied = self.session.document, ""
        self._follow()

    def _follow(self) -> None:
        """Keep the reminder in the bar, behind the outcome of each command, until it is dismissed."""
        is_outdated = self.messages.text_of(_TOPIC).startswith(_SAVED) and self.session.is_modified
        if (tgds := changed_tgds(self._as_opened, self.session.document)) != self._changed or is_outdated:
            self._changed = tgds
            self.messages.clear(_TOPIC)
            if tgds:
                self.messages.post(_TOPIC, "info", self._text(), {COPY_TGDS: self.copy})

    def _is_due(self) -> bool:
        return bool(self._changed) and self._list() != self._copied

    def _remind(self, _saved_before: Document) -> None:
        if self._is_due():
            self.messages.post(_TOPIC, "warning", f"{_SAVED} {self._text()}", {COPY_TGDS: self.copy})

    def _insist(self) -> None:
        """Ask in a box, since the file and its message bar are about to go."""
        if self._is_due() and ask(
            self.window, f"{_SAVED} {self._text()}", f"&{COPY_TGDS}", dismissal="Not Now"
        ):
            self.copy()
