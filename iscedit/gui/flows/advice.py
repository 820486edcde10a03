"""Say in the message bar, unasked, how the document stands and what could be done about it."""

from functools import partial

from PySide6.QtCore import QTimer

from iscedit.changes.report import summary
from iscedit.changes.update.proposing import propose_update
from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.flows.files import Files
from iscedit.gui.flows.fixes import Fixes
from iscedit.gui.flows.updates import REVIEW_UPDATE, Updates
from iscedit.gui.messages import RESULT
from iscedit.isc.checks.file_rules import ADD_VERSION, TIDY
from iscedit.isc.checks.problems import Fix, new_warnings
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.system.text import capitalised, counted

_PAUSE_MS = 250  # in typing, after which an offer that still stands is counted again
_UPDATE, _READ_ONLY = "update", "read-only"


class Advice(Flow):
    def __init__(self, context: Context, files: Files, updates: Updates, fixes: Fixes) -> None:
        super().__init__(context)
        self._files, self._updates, self._fixes = files, updates, fixes
        self._offered: dict[Fix, str] = {}
        self._document = self.session.document
        self._recount = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._recount.timeout.connect(self._renew_offer)
        self.session.changed.connect(self._follow)
        self.session.opened.connect(self._reset)
        files.saved.connect(self._report_save)

    def _report_save(self, saved_before: Document) -> None:
        self._warn_if_read_only()
        before = Validator(self.session.constellation).problems(saved_before)
        if warnings := new_warnings(before, self.session.problems):
            text = f"Saved, with {counted(len(warnings), 'new doubtful value')}. {warnings[0].message}."
            show = partial(self._fixes.panel.chosen.emit, warnings[0])
            self.messages.post(RESULT, "warning", text, {"Show and Fix": show})

    def _reset(self) -> None:
        self._offered.clear()
        self._follow()
        self._warn_if_read_only()
        self._offer_update()
        for problem in self.session.problems:
            if problem.needs_update:
                self._fixes.offer(problem)
        errors = self.session.error_count
        if errors > len(self._fixes.problems_with(ADD_VERSION)):
            text = f"This file has {counted(errors, 'error')}, so ODTK may misread it. F8 goes through them."
            self.messages.post(RESULT, "error", text, {"Show the First": self._fixes.panel.choose_next})

    def _warn_if_read_only(self) -> None:
        self.messages.clear(_READ_ONLY)
        if self.session.is_read_only:
            text = f"{self.session.name} is read-only for you, so save your edits elsewhere."
            self.messages.post(_READ_ONLY, "warning", text, {"Save As…": self._files.save_as})

    def _renew_offer(self) -> None:
        if self.messages.text_of(_UPDATE):
            self._offer_update()

    def _offer_update(self) -> None:
        """Offer the known values for today. A file of an earlier day may well have better ones than those."""
        document, constellation = self.session.document, self.session.constellation
        is_for_today = not document.day and not any(each.needs_update for each in self.session.problems)
        changes = (
            propose_update(document, constellation, None, built_in=True).ticked() if is_for_today else []
        )
        known = capitalised(str(constellation.known_days()))
        text = f"{known} can bring this file up to date: {summary(changes)}."
        if not changes:
            self.messages.clear(_UPDATE)
        elif text != self.messages.text_of(_UPDATE):
            buttons = {REVIEW_UPDATE: self._updates.update_from_built_in}
            self.messages.post(_UPDATE, "info", text, buttons, is_low_priority=True)

    def _verdict(self) -> str:
        session, errors = self.session, self.session.error_count
        counts = {"error": errors, "warning": len(session.problems) - errors}
        if found := " and ".join(counted(count, noun) for noun, count in counts.items() if count):
            return f"{found}. F8 goes to the next and offers its fix."
        known = session.constellation.known_days(session.document.svns)
        return f"No problems found. Checked against {known}. {known.caution}".strip()

    def _follow(self) -> None:
        self.messages.verdict.setText(self._verdict() if self.session.is_open else "")
        if self.session.document is not self._document:
            self._document = self.session.document
            self._recount.start()
        for fix, action in ((ADD_VERSION, partial(self._fixes.apply, ADD_VERSION)), (TIDY, self._fixes.tidy)):
            problems = self._fixes.problems_with(fix)
            others = f" See Problems for {len(problems) - 1} more of this kind." if len(problems) > 1 else ""
            text = f"{capitalised(problems[0].message)}.{others}" if problems else ""
            if text != self._offered.get(fix, ""):  # a dismissed offer stays dismissed
                self._offered[fix] = text
                self.messages.clear(fix.label)
                if problems:
                    self.messages.post(fix.label, problems[0].severity, text, {fix.label: action})
