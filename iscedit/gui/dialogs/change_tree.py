"""Show proposed changes by satellite, each with a tick box."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from iscedit.changes import report
from iscedit.changes.proposal import Action, Change, SatelliteChanges
from iscedit.gnss import signals as gnss
from iscedit.gnss.units import Unit
from iscedit.gui import theme
from iscedit.system.text import counted

_NUMBERS = range(1, 5)
_CHANGE, _MESSAGE, _TIME = 3, 5, 6
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_STATES = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}


class ChangeTree(QTreeWidget):
    ticks_changed = Signal()

    def __init__(self, unit: Unit, sides: tuple[str, str], is_ticked: bool) -> None:
        super().__init__()
        self._unit, self._is_ticked = unit, is_ticked
        self._satellites: Sequence[SatelliteChanges] = ()
        self._items: list[QTreeWidgetItem] = []
        self._remarks: list[QTreeWidgetItem] = []
        self.setAccessibleName("Proposed changes")
        self.setAccessibleDescription("Press Space to tick or untick a change or a whole satellite.")
        self.setUniformRowHeights(True)
        self.setStyleSheet(theme.indicator_style())
        self.setAlternatingRowColors(True)
        self.setAllColumnsShowFocus(True)
        old, new = (f"{side} ({unit})" for side in sides)
        self.setHeaderLabels(["Signal", old, new, "Change (ns)", "Change (m)", "Source", "Sent (GPS time)"])
        for column in _NUMBERS:
            self.headerItem().setTextAlignment(column, _RIGHT)
        for column in (_MESSAGE, _TIME):
            self.headerItem().setTextAlignment(column, Qt.AlignmentFlag.AlignCenter)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setMinimumSectionSize(self.fontMetrics().horizontalAdvance("0" * 11))
        # Ticking a satellite changes many items; they are counted once.
        self._recount = QTimer(self, singleShot=True, interval=0)
        self._recount.timeout.connect(self.ticks_changed)
        self.itemChanged.connect(lambda: self._recount.start())
        self.currentItemChanged.connect(self._keep_to_tick_column)

    def show_changes(self, satellites: Sequence[SatelliteChanges]) -> None:
        """Fill the tree, keeping the ticks that the user has set already."""
        ticks = {(each.svn, change and change.signal): ticked for each, change, ticked in self._ticks()}
        self.clear()
        self._satellites, self._remarks = satellites, []
        self._items = [self._satellite_item(each, ticks) for each in satellites]
        self.addTopLevelItems(self._items)
        for item in self._items:
            item.setFirstColumnSpanned(True)
        for remark in self._remarks:
            remark.setFirstColumnSpanned(True)
        self.expandAll()
        changes = [change for each in satellites for change in each.changes]
        self.setColumnHidden(_MESSAGE, not any(change.message for change in changes))
        self.setColumnHidden(_TIME, not any(change.time for change in changes))
        self.ticks_changed.emit()

    def tick_all(self, is_ticked: bool) -> None:
        for item in self._items:
            item.setCheckState(0, _STATES[is_ticked])

    def chosen(self) -> list[SatelliteChanges]:
        ticked = {(each.svn, change) for each, change, is_ticked in self._ticks() if is_ticked}
        return [
            each._replace(changes=changes)
            for each in self._satellites
            if (changes := tuple(change for change in each.changes if (each.svn, change) in ticked))
            or (each.svn, None) in ticked
        ]

    def _ticks(self) -> Iterator[tuple[SatelliteChanges, Change | None, bool]]:
        for each, item in zip(self._satellites, self._items, strict=True):
            if not each.changes:
                yield each, None, item.checkState(0) == Qt.CheckState.Checked
            for place, change in enumerate(each.changes):
                child = item.child(place)
                yield each, change, child is not None and child.checkState(0) == Qt.CheckState.Checked

    def _keep_to_tick_column(self, item: QTreeWidgetItem | None) -> None:
        if item and self.currentColumn():  # or Space would do nothing
            self.setCurrentItem(item, 0)

    def _satellite_item(
        self, satellite: SatelliteChanges, ticks: dict[tuple[int, gnss.Signal | None], bool]
    ) -> QTreeWidgetItem:
        what = {
            Action.ADD: "new satellite",
            Action.REMOVE: "only in this file: tick to remove it",
            Action.EDIT: counted(len(satellite.changes), "change"),
        }[satellite.action]
        block = [f"Block {satellite.block.name}"] if satellite.block else []
        reasons = dict.fromkeys(
            f"unticked, since {each.held_back}" for each in satellite.changes if each.held_back
        )
        item = QTreeWidgetItem(["  ·  ".join([satellite.title, *block, what, *reasons])])
        font = self.font()
        font.setBold(True)
        item.setFont(0, font)
        item.setSizeHint(0, QSize(0, self.fontMetrics().height() + 6))  # all rows follow the first
        if satellite.action is not Action.EDIT:
            item.setIcon(0, theme.icon(satellite.action.name.lower()))
            item.setForeground(0, theme.colours().accent)
        item.setCheckState(0, _STATES[ticks.get((satellite.svn, None), self._is_ticked)])
        item.setFlags(item.flags() | Qt.ItemFlag.ItemIsAutoTristate)
        for change in satellite.changes:
            texts = [
                change.signal,
                report.old_text(satellite, change, self._unit),
                self._unit.shown(change.new),
                report.difference_text(change, Unit.NANOSECONDS),
                report.difference_text(change, Unit.METRES),
                change.message,
                report.time_text(change),
            ]
            child = QTreeWidgetItem(item, texts)
            is_ticked = ticks.get((satellite.svn, change.signal), self._is_ticked and not change.held_back)
            child.setCheckState(0, _STATES[is_ticked])
            spoken = (
                f"{satellite.title}, {change.signal}: from {texts[1] or 'nothing'} to {texts[2]} {self._unit}"
            )
            child.setData(0, Qt.ItemDataRole.AccessibleTextRole, spoken)
            for column in _NUMBERS:
                child.setTextAlignment(column, _RIGHT)
            for column in (_MESSAGE, _TIME):
                child.setTextAlignment(column, Qt.AlignmentFlag.AlignCenter)
            if change.remark:
                remark = QTreeWidgetItem(child, [f"{change.signal} {change.remark}"])  # a row has room for it
                remark.setIcon(0, theme.icon("info"))
                self._remarks.append(remark)
            if change.is_large:
                child.setIcon(0, theme.icon("warning"))
                child.setFont(_CHANGE, font)
                child.setData(0, Qt.ItemDataRole.AccessibleTextRole, f"{spoken}, a large change")
                for column in range(self.columnCount()):
                    child.setBackground(column, theme.colours().tints["warning"])
        return item
