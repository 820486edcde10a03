"""Suggest the role of each column, from its headings and what it holds."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from iscedit.gnss.signals import Signal, System
from iscedit.system.errors import IscError
from iscedit.tables import words
from iscedit.tables.grid import Grid
from iscedit.tables.roles import Column, ColumnRole, OfSatellite, Question, Topic, holds_values
from iscedit.tables.suggesting.header import Header, has_figure, satellites_over
from iscedit.tables.units import names_uncertainty, unit_alone

_SAMPLE_ROWS = 200  # that tell what a column holds
# A column that is headed so is asked about even if it has no rival.
_NOT_THE_VALUE = r"(?i)\b(old|previous|min|max|(min|max)imum|diff\w*|delta|change)\b|Δ"
_VALUE_WORD = r"(?i)\b(ISCs?|delays?|values?|measured|corrections?)\b"


class ColumnSuggestion(NamedTuple):
    roles: list[ColumnRole | None]
    question: Question | None  # about the first role that is open
    doubts: dict[int, str]  # why a column that is ignored may hold delays after all


def suggest_columns(
    grid: Grid, header: Header, chosen: Mapping[int, ColumnRole], system: System
) -> ColumnSuggestion:
    return _Columns(grid, header, chosen, system).suggestion()


class _Columns:
    """Gives out the roles one by one. A role with several candidates leaves them all open.

    Attributes:
        _contents: For each column, its filled cells in the rows that have figures.
        _roles: The roles so far. A column that is not among them is still free; None means that it is open.
        _questions: One for each role that was left open.
    """

    def __init__(self, grid: Grid, header: Header, chosen: Mapping[int, ColumnRole], system: System) -> None:
        self._grid = grid
        self._header = header
        self._system = system
        self._chosen = chosen
        self._contents = _contents(grid, header)
        self._roles: dict[int, ColumnRole | None] = dict.fromkeys(grid.hidden_columns, Column.IGNORED)
        self._roles |= chosen
        self._questions: list[Question] = []
        self._doubts: dict[int, str] = {}

    def suggestion(self) -> ColumnSuggestion:
        self._find_satellite_column()
        self._find_columns_named_for_signals()
        has_signal_columns = any(isinstance(role, Signal) for role in self._roles.values())
        if not has_signal_columns and not self._questions:
            self._find_signal_names()
            self._find_columns_named_for_satellites()
            self._find_values()
        self._find_units()
        self._note_doubts()
        self._check_that_values_have_signals()

        roles = [self._roles.get(column, Column.IGNORED) for column in range(self._grid.width)]
        return ColumnSuggestion(roles, next(iter(self._questions), None), self._doubts)

    def _free_columns(self) -> list[int]:
        return [column for column in range(self._grid.width) if column not in self._roles]

    def _columns_with(self, *roles: ColumnRole) -> list[int]:
        return [column for column, role in self._roles.items() if role in roles]

    def _has_figures(self, column: int) -> bool:
        return any(map(words.resembles_figure, self._contents[column]))

    def _give(self, role: ColumnRole, candidates: list[int], question: str, is_sure: bool = True) -> None:
        """Give the role to its only candidate, or ask. The rivals of the user's choice are ignored."""
        if self._columns_with(role):
            self._roles |= dict.fromkeys(candidates, Column.IGNORED)
        elif len(candidates) == 1 and is_sure:
            self._roles[candidates[0]] = role
        elif candidates:
            self._roles |= dict.fromkeys(candidates, None)
            self._questions.append(Question(Topic.COLUMN, question, candidates, role))

    def _give_to_values(self, role: ColumnRole, candidates: list[int], question: str) -> None:
        is_sure = not any(re.search(_NOT_THE_VALUE, self._header.title(column)) for column in candidates)
        self._give(role, candidates, question, is_sure)

    # Whose values, and which signal's

    def _find_satellite_column(self) -> None:
        def is_headed_svn(column: int) -> bool:
            cells = self._contents[column]
            is_over_signals = sum(map(words.is_signal, cells)) > len(cells) / 2  # as in "SVN, 74, 75"
            is_headed = any(words.heading(name).is_svn for name in self._header.names[column])
            return is_headed and not is_over_signals

        def holds_satellites(column: int) -> bool:
            labels = sum(map(words.is_satellite, self._contents[column]))
            is_remark = words.heads_no_delays(self._header.title(column))
            return labels > 0 and labels >= len(self._contents[column]) / 2 and not is_remark

        all_columns = range(self._grid.width)
        starts = [column for column in all_columns if is_headed_svn(column)]
        starts = starts or [column for column in all_columns if holds_satellites(column)]
        if not self._columns_with(Column.PRN):
            self._give_key(Column.SVN, starts, "Which column holds the SVN?")

    def _find_signal_names(self) -> None:
        with_signals = [
            column for column in range(self._grid.width) if any(map(words.is_signal, self._contents[column]))
        ]
        headed = [
            column
            for column in range(self._grid.width)
            if self._contents[column] and any(map(words.heads_signal_names, self._header.names[column][-1:]))
        ]
        unheaded = [
            column for column in with_signals if not words.heads_no_delays(self._header.title(column))
        ]
        candidates = [column for column in headed if column in with_signals] or unheaded or headed[:1]
        self._give_key(Column.SIGNAL_NAMES, candidates, "Which column names the signals?")

    def _give_key(self, role: Column, candidates: list[int], question: str) -> None:
        """Give the role that says what a row is about. Two such columns start two tables, side by side."""
        self._give(role, [column for column in candidates if column not in self._roles], question)

        # Ignore the columns of the table that the user has not chosen.
        key = next(iter(self._columns_with(role)), None)
        starts = [column for column in candidates if column == key or self._roles[column] is Column.IGNORED]
        starts = [column for column in starts if column not in self._grid.hidden_columns]
        if key not in starts or len(starts) < 2:
            return
        start = key if key > min(starts) else 0
        end = min((column for column in starts if column > key), default=self._grid.width)
        if any(self._has_figures(column) for column in range(key + 1, end)):
            outside = [column for column in self._free_columns() if not start <= column < end]
            self._roles |= dict.fromkeys(outside, Column.IGNORED)

    # The values

    def _find_columns_named_for_signals(self) -> None:
        """Give each signal its column. One that only mentions it, as "New L1M" does, is a rival."""
        named = defaultdict(list)
        mentioning = defaultdict(list)
        for column in self._free_columns():
            names = self._header.names[column]
            title = self._header.title(column)
            signal = _signal_in(names)
            mentioned = words.heading(words.signal_mentioned(title)).signal
            if signal and not any(map(names_uncertainty, names)):
                named[signal].append(column)
            elif mentioned and not words.heads_no_delays(title) and self._has_figures(column):
                mentioning[mentioned].append(column)

        for signal in Signal:
            candidates = sorted(named[signal] + mentioning[signal])
            if named[signal] or len(candidates) > 1 or self._columns_with(signal):
                self._give_to_values(signal, candidates, f"Which column holds the values of {signal}?")

    def _find_columns_named_for_satellites(self) -> None:
        bare_svns: dict[int, str] = {}
        for index in self._header.rows:
            bare_svns |= satellites_over(self._grid.rows[index])

        columns_of_svn = defaultdict(list)
        svn = None
        for column in self._free_columns():
            names = self._header.names[column]
            label = bare_svns.get(column) or next((name for name in names if words.is_satellite(name)), "")
            if label:
                svn = self._svn_of_heading(label, column)
            elif names or not self._has_figures(column):
                svn = None  # but figures with no heading may be the last satellite's too
            if svn and not any(words.heads_no_delays(name) for name in names if name != label):
                columns_of_svn[svn].append(column)

        for svn, candidates in columns_of_svn.items():
            self._give_to_values(OfSatellite(svn), candidates, f"Which column holds the values of SVN {svn}?")

    def _svn_of_heading(self, label: str, column: int) -> int | None:
        try:
            return words.read_satellite(label, self._system)
        except IscError as error:
            self._roles[column] = Column.IGNORED
            self._doubts[column] = str(error)
            return None

    def _find_values(self) -> None:
        if self._questions or any(holds_values(role) for role in self._roles.values()):
            return
        free = self._free_columns()
        candidates = [column for column in free if self._may_hold_the_values(column)]
        if not self._columns_with(Column.SIGNAL_NAMES):
            question = "Which columns hold values, and of which signal?"
            self._give(Signal.L1M, candidates, question, is_sure=False)
        else:
            self._give_to_values(Column.VALUES, candidates, "Which column holds the values?")

        if not candidates:
            with_figures = [column for column in range(self._grid.width) if self._has_figures(column)]
            others = [column for column in with_figures if self._roles.get(column) in (None, Column.IGNORED)]
            self._roles |= {column: None for column in others if column not in self._chosen}
            self._questions.append(
                Question(Topic.COLUMN, "Which column holds the values?", others, Column.VALUES)
            )

    def _may_hold_the_values(self, column: int) -> bool:
        names = self._header.names[column]
        above_unit = [name for name in names if not unit_alone(name)]
        if any(map(words.heads_no_delays, above_unit[-1:])) or any(map(names_uncertainty, names)):
            return False
        if self._is_counter(column):
            return False

        # An empty column still counts if it is meant for the values, or else "Spec" would be taken for them.
        name = names[-1] if names else ""
        is_meant_for_values = bool(re.search(_VALUE_WORD, name) or words.heading(name).unit)
        is_empty = all(map(words.is_blank, self._contents[column]))
        return self._has_figures(column) or (is_meant_for_values and is_empty)

    def _is_counter(self, column: int) -> bool:
        """Tell whether whole numbers stand left of the SVN or the signal, as an index or item numbers do."""
        key_columns = self._columns_with(Column.SVN, Column.PRN, Column.SIGNAL_NAMES)
        is_left_of_key = bool(key_columns) and column < min(key_columns)
        has_unit = bool(words.heading(self._header.title(column)).unit)
        has_whole_numbers = all(text.rstrip(".").isdecimal() for text in self._contents[column])
        return is_left_of_key and has_whole_numbers and not has_unit

    def _find_units(self) -> None:
        for column in self._free_columns():
            names = self._header.names[column]
            holds_units = not names and any(map(unit_alone, self._contents[column]))
            if holds_units or any(map(words.heads_units, names[-1:])):
                self._roles[column] = Column.UNIT

    def _note_doubts(self) -> None:
        """Name the columns that get no role, though their figures could be delays."""
        for column in self._free_columns():
            title = self._header.title(column)
            if not self._has_figures(column) or self._is_counter(column):
                continue
            mention = words.signal_mentioned(title)
            if not title:
                is_doubtful = not self._columns_with(Column.VALUES)
            elif not mention or _signal_in(self._header.names[column]):
                is_doubtful = False
            elif names_uncertainty(title):  # "L1M ± σ" may hold the values, unless L1M has a column already
                is_doubtful = words.heading(mention).signal not in self._roles.values()
            else:
                is_doubtful = not words.heads_no_delays(title)
            if is_doubtful:
                self._doubts[column] = "it has numbers, but its heading does not say for which signal"

    def _check_that_values_have_signals(self) -> None:
        needs_names = any(
            role is Column.VALUES or isinstance(role, OfSatellite) for role in self._roles.values()
        )
        if needs_names and not self._columns_with(Column.SIGNAL_NAMES):
            candidates = [column for column in self._free_columns() if self._contents[column]]
            question = "Which column names the signals? If none does, give each column of values its signal."
            self._questions.append(Question(Topic.COLUMN, question, candidates, Column.SIGNAL_NAMES))


def _contents(grid: Grid, header: Header) -> list[list[str]]:
    """List each column's filled cells. A cell that is merged from the left belongs to that column."""
    contents: list[list[str]] = [[] for _ in range(grid.width)]
    rows = [
        row for row in grid.rows[header.rows.stop :][:_SAMPLE_ROWS] if header.fits(row) and has_figure(row)
    ]
    rows = [row for row in rows if not row.is_hidden] or rows

    # In a list, only the rows that name a signal tell what its columns hold.
    list_rows = [row for row in rows if any(words.is_signal(cell.text) for cell in row.cells)]
    has_signal_headings = any(_signal_in(names) for names in header.names)
    for row in list_rows if list_rows and not has_signal_headings else rows:
        for column, cell in enumerate(row.cells):
            is_from_left = cell.merged_from is not None and cell.merged_from[1] != grid.column_number(column)
            if cell.text and not is_from_left:
                contents[column].append(cell.text)
    return contents


def _signal_in(names: list[str]) -> Signal | None:
    """Return the signal that one heading names, or the last two together, as "L1C" over "pilot" do."""
    for name in [*reversed(names), " ".join(names[-2:])]:
        if signal := words.heading(name).signal:
            return signal
    return None
