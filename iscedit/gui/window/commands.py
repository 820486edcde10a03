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
from iscedit.gui.dialogs.manual import show_manual
from iscedit.gui.dialogs.prompts import run_dialog
from iscedit.gui.flows.catalog import CatalogReminder
from iscedit.gui.flows.files import Files
from iscedit.gui.flows.fixes import Fixes
from iscedit.gui.flows.reviews import Reviews
from iscedit.gui.flows.updates import Updates
from iscedit.gui.panels.tabs import PLOT, PROBLEMS, SOURCE
from iscedit.gui.session import Session
from iscedit.gui.settings import Settings
from iscedit.gui.table.clipboard import Clipboard
from iscedit.gui.table.commands import KEEP_VALUE, TableCommands
from iscedit.gui.table.controls import choose_date
from iscedit.gui.table.view import IscTable
from iscedit.gui.window.menus import Command, Menu, Needs
from iscedit.gui.window.workspace import Workspace
from iscedit.system.text import printable

TOOLBAR = (("open", "save"), ("undo", "redo"), ("add", "remove"), ("update", "compare"))
Choice = TypeVar("Choice")
_always = partial(Command, needs=Needs.NOTHING)
_on_cells = partial(Command, needs=Needs.ROW, is_for_table=True)


def file_menu(files: Files, reviews: Reviews) -> Menu:
    def recent() -> list[Command]:
        return [
            _always(f"&{number}  {printable(str(path)).replace('&', '&&')}", partial(files.open, path))
            for number, path in enumerate(files.settings.recent_files(), 1)
        ]

    constellations = [
        _always(f"&{each} Constellation", partial(files.new_constellation, each)) for each in System
    ]
    return Menu(
        "&File",
        [
            Menu("&New", [_always("&Empty File", files.new, "Ctrl+N", icon="new"), *constellations]),
            _always("&Open…", files.choose_and_open, "Ctrl+O", icon="open"),
            Menu("Open &Recent", recent),
            _always("Open Sam&ple", files.open_sample),
            None,
            Command("&Save", files.save, "Ctrl+S", icon="save"),
            Command("Save &As…", files.save_as, "Ctrl+Shift+S"),
            None,
            Command("&Import Table…", reviews.choose_and_import),
            Command("&Export…", files.export),
            None,
            _always("E&xit", files.window.close, "Ctrl+Q"),
        ],
    )


def edit_menu(table: TableCommands, clipboard: Clipboard, view: IscTable, history: QUndoStack) -> Menu:
    undo, redo = history.createUndoAction(history, "&Undo"), history.createRedoAction(history, "&Redo")
    for action in (undo, redo):
        action.triggered.disconnect()  # they too must first take in what is being typed
    step = table.step_history
    return Menu(
        "&Edit",
        [
            _always("Undo", partial(step, history.undo), "Ctrl+Z; Alt+Backspace", icon="undo", action=undo),
            _always("Redo", partial(step, history.redo), "Ctrl+Y; Ctrl+Shift+Z", icon="redo", action=redo),
            None,
            _on_cells("Cu&t", clipboard.cut, "Ctrl+X; Shift+Del"),
            _on_cells("&Copy", clipboard.copy, "Ctrl+C; Ctrl+Ins"),
            _on_cells("Copy with &Headings", partial(clipboard.copy, with_headings=True), "Ctrl+Shift+C"),
            Command("&Paste", clipboard.paste, "Ctrl+V; Shift+Ins", is_for_table=True),
            None,
            _on_cells("Select Ro&w", view.select_rows, "Shift+Space"),
            _on_cells("Select Co&lumn", view.select_columns, "Ctrl+Space"),
            None,
            _on_cells("Set to &Zero", partial(table.fill, "0"), "Del"),
            _on_cells("Set to &n/a", partial(table.fill, NOT_AVAILABLE_TEXT), "Ctrl+Shift+N"),
            _on_cells("Re&vert to Saved Value", table.revert, "Ctrl+R"),
            _on_cells(KEEP_VALUE.replace("K", "&K"), table.keep_selected),
            _on_cells("&Stop Keeping", table.stop_keeping, needs=Needs.KEPT_CELL),
            None,
            Command("&Add Satellite…", table.add, "Ctrl+I; Ins", icon="add", is_for_table=True),
            _on_cells("&Duplicate Satellite…", table.duplicate, "Ctrl+D"),
            _on_cells("Re&move Satellite", table.remove, "Ctrl+Del", icon="remove"),
            _on_cells("N&ote…", table.edit_note, "Shift+F2"),
        ],
    )


