"""Show proposed changes by satellite, each with a tick box."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QLabel, QTreeWidget, QTreeWidgetItem, QWidget

from iscedit.changes import report
from iscedit.changes.proposal import Action, Change, SatelliteChanges
from iscedit.gnss import signals as gnss
from iscedit.gnss.delays import LARGE_CHANGE, LARGE_CHANGE_TEXT
from iscedit.gnss.units import Unit
from iscedit.gui import theme
from iscedit.system.text import counted

# The tree's columns. The tick boxes are in the first. The last one that is shown takes up the spare width.
# That must not be a column of numbers, which would then stand far from the others, so there is an empty one.
_SIGNAL, _OLD, _NEW, _CHANGE_NS, _CHANGE_M, _CHANGED_BY, _MESSAGE, _TIME, _FILLER = range(9)
_MIN_COLUMN_WIDTH = 11  # digits

# Whether each box is ticked, by SVN and signal. The signal is None for a satellite that lists no changes,
# such as one to remove: only its own box counts then.
_Ticks = dict[tuple[int, gnss.Signal | None], bool]


class ChangeTree(QTreeWidget):
    """The tree has an item for each satellite, below it one for each change, and below that any remark."""

    ticks_changed = Signal()
    change_selected = Signal(int, object)  # its SVN and its signal

    def __init__(self, unit: Unit, old_title: str, new_title: str, starts_ticked: bool) -> None:
        super().__init__()
        self._unit = unit  # of the old and new values
        self._starts_ticked = starts_ticked  # but a change that is held back never does
        self._satellites: Sequence[SatelliteChanges] = ()
        self._satellite_items: list[QTreeWidgetItem] = []  # one for each of the satellites

        self.setAccessibleName("Proposed changes")
        self.setAccessibleDescription("Press Space to tick or untick a change or a whole satellite.")
        self.setUniformRowHeights(True)
        self.setStyleSheet(theme.indicator_style())
        self.setAlternatingRowColors(True)
        self.setAllColumnsShowFocus(True)

        old_heading = f"{old_title} ({unit})"
        new_heading = f"{new_title} ({unit})"
        self.setHeaderLabels(
            [
                "Signal",
                old_heading,
                new_heading,
                "Change (ns)",
                "Change (m)",
                "Changed by",
                "Source",
                "Sent (GPS time)",
                "",
            ]
        )
        _align_columns(self.headerItem())
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setMinimumSectionSize(self.fontMetrics().horizontalAdvance("0" * _MIN_COLUMN_WIDTH))

        # Ticking a satellite changes many items. The timer makes one signal of them all.
        self._tick_timer = QTimer(self, singleShot=True, interval=0)
        self._tick_timer.timeout.connect(self.ticks_changed)
        self.itemChanged.connect(lambda: self._tick_timer.start())
        self.itemChanged.connect(self._tick_partners)
        self.currentItemChanged.connect(self._keep_to_tick_column)
        self.currentItemChanged.connect(self._announce_selection)

    def show_changes(self, satellites: Sequence[SatelliteChanges]) -> None:
        """Fill the tree, keeping the ticks that the user has set already."""
        earlier_ticks = self._ticks()
        self._satellites = ()  # clearing moves the selection, and nothing must then ask about the old items
        self._satellite_items = []
        self.clear()
        self._satellites = satellites
        self._satellite_items = [self._satellite_item(satellite, earlier_ticks) for satellite in satellites]
        self.addTopLevelItems(self._satellite_items)

        # Titles and remarks run across all columns. Qt takes that only from an item that is in the tree.
        for item in self._satellite_items:
            item.setFirstColumnSpanned(True)
            for change_item in _children(item):
                for remark_item in _children(change_item):
                    remark_item.setFirstColumnSpanned(True)
        self.expandAll()

        changes = [change for satellite in satellites for change in satellite.changes]
        self.setColumnHidden(_CHANGED_BY, not any(change.changed_by for change in changes))
        self.setColumnHidden(_MESSAGE, not any(change.message for change in changes))
        self.setColumnHidden(_TIME, not any(change.time for change in changes))
        self.setColumnHidden(_FILLER, not self.isColumnHidden(_TIME))
        self.ticks_changed.emit()

    def tick_all(self, is_ticked: bool) -> None:
        for item in self._satellite_items:
            _set_ticked(item, is_ticked)

    def chosen(self) -> list[SatelliteChanges]:
        """Return the satellites that have a tick, each with only its ticked changes."""
        chosen = []
        for satellite, item in zip(self._satellites, self._satellite_items, strict=True):
            ticked_changes = tuple(
                change
                for change, change_item in zip(satellite.changes, _children(item), strict=True)
                if _is_ticked(change_item)
            )
            if ticked_changes:
                chosen.append(satellite._replace(changes=ticked_changes))
            elif not satellite.changes and _is_ticked(item):
                chosen.append(satellite)
        return chosen

    def _ticks(self) -> _Ticks:
        ticks: _Ticks = {}
        for satellite, item in zip(self._satellites, self._satellite_items, strict=True):
            if not satellite.changes:
                ticks[satellite.svn, None] = _is_ticked(item)
            for change, change_item in zip(satellite.changes, _children(item), strict=True):
                ticks[satellite.svn, change.signal] = _is_ticked(change_item)
        return ticks

    def _tick_partners(self, item: QTreeWidgetItem) -> None:
        """Give a Tgd and the ISCs derived from it the same tick, since either alone spoils the row."""
        parent = item.parent()
        if parent not in self._satellite_items:
            return
        changes = self._satellites[self._satellite_items.index(parent)].changes
        tgd = next((change for change in changes if change.signal is gnss.Signal.TGD), None)
        if tgd is None:
            return

        # An ISC that is held back while its Tgd is not is the user's own value, and has its own tick.
        partners = [
            change_item
            for change, change_item in zip(changes, _children(parent), strict=True)
            if change is tgd or (change.is_derived and bool(change.held_back) == bool(tgd.held_back))
        ]
        if item in partners:
            for partner in partners:
                _set_ticked(partner, _is_ticked(item))

    def _announce_selection(self, item: QTreeWidgetItem | None) -> None:
        """Say which change is selected. A satellite stands for its first one."""
        for satellite, satellite_item in zip(self._satellites, self._satellite_items, strict=True):
            if item is not None and satellite.changes and satellite_item in (item, item.parent()):
                index = max(satellite_item.indexOfChild(item), 0)
                self.change_selected.emit(satellite.svn, satellite.changes[index].signal)

    def _keep_to_tick_column(self, item: QTreeWidgetItem | None) -> None:
        if item and self.currentColumn() != _SIGNAL:  # or Space would do nothing
            self.setCurrentItem(item, _SIGNAL)

    def _satellite_item(self, satellite: SatelliteChanges, earlier_ticks: _Ticks) -> QTreeWidgetItem:
        item = QTreeWidgetItem([_satellite_title(satellite)])
        item.setFont(_SIGNAL, self._bold_font())
        item.setSizeHint(_SIGNAL, QSize(0, self.fontMetrics().height() + 6))  # all rows follow the first
        if satellite.action is not Action.EDIT:
            item.setIcon(_SIGNAL, theme.icon("add" if satellite.action is Action.ADD else "remove"))
            item.setForeground(_SIGNAL, theme.colours().accent)

        # The satellite's box follows those of its changes, if it has any.
        _set_ticked(item, earlier_ticks.get((satellite.svn, None), self._starts_ticked))
        item.setFlags(item.flags() | Qt.ItemFlag.ItemIsAutoTristate)

        for change in satellite.changes:
            change_item = self._add_change_item(item, satellite, change)
            starts_ticked = self._starts_ticked and not change.held_back
            _set_ticked(change_item, earlier_ticks.get((satellite.svn, change.signal), starts_ticked))
        return item

    def _add_change_item(
        self, parent: QTreeWidgetItem, satellite: SatelliteChanges, change: Change
    ) -> QTreeWidgetItem:
        old = report.old_text(satellite, change, self._unit)
        new = self._unit.shown(change.new)
        texts = [
            change.signal,
            old,
            new,
            report.difference_text(change, Unit.NANOSECONDS),
            report.difference_text(change, Unit.METRES),
            change.changed_by,
            change.message,
            report.time_text(change),
        ]
        item = QTreeWidgetItem(parent, texts)
        _align_columns(item)

        spoken = f"{satellite.title}, {change.signal}: from {old or 'nothing'} to {new} {self._unit}"
        if change.changed_by:
            spoken += f", changed by {change.changed_by}"
        if change.is_large:
            spoken += ", a large change"
            self._mark_as_large(item)
        item.setData(_SIGNAL, Qt.ItemDataRole.AccessibleTextRole, spoken)

        if change.remark:  # no column has room for it, so it gets a row
            remark_item = QTreeWidgetItem(item, [f"{change.signal} {change.remark}"])
            remark_item.setIcon(_SIGNAL, theme.icon("info"))
        return item

    def _mark_as_large(self, item: QTreeWidgetItem) -> None:
        item.setIcon(_SIGNAL, theme.icon("warning"))
        item.setFont(_CHANGE_NS, self._bold_font())
        for column in range(self.columnCount()):
            item.setBackground(column, theme.colours().tints["warning"])

    def _bold_font(self) -> QFont:
        font = self.font()
        font.setBold(True)
        return font


class LargeChangeLegend(QWidget):
    """A line that says what the triangle on a row of the tree means."""

    def __init__(self) -> None:
        super().__init__()
        triangle = QLabel()
        triangle.setPixmap(theme.icon("warning").pixmap(16))
        centimetres = Unit.CENTIMETRES.from_seconds(LARGE_CHANGE)
        self.label = theme.plain_label(
            f"A triangle marks a large change: over {LARGE_CHANGE_TEXT} ({centimetres:.0f} cm of range), "
            "or between a number and n/a.",
            wrap=True,
        )

        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(triangle)
        layout.addWidget(self.label, stretch=1)


def _satellite_title(satellite: SatelliteChanges) -> str:
    """Return a line such as "SVN 50  ·  Block IIR-M  ·  2 changes  ·  unticked, since it is kept"."""
    parts = [f"SVN {satellite.svn} (PRN {satellite.prn})" if satellite.prn else f"SVN {satellite.svn}"]
    if satellite.block:
        parts.append(f"Block {satellite.block.name}")

    if satellite.remark:
        verb = "add" if satellite.action is Action.ADD else "remove"
        parts.append(f"{satellite.remark}: tick to {verb} it")
    elif satellite.action is Action.ADD:
        parts.append("new satellite")
    elif satellite.action is Action.REMOVE:
        parts.append("only in this file: tick to remove it")
    else:
        parts.append(counted(len(satellite.changes), "change"))

    for change in satellite.changes:
        explanation = f"unticked, since {change.held_back}"
        if change.held_back and explanation not in parts:
            parts.append(explanation)
    return "  ·  ".join(parts)


def _align_columns(item: QTreeWidgetItem) -> None:
    for column in (_OLD, _NEW, _CHANGE_NS, _CHANGE_M):
        item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    for column in (_CHANGED_BY, _MESSAGE, _TIME):
        item.setTextAlignment(column, Qt.AlignmentFlag.AlignCenter)


def _children(item: QTreeWidgetItem) -> list[QTreeWidgetItem]:
    children = [item.child(index) for index in range(item.childCount())]
    return [child for child in children if child is not None]


def _is_ticked(item: QTreeWidgetItem) -> bool:
    return item.checkState(_SIGNAL) == Qt.CheckState.Checked


def _set_ticked(item: QTreeWidgetItem, is_ticked: bool) -> None:
    item.setCheckState(_SIGNAL, Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)
