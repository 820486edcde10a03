"""Suggest the role of each row by the row alone. `doubts.py` then looks at what stands above it."""

import re
from typing import NamedTuple

from iscedit.isc.values.amounts import likely_cause
from iscedit.tables import prose, words
from iscedit.tables.grid import Grid, Row
from iscedit.tables.headings import is_unit_row
from iscedit.tables.roles import Column, OfSatellite, Roles, RowRole, holds_values
from iscedit.tables.suggesting.header import Header, has_figure, is_label, may_head


class Table(NamedTuple):
    """A grid whose columns have their roles."""

    grid: Grid
    header: Header
    roles: Roles

    @property
    def figure_columns(self) -> list[int]:
        """Return the columns that hold values, or may do so once the user has chosen."""
        return [
            column for column, role in enumerate(self.roles.columns) if role is None or holds_values(role)
        ]


def row_kind(index: int, table: Table) -> RowRole:
    """Tell what a row looks like. Titles and remarks are left out."""
    grid, header, roles = table
    row = grid.rows[index]
    if index in header.rows:
        is_also_label = words.is_satellite(row.texts[0]) and len(prose.satellites_in(row.text)) == 1
        return RowRole.HEADING if not is_also_label or index + 1 in header.rows else RowRole.LABEL
    if _heads_the_same_columns(row, table) and index > header.rows.start:
        return RowRole.HEADING
    if is_label(row) or _is_label_with_same_headings(row, table):
        return RowRole.LABEL
    if index < header.rows.start:
        return RowRole.LEFT_OUT

    if has_key(row, roles) and any(row.cell(column).text for column in table.figure_columns):
        return RowRole.DATA
    if is_unit_row(row, table.figure_columns if header.fits(row) else []):
        return RowRole.HEADING
    if has_key(row, roles) and (has_figure(row) or header.fits(row)):
        return RowRole.DATA
    return RowRole.DATA if _has_figure_without_key(row, table) else RowRole.LEFT_OUT


def role_when_ticked(row: Row) -> RowRole:
    """Tell what the user means by ticking a title or a remark."""
    if len(prose.satellites_in(row.text)) == 1 and not prose.seems_to_give_a_delay(row.text):
        return RowRole.LABEL
    return RowRole.HEADING if may_head(row) else RowRole.DATA


def has_key(row: Row, roles: Roles) -> bool:
    """Tell whether the row says whose values it holds, or which signal's."""
    return names_satellite(row, roles) or words.is_signal(row.cell(roles.signal_column).text)


def names_satellite(row: Row, roles: Roles) -> bool:
    satellite = row.cell(roles.satellite_column).text
    is_prn_column = bool(roles.columns_with(Column.PRN))
    names_svn = words.is_figure(words.bare_svn(satellite)) or words.is_satellite(satellite)
    names_prn = is_prn_column and re.fullmatch(r"(?i)(PRN|[GJ])\W*\d+", satellite) is not None
    return names_svn or names_prn


def _has_figure_without_key(row: Row, table: Table) -> bool:
    """Tell whether a row under the headings has figures, unlike "Page 1 of 2" or "Date:, 2026-05-01"."""
    grid, header, roles = table
    has_no_key_column = roles.satellite_column is None and roles.signal_column is None
    if not header.rows and not has_no_key_column:  # in a list, only an unclear signal such as L1C will do
        mention = words.signal_mentioned(row.cell(roles.signal_column).text)
        return header.fits(row) and has_figure(row) and bool(mention)
    if any(words.is_figure(text) and not text.isdecimal() for text in row.texts):
        return True

    first = row.cells[0].text
    is_prose = first.endswith(":") or (grid.is_split_by_spaces and first.isalpha())
    values = [row.cell(column).text for column in table.figure_columns]
    has_value = any(words.is_figure(text) or likely_cause(text) for text in values)
    return header.fits(row) and not is_prose and has_value


def _heads_the_same_columns(row: Row, table: Table) -> bool:
    """Tell whether the row repeats the headings, as on a next page, or puts other satellites over them."""
    grid, header, roles = table
    if any(row.texts == grid.rows[index].texts for index in header.rows):
        return True

    satellite_columns = {column for column, role in enumerate(roles.columns) if isinstance(role, OfSatellite)}
    labelled = {column for column, text in enumerate(row.texts) if words.is_satellite(text)}
    is_sentence = grid.is_split_by_spaces and not all(words.is_known(text) for text in row.texts[1:])
    corners = {_corner(grid.rows[index]) for index in header.rows}
    is_like_the_headings = _corner(row) in corners and header.fits(row) and not is_sentence
    return is_like_the_headings and bool(labelled) and labelled == satellite_columns


def _corner(row: Row) -> str:
    """Return the first cell without its unit: "Signal" for "Signal (ns)"."""
    return row.texts[0].split(" (")[0]


def _is_label_with_same_headings(row: Row, table: Table) -> bool:
    """Tell whether this is "SVN 75, Delay (ns)" in a table that is headed "SVN 74, Delay (ns)"."""
    first, *rest = row.texts
    return words.is_satellite(first) and any(
        rest == table.grid.rows[index].texts[1:] for index in table.header.rows
    )
