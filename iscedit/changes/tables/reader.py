"""Read a table of any shape in one loop. When in doubt about whose a figure is, skip it."""

import re

from iscedit.changes.tables import layout as layouts
from iscedit.changes.tables import words
from iscedit.changes.tables.grid import BY_SPACES, DELIMITERS, Row, filled_rows, rows_of
from iscedit.changes.tables.header import Header, find_header
from iscedit.changes.tables.layout import Layout
from iscedit.changes.tables.row_kinds import RowKind, is_list_row, kind_in_list, kind_under_header
from iscedit.changes.tables.table import Table
from iscedit.changes.tables.units import names_uncertainty, unit_cell, units_in_title
from iscedit.gnss.signals import System
from iscedit.isc.columns import SIGNAL_IN, SVN
from iscedit.isc.syntax.numbers import MINUSES
from iscedit.system.errors import IscError
from iscedit.system.text import counted, quoted

_MAX_ROWS = 10_000
_DITTOS = ("", '"', "”", "〃", "NA")


def read_table(text: str, system: System) -> Table | None:
    """Read text, or return None if it has no headings. Raise IscError if it has, but cannot be read."""
    for delimiter in DELIMITERS:
        is_tried = delimiter in text or delimiter == BY_SPACES
        if is_tried and (table := read_rows(rows_of(text, delimiter), system)):
            return table
    return None


def read_rows(rows: list[Row], system: System) -> Table | None:
    if len(rows := filled_rows(rows)) > _MAX_ROWS:
        raise IscError(f"it has more than {_MAX_ROWS:,} rows, far more than there are satellites")
    header = find_header(rows, must_fit=True)
    if not (header or any(map(is_list_row, rows)) or (header := find_header(rows, must_fit=False))):
        return None
    table = _Reader(header, system).read(rows)
    if any(item.svn is None for item in table.items):
        for other in filter(None, (words.SOME_SATELLITE.search(row.text) for row in rows)):
            raise IscError(f'it speaks of {quoted(other[0])}; put a line such as "SVN 74" above the values')
    return table


