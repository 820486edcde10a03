"""Every command, with its place in the menus and the toolbar and its shortcut."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from iscedit.gnss.signals import System
from iscedit.gui import theme
from iscedit.gui.panels.tabs import PLOT, PROBLEMS, SOURCE
from iscedit.gui.table.commands import TableCommands
from iscedit.gui.table.controls import TableControls
from iscedit.isc.units import DISPLAY_UNITS, NOT_AVAILABLE_TEXT
from iscedit.system.text import printable

if TYPE_CHECKING:
    from iscedit.gui.window import MainWindow

Key = QKeySequence.StandardKey
Command = Callable[[], object]
Choice = TypeVar("Choice")


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._session = window, window.session
        self._table = window.workspace.table
        self._need_document: list[QAction] = []
        self._need_row: list[QAction] = []
        self._tools: dict[str, QAction] = {}
        bar = window.menuBar()
        self._fill_file_menu(bar.addMenu("&File"))
        self._fill_edit_menu(bar.addMenu("&Edit"))
        self._fill_view_menu(bar.addMenu("&View"))
        self._fill_tools_menu(bar.addMenu("&Tools"))
        help_menu = bar.addMenu("&Help")
        self._add(help_menu, "&Manual", window.show_manual, "F1", always=True, finishes=False)
        self._add(help_menu, "&About ISC Editor", window.show_about, always=True)
        self._fill_toolbar()
        self.controls = TableControls(self._table, self._systems, self._units)
        window.workspace.header.add_beside(self.controls)
        self._session.changed.connect(self._follow)
        self._table.current_cell_changed.connect(self._follow_row)
        self._follow()
        self._follow_row()

    def _fill_file_menu(self, menu: QMenu) -> None:
        window, files = self._window, self._window.files
        self._add(menu, "&New", files.new, Key.New, icon="new", always=True)
        self._add(menu, "&Open…", files.choose_and_open, Key.Open, icon="open", always=True)
        self._recent = menu.addMenu("Open &Recent")
        self._recent.aboutToShow.connect(self._list_recent_files)
        self._add(menu, "Open Sam&ple", files.open_sample, always=True)
        menu.addSeparator()
        self._add(menu, "&Save", files.save, Key.Save, icon="save")
        self._add(menu, "Save &As…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "&Import CSV…", lambda: window.reviews.choose_and_import())
        self._add(menu, "&Export CSV…", files.export_csv)
        menu.addSeparator()
        self._add(menu, "E&xit", window.close, "Ctrl+Q", always=True)

    def _fill_edit_menu(self, menu: QMenu) -> None:
        stack, commands = self._session.undo_stack, TableCommands(self._table, self._session)
        undo, redo = stack.createUndoAction(menu, "&Undo"), stack.createRedoAction(menu, "&Redo")
        for action in (undo, redo):
            action.triggered.disconnect()  # they too must first take in what is being typed
        self._add(menu, undo, partial(commands.step_history, stack.undo), Key.Undo, icon="undo", always=True)
        self._add(
            menu,
            redo,
            partial(commands.step_history, stack.redo),
            "Ctrl+Y; Ctrl+Shift+Z",
            icon="redo",
            always=True,
        )
        menu.addSeparator()
        first = len(menu.actions())
        on_table = [
            self._add(menu, "&Copy", commands.copy, Key.Copy, needs_row=True),
            self._add(menu, "&Paste", commands.paste, Key.Paste),
            menu.addSeparator(),
            self._add(menu, "Set to &Zero", partial(commands.fill, "0"), "Del", needs_row=True),
            self._add(
                menu,
                "Set to &n/a",
                partial(commands.fill, NOT_AVAILABLE_TEXT),
                "Ctrl+Shift+N",
                needs_row=True,
            ),
            self._add(menu, "Re&vert to Saved Value", commands.revert, "Ctrl+R", needs_row=True),
        ]
        menu.addSeparator()
        self._add(menu, "&Add Satellite…", commands.add, "Ctrl+I; Ins", icon="add")
        self._add(menu, "&Duplicate Satellite…", commands.duplicate, "Ctrl+D", needs_row=True)
        remove = self._add(
            menu, "Re&move Satellite", commands.remove, "Ctrl+Del", icon="remove", needs_row=True
        )
        for action in (*on_table, remove):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._table.addActions(menu.actions()[first:])

    def _fill_view_menu(self, menu: QMenu) -> None:
        window, workspace = self._window, self._window.workspace
        self._units = self._choices(menu.addMenu("&Units"), DISPLAY_UNITS, window.set_unit)
        for number, action in enumerate(self._units.values(), 1):
            action.setShortcut(f"Ctrl+{number}")
        appearances = self._choices(menu.addMenu("&Appearance"), theme.APPEARANCES, window.set_appearance)
        appearances[window.settings.choice("appearance", theme.APPEARANCES)].setChecked(True)
        menu.addSeparator()
        self._add(menu, "&Filter Satellites", lambda: self.controls.focus_filter(), Key.Find)
        self._add(menu, "S&ort by Current Column", self._table.cycle_sorting, "Ctrl+Shift+O", needs_row=True)
        menu.addSeparator()
        self._add(menu, "&Version and Comments", workspace.header.toggle.toggle, "Ctrl+H")
        for text, tab, key in (
            ("&Problems", PROBLEMS, "Alt+1"),
            ("&Source", SOURCE, "Alt+2"),
            ("P&lot", PLOT, "Alt+3"),
        ):
            self._add(menu, text, partial(workspace.show_tab, tab), key)
        satellite = self._add(menu, "Satellite Pa&nel", window.toggle_satellite_panel)
        satellite.setCheckable(True)
        satellite.setChecked(window.settings.text("satellite") != "hidden")
        menu.addSeparator()
        self._add(menu, "Ne&xt Problem", workspace.tabs.problems.choose_next, "F8")
        self._add(menu, "Next Pan&e", window.focus_next_pane, "F6", always=True)

    def _fill_tools_menu(self, menu: QMenu) -> None:
        window = self._window
        self._add(
            menu,
            "&Update from Broadcast…",
            lambda: window.reviews.choose_and_update(),
            "Ctrl+U",
            icon="update",
            always=True,
        )
        self._add(menu, "&Compare…", lambda: window.reviews.choose_and_compare(), "Ctrl+K", icon="compare")
        self._add(
            menu, "Compare with &Saved Version", lambda: window.reviews.compare_with_saved(), "Ctrl+Shift+K"
        )
        menu.addSeparator()
        self._add(menu, "&Tidy for ODTK", window.advice.tidy, "Ctrl+T")
        menu.addSeparator()
        systems = menu.addMenu("S&ystem")
        self._systems = self._choices(systems, {system: system for system in System}, window.set_system)
        self._need_document.append(systems.menuAction())
        self._add(menu, "Load IGS &Metadata…", lambda: window.reviews.choose_and_load_metadata(), always=True)

    def _fill_toolbar(self) -> None:
        toolbar = self._window.addToolBar("Commands")
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)
        toolbar.setIconSize(QSize(18, 18))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for group in (("open", "save"), ("undo", "redo"), ("add", "remove"), ("update", "compare")):
            if toolbar.actions():
                toolbar.addSeparator()
            for name in group:
                action = self._tools[name]
                title = action.text().replace("&", "").rstrip("…")
                action.setToolTip(f"{title} ({action.shortcut().toString()})")
                action.setIconText(title if name == "update" else name.title())
                toolbar.addAction(action)

    def _add(
        self,
        menu: QMenu,
        title: str | QAction,
        command: Command,
        keys: Key | str = "",
        *,
        icon: str = "",
        always: bool = False,
        needs_row: bool = False,
        finishes: bool = True,
    ) -> QAction:
        action = QAction(title, menu) if isinstance(title, str) else title
        menu.addAction(action)
        action.triggered.connect(lambda: self._run(command) if finishes else command())
        if keys:
            action.setShortcuts(QKeySequence.listFromString(keys) if isinstance(keys, str) else keys)
        if icon:
            action.setIcon(theme.icon(icon))
            self._tools[icon] = action
        if needs_row:
            self._need_row.append(action)
        elif not always:
            self._need_document.append(action)
        return action

    def _choices(
        self, menu: QMenu, titles: Mapping[Choice, str], choose: Callable[[Choice], None]
    ) -> dict[Choice, QAction]:
        group = QActionGroup(menu)
        actions = {}
        for choice, title in titles.items():
            action = actions[choice] = self._add(menu, f"&{title}", partial(choose, choice), always=True)
            action.setCheckable(True)
            group.addAction(action)
        return actions

    def _run(self, command: Command) -> None:
        """Every command first takes in what is still being typed."""
        if self._session.finish_editing():
            command()
        else:
            self._follow()  # a choice that did not take effect

    def _list_recent_files(self) -> None:
        self._recent.clear()
        for number, path in enumerate(self._window.settings.recent_files(), 1):
            title = printable(str(path)).replace("&", "&&")
            self._add(
                self._recent, f"&{number}  {title}", partial(self._window.files.open, path), always=True
            )
        if self._recent.isEmpty():
            self._recent.addAction("None yet").setEnabled(False)

    def _follow(self) -> None:
        session = self._session
        for each in self._need_document:
            each.setEnabled(session.is_open)
        self._units[session.unit].setChecked(True)
        self._systems[session.system].setChecked(True)

    def _follow_row(self) -> None:
        has_row = self._table.current_cell() is not None
        for action in self._need_row:
            action.setEnabled(has_row)
