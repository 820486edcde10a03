"""Read a table with a column of satellites: wide, with one for each signal, or long, with one of signals."""

from iscedit.changes.tables import words
from iscedit.changes.tables.columns import places_in
from iscedit.changes.tables.grid import Row
from iscedit.changes.tables.header import Header
from iscedit.changes.tables.table import Table
from iscedit.isc.columns import SIGNAL_IN, SVN
from iscedit.isc.editing.amounts import likely_cause
from iscedit.system.errors import IscError
from iscedit.system.text import counted, quoted

_DITTOS = ("", '"', "”", "〃")


class SatelliteRows:
    def __init__(self, header: Header, is_aligned: bool, table: Table) -> None:
        self._header, self._columns, self._table, self._is_aligned = header, header.columns, table, is_aligned
        self._svn_place, self._signal_place, self._unit_places = places_in(header, table)
        self._value_places = list(self._unit_places)
        self._units: dict[int, list[str]] = {}  # what the last unit row may mean for each column
        self._svn_above = ""

    def read(self) -> None:
        headings, rows = [row.cells for row in self._header.rows], self._header.body
        place = 0
        while place < len(rows):
            row, place = rows[place], place + 1
            if [each.cells for each in rows[place - 1 : place - 1 + len(headings)]] == headings:
                place += len(headings) - 1  # they are repeated, as on a document's next page
            elif self._starts_another_table(row) and any(
                words.is_figure(cell) for each in rows[place:] for cell in each.cells
            ):
                self._table.skip(
                    row._replace(is_hidden=False), "a second table starts here; import it on its own"
                )
                break
            elif self._is_unit_row(row):
                self._take_units(row)
            elif self._is_remark(row):
                self._svn_above = "" if self._cell(row, self._svn_place) else self._svn_above
                self._table.pass_over(row)
            else:
                try:
                    self._read_row(row)
                except IscError as error:
                    self._table.skip(row, error)
        self._table.take_titles(self._header.titles)

    def _read_row(self, row: Row) -> None:
        is_long = self._signal_place is not None
        if is_long and not self._is_aligned and words.is_signal(row.cells[0]) and self._svn_place == 0:
            row = row._replace(cells=["", *row.cells])  # an empty cell leaves no trace among spaces
        above, self._svn_above = self._svn_above, ""
        if len(row.cells) != len(self._columns):
            raise IscError(
                f"it has {counted(len(row.cells), 'field')} and the header has {len(self._columns)}, "
                "so values may be in the wrong columns"
            )
        if self._svn_place is None:
            svn = self._svn_in_titles()
        else:
            cell = row.cells[self._svn_place]
            self._svn_above = above if is_long and cell in _DITTOS else cell
            svn = words.svn_in(self._svn_above, self._table.letter)
        for place, unit_places in self._unit_places.items():
            name = self._columns[place].name if self._signal_place is None else row.cells[self._signal_place]
            kind, unit = words.heading(name)
            units = [unit, *self._columns[place].units, *self._units.get(place, ())]
            if kind:
                self._table.add(
                    row, place, svn, SIGNAL_IN[kind], units + [row.cells[at] for at in unit_places]
                )
            elif not words.is_blank(row.cells[place]):
                raise IscError(f"{quoted(name)} names no signal")

    def _has_columns(self, row: Row) -> bool:
        return self._is_aligned and len(row.cells) == len(self._columns)

    def _cell(self, row: Row, place: int | None) -> str:
        return row.cells[place] if place is not None and place < len(row.cells) else ""

    def _starts_another_table(self, row: Row) -> bool:
        if any(map(words.resembles_figure, row.cells)):
            return False
        kinds = [words.heading(cell).column for cell in row.cells if cell]
        if not self._has_columns(row):
            return 2 * sum(kind is not None for kind in kinds) > len(kinds) > 1
        values = [row.cells[place] for place in self._value_places]
        is_set_apart = row.follows_gap and all(values) and bool(self._cell(row, self._svn_place))
        return (
            SVN in kinds or any(map(words.is_signal, values)) or (is_set_apart and not self._is_unit_row(row))
        )

    def _is_unit_row(self, row: Row) -> bool:
        if not self._has_columns(row):
            return words.is_unit_row(row.cells, None)
        keys = [place for place in (self._svn_place, self._signal_place) if place is not None] or [0]
        return all(words.is_unit_row(row.cells, self._value_places, key) for key in keys)

    def _take_units(self, row: Row) -> None:
        places = self._value_places
        if not self._has_columns(row):
            units = list(filter(None, map(words.unit_cell, row.cells)))
            is_one_each = len(units) == len(places)
            self._units = {place: [units[at]] if is_one_each else units for at, place in enumerate(places)}
            return
        in_titles = [unit for title in self._header.titles for unit in words.units_in_title(title.text)]
        left = ""
        for place in places:
            if row.cells[place]:
                self._units[place] = [left := words.unit_of(row.cells[place])]
            elif not any(self._columns[place].units):  # it is merged with its neighbour, or else as before
                self._units[place] = [left, *self._units.get(place, in_titles)]

    def _is_remark(self, row: Row) -> bool:
        """Tell whether the row is a footnote or the like. What may be a satellite's row is not."""
        key, figures = self._cell(row, self._svn_place), list(filter(words.is_figure, row.cells))
        if words.satellite_label(key) or words.is_signal(self._cell(row, self._signal_place)):
            return False
        if not self._is_aligned and self._svn_place == 0 and not words.resembles_figure(key):  # "Page 1 of 2"
            is_prose = len(row.cells) - len(figures) >= max(len(figures), 2) and not words.is_signal(key)
            if is_prose and all(map(str.isdecimal, figures)):
                return True
        values = [row.cells[place] for place in self._value_places if len(row.cells) == len(self._columns)]
        if any(map(str.isdigit, key)):
            return not figures and not any(map(words.resembles_figure, values))
        return not figures and (bool(key) or not any(map(likely_cause, values)))

    def _svn_in_titles(self) -> int | None:
        labels = (label[0] for row in self._header.titles for label in words.satellite_labels(row.text))
        named = {words.svn_in(label, self._table.letter) for label in labels}
        if len(named) > 1:
            raise IscError("its title names several satellites")
        return min(named, default=None)
