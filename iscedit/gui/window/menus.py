"""Turn a list of commands into menus, shortcuts and a toolbar, and keep them enabled or not."""

from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QToolBar

from iscedit.gui import theme
from iscedit.gui.messages import Buttons
from iscedit.gui.session import Session
from iscedit.gui.table.view import IscTable
from iscedit.isc.document import Cell


class Needs(Enum):
    NOTHING = auto()
    DOCUMENT = auto()
    ROW = auto()
    KEPT_CELL = auto()


class Command(NamedTuple):
    title: str
    run: Callable[[], object]
    keys: str = ""
    needs: Needs = Needs.DOCUMENT
    icon: str = ""
    is_checked: Callable[[], bool] | None = None
    is_for_table: bool = False  # it is in the table's context menu, and its keys work only there
    finishes_typing: bool = True
    action: QAction | None = None  # one that Qt itself names and enables, as for Undo


class Menu(NamedTuple):
    title: str
    items: "Sequence[Command | Menu | None] | Callable[[], Sequence[Command]]"  # None is a separator
    is_choice: bool = False


class Menus:
    def __init__(
        self,
        bar: QMenuBar,
        menus: Iterable[Menu],
        session: Session,
        table: IscTable,
        fixes: Callable[[Cell], Buttons],
    ) -> None:
        self._session, self._table, self._fixes = session, table, fixes
        self._actions: list[tuple[Command, QAction]] = []
        self._needs_met: object = None
        for menu in menus:
            self._fill(bar.addMenu(menu.title), menu)
        session.changed.connect(self._show_checks)
        table.customContextMenuRequested.connect(self._show_context_menu)
        table.current_cell_changed.connect(self._enable)
        self._show_checks()

    def fill_toolbar(self, toolbar: QToolBar, groups: Iterable[Iterable[str]]) -> None:
        """Add groups of commands, which go by the names of their icons."""
        actions = {command.icon: action for command, action in self._actions}
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)
        toolbar.setIconSize(QSize(18, 18))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for group in groups:
            if toolbar.actions():
                toolbar.addSeparator()
            for name in group:
                action = actions[name]
                title = action.text().replace("&", "").rstrip("…")
                action.setToolTip(f"{title} ({action.shortcut().toString()})")
                action.setIconText(title if name == "update" else name.title())
                toolbar.addAction(action)

    def _show_context_menu(self, place: QPoint) -> None:
        """Show the fixes for the current cell above the table's commands."""
        menu, cell = QMenu(self._table), self._table.current_cell()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for title, fix in (self._fixes(cell) if cell else {}).items():
            menu.addAction(title, fix)
        menu.addActions(self._table.actions())
        menu.popup(self._table.viewport().mapToGlobal(place))

    def _fill(self, widget: QMenu, menu: Menu) -> None:
        if callable(items := menu.items):
            widget.aboutToShow.connect(lambda: self._fill_afresh(widget, items()))
            return
        group = QActionGroup(widget) if menu.is_choice else None
        for item in items:
            if item is None:
                self._table.addAction(widget.addSeparator())  # Qt shows none that separates nothing
            elif isinstance(item, Menu):
                self._fill(widget.addMenu(item.title), item)
            else:
                action = self._add(widget, item)
                self._actions.append((item, action))
                if group:
                    group.addAction(action)

    def _fill_afresh(self, widget: QMenu, commands: Sequence[Command]) -> None:
        widget.clear()
        for command in commands:
            self._add(widget, command)
        if not commands:
            widget.addAction("None yet").setEnabled(False)

    def _add(self, widget: QMenu, command: Command) -> QAction:
        action = command.action or QAction(command.title, widget)
        widget.addAction(action)
        action.triggered.connect(lambda: self._run(command))
        if command.keys:
            action.setShortcuts(QKeySequence.listFromString(command.keys))
        if command.icon:
            action.setIcon(theme.icon(command.icon))
        if command.is_checked:
            action.setCheckable(True)
        if command.is_for_table:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self._table.addAction(action)
        return action

    def _run(self, command: Command) -> None:
        if not command.finishes_typing or self._session.finish_editing():
            command.run()
        self._show_checks()  # a choice may not have taken effect

    def _show_checks(self) -> None:
        for command, action in self._actions:
            if command.is_checked:
                action.setChecked(command.is_checked())
        self._enable()

    def _enable(self) -> None:
        session, cell = self._session, self._table.current_cell()
        met = {
            Needs.DOCUMENT: session.is_open,
            Needs.ROW: bool(cell),
            Needs.KEPT_CELL: cell in session.document.kept,
        }
        if met != self._needs_met:
            self._needs_met = met
            for command, action in self._actions:
                if command.needs in met:
                    action.setEnabled(met[command.needs])
