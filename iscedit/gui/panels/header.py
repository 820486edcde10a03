"""Show the version record and the leading comments, folded into one line until needed."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from iscedit.gui import theme
from iscedit.gui.editing import try_edit
from iscedit.gui.session import Session
from iscedit.isc.document import DEFAULT_VERSION, Document
from iscedit.isc.editing.lines import leading_comments, version_text, with_leading_comments, with_version
from iscedit.system.text import counted, for_editing, lines_from_editing, shortened

_MAX_VERSION_CHARACTERS = 100
_MAX_COMMENT_CHARACTERS = 20_000
_MAX_COMMENT_LINES = 500


class HeaderPanel(QWidget):
    """The strip above the table.

    Attributes:
        toggle: The button that sums up the header, and unfolds the form. The table's controls are beside it.
        form: The fields for editing the header.
    """

    def __init__(self, session: Session, controls: QWidget) -> None:
        super().__init__()
        self._session = session

        self.form = HeaderForm(session)
        self.form.hide()

        self.toggle = QToolButton()
        self.toggle.setCheckable(True)
        self.toggle.setMinimumWidth(self.fontMetrics().height() + 8)
        self.toggle.setAutoRaise(True)
        self.toggle.setArrowType(Qt.ArrowType.RightArrow)
        self.toggle.setIconSize(self.toggle.iconSize() * 0.65)
        self.toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggle.setAccessibleName("Version record and comments")
        self.toggle.setToolTip("Edit the version record and the comments")
        self.toggle.toggled.connect(self._show_form)

        top_line = QHBoxLayout()
        top_line.addWidget(self.toggle)
        top_line.addWidget(controls, stretch=1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 3, 0, 3)
        layout.setSpacing(2)
        layout.addLayout(top_line)
        layout.addWidget(self.form)

        session.changed.connect(self._follow)

    def _show_form(self, is_open: bool) -> None:
        self.toggle.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self.form.setVisible(is_open)
        if is_open:
            self.form.comments.setFocus()

    def _follow(self) -> None:
        document = self._session.document
        version = shortened(version_text(document)) or "No version record"
        comments = counted(len(leading_comments(document)), "comment")
        summary = f"{version}   {comments}"
        self.toggle.setText(summary.replace("&", "&&"))  # a single one would mark a mnemonic


class HeaderForm(QWidget):
    """The version enters the document when its field is left. The comments enter it with every key."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._followed_document: Document | None = None
        # True while the comments are copied to or from the document, so that they are not copied back.
        self._is_syncing = False

        self.version = QLineEdit()
        self.version.setPlaceholderText(DEFAULT_VERSION)
        self.version.setMaximumWidth(self.fontMetrics().horizontalAdvance("0" * 30))
        self.version.editingFinished.connect(self.finish_editing)

        seven_lines = self.fontMetrics().height() * 7
        seventh_of_screen = self.screen().size().height() // 7
        self.comments = _CommentsEdit()
        self.comments.setPlaceholderText("Type one comment on each line. The // is added for you.")
        self.comments.setFixedHeight(min(seven_lines, seventh_of_screen))
        self.comments.textChanged.connect(self._enter_comments)

        layout = QFormLayout(self)
        layout.setContentsMargins(8, 2, 4, 4)
        for label, field in (("Versio&n record", self.version), ("&Comments", self.comments)):
            field.setFont(theme.fixed_font())
            field.setAcceptDrops(False)
            field.setAccessibleName(label.replace("&", ""))
            layout.addRow(label, field)

        session.changed.connect(self._follow)
        session.editors.append(self)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._fill_from_document()
        else:
            super().keyPressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():  # the form was unfolded, as opposed to the window being restored
            self._fill_from_document()

    def hideEvent(self, event: QHideEvent) -> None:
        # Once the form is folded away, bad text could not be corrected, so it is dropped.
        is_folded_away = self.isHidden()
        if is_folded_away and not self.finish_editing():
            self._fill_from_document()
        super().hideEvent(event)

    def is_editing(self) -> bool:
        return self.version.isModified()

    def finish_editing(self) -> bool:
        """Enter the version that is being typed. Return false if it is refused."""
        if not self.version.isModified():
            return True

        text = self.version.text()
        if not try_edit(self, self._session, "Edit Version", lambda document: with_version(document, text)):
            return False
        self.version.setModified(False)
        return True

    def _enter_comments(self) -> None:
        if self._is_syncing:
            return

        lines = self.comments.lines()
        self._is_syncing = True
        is_entered = try_edit(
            self,
            self._session,
            "Edit Comments",
            lambda document: with_leading_comments(document, lines),
            merge=True,
        )
        self._is_syncing = False

        if not is_entered:
            self._fill_from_document()

    def _follow(self) -> None:
        is_other_document = self._session.document is not self._followed_document
        if is_other_document and self.isVisible() and not self._is_syncing:
            self._fill_from_document()
        self._followed_document = self._session.document

    def _fill_from_document(self) -> None:
        document = self._session.document
        self.version.setText(shortened(version_text(document), _MAX_VERSION_CHARACTERS))

        comments = leading_comments(document)
        character_count = sum(len(comment) for comment in comments)
        is_too_long = len(comments) > _MAX_COMMENT_LINES or character_count > _MAX_COMMENT_CHARACTERS
        if is_too_long:
            comments = ["The comments are too long for this box. Edit them in the Source tab."]
        self.comments.setReadOnly(is_too_long)

        if comments != self.comments.lines():
            self._is_syncing = True
            self.comments.set_lines(comments)
            self._is_syncing = False


class _CommentsEdit(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__()
        self.setUndoRedoEnabled(False)
        self.setTabChangesFocus(True)
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)

    def lines(self) -> list[str]:
        return lines_from_editing(self.document().toRawText())

    def set_lines(self, lines: list[str]) -> None:
        """Replace the text, and leave the caret as near as possible to where it was."""
        cursor = self.textCursor()
        old_position = cursor.position()
        self.setPlainText("\n".join(for_editing(line) for line in lines))

        last_position = self.document().characterCount() - 1
        cursor.setPosition(min(old_position, last_position))
        self.setTextCursor(cursor)

    def event(self, event: QEvent) -> bool:
        """Leave undo and redo to the window, so that there is one history."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = QKeySequence.StandardKey
            if event.matches(keys.Undo) or event.matches(keys.Redo):
                return False
        return super().event(event)
