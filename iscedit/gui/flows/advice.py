"""Say in the message bar what is wrong with the document, and offer the fixes."""

from functools import partial

from PySide6.QtCore import QTimer

from iscedit.changes.report import summary
from iscedit.changes.update import propose_update
from iscedit.gui.editing import attempt
from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.flows.files import Files
from iscedit.gui.flows.updates import Updates
from iscedit.gui.messages import REMINDER, RESULT
from iscedit.gui.panels.problems import ProblemsPanel
from iscedit.isc.checks.file_rules import ADD_VERSION, TIDY
from iscedit.isc.checks.problems import Diagnostic, Fix, new_warnings
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.system.text import capitalised, counted

_PAUSE_MS = 250  # in typing, after which an offer that still stands is counted again
_BUILT_IN, _READ_ONLY = "built-in", "read-only"


class Advice(Flow):
    def __init__(self, context: Context, files: Files, updates: Updates, problems: ProblemsPanel) -> None:
        super().__init__(context)
        self._files, self._updates, self._problems = files, updates, problems
        self._offered: dict[Fix, str] = {}
        self._document = self.session.document
        self._recount = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._recount.timeout.connect(self._renew_offer)
        self.session.changed.connect(self._follow)
        self.session.opened.connect(self._reset)
        files.saved.connect(self.report_new_warnings)
        problems.chosen.connect(self.offer)

    def offer(self, problem: Diagnostic) -> None:
        for fix in problem.fixes:  # one button for each fix is enough
            self.messages.clear(fix.label)
        buttons = {
            fix.label: partial(self._apply_if_current, fix, self.session.document) for fix in problem.fixes
        }
        self.messages.post(
            RESULT, problem.severity, f"{problem.place}: {capitalised(problem.message)}.", buttons
        )

    def report_new_warnings(self, saved_before: Document) -> None:
        self._warn_if_read_only()
        session = self.session
        if warnings := new_warnings(
            Validator(session.constellation).problems(saved_before), session.problems
        ):
            text = f"Saved, with {counted(len(warnings), 'new doubtful value')}. {warnings[0].message}."
            self.messages.post(
                RESULT, "warning", text, {"Show and Fix": lambda: self._problems.chosen.emit(warnings[0])}
            )

    def tidy(self) -> None:
        before = self.session.document
        self._apply(TIDY)
        if self._problems_for(TIDY):
            self.session.tell(
                "Damaged lines are not tidied, since that would be a guess. Mend the errors first."
            )
        elif self.session.document is before:
            self.session.tell("The file is tidy already.")
        else:
            self.session.tell("Tidied, not saved yet. No value has changed.")

    def _apply(self, fix: Fix) -> None:
        if self.session.finish_editing():
            attempt(self.window, self.session, fix.label, fix.edit)

    def _apply_if_current(self, fix: Fix, document: Document) -> None:
        """Apply the fix, unless an edit has changed the document whose line numbers it holds."""
        if self.session.finish_editing() and self.session.document is document:
            self._apply(fix)

    def _problems_for(self, fix: Fix) -> list[Diagnostic]:
        return [problem for problem in self.session.problems if fix in problem.fixes]

    def _reset(self) -> None:
        self._offered.clear()
        self._follow()
        self._warn_if_read_only()
        self._offer_built_in_values()
        errors = self.session.error_count
        if errors > len(self._problems_for(ADD_VERSION)):
            text = f"This file has {counted(errors, 'error')}, so ODTK may misread it. F8 goes through them."
            self.messages.post(RESULT, "error", text, {"Show the First": self._problems.choose_next})

    def _warn_if_read_only(self) -> None:
        self.messages.clear(_READ_ONLY)
        if self.session.is_read_only:
            text = f"{self.session.name} or its folder is read-only for you, so save your edits elsewhere."
            self.messages.post(_READ_ONLY, "warning", text, {"Save As…": self._files.save_as})

    def _renew_offer(self) -> None:
        if self.messages.text_of(_BUILT_IN):
            self._offer_built_in_values()

    def _offer_built_in_values(self) -> None:
        session = self.session
        changes = propose_update(session.document, session.constellation, None, built_in=True).satellites
        day = session.constellation.last_day()
        text = f"The built-in values of {day} can bring this file up to date: {summary(changes)}."
        if not changes:
            self.messages.clear(_BUILT_IN)
        elif text != self.messages.text_of(_BUILT_IN):
            self.messages.post(
                _BUILT_IN,
                "info",
                text,
                {"Review Update…": self._updates.update_from_built_in},
                is_low_priority=True,
            )

    def _verdict(self) -> str:
        session, errors = self.session, self.session.error_count
        counts = {"error": errors, "warning": len(session.problems) - errors}
        if found := " and ".join(counted(count, noun) for noun, count in counts.items() if count):
            return f"{found}. F8 goes to the next and offers its fix."
        day = session.constellation.last_day()
        return f"No problems found. Checked against the {session.system} broadcasts up to {day}."

    def _follow(self) -> None:
        self.messages.verdict.setText(self._verdict() if self.session.is_open else "")
        if self.session.document is not self._document:
            self._document = self.session.document
            self.messages.clear(REMINDER)
            self._recount.start()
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
