"""List every command, with its place in the menus and its shortcut."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

from PySide6.QtGui import QUndoStack
from PySide6.QtWidgets import QWidget

from iscedit.gnss.signals import System
from iscedit.gnss.units import DISPLAY_UNITS, NOT_AVAILABLE_TEXT
from iscedit.gui import theme
from iscedit.gui.dialogs.about import AboutDialog
from iscedit.gui.dialogs.learnt import LearntDialog
from iscedit.gui.dialogs.manual.dialog import show_manual
from iscedit.gui.dialogs.prompts import run_dialog
from iscedit.gui.flows.catalog import CatalogReminder
from iscedit.gui.flows.comparisons import Comparisons
from iscedit.gui.flows.files import Files
from iscedit.gui.flows.fixes import Fixes
from iscedit.gui.flows.imports import Imports
from iscedit.gui.flows.updates import Updates
from iscedit.gui.messages import FIX_KEY, MessageBar
from iscedit.gui.panels.tabs import PLOT, PROBLEMS, SOURCE
from iscedit.gui.session import Session
from iscedit.gui.settings import Settings
from iscedit.gui.table.clipboard import Clipboard
from iscedit.gui.table.commands import KEEP_VALUE, TableCommands
from iscedit.gui.table.controls import choose_date
from iscedit.gui.table.view import IscTable
from iscedit.gui.window.menus import SEPARATOR, Command, Menu, Needs
from iscedit.gui.window.workspace import Workspace
from iscedit.system.text import printable

# The toolbar's groups of commands, which go by the names of their icons.
TOOLBAR = (("open", "save"), ("undo", "redo"), ("add", "remove"), ("update", "compare"))

Choice = TypeVar("Choice")

# A plain Command needs an open document. An app command needs nothing, and a cell command works on the
# table's selection.
_app_command = partial(Command, needs=Needs.NOTHING)
_cell_command = partial(Command, needs=Needs.ROW, is_for_table=True)


def file_menu(files: Files, imports: Imports) -> Menu:
    def recent_files() -> list[Command]:
        commands = []
        for number, path in enumerate(files.settings.recent_files(), start=1):
            name = printable(str(path)).replace("&", "&&")  # a single "&" would mark a mnemonic
            commands.append(_app_command(f"&{number}  {name}", partial(files.open, path)))
        return commands

    new_files = [_app_command("&Empty File", files.new, keys="Ctrl+N", icon="new")]
    for system in System:
        new_files.append(_app_command(f"Current &{system} File", partial(files.new_constellation, system)))

    return Menu(
        "&File",
        [
            Menu("&New", new_files),
            _app_command("&Open…", files.choose_and_open, keys="Ctrl+O", icon="open"),
            Menu("Open &Recent", recent_files),
            _app_command("Open Sam&ple", files.open_sample),
            SEPARATOR,
            Command("&Save", files.save, keys="Ctrl+S", icon="save"),
            Command("Save &As…", files.save_as, keys="Ctrl+Shift+S"),
            SEPARATOR,
            Command("&Import Table…", imports.choose_and_import),
            Command("&Export…", files.export),
            SEPARATOR,
            _app_command("E&xit", files.window.close, keys="Ctrl+Q"),
        ],
    )


def edit_menu(table: TableCommands, clipboard: Clipboard, view: IscTable, history: QUndoStack) -> Menu:
    # Qt names and enables these two actions, but must not run them: like every command, they first take
    # in what is being typed.
    undo_action = history.createUndoAction(history, "&Undo")
    redo_action = history.createRedoAction(history, "&Redo")
    undo_action.triggered.disconnect()
    redo_action.triggered.disconnect()
    undo = partial(table.step_history, history.undo)
    redo = partial(table.step_history, history.redo)

    return Menu(
        "&Edit",
        [
            _app_command("Undo", undo, keys="Ctrl+Z; Alt+Backspace", icon="undo", action=undo_action),
            _app_command("Redo", redo, keys="Ctrl+Y; Ctrl+Shift+Z", icon="redo", action=redo_action),
            SEPARATOR,
            _cell_command("Cu&t", clipboard.cut, keys="Ctrl+X; Shift+Del"),
            _cell_command("&Copy", clipboard.copy, keys="Ctrl+C; Ctrl+Ins"),
            _cell_command(
                "Copy with &Headings", partial(clipboard.copy, with_headings=True), keys="Ctrl+Shift+C"
            ),
            Command("&Paste", clipboard.paste, keys="Ctrl+V; Shift+Ins", is_for_table=True),
            SEPARATOR,
            _cell_command("Select Ro&w", view.select_rows, keys="Shift+Space"),
            _cell_command("Select Co&lumn", view.select_columns, keys="Ctrl+Space"),
            SEPARATOR,
            _cell_command("Fill &Down", table.fill_down, keys="Ctrl+D"),
            _cell_command("Set to &Zero", partial(table.fill, "0"), keys="Del"),
            _cell_command("Set to &n/a", partial(table.fill, NOT_AVAILABLE_TEXT), keys="Ctrl+Shift+N"),
            _cell_command("Re&vert to Saved Value", table.revert, keys="Ctrl+R"),
            _cell_command(KEEP_VALUE.replace("K", "&K"), table.keep_selected),
            _cell_command("&Stop Keeping This Value", table.stop_keeping, needs=Needs.KEPT_CELL),
            SEPARATOR,
            Command("&Add Satellite…", table.add, keys="Ctrl+I; Ins", icon="add", is_for_table=True),
            _cell_command("Re&move Satellite", table.remove, keys="Ctrl+Del", icon="remove"),
            _cell_command("N&ote…", table.edit_note, keys="Shift+F2"),
        ],
    )


def view_menu(
    settings: Settings, workspace: Workspace, messages: MessageBar, next_pane: Callable[[], None]
) -> Menu:
    def set_appearance(name: str) -> None:
        settings.put("appearance", name)
        theme.set_appearance(name)

    def current_appearance() -> str:
        return settings.choice("appearance", theme.APPEARANCES)

    session = workspace.session
    units = _choices(DISPLAY_UNITS, choose=session.set_unit, current=lambda: session.unit)
    units = [command._replace(keys=f"Ctrl+{number}") for number, command in enumerate(units, start=1)]
    appearances = _choices(theme.APPEARANCES, choose=set_appearance, current=current_appearance)

    return Menu(
        "&View",
        [
            Menu("&Units", units, is_choice=True),
            Menu("&Appearance", appearances, is_choice=True),
            SEPARATOR,
            Command("&Filter Satellites", workspace.controls.focus_filter, keys="Ctrl+F"),
            Command(
                "S&ort by Current Column", workspace.table.cycle_sorting, keys="Ctrl+Shift+O", needs=Needs.ROW
            ),
            SEPARATOR,
            Command("&Version and Comments", workspace.header.toggle.toggle, keys="Ctrl+H"),
            Command("&Problems", partial(workspace.show_tab, PROBLEMS), keys="Alt+1"),
            Command("&Source", partial(workspace.show_tab, SOURCE), keys="Alt+2"),
            Command("P&lot", partial(workspace.show_tab, PLOT), keys="Alt+3"),
            Command("Fol&d or Unfold the Lower Panel", workspace.toggle_panel, keys="Ctrl+J"),
            Command("Satellite Pa&nel", workspace.toggle_satellite, is_checked=workspace.shows_satellite),
            SEPARATOR,
            Command("Ne&xt Problem", workspace.tabs.problems.choose_next, keys="F8"),
            # Entering typed text first would clear the offer. The fix sees to that text itself.
            Command("Apply the Offered F&ix", messages.press_fix, keys=FIX_KEY, finishes_typing=False),
            _app_command("Next Pan&e", next_pane, keys="F6"),
        ],
    )


def tools_menu(fixes: Fixes, comparisons: Comparisons, updates: Updates, catalog: CatalogReminder) -> Menu:
    window = fixes.window
    session = fixes.session

    system_titles = {system: system for system in System}
    systems = _choices(system_titles, choose=session.set_system, current=lambda: session.system)
    systems = [command._replace(needs=Needs.DOCUMENT) for command in systems]

    return Menu(
        "&Tools",
        [
            _app_command("&Update from Broadcast…", updates.choose_and_update, keys="Ctrl+U", icon="update"),
            Command("&Compare…", comparisons.choose_and_compare, keys="Ctrl+K", icon="compare"),
            Command("Compare with &Saved Version", comparisons.compare_with_saved, keys="Ctrl+Shift+K"),
            Command("Copy Changed T&gds", catalog.copy),
            SEPARATOR,
            Command("&Tidy for ODTK", fixes.tidy, keys="Ctrl+T"),
            SEPARATOR,
            Menu("S&ystem", systems, is_choice=True),
            Command("&Date of the File…", partial(choose_date, window, session)),
            SEPARATOR,
            _app_command("Load IGS &Metadata…", updates.choose_and_load_metadata),
            _app_command("What Was &Learnt…", lambda: run_dialog(LearntDialog(window, session))),
        ],
    )


def help_menu(window: QWidget, session: Session) -> Menu:
    return Menu(
        "&Help",
        [
            _app_command("&Manual", partial(show_manual, window), keys="F1", finishes_typing=False),
            _app_command("&About ISC Editor", lambda: run_dialog(AboutDialog(window, session.constellation))),
        ],
    )


def _choices(
    titles: Mapping[Choice, str], choose: Callable[[Choice], None], current: Callable[[], object]
) -> list[Command]:
    """Make a command for each choice. The one whose choice is `current` has the check mark."""

    def command(choice: Choice) -> Command:
        return _app_command(
            f"&{titles[choice]}", partial(choose, choice), is_checked=lambda: current() == choice
        )

    return [command(choice) for choice in titles]
