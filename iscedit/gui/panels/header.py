"""The version record and the leading comments, folded into one line until needed."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from iscedit.gui.panels.header_form import HeaderForm
from iscedit.gui.session import Session
from iscedit.isc.editing.lines import leading_comments, version_text
from iscedit.system.text import counted, shortened


class HeaderPanel(QWidget):
    def __init__(self, session: Session, controls: QWidget) -> None:
        super().__init__()
        self._session = session
        self.form = HeaderForm(session)
        self.form.hide()
        self.toggle = QToolButton()
        self.toggle.setCheckable(True)
        self.toggle.setMinimumWidth(self.fontMetrics().height() * 2)
        self.toggle.setAutoRaise(True)
        self.toggle.setArrowType(Qt.ArrowType.RightArrow)
        self.toggle.setIconSize(self.toggle.iconSize() * 0.65)
        self.toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggle.setAccessibleName("Version record and comments")
        self.toggle.setToolTip("Edit the version record and the comments")
        self.toggle.toggled.connect(self._unfold)
        row = QHBoxLayout()
        row.addWidget(self.toggle)
        row.addStretch()
        row.addWidget(controls)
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
