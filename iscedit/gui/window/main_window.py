"""The main window. It only wires the session, the views and the flows together."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from iscedit.gnss.constellation import Constellation, current_constellation
from iscedit.gui.dialogs.prompts import dropped_paths
from iscedit.gui.flows.advice import Advice
from iscedit.gui.flows.base import Context
from iscedit.gui.flows.disk import DiskWatch
from iscedit.gui.flows.files import Files
from iscedit.gui.flows.help import Help
from iscedit.gui.flows.preferences import Preferences
from iscedit.gui.flows.recovery import Recovery
from iscedit.gui.messages import RESULT, MessageBar
from iscedit.gui.session import Session
from iscedit.gui.settings import Settings
from iscedit.gui.table.clipboard import Clipboard
from iscedit.gui.table.commands import TableCommands
from iscedit.gui.window import commands
from iscedit.gui.window.menus import Menus
from iscedit.gui.window.status import StatusBar
from iscedit.gui.window.workspace import Workspace

if TYPE_CHECKING:
    from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent

    from iscedit.gui.flows.reviews import Reviews
    from iscedit.gui.flows.updates import Updates

_TITLE = "ISC Editor"


class MainWindow(QMainWindow):
    """What the first paint does not need is imported when it is first used."""

    def __init__(
        self, path: Path | None = None, known: tuple[Constellation, list[str]] | None = None
    ) -> None:
        super().__init__()
        self.settings = Settings()
        constellation, complaints = known or current_constellation()
        self.session = Session(constellation, self)
        self.messages = MessageBar()
        self._context = Context(self, self.session, self.messages, self.settings)
        self._preferences = Preferences(self._context)
        self.workspace = Workspace(self.session)
        self.status = StatusBar(self.session)
        self.files = Files(self._context)
        self.advice = Advice(self._context)
        self._disk = DiskWatch(self._context)
        self.recovery = Recovery(self._context, self.files.may_discard)
        self._menus = self._make_menus()
        self.start_page: QWidget | None = None
        self._state: object = None  # that the last result was about
        self._arrange()
        self._connect()
        if complaints:
            self.messages.post("stored", "warning", " ".join(complaints))
        if path:
            self.files.open(path)
        if not self.session.is_open:
            self._show_start_page()

    @cached_property
    def reviews(self) -> Reviews:
        from iscedit.gui.flows.reviews import Reviews

        return Reviews(self._context)

    @cached_property
    def updates(self) -> Updates:
        from iscedit.gui.flows.updates import Updates

        return Updates(self._context)

    def focus_next_pane(self) -> None:
        """From the table the next stop is a message's button, so a fix is F6 and Enter away."""
        main, *others = [self.start_page] if self.start_page else self.workspace.panes()
        panes = [main, *self.messages.panes(), *others]
        focus = self.focusWidget()
        current = next((at for at, pane in enumerate(panes) if pane is focus or pane.isAncestorOf(focus)), -1)
        panes[(current + 1) % len(panes)].setFocus(Qt.FocusReason.TabFocusReason)

    def take_dropped(self, paths: Sequence[Path]) -> None:
        from iscedit.gui.flows.drops import take_dropped

        if self.session.finish_editing():
            take_dropped(paths, self.files, self.reviews, self.updates, self.workspace.table.current_svn())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = dropped_paths(event)
        QTimer.singleShot(0, self, lambda: self.take_dropped(paths))  # the source hangs until we return

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self._disk.check_soon()  # network drives do not announce changes

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self._disk.stop()
        self.recovery.stop()
        self.settings.put("geometry", self.saveGeometry())
        self.settings.sync()
        event.accept()

    def _make_menus(self) -> Menus:
        session, table = self.session, self.workspace.table
        on_table, clipboard = TableCommands(table, session), Clipboard(table, session)
        clipboard.table_pasted.connect(lambda pasted: self.reviews.import_pasted(pasted, table.current_svn()))
        self.workspace.satellite.note_wanted.connect(on_table.edit_note)
        contents = (
            commands.file_menu(
                self.files, lambda: self.reviews.choose_and_import(table.current_svn()), self.close
            ),
            commands.edit_menu(on_table, clipboard, table, session.undo_stack),
            commands.view_menu(self._preferences, self.workspace, self.focus_next_pane),
            commands.tools_menu(self.advice, lambda: self.reviews, lambda: self.updates),
            commands.help_menu(Help(self._context)),
        )
        menus = Menus(self.menuBar(), contents, session, table)
        menus.fill_toolbar(self.addToolBar("Commands"), commands.TOOLBAR)
        return menus

    def _arrange(self) -> None:
        centre = QWidget()
        self._layout = QVBoxLayout(centre)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)
        self._layout.addWidget(self.messages)
        self._layout.addWidget(self.workspace, 1)
        self.setCentralWidget(centre)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self.setWindowTitle(_TITLE)
        if not self._preferences.shows_satellite():
            self.workspace.satellite.hide()
        if not self.restoreGeometry(self.settings.state("geometry")):
            self.resize(QSize(1280, 760).boundedTo(self.screen().availableSize() - QSize(4, 36)))

    def _connect(self) -> None:
        session, table = self.session, self.workspace.table
        session.changed.connect(self._follow)
        session.opened.connect(self._show_workspace)
        session.said.connect(lambda kind, text: self.messages.post(RESULT, kind, text))
        table.current_cell_changed.connect(lambda: self.status.show_cell(table.current_cell()))
        self.workspace.tabs.problems.chosen.connect(self.advice.offer)
        self.advice.next_problem_wanted.connect(self.workspace.tabs.problems.choose_next)
        self.advice.problem_wanted.connect(self.workspace.tabs.problems.chosen)
        self.advice.built_in_update_wanted.connect(lambda: self.updates.update_from_built_in())
        self.advice.save_as_wanted.connect(lambda: session.finish_editing() and self.files.save_as())
        self.files.saved.connect(self.advice.tell_of_new_doubts)
        self.messages.focus_released.connect(lambda: (self.start_page or self.workspace).setFocus())
        self.files.other_use_wanted.connect(lambda path: self.take_dropped([path]))
        self._preferences.satellite_panel_toggled.connect(self.workspace.satellite.setVisible)
        self.workspace.controls.unit_chosen.connect(self._preferences.set_unit)
        self.workspace.controls.system_chosen.connect(session.set_system)
        for signal in (self.files.disk_comparison_wanted, self._disk.comparison_wanted):
            signal.connect(lambda: self.reviews.compare_with_disk())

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
            if self.isWindowModified() != self.session.is_modified:  # it is slow even when it changes nothing
                self.setWindowModified(self.session.is_modified)
