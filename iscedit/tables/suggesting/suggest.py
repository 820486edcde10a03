"""Suggest all of a table's roles, and account for every figure that they leave out."""

from typing import NamedTuple

from iscedit.gnss.signals import System
from iscedit.system.text import listed, quoted
from iscedit.tables import prose, words
from iscedit.tables.grid import Grid
from iscedit.tables.roles import Choices, Column, OfSatellite, Question, Roles, RowRole, Topic
from iscedit.tables.suggesting.columns import ColumnSuggestion, suggest_columns
from iscedit.tables.suggesting.doubts import doubts_about_rows
from iscedit.tables.suggesting.header import Header, find_header
from iscedit.tables.suggesting.rows import Table, role_when_ticked, row_kind
from iscedit.tables.suggesting.titles import TitleUnits, first_data_row, satellites_above, title_units


class Suggestion(NamedTuple):
    roles: Roles
    question: Question | None  # about a column or the satellite; until it is answered, nothing can be read
    header: Header
    title_units: TitleUnits
    svns_in_titles: list[int]
    needs_satellite: bool  # some values have none but `roles.svn`
    names_no_satellite: bool  # not even in passing, so the one that is selected in the window will do
    row_doubts: dict[int, str]  # why a row with figures is left out
    notes: list[str]
    skipped: list[str]


def suggest(grid: Grid, choices: Choices, system: System) -> Suggestion:
    """Fill in what the user has not chosen."""
    header = find_header(grid)
    columns = suggest_columns(grid, header, choices.columns, system)

    # See what each row looks like, and what the prose among them says of the satellite and the unit.
    table = _with_row_kinds(Table(grid, header, Roles(columns.roles, rows=())), choices)
    svns = satellites_above(grid, table.roles, system)
    units = title_units(grid, header, table.roles)
    doubts = doubts_about_rows(table, choices.ticks, units.disputes)

    # A label at the top gives way to the user's choice, and to a question if another line contradicts it.
    are_top_labels_used = choices.svn is None and len(svns) <= 1
    row_roles = _row_roles(table, choices, doubts, are_top_labels_used)
    svn = choices.svn or (svns[0] if len(svns) == 1 else None)
    roles = Roles(columns.roles, row_roles, svn, choices.unit or units.unit)

    # The columns are asked about first. But "PRN, Tgd" is better asked about as a table by PRN.
    needs_satellite = _needs_satellite(roles, first_data_row(table.roles.rows))
    whose = _satellite_question(grid, header, roles, svns) if needs_satellite else None
    question = columns.question
    if whose and svn is None and (question is None or whose.role is Column.PRN):
        question = whose

    # While a column's role is open, doubts about the rows would be premature.
    if question and question.topic is Topic.COLUMN:
        doubts = {}
        roles = roles._replace(rows=_row_roles(table, choices, doubts, are_top_labels_used))

    speaks_of_one = bool(svns) or any(prose.speaks_of_a_satellite(row.text) for row in grid.rows)
    may_have_their_column = bool(whose and whose.columns)
    open_doubts = {index: cause for index, cause in doubts.items() if index not in choices.ticks}
    of_rows = _account_for_rows(grid, roles, open_doubts, choices)
    of_columns = _account_for_columns(Table(grid, header, roles), columns, choices)
    return Suggestion(
        roles=roles,
        question=question,
        header=header,
        title_units=units,
        svns_in_titles=svns,
        needs_satellite=needs_satellite,
        names_no_satellite=not speaks_of_one and not may_have_their_column,
        row_doubts=open_doubts,
        notes=list(dict.fromkeys(of_rows.notes + of_columns.notes)),
        skipped=of_rows.skipped + of_columns.skipped,
    )


def _with_row_kinds(table: Table, choices: Choices) -> Table:
    """Give each row the role that it has if it is used."""
    kinds = []
    for index, row in enumerate(table.grid.rows):
        kind = row_kind(index, table)
        is_ticked_prose = kind is RowRole.LEFT_OUT and choices.ticks.get(index)
        kinds.append(role_when_ticked(row) if is_ticked_prose else kind)
    return table._replace(roles=table.roles._replace(rows=kinds))


