"""Find the headings of a table with a row for each satellite, or for each of a satellite's signals."""

from collections.abc import Iterator
from typing import NamedTuple

from iscedit.changes.tables import words
from iscedit.changes.tables.grid import Row
from iscedit.isc.columns import SVN


class Column(NamedTuple):
    name: str
    group: str = ""  # what the other row says, where the headings take two

    @property
    def kind(self) -> int | None:
        """Return the ISC file's column that this one is for, if any."""
        return words.heading(self.name).column

    @property
    def units(self) -> list[str]:
        return [words.heading(self.name).unit, words.unit_cell(self.group) or words.heading(self.group).unit]

    @property
    def title(self) -> str:
        return f"{self.group} {self.name}".strip()


class Header(NamedTuple):
    titles: list[Row]
    rows: list[Row]
    columns: list[Column]
    body: list[Row]


def find_header(rows: list[Row], has_places: bool, must_fit: bool) -> Header | None:
    """Find the headings. A title may name signals too, so they are best known by a row that fits them."""
    for place in range(len(rows)):
        for height, columns in _readings(rows[place : place + 2], has_places):
            kinds = {column.kind for column in columns} - {None}
            if not kinds:
                continue
            end = place + height
            after = (row for row in rows[end : end + 2] if not words.is_unit_row(row.cells, None))
            data = next(after, Row(0, [])).cells
            if len(data) == len(columns) + 1 and columns[0].kind and words.satellite_label(data[0]):
                columns = [Column(""), *columns]  # the corner above the satellites is empty
            has_signals, is_long = bool(kinds - {SVN}), any(map(words.is_signal, data))
            fits = len(data) == len(columns) and any(map(words.resembles_figure, data))
            if (fits and has_signals != is_long) or (SVN in kinds and has_signals and (fits or not must_fit)):
                # What stands above the SVNs in the upper row is a title, not a group.
                over_svns = rows[place]._replace(cells=rows[place].cells[:1])
                titles = rows[:place] + [over_svns] * (height > 1)
                return Header(titles, rows[place:end], columns, rows[end:])
    return None


def _readings(rows: list[Row], has_places: bool) -> Iterator[tuple[int, list[Column]]]:
    """Yield the columns that two rows would make together, and those of the first alone."""
    upper, lower = rows[0].cells, rows[-1].cells
    if any(map(words.is_figure, upper)):
        return
    if has_places and len(rows) > 1 and _are_one_header(upper, lower):
        yield 2, list(_joined(upper, lower))
    yield 1, [Column(cell) for cell in upper]


def _are_one_header(upper: list[str], lower: list[str]) -> bool:
    if len(upper) != len(lower) or not any(upper[1:]) or all(map(words.is_blank, lower[1:])):
        return False
    if any(map(words.resembles_figure, lower)) or any(map(words.satellite_label, upper + lower)):
        return False
    signal_places = [place for place, cell in enumerate(upper) if words.is_signal(cell)]
    is_remark = signal_places and lower[0] not in ("", upper[0])
    return not is_remark and not words.is_unit_row(lower, signal_places or None)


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
