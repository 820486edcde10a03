"""Remind the user of the one step that the editor cannot take: copying changed Tgds to ODTK's catalog."""

from decimal import Decimal

from PySide6.QtWidgets import QApplication

from iscedit.changes.proposal import TGD_REMINDER
from iscedit.changes.report import changed_tgds, tgd_list
from iscedit.gui.dialogs.prompts import ask
from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.flows.files import Files
from iscedit.isc.document import Document
from iscedit.system.text import counted

COPY_TGDS = "Copy Tgds"
_TOPIC = "catalog"


class CatalogReminder(Flow):
    """The reminder comes once, when changed Tgds are saved, since only then are they final.

    It comes again only if other Tgds are saved later.
    """

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context)
        self._document_as_opened = self.session.document
        self._noticed_tgds: dict[int, Decimal] = {}  # that the user was last reminded of, or has copied

        self.session.opened.connect(self._reset)
        self.session.changed.connect(self._withdraw_if_outdated)
        files.saved.connect(self._remind_after_saving)
        files.saved_for_leaving.connect(self._ask_before_leaving)

    def copy(self) -> None:
        """Put the Tgds that have changed since the file was opened on the clipboard."""
        tgds = self._changed_tgds()
        if not tgds:
            self.session.tell("No Tgd has changed since the file was opened.")
            return

        QApplication.clipboard().setText(tgd_list(tgds, self.session.constellation))
        self._noticed_tgds = tgds
        self.messages.clear(_TOPIC)
        self.session.tell("The changed Tgds are on the clipboard, as a list of SVN, PRN and seconds.")

    def _changed_tgds(self) -> dict[int, Decimal]:
        """Return the Tgds that differ from those of the file as it was opened, by SVN."""
        return changed_tgds(self._document_as_opened, self.session.document, self.session.constellation)

    def _reset(self) -> None:
        self._document_as_opened = self.session.document
        self._noticed_tgds = {}
        self.messages.clear(_TOPIC)

    def _remind_after_saving(self, _saved_before: Document) -> None:
        tgds = self._changed_tgds()
        if tgds and tgds != self._noticed_tgds:
            self._noticed_tgds = tgds
            text = f"This save has {counted(len(tgds), 'new or changed Tgd')}. {TGD_REMINDER}"
            self.messages.post(_TOPIC, "warning", text, {COPY_TGDS: self.copy})

    def _withdraw_if_outdated(self) -> None:
        """Take the reminder away once the Tgds change again. The next save brings a new one."""
        if self.messages.text_of(_TOPIC) and self._changed_tgds() != self._noticed_tgds:
            self._noticed_tgds = {}
            self.messages.clear(_TOPIC)

    def _ask_before_leaving(self) -> None:
        """Move the reminder into a box, since the file and its message bar are about to go."""
        reminder = self.messages.text_of(_TOPIC)
        self.messages.clear(_TOPIC)
        if reminder and ask(self.window, reminder, f"&{COPY_TGDS}", dismissal="Not Now"):
            self.copy()
