"""Offer the ways to settle a problem: its fixes, an update, or keeping the value as it is."""

from collections.abc import Callable, Iterable
from functools import partial

from iscedit.gui.dialogs.prompts import ask
from iscedit.gui.editing import attempt
from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.flows.updates import REVIEW_UPDATE, Updates
from iscedit.gui.messages import RESULT, Buttons
from iscedit.gui.panels.problems import ProblemsPanel
from iscedit.gui.table.commands import KEEP_VALUE, TableCommands
from iscedit.isc.checks.file_rules import TIDY
from iscedit.isc.checks.problems import Fix, Problem, for_all
from iscedit.isc.checks.satellite_rules import ONLY_THESE
from iscedit.isc.document import Cell, Document
from iscedit.isc.editing.notes import comments_among_records, with_comments_moved_up
from iscedit.isc.editing.tidy import tidied
from iscedit.system.text import capitalised, counted

_MOVE_UP = "&Move Them Up"


class Fixes(Flow):
    def __init__(
        self, context: Context, table: TableCommands, updates: Updates, panel: ProblemsPanel
    ) -> None:
        super().__init__(context)
        self._table, self._updates, self.panel = table, updates, panel
        panel.chosen.connect(self.offer)
        panel.accepted.connect(self._accept)

    def for_cell(self, cell: Cell) -> Buttons:
        problems = (each for each in self.session.problems if cell in each.cells)
        fixes = [fix for each in problems for fix in each.fixes]
        return {fix.label: partial(self.apply, fix) for fix in (*fixes, *self._for_all(fixes))}

    def problems_with(self, fix: Fix) -> list[Problem]:
        return [problem for problem in self.session.problems if fix in problem.fixes]

    def apply(self, fix: Fix) -> None:
        if self.session.finish_editing():
            attempt(self.window, self.session, fix.label, fix.edit)

    def tidy(self) -> None:
        if not self.session.finish_editing():
            return
        before, answer = self.session.document, None
        if count := len(comments_among_records(tidied(before))):
            question = (
                f"This file has {counted(count, 'comment line')} among the records. ODTK's description "
                "promises comments only above them, and others are untried with ODTK.\n\n"
                "Move them up? A note then starts with its SVN, and stays that satellite's."
            )
            if not (answer := ask(self.window, question, _MOVE_UP, "&Leave Them")):
                return
        self.apply(
            TIDY._replace(edit=lambda old: with_comments_moved_up(tidied(old)))
            if answer == _MOVE_UP
            else TIDY
        )
        if self.problems_with(TIDY):
            self.session.tell(
                "Damaged lines are not tidied, since that would be a guess. Mend the errors first."
            )
        elif self.session.document is before:
            self.session.tell("Nothing else needs tidying." if answer else "The file is tidy already.")
        else:
            self.session.tell("Tidied, not saved yet. No value has changed.")

    def offer(self, problem: Problem) -> None:
        def current(action: Callable[[], object]) -> Callable[[], None]:
            return partial(self._if_current, self.session.document, action)

        buttons: dict[str, Callable[[], object] | Buttons] = {}
        if problem.needs_update:
            buttons[REVIEW_UPDATE] = current(self._updates.update_from_built_in)
        for fix in problem.fixes:
            self.messages.clear(fix.label)  # one button for each fix is enough
            buttons[fix.label] = current(partial(self.apply, fix))
        joined = {fix.label: current(partial(self.apply, fix)) for fix in self._for_all(problem.fixes)}
        if joined and len(problem.fixes) > 1:
            buttons["For All"] = joined  # a menu, to leave room for the message
        else:
            buttons |= joined
        if problem.can_be_kept:
            buttons[KEEP_VALUE] = current(partial(self._table.keep, problem.cells))
        self.messages.post(
            RESULT, problem.severity, f"{problem.place}: {capitalised(problem.message)}.", buttons
        )

    def _for_all(self, fixes: Iterable[Fix]) -> list[Fix]:
        return [joined for fix in fixes if (joined := for_all(fix, self.session.problems))]

    def _accept(self, problem: Problem) -> None:
        action = (
            partial(self._table.keep, problem.cells) if problem.cells else partial(self.apply, ONLY_THESE)
        )
        self._if_current(self.session.document, action)

    def _if_current(self, document: Document, action: Callable[[], object]) -> None:
        """Run the action, unless an edit has changed the document whose lines and rows it counts by."""
        if self.session.finish_editing() and self.session.document is document:
            action()
