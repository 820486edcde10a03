"""Read a table of any shape in one loop."""

from iscedit.gnss.signals import System
from iscedit.isc.columns import SIGNAL_IN
from iscedit.isc.syntax.numbers import MINUSES
from iscedit.isc.values.amounts import likely_cause
from iscedit.system.errors import IscError
from iscedit.system.text import counted, quoted
from iscedit.tables import words
from iscedit.tables.grid import BY_SPACES, DELIMITERS, Row, filled_rows, rows_of
from iscedit.tables.layout import Column, Header, Layout, find_header, of_list_row, under_headings
from iscedit.tables.owners import Owners
from iscedit.tables.row_kinds import RowKind, kind_of
from iscedit.tables.table import Table
from iscedit.tables.units import names_uncertainty, unit_cell, units_in_title

_MAX_ROWS, _ROWS_IN_A_BLOCK = 10_000, 20


def read_table(text: str, system: System) -> Table | None:
    """Read text, or return None if it has no headings. Raise IscError if it has, but cannot be read."""
    tried = (each for each in DELIMITERS if each in text or each == BY_SPACES)
    return next(filter(None, (read_rows(rows_of(text, delimiter), system) for delimiter in tried)), None)


def read_rows(rows: list[Row], system: System) -> Table | None:
    if len(rows := filled_rows(rows)) > _MAX_ROWS:
        raise IscError(f"it has more than {_MAX_ROWS:,} rows, far more than there are satellites")
    header = find_header(rows, must_fit=True)
    if not (header or any(map(of_list_row, rows)) or (header := find_header(rows, must_fit=False))):
        return None
    table = _Reader(header, system).read(rows)
    other = words.SOME_SATELLITE.search(" // ".join(row.text for row in rows))
    if other and any(item.svn is None for item in table.items):
        raise IscError(f'it speaks of {quoted(other[0])}; put a line such as "SVN 74" above the values')
    return table


