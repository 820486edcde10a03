"""Tell what a row of a table is, by its cells and the headings above it."""

from enum import Enum, auto

from iscedit.changes.tables import words
from iscedit.changes.tables.grid import Row
from iscedit.changes.tables.header import Header
from iscedit.changes.tables.layout import Layout, of_list_row, over_list, satellite_places
from iscedit.changes.tables.units import unit_cell
from iscedit.isc.columns import SVN
from iscedit.isc.editing.amounts import likely_cause


class RowKind(Enum):
    HEADING = auto()
    OTHER_HEADING = auto()  # of a second table
    SATELLITE = auto()
    UNITS = auto()
    DATA = auto()
    REMARK = auto()


def is_list_row(row: Row) -> bool:
    own = of_list_row(row)
    return own is not None and any(words.resembles_figure(row.cells[place]) for place in own.values)


def kind_in_list(row: Row, layout: Layout | None, has_figures: bool) -> RowKind:
    """Classify a row of a table that has a row for each signal, below figures or above the first."""
    filled, labels = list(filter(None, row.cells)), satellite_places(row.cells)
    values = layout.value_cells(row) if layout else []
    if is_list_row(row) or (values and of_list_row(row)):
        return RowKind.DATA
    others = [cell for at, cell in enumerate(row.cells) if cell and at not in labels and not unit_cell(cell)]
    if (
        len(labels) == 1
        and words.satellite_label(filled[0])
        and (not others or (row.is_aligned and not labels[0]))
    ):
        return RowKind.SATELLITE
    if labels:  # "Signal SVN 75" is a heading, and "Compare with SVN 75" a sentence
        corner = row.cells[:1] if row.is_aligned else others
        plain = (
            layout.columns[0].name if layout else "",
            "",
            "SVN",
            "name",
            *(row.cells[at] for at in labels),
        )
        is_plain = all(cell in plain or words.is_about_signals(cell) for cell in corner)
        return RowKind.HEADING if is_plain or (row.is_aligned and not has_figures) else RowKind.REMARK
    if _gives_units(row, layout):
        return RowKind.UNITS
    if row.is_aligned and not any(map(words.is_figure, values)):
        is_single = not layout or len(layout.values) == 1
        return RowKind.HEADING if is_single and not values and over_list(row.cells) else RowKind.REMARK
    return RowKind.DATA if values else RowKind.REMARK


def kind_under_header(row: Row, header: Header, layout: Layout) -> RowKind:
    """Classify a row of a wide or long table."""
    svn, signal = (row.cell(place) for place in (layout.svn, layout.signal))
    values, figures = layout.value_cells(row), list(filter(words.is_figure, row.cells))
    if row.line in header.lines or row.line < min(header.lines):
        return RowKind.HEADING if row.line in header.lines else RowKind.REMARK
    if _gives_units(row, layout) and SVN not in (words.heading(cell).column for cell in row.cells):
        return RowKind.UNITS
    if _heads_another_table(row, layout):
        return RowKind.OTHER_HEADING
    if row.text == svn and (words.satellite_label(svn) or (figures and values)):
        return RowKind.SATELLITE
    if words.satellite_label(svn) or words.is_signal(signal):
        return RowKind.DATA
    if (
        not row.is_aligned
        and layout.svn == 0
        and not words.resembles_figure(svn)
        and not words.is_signal(svn)
    ):
        is_prose = len(row.cells) - len(figures) >= max(len(figures), 2)  # as in "Page 1 of 2"
        if is_prose and all(map(str.isdecimal, figures)):
            return RowKind.REMARK
    is_spoilt = words.resembles_figure if any(map(str.isdigit, svn)) else likely_cause if not svn else None
    return RowKind.DATA if figures or (is_spoilt and any(map(is_spoilt, values))) else RowKind.REMARK


def _gives_units(row: Row, layout: Layout | None) -> bool:
    if not (layout and row.is_aligned and (values := layout.value_cells(row))):
        return words.gives_units(row.cells)
    keys = (row.cell(layout.svn), row.cell(layout.signal))
    if any(words.is_figure(key) or words.satellite_label(key) or words.is_signal(key) for key in keys):
        return False
    is_data = any(words.is_figure(cell) and not words.unit_over_values(cell) for cell in values)
    return not is_data and not any(map(words.is_signal, values)) and any(map(words.unit_over_values, values))


def _heads_another_table(row: Row, layout: Layout) -> bool:
    if any(map(words.resembles_figure, row.cells)):
        return False
    kinds = [words.heading(cell).column for cell in row.cells if cell]
    if not (row.is_aligned and (values := layout.value_cells(row))):
        return 2 * sum(kind is not None for kind in kinds) > len(kinds) > 1
    is_set_apart = row.follows_gap and all(values) and bool(row.cell(layout.svn))
    return SVN in kinds or any(map(words.is_signal, values)) or is_set_apart
