"""The changes in a CSV table, as exported here or saved by a spreadsheet."""

import csv
import io
import re
from collections import Counter
from decimal import Decimal
from typing import NamedTuple

from iscedit.changes.compare import propose_values
from iscedit.changes.proposal import Proposal
from iscedit.gnss.delays import MARKER_AT_THREE_DIGITS, NOT_AVAILABLE
from iscedit.gnss.satellites import SatelliteTable
from iscedit.gnss.signals import Signal, System
from iscedit.isc.columns import COLUMN_OF, SIGNAL_IN, SVN, column_named
from iscedit.isc.document import Document
from iscedit.isc.editing.typing import ALWAYS_SECONDS_BELOW, read_amount, refuse_thousands, to_delay
from iscedit.isc.syntax.numbers import read_svn, svn_from_spreadsheet
from iscedit.isc.units import UNIT_NAMED, Unit
from iscedit.system.errors import IscError
from iscedit.system.text import counted, quoted

_MAX_HEADING = 80
_HEADING = re.compile(
    r"(?P<name>.*?)(?:\s*[(\[](?P<unit>.*)[)\]]|[\s_](?:in )?(?P<bare>ns|ps|s|m|lsb|steps))?", re.I | re.S
)
_THREE_DIGITS = re.compile(r"-?\d[.,]\d\dE-\d\d")

Row = tuple[int, list[str]]  # a line number and its cells


class _Column(NamedTuple):
    place: int
    signal: Signal
    unit: Unit | None


def propose_csv(document: Document, text: str, system: System, table: SatelliteTable) -> Proposal:
    header, rows = _find_table(text)
    proposal = Proposal()
    headings = [_heading(cell) for cell in header]
    if rows and _is_unit_row(rows[0][1]):
        units = dict(enumerate(cell.strip("()[]-") for cell in rows.pop(0)[1]))
        headings = [  # two different units make one that is refused
            (column, " or ".join(dict.fromkeys(filter(None, (unit, units.get(place))))))
            for place, (column, unit) in enumerate(headings)
        ]
    columns = _columns(header, headings, proposal)
    svn_place = [column for column, _ in headings].index(SVN)
    if not proposal.accepts(document):
        return proposal
    rounded = 0
    for svn, (line, cells) in sorted(_rows_by_svn(rows, svn_place, len(header), proposal).items()):
        values = {}
        for place, signal, unit in columns:
            if not cells[place]:
                continue
            try:
                value = _delay(cells[place], unit)
            except IscError as error:
                proposal.skipped.append(f"Line {line}, SVN {svn}, {signal}: {error}.")
                continue
            if not _THREE_DIGITS.fullmatch(cells[place]):
                values[signal] = value
            elif _is_rounded_from(document, svn, signal, value):
                rounded += 1
            else:
                values[signal] = NOT_AVAILABLE if value == MARKER_AT_THREE_DIGITS else value
        propose_values(proposal, document, svn, values, system, table)
    if rounded:
        proposal.notes.append(
            f"A spreadsheet rounded {counted(rounded, 'value')} to three digits; the full digits are kept."
        )
    return proposal


def _find_table(text: str) -> tuple[list[str], list[Row]]:
    """The header, by which the delimiter is known, and the rows below it that are not empty."""
    for delimiter in ",;\t":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [
                (reader.line_num, [cell.strip() for cell in cells])
                for cells in reader
                if "".join(cells).strip()
            ]
        except csv.Error as error:
            raise IscError(f"Line {reader.line_num} is not CSV: {error}.") from error
        for place, (_, cells) in enumerate(rows):
            if _is_header(cells):
                return cells, rows[place + 1 :]
    raise IscError("It has no header row that names SVN and a signal, such as: SVN,L1Cp (ns),L1Cd (ns)")


def _is_header(cells: list[str]) -> bool:
    named = {_heading(cell)[0] for cell in cells}
    return SVN in named and not named.isdisjoint(SIGNAL_IN)


def _heading(cell: str) -> tuple[int | None, str]:
    """The column that a heading names, and its unit as written."""
    match = _HEADING.fullmatch(cell) if len(cell) <= _MAX_HEADING else None
    return (
        (column_named(match["name"]), (match["unit"] or match["bare"] or "").strip()) if match else (None, "")
    )


def _is_unit_row(cells: list[str]) -> bool:
    has_digits = any(character.isdigit() for cell in cells for character in cell)
    return not has_digits and all(cell.strip("()[]-").isalpha() for cell in cells if cell.strip("-"))


def _columns(header: list[str], headings: list[tuple[int | None, str]], proposal: Proposal) -> list[_Column]:
    columns = []
    uses = Counter(column for column, _ in headings)
    if uses[SVN] > 1:
        raise IscError("It has more than one SVN column.")
    for place, (column, unit) in enumerate(headings):
        name = f"Column {quoted(header[place])}"
        if column is None and header[place]:
            proposal.notes.append(f"{name} names no signal and is ignored.")
        elif column and uses[column] > 1:
            proposal.skipped.append(f"{name}: {SIGNAL_IN[column]} has more than one column.")
        elif column and unit and unit.lower() not in UNIT_NAMED:
            proposal.skipped.append(f"{name}: {quoted(unit)} is not a unit; use ns, ps, s, m or lsb.")
        elif column:
            columns.append(_Column(place, SIGNAL_IN[column], UNIT_NAMED.get(unit.lower())))
    return columns


def _rows_by_svn(rows: list[Row], svn_place: int, width: int, proposal: Proposal) -> dict[int, Row]:
    by_svn: dict[int, Row] = {}
    repeated = set()
    for line, cells in rows:
        if _is_header(cells):
            proposal.skipped.append(
                f"Everything from line {line} on: it is a second table. Import it on its own."
            )
            break
        try:
            if len(cells) != width:
                raise IscError(
                    f"it has {counted(len(cells), 'field')} and the header has {width}, "
                    "so values may be in the wrong columns"
                )
            svn = svn_from_spreadsheet(cells[svn_place]) or read_svn(cells[svn_place])
        except IscError as error:
            proposal.skipped.append(f"Line {line}: {error}.")
            continue
        if svn in by_svn:
            repeated.add(svn)
            proposal.skipped.append(f"SVN {svn}: it is on both line {by_svn[svn][0]} and line {line}.")
        by_svn[svn] = line, cells
    return {svn: row for svn, row in by_svn.items() if svn not in repeated}


def _delay(text: str, column_unit: Unit | None) -> Decimal:
    amount, own_unit = read_amount(text)
    unit = own_unit or column_unit or Unit.SECONDS
    if not own_unit and unit is not Unit.SECONDS and 0 < abs(amount) < ALWAYS_SECONDS_BELOW:
        raise IscError(f"{quoted(text)} looks like seconds, but the header says {unit}")
    refuse_thousands(text, unit, marks=".,")
    return to_delay(amount, unit)


def _is_rounded_from(document: Document, svn: int, signal: Signal, value: Decimal) -> bool:
    rows = document.rows_of_svn.get(svn)
    old = document.records[rows[0]].sure_value(COLUMN_OF[signal]) if rows else None
    return old is not None and old != value and abs(old - value) <= Decimal(5).scaleb(value.adjusted() - 3)
