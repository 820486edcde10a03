"""Find the rows of data that are not safe to take, because of what stands in or above them."""

import re
from collections.abc import Mapping

from iscedit.isc.syntax.numbers import LONE_MINUSES
from iscedit.isc.values.amounts import likely_cause
from iscedit.system.text import counted, quoted
from iscedit.tables import prose, words
from iscedit.tables.grid import Grid, Row
from iscedit.tables.headings import is_unit_row
from iscedit.tables.roles import Column, RowRole
from iscedit.tables.suggesting.header import has_figure, satellites_over
from iscedit.tables.suggesting.rows import Table, has_key, names_satellite
from iscedit.tables.suggesting.titles import first_data_row
from iscedit.tables.units import names_uncertainty

_NAMES_SATELLITES = rf"(?i)\b({words.SATELLITE_WORDS})\b|^name"  # heads a column of PRNs or nicknames
_BARE_NUMBER = r"[^A-Za-z]*([EeDd][^A-Za-z]*)?"  # a figure that has no unit of its own

_Causes = dict[int, str]  # by row


def doubts_about_rows(table: Table, ticks: Mapping[int, bool], unit_disputes: Mapping[int, int]) -> _Causes:
    """Say, for each row of data that is not safe to take, why. The user can still tick it."""
    causes_by_importance = [
        _rows_of_other_tables(table, ticks),
        _rows_that_may_be_shifted(table),
        _rows_of_unclear_satellite(table, ticks),
        _rows_of_unclear_unit(table, ticks, unit_disputes),
    ]
    doubts: _Causes = {}
    for causes in causes_by_importance:
        for index, cause in causes.items():
            if cause and table.roles.rows[index] is RowRole.DATA:
                doubts.setdefault(index, cause)
    return doubts


def _rows_of_other_tables(table: Table, ticks: Mapping[int, bool]) -> _Causes:
    """Doubt all the rows below a line that ends the table."""
    first_data = first_data_row(table.roles.rows)
    for index, role in enumerate(table.roles.rows):
        if role is not RowRole.LEFT_OUT or index in ticks:
            continue
        if cause := _why_the_table_ends(index, table, first_data):
            return dict.fromkeys(range(index, len(table.grid.rows)), cause)
    return {}


def _rows_that_may_be_shifted(table: Table) -> _Causes:
    return {index: _why_cells_may_be_shifted(row, table) for index, row in enumerate(table.grid.rows)}


def _rows_of_unclear_satellite(table: Table, ticks: Mapping[int, bool]) -> _Causes:
    """Doubt the rows below a line that may name another satellite, down to one that plainly does."""
    grid, header, roles = table
    first_data = first_data_row(roles.rows)
    needs_own_svn = roles.satellite_column is not None and not _empty_svn_repeats(table)

    causes = {}
    cause = ""
    owner_row: Row | None = None  # the last that named a satellite
    for index, (row, role) in enumerate(zip(grid.rows, roles.rows, strict=True)):
        has_own_svn = role is RowRole.DATA and not words.is_ditto(row.cell(roles.satellite_column).text)
        is_used_label = role is RowRole.LABEL and ticks.get(index, not row.is_hidden)
        if is_used_label and roles.has_satellite_headings and index >= header.rows.stop:
            cause = f"both the headings and {_location(grid, index)} name its satellite"
        elif has_own_svn or is_used_label:
            owner_row = row
            cause = ""
        elif role is RowRole.HEADING and satellites_over(row):
            cause = ""
        elif owner_row and role is RowRole.DATA and _starts_with_unclear_name(row, table):
            cause = f"{_location(grid, index)} may name another satellite than the one above"
        elif not cause and index > first_data and _may_name_another_satellite(row, role, owner_row, table):
            cause = f"its SVN is missing, and {_location(grid, index)} may name another satellite"
        causes[index] = "the SVN is missing" if needs_own_svn and not has_own_svn else cause
    return causes


def _rows_of_unclear_unit(table: Table, ticks: Mapping[int, bool], disputes: Mapping[int, int]) -> _Causes:
    """Doubt the rows below a line that disputes their unit, down to the next row of units."""
    grid, _, roles = table
    first_data = first_data_row(roles.rows)

    causes = {}
    cause = ""
    for index, (row, role) in enumerate(zip(grid.rows, roles.rows, strict=True)):
        if role is RowRole.HEADING and row.is_hidden and not ticks.get(index):
            cause = f"{_location(grid, index)} is hidden, and may give its unit"
        elif index in disputes:
            location = _location(grid, disputes[index])
            cause = f"it is unclear whether the unit is that of the headings or that of {location}"
        elif role is RowRole.HEADING and index > first_data and is_unit_row(row, table.figure_columns):
            cause = ""
        if cause and _has_bare_figure(row, table):
            causes[index] = cause
    return causes


def _location(grid: Grid, index: int) -> str:
    line = grid.rows[index].line
    return f"row {line}" if grid.sheet else f"line {line}"


def _empty_svn_repeats(table: Table) -> bool:
    """Tell whether an empty SVN repeats the one above.

    It does in a table with a row for each signal, unless the SVNs may stand in the middle of their groups.
    """
    grid, header, roles = table
    if roles.signal_column is None:
        return False
    top_rows = range(header.rows.stop, min(first_data_row(roles.rows) + 1, len(grid.rows)))
    return any(names_satellite(grid.rows[index], roles) for index in top_rows)