class _Reader:
    def __init__(self, header: Header | None, system: System) -> None:
        self._header, self._letter, self._table = header, system.letter, Table()
        self._layout = layouts.under_header(header) if header else None  # None in a plain list
        self._labels: list[str] = []  # of the satellites that the figures below belong to
        self._doubt = ""  # why that is unclear until the next label
        self._other_names: list[str] = []  # of that satellite, in columns such as PRN
        self._units: list[list[str]] = []  # what the last unit row may mean for each value of a row
        self._titles: list[Row] = []
        self._remarks: list[Row] = []
        self._has_figures = self._is_block_headed = self._labels_stand_anywhere = False

    def read(self, rows: list[Row]) -> Table:
        for at, row in enumerate(rows):
            if self._header and self._layout:
                kind = kind_under_header(row, self._header, self._layout)
            else:
                kind = kind_in_list(row, self._layout, self._has_figures)
            match kind:
                case RowKind.HEADING:
                    self._take_heading(row)
                case RowKind.OTHER_HEADING if any(
                    any(map(words.is_figure, each.cells)) for each in rows[at:]
                ):
                    self._table.skipped[
                        f"{row.where()}: a second table starts here; import it on its own."
                    ] = None
                    rows = rows[:at]
                    break
                case RowKind.SATELLITE:
                    self._is_block_headed = False
                    self._take_labels(row, [row.cells.index(next(filter(None, row.cells)))])
                case RowKind.UNITS:
                    self._take_units(row)
                case RowKind.DATA:
                    self._take_data(row)
                case _:
                    self._take_remark(row)
        self._table.take_unit(self._titles, self._remarks)
        self._table.account_for(rows)
        return self._table

    def _take_heading(self, row: Row) -> None:
        self._table.settle(row, (at for at, cell in enumerate(row.cells) if not words.is_figure(cell)))
        if self._header and not self._has_figures and row.line + 1 in self._header.lines:
            self._titles.append(row._replace(cells=row.cells[:1]))  # above the SVNs it is no group
        elif not self._header:
            places, self._is_block_headed = layouts.satellite_places(row.cells), True
            self._layout = (
                layouts.over_list(row.cells) if row.is_aligned and len(places) < len(row.cells) else None
            )
            self._units = [] if self._has_figures else self._units
            self._take_labels(row if places else row._replace(cells=row.cells[:1]), places)

    def _take_labels(self, row: Row, places: list[int]) -> None:
        self._table.settle(row, places)
        if places:
            self._start_block([row.cells[place] for place in places])
        titles = (cell for cell in row.cells if not (row.is_aligned and words.names_no_delay(cell)))
        self._titles.append(row._replace(cells=[cell for cell in titles if not words.unit_of_label(cell)]))

    def _start_block(self, labels: list[str]) -> None:
        is_first = not self._has_figures and not (self._layout and self._layout.svn is not None)
        if is_first and len(self._labels) == len(labels) == 1:
            first, second = sorted(words.svn_in(each, self._letter) for each in (*self._labels, *labels))
            if first != second:
                raise IscError(f"it is unclear whether the values are those of SVN {first} or SVN {second}")
        self._labels, self._doubt, self._other_names = labels, "", []

    def _take_remark(self, row: Row) -> None:
        layout, top = self._layout, min(self._header.lines) if self._header else None
        is_title = row.line < top if top else not (self._labels or self._has_figures or layout)
        (self._titles if is_title else self._remarks).append(row)
        if layout and layout.svn is not None:
            self._end_block_if_named(row, bool(row.cell(layout.svn)))
        elif self._has_figures:
            self._end_block_if_named(row, words.may_be_a_name(row.text))
        elif labels := words.satellites_in(row.text):
            self._start_block(labels)

    def _end_block_if_named(self, row: Row, is_suspect: bool = False) -> None:
        def unless_own(label: re.Match[str]) -> str:
            return "" if label[0] in self._labels else label[0]

        if is_suspect or words.SOME_SATELLITE.search(re.sub(words.SATELLITE, unless_own, row.text)):
            self._doubt = self._doubt or f"its SVN is missing, and {row.where()} may name another satellite"

    def _take_units(self, row: Row) -> None:
        self._table.settle(row, (at for at, cell in enumerate(row.cells) if words.unit_over_values(cell)))
        layout = self._layout
        if not (layout and row.is_aligned and layout.value_cells(row)):
            self._units = [[unit] for unit in map(unit_cell, row.cells) if unit]
            return
        in_titles = [unit for title in self._titles for unit in units_in_title(title.text)]
        before = self._units if len(self._units) == len(layout.values) else [in_titles] * len(layout.values)
        self._units, left = [], ""
        for place, earlier in zip(layout.values, before, strict=True):
            if cell := row.cells[place]:
                self._units.append([left := words.unit_over_values(cell) or cell.strip("()[]" + MINUSES)])
            else:  # it is merged with its neighbour, or else as before
                self._units.append([] if any(layout.columns[place].units) else [left, *earlier])

    def _take_data(self, row: Row) -> None:
        layout, own = self._layout, layouts.of_list_row(row)
        if self._header and layout:
            if not row.is_aligned and layout.svn == 0 and words.is_signal(row.cells[0]):
                row = row._replace(cells=["", *row.cells])  # an empty cell leaves no trace among spaces
        elif layout and (not own or (own.svn is None and (self._is_block_headed or layout.value_cells(row)))):
            layout = layout._replace(signal=own.signal if own else 0)
        else:
            layout = own
        assert layout, "a row of data has headings, or names its own signal"
        self._has_figures = True
        try:
            self._read_cells(row, layout)
        except IscError as error:
            self._table.skip(row, error)
            if not layout.value_cells(row) or row.cell(layout.svn) in _DITTOS:
                self._end_block_if_named(row, layout.svn is not None)

    def _read_cells(self, row: Row, layout: Layout) -> None:
        if len(row.cells) != len(layout.columns):
            fields = f"{counted(len(row.cells), 'field')} and the header has {len(layout.columns)}"
            raise IscError(f"it has {fields}, so values may be in the wrong columns")
        labels = self._owners(row, layout)
        for place, (column, cell) in enumerate(zip(layout.columns, row.cells, strict=True)):
            is_numeric = place in layout.values or column.kind or names_uncertainty(column.name)
            if (
                not row.is_aligned
                and is_numeric
                and not (words.resembles_figure(cell) or words.is_blank(cell))
            ):
                raise IscError(f"{quoted(cell)} stands where a value should be, so a cell is missing")
            if not (self._header or column.name or is_numeric) and words.is_figure(
                cell
            ):  # as under a merged cell
                raise IscError(
                    f"{quoted(cell)} is in a column without a heading, so it is unclear which counts"
                )
        row_units = self._units
        if len(row_units) != len(labels):
            row_units = [[unit for each in self._units for unit in each]] * len(labels)
        for (place, unit_places), label, above in zip(layout.values.items(), labels, row_units, strict=True):
            name = layout.columns[place].name if layout.signal is None else row.cells[layout.signal]
            kind, unit = words.heading(name)
            beside = (row.cells[at] for at in unit_places if self._header or unit_cell(row.cells[at]))
            units = [unit, words.unit_of_label(label), *layout.columns[place].units, *above, *beside]
            if kind:
                svn = words.svn_in(label, self._letter) if label else None
                self._table.add(row, place, svn, SIGNAL_IN[kind], units)
            elif not words.is_blank(row.cells[place]):
                raise IscError(f"{quoted(name)} names no signal")
        used = {
            layout.svn,
            layout.signal,
            *layout.values,
            *(at for each in layout.values.values() for at in each if not words.is_figure(row.cells[at])),
        }
        self._table.settle(row, used)
        for place, column in enumerate(layout.columns):
            if row.cells[place] and place not in used:
                self._table.leave_column(row, place, column.title, layout.doubts.get(place))

    def _owners(self, row: Row, layout: Layout) -> list[str]:
        """Return the label of the satellite that each of the row's values belongs to."""
        if layout.svn is not None and row.cells[layout.svn] not in _DITTOS:
            self._start_block([row.cells[layout.svn]])
        elif layout.svn is not None and (
            layout.signal is None or self._labels_stand_anywhere or not self._labels
        ):
            self._labels_stand_anywhere = True  # such as in the middle of their groups
            raise IscError("the SVN is missing")
        names = [
            cell
            for column, cell in zip(layout.columns, row.cells, strict=True)
            if cell not in _DITTOS
            and re.fullmatch(f"(?i){words.SATELLITE_WORDS}", column.name)
            and column.kind != SVN
        ]
        self._other_names = self._other_names or names
        if names and names != self._other_names:
            self._doubt = f"its SVN is missing, and {row.where()} may name another satellite"
        if self._doubt:
            raise IscError(self._doubt)
        labels = (self._labels or [""]) * (len(layout.values) if self._header else 1)
        if len(labels) != len(layout.values):
            found = counted(len(layout.values), "field")
            raise IscError(
                f"it has {found} beside its signal instead of {len(labels)}, so their place is unclear"
            )
        return labels
