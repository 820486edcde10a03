"""Show the text that will be saved. Any one line can be edited or deleted."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from iscedit.gui import theme
from iscedit.gui.editing import attempt
from iscedit.gui.panels.listing import Listing, ListingModel
from iscedit.gui.session import Session
from iscedit.gui.table.model import Index, Role
from iscedit.isc.checks.problems import Severity
from iscedit.isc.document import Document
from iscedit.isc.editing.lines import with_line, without_line
from iscedit.system.text import for_editing, from_editing, shortened

_NUMBER, _TEXT = range(2)
_MAX_SHOWN = 1000
_TAB_CELL = 20
_MAX_EDITED = 10_000
_ROLES = {Role.DisplayRole, Role.DecorationRole, Role.ForegroundRole, Role.BackgroundRole}


def _shown(line: str) -> str:
    """Widen the tabs to a number's width, so that records line up under their header."""
    first, *rest = shortened(line, _MAX_SHOWN).split("\t")
    return "  ".join([first.ljust(6), *(cell.ljust(_TAB_CELL) for cell in rest)]).rstrip(" ")


class SourceModel(ListingModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(2, parent)
        self.document = Document("")
        self._marks: dict[int, Severity] = {}

    def follow(self, session: Session) -> None:
        old, old_marks = self.document, self._marks
        self.document, self._marks = session.document, {}
        for problem in session.problems:
            if self._marks.get(problem.line) is not Severity.ERROR:
                self._marks[problem.line] = problem.severity
        new = self.document
        changed: Sequence[int] = range(new.line_count)
        if old.first_lines == new.first_lines:
            changed = [
                line - 1
                for before, after, first in zip(old.entries, new.entries, new.first_lines, strict=False)
                if before is not after or old_marks.get(first) != self._marks.get(first) or after.height > 1
                for line in range(first, first + after.height)
            ]
        self.renew(new.line_count, changed)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ROLES or not 0 < (line := index.row() + 1) <= self.document.line_count:
            return None
        mark = self._marks.get(line)
        if role == Role.BackgroundRole:
            return theme.colours().tints[mark] if mark is Severity.ERROR else None
        if index.column() == _TEXT:
            is_text = role == Role.DisplayRole
            return _shown(self.document.line_text(line)) if is_text else None
        if role == Role.DecorationRole:
            return theme.icon(mark) if mark else _NO_MARK
        return str(line) if role == Role.DisplayRole else theme.colours().muted


_NO_MARK = QColor(Qt.GlobalColor.transparent)  # keeps the numbers in line with the marked ones


class SourcePanel(QWidget):
    line_chosen = Signal(int)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._edited_line: int | None = None
        self.lines = Listing("Source text")
        self.lines.setAccessibleDescription("Press Enter to edit a line, or Delete to remove it.")
        self._model = SourceModel(self)
        self.lines.setModel(self._model)
        self.lines.setFont(theme.fixed_font())
        self.lines.setHorizontalScrollMode(Listing.ScrollMode.ScrollPerPixel)
        self.lines.horizontalHeader().setStretchLastSection(True)
        self.lines.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.lines.activated.connect(self.edit_line)
        self.lines.selectionModel().currentRowChanged.connect(self._row_changed)
        self.editor = QLineEdit()
        self.editor.setFont(theme.fixed_font())
        self.editor.setAccessibleName("Line being edited")
        self.editor.setAcceptDrops(False)
        self.editor.editingFinished.connect(self._leave_editor)
        self.editor.returnPressed.connect(self.finish_editing)
        _action(self.editor, "Cancel", "Esc", self._close_editor)
        _action(self.editor, "New Line", "Shift+Return; Shift+Enter; Alt+Return", self._break_line)
        self._editor_label = theme.plain_label()
        self._strip = QWidget()
        strip = QHBoxLayout(self._strip)
        strip.setContentsMargins(6, 3, 6, 3)
        strip.addWidget(self._editor_label)
        strip.addWidget(self.editor, 1)
        strip.addWidget(theme.plain_label("Shift+Enter: new line"))
        self._strip.hide()
        self.tools = [
            _action(self.lines, "Edit Line", "F2", self.edit_line),
            _action(self.lines, "Delete Line", "Del", self.delete_line),
        ]
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.lines)
        layout.addWidget(self._strip)
        self.setFocusProxy(self.lines)
        session.changed.connect(self._follow)
        session.editors.append(self)

    def showEvent(self, _event: QShowEvent) -> None:
        self._follow()

    def show_line(self, line: int) -> None:
        if self._model.rowCount() and self._edited_line is None:
            self.lines.setCurrentIndex(self._model.index(min(line, self._model.rowCount()) - 1, _NUMBER))

    def edit_line(self) -> None:
        if not self._session.finish_editing() or not (line := self._selected_line()):
            return
        text = self._session.document.line_text(line)
        is_too_long = len(text) > _MAX_EDITED
        self._edited_line = line
        self._editor_label.setText(f"Line {line}")
        self.editor.setPlaceholderText("Too long to edit: type its replacement" if is_too_long else "")
        self.editor.setText("" if is_too_long else for_editing(text))
        self.editor.setCursorPosition(0)
        self._strip.show()
        self.editor.setFocus()

    def delete_line(self) -> None:
        if self._session.finish_editing() and (line := self._selected_line()):
            attempt(self, self._session, f"Delete Line {line}", lambda document: without_line(document, line))
            self.show_line(line)

    def is_editing(self) -> bool:
        return self._edited_line is not None

    def finish_editing(self) -> bool:
        # Cleared first, because a question about the encoding takes the focus and so calls this again.
        line, self._edited_line = self._edited_line, None
        if line is None:
            return True
        text = from_editing(self.editor.text())
        if self.editor.isModified() and not attempt(
            self, self._session, f"Edit Line {line}", lambda document: with_line(document, line, text)
        ):
            self._edited_line = line
            return False
        self._close_editor()
        self.show_line(line)
        return True

    def _break_line(self) -> None:
        """Make what follows the caret the next line, and go on editing there."""
        line, caret = self._edited_line, self.editor.cursorPosition()
        self.editor.deselect()
        self.editor.setCursorPosition(caret)
        self.editor.insert("\n")
        if line and self.finish_editing():
            self.show_line(line + 1)
            self.edit_line()

    def _leave_editor(self) -> None:
        if self.isActiveWindow():  # looking something up in another window is only a pause
            self.finish_editing()

    def _selected_line(self) -> int:
        return self.lines.currentIndex().row() + 1 if self.lines.selectionModel().hasSelection() else 0

    def _close_editor(self) -> None:
        self._edited_line = None
        if self.window().focusWidget() is self.editor:
            self.lines.setFocus()
        self._strip.hide()

    def _row_changed(self, current: Index) -> None:
        if self.lines.hasFocus() and current.isValid():
            self.line_chosen.emit(current.row() + 1)

    def _follow(self) -> None:
        document = self._session.document
        if self._edited_line is not None and document is not self._model.document:
            self._close_editor()  # its line number no longer holds
        if not self.isVisible():
            return
        self._model.follow(self._session)
        character = self.lines.fontMetrics().horizontalAdvance("0" * 100) / 100
        longest = max(document.texts(), key=len, default="")
        self.lines.setColumnWidth(_NUMBER, round(character * (len(str(document.line_count)) + 1)) + 30)
        self.lines.setColumnWidth(_TEXT, round(character * (len(_shown(longest)) + _TAB_CELL)))


def _action(widget: QWidget, text: str, key: str, slot: Callable[[], None]) -> QAction:
    action = QAction(text, widget)
    action.setShortcuts(QKeySequence.listFromString(key))
    action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    action.setToolTip(f"{text} ({key})")
    action.triggered.connect(slot)
    widget.addAction(action)
    return action
