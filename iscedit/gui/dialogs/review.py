"""Show the one review that updates, comparisons and imports all go through."""

from datetime import date

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QVBoxLayout,
    QWidget,
)

from iscedit.changes import report
from iscedit.changes.proposal import Action, Proposal, SatelliteChanges, changes_tgd
from iscedit.gnss.signals import Signal
from iscedit.gui import theme
from iscedit.gui.dialogs.change_tree import ChangeTree, LargeChangeLegend
from iscedit.gui.dialogs.remarks import RemarksView
from iscedit.gui.session import Session
from iscedit.gui.spreadsheet import copy_table, local_style
from iscedit.system.text import capitalised, counted

_COPY_TGDS = "Copy T&gds"
_COPY_CHANGES = "&Copy Changes"


class ReviewDialog(QDialog):
    """From the top: a headline, the subtitle, remarks, any questions, the tree of changes, and the buttons.

    The dialog changes nothing itself. Once it is accepted, the caller applies `tree.chosen()` and `new_day`.
    """

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        *,
        title: str,
        subtitle: str,
        source: str,
        is_comparison: bool = False,
        old_title: str = "Old",
        new_title: str = "New",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.proposal = Proposal()  # the one that is shown; the answer to a question replaces it
        self.new_day: date | None = None  # that the user has said the file is for
        self._session = session
        self.source = source  # where the new values come from, as a copied table names it
        self._is_comparison = is_comparison

        self.headline = theme.heading()
        self.notes = RemarksView()
        # A comparison starts with nothing ticked, since the user may only want to look.
        self.tree = ChangeTree(session.unit, old_title, new_title, starts_ticked=not is_comparison)
        self.tree.ticks_changed.connect(self._follow_ticks)
        self.legend = LargeChangeLegend()

        self._layout = QVBoxLayout(self)
        self._layout.addWidget(self.headline)
        if subtitle:
            self._layout.addWidget(theme.plain_label(subtitle, wrap=True))
        self._layout.addWidget(self.notes)
        self._layout.addWidget(self.tree, stretch=1)
        self._layout.addWidget(self.legend)
        self._layout.addLayout(self._make_tick_row())
        self._layout.addLayout(self._make_button_row())

        self.apply.setDefault(True)
        theme.size_in_lines(self, width=60, height=50)
        self.tree.setFocus()

    def _make_tick_row(self) -> QHBoxLayout:
        self._tick_summary = theme.plain_label(wrap=True)
        self.largest_first = QCheckBox("La&rgest changes first")
        self.largest_first.setStyleSheet(theme.indicator_style())
        self.largest_first.toggled.connect(self._fill_tree)

        row = QHBoxLayout()
        row.addWidget(theme.button("Tick A&ll", lambda: self.tree.tick_all(True)))
        row.addWidget(theme.button("Tick &None", lambda: self.tree.tick_all(False)))
        row.addWidget(self._tick_summary, stretch=1)
        row.addWidget(self.largest_first)
        return row

    def _make_button_row(self) -> QHBoxLayout:
        self._copy_changes_button = theme.button(_COPY_CHANGES, self._copy_changes)
        self._copy_changes_button.setToolTip(
            "Copy the ticked changes as a table for Excel or an e-mail. If none is ticked, copy all."
        )
        self._copy_tgds_button = theme.button(_COPY_TGDS, self._copy_tgds)
        self._copy_tgds_button.setToolTip(
            "Copy the ticked Tgds for ODTK's catalog, as a list of SVN, PRN and seconds."
        )

        apply_title = "&Take Ticked Values" if self._is_comparison else "&Apply"
        cancel_title = "Close" if self._is_comparison else "Cancel"
        buttons = QDialogButtonBox()
        self.apply = buttons.addButton(apply_title, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(cancel_title, QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        row = QHBoxLayout()
        row.addWidget(self._copy_changes_button)
        row.addWidget(self._copy_tgds_button)
        row.addStretch()
        row.addWidget(buttons)
        return row

    def add_question(self, question: QWidget) -> None:
        """Put the question just above the tree, and give it the focus."""
        self._layout.insertWidget(self._layout.indexOf(self.tree), question)
        question.setFocus()

    def add_above_notes(self, panel: QWidget) -> None:
        """Put a panel below the headline. It shares the room with the tree."""
        self._layout.insertWidget(self._layout.indexOf(self.notes), panel, stretch=1)

    def show_proposal(self, proposal: Proposal) -> None:
        self.proposal = proposal
        self.headline.setText(proposal.question or self._summary())
        self.legend.setVisible(bool(report.large_changes(proposal.satellites)))

        self.notes.show_remarks(proposal.remarks)
        if not proposal.satellites and not proposal.question:  # the remarks are all that there is to read
            self.notes.unfold_notes()
        self._fit_notes()

        has_edits = any(satellite.action is Action.EDIT for satellite in proposal.satellites)
        self.largest_first.setVisible(has_edits)
        # Large changes go to the top when the tree is first filled. After that it is the user's choice.
        is_first_filling = self.tree.topLevelItemCount() == 0
        if is_first_filling and report.large_changes(self._changes_in_summary()):
            self.largest_first.setChecked(True)
        self._fill_tree()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_notes()

    def _changes_in_summary(self) -> list[SatelliteChanges]:
        """Return all the differences of a comparison, but otherwise only the changes that start ticked."""
        return self.proposal.satellites if self._is_comparison else self.proposal.ticked()

    def _summary(self) -> str:
        proposal = self.proposal
        satellites = self._changes_in_summary()
        if not self._is_comparison:
            summary = report.summary(satellites)
        elif satellites:
            summary = f"The files differ in {counted(len(satellites), 'satellite')}"
        else:
            summary = "The values are the same"

        if large_changes := report.large_changes(satellites):
            summary += f"; {report.large_summary(large_changes)}"
        if satellites != proposal.satellites:
            summary += "; others start unticked" if satellites else " unless you tick some"
        if proposal.skipped:
            summary += f"; {counted(len(proposal.skipped), 'item')} skipped"
        return capitalised(summary)

    def _fit_notes(self) -> None:
        """Allow the remarks a quarter of the dialog, or half if the tree is empty."""
        self.notes.limit_height(self.height() // 4 if self.proposal.satellites else self.height() // 2)

    def _satellites_in_order(self) -> list[SatelliteChanges]:
        satellites = self.proposal.satellites
        return report.largest_first(satellites) if self.largest_first.isChecked() else satellites

    def _fill_tree(self) -> None:
        self.tree.show_changes(self._satellites_in_order())

    def _follow_ticks(self) -> None:
        """Sum up what is ticked, and enable the buttons that have something to work on."""
        proposal = self.proposal
        chosen = self.tree.chosen()
        self._tick_summary.setText(self._describe_ticks(chosen))

        # An SVN or a day that the user has given is worth applying, even if no value changes.
        has_assigned_svn = any(received.assignment for received in proposal.received)
        has_something_to_apply = bool(chosen or has_assigned_svn or self.new_day)
        self.apply.setEnabled(has_something_to_apply and not proposal.question)

        # The copy buttons may still say "Copied", which is no longer true of these ticks.
        self._copy_changes_button.setText(_COPY_CHANGES)
        self._copy_changes_button.setEnabled(bool(proposal.satellites))
        self._copy_tgds_button.setText(_COPY_TGDS)
        self._copy_tgds_button.setEnabled(changes_tgd(chosen))
        self._copy_tgds_button.setVisible(changes_tgd(proposal.satellites) and not self._is_comparison)

    def _describe_ticks(self, chosen: list[SatelliteChanges]) -> str:
        if not self.proposal.satellites:
            return ""
        if not chosen:
            return "No change is ticked"
        if chosen == self._satellites_in_order():  # the headline has counted them
            return "All changes are ticked"
        return f"Ticked: {report.summary(chosen)}"

    def _copy_changes(self) -> None:
        changes = self.tree.chosen() or self._satellites_in_order()
        copy_table(report.change_table(changes, self.source, local_style().decimal_mark))
        self._copy_changes_button.setText("Copied")

    def _copy_tgds(self) -> None:
        tgd_of_svn = {}
        for satellite in self.tree.chosen():
            for change in satellite.changes:
                if change.signal == Signal.TGD:
                    tgd_of_svn[satellite.svn] = change.new

        # The list names the PRNs of the day that the file will be for.
        day = self.new_day or self._session.document.day
        constellation = self._session.constellation._replace(day=day)
        QApplication.clipboard().setText(report.tgd_list(tgd_of_svn, constellation))
        self._copy_tgds_button.setText("Copied")
