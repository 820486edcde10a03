"""Show the one review that updates, comparisons and imports all go through."""

from datetime import date

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from iscedit.changes import report
from iscedit.changes.proposal import TGD_REMINDER, Action, Proposal, SatelliteChanges, changes_tgd
from iscedit.gnss.units import Unit
from iscedit.gui import theme
from iscedit.gui.dialogs.change_tree import ChangeTree
from iscedit.gui.dialogs.prompts import ChoiceQuestion
from iscedit.gui.session import Session
from iscedit.gui.spreadsheet import copy_table, local_style
from iscedit.system.text import capitalised, counted

_COPY_TGDS = "Copy &Tgds"
_COPY_CHANGES = "&Copy Changes"
_UNIT_TITLES = {
    Unit.NANOSECONDS: "Nano&seconds",
    Unit.PICOSECONDS: "&Picoseconds",
    Unit.METRES: "&Metres",
    Unit.CENTIMETRES: "C&entimetres",
    Unit.MILLIMETRES: "M&illimetres",
    Unit.STEPS: "&Broadcast steps",
}


class ReviewDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        subtitle: str,
        source: str,
        session: Session,
        is_comparison: bool = False,
    ) -> None:
        """Build the review. A comparison starts with nothing ticked, since the user may only look."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self.proposal = Proposal()
        self.new_day: date | None = None  # that the user has said the file is for
        self._session, self._source, self._is_comparison = session, source, is_comparison
        self.headline = theme.heading()
        self.notes = QListWidget()
        self.notes.setAccessibleName("Notes, and what was skipped")
        self.notes.setWordWrap(True)
        self.notes.setSpacing(2)
        self.notes.setIconSize(QSize(16, 16))
        self.notes.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.notes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        sides = ("This file", "Other") if is_comparison else ("Old", "New")
        self.tree = ChangeTree(session.unit, sides, is_ticked=not is_comparison)
        self.tree.ticks_changed.connect(self._count)
        self._ticked = theme.plain_label(wrap=True)
        buttons = QDialogButtonBox()
        self.apply = buttons.addButton(
            "&Take Over" if is_comparison else "&Apply", buttons.ButtonRole.AcceptRole
        )
        buttons.addButton("Close" if is_comparison else "Cancel", buttons.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.largest_first = QCheckBox("Lar&gest changes first")
        self.largest_first.setStyleSheet(theme.indicator_style())
        self.largest_first.toggled.connect(self._fill_tree)
        ticks, bottom = QHBoxLayout(), QHBoxLayout()
        ticks.addWidget(theme.button("Tick A&ll", lambda: self.tree.tick_all(True)))
        ticks.addWidget(theme.button("Tick &None", lambda: self.tree.tick_all(False)))
        ticks.addWidget(self._ticked, 1)
        ticks.addWidget(self.largest_first)
        self._copy_all = theme.button(_COPY_CHANGES, self._copy_changes)
        self._copy_all.setToolTip("The ticked changes, or all if none is, as a table for Excel or an e-mail")
        bottom.addWidget(self._copy_all)
        self._copy = theme.button(_COPY_TGDS, self._copy_tgds)
        self._copy.setToolTip("The ticked Tgds as a list of SVN, PRN and seconds, for ODTK's catalog")
        bottom.addWidget(self._copy)
        bottom.addStretch()
        bottom.addWidget(buttons)
        self._layout = QVBoxLayout(self)
        self._layout.addWidget(self.headline)
        self._layout.addWidget(theme.plain_label(subtitle, wrap=True))
        self._layout.addWidget(self.notes)
        self._layout.addWidget(self.tree, 1)
        self._layout.addLayout(ticks)
        self._layout.addLayout(bottom)
        self.apply.setDefault(True)
        theme.size_in_lines(self, 60, 50)
        self.tree.setFocus()

    def add_question(self, question: QWidget) -> None:
        self._layout.insertWidget(self._layout.indexOf(self.tree), question)
        question.setFocus()

    def show_proposal(self, proposal: Proposal) -> None:
        self.proposal = proposal
        summary = report.summary(proposal.ticked())
        if self._is_comparison:
            differing = counted(len(proposal.satellites), "satellite")
            summary = f"The files differ in {differing}" if proposal.satellites else "The values are the same"
        if large := report.large_changes(proposal.satellites if self._is_comparison else proposal.ticked()):
            summary += f"; {report.large_summary(large)}"
        if proposal.ticked() != proposal.satellites and not self._is_comparison:
            summary += ", besides those left unticked"
        skipped = f"; {len(proposal.skipped)} skipped" if proposal.skipped else ""
        self.headline.setText(proposal.question or capitalised(summary) + skipped)
        notes = list(proposal.notes)
        if changes_tgd(proposal.ticked()) and not self._is_comparison:
            notes.append(TGD_REMINDER)
        self.notes.clear()
        for warning in proposal.cautions + [f"Skipped: {reason}" for reason in proposal.skipped]:
            item = QListWidgetItem(theme.icon("warning"), warning, self.notes)
            item.setBackground(theme.colours().tints["warning"])
        for note in notes:
            QListWidgetItem(theme.icon("info"), note, self.notes)
        self.notes.setVisible(self.notes.count() > 0)
        self._fit_notes()
        self.largest_first.setVisible(any(each.action is Action.EDIT for each in proposal.satellites))
        if large and not self.tree.topLevelItemCount():  # after that it is the user's choice
            self.largest_first.setChecked(True)
        self._fill_tree()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_notes()

    def _in_order(self) -> list[SatelliteChanges]:
        satellites = self.proposal.satellites
        return report.largest_first(satellites) if self.largest_first.isChecked() else satellites

    def _fill_tree(self) -> None:
        self.tree.show_changes(self._in_order())

    def _fit_notes(self) -> None:
        self.notes.doItemsLayout()
        last = self.notes.item(self.notes.count() - 1)
        needed = self.notes.visualItemRect(last).bottom() + 8 if last else 0
        self.notes.setFixedHeight(min(needed, self.height() // (4 if self.proposal.satellites else 2)))

    def _count(self) -> None:
        chosen = self.tree.chosen()
        self._ticked.setText(f"Ticked: {report.summary(chosen)}" if chosen else "Nothing is ticked")
        is_assigned = any(each.assignment for each in self.proposal.received)
        self.apply.setEnabled(bool(chosen or is_assigned or self.new_day) and not self.proposal.question)
        self._copy.setText(_COPY_TGDS)
        self._copy_all.setText(_COPY_CHANGES)
        self._copy_all.setEnabled(bool(self.proposal.satellites))
        self._copy.setEnabled(changes_tgd(chosen))
        self._copy.setVisible(changes_tgd(self.proposal.satellites) and not self._is_comparison)

    def _copy_changes(self) -> None:
        changes = self.tree.chosen() or self._in_order()
        copy_table(report.change_table(changes, self._source, local_style().decimal_mark))
        self._copy_all.setText("Copied")

    def _copy_tgds(self) -> None:
        tgds = {
            each.svn: one.new for each in self.tree.chosen() for one in each.changes if one.signal == "Tgd"
        }
        constellation = self._session.constellation._replace(day=self.new_day or self._session.document.day)
        QApplication.clipboard().setText(report.tgd_list(tgds, constellation))
        self._copy.setText("Copied")


class UnitQuestion(ChoiceQuestion):
    def __init__(self) -> None:
        question = "The table names no unit, and its numbers cannot be seconds. What are they in?"
        super().__init__(question, _UNIT_TITLES)
