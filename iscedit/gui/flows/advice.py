"""Offers fixes in the message bar: for a chosen problem, for unusual forms, for a missing version."""

from functools import partial

from PySide6.QtCore import Signal

from iscedit.gui.editing import attempt
from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.messages import RESULT
from iscedit.isc.checks.file_rules import ADD_VERSION, TIDY
from iscedit.isc.checks.problems import Fix, Problem
from iscedit.isc.document import Document
from iscedit.system.text import capitalised, counted


class Advice(Flow):
    next_problem_wanted = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._offered: dict[Fix, str] = {}
        self.session.changed.connect(self._follow)
        self.session.opened.connect(self._start_afresh)

    def offer(self, problem: Problem) -> None:
        for fix in problem.fixes:  # one button for each fix is enough
            self.messages.clear(fix.label)
        buttons = {
            fix.label: partial(self._apply_if_current, fix, self.session.document) for fix in problem.fixes
        }
        self.messages.post(
            RESULT, problem.severity, f"Line {problem.line}: {capitalised(problem.message)}.", buttons
        )

    def tidy(self) -> None:
        before = self.session.document
        self._apply(TIDY)
        if self._problems_for(TIDY):
            self.tell("Damaged lines are not tidied, since that would be a guess. Mend the errors first.")
        elif self.session.document is before:
            self.tell("The file is tidy already.")
        else:
            self.tell("Tidied, not saved yet. No value has changed.")

    def _apply(self, fix: Fix) -> None:
        if self.session.finish_editing():
            attempt(self.window, self.session, fix.label, fix.edit)

    def _apply_if_current(self, fix: Fix, document: Document) -> None:
        """A fix knows its line by number, so it must not outlive an edit that was still being typed."""
        if self.session.finish_editing() and self.session.document is document:
            self._apply(fix)

    def _problems_for(self, fix: Fix) -> list[Problem]:
        return [problem for problem in self.session.problems if fix in problem.fixes]

    def _start_afresh(self) -> None:
        self._offered.clear()
        self._follow()
        errors = self.session.error_count
        if errors > len(self._problems_for(ADD_VERSION)):
            text = f"This file has {counted(errors, 'error')}, so ODTK may misread it. F8 goes through them."
            self.messages.post(RESULT, "error", text, {"Show the First": self.next_problem_wanted.emit})

    def _follow(self) -> None:
        for fix, action in ((ADD_VERSION, partial(self._apply, ADD_VERSION)), (TIDY, self.tidy)):
            problems = self._problems_for(fix)
            text = ""
            if problems:
                others = (
                    f" See Problems for {len(problems) - 1} more of this kind." if len(problems) > 1 else ""
                )
                text = f"{capitalised(problems[0].message)}.{others}"
            if text != self._offered.get(fix, ""):  # a dismissed offer stays dismissed
                self._offered[fix] = text
                self.messages.clear(fix.label)
                if problems:
                    self.messages.post(fix.label, problems[0].severity, text, {fix.label: action})