class _Reader:
    def __init__(self, header: Header | None, system: System) -> None:
        self._header, self._letter, self._table, self._owners = header, system.letter, Table(), Owners()
        self._layout = under_headings(header.columns, header.body, []) if header else None
        self._units: list[list[str]] = []  # what the last unit row may mean for each value of a row
        self._has_figures = self._is_new_block = False

    def read(self, rows: list[Row]) -> Table:
        header, table, svn = self._header, self._table, self._layout.svn if self._layout else None
        steps = {RowKind.SATELLITE: self._take_label, RowKind.UNITS: self._take_units}
        steps |= {RowKind.DATA: self._take_data, RowKind.REMARK: self._take_remark}
        for at, row in enumerate(rows):
            if header and (row.line in header.lines or row.line < min(header.lines)):
                kind = RowKind.HEADING if row.line in header.lines else RowKind.REMARK
            else:
                kind = kind_of(row, self._layout, not header, self._has_figures)
            if self._has_figures and kind is not RowKind.DATA and not (header and row.line in header.lines):
                is_suspect = words.may_be_a_name(row.text) if svn is None else bool(row.cell(svn))
                self._owners.end_block_if_named(row, kind is RowKind.REMARK and is_suspect)
            if kind is not RowKind.HEADING:
                steps[kind](row)
            elif not header or row.line in header.lines:
                self._take_heading(row, rows[at + 1 : at + _ROWS_IN_A_BLOCK])
            elif any(words.is_figure(cell) for each in rows[at:] for cell in each.cells):
                table.skip(row._replace(is_hidden=False), "a second table starts here; import it on its own")
                return table.finished(rows[:at])
        return table.finished(rows)

    def _take_heading(self, row: Row, below: list[Row]) -> None:
        places = words.satellite_places(row.cells)
        names = [place for place, cell in enumerate(row.cells) if not words.is_figure(cell)]
        self._table.settle(row, places + names)
        if not self._header:
            columns = [Column("" if at in places else cell) for at, cell in enumerate(row.cells)]
            has_corner = row.is_aligned and len(places) < len(columns)
            self._layout = under_headings(columns, below, places) if has_corner else None
            self._units = [] if self._has_figures else self._units
            self._name(row, [row.cells[place] for place in places])
        # What heads no column of values may give the unit of them all.
        corner = row.cells if places else row.cells[:1]
        self._table.add_title(row, [cell for cell in corner if not words.is_signal(cell)])
        self._is_new_block = False

    def _take_label(self, row: Row) -> None:
        self._table.settle(row, [row.cells.index(label := next(filter(None, row.cells)))])
        self._table.add_title(row, row.cells)
        self._name(row, [label])
        self._is_new_block = True

    def _name(self, row: Row, labels: list[str]) -> None:
        """Start a block, and refuse two lines above the first figure that name different satellites."""
        both = [*self._owners.labels, *labels]
        is_title = not self._has_figures and not (self._layout and self._layout.svn is not None)
        if is_title and len(both) == 2 * len(labels) == 2:
            first, second = sorted(words.svn_in(each, self._letter) for each in both)
            if first != second:
                raise IscError(f"it is unclear whether the values are those of SVN {first} or SVN {second}")
        self._owners.start_block(row, labels)

    def _take_remark(self, row: Row) -> None:
        layout, table = self._layout, self._table
        is_title = row.line < min(self._header.lines) if self._header else not (table.settled or layout)
        (table.titles if is_title else table.remarks).append(row)
        if not self._has_figures and not (layout and layout.svn is not None):
            self._name(row, words.satellites_in(row.text))

    def _take_units(self, row: Row) -> None:
        self._table.settle(row, (at for at, cell in enumerate(row.cells) if words.unit_over_values(cell)))
        if not ((layout := self._layout) and row.is_aligned and any(layout.value_cells(row))):
            self._units = [[unit] for unit in map(unit_cell, row.cells) if unit]
            return
        in_titles = [
            unit for title in self._table.titles[:_ROWS_IN_A_BLOCK] for unit in units_in_title(title.text)
        ]
        before = self._units if len(self._units) == len(layout.values) else [in_titles] * len(layout.values)
        self._units, left = [], ""
        for place, earlier in zip(layout.values, before, strict=True):
            if cell := row.cells[place]:
                left = words.unit_over_values(cell) or cell.strip("()[]" + MINUSES)
                self._units.append([left, *earlier] if row.is_hidden else [left])
            else:  # it is merged with its neighbour, or else as before
                self._units.append([] if any(layout.columns[place].units) else [left, *earlier])

    def _take_data(self, row: Row) -> None:
        layout, own = self._layout, None if self._header else of_list_row(row)
        is_outgrown = layout and self._is_new_block and not layout.value_cells(row)
        if not layout or (own and (own.svn is not None or is_outgrown)):
            layout = own
        assert layout, "a row of data has headings above it, or names its own signal"
        if self._header and not row.is_aligned and layout.svn == 0 and words.is_signal(row.cells[0]):
            row = row._replace(cells=["", *row.cells])  # an empty cell leaves no trace among spaces
        self._has_figures |= bool(self._header or own)  # a row such as "PRN, 4, 18" may stand above them
        try:
            self._read_cells(row, layout)
        except IscError as error:
            self._table.skip(row, error)
            if self._has_figures and not (layout.value_cells(row) and row.cell(layout.svn)):
                is_heading = row.cells[0] == layout.columns[0].name != ""  # as in "Signal, 76, 77"
                self._owners.end_block_if_named(row, is_suspect=layout.svn is not None or is_heading)

    def _read_cells(self, row: Row, layout: Layout) -> None:
        if len(row.cells) != len(layout.columns):
            fields = f"{counted(len(row.cells), 'field')} and the header has {len(layout.columns)}"
            raise IscError(f"it has {fields}, so values may be in the wrong columns")
        labels = self._owners.of_row(row, layout)
        labels = [labels[0] for _ in layout.values] if self._header else labels
        if len(labels) != len(layout.values):
            raise IscError(f"it has {counted(len(layout.values), 'value')}, so their place is unclear")
        for place, (column, cell) in enumerate(zip(layout.columns, row.cells, strict=True)):
            is_numeric = not row.is_aligned and (place in layout.values or names_uncertainty(column.name))
            if is_numeric and not (words.is_figure(cell) or words.is_blank(cell)):
                raise IscError(f"{quoted(cell)} is no value: {likely_cause(cell) or 'a cell is missing'}")
            if place in layout.doubts and not (self._header or column.name) and words.is_figure(cell):
                raise IscError(f"{quoted(cell)} stands without a heading, so it is unclear which counts")
        every = [unit for each in self._units for unit in each]
        above = self._units if len(self._units) == len(labels) else [every] * len(labels)
        for (place, beside), label, units in zip(layout.values.items(), labels, above, strict=True):
            column = layout.columns[place]
            name = column.name if layout.signal is None else row.cells[layout.signal]
            kind, unit = words.heading(name)
            named = [unit, *column.units, words.unit_of_label(label), *(row.cells[at] for at in beside)]
            if not (kind or words.is_blank(row.cells[place])):
                raise IscError(f"{quoted(name)} names no signal")
            if kind and row.origin(place) in layout.values:
                svn = words.svn_in(label, self._letter) if label else None
                self._table.add(row, place, svn, SIGNAL_IN[kind], named + units)
            self._table.settle(row, [layout.svn, layout.signal, place, *beside])
        for place, column in enumerate(layout.columns):
            self._table.leave_column(row, place, column.title, layout.doubts.get(place))
