"""Offer the ways to deal with a problem: its fixes, an update, or keeping the value as it is."""

from collections.abc import Callable, Iterable
from functools import partial

from iscedit.gui.dialogs.prompts import ask
from iscedit.gui.editing import try_edit
from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.flows.updates import REVIEW_UPDATE, Updates
from iscedit.gui.messages import RESULT, Buttons
from iscedit.gui.panels.problems import ProblemsPanel
from iscedit.gui.table.commands import KEEP_VALUE, TableCommands
from iscedit.isc.checks.file_rules import TIDY
from iscedit.isc.checks.problems import Fix, Problem, for_all
from iscedit.isc.checks.satellite_rules import ONLY_THESE
from iscedit.isc.document import Cell
from iscedit.isc.editing.notes import comments_among_records, with_comments_moved_up
from iscedit.isc.editing.tidy import tidied
from iscedit.system.text import counted

_MOVE_UP = "&Move Them Up"
_LEAVE = "&Leave Them"


class Fixes(Flow):
    def __init__(
        self, context: Context, table: TableCommands, updates: Updates, panel: ProblemsPanel
    ) -> None:
        super().__init__(context)
        self._table = table
        self._updates = updates
        self.panel = panel
        panel.chosen.connect(self.offer)
        panel.accepted.connect(self._accept_as_intended)

    def for_cell(self, cell: Cell) -> Buttons:
        """Return the fixes of the cell's problems, followed by those that fix all such problems at once."""
        fixes: list[Fix] = []
        for problem in self.session.problems:
            if cell in problem.cells:
                fixes.extend(problem.fixes)
        fixes += self._fixes_for_all(fixes)
        return {fix.label: partial(self.apply, fix) for fix in fixes}

    def problems_with(self, fix: Fix) -> list[Problem]:
        return [problem for problem in self.session.problems if fix in problem.fixes]

    def apply(self, fix: Fix) -> None:
        if self.session.finish_editing():
            try_edit(self.window, self.session, fix.label, fix.edit)

    def tidy(self) -> None:
        """Carry out Tidy for ODTK, and say what came of it."""
        if not self.session.finish_editing():
            return

        before = self.session.document
        fix = TIDY
        comment_count = len(comments_among_records(tidied(before)))
        if comment_count:
            answer = self._ask_about_comments(comment_count)
            if answer is None:
                return
            if answer == _MOVE_UP:
                fix = TIDY._replace(edit=lambda document: with_comments_moved_up(tidied(document)))
        self.apply(fix)

        if self.problems_with(TIDY):
            outcome = "Lines with errors were not tidied. Mend the errors first, then tidy again."
        elif self.session.document is not before:
            outcome = "Tidied, not saved yet. No value has changed."
        elif comment_count:
            outcome = "Nothing else needs tidying."
        else:
            outcome = "The file is tidy already."
        self.session.tell(outcome)

    def _ask_about_comments(self, count: int) -> str | None:
        question = (
            f"This file has {counted(count, 'comment line')} among the records. ODTK's description "
            "allows comments only above the records, so ODTK may not read these.\n\n"
            "Move them up? Each satellite's note then starts with its SVN, so it is still shown with its row."
        )
        return ask(self.window, question, _MOVE_UP, _LEAVE)

    def offer(self, problem: Problem) -> None:
        """Show the problem in the message bar, with a button for each way to deal with it."""
        for fix in problem.fixes:
            self.messages.clear(fix.label)  # the fix's standing offer: one button for each fix is enough

        buttons: dict[str, Callable[[], object] | Buttons] = {}
        if problem.needs_update:
            buttons[REVIEW_UPDATE] = self._guarded(self._updates.update_from_built_in)
        buttons |= self._buttons_for(problem.fixes)

        buttons_for_all = self._buttons_for(self._fixes_for_all(problem.fixes))
        if buttons_for_all and len(problem.fixes) > 1:
            buttons["Fix All"] = buttons_for_all  # a menu, to leave room for the message
        else:
            buttons |= buttons_for_all

        if problem.can_be_kept:
            buttons[KEEP_VALUE] = self._guarded(partial(self._table.keep, problem.cells))

        text = f"{problem.location}: {problem.message}"
        has_fix = problem.needs_update or bool(problem.fixes)
        self.messages.post(RESULT, problem.severity, text, buttons, has_fix=has_fix)

    def _buttons_for(self, fixes: Iterable[Fix]) -> Buttons:
        return {fix.label: self._guarded(partial(self.apply, fix)) for fix in fixes}

    def _fixes_for_all(self, fixes: Iterable[Fix]) -> list[Fix]:
        """For each of the fixes that other problems have too, return one that mends them all."""
        joined_fixes = [for_all(fix, self.session.problems) for fix in fixes]
        return [fix for fix in joined_fixes if fix is not None]

    def _accept_as_intended(self, problem: Problem) -> None:
        """Keep the problem's cells. If it has none, mark the file as being for only these satellites."""
        if problem.cells:
            accept = self._guarded(partial(self._table.keep, problem.cells))
        else:
            accept = self._guarded(partial(self.apply, ONLY_THESE))
        accept()

    def _guarded(self, action: Callable[[], object]) -> Callable[[], None]:
        """Wrap the action so that it does nothing once the document has changed.

        A problem counts by the lines and rows of the document that it was found in, and an edit may move
        those. Text that is still being typed counts as an edit.
        """
        document = self.session.document

        def run_if_unchanged() -> None:
            if self.session.finish_editing() and self.session.document is document:
                action()

        return run_if_unchanged
