"""Propose the changes in a table, imported or pasted."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from iscedit.changes.offering import SourceValues, file_obstacle, offer
from iscedit.changes.proposal import Change, Proposal, Remarks, applied
from iscedit.changes.report import held_back_notes
from iscedit.changes.rounding import NewNumber, NewValues, new_values
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.signals import Signal
from iscedit.gnss.units import Scale, Unit, unit_names
from iscedit.isc.checks.problems import new_warnings
from iscedit.isc.checks.validator import Validator
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.values.amounts import read_amount
from iscedit.isc.values.typed import ALWAYS_SECONDS_BELOW, amount_and_unit
from iscedit.system.errors import IscError
from iscedit.system.text import listed, quoted
from iscedit.tables.figures import Figure, read_figures
from iscedit.tables.grid import Grid
from iscedit.tables.roles import Choices, Question, Roles, Topic
from iscedit.tables.suggesting.suggest import Suggestion, suggest


class TableReading(NamedTuple):
    """A table as it is read with the user's choices so far."""

    proposal: Proposal
    suggestion: Suggestion
    question: Question | None  # while there is one, nothing is proposed
    taken: list[Figure]  # whether they change a cell or not
    needs_unit: bool  # some figures have none but the one in the roles


def read_table(
    document: Document,
    grid: Grid,
    constellation: Constellation,
    choices: Choices,
    selected_svn: int | None = None,
) -> TableReading:
    """Propose the table's values. If it speaks of no satellite at all, they are for `selected_svn`."""
    suggestion = suggest(grid, choices, constellation.system)
    remarks = Remarks()
    if selected_svn and suggestion.needs_satellite and suggestion.names_no_satellite and not choices.svn:
        suggestion = suggest(grid, choices._replace(svn=selected_svn), constellation.system)
        caution = f"The table names no satellite, so the values go to the selected one, SVN {selected_svn}."
        remarks += Remarks(cautions=[caution])
    if suggestion.question:
        return _asking(suggestion.question, suggestion, needs_unit=False)

    figures, unreadable = read_figures(grid, suggestion.roles, constellation)
    without_unit = [figure for figure in figures if figure.unit is None and not _has_own_unit(figure)]
    if question := _unit_question(without_unit, suggestion):
        return _asking(question, suggestion, needs_unit=True)

    remarks += Remarks(suggestion.notes, skipped=unreadable + suggestion.skipped)
    if obstacle := file_obstacle(document, constellation):
        proposal = Proposal.of(remarks + Remarks(skipped=[obstacle]))
        return TableReading(proposal, suggestion, question=None, taken=[], needs_unit=bool(without_unit))

    figures, repeats = _without_repeats(figures, grid)
    is_unit_chosen = choices.unit is not None and suggestion.title_units.unit is None
    values = new_values(figures, lambda figure: _number(figure, document, suggestion.roles, is_unit_chosen))
    refusals = [
        f"{grid.cell_location(figure.position)}, SVN {figure.svn}, {figure.signal}: {values.refused[figure]}."
        for figure in figures
        if figure in values.refused
    ]

    proposal = _propose(values, document, constellation, remarks + Remarks(skipped=repeats + refusals))
    taken = [figure for figure in figures if figure not in values.refused]
    return TableReading(proposal, suggestion, question=None, taken=taken, needs_unit=bool(without_unit))


def _asking(question: Question, suggestion: Suggestion, needs_unit: bool) -> TableReading:
    return TableReading(
        Proposal(question=question.text), suggestion, question, taken=[], needs_unit=needs_unit
    )


def _has_own_unit(figure: Figure) -> bool:
    try:
        return read_amount(figure.text).unit is not None
    except IscError:  # it needs none, since it will be skipped with this cause
        return True


def _unit_question(without_unit: list[Figure], suggestion: Suggestion) -> Question | None:
    if not without_unit or suggestion.roles.unit:
        return None

    titles = suggestion.title_units
    if titles.is_open:
        names = " and ".join(quoted(name) for name in dict.fromkeys(titles.names)) or "a scale"
        return Question(Topic.UNIT, f"Which unit are the values in? The text around them speaks of {names}.")
    if any(abs(read_amount(figure.text).number) >= ALWAYS_SECONDS_BELOW for figure in without_unit):
        return Question(Topic.UNIT, "Which unit are the values in? The table names none.")
    return None


def _without_repeats(figures: Iterable[Figure], grid: Grid) -> tuple[list[Figure], list[str]]:
    """Leave out all the figures for a cell that has several, and say where they are."""
    figures_by_cell = defaultdict(list)
    for figure in figures:
        figures_by_cell[figure.svn, figure.signal].append(figure)

    single = []
    causes = []
    for (svn, signal), same_cell in figures_by_cell.items():
        if len(same_cell) == 1:
            single += same_cell
        else:
            fault = f"it is given more than once, in {_lines_of(same_cell, grid)}"
            causes.append(f"SVN {svn}, {signal}: {fault}. Leave out all but one.")
    return single, causes


def _lines_of(figures: Iterable[Figure], grid: Grid) -> str:
    """Say where the figures stand, as in "lines 2, 3", or "rows 2, 3" in a sheet."""
    origins = [grid.origin(figure.position) for figure in figures]
    lines = sorted({line for line, _ in origins})
    noun = "rows" if grid.sheet else "lines"
    return f"{noun} {listed(lines)}"


def _number(figure: Figure, document: Document, roles: Roles, is_unit_chosen: bool) -> NewNumber:
    """Read a figure. A unit that only the user gave works as in typing: a tiny number is still seconds."""
    assumed = Unit.SECONDS
    stated = figure.unit or roles.unit
    if figure.unit is None and is_unit_chosen and roles.unit and roles.unit == Scale(roles.unit.unit):
        assumed = roles.unit.unit
        stated = None

    thousands_marks = "" if figure.is_stored_number else ".,"
    amount, unit = amount_and_unit(figure.text, assumed, stated, thousands_marks)

    rows = document.rows_of_svn.get(figure.svn)
    old = document.records[rows[0]].sure_value(COLUMN_OF[figure.signal]) if rows else None
    return NewNumber(amount, unit, old)


def _propose(
    values: NewValues[Figure], document: Document, constellation: Constellation, remarks: Remarks
) -> Proposal:
    changes_by_svn: dict[int, dict[Signal, Change]] = defaultdict(dict)
    prn_of_svn = {}
    for figure, delay in values.delays.items():
        changes_by_svn[figure.svn][figure.signal] = Change(figure.signal, old=None, new=delay)
        prn_of_svn[figure.svn] = figure.prn
    sources = {
        svn: SourceValues(prn_of_svn[svn], constellation.block(svn), changes)
        for svn, changes in changes_by_svn.items()
    }
    offered = offer(document, sources)

    notes = list(held_back_notes(offered.satellites))
    if values.note:
        notes.append(values.note)
    if values.units:
        notes.append(f"The numbers are read in {unit_names(values.units)}.")
    proposal = Proposal.of(remarks + offered.remarks + Remarks(notes), offered.satellites)

    # A doubtful value is pointed out before it is applied.
    validator = Validator(constellation)
    problems_before = validator.problems(document)
    problems_after = validator.problems(applied(document, proposal.ticked()))
    proposal.cautions += [warning.message for warning in new_warnings(problems_before, problems_after)]
    return proposal
