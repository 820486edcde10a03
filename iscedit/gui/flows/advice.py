"""Say in the message bar, unasked, how the document stands and what could be done about it."""

from collections.abc import Callable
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
from iscedit.system.text import counted

_PAUSE_MS = 250  # in typing, after which the offer of an update is worked out again

# Each message in the bar has a topic, by which it is found and cleared.
_UPDATE_TOPIC = "update"
_READ_ONLY_TOPIC = "read-only"


class Advice(Flow):
    """Speak up when a file is opened, after each change, and when it is saved."""

    def __init__(self, context: Context, files: Files, updates: Updates, fixes: Fixes) -> None:
        super().__init__(context)
        self._files = files
        self._updates = updates
        self._fixes = fixes
        self._offered_texts: dict[Fix, str] = {}  # each fix's last message, even if it was dismissed
        self._last_document = self.session.document  # to tell an edit from the session's other changes
        self._problem_count = 0  # as of the last change
        self._was_read_only = False  # likewise

        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._renew_update_offer)
        self.session.changed.connect(self._advise_on_change)
        self.session.opened.connect(self._advise_on_opening)
        files.saved.connect(self._advise_on_saving)

    def _advise_on_opening(self) -> None:
        self._offered_texts.clear()
        self._advise_on_change()
        self._warn_if_read_only()

        self._offer_update()
        for problem in self.session.problems:
            if problem.needs_update:
                self._fixes.offer(problem)

        # A missing version has a message of its own, so it alone is no reason for this one.
        errors = self.session.error_count
        version_errors = len(self._fixes.problems_with(ADD_VERSION))
        if errors > version_errors:
            text = (
                f"This file has {counted(errors, 'error')}, so ODTK may misread it. F8 goes to the next one."
            )
            self.messages.post(RESULT, "error", text, {"Show First Error": self._fixes.panel.choose_next})

    def _advise_on_change(self) -> None:
        self.messages.verdict.setText(self._verdict() if self.session.is_open else "")
        if len(self.session.problems) != self._problem_count:
            self._problem_count = len(self.session.problems)
            self.messages.announce(self.messages.verdict.text())

        if self.session.document is not self._last_document:
            self._last_document = self.session.document
            self._pause.start()

        if self.session.is_read_only != self._was_read_only:
            self._was_read_only = self.session.is_read_only
            self._warn_if_read_only()

        self._offer_fix(ADD_VERSION, partial(self._fixes.apply, ADD_VERSION))
        self._offer_fix(TIDY, self._fixes.tidy)

    def _advise_on_saving(self, saved_before: Document) -> None:
        """Point out the doubtful values that have come in since the file was last saved."""
        problems_before = Validator(self.session.constellation).problems(saved_before)
        warnings = new_warnings(problems_before, self.session.problems)
        if not warnings:
            return
        first = warnings[0]
        text = f"Saved, with {counted(len(warnings), 'new warning')}. {first.message}"
        show_first = partial(self._fixes.panel.chosen.emit, first)
        self.messages.post(RESULT, "warning", text, {"Show and Fix": show_first})

    def _verdict(self) -> str:
        """Sum up the checks, for the bar to show while it has no message."""
        session = self.session
        errors = session.error_count
        warnings = len(session.problems) - errors

        counts = []
        if errors:
            counts.append(counted(errors, "error"))
        if warnings:
            counts.append(counted(warnings, "warning"))
        if counts:
            return f"The file has {' and '.join(counts)}. F8 goes to the next problem and offers its fix."

        known_days = session.constellation.known_days(session.document.svns)
        return f"No problems found. Checked against {known_days}. {known_days.caution}".strip()

    def _warn_if_read_only(self) -> None:
        self.messages.clear(_READ_ONLY_TOPIC)
        if self.session.is_read_only:
            text = (
                f"{self.session.name} is read-only for you. To keep any edits, save them under another name."
            )
            self.messages.post(_READ_ONLY_TOPIC, "warning", text, {"Save As…": self._files.save_as})

    def _offer_fix(self, fix: Fix, action: Callable[[], object]) -> None:
        """Offer a fix of the whole file for as long as some problem has it. Its label is the topic."""
        problems = self._fixes.problems_with(fix)
        text = ""
        if problems:
            text = problems[0].message
        if len(problems) > 1:
            text += f" The Problems tab lists {counted(len(problems) - 1, 'similar problem')}."

        if text == self._offered_texts.get(fix, ""):
            return  # so that a dismissed offer stays dismissed
        self._offered_texts[fix] = text
        self.messages.clear(fix.label)
        if problems:
            self.messages.post(fix.label, problems[0].severity, text, {fix.label: action})

    def _renew_update_offer(self) -> None:
        """Bring the offer of an update up to date, unless it was dismissed or never made."""
        if self.messages.text_of(_UPDATE_TOPIC):
            self._offer_update()

    def _offer_update(self) -> None:
        """Offer today's known values, but not to a file with a date: its own may suit that day better."""
        document = self.session.document
        constellation = self.session.constellation
        is_offered_by_a_problem = any(problem.needs_update for problem in self.session.problems)

        changes = []
        if not document.day and not is_offered_by_a_problem:
            changes = propose_update(document, constellation, broadcast=None, built_in=True).ticked()
        if not changes:
            self.messages.clear(_UPDATE_TOPIC)
            return

        known_days = constellation.known_days()
        text = f"This file can be updated ({summary(changes)}) from {known_days}. {known_days.advice}".strip()
        if text != self.messages.text_of(_UPDATE_TOPIC):
            buttons = {REVIEW_UPDATE: self._updates.update_from_built_in}
            self.messages.post(_UPDATE_TOPIC, "info", text, buttons, is_low_priority=True)
