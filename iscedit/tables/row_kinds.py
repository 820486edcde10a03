"""Tell what a row of a table is, by its cells and the layout that is in force."""

import re
from enum import Enum, auto

from iscedit.isc.columns import SVN
from iscedit.isc.values.amounts import likely_cause
from iscedit.tables import words
from iscedit.tables.grid import Row
from iscedit.tables.layout import Layout, of_list_row
from iscedit.tables.units import unit_cell

_SENTENCE = r"\b(not?|ha[sd]|is|was|will|see)\b"


class RowKind(Enum):
    HEADING = auto()
    SATELLITE = auto()
    UNITS = auto()
    DATA = auto()
    REMARK = auto()


def kind_of(row: Row, layout: Layout | None, is_list: bool, has_figures: bool) -> RowKind:
    """Classify a row. In a list, rows name their own signals, and headings may change."""
    values = layout.value_cells(row) if layout else []
    svn, signal = (row.cell(layout.svn), row.cell(layout.signal)) if layout else ("", "")
    if is_list and of_list_row(row):
        return RowKind.DATA
    if _is_label(row, is_list) or (values and words.is_figure(svn) and row.text == svn):
        return RowKind.SATELLITE
    if words.is_figure(svn) or words.satellite_label(svn) or (values and words.is_signal(signal)):
        return RowKind.DATA
    has_corner = not has_figures or (layout is not None and row.cells[0] == layout.columns[0].name)
    if _heads_a_list(row, values, has_corner) if is_list else _heads_a_table(row, values, svn):
        return RowKind.HEADING
    if (row.is_aligned and _gives_units(values)) or words.gives_units(row.cells):
        return RowKind.UNITS
    has_fraction = layout and any(words.is_figure(cell) and not cell.isdecimal() for cell in row.cells)
    is_prose = svn.endswith(":") or (svn.isalpha() and not row.is_aligned)  # as in "Page 1 of 2"
    has_value = any(words.is_figure(cell) or likely_cause(cell) for cell in values) and not is_prose
    lacks_svn = words.is_signal(svn) and len(row.cells) == 2  # an empty cell leaves no trace among spaces
    return RowKind.DATA if has_fraction or has_value or lacks_svn else RowKind.REMARK


def _is_label(row: Row, is_list: bool) -> bool:
    """Tell whether the row holds one satellite and nothing else, but for a unit or a list's headings."""
    first, *rest = filter(None, row.cells)
    may_head = is_list and row.is_aligned and first == row.cells[0] and not re.search(_SENTENCE, row.text)
    is_one = words.satellite_label(first) and len(words.satellite_places(row.cells)) == 1
    return bool(is_one and not row.is_hidden and (may_head or all(map(unit_cell, rest))))


def _gives_units(values: list[str]) -> bool:
    has_figure = any(words.is_figure(cell) and not words.unit_over_values(cell) for cell in values)
    return not has_figure and any(map(words.unit_over_values, values))


def _heads_a_list(row: Row, values: list[str], has_corner: bool) -> bool:
    """Tell whether the row is like "Signal SVN 74 SVN 75" or "Signal, Delay (ns)", and is no sentence."""
    if labels := words.satellite_places(row.cells):
        others = {*row.cells[: 1 if row.is_aligned else None]} - {row.cells[at] for at in labels}
        is_plain = all(not cell or unit_cell(cell) or words.USUAL_WORD.search(cell) for cell in others)
        return labels != [0] and (is_plain or (row.is_aligned and has_corner))
    is_words = row.is_aligned and all(row.cells) and not any(map(words.resembles_figure, row.cells))
    has_one_value = words.value_place(dict(enumerate(row.cells[1:]))) is not None
    is_long = len(row.cells) > 2 and has_one_value and not values
    return is_words and (is_long or (len(row.cells) > 1 and row.cells[0].lower().startswith("signal")))


def _heads_a_table(row: Row, values: list[str], svn: str) -> bool:
    if any(map(words.resembles_figure, row.cells)):
        return False
    kinds = [words.heading(cell).column for cell in row.cells if cell]
    if not values:
        return 2 * sum(kind is not None for kind in kinds) > len(kinds) > 1
    is_set_apart = row.is_aligned and row.follows_gap and all([svn, *values]) and not _gives_units(values)
    has_names = words.is_signal(svn) or svn == "PRN" or any(map(words.signal_mentioned, values))
    return SVN in kinds or has_names or is_set_apart
