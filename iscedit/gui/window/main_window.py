"""The main window only wires the session, the views and the flows together."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from iscedit.gnss.units import DISPLAY_UNITS, Unit
from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import dropped_paths
from iscedit.gui.flows.advice import Advice
from iscedit.gui.flows.base import Context
from iscedit.gui.flows.catalog import CatalogReminder
from iscedit.gui.flows.disk import DiskWatch
from iscedit.gui.flows.files import Files
from iscedit.gui.flows.fixes import Fixes
from iscedit.gui.flows.recovery import Recovery
from iscedit.gui.flows.reviews import Reviews
from iscedit.gui.flows.updates import Updates
from iscedit.gui.messages import RESULT, MessageBar
from iscedit.gui.session import Session
from iscedit.gui.settings import Settings
from iscedit.gui.table.clipboard import Clipboard
from iscedit.gui.table.commands import TableCommands
from iscedit.gui.window import commands
from iscedit.gui.window.menus import Menus
from iscedit.gui.window.start_page import StartPage
from iscedit.gui.window.status import StatusBar
from iscedit.gui.window.workspace import Workspace
from iscedit.isc.loading import FileKind, load_file

_TITLE = "ISC Editor"


class MainWindow(QMainWindow):
    def __init__(self, path: Path | None = None) -> None:
        super().__init__()
        self.session, self.messages, self.settings = Session(self), MessageBar(), Settings()
        self.session.unit = Unit(self.settings.choice("unit", DISPLAY_UNITS))
        if (appearance := self.settings.choice("appearance", theme.APPEARANCES)) != "system":
            theme.set_appearance(appearance)
        self._state: object = None  # that the last result was about
        self.session.changed.connect(self._follow)
        context = Context(self, self.session, self.messages, self.settings)
        self.workspace = Workspace(self.session, self.settings)
        self.start_page: QWidget | None = None
        self.files, self._updates = Files(context), Updates(context)
        self._reviews = Reviews(context, self.workspace.table)
        self._on_table = TableCommands(self.workspace.table, self.session)
        self._fixes = Fixes(context, self._on_table, self._updates, self.workspace.tabs.problems)
        self._advice = Advice(context, self.files, self._updates, self._fixes)
        self._catalog = CatalogReminder(context, self.files)
        self._disk = DiskWatch(context, self._reviews.compare_with_disk)
        self._arrange()
        self._add_commands()
        self._connect()
        for complaint in self.session.learner.complaints:
            self.messages.post(complaint, "warning", complaint)
        if path:
            self.files.open(path)
        self.recovery = Recovery(context, self.files.may_discard)
        if not self.session.is_open:
            self._show_start_page()

    def use_dropped(self, paths: Sequence[Path]) -> None:
        """Open, import, compare or update, as the content of the files suggests."""
        if not self.session.finish_editing():
            return
        dropped = [load_file(path) for path in paths[:3]]  # a third is enough to tell the cases apart
        match kinds := [each.kind for each in dropped]:
            case [FileKind.METADATA]:
                self._updates.load_metadata(paths[0])
            case [kind] if kind is FileKind.WORKBOOK or (kind is FileKind.TABLE and self.session.is_open):
                self._reviews.import_file(dropped[0])
            case [FileKind.ISC | FileKind.TABLE | FileKind.OTHER]:
                self.files.open_loaded(dropped[0])
            case [FileKind.ISC, FileKind.ISC]:
                first, second = sorted(dropped, key=lambda each: not self.files.is_open_file(each.path))
                if self.files.is_open_file(first.path) or self.files.open_loaded(first):
                    self._reviews.compare(second)
            case _ if set(kinds) <= {FileKind.WORKBOOK, FileKind.TABLE, FileKind.ISC}:
                self.session.tell(
                    "Drop one workbook or table at a time, or two ISC files to compare.", "warning"
                )
            case _:  # a login page in place of a download too: the update says what it is
                self._updates.update(paths)

    def focus_next_pane(self) -> None:
        """Move the focus on. A message's button comes after the table, so a fix is F6 and Enter away."""
        main, *others = [self.start_page] if self.start_page else self.workspace.panes()
        panes = [main, *self.messages.panes(), *others]
        focus = self.focusWidget()
        current = next((at for at, pane in enumerate(panes) if pane is focus or pane.isAncestorOf(focus)), -1)
        panes[(current + 1) % len(panes)].setFocus(Qt.FocusReason.TabFocusReason)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = dropped_paths(event)
        QTimer.singleShot(0, self, lambda: self.use_dropped(paths))  # the source hangs until we return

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
        self.settings.put("unit", self.session.unit.value)
        self.settings.put("geometry", self.saveGeometry())
        self.settings.sync()
        event.accept()

    def _arrange(self) -> None:
        centre = QWidget()
        self._layout = QVBoxLayout(centre)
        self._layout.setSpacing(0)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self.messages)
        self._layout.addWidget(self.workspace, 1)
        self.setCentralWidget(centre)
        self.setStatusBar(StatusBar(self.session, self.workspace.table))
        self.setAcceptDrops(True)
        self.setWindowTitle(_TITLE)
        if not self.restoreGeometry(self.settings.state("geometry")):
            self.resize(QSize(1280, 760).boundedTo(self.screen().availableSize() - QSize(4, 36)))

    def _add_commands(self) -> None:
        session, table = self.session, self.workspace.table
        self.workspace.satellite.note_wanted.connect(self._on_table.edit_note)
        clipboard = Clipboard(table, session, self._reviews.import_pasted)
        menus = (
            commands.file_menu(self.files, self._reviews),
            commands.edit_menu(self._on_table, clipboard, table, session.undo_stack),
            commands.view_menu(self.settings, self.workspace, self.focus_next_pane),
            commands.tools_menu(self._fixes, self._reviews, self._updates, self._catalog),
            commands.help_menu(self, session),
        )
        self._menus = Menus(self.menuBar(), menus, session, table, self._fixes.for_cell)
        if not self.workspace.is_on_low_screen:
            self._menus.fill_toolbar(self.addToolBar("Commands"), commands.TOOLBAR)

    def _connect(self) -> None:
        self.session.opened.connect(self._show_workspace)
        self.session.message_posted.connect(lambda kind, text: self.messages.post(RESULT, kind, text))
        self.session.learning_failed.connect(lambda text: self.messages.post("learning", "warning", text))
        self.messages.focus_released.connect(lambda: (self.start_page or self.workspace).setFocus())
        self.files.other_use_wanted.connect(lambda path: self.use_dropped([path]))
        self.files.disk_comparison_wanted.connect(self._reviews.compare_with_disk)

    def _show_start_page(self) -> None:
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
            state_text = " (read-only)" if session.is_read_only else ""
            self.setWindowTitle(f"{name}[*]{state_text} – {_TITLE}")
            if self.isWindowModified() != session.is_modified:  # it is slow even when it changes nothing
                self.setWindowModified(session.is_modified)
