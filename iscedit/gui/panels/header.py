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
from iscedit.gui.editing import attempt
from iscedit.gui.session import Session
from iscedit.isc.document import DEFAULT_VERSION, Document
from iscedit.isc.editing.lines import leading_comments, version_text, with_leading_comments, with_version
from iscedit.system.text import counted, for_editing, lines_from_editing, shortened

_MAX_CHARACTERS = 20_000
_MAX_LINES = 500


class HeaderPanel(QWidget):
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
        self.toggle.toggled.connect(self._unfold)
        row = QHBoxLayout()
        row.addWidget(self.toggle)
        row.addWidget(controls, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 3, 0, 3)
        layout.setSpacing(2)
        layout.addLayout(row)
        layout.addWidget(self.form)
        session.changed.connect(self._follow)

    def _unfold(self, is_open: bool) -> None:
        self.toggle.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self.form.setVisible(is_open)
        if is_open:
            self.form.comments.setFocus()

    def _follow(self) -> None:
        document = self._session.document
        version = shortened(version_text(document)) or "No version record"
        comments = counted(len(leading_comments(document)), "comment")
        self.toggle.setText(f"{version}   {comments}".replace("&", "&&"))


class HeaderForm(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._is_syncing = False
        self._document: Document | None = None
        self.version = QLineEdit()
        self.version.setPlaceholderText(DEFAULT_VERSION)
        self.version.setMaximumWidth(self.fontMetrics().horizontalAdvance("0" * 30))
        self.version.editingFinished.connect(self.finish_editing)
        self.comments = _CommentsEdit()
        self.comments.setPlaceholderText("One comment a line; the // is added for you")
        self.comments.setFixedHeight(min(self.fontMetrics().height() * 7, self.screen().size().height() // 7))
        self.comments.textChanged.connect(self._take_comments)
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
            self._fill()
        else:
            super().keyPressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._fill()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.isHidden() and not self.finish_editing():  # folded away, bad text could not be corrected
            self._fill()
        super().hideEvent(event)

    def is_editing(self) -> bool:
        return self.version.isModified()

    def finish_editing(self) -> bool:
        text = self.version.text()
        if not self.version.isModified():
            return True
        if not attempt(self, self._session, "Edit Version", lambda old: with_version(old, text)):
            return False
        self.version.setModified(False)
        return True

    def _take_comments(self) -> None:
        if self._is_syncing:
            return
        lines = self.comments.lines()
        self._is_syncing = True
        is_taken = attempt(
            self,
            self._session,
            "Edit Comments",
            lambda old: with_leading_comments(old, lines),
            merge=True,
        )
        self._is_syncing = False
        if not is_taken:
            self._fill()

    def _follow(self) -> None:
        if self.isVisible() and not self._is_syncing and self._session.document is not self._document:
            self._fill()
        self._document = self._session.document

    def _fill(self) -> None:
        document = self._session.document
        self.version.setText(shortened(version_text(document), 100))
        comments = leading_comments(document)
        is_too_long = len(comments) > _MAX_LINES or sum(map(len, comments)) > _MAX_CHARACTERS
        if is_too_long:
            comments = ["The comments are too long for this box: edit them in the Source panel."]
        self.comments.setReadOnly(is_too_long)
        if comments != self.comments.lines():
            self._is_syncing = True
            cursor = self.comments.textCursor()
            position = cursor.position()
            self.comments.setPlainText("\n".join(map(for_editing, comments)))
            cursor.setPosition(min(position, self.comments.document().characterCount() - 1))
            self.comments.setTextCursor(cursor)
            self._is_syncing = False


class _CommentsEdit(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__()
        self.setUndoRedoEnabled(False)
        self.setTabChangesFocus(True)
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)

    def lines(self) -> list[str]:
        return lines_from_editing(self.document().toRawText())

    def event(self, event: QEvent) -> bool:
        """Leave undo and redo to the window, so that there is one history."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = QKeySequence.StandardKey
            if event.matches(keys.Undo) or event.matches(keys.Redo):
                return False
        return super().event(event)
