"""Find out how a table is laid out, and read it by its headings."""

import re

from iscedit.changes.tables.by_satellite import header_place, read_by_satellite
from iscedit.changes.tables.by_signal import is_signal_row, read_by_signal
from iscedit.changes.tables.grid import BY_SPACES, DELIMITERS, rows_of
from iscedit.changes.tables.table import Table
from iscedit.gnss.signals import System
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

_SOME_SATELLITE = r"(?i)\b(PRN|SVN?|[GJ]|vehicle|satellite)[-\s]?\d{1,3}\b"


def read_table(text: str, system: System) -> Table | None:
    """None if the text has no headings. Raises IscError if it has, but cannot be read."""
    table = Table(system.letter)
    for delimiter in DELIMITERS:
        if delimiter not in text and delimiter != BY_SPACES:
            continue
        rows = [row for row in rows_of(text, delimiter) if row.text]
        place = header_place(rows, must_fit=True)
        if place is None and any(map(is_signal_row, rows)):
            read_by_signal(rows, delimiter != BY_SPACES, table)
        elif (place := header_place(rows, must_fit=False) if place is None else place) is not None:
            read_by_satellite(rows, place, table)
        else:
            continue
        if any(item.svn is None for item in table.items) and (other := re.search(_SOME_SATELLITE, text)):
            raise IscError(f'it speaks of {quoted(other[0])}; put a line such as "SVN 74" above the values')
        return table
    return None
