"""The changes in a table with headings, imported or pasted."""

from collections import defaultdict
from decimal import Decimal

from iscedit.changes.compare import propose_values
from iscedit.changes.proposal import Proposal, applied
from iscedit.changes.tables.figures import Figure, rounded_copies, rounding_note
from iscedit.changes.tables.reader import read_table
from iscedit.changes.tables.table import Item, Table
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import NOT_AVAILABLE
from iscedit.gnss.signals import Signal, System
from iscedit.isc.checks.problems import new_doubts
from iscedit.isc.checks.validator import Validator
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.editing.typing import ALWAYS_SECONDS_BELOW, read_amount, refuse_thousands
from iscedit.isc.syntax.numbers import number_or_none
from iscedit.isc.units import Unit, unit_names
from iscedit.system.errors import IscError
from iscedit.system.text import capitalised, quoted


def table_in(file: Document, system: System) -> Table:
    try:
        table = read_table(file.text(), system)
    except IscError as error:
        raise IscError(f"{capitalised(str(error))}.") from error
    if table is None:
        raise IscError("It has no headings that name a signal and the SVN, such as: SVN,L1Cp (ns),L1Cd (ns)")
    if not (table.items or table.skipped):
        raise IscError("It has headings, but no figures under them.")
    return table


def needs_unit(table: Table) -> bool:
    """Whether it has numbers that cannot be seconds, and does not say what they are."""
    return table.unit is None and any(
        item.unit is None and _is_bare_and_large(item.text) for item in table.items
    )


def propose_table(
    document: Document,
    table: Table,
    constellation: Constellation,
    unit: Unit | None,
    current_svn: int | None = None,
) -> Proposal:
    """`unit` and `current_svn` serve where the table names none."""
    proposal = Proposal(notes=list(table.notes), skipped=list(table.skipped))
    if any(item.svn is None for item in table.items):
        if current_svn is None:
            raise IscError('It does not say whose values these are. Put a line such as "SVN 74" above them.')
        proposal.cautions.append(f"No SVN is named, so the values go to the selected one, SVN {current_svn}.")
    if unit is None and needs_unit(table):
        proposal.question = "Choose the unit"
    if proposal.question or not proposal.accepts(document):
        return proposal
    if unit and table.unit not in (None, unit):
        raise IscError(f"Its title says {table.unit}, not {unit}.")
    figures = {}
    for item in _unrepeated([item._replace(svn=item.svn or current_svn) for item in table.items], proposal):
        rows = document.rows_of_svn.get(item.svn or 0)
        old = document.records[rows[0]].sure_value(COLUMN_OF[item.signal]) if rows else None
        try:
            figures[item] = Figure(*_amount(item.text, item.unit or table.unit, unit), old)
        except IscError as error:
            proposal.skipped.append(_reason(item, error))
    rounded = rounded_copies(figures)
    values: dict[int, dict[Signal, Decimal]] = defaultdict(dict)
    for item, figure in figures.items():
        try:
            if item not in rounded:
                values[item.svn or 0][item.signal] = figure.delay()
        except IscError as error:
            proposal.skipped.append(_reason(item, error))
    for svn in sorted(values):
        propose_values(proposal, document, svn, values[svn], constellation)
    proposal.notes += [rounding_note(len(rounded))] * bool(rounded)
    if units := {
        figure.unit for figure in figures.values() if figure.amount and figure.amount != NOT_AVAILABLE
    }:
        proposal.notes.append(f"The numbers are read in {unit_names(units)}.")
    check = Validator(constellation).problems
    doubts = new_doubts(check(document), check(applied(document, proposal.satellites)))
    proposal.cautions += [f"{doubt.message}." for doubt in doubts]
    return proposal


def _unrepeated(items: list[Item], proposal: Proposal) -> list[Item]:
    by_cell = defaultdict(list)
    for item in items:
        by_cell[item.svn, item.signal].append(item)
    repeats = {(svn, same[0].line, same[1].line): None for (svn, _), same in by_cell.items() if len(same) > 1}
    proposal.skipped += [
        f"SVN {svn}: it is on both line {first} and line {second}." for svn, first, second in repeats
    ]
    return [same[0] for same in by_cell.values() if len(same) == 1]


def _amount(text: str, named: Unit | None, given: Unit | None) -> tuple[Decimal, Unit]:
    amount, unit = read_amount(text)
    is_seconds = abs(amount) < ALWAYS_SECONDS_BELOW
    if not unit and named not in (None, Unit.SECONDS) and amount and is_seconds:
        raise IscError(f"{quoted(text)} looks like seconds, but the table says {named}")
    unit = unit or named or (given if given and not is_seconds else Unit.SECONDS)
    refuse_thousands(text, unit, marks=".,")
    return amount, unit


def _is_bare_and_large(text: str) -> bool:
    amount = number_or_none(text)
    return amount is not None and abs(amount) >= ALWAYS_SECONDS_BELOW


def _reason(item: Item, error: IscError) -> str:
    return f"Line {item.line}, SVN {item.svn}, {item.signal}: {error}."
