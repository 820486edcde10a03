"""Find the headings of a table with a row for each satellite, or for each of a satellite's signals."""

from collections.abc import Iterator
from typing import NamedTuple

from iscedit.changes.tables import words
from iscedit.changes.tables.grid import Row
from iscedit.changes.tables.units import speaks_of_a_scale, unit_cell
from iscedit.isc.columns import SVN


class Column(NamedTuple):
    name: str
    qualifier: str = ""  # from the other row, where the headings take two: "ISC (ns)", "Sigma"

    @property
    def kind(self) -> int | None:
        """Return the ISC file's column that this one is for, if any."""
        return words.heading(self.name).column

    @property
    def units(self) -> list[str]:
        name, group = self.name, self.qualifier
        units = [words.heading(name).unit, unit_cell(group) or words.heading(group).unit]
        return units if any(units) else [*filter(speaks_of_a_scale, (name, group))]

    @property
    def title(self) -> str:
        return f"{self.name} ({self.qualifier})" if self.qualifier and self.name else self.name


class Header(NamedTuple):
    lines: set[int]  # of its rows, and of their repeats, as on a document's next page
    columns: list[Column]
    body: list[Row]


def find_header(rows: list[Row], must_fit: bool) -> Header | None:
    """Find the headings. A title may name signals too, so they are best known by a row that fits them."""
    for place in range(len(rows)):
        for height, columns in _readings(rows[place : place + 2]):
            if not (kinds := {column.kind for column in columns} - {None}):
                continue
            end = place + height
            after = [row.cells for row in rows[end : end + 3] if not words.gives_units(row.cells)] or [[]]
            data = after[0]
            if len(data) == len(columns) + 1 and columns[0].kind and words.satellite_label(data[0]):
                columns = [Column(""), *columns]  # the corner above the satellites is empty
            has_signals = bool(kinds - {SVN})
            is_long = any(any(map(words.is_signal, cells)) for cells in after[: 1 if has_signals else 3])
            fits = len(data) == len(columns) and any(map(words.resembles_figure, data))
            if (fits and has_signals != is_long) or (SVN in kinds and has_signals and (fits or not must_fit)):
                cells = [row.cells for row in rows]
                starts = (at for at in range(place, len(rows)) if cells[at : at + height] == cells[place:end])
                lines = {row.line for at in starts for row in rows[at : at + height]}
                return Header(lines, columns, rows[end:])
    return None


def _readings(rows: list[Row]) -> Iterator[tuple[int, list[Column]]]:
    """Yield the columns that two rows would make together, and those of the first alone."""
    upper, lower = rows[0].cells, rows[-1].cells
    if any(map(words.is_figure, upper)):
        return
    if rows[0].is_aligned and len(rows) > 1 and not rows[1].follows_gap and _are_one_header(upper, lower):
        yield 2, list(_joined(upper, lower))
    yield 1, [Column(cell) for cell in upper]


def _are_one_header(upper: list[str], lower: list[str]) -> bool:
    if len(upper) != len(lower) or not any(upper[1:]) or all(map(words.is_blank, lower[1:])):
        return False
    if any(map(words.resembles_figure, lower)) or any(map(words.satellite_label, upper + lower)):
        return False
    if not any(map(words.is_signal, upper)):
        return not upper[0].endswith(":")  # as in "Subject:"
    # Below the signals there are headings only where a signal spans several columns.
    threes = zip(upper, upper[1:], lower[1:], strict=False)
    spans = any(words.is_signal(top) and not right and below for top, right, below in threes)
    return spans and lower[0] in ("", upper[0]) and not words.gives_units(lower)


def _joined(upper: list[str], lower: list[str]) -> Iterator[Column]:
    """Yield the columns. A merged cell comes as its first one, followed by empty ones."""
    merged = ""
    for top, bottom in zip(upper, lower, strict=True):
        merged = top or merged
        if not bottom or words.heading(bottom).column == SVN:
            merged = ""
            yield Column(bottom or top)
        elif words.is_signal(bottom):
            yield Column(bottom, merged if merged != bottom else "")
        elif words.is_signal(both := f"{merged} {bottom}") and not words.is_signal(merged):
            yield Column(both)
        else:
            yield Column(merged, bottom) if words.is_signal(merged) else Column(bottom, merged)
