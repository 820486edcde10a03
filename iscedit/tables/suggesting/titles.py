"""Suggest a table's satellite and unit from the lines around its figures, where those name just one."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from iscedit.gnss.signals import System
from iscedit.gnss.units import Scale
from iscedit.system.errors import IscError
from iscedit.tables import prose, words
from iscedit.tables.grid import Grid
from iscedit.tables.headings import units_in_heading
from iscedit.tables.roles import Column, Roles, RowRole
from iscedit.tables.suggesting.header import Header
from iscedit.tables.units import distinct_units, speaks_of_a_scale, unit_alone, units_in_prose


def first_data_row(kinds: Sequence[RowRole]) -> int:
    return next((index for index, kind in enumerate(kinds) if kind is RowRole.DATA), len(kinds))


def satellites_above(grid: Grid, roles: Roles, system: System) -> list[int]:
    """List the satellites that the first values may belong to, by the titles, labels and sheet's name."""
    first_data = first_data_row(roles.rows)
    svns_by_line = {index: _svns_in(grid.rows[index].text, system) for index in range(first_data)}
    naming_lines = [index for index, svns in svns_by_line.items() if svns and not grid.rows[index].is_hidden]
    svns = {svn for index in naming_lines for svn in svns_by_line[index]}

    # "SVN 74 and 75" is the title of a table in which each has its label.
    if naming_lines and roles.rows[naming_lines[-1]] is RowRole.LABEL:
        labelled = svns_by_line[naming_lines[-1]]
        if all(labelled <= svns_by_line[index] for index in naming_lines):
            return sorted(labelled)
    return sorted(svns | _svns_in(grid.sheet, system))


def _svns_in(line: str, system: System) -> set[int]:
    svns = set()
    for label in prose.satellites_in(line):
        try:
            svns.add(words.read_satellite(label, system))
        except IscError:  # it is of the other system, so the user is asked whose the values are
            continue
    return svns


class TitleUnits(NamedTuple):
    """What the prose around a table says of its unit."""

    names: list[str]  # the units that it states for the whole table
    has_unreadable_scale: bool  # as in "ns x 10"
    disputes: dict[int, int]  # from which row down the unit is contradicted, and by which row

    @property
    def unit(self) -> Scale | None:
        """Return the table's unit, if the prose states just one that we know."""
        units = list(distinct_units(self.names))
        is_clear = len(units) == 1 and not self.has_unreadable_scale
        return units[0] if is_clear and isinstance(units[0], Scale) else None

    @property
    def is_open(self) -> bool:
        return self.unit is None and (bool(self.names) or self.has_unreadable_scale)


def title_units(grid: Grid, header: Header, roles: Roles) -> TitleUnits:
    data_rows = [index for index, role in enumerate(roles.rows) if role is RowRole.DATA]
    if not data_rows:
        return TitleUnits([], has_unreadable_scale=False, disputes={})

    # Sort the lines that speak of a unit into those for the whole table, and those in its midst.
    general_lines = {}
    inner_lines = {}
    for index, row in enumerate(grid.rows):
        line = row.text
        if roles.rows[index] is not RowRole.LEFT_OUT or prose.seems_to_give_a_delay(line):
            continue
        names = units_in_prose(line) or ([unit_alone(line)] if unit_alone(line) else [])
        if not names and not speaks_of_a_scale(line):
            continue
        is_among_figures = data_rows[0] < index < data_rows[-1]
        if is_among_figures and not re.match(r"(?i)\W*all\b", line):
            inner_lines[index] = names
        elif not row.is_hidden and (index < data_rows[-1] or prose.is_about_the_figures(line)):
            general_lines[index] = names

    general_names = [name for names in general_lines.values() for name in names]
    stated_by_column = _stated_units(grid, header, roles)
    stated = distinct_units(name for names in stated_by_column for name in names).keys()

    disputes = {}
    for index, names in general_lines.items():
        line = grid.rows[index].text
        # A heading's unit wins over a title's, unless the title is a scale or speaks of these very values.
        insists = speaks_of_a_scale(line) or (
            all(stated_by_column) and re.search(r"(?i)\b(values|figures)\b", line)
        )
        if stated and insists and stated.isdisjoint(distinct_units(names)):
            is_below_the_table = index > data_rows[-1]
            disputes[0 if is_below_the_table else index] = index

    in_force = stated or distinct_units(general_names).keys()
    for index, names in inner_lines.items():
        if not names or in_force != distinct_units(names).keys():
            disputes[index] = index
    return TitleUnits(general_names, not all(general_lines.values()), disputes)


def _stated_units(grid: Grid, header: Header, roles: Roles) -> list[list[str]]:
    """List, for each column of values, the units that the table itself states anywhere for it."""
    heading_rows = [row for row, role in zip(grid.rows, roles.rows, strict=True) if role is RowRole.HEADING]
    data_rows = [row for row, role in zip(grid.rows, roles.rows, strict=True) if role is RowRole.DATA]

    # A unit beside a signal's name, or in a column of units, is for all the values in its row.
    signal_names = {row.cell(roles.signal_column).text for row in data_rows}
    unit_columns = roles.columns_with(Column.UNIT)
    texts_for_all = set(filter(words.is_signal, signal_names))
    texts_for_all |= {row.cell(roles.signal_column).text for row in heading_rows}
    texts_for_all |= {row.cell(column).text for row in heading_rows + data_rows for column in unit_columns}

    stated = []
    for column in roles.value_columns:
        texts = texts_for_all | {row.cell(column).text for row in heading_rows}
        if any(roles.rows[index] is RowRole.HEADING for index in header.rows):
            texts.update(header.names[column])
        stated.append([unit for text in texts for unit in units_in_heading(text)])
    return stated
