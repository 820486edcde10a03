"""The main window. It only wires the session, the views and the flows together."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from iscedit.gnss.known import KnownBroadcasts, current_broadcasts
from iscedit.gnss.satellites import current_table
from iscedit.gui.dialogs.prompts import dropped_paths
from iscedit.gui.flows.base import Context
from iscedit.gui.flows.files import Files
from iscedit.gui.flows.preferences import Preferences
from iscedit.gui.messages import RESULT, MessageBar
from iscedit.gui.session import Session
from iscedit.gui.settings import Settings
from iscedit.gui.window.workspace import Workspace

if TYPE_CHECKING:
    from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPaintEvent

    from iscedit.gui.window.equipment import Equipment

_TITLE = "ISC Editor"


class MainWindow(QMainWindow):
    """It first shows the file, and fetches its equipment once that is on the screen."""

    equipped = Signal()

    def __init__(
        self,
        path: Path | None = None,
        read_known: Callable[[], tuple[KnownBroadcasts, str]] = current_broadcasts,
    ) -> None:
        super().__init__()
        self.settings = Settings()
        self._read_known = read_known
        table, complaint = current_table()
        self.session = Session(table, self)
        self.messages = MessageBar()
        self._context = Context(self, self.session, self.messages, self.settings)
        self._preferences = Preferences(self._context)
        self.workspace = Workspace(self.session)
        line = self.fontMetrics().height()
        self._bar_heights = line + 4, max(line, 18) + 14, line + 8  # of the menus, the toolbar and the status
        self.files = Files(self._context)
        self._equipment: Equipment | None = None
        self.start_page: QWidget | None = None
        self._state: object = None  # that the last result was about
        self._arrange()
        self._connect()
        self._follow()
        if complaint:
            self.messages.post("table", "warning", complaint)
        if path:
            self.files.open(path)
        if not self.session.is_open:
            self._show_start_page()
        self.installEventFilter(self)

    def equipment(self) -> Equipment:
        if not self._equipment:
            from iscedit.gui.window.equipment import Equipment

            self.removeEventFilter(self)
            known, complaint = self._read_known()
            self._equipment = Equipment(self._context, self.workspace, self.files, known)
            if complaint:
                self.messages.post("learning", "warning", complaint)
            bars = self._equipment.add_bars(self, self._preferences, self.focus_next_pane)
            for bar, height in zip(bars, self._bar_heights, strict=True):
                bar.setMinimumHeight(height)
                bar.show()
            self._layout.setContentsMargins(0, 0, 0, 0)
            self.equipped.emit()
        return self._equipment

    def focus_next_pane(self) -> None:
        """From the table the next stop is a message's button, so a fix is F6 and Enter away."""
        main, *others = [self.start_page] if self.start_page else self.equipment().panels.panes()
        panes = [main, *self.messages.panes(), *others]
        focus = self.focusWidget()
        current = next((at for at, pane in enumerate(panes) if pane is focus or pane.isAncestorOf(focus)), -1)
        panes[(current + 1) % len(panes)].setFocus(Qt.FocusReason.TabFocusReason)

    def paintEvent(self, _event: QPaintEvent) -> None:
        if not self._equipment:
            QTimer.singleShot(0, self, self.equipment)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        """On a busy machine a key can come before the equipment, whose shortcuts and checks it needs."""
        if event.type() == QEvent.Type.ShortcutOverride:
            self.equipment()
        return False

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = dropped_paths(event)
        # The source hangs until we return.
        QTimer.singleShot(0, self, lambda: self.equipment().take_dropped(paths))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self._equipment and self.isActiveWindow():
            self._equipment.disk.check_soon()  # network drives do not announce changes

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.equipment().disk.stop()
        self.equipment().recovery.stop()
        self.settings.put("geometry", self.saveGeometry())
        self.settings.sync()
        event.accept()

    def _arrange(self) -> None:
        centre = QWidget()
        self._layout = QVBoxLayout(centre)
        self._layout.setSpacing(0)
        self._layout.addWidget(self.messages)
        self._layout.addWidget(self.workspace, 1)
        self.setCentralWidget(centre)
        # Room for the bars, so that nothing moves when they come.
        self._layout.setContentsMargins(0, sum(self._bar_heights[:2]), 0, self._bar_heights[2])
        self.setAcceptDrops(True)
        self.setWindowTitle(_TITLE)
        if not self._preferences.shows_satellite():
            self.workspace.beside.hide()
        if not self.restoreGeometry(self.settings.state("geometry")):
            self.resize(QSize(1280, 760).boundedTo(self.screen().availableSize() - QSize(4, 36)))

    def _connect(self) -> None:
        session = self.session
        session.changed.connect(self._follow)
        session.opened.connect(self._show_workspace)
        session.said.connect(lambda kind, text: self.messages.post(RESULT, kind, text))
        self.messages.focus_released.connect(lambda: (self.start_page or self.workspace).setFocus())
        self._preferences.satellite_panel_toggled.connect(self.workspace.beside.setVisible)

    def _show_start_page(self) -> None:
        from iscedit.gui.window.start_page import StartPage

        self.workspace.hide()
        self.start_page = StartPage(self.files, self.settings.recent_files())
        self._layout.addWidget(self.start_page, 1)
        self.start_page.setFocus()

    def _show_workspace(self) -> None:
        if self.start_page:
            self.start_page.hide()
            self.start_page.deleteLater()
            self.start_page = None
        self.workspace.show()
        self.workspace.setFocus()

    def _follow(self) -> None:
        session = self.session
        if (state := (session.document, session.on_disk, session.unit, session.system)) != self._state:
            self._state = state
            self.messages.clear(RESULT)
        if session.is_open:
            name = session.name.replace("[*]", "[*][*]")
            self.setWindowTitle(f"{name}[*]{' (read-only)' * session.is_read_only} – {_TITLE}")
            if self.isWindowModified() != session.is_modified:  # it is slow even when it changes nothing
                self.setWindowModified(session.is_modified)
