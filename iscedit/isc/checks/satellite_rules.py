"""Check the file's satellites: all of one system, each with its own values, none missing."""

import re
from collections.abc import Iterator, Mapping
from functools import partial

from iscedit.gnss.delays import is_real
from iscedit.gnss.plausibility import slips
from iscedit.gnss.signals import FROM_FACTORY, Signal, System
from iscedit.isc.checks.context import CheckContext, RowOwner
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.checks.value_rules import TAKE_KNOWN_VALUES
from iscedit.isc.columns import COLUMN_OF, SIGNAL_IN, SVN
from iscedit.isc.document import Cell, Document
from iscedit.isc.editing.cells import with_tokens, with_values
from iscedit.isc.editing.marks import with_only_these_satellites
from iscedit.isc.editing.rows import known_row, with_known_rows
from iscedit.isc.numbering import svns_of_prn_rows
from iscedit.isc.syntax.entries import Kind
from iscedit.system.text import counted, listed

ONLY_THESE = Fix("Only These Satellites", with_only_these_satellites)
_warning = partial(Problem, Severity.WARNING)


def numbered_by_svn(document: Document, context: CheckContext) -> Iterator[Problem]:
    if not context.prns:
        return
    svns, day = svns_of_prn_rows(document, context.constellation), context.constellation.day or "today"
    first, *others = sorted(svns)
    example = min(row for row, svn in svns.items() if svn)
    prn, its_svn = document.svns[example], svns[example]
    message = f"the first column holds PRNs, but ODTK reads SVNs there: PRN {prn} is SVN {its_svn}"
    others_svns = {svn for row, svn in enumerate(document.svns) if row not in svns}
    tokens = {(row, SVN): str(svn) for row, svn in svns.items() if svn and svn not in others_svns}
    if stuck := [document.svns[row] for row in svns if (row, SVN) not in tokens]:
        message += f"; PRN {listed(stuck, 8)} has no satellite for {day}, or that has a row already"
    fix = Fix(f"Renumber by SVN for {day}", partial(_renumbered, tokens=tokens))
    yield Problem(
        Severity.ERROR if context.has_misordered_header else Severity.WARNING,
        message,
        *document.position(first, SVN),
        row=first,
        fixes=(fix,) if tokens else (),
        affects_values=context.has_misordered_header,
        other_cells=tuple((row, SVN) for row in others),
    )


def _renumbered(document: Document, tokens: Mapping[Cell, str]) -> Document:
    texts = document.texts()
    for index in document.indexes_of(Kind.HEADER):
        texts[index] = re.sub(r"(?i)\bPRN\b", "SVN", texts[index], count=1)
    return with_tokens(document.with_texts(texts), tokens)


def one_system(document: Document, context: CheckContext) -> Iterator[Problem]:
    ours = context.constellation.system
    other = ours.other
    owners = _row_owners(document, context, other)
    if rows := [
        row for row, each in owners.items() if each.is_other_system and (row, SVN) not in document.kept
    ]:
        yield _warning(
            f"SVN {listed([document.svns[row] for row in rows])}: {other}, but the file is taken for {ours}, "
            "so their values are not checked; one file must hold one system",
            *document.position(rows[0], SVN),
            row=rows[0],
            other_cells=tuple((row, SVN) for row in rows[1:]),
        )


def own_values(document: Document, context: CheckContext) -> Iterator[Problem]:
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
        values, known = document.records[row].delays(), context.constellation.nearest(svn)
        if errors := {
            abs(values[each] - known[each].value): each
            for each in known
            if each in values and is_real(values[each])
        }:
            worst = errors[max(errors)]
            cause += f"; for {worst} {slips.against(values[worst], known[worst])}"
        others = ((other_row, SVN),) if is_swap else ()
        yield _warning(
            f"SVN {svn}: {cause}", *document.position(row), row=row, fixes=tuple(fixes), other_cells=others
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
    known = context.constellation.expected(svn)
    values = {
        (row, COLUMN_OF[signal]): value
        for signal, value in zip(Signal, known_row(context.constellation, svn), strict=True)
        if signal in known or signal not in FROM_FACTORY
    }
    return [Fix(TAKE_KNOWN_VALUES, partial(with_values, values=values))] if known else []


def none_missing(document: Document, context: CheckContext) -> Iterator[Problem]:
    missing = sorted(set(context.constellation.in_service()).difference(document.svns))
    is_unclear = context.is_system_overruled or context.has_misordered_header or None in document.svns
    if not missing or document.is_partial or context.prns or is_unclear:
        return
    satellites, day = counted(len(missing), "satellite"), context.constellation.day
    lack = "sends ISCs but has" if len(missing) == 1 else "send ISCs but have"
    add = Fix(
        f"Add {satellites}", partial(with_known_rows, constellation=context.constellation, svns=missing)
    )
    yield _warning(
        f"{satellites} in service {f'on {day} ' if day else ''}{lack} no row: SVN {listed(missing, 8)}",
        max(document.line_count, 1),
        fixes=(add, ONLY_THESE),
        is_general=True,
    )


RULES = (numbered_by_svn, one_system, own_values, none_missing)
