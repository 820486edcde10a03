"""Propose the changes in a table with headings, imported or pasted."""

from collections import defaultdict
from decimal import Decimal

from iscedit.changes.compare import propose_values
from iscedit.changes.proposal import Proposal, applied
from iscedit.changes.tables.figures import Figure, new_values
from iscedit.changes.tables.reader import read_table
from iscedit.changes.tables.table import Item, Table
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.signals import Signal, System
from iscedit.isc.checks.problems import new_warnings
from iscedit.isc.checks.validator import Validator
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.editing.typing import ALWAYS_SECONDS_BELOW, amount_and_unit
from iscedit.isc.syntax.numbers import number_or_none
from iscedit.isc.units import Unit, unit_names
from iscedit.system.errors import IscError
from iscedit.system.text import capitalised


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
    """Tell whether the table has numbers that cannot be seconds, and names no unit for them."""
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
    """Propose the table's values. `unit` and `current_svn` serve where it names none."""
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

    def figure(item: Item) -> Figure:
        rows = document.rows_of_svn.get(item.svn or 0)
        old = document.records[rows[0]].sure_value(COLUMN_OF[item.signal]) if rows else None
        return Figure(*amount_and_unit(item.text, unit or Unit.SECONDS, item.unit or table.unit, ".,"), old)

    items = [item._replace(svn=item.svn or current_svn) for item in table.items]
    new = new_values(_unrepeated(items, proposal), figure)
    proposal.skipped += [
        f"Line {item.line}, SVN {item.svn}, {item.signal}: {error}." for item, error in new.refused.items()
    ]
    values: dict[int, dict[Signal, Decimal]] = defaultdict(dict)
    for item, delay in new.delays.items():
        values[item.svn or 0][item.signal] = delay
    for svn in sorted(values):
        propose_values(proposal, document, svn, values[svn], constellation)
    proposal.notes += filter(None, [new.note])
    if new.units:
        proposal.notes.append(f"The numbers are read in {unit_names(new.units)}.")
    check = Validator(constellation).problems
    warnings = new_warnings(check(document), check(applied(document, proposal.satellites)))
    proposal.cautions += [f"{warning.message}." for warning in warnings]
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


def _is_bare_and_large(text: str) -> bool:
    amount = number_or_none(text)
    return amount is not None and abs(amount) >= ALWAYS_SECONDS_BELOW
