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
    """What there must be for a command to be enabled."""

    NOTHING = auto()
    DOCUMENT = auto()  # an open document
    ROW = auto()  # a current cell in the table
    KEPT_CELL = auto()  # a current cell that is marked as kept


class Command(NamedTuple):
    title: str  # with "&" before its mnemonic
    run: Callable[[], object]
    keys: str = ""  # its shortcuts, such as "Ctrl+X; Shift+Del"
    needs: Needs = Needs.DOCUMENT
    icon: str = ""  # the name of a file in resources/icons
    is_checked: Callable[[], bool] | None = None  # given if the command shows a check mark
    is_for_table: bool = False  # it is in the table's context menu, and its keys work only there
    finishes_typing: bool = (
        True  # typed text is accepted first, and the command does not run if it is invalid
    )
    action: QAction | None = None  # one that Qt itself names and enables, as for Undo


SEPARATOR = None  # among a menu's items


class Menu(NamedTuple):
    """A menu or submenu. If `items` is a function, it is asked for them whenever the menu opens."""

    title: str
    items: "Sequence[Command | Menu | None] | Callable[[], Sequence[Command]]"
    is_choice: bool = False  # only one of its commands is checked at a time


class Menus:
    """Fill the menu bar and the table's context menu, and keep their actions in step with the session."""

    def __init__(
        self,
        bar: QMenuBar,
        menus: Iterable[Menu],
        session: Session,
        table: IscTable,
        fixes_for_cell: Callable[[Cell], Buttons],
    ) -> None:
        self._session = session
        self._table = table
        self._fixes_for_cell = fixes_for_cell
        self._actions: list[tuple[Command, QAction]] = []  # of all menus whose items are fixed
        self._needs_met: dict[Needs, bool] = {}  # as they were when the actions were last enabled

        for menu in menus:
            self._fill(bar.addMenu(menu.title), menu)

        session.changed.connect(self._update_actions)
        table.customContextMenuRequested.connect(self._show_context_menu)
        table.current_cell_changed.connect(self._update_enabled)
        self._update_actions()

    def fill_toolbar(self, toolbar: QToolBar, groups: Iterable[Iterable[str]]) -> None:
        """Add groups of commands, which go by the names of their icons."""
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)
        toolbar.setIconSize(QSize(18, 18))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

        action_of_icon = {command.icon: action for command, action in self._actions}
        for group in groups:
            if toolbar.actions():
                toolbar.addSeparator()
            for icon in group:
                action = action_of_icon[icon]
                title = action.text().replace("&", "").rstrip("…")
                action.setToolTip(f"{title} ({action.shortcut().toString()})")
                # A button has one word, such as "Add". Only "Update from Broadcast" keeps its whole title.
                action.setIconText(title if icon == "update" else icon.title())
                toolbar.addAction(action)

    def _show_context_menu(self, position: QPoint) -> None:
        """Show the fixes for the current cell above the table's commands."""
        menu = QMenu(self._table)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if cell := self._table.current_cell():
            for title, fix in self._fixes_for_cell(cell).items():
                menu.addAction(title, fix)
        menu.addActions(self._table.actions())
        menu.popup(self._table.viewport().mapToGlobal(position))

    def _fill(self, widget: QMenu, menu: Menu) -> None:
        items = menu.items
        if callable(items):
            widget.aboutToShow.connect(lambda: self._refill(widget, items()))
            return

        group = QActionGroup(widget) if menu.is_choice else None
        for item in items:
            if isinstance(item, Menu):
                self._fill(widget.addMenu(item.title), item)
            elif isinstance(item, Command):
                action = self._add_action(widget, item)
                self._actions.append((item, action))
                if group:
                    group.addAction(action)
            else:
                separator = widget.addSeparator()
                # The context menu gets every separator too, since Qt shows none that separates nothing.
                self._table.addAction(separator)

    def _refill(self, widget: QMenu, commands: Sequence[Command]) -> None:
        widget.clear()
        for command in commands:
            self._add_action(widget, command)
        if not commands:
            widget.addAction("None yet").setEnabled(False)

    def _add_action(self, widget: QMenu, command: Command) -> QAction:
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
        self._update_actions()  # Qt has moved the check mark, but the choice may not have taken effect

    def _update_actions(self) -> None:
        for command, action in self._actions:
            if command.is_checked:
                action.setChecked(command.is_checked())
        self._update_enabled()

    def _update_enabled(self) -> None:
        cell = self._table.current_cell()
        needs_met = {
            Needs.DOCUMENT: self._session.is_open,
            Needs.ROW: cell is not None,
            Needs.KEPT_CELL: cell in self._session.document.kept,
        }
        if needs_met == self._needs_met:
            return

        self._needs_met = needs_met
        for command, action in self._actions:
            if command.needs is not Needs.NOTHING:
                action.setEnabled(needs_met[command.needs])
