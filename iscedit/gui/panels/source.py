"""Show the text that will be saved. Any one line can be edited or deleted."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from iscedit.gui import theme
from iscedit.gui.editing import try_edit
from iscedit.gui.panels.listing import Listing
from iscedit.gui.panels.source_model import NUMBER_COLUMN, TEXT_COLUMN, VALUE_WIDTH, SourceModel, shown_line
from iscedit.gui.session import Session
from iscedit.gui.table.model import Index
from iscedit.isc.editing.lines import with_line, without_line
from iscedit.system.text import for_editing, from_editing

_MAX_EDITED_LENGTH = 10_000  # in characters
_MARK_ROOM = 30  # in pixels, beside a line's number


class SourcePanel(QWidget):
    """The Source tab. Lines count from 1.

    Attributes:
        lines: The list of the file's lines.
        editor: The field below the list, which shows only while a line is being edited.
        tools: The actions that get a button beside the tabs.
    """

    line_chosen = Signal(int)  # the user has moved to this line

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._edited_line: int | None = None
        self._model = SourceModel(self)

        self.lines = self._new_listing()
        self.editor = self._new_editor()
        self._editor_label = theme.plain_label()
        self._editor_strip = self._new_editor_strip()
        self.tools = [
            _add_action(self.lines, "Edit Line", "F2", self.edit_line),
            _add_action(self.lines, "Delete Line", "Del", self.delete_line),
        ]

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.lines)
        layout.addWidget(self._editor_strip)
        self.setFocusProxy(self.lines)

        session.changed.connect(self._follow)
        session.editors.append(self)

    def _new_listing(self) -> Listing:
        listing = Listing("Source text")
        listing.setAccessibleDescription("Press Enter to edit a line, or Delete to remove it.")
        listing.setModel(self._model)
        listing.setFont(theme.fixed_font())
        listing.setHorizontalScrollMode(Listing.ScrollMode.ScrollPerPixel)
        listing.horizontalHeader().setStretchLastSection(True)
        listing.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

        listing.activated.connect(self.edit_line)
        listing.selectionModel().currentRowChanged.connect(self._announce_line)
        return listing

    def _new_editor(self) -> QLineEdit:
        editor = QLineEdit()
        editor.setFont(theme.fixed_font())
        editor.setAccessibleName("Line being edited")
        editor.setAcceptDrops(False)

        editor.editingFinished.connect(self._leave_editor)
        editor.returnPressed.connect(self.finish_editing)
        _add_action(editor, "Cancel", "Esc", self._close_editor)
        _add_action(editor, "New Line", "Shift+Return; Shift+Enter; Alt+Return", self._break_line)
        return editor

    def _new_editor_strip(self) -> QWidget:
        strip = QWidget()
        layout = QHBoxLayout(strip)
        layout.setContentsMargins(6, 3, 6, 3)
        layout.addWidget(self._editor_label)
        layout.addWidget(self.editor, stretch=1)
        layout.addWidget(theme.plain_label("Shift+Enter: new line"))
        strip.hide()
        return strip

    # The list of lines

    def showEvent(self, _event: QShowEvent) -> None:
        self._follow()

    def show_line(self, line: int) -> None:
        """Select the line, or the last one if the text is shorter. An open edit keeps its own line."""
        line_count = self._model.rowCount()
        if line_count == 0 or self.is_editing():
            return
        row = min(line, line_count) - 1
        self.lines.setCurrentIndex(self._model.index(row, NUMBER_COLUMN))

    def _selected_line(self) -> int | None:
        current = self.lines.currentIndex()
        if not current.isValid() or not self.lines.selectionModel().hasSelection():
            return None
        return current.row() + 1

    def _announce_line(self, current: Index) -> None:
        is_moved_by_user = self.lines.hasFocus()
        if is_moved_by_user and current.isValid():
            self.line_chosen.emit(current.row() + 1)

    def _follow(self) -> None:
        if self.is_editing() and self._session.document is not self._model.document:
            self._close_editor()  # its line number no longer holds
        if self.isVisible():
            self._model.follow(self._session)
            self._fit_columns()

    def _fit_columns(self) -> None:
        document = self._session.document
        # Many characters are measured, since the width of one is rounded to whole pixels.
        character_width = self.lines.fontMetrics().horizontalAdvance("0" * 100) / 100

        number_length = len(str(document.line_count)) + 1
        self.lines.setColumnWidth(NUMBER_COLUMN, round(character_width * number_length) + _MARK_ROOM)

        longest_text = max(document.texts(), key=len, default="")
        text_length = len(shown_line(longest_text)) + VALUE_WIDTH
        self.lines.setColumnWidth(TEXT_COLUMN, round(character_width * text_length))

    # Editing

    def edit_line(self) -> None:
        if not self._session.finish_editing():
            return
        line = self._selected_line()
        if line is None:
            return

        text = self._session.document.line_text(line)
        self._edited_line = line
        self._editor_label.setText(f"Line {line}")
        if len(text) > _MAX_EDITED_LENGTH:
            self.editor.setPlaceholderText("This line is too long to edit. Type a new one to replace it.")
            self.editor.setText("")
        else:
            self.editor.setPlaceholderText("")
            self.editor.setText(for_editing(text))

        self.editor.setCursorPosition(0)
        self._editor_strip.show()
        self.editor.setFocus()

    def delete_line(self) -> None:
        if not self._session.finish_editing():
            return
        line = self._selected_line()
        if line is None:
            return

        try_edit(self, self._session, f"Delete Line {line}", lambda document: without_line(document, line))
        self.show_line(line)

    def is_editing(self) -> bool:
        return self._edited_line is not None

    def finish_editing(self) -> bool:
        """Enter the line that is being edited. Return false if it is refused and the editor stays open."""
        line = self._edited_line
        if line is None:
            return True

        # Cleared first, because a question about the encoding takes the focus and so calls this again.
        self._edited_line = None
        if self.editor.isModified():
            text = from_editing(self.editor.text())
            label = f"Edit Line {line}"
            if not try_edit(self, self._session, label, lambda document: with_line(document, line, text)):
                self._edited_line = line
                return False

        self._close_editor()
        self.show_line(line)
        return True

    def _break_line(self) -> None:
        """Make what follows the caret the next line, and go on editing there."""
        line = self._edited_line

        # Selected text would be replaced by the line break.
        caret = self.editor.cursorPosition()
        self.editor.deselect()
        self.editor.setCursorPosition(caret)
        self.editor.insert("\n")

        if line is not None and self.finish_editing():
            self.show_line(line + 1)
            self.edit_line()

    def _leave_editor(self) -> None:
        if self.isActiveWindow():  # looking something up in another window is only a pause
            self.finish_editing()

    def _close_editor(self) -> None:
        self._edited_line = None
        if self.window().focusWidget() is self.editor:
            self.lines.setFocus()
        self._editor_strip.hide()


def _add_action(widget: QWidget, text: str, keys: str, slot: Callable[[], None]) -> QAction:
    """Give the widget an action whose keys work only while it has the focus. Semicolons part the keys."""
    action = QAction(text, widget)
    action.setShortcuts(QKeySequence.listFromString(keys))
    action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    action.setToolTip(f"{text} ({keys})")
    action.triggered.connect(slot)
    widget.addAction(action)
    return action
