"""Propose the changes in a table with headings, imported or pasted."""

from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from functools import partial

from iscedit.changes.offering import SourceValues, file_obstacle, offer
from iscedit.changes.proposal import Proposal, applied
from iscedit.changes.report import held_back_notes
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.units import Scale, Unit, unit_names
from iscedit.isc.checks.problems import new_warnings
from iscedit.isc.checks.validator import Validator
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.loading import FileKind, LoadedFile
from iscedit.isc.values.amounts import read_amount
from iscedit.isc.values.typed import ALWAYS_SECONDS_BELOW, amount_and_unit
from iscedit.system.errors import IscError
from iscedit.system.text import capitalised, listed, quoted
from iscedit.tables.figures import Figure, new_values
from iscedit.tables.reader import read_rows, read_table
from iscedit.tables.table import Item, Table

_NO_HEADINGS = 'It has no headings that name a signal and the SVN, such as "SVN,L1Cp (ns),L1Cd (ns)".'
_WEB_PAGE = "This is a web page (HTML), whatever its name says. Open it in Excel and save it as .xlsx or CSV."


class _NoHeadings(IscError):
    pass


def tables_in(file: LoadedFile, system: System, sheet_name: str | None = None) -> dict[str, Table]:
    """Read a text file's table, or a workbook's by their sheets' names. Raise IscError if there is none."""
    if file.kind is not FileKind.WORKBOOK:
        text = file.document().text()
        if file.kind is FileKind.WEB_PAGE:
            raise IscError(_WEB_PAGE)
        if sheet_name:
            raise IscError("It is text, and has no sheets.")
        return {"": _with_figures(lambda: read_table(text, system))}
    from iscedit.tables.workbook import read_sheets  # openpyxl is slow to load

    sheets = read_sheets(file.path)
    chosen = [
        each
        for each in sheets
        if (each.name.lower() == sheet_name.lower() if sheet_name else not each.is_hidden)
    ]
    if sheet_name and not chosen:
        names = listed([quoted(each.name) for each in sheets], 12)
        raise IscError(f"It has no sheet {quoted(sheet_name)}, only {names}.")
    tables, notes = {}, []
    for sheet in chosen:
        try:
            tables[sheet.name] = _with_figures(partial(read_rows, sheet.rows, system))
        except _NoHeadings:
            continue
        except IscError as error:
            notes.append(f"Sheet {quoted(sheet.name)} is not read. {error}")
    failures = notes.copy()
    if not sheet_name and (hidden := [quoted(each.name) for each in sheets if each.is_hidden]):
        notes.append(f"Hidden sheets are left out: {listed(hidden, 12)}.")
    if not tables:
        raise IscError(" ".join(notes if failures else [_NO_HEADINGS, *notes]))
    for table in tables.values():
        table.notes |= dict.fromkeys(notes)
    return tables


def _with_figures(read: Callable[[], Table | None]) -> Table:
    try:
        table = read()
    except IscError as error:
        raise IscError(f"{capitalised(str(error))}.") from error
    if table is None:
        raise _NoHeadings(_NO_HEADINGS)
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
        return proposal
    if obstacle := file_obstacle(document, constellation):
        proposal.skipped.append(obstacle)
        return proposal
    if unit and table.unit not in (None, Scale(unit)):
        raise IscError(f"Its title says {table.unit}, not {unit}.")

    def figure(item: Item) -> Figure:
        rows = document.rows_of_svn.get(item.svn or 0)
        old = document.records[rows[0]].sure_value(COLUMN_OF[item.signal]) if rows else None
        thousands_marks = "" if item.is_stored else ".,"
        stated = item.unit or table.unit
        return Figure(*amount_and_unit(item.text, unit or Unit.SECONDS, stated, thousands_marks), old)

    items = [item._replace(svn=item.svn or current_svn) for item in table.items]
    new = new_values(_unrepeated(items, proposal), figure)
    proposal.skipped += [
        f"{item.where}, SVN {item.svn}, {item.signal}: {error}." for item, error in new.refused.items()
    ]
    values: dict[int, dict[Signal, Decimal]] = defaultdict(dict)
    for item, delay in new.delays.items():
        values[item.svn or 0][item.signal] = delay
    offered = offer(document, {svn: SourceValues.of(values[svn], constellation.block(svn)) for svn in values})
    proposal.satellites += offered.satellites
    proposal.skipped += offered.remarks.skipped
    proposal.notes += held_back_notes(proposal.satellites)
    proposal.notes += filter(None, [new.note])
    if new.units:
        proposal.notes.append(f"The numbers are read in {unit_names(new.units)}.")
    check = Validator(constellation).problems
    warnings = new_warnings(check(document), check(applied(document, proposal.ticked())))
    proposal.cautions += [warning.message for warning in warnings]
    return proposal


def _unrepeated(items: list[Item], proposal: Proposal) -> list[Item]:
    by_cell = defaultdict(list)
    for item in items:
        by_cell[item.svn, item.signal].append(item)
    repeats = {
        (svn, same[0].where, same[1].where): None for (svn, _), same in by_cell.items() if len(same) > 1
    }
    proposal.skipped += [
        f"SVN {svn}: it is given twice, at {' and at '.join(dict.fromkeys((first, second)))}."
        for svn, first, second in repeats
    ]
    return [same[0] for same in by_cell.values() if len(same) == 1]


def _is_bare_and_large(text: str) -> bool:
    try:
        amount = read_amount(text)
    except IscError:  # it is listed as skipped once the unit is settled
        return False
    return not amount.unit and abs(amount.number) >= ALWAYS_SECONDS_BELOW
