"""Check the file's satellites: all of one system, each with its own values, none missing."""

from collections.abc import Iterator
from functools import partial

from iscedit.gnss.delays import is_real
from iscedit.gnss.signals import FROM_FACTORY, Signal, System
from iscedit.isc.checks import slips
from iscedit.isc.checks.context import CheckContext, RowOwner
from iscedit.isc.checks.problems import Diagnostic, Fix, Severity
from iscedit.isc.checks.value_rules import TAKE_KNOWN_VALUES
from iscedit.isc.columns import COLUMN_OF, SIGNAL_IN, SVN
from iscedit.isc.document import Document
from iscedit.isc.editing.cells import with_tokens, with_values
from iscedit.isc.editing.rows import known_row, with_known_rows
from iscedit.system.text import counted, listed

_warning = partial(Diagnostic, Severity.WARNING)


def one_system(document: Document, context: CheckContext) -> Iterator[Diagnostic]:
    ours = context.constellation.system
    other = ours.other
    if rows := [row for row, each in _row_owners(document, context, other).items() if each.is_other_system]:
        svns = listed([document.svns[row] for row in rows])
        yield _warning(
            f"SVN {svns}: {other}, but the file is taken for {ours}, so their values are not checked; "
            "one file must hold one system",
            *document.position(rows[0], SVN),
            row=rows[0],
        )


def own_values(document: Document, context: CheckContext) -> Iterator[Diagnostic]:
    if context.has_misordered_header:
        return
    row_owners = _row_owners(document, context, context.constellation.system)
    owners = {
        document.svns[row] or 0: (row, each.true_owner) for row, each in row_owners.items() if each.true_owner
    }
    for svn, (row, owner) in owners.items():
        other_row, its_owner = owners.get(owner, (row, None))
        is_swap = its_owner == svn
        if is_swap and other_row < row:
            continue
        if is_swap:
            cause = f"the row looks swapped with that of SVN {owner}"
            fixes = [Fix(f"Swap SVN {svn} and {owner}", partial(_swapped, first=row, second=other_row))]
        else:
            cause, fixes = f"these are the values of SVN {owner}", _taking_known(row, svn, context)
        values, last = document.records[row].delays(), context.constellation.history(svn).last
        if errors := {
            abs(values[each] - last[each].value): each
            for each in last
            if each in values and is_real(values[each])
        }:
            worst = errors[max(errors)]
            cause += f"; for {worst} {slips.against(values[worst], last[worst])}"
        partner = (other_row, SVN) if is_swap else None
        yield _warning(
            f"SVN {svn}: {cause}", *document.position(row), row=row, fixes=tuple(fixes), partner=partner
        )


def _row_owners(document: Document, context: CheckContext, system: System) -> dict[int, RowOwner]:
    """Return whose values each row holds, for the rows whose SVN belongs to the system."""
    svns = context.constellation.svns_of(system)
    return {
        row: context.row_owner(document.records[row]) for row, svn in enumerate(document.svns) if svn in svns
    }


def _swapped(document: Document, first: int, second: int) -> Document:
    tokens = {
        (row, column): document.records[source].tokens[column]
        for row, source in ((first, second), (second, first))
        for column in SIGNAL_IN
    }
    return with_tokens(document, tokens)


def _taking_known(row: int, svn: int, context: CheckContext) -> list[Fix]:
    history = context.constellation.history(svn)
    values = {
        (row, COLUMN_OF[signal]): value
        for signal, value in zip(Signal, known_row(context.constellation, svn), strict=True)
        if signal in history.last or signal not in FROM_FACTORY
    }
    return [Fix(TAKE_KNOWN_VALUES, partial(with_values, values=values))] if history.has_iscs else []


def none_missing(document: Document, context: CheckContext) -> Iterator[Diagnostic]:
    missing = sorted(set(context.constellation.in_service()).difference(document.svns))
    if not missing or context.is_system_overruled or context.has_misordered_header or None in document.svns:
        return
    satellites = counted(len(missing), "satellite")
    lack = "sends ISCs but has" if len(missing) == 1 else "send ISCs but have"
    yield _warning(
        f"{satellites} in service {lack} no row: SVN {listed(missing, 8)}",
        max(document.line_count, 1),
        fixes=(
            Fix(
                f"Add {satellites}",
                partial(with_known_rows, constellation=context.constellation, svns=missing),
            ),
        ),
        is_general=True,
    )


RULES = (one_system, own_values, none_missing)
