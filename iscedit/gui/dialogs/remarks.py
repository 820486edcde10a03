"""Show what is said beside a proposal: its cautions at once, and its notes when they are asked for."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QPushButton, QVBoxLayout, QWidget

from iscedit.changes.proposal import Remarks
from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import run_dialog
from iscedit.system.text import counted

_LIST_PADDING = 8  # in pixels, below the last remark


class RemarksView(QWidget):
    """A list of the cautions and skipped parts, above a button that adds the notes to it.

    The list is as tall as its remarks need, up to a limit, and takes no room without any.
    """

    def __init__(self) -> None:
        super().__init__()
        self.remarks = Remarks()  # all of them, folded or not
        self._height_limit = 0  # of the list, in pixels

        self.list = QListWidget()
        self.list.setAccessibleName("Cautions and notes")
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setIconSize(QSize(16, 16))
        self.list.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

        self.notes_button = QPushButton(theme.icon("info"), "")  # checked while the notes are shown
        self.notes_button.setCheckable(True)
        self.notes_button.setAutoDefault(True)  # so that Enter on it does not apply the review
        self.notes_button.toggled.connect(self._fold_or_unfold)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.list)
        layout.addWidget(self.notes_button, alignment=Qt.AlignmentFlag.AlignLeft)

    def show_remarks(self, remarks: Remarks) -> None:
        """Show other remarks. The notes stay folded or unfolded, as they are."""
        self.remarks = remarks
        self._fill()

    def unfold_notes(self) -> None:
        self.notes_button.setChecked(True)

    def limit_height(self, pixels: int) -> None:
        """Make the list scroll if it needs more than this."""
        self._height_limit = pixels
        self._fit_list()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_list()

    def _fold_or_unfold(self, is_unfolded: bool) -> None:
        self._fill()

        # Many cautions would otherwise keep the notes out of sight.
        if is_unfolded and self.remarks.notes:
            first_note = self.list.item(self.list.count() - len(self.remarks.notes))
            self.list.scrollToItem(first_note, QListWidget.ScrollHint.PositionAtTop)

    def _fill(self) -> None:
        remarks = self.remarks
        is_unfolded = self.notes_button.isChecked()

        self.list.clear()
        for warning in [*remarks.cautions, *(f"Skipped: {cause}" for cause in remarks.skipped)]:
            item = QListWidgetItem(theme.icon("warning"), warning, self.list)
            item.setBackground(theme.colours().tints["warning"])
        if is_unfolded:
            for note in remarks.notes:
                QListWidgetItem(theme.icon("info"), note, self.list)

        verb = "Hide" if is_unfolded else "Show"
        self.notes_button.setText(f"{verb} {counted(len(remarks.notes), 'N&ote')}")
        self.notes_button.setVisible(bool(remarks.notes))
        self.list.setVisible(self.list.count() > 0)
        self.setVisible(self.list.count() > 0 or bool(remarks.notes))
        self._fit_list()

    def _fit_list(self) -> None:
        self.list.doItemsLayout()
        model = self.list.model()
        last_row = model.index(model.rowCount() - 1, 0)
        needed = self.list.rectForIndex(last_row).bottom() + _LIST_PADDING
        self.list.setFixedHeight(min(needed, self._height_limit))


def show_all_remarks(parent: QWidget, title: str, remarks: Remarks) -> None:
    """Show in a dialog the remarks that are too many for the message bar."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    view = RemarksView()

    layout = QVBoxLayout(dialog)
    layout.addWidget(view)
    layout.addStretch()
    layout.addWidget(theme.dialog_buttons(dialog))
    theme.size_in_lines(dialog, width=50, height=26)

    view.limit_height(dialog.height() * 3 // 4)
    view.show_remarks(remarks)
    view.unfold_notes()
    run_dialog(dialog)
