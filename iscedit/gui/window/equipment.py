"""All that the first paint does without: panels, menus, advice, recovery, the watch on the disk."""

from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMainWindow, QWidget

from iscedit.gnss.known import KnownBroadcasts
from iscedit.gui.flows.advice import Advice
from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.flows.disk import DiskWatch
from iscedit.gui.flows.files import Files
from iscedit.gui.flows.help import Help
from iscedit.gui.flows.preferences import Preferences
from iscedit.gui.flows.recovery import Recovery
from iscedit.gui.table.clipboard import Clipboard
from iscedit.gui.table.commands import TableCommands
from iscedit.gui.window import commands
from iscedit.gui.window.menus import Menus
from iscedit.gui.window.panels import Panels
from iscedit.gui.window.status import StatusBar
from iscedit.gui.window.workspace import Workspace

if TYPE_CHECKING:
    from iscedit.gui.flows.reviews import Reviews
    from iscedit.gui.flows.updates import Updates


class Equipment(Flow):
    def __init__(self, context: Context, workspace: Workspace, files: Files, known: KnownBroadcasts) -> None:
        super().__init__(context)
        self._context, self._files = context, files
        self.panels = Panels(workspace, self.session)
        session, problems = self.session, self.panels.tabs.problems
        session.start_checking(known)
        self._advice = advice = Advice(context)
        self.disk = DiskWatch(context)
        self.recovery = Recovery(context, files.may_discard)
        problems.chosen.connect(advice.offer)
        advice.next_problem_wanted.connect(problems.choose_next)
        advice.problem_wanted.connect(problems.chosen)
        advice.built_in_update_wanted.connect(lambda: self.updates.update_from_built_in())
        advice.save_as_wanted.connect(lambda: session.finish_editing() and files.save_as())
        files.saved.connect(advice.tell_of_new_doubts)
        files.other_use_wanted.connect(lambda path: self.take_dropped([path]))
        for signal in (files.disk_comparison_wanted, self.disk.comparison_wanted):
            signal.connect(lambda: self.reviews.compare_with_disk())

    @cached_property
    def reviews(self) -> "Reviews":
        from iscedit.gui.flows.reviews import Reviews

        reviews = Reviews(self._context)
        reviews.cell_wanted.connect(self.panels.table.go_to)
        return reviews

    @cached_property
    def updates(self) -> "Updates":
        from iscedit.gui.flows.updates import Updates

        return Updates(self._context)

    def take_dropped(self, paths: Sequence[Path]) -> None:
        from iscedit.gui.flows.drops import take_dropped

        if self.session.finish_editing():
            take_dropped(paths, self._files, self.reviews, self.updates, self.panels.table.current_svn())

    def add_bars(
        self, window: QMainWindow, preferences: Preferences, next_pane: Callable[[], None]
    ) -> list[QWidget]:
        """The menus, the toolbar and the status bar."""
        session, panels, table = self.session, self.panels, self.panels.table
        on_table, clipboard = TableCommands(table, session), Clipboard(table, session)
        clipboard.table_pasted.connect(lambda pasted: self.reviews.import_pasted(pasted, table.current_svn()))
        panels.satellite.note_wanted.connect(on_table.edit_note)
        panels.controls.unit_chosen.connect(preferences.set_unit)
        panels.controls.system_chosen.connect(session.set_system)
        contents = (
            commands.file_menu(
                self._files, lambda: self.reviews.choose_and_import(table.current_svn()), self.window.close
            ),
            commands.edit_menu(on_table, clipboard, table, session.undo_stack),
            commands.view_menu(preferences, panels, next_pane),
            commands.tools_menu(self._advice, lambda: self.reviews, lambda: self.updates),
            commands.help_menu(Help(self._context)),
        )
        self._menus = Menus(window.menuBar(), contents, session, table)
        self._menus.fill_toolbar(toolbar := window.addToolBar("Commands"), commands.TOOLBAR)
        window.setStatusBar(status := StatusBar(session, table))
        return [window.menuBar(), toolbar, status]