def _starts_with_unclear_name(row: Row, table: Table) -> bool:
    """Tell whether a row of a list without headings is like "PRN 18, L1M, 0.5"."""
    _, header, roles = table
    before_signal = " ".join(row.texts[: roles.signal_column or 0])
    return not header.rows and prose.speaks_of_a_satellite(before_signal)


def _may_name_another_satellite(row: Row, role: RowRole, owner_row: Row | None, table: Table) -> bool:
    """Tell whether the rows from here on may not be those of the last satellite, as below "PRN 18"."""
    grid, header, roles = table
    if role is RowRole.HEADING:
        return any(cell.is_struck and words.is_satellite(cell.text) for cell in row.cells)
    if role is RowRole.LABEL:  # one that is hidden or unticked
        return True

    if role is RowRole.DATA and has_key(row, roles) and header.fits(row):
        # Its SVN is empty. Its PRN or nickname must then be empty too, or the same as above.
        name_columns = [
            column
            for column in roles.columns_with(Column.IGNORED)
            if re.search(_NAMES_SATELLITES, header.title(column))
        ]
        above = owner_row or row
        return any(
            not words.is_ditto(row.cell(column).text) and row.cell(column).text != above.cell(column).text
            for column in name_columns
        )

    # It is a remark. One on the block's own satellite, such as "SVN 74 was measured twice", is harmless.
    line = " ".join(cell.text for cell in row.cells if cell.text)
    own_labels = prose.satellites_in(owner_row.text) if owner_row else []
    if not set(prose.satellites_in(line)) <= set(own_labels):
        return True
    if prose.speaks_of_a_satellite(re.sub(words.SATELLITE, "", line)):
        return True
    if roles.satellite_column is not None:
        return bool(row.cell(roles.satellite_column).text)
    repeats_corner = any(row.texts[0] and row.texts[0] == grid.rows[index].texts[0] for index in header.rows)
    may_be_a_label = not has_key(row, roles) and not roles.has_satellite_headings
    return repeats_corner or (may_be_a_label and prose.may_be_a_nickname(line))


def _why_the_table_ends(index: int, table: Table, first_data: int) -> str:
    """Say why the figures below this line are not the table's, if they are not."""
    grid, header, _ = table
    row = grid.rows[index]
    has_column_of_uncertainties = any(names_uncertainty(" ".join(names)) for names in header.names)
    # Where a column has the uncertainties, a line such as "Uncertainties are 1σ" is only a remark on it.
    introduces_rows = row.text.endswith(":") or not has_column_of_uncertainties
    if prose.announces_uncertainties(row.text) and introduces_rows:
        return f"it stands below {quoted(row.text)}, so it may hold no delays"
    if index >= header.rows.stop and index > first_data and _heads_another_table(row, table):
        return f"a second table starts at {_location(grid, index)}, and must be imported on its own"
    return ""


def _heads_another_table(row: Row, table: Table) -> bool:
    """Tell whether a row without figures is like "SVN, L1Cp (ns)", or like "Revision, Pages" after a gap."""
    grid, header, roles = table
    texts = [text for text in row.texts if text]
    if has_figure(row) or has_key(row, roles) or not texts:
        return False
    known_count = sum(words.is_signal(text) or words.heading(text).is_svn for text in texts)
    if not header.fits(row):
        return len(texts) > 1 and known_count > len(texts) / 2

    values = [row.cell(column).text for column in table.figure_columns]
    key = row.cell(roles.signal_column if roles.satellite_column is None else roles.satellite_column).text
    is_set_apart = row.follows_gap and not grid.is_split_by_spaces and all([key, *values])
    has_names = (
        words.heads_prns(key) or words.heads_signal_names(key) or any(map(words.signal_mentioned, values))
    )
    heads_uncertainty = any(map(names_uncertainty, values))
    return known_count > 0 or has_names or is_set_apart or heads_uncertainty


def _why_cells_may_be_shifted(row: Row, table: Table) -> str:
    grid, header, roles = table
    if row.defect:
        return row.defect
    if not header.fits(row):
        cells = counted(len(row.cells), "cell")
        return f"it has {cells} and the table has {header.width}, so values may be in the wrong columns"
    if not grid.is_split_by_spaces:
        return ""

    # Between spaces, a word where a number should be means that the cells after a gap have moved left.
    for column, text in enumerate(row.texts):
        is_for_numbers = column in roles.value_columns or names_uncertainty(header.title(column))
        if is_for_numbers and not words.is_figure(text) and not words.is_blank(text):
            return f"{quoted(text)} is no value: {likely_cause(text) or 'a cell is missing'}"
        is_unheaded_dash = text in LONE_MINUSES and not header.names[column]
        if is_unheaded_dash and not is_for_numbers and column + 1 in roles.value_columns:
            return "its dash may be an empty cell or a minus sign"
    return ""


def _has_bare_figure(row: Row, table: Table) -> bool:
    texts = [row.cell(column).text for column in table.figure_columns]
    return any(words.is_figure(text) and re.fullmatch(_BARE_NUMBER, text) for text in texts)
