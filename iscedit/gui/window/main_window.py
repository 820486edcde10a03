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
from iscedit.gui.flows.comparisons import Comparisons
from iscedit.gui.flows.disk import DiskWatch
from iscedit.gui.flows.files import Files
from iscedit.gui.flows.fixes import Fixes
from iscedit.gui.flows.imports import Imports
from iscedit.gui.flows.recovery import Recovery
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
from iscedit.isc.loading import FileKind, LoadedFile, load_file

_TITLE = "ISC Editor"
_DEFAULT_SIZE = QSize(1280, 760)
_FRAME_SIZE = QSize(4, 36)  # room on the screen for the window's borders and title bar
_DROPPED_FILES_TO_LOAD = 3  # a third is enough to tell the cases apart
_MODIFIED_MARK = "[*]"  # where Qt shows in a title that there are unsaved edits; doubled, it is plain text


class MainWindow(QMainWindow):
    """The window shows the message bar above either the start page or the workspace.

    The parts hear of a change in the order in which they are made here, since each connects itself to
    the session.
    """

    def __init__(self, path: Path | None = None) -> None:
        super().__init__()
        self.session = Session(self)
        self.messages = MessageBar()
        self.settings = Settings()
        self._restore_preferences()

        # This is connected first, so that the old result is cleared before any part posts a new one.
        self._last_state: object = None  # of the session, which the last command's result was about
        self.session.changed.connect(self._follow_session)

        # The views.
        self.workspace = Workspace(self.session, self.settings)
        self.start_page: QWidget | None = None  # only while no document is open

        # The flows, which carry out the commands.
        context = Context(window=self, session=self.session, messages=self.messages, settings=self.settings)
        self.files = Files(context)
        self._updates = Updates(context)
        self._comparisons = Comparisons(context)
        self._imports = Imports(context, self.workspace.table)
        self._table_commands = TableCommands(self.workspace.table, self.session)
        self._fixes = Fixes(context, self._table_commands, self._updates, self.workspace.tabs.problems)
        self._advice = Advice(context, self.files, self._updates, self._fixes)
        self._catalog = CatalogReminder(context, self.files)
        self._disk = DiskWatch(context, self._comparisons.compare_with_disk)

        self._lay_out()
        self._add_menus()
        self._connect_signals()

        # What the user sees first.
        for complaint in self.session.learner.complaints:
            self.messages.post(topic=complaint, kind="warning", text=complaint)
        if path:
            self.files.open(path)
        self.recovery = Recovery(context, self.files.may_discard)
        if not self.session.is_open:
            self._show_start_page()

    def use_dropped(self, paths: Sequence[Path]) -> None:
        """Open, import, compare or update, as the content of the files suggests."""
        if not self.session.finish_editing():
            return

        dropped = [load_file(path) for path in paths[:_DROPPED_FILES_TO_LOAD]]
        kinds = [file.kind for file in dropped]
        match kinds:
            case [FileKind.METADATA]:
                self._updates.load_metadata(paths[0])
            case [FileKind.WORKBOOK]:
                self._imports.import_file(dropped[0])
            case [FileKind.TABLE] if self.session.is_open:
                self._imports.import_file(dropped[0])
            case [FileKind.ISC | FileKind.TABLE | FileKind.OTHER]:
                self.files.open_loaded(dropped[0])
            case [FileKind.ISC, FileKind.ISC]:
                self._compare_dropped(dropped[0], dropped[1])
            case _ if set(kinds) <= {FileKind.WORKBOOK, FileKind.TABLE, FileKind.ISC}:
                advice = "Drop one table to import, or two ISC files to compare."
                self.session.tell(f"These files cannot be used together. {advice}", "warning")
            case _:
                # Navigation files, or a login page in place of a download: the update says what it is.
                self._updates.update(paths)

    def _compare_dropped(self, first: LoadedFile, second: LoadedFile) -> None:
        """Compare two ISC files. If neither is the open file, open the first."""
        if self.session.is_open_file(first.path):
            self._comparisons.compare(second)
        elif self.session.is_open_file(second.path):
            self._comparisons.compare(first)
        elif self.files.open_loaded(first):
            self._comparisons.compare(second)

    def focus_next_pane(self) -> None:
        """Move the focus on. A message's buttons come right after the table."""
        main_pane, *other_panes = [self.start_page] if self.start_page else self.workspace.panes()
        panes = [main_pane, *self.messages.panes(), *other_panes]

        focused = self.focusWidget()
        next_index = 0
        for index, pane in enumerate(panes):
            if pane is focused or pane.isAncestorOf(focused):
                next_index = (index + 1) % len(panes)
                break
        panes[next_index].setFocus(Qt.FocusReason.TabFocusReason)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = dropped_paths(event)
        # The program that the files came from hangs until we return, so they are used afterwards.
        QTimer.singleShot(0, self, lambda: self.use_dropped(paths))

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

    def _restore_preferences(self) -> None:
        self.session.unit = Unit(self.settings.choice("unit", DISPLAY_UNITS))
        appearance = self.settings.choice("appearance", theme.APPEARANCES)
        if appearance != "system":
            theme.set_appearance(appearance)

    def _lay_out(self) -> None:
        centre = QWidget()
        self._layout = QVBoxLayout(centre)
        self._layout.setSpacing(0)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self.messages)
        self._layout.addWidget(self.workspace, stretch=1)
        self.setCentralWidget(centre)
        self.setStatusBar(StatusBar(self.session, self.workspace.table))

        self.setAcceptDrops(True)
        self.setWindowTitle(_TITLE)
        if not self.restoreGeometry(self.settings.state("geometry")):
            largest = self.screen().availableSize() - _FRAME_SIZE
            self.resize(_DEFAULT_SIZE.boundedTo(largest))

    def _add_menus(self) -> None:
        session = self.session
        table = self.workspace.table
        clipboard = Clipboard(table, session, self._imports.import_pasted)
        menus = (
            commands.file_menu(self.files, self._imports),
            commands.edit_menu(self._table_commands, clipboard, table, session.undo_stack),
            commands.view_menu(self.settings, self.workspace, self.messages, self.focus_next_pane),
            commands.tools_menu(self._fixes, self._comparisons, self._updates, self._catalog),
            commands.help_menu(self, session),
        )
        self._menus = Menus(self.menuBar(), menus, session, table, fixes_for_cell=self._fixes.for_cell)
        if not self.workspace.is_on_low_screen:
            self._menus.fill_toolbar(self.addToolBar("Commands"), commands.TOOLBAR)

    def _connect_signals(self) -> None:
        self.session.opened.connect(self._show_workspace)
        self.session.message_posted.connect(lambda kind, text: self.messages.post(RESULT, kind, text))
        self.session.learning_failed.connect(lambda text: self.messages.post("learning", "warning", text))
        self.messages.focus_released.connect(lambda: (self.start_page or self.workspace).setFocus())
        self.workspace.satellite.note_wanted.connect(self._table_commands.edit_note)
        self.files.other_use_wanted.connect(lambda path: self.use_dropped([path]))
        self.files.disk_comparison_wanted.connect(self._comparisons.compare_with_disk)

    def _show_start_page(self) -> None:
        self.workspace.hide()
        self.start_page = StartPage(self.files, self.settings.recent_files())
        self._layout.addWidget(self.start_page, stretch=1)
        self.start_page.setFocus()

    def _show_workspace(self) -> None:
        if self.start_page:
            self.start_page.hide()
            self.start_page.deleteLater()
            self.start_page = None
        self.workspace.show()
        self.workspace.setFocus()

    def _follow_session(self) -> None:
        """Clear the last command's result once it is out of date, and keep the title true."""
        session = self.session
        state = (session.document, session.on_disk, session.unit, session.system)
        if state != self._last_state:
            self._last_state = state
            self.messages.clear(RESULT)

        if session.is_open:
            self._update_title()

    def _update_title(self) -> None:
        session = self.session
        name = session.name.replace(_MODIFIED_MARK, _MODIFIED_MARK * 2)
        read_only = " (read-only)" if session.is_read_only else ""
        self.setWindowTitle(f"{name}{_MODIFIED_MARK}{read_only} – {_TITLE}")
        if self.isWindowModified() != session.is_modified:  # setting it is slow even when nothing changes
            self.setWindowModified(session.is_modified)
