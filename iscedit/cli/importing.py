"""Turn the flags of `import` into the choices that the dialog offers, and its questions into flags."""

from argparse import Namespace
from pathlib import Path
from typing import NamedTuple

from iscedit.changes.proposal import Proposal
from iscedit.changes.table_import import read_table
from iscedit.cli.inputs import CheckedFile
from iscedit.gnss.units import UNIT_NAMED, Scale
from iscedit.isc.loading import load_file
from iscedit.system.errors import IscError
from iscedit.system.text import listed, quoted
from iscedit.tables.grid import Grid
from iscedit.tables.opening import Tables, open_tables, sheet_names
from iscedit.tables.roles import Choices, ColumnRole, Question, Topic, role_name
from iscedit.tables.suggesting.header import Header, find_header
from iscedit.tables.units import distinct_units

_MAX_LISTED_COLUMNS = 12
_UNSAFE_IN_A_SHELL = '"$`\\%!'


class ColumnFlag(NamedTuple):
    column: str  # a heading, or a number from 1
    role: ColumnRole


def propose_import(file: CheckedFile, options: Namespace) -> Proposal:
    """Propose the table's values, or raise IscError with the flag that would settle what is open."""
    tables = open_tables(load_file(Path(options.table)))
    grid = tables.sheet_named(options.sheet) if options.sheet else _only_grid(tables)
    header = find_header(grid)

    unit = Scale(UNIT_NAMED[options.unit]) if options.unit else None
    columns = {_column_meant(flag.column, grid, header): flag.role for flag in options.column}
    reading = read_table(
        file.document, grid, file.constellation, Choices(columns, svn=options.svn, unit=unit)
    )
    if reading.question:
        raise IscError(f"{reading.question.text} {_how_to_answer(reading.question, grid, header)}")

    units_in_title = distinct_units(reading.suggestion.title_units.names)
    if unit and reading.needs_unit and units_in_title and unit not in units_in_title:
        raise IscError(f"Its title says {' and '.join(map(str, units_in_title))}, not {unit}.")
    if options.svn and not reading.suggestion.needs_satellite:
        raise IscError("The table names its satellites itself. Leave out --svn.")

    if not options.sheet:
        reading.proposal.notes += tables.notes
    return reading.proposal


def _only_grid(tables: Tables) -> Grid:
    grids = tables.likely_grids()
    if not grids:
        raise IscError(" ".join([*tables.notes, "To read one, give --sheet NAME."]))
    if len(grids) > 1:
        raise IscError(f"Several sheets hold a table: {sheet_names(grids)}. Give --sheet NAME.")
    return grids[0]


def _columns_headed(name: str, header: Header) -> list[int]:
    """Find the columns by all their headings together, or else by any one of them."""
    wanted = " ".join(name.lower().split())
    columns = range(len(header.names))
    by_title = [column for column in columns if header.title(column).lower() == wanted]
    return by_title or [column for column in columns if wanted in map(str.lower, header.names[column])]


def _column_meant(name: str, grid: Grid, header: Header) -> int:
    columns = _columns_headed(name, header)
    if name.isdecimal():
        columns = [
            column for column in range(grid.width) if grid.column_number(column) == int(name)
        ] or columns
    if len(columns) == 1:
        return columns[0]

    if columns:
        numbers = ", ".join(str(grid.column_number(column)) for column in columns)
        raise IscError(
            f"Columns {numbers} are all headed {quoted(name)}. Give the number of the one you mean."
        )
    described = [_described(column, grid, header) for column in range(header.width)]
    raise IscError(f"It has no column {quoted(name)}, only {listed(described, _MAX_LISTED_COLUMNS)}.")


def _described(column: int, grid: Grid, header: Header) -> str:
    number = grid.column_number(column)
    return f"{number} {quoted(header.title(column))}" if header.names[column] else str(number)


def _how_to_answer(question: Question, grid: Grid, header: Header) -> str:
    if question.topic is Topic.UNIT:
        return "Give one, such as --unit ns."
    if question.topic is Topic.SATELLITE:
        flags = [f"--svn {svn}" for svn in question.svns]
        return f"Add {' or '.join(flags)}." if flags else "Name the satellite, as with --svn 74."

    role = role_name(question.role) if question.role else "ROLE"
    flags = [_flag(column, role, grid, header) for column in question.columns[:_MAX_LISTED_COLUMNS]]
    return f"Add {' or '.join(flags)}." if flags else f"Say so with --column NUMBER={role}."


def _flag(column: int, role: str, grid: Grid, header: Header) -> str:
    """Write the flag that gives a column a role: by its heading where that is safe, or else by its number."""
    title = header.title(column)
    is_safe = title.isprintable() and title[:1].isalpha() and not set(title) & set(_UNSAFE_IN_A_SHELL)
    if is_safe and _columns_headed(title, header) == [column]:
        return f'--column "{title}={role}"'
    heading = f" (headed {quoted(title)})" if title else ""
    return f"--column {grid.column_number(column)}={role}{heading}"
