"""Read a table with a column of satellites: wide, with one for each signal, or long, with one of signals."""

from collections import Counter

from iscedit.changes.tables import words
from iscedit.changes.tables.grid import Row
from iscedit.changes.tables.header import Header
from iscedit.changes.tables.table import Table
from iscedit.isc.columns import SIGNAL_IN, SVN
from iscedit.system.errors import IscError
from iscedit.system.text import counted, quoted

_DITTOS = ("", '"', "”", "〃")


class SatelliteRows:
    def __init__(self, header: Header, has_places: bool, table: Table) -> None:
        self._header, self._columns, self._table, self._has_places = header, header.columns, table, has_places
        self._data = [row for row in header.body if any(map(words.resembles_figure, row.cells))]
        self._svn_place = self._find_svns()
        self._signal_place: int | None = None  # in a long table
        is_wide = any(column.kind for column in self._columns)
        self._value_places = self._signal_columns() if is_wide else self._value_column()
        self._units: dict[int, str] = {}  # of the last unit row
        self._svn_above = ""
        self._report_other_columns()

    def read(self) -> None:
        repeated = [row.cells for row in self._header.rows]  # as on a document's next page
        for row in self._header.body:
            is_aligned = len(row.cells) == len(self._columns)
            if row.cells in repeated:
                continue
            if _starts_another_table(row):
                self._table.skip(
                    row._replace(is_hidden=False), "a second table starts here; import it on its own"
                )
                break
            if words.is_unit_row(row.cells, self._value_places if is_aligned and self._has_places else None):
                self._units = self._units_in(row.cells)
            elif self._is_remark(row, is_aligned):
                self._table.pass_over(row)
            else:
                try:
                    self._read_row(row)
                except IscError as error:
                    self._table.skip(row, error)
        self._table.take_titles(self._header.titles)

    def _read_row(self, row: Row) -> None:
        is_long = self._signal_place is not None
        if is_long and not self._has_places and words.is_signal(row.cells[0]) and self._svn_place == 0:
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
        named = zip(self._columns, row.cells, strict=True)
        own_units = [cell for column, cell in named if words.names_units(column.name)]
        for place in self._value_places:
            name = self._columns[place].name if self._signal_place is None else row.cells[self._signal_place]
            kind, unit = words.heading(name)
            if kind:
                units = [unit, *self._columns[place].units, self._units.get(place, ""), *own_units]
                self._table.add(row, place, svn, SIGNAL_IN[kind], units)
            elif not words.is_blank(row.cells[place]):
                raise IscError(f"{quoted(name)} names no signal")

    def _is_remark(self, row: Row, is_aligned: bool) -> bool:
        """Tell whether the row is a footnote, a rule or the like. What may be a satellite's row is not."""
        first = row.cells[self._svn_place or 0] if (self._svn_place or 0) < len(row.cells) else ""
        values = [row.cells[place] for place in self._value_places if is_aligned]
        has_values = any(map(words.resembles_figure, values)) or (
            words.resembles_figure(first) and any(values)
        )
        return not (any(map(words.is_figure, row.cells)) or words.satellite_label(first) or has_values)

    def _units_in(self, cells: list[str]) -> dict[int, str]:
        places = self._value_places
        if len(cells) == len(self._columns) and (
            self._has_places or all(words.unit_cell(cells[at]) for at in places)
        ):
            return {place: words.unit_cell(cells[place]) or cells[place].strip("()[]-") for place in places}
        units = list(filter(None, map(words.unit_cell, cells)))
        if len(units) == len(places):
            return dict(zip(places, units, strict=True))
        return dict.fromkeys(places, str(words.one_unit(units)))

    def _find_svns(self) -> int | None:
        """Return the place of the satellites, or None for one row of figures that names none."""
        places = [place for place, column in enumerate(self._columns) if column.kind == SVN]
        if len(places) > 1:
            raise IscError("it has more than one SVN column")
        first = self._data[0].cells[: len(self._columns)] if self._data else []
        places += [place for place, cell in enumerate(first) if words.satellite_label(cell)]
        if places:
            return places[0]
        if all(column.kind for column in self._columns) and len(self._data) == 1:
            return None
        raise IscError(
            'no column is headed "SVN", so it is unclear whose values these are; a PRN will not do'
        )

    def _signal_columns(self) -> list[int]:
        """Return the places of a wide table's signals, but not those in a group such as Sigma."""
        places = [
            place
            for place, (_, group) in enumerate(self._columns)
            if self._columns[place].kind and not words.is_about_a_value(group)
        ]
        if any(words.names_values(self._columns[place].group) for place in places):
            places = [at for at in places if words.names_values(self._columns[at].group or "value")]
        uses = Counter(self._columns[place].kind for place in places)
        for column in (self._columns[place] for place in places):
            if column.kind and uses[column.kind] > 1:
                cause = f"Column {quoted(column.title)}: {SIGNAL_IN[column.kind]} has more than one column."
                self._table.skipped[cause] = None
        return [place for place in places if uses[self._columns[place].kind] == 1]

    def _value_column(self) -> list[int]:
        """Return the place of a long table's values, and note that of its signals."""
        first = self._data[0].cells[: len(self._columns)]
        self._signal_place = next((place for place, cell in enumerate(first) if words.is_signal(cell)), None)
        places = [
            place
            for place, column in enumerate(self._columns)
            if place != self._svn_place
            and not words.is_about_a_value(column.title)
            and self._has_figures(place)
        ]
        named = [place for place in places if words.names_values(self._columns[place].title)]
        if len(places := named or places) != 1 or self._signal_place is None:
            raise IscError('it is unclear which column holds the values; head it "ISC (ns)"')
        return places

    def _report_other_columns(self) -> None:
        for place, column in enumerate(self._columns):
            if place in (*self._value_places, self._svn_place, self._signal_place) or words.names_units(
                column.name
            ):
                continue
            may_be_values = (
                words.resembles_signal(column.title) if column.title else place > (self._svn_place or 0)
            )
            if (
                may_be_values
                and not column.kind
                and not words.is_about_a_value(column.title)
                and self._has_figures(place)
            ):
                name = quoted(column.title) if column.title else place + 1
                self._table.skipped[
                    f"Column {name}: it has figures, but its heading names no one signal."
                ] = None
            elif column.title:
                self._table.note(f"Column {quoted(column.title)} is ignored.")

    def _has_figures(self, place: int) -> bool:
        rows = (row.cells for row in self._data if len(row.cells) == len(self._columns))
        return any(words.resembles_figure(cells[place]) for cells in rows)

    def _svn_in_titles(self) -> int | None:
        labels = (label[0] for row in self._header.titles for label in words.satellite_labels(row.text))
        named = {words.svn_in(label, self._table.letter) for label in labels}
        if len(named) > 1:
            raise IscError("its title names several satellites")
        return min(named, default=None)


def _starts_another_table(row: Row) -> bool:
    kinds = [words.heading(cell).column for cell in row.cells if cell]
    is_mostly_headings = 2 * sum(kind is not None for kind in kinds) > len(kinds) > 1
    return (
        any(kinds)
        and (SVN in kinds or is_mostly_headings)
        and not any(map(words.resembles_figure, row.cells))
    )
