"""Show what the program has learnt, and let the user forget it."""

from collections.abc import Callable, Iterable

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import ask, show_text
from iscedit.gui.session import Session
from iscedit.knowledge.forgetting import LearntItem, forget_all, learnt_items
from iscedit.system.errors import IscError

_ABOUT = (
    "When you save an update, ISC Editor remembers on this computer what the satellites broadcast, "
    "and any SVN that you gave for a PRN. Later checks and updates use these as well as the built-in "
    "values. If an entry is wrong, select it and choose Forget. That changes none of your ISC files."
)
_DETAILS_COLUMN = 2


class LearntDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("What Was Learnt")
        self._session = session
        self._items: list[LearntItem] = []  # one for each row of the tree
        self.state = theme.plain_label(wrap=True)  # says what could not be read, or that nothing is learnt

        self.tree = QTreeWidget()
        self.tree.setAccessibleName("Learnt days, PRNs and metadata")
        self.tree.setHeaderLabels(["Day", "Kind", "Satellites"])
        self.tree.setRootIsDecorated(False)
        self.tree.setWordWrap(True)
        self.tree.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.tree.itemSelectionChanged.connect(self._follow_selection)

        self._forget_button = theme.button("&Forget", self._forget_selected)
        self._forget_all_button = theme.button("Forget &All", self._forget_all)
        buttons = theme.dialog_buttons(self)
        for button in (self._forget_button, self._forget_all_button):
            button.setAutoDefault(False)
            buttons.addButton(button, QDialogButtonBox.ButtonRole.ActionRole)

        layout = QVBoxLayout(self)
        layout.addWidget(theme.plain_label(_ABOUT, wrap=True))
        layout.addWidget(self.tree)
        layout.addWidget(self.state)
        layout.addWidget(buttons)
        theme.size_in_lines(self, width=46, height=22)
        self._fill()

    def _fill(self) -> None:
        self._items, complaints = learnt_items()
        self.tree.clear()
        for item in self._items:
            row = QTreeWidgetItem(self.tree, [str(item.day), item.kind, item.details])
            row.setToolTip(_DETAILS_COLUMN, theme.tooltip(item.details))

        has_something_to_forget = bool(self._items or complaints)
        state = "\n".join(complaints) if has_something_to_forget else "Nothing has been learnt yet."
        self.state.setText(state)
        self.state.setVisible(bool(state))

        self._forget_button.setEnabled(False)
        self._forget_all_button.setEnabled(has_something_to_forget)

    def _follow_selection(self) -> None:
        self._forget_button.setEnabled(bool(self.tree.selectedItems()))

    def _forget_selected(self) -> None:
        indexes = [self.tree.indexOfTopLevelItem(row) for row in self.tree.selectedItems()]
        self._forget([self._items[index].forget for index in indexes])

    def _forget_all(self) -> None:
        if ask(self, "Forget all that was learnt? The built-in values stay.", "&Forget All", is_risky=True):
            self._forget([forget_all])

    def _forget(self, actions: Iterable[Callable[[], None]]) -> None:
        """Run the actions until one fails, and then show what is left."""
        try:
            for forget in actions:
                forget()
        except IscError as error:
            show_text(self, str(error))
        self._session.reload_learnt()
        self._fill()
