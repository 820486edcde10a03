"""Remind the user of the one step that the editor cannot take: copying changed Tgds to ODTK's catalog."""

from decimal import Decimal

from PySide6.QtWidgets import QApplication

from iscedit.changes.report import changed_tgds, tgd_list
from iscedit.gui.dialogs.prompts import ask
from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.flows.files import Files
from iscedit.isc.document import Document
from iscedit.system.text import counted

COPY_TGDS = "Copy Tgds"
_TOPIC = "catalog"
_SAVED = "Saved."  # starts the reminder that follows a save


class CatalogReminder(Flow):
    """The reminder starts as an info, becomes a warning on saving, and a question on leaving the file."""

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context)
        self._document_as_opened = self.session.document
        self._changed_tgds: dict[int, Decimal] = {}  # the new values, by SVN
        self._copied_list = ""  # what the user last put on the clipboard

        self.session.opened.connect(self._reset)
        self.session.changed.connect(self._follow_session)
        files.saved.connect(self._warn_after_saving)
        files.saved_for_leaving.connect(self._ask_before_leaving)

    def copy(self) -> None:
        """Put the Tgds that have changed since the file was opened on the clipboard."""
        if not self._changed_tgds:
            self.session.tell("No Tgd has changed since the file was opened.")
            return

        self._copied_list = self._tgd_list()
        QApplication.clipboard().setText(self._copied_list)
        self.messages.clear(_TOPIC)
        self.session.tell("The changed Tgds are on the clipboard: SVN, PRN and seconds.")

    def _tgd_list(self) -> str:
        return tgd_list(self._changed_tgds, self.session.constellation)

    def _reminder(self) -> str:
        tgds = counted(len(self._changed_tgds), "Tgd")
        return f"{tgds} changed here, but ODTK takes Tgd from its GNSS catalog: update the catalog too."

    def _has_uncopied_tgds(self) -> bool:
        return bool(self._changed_tgds) and self._tgd_list() != self._copied_list

    def _reset(self) -> None:
        self._document_as_opened = self.session.document
        self._copied_list = ""
        self._follow_session()

    def _follow_session(self) -> None:
        """Keep the reminder in the bar, behind the outcome of each command, until it is dismissed."""
        tgds = changed_tgds(self._document_as_opened, self.session.document, self.session.constellation)
        wrongly_says_saved = self.messages.text_of(_TOPIC).startswith(_SAVED) and self.session.is_modified
        if tgds == self._changed_tgds and not wrongly_says_saved:
            return

        self._changed_tgds = tgds
        self.messages.clear(_TOPIC)
        if tgds:
            self.messages.post(_TOPIC, "info", self._reminder(), {COPY_TGDS: self.copy})

    def _warn_after_saving(self, _saved_before: Document) -> None:
        if self._has_uncopied_tgds():
            self.messages.post(_TOPIC, "warning", f"{_SAVED} {self._reminder()}", {COPY_TGDS: self.copy})

    def _ask_before_leaving(self) -> None:
        """Ask in a box, since the file and its message bar are about to go."""
        if not self._has_uncopied_tgds():
            return
        if ask(self.window, f"{_SAVED} {self._reminder()}", f"&{COPY_TGDS}", dismissal="Not Now"):
            self.copy()
