"""Check the file's satellites: numbered by SVN, all of one system, each with its own values, none missing."""

import re
from collections.abc import Iterator, Mapping
from functools import partial
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.plausibility.slips import worst_against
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


def numbered_by_svn(document: Document, context: CheckContext) -> Iterator[Problem]:
    if not context.prns:
        return
    svn_of_row = svns_of_prn_rows(document, context.constellation)
    day = context.constellation.day or "today"

    example_row = min(row for row, svn in svn_of_row.items() if svn)
    example = f"PRN {document.svns[example_row]} is SVN {svn_of_row[example_row]}"
    cause = f"The first column holds PRNs, but ODTK reads SVNs there. For example, {example}."

    taken_svns = {svn for row, svn in enumerate(document.svns) if row not in svn_of_row}
    new_numbers = {(row, SVN): str(svn) for row, svn in svn_of_row.items() if svn and svn not in taken_svns}
    prns_left = [document.svns[row] for row in svn_of_row if (row, SVN) not in new_numbers]
    if prns_left:
        cause += (
            f" PRN {listed(prns_left, 8)} cannot be renumbered: "
            f"it has no satellite for {day}, or its satellite has a row already."
        )
    fix = Fix(f"Renumber by SVN for {day}", partial(_renumbered, new_numbers=new_numbers))

    # A header that says "PRN" is an error in itself, and is reported here and not twice.
    is_error = context.has_misordered_header
    first_row, *other_rows = sorted(svn_of_row)
    line, character = document.position(first_row, SVN)
    yield Problem(
        Severity.ERROR if is_error else Severity.WARNING,
        cause,
        line,
        character,
        row=first_row,
        other_cells=tuple((row, SVN) for row in other_rows),
        fixes=(fix,) if new_numbers else (),
        affects_values=is_error,
    )


def _renumbered(document: Document, new_numbers: Mapping[Cell, str]) -> Document:
    texts = document.texts()
    for index in document.indexes_of(Kind.HEADER):
        texts[index] = re.sub(r"(?i)\bPRN\b", "SVN", texts[index], count=1)
    return with_tokens(document.with_texts(texts), new_numbers)


def one_system(document: Document, context: CheckContext) -> Iterator[Problem]:
    system = context.constellation.system
    foreign_rows = [
        row
        for row, owner in _row_owners(document, context, system.other).items()
        if owner.is_other_system and (row, SVN) not in document.kept
    ]
    if not foreign_rows:
        return

    cause = (
        f"These values belong to {system.other}, but the file is for {system}, so they are not checked. "
        f"One file must hold one system: put {system.other} into a file of its own."
    )
    first_row, *other_rows = foreign_rows
    line, character = document.position(first_row, SVN)
    yield Problem(
        Severity.WARNING,
        cause,
        line,
        character,
        subject=f"SVN {listed([document.svns[row] for row in foreign_rows])}",
        row=first_row,
        other_cells=tuple((row, SVN) for row in other_rows),
    )


class _MisplacedRow(NamedTuple):
    row: int
    owner_svn: int  # whose values it holds


def own_values(document: Document, context: CheckContext) -> Iterator[Problem]:
    """Report the rows that hold another satellite's values. Two that are swapped are one problem."""
    if context.has_misordered_header:
        return
    constellation = context.constellation
    misplaced_by_svn = {
        document.svns[row] or 0: _MisplacedRow(row, owner.other_svn)
        for row, owner in _row_owners(document, context, constellation.system).items()
        if owner.other_svn
    }

    for svn, (row, owner_svn) in misplaced_by_svn.items():
        partner = misplaced_by_svn.get(owner_svn)
        other_cells: tuple[Cell, ...] = ()
        if partner is None or partner.owner_svn != svn:
            cause = f"This row holds the values of SVN {owner_svn}."
            fixes = _taking_known_row(row, svn, constellation)
        elif row < partner.row:
            cause = f"This row looks swapped with that of SVN {owner_svn}."
            fixes = [Fix(f"Swap SVN {svn} and {owner_svn}", partial(_swapped, first=row, second=partner.row))]
            other_cells = ((partner.row, SVN),)
        else:
            continue  # the swap was reported at the upper row

        evidence = worst_against(document.records[row].delays(), constellation.nearest(svn))
        line, character = document.position(row)
        yield Problem(
            Severity.WARNING,
            f"{cause} {evidence}".strip(),
            line,
            character,
            subject=f"SVN {svn}",
            row=row,
            other_cells=other_cells,
            fixes=tuple(fixes),
        )


def _row_owners(document: Document, context: CheckContext, system: System) -> dict[int, RowOwner]:
    """Return whose values each row holds, for the rows whose SVN belongs to the system."""
    svns = context.constellation.svns_of(system)
    return {
        row: context.row_owner(document.records[row]) for row, svn in enumerate(document.svns) if svn in svns
    }


def _swapped(document: Document, first: int, second: int) -> Document:
    tokens = {}
    for column in SIGNAL_IN:
        tokens[first, column] = document.records[second].tokens[column]
        tokens[second, column] = document.records[first].tokens[column]
    return with_tokens(document, tokens)


def _taking_known_row(row: int, svn: int, constellation: Constellation) -> list[Fix]:
    """Offer the satellite's known values, if it has any. The manufacturer's figures stay as they are."""
    known = constellation.nearest(svn)
    if not known:
        return []
    values = {
        (row, COLUMN_OF[signal]): value
        for signal, value in zip(Signal, known_row(constellation, svn), strict=True)
        if signal in known or signal not in FROM_FACTORY
    }
    return [Fix(TAKE_KNOWN_VALUES, partial(with_values, values=values))]


def none_missing(document: Document, context: CheckContext) -> Iterator[Problem]:
    constellation = context.constellation
    missing = sorted(set(constellation.in_service()).difference(document.svns))
    if not missing or document.is_partial:
        return
    has_unreadable_svn = None in document.svns
    if has_unreadable_svn or context.prns or context.states_other_system or context.has_misordered_header:
        return  # it is unclear which satellites the file has

    satellites = counted(len(missing), "satellite")
    in_service = f"in service on {constellation.day}" if constellation.day else "in service"
    verbs = "sends ISCs but has" if len(missing) == 1 else "send ISCs but have"
    add = Fix(
        f"Add {satellites.title()}", partial(with_known_rows, constellation=constellation, svns=missing)
    )
    yield Problem(
        Severity.WARNING,
        f"{satellites} {in_service} {verbs} no row: SVN {listed(missing, 8)}.",
        line=max(document.line_count, 1),
        fixes=(add, ONLY_THESE),
        is_general=True,
    )
