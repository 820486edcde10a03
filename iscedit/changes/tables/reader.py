"""Find out how a table is laid out, and read it by its headings."""

import re

from iscedit.changes.tables.by_satellite import SatelliteRows
from iscedit.changes.tables.by_signal import is_signal_row, read_by_signal
from iscedit.changes.tables.grid import BY_SPACES, DELIMITERS, Row, filled_rows, rows_of
from iscedit.changes.tables.header import find_header
from iscedit.changes.tables.table import Table
from iscedit.gnss.signals import System
from iscedit.system.errors import IscError
from iscedit.system.text import listed, quoted

_MAX_ROWS = 10_000
_SOME_SATELLITE = r"(?i)\b(PRN|SVN?|[GJ]|vehicle|satellite)[-\s]?\d{1,3}\b"


def read_table(text: str, system: System) -> Table | None:
    """Read text, or return None if it has no headings. Raise IscError if it has, but cannot be read."""
    for delimiter in DELIMITERS:
        is_tried = delimiter in text or delimiter == BY_SPACES
        if is_tried and (table := read_rows(rows_of(text, delimiter), delimiter != BY_SPACES, system)):
            return table
    return None


def read_rows(rows: list[Row], is_aligned: bool, system: System) -> Table | None:
    """Read rows of cells. `is_aligned` is false where empty cells are lost, as from a PDF."""
    table, rows = Table(system.letter), filled_rows(rows)
    if len(rows) > _MAX_ROWS:
        raise IscError(f"it has more than {_MAX_ROWS:,} rows, far more than there are satellites")
    header = find_header(rows, is_aligned, must_fit=True)
    if not header and any(map(is_signal_row, rows)):
        read_by_signal(rows, is_aligned, table)
    elif header := header or find_header(rows, is_aligned, must_fit=False):
        SatelliteRows(header, is_aligned, table).read()
    else:
        return None
    for row in rows:
        if row.quoted_data:
            table.skip(
                row, "its quoted text runs on over a line that looks like a row; check the quote marks"
            )
    if hidden := [row.line for row in rows if row.is_hidden]:
        table.note(f"Hidden rows are left out: {listed(hidden, 8)}.")
    if any(item.svn is None for item in table.items):
        for row in rows:
            if other := re.search(_SOME_SATELLITE, row.text):
                raise IscError(
                    f'it speaks of {quoted(other[0])}; put a line such as "SVN 74" above the values'
                )
    return table
