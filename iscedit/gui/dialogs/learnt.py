"""Show what the program has learnt, and let the user forget it."""

from collections.abc import Callable, Iterable

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import ask, show_text
from iscedit.gui.session import Session
from iscedit.knowledge.forgetting import LearntItem, forget_all, learnt_items
from iscedit.system.errors import IscError

_ABOUT = (
    "When you save an update, its broadcasts and the SVNs that you gave join the built-in ones on this "
    "computer. Later checks and updates use them. Forgetting changes none of your files."
)


class LearntDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("What Was Learnt")
        self._session = session
        self._items: list[LearntItem] = []
        self.state = theme.plain_label(wrap=True)
        self.tree = QTreeWidget()
        self.tree.setAccessibleName("Learnt days, PRNs and metadata")
        self.tree.setHeaderLabels(["Day", "Kind", "Satellites"])
        self.tree.setRootIsDecorated(False)
        self.tree.setWordWrap(True)
        self.tree.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self._one = theme.button("&Forget", self._forget_selected)
        self._all = theme.button("Forget &All", self._forget_all)
        self.tree.itemSelectionChanged.connect(lambda: self._one.setEnabled(bool(self.tree.selectedItems())))
        buttons = theme.dialog_buttons(self)
        for button in (self._one, self._all):
            button.setAutoDefault(False)
            buttons.addButton(button, QDialogButtonBox.ButtonRole.ActionRole)
        layout = QVBoxLayout(self)
        for widget in (theme.plain_label(_ABOUT, wrap=True), self.tree, self.state, buttons):
            layout.addWidget(widget)
        theme.size_in_lines(self, 46, 22)
        self._fill()

    def _fill(self) -> None:
        self._items, complaints = learnt_items()
        self.tree.clear()
        for item in self._items:
            row = QTreeWidgetItem(self.tree, [str(item.day), item.kind, item.details])
            row.setToolTip(2, theme.tooltip(item.details))
        self.state.setText("\n".join(complaints) or ("" if self._items else "Nothing is learnt."))
        self.state.setVisible(bool(self.state.text()))
        self._one.setEnabled(False)
        self._all.setEnabled(bool(self._items or complaints))

    def _forget_selected(self) -> None:
        self._forget(
            self._items[self.tree.indexOfTopLevelItem(row)].forget for row in self.tree.selectedItems()
        )

    def _forget_all(self) -> None:
        if ask(self, "Forget all that was learnt? The built-in values stay.", "&Forget All", is_risky=True):
            self._forget([forget_all])

    def _forget(self, actions: Iterable[Callable[[], None]]) -> None:
        try:
            for forget in actions:
                forget()
        except IscError as error:
            show_text(self, str(error))
        self._session.reload_learnt()
        self._fill()
