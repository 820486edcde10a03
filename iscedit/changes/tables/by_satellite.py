"""Read a table with a row for each satellite, under a header that names the signals."""

from collections import Counter

from iscedit.changes.tables import words
from iscedit.changes.tables.grid import Row
from iscedit.changes.tables.table import Table
from iscedit.isc.columns import SIGNAL_IN, SVN
from iscedit.system.errors import IscError
from iscedit.system.text import counted, quoted

_UNIT_HEADINGS = ("unit", "units")


def header_place(rows: list[Row], must_fit: bool) -> int | None:
    """A title may name signals too, so the header is best known by the row of figures that fits it."""
    for place, row in enumerate(rows):
        if _is_header(row):
            below = next(
                (each for each in rows[place + 1 : place + 3] if not words.is_unit_row(each.cells)),
                Row(0, []),
            )
            is_data = any(map(words.is_figure, below.cells)) and not any(map(words.is_signal, below.cells))
            if is_data and len(below.cells) - len(row.cells) in (0, _lacks_corner(row, below)):
                return place
            if not must_fit and any(words.heading(cell).column == SVN for cell in row.cells):
                return place
    return None


def read_by_satellite(rows: list[Row], place: int, table: Table) -> None:
    titles, header, body = [row.text for row in rows[:place]], rows[place], rows[place + 1 :]
    data = [row for row in body if not words.is_unit_row(row.cells)]
    names = [""] * _lacks_corner(header, data[0]) + header.cells if data else header.cells
    svn_place = _svn_place(names, data)
    signals = _signal_places(names, svn_place, table)
    units: dict[int, str] = {}
    for row in body:
        if row.cells == header.cells:  # as on a document's next page
            continue
        if _is_header(row) and 2 * sum(words.heading(cell).column is not None for cell in row.cells) > len(
            row.cells
        ):
            table.skipped.append(
                f"Everything from line {row.line} on: it is a second table. Import it on its own."
            )
            break
        if words.is_unit_row(row.cells):
            units = _units_by_place(row, names)
        elif _is_remark(row, svn_place):
            table.pass_over(row)
        else:
            try:
                _check_width(row, names)
                svn = (
                    _only_svn(titles, table)
                    if svn_place is None
                    else words.svn_in(row.cells[svn_place], table.letter)
                )
            except IscError as error:
                table.skipped.append(f"Line {row.line}: {error}.")
                continue
            own_units = [
                cell for name, cell in zip(names, row.cells, strict=True) if name.lower() in _UNIT_HEADINGS
            ]
            for at, column in signals.items():
                named_units = [words.heading(names[at]).unit, units.get(at, ""), *own_units]
                table.add(row.line, svn, SIGNAL_IN[column], row.cells[at], named_units)
    table.take_unit_from(titles)


def _check_width(row: Row, names: list[str]) -> None:
    if len(row.cells) != len(names):
        raise IscError(
            f"it has {counted(len(row.cells), 'field')} and the header has {len(names)}, "
            "so values may be in the wrong columns"
        )


def _is_header(row: Row) -> bool:
    return any(map(words.is_signal, row.cells)) and not any(map(words.is_figure, row.cells))


def _is_remark(row: Row, svn_place: int | None) -> bool:
    """Such as a footnote or a rule. Anything that may be a satellite's row is not."""
    first = row.cells[svn_place] if svn_place is not None and svn_place < len(row.cells) else ""
    is_run_together = len(pieces := row.text.split()) > 1 and all(map(words.is_figure, pieces))
    return not (any(map(words.is_figure, row.cells)) or words.satellite_label(first) or is_run_together)


def _lacks_corner(header: Row, row: Row) -> bool:
    return (
        len(row.cells) == len(header.cells) + 1
        and words.is_signal(header.cells[0])
        and bool(words.satellite_label(row.cells[0]))
    )


def _svn_place(names: list[str], body: list[Row]) -> int | None:
    """None for one row of figures that names no satellite."""
    places = [place for place, name in enumerate(names) if words.heading(name).column == SVN]
    if len(places) > 1:
        raise IscError("it has more than one SVN column")
    places += [
        place for place, cell in enumerate(body[0].cells if body else ()) if words.satellite_label(cell)
    ]
    if places:
        return places[0]
    if all(map(words.is_signal, names)) and sum(not _is_remark(row, None) for row in body) == 1:
        return None
    raise IscError('no column is headed "SVN", so it is unclear whose values these are; a PRN will not do')


def _signal_places(names: list[str], svn_place: int | None, table: Table) -> dict[int, int]:
    columns = [words.heading(name).column for name in names]
    uses, places = Counter(columns), {}
    for place, (name, column) in enumerate(zip(names, columns, strict=True)):
        if column and uses[column] > 1:
            table.skipped.append(f"Column {quoted(name)}: {SIGNAL_IN[column]} has more than one column.")
        elif column:
            places[place] = column
        elif name and place != svn_place and name.lower() not in _UNIT_HEADINGS:
            table.notes.append(f"Column {quoted(name)} names no signal and is ignored.")
    return places


def _units_by_place(row: Row, names: list[str]) -> dict[int, str]:
    if len(row.cells) == len(names):
        return {place: cell.strip("()[]-") for place, cell in enumerate(row.cells)}
    units = list(filter(None, map(words.unit_cell, row.cells)))
    places = [place for place, name in enumerate(names) if words.is_signal(name)]
    if len(units) == len(places):
        return dict(zip(places, units, strict=True))
    return dict.fromkeys(places, str(words.one_unit(units)))


def _only_svn(titles: list[str], table: Table) -> int | None:
    named = {
        words.svn_in(label[0], table.letter) for title in titles for label in words.satellite_labels(title)
    }
    if len(named) > 1:
        raise IscError("its title names several satellites")
    return min(named, default=None)