def view_menu(settings: Settings, workspace: Workspace, next_pane: Callable[[], None]) -> Menu:
    def set_appearance(name: str) -> None:
        settings.put("appearance", name)
        theme.set_appearance(name)

    units = _choices(DISPLAY_UNITS, workspace.session.set_unit, lambda: workspace.session.unit)
    chosen = partial(settings.choice, "appearance", theme.APPEARANCES)
    appearances = _choices(theme.APPEARANCES, set_appearance, chosen)
    return Menu(
        "&View",
        [
            Menu("&Units", [each._replace(keys=f"Ctrl+{n}") for n, each in enumerate(units, 1)], True),
            Menu("&Appearance", appearances, True),
            None,
            Command("&Filter Satellites", workspace.controls.focus_filter, "Ctrl+F"),
            Command("S&ort by Current Column", workspace.table.cycle_sorting, "Ctrl+Shift+O", Needs.ROW),
            None,
            Command("&Version and Comments", workspace.header.toggle.toggle, "Ctrl+H"),
            Command("&Problems", partial(workspace.show_tab, PROBLEMS), "Alt+1"),
            Command("&Source", partial(workspace.show_tab, SOURCE), "Alt+2"),
            Command("P&lot", partial(workspace.show_tab, PLOT), "Alt+3"),
            Command("Fol&d or Unfold the Lower Panel", workspace.toggle_panel, "Ctrl+J"),
            Command("Satellite Pa&nel", workspace.toggle_satellite, is_checked=workspace.shows_satellite),
            None,
            Command("Ne&xt Problem", workspace.tabs.problems.choose_next, "F8"),
            _always("Next Pan&e", next_pane, "F6"),
        ],
    )


def tools_menu(fixes: Fixes, reviews: Reviews, updates: Updates, catalog: CatalogReminder) -> Menu:
    session = fixes.session
    systems = _choices({system: system for system in System}, session.set_system, lambda: session.system)
    return Menu(
        "&Tools",
        [
            _always("&Update from Broadcast…", updates.choose_and_update, "Ctrl+U", icon="update"),
            Command("&Compare…", reviews.choose_and_compare, "Ctrl+K", icon="compare"),
            Command("Compare with &Saved Version", reviews.compare_with_saved, "Ctrl+Shift+K"),
            Command("Copy Changed T&gds", catalog.copy),
            None,
            Command("&Tidy for ODTK", fixes.tidy, "Ctrl+T"),
            None,
            Menu("S&ystem", [each._replace(needs=Needs.DOCUMENT) for each in systems], True),
            Command("&Date of the File…", partial(choose_date, fixes.window, session)),
            None,
            _always("Load IGS &Metadata…", updates.choose_and_load_metadata),
            _always("What Was &Learnt…", lambda: run_dialog(LearntDialog(fixes.window, session))),
        ],
    )


def help_menu(window: QWidget, session: Session) -> Menu:
    return Menu(
        "&Help",
        [
            _always("&Manual", partial(show_manual, window), "F1", finishes_typing=False),
            _always("&About ISC Editor", lambda: run_dialog(AboutDialog(window, session.constellation))),
        ],
    )


def _choices(
    titles: Mapping[Choice, str], choose: Callable[[Choice], None], current: Callable[[], object]
) -> list[Command]:
    def command(choice: Choice) -> Command:
        return _always(f"&{titles[choice]}", partial(choose, choice), is_checked=lambda: current() == choice)

    return list(map(command, titles))