def _row_roles(
    table: Table, choices: Choices, doubts: dict[int, str], are_top_labels_used: bool
) -> list[RowRole]:
    """Leave out the rows that the user has unticked, and those in doubt that the user has not ticked."""
    first_data = first_data_row(table.roles.rows)
    row_roles = []
    for index, kind in enumerate(table.roles.rows):
        is_set_aside = kind is RowRole.LABEL and index < first_data and not are_top_labels_used
        is_suggested = not (index in doubts or table.grid.rows[index].is_hidden or is_set_aside)
        row_roles.append(kind if choices.ticks.get(index, is_suggested) else RowRole.LEFT_OUT)
    return row_roles


def _needs_satellite(roles: Roles, first_data: int) -> bool:
    if roles.satellite_column is not None or RowRole.LABEL in roles.rows[:first_data]:
        return False
    value_roles = [roles.columns[column] for column in roles.value_columns]
    return not value_roles or not all(isinstance(role, OfSatellite) for role in value_roles)


def _satellite_question(grid: Grid, header: Header, roles: Roles, svns: list[int]) -> Question:
    if svns:
        text = f"Are these the values of {' or '.join(f'SVN {svn}' for svn in svns)}?"
        return Question(Topic.SATELLITE, text, svns=svns)

    unused = [column for column, role in enumerate(roles.columns) if role is Column.IGNORED]
    prn_columns = [column for column in unused if any(map(words.heads_prns, header.names[column]))]
    if prn_columns:
        text = "Does this column hold PRNs? If so, each is looked up for the file's day."
        return Question(Topic.COLUMN, text, prn_columns, Column.PRN)

    data = [row for row, role in zip(grid.rows, roles.rows, strict=True) if role is RowRole.DATA]
    numbered = [
        column
        for column in unused
        if not words.heads_no_delays(header.title(column))
        and any(words.bare_svn(row.cell(column).text).lstrip("GJ").isdecimal() for row in data)
    ]
    if numbered:
        return Question(Topic.COLUMN, "Which column holds the SVN?", numbered, Column.SVN)
    return Question(Topic.SATELLITE, "Whose values are these?")


class _Account(NamedTuple):
    """What is left out is named in a note if it seems to hold no delay, and otherwise as skipped."""

    notes: list[str]
    skipped: list[str]


def _account_for_rows(grid: Grid, roles: Roles, doubts: dict[int, str], choices: Choices) -> _Account:
    notes = []
    skipped = []
    hidden_lines = []
    for index, row in enumerate(grid.rows):
        if roles.rows[index] is not RowRole.LEFT_OUT or index in choices.ticks:
            continue

        location = grid.row_location(index)
        text = quoted(row.text)
        if row.is_hidden:
            hidden_lines.append(row.line)
        elif cause := doubts.get(index) or row.defect:
            skipped.append(f"{location}: {cause}.")
        elif prose.holds_number(row.text) and prose.seems_to_give_a_delay(row.text):
            skipped.append(f"{location}: {text} has numbers, but it is unclear whose, or for which signal.")
        elif prose.holds_number(row.text):
            notes.append(f"{location} is ignored: {text}")

    if hidden_lines:
        notes.append(f"Hidden rows are left out: {listed(hidden_lines, 8)}.")
    return _Account(notes, skipped)


def _account_for_columns(table: Table, columns: ColumnSuggestion, choices: Choices) -> _Account:
    grid, header, roles = table
    data = [row for row, role in zip(grid.rows, roles.rows, strict=True) if role is RowRole.DATA]

    notes = []
    skipped = []
    for column in roles.columns_with(Column.IGNORED):
        name = quoted(header.title(column)) if header.names[column] else grid.column_name(column)
        if column in columns.doubts:
            skipped.append(f"Column {name}: {columns.doubts[column]}.")
        elif column not in choices.columns and any(row.cell(column).text for row in data):
            state = "hidden, and ignored" if column in grid.hidden_columns else "ignored"
            notes.append(f"Column {name} is {state}.")
    return _Account(notes, skipped)
