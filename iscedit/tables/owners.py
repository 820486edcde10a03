"""Follow whose figures a table gives, from row to row. When in doubt, they are skipped."""

import re

from iscedit.system.errors import IscError
from iscedit.tables import words
from iscedit.tables.grid import Row
from iscedit.tables.layout import Layout

_DITTOS = ("", '"', "”", "〃", "NA")
_NAMES_SATELLITES = rf"(?i)\b({words.SATELLITE_WORDS})\b|^name"


class Owners:
    def __init__(self) -> None:
        self.labels: list[str] = []  # of the satellites whose block this is
        self._label_row = Row(0, [])
        self._doubt = ""  # why the block has ended
        self._labels_stand_anywhere = False  # such as in the middle of their groups

    def start_block(self, row: Row, labels: list[str]) -> None:
        if labels:
            self.labels, self._label_row, self._doubt = labels, row, ""

    def end_block_if_named(self, row: Row, is_suspect: bool) -> None:
        """End the block at a row that is suspect, or may name a satellite that is not the block's own."""
        is_other = not set(words.satellites_in(row.text)) <= set(self.labels)
        rest = re.sub(words.SATELLITE, lambda label: "" if label[0] in self.labels else label[0], row.text)
        if not self._doubt and (is_suspect or is_other or words.SOME_SATELLITE.search(rest)):
            self._doubt = f"its SVN is missing, and {row.where()} may name another satellite"

    def of_row(self, row: Row, layout: Layout) -> list[str]:
        """Return the labels for a row of data: one, one for each value, or an empty one if none is named."""
        if row.cell(layout.svn) not in _DITTOS:
            self.start_block(row, [row.cell(layout.svn)])
        elif layout.svn is not None:
            self._labels_stand_anywhere |= not self.labels
            if layout.signal is None or self._labels_stand_anywhere:
                raise IscError("the SVN is missing")
            names = (at for at, each in enumerate(layout.columns) if re.search(_NAMES_SATELLITES, each.name))
            if any(row.cells[at] not in (*_DITTOS, self._label_row.cell(at)) for at in names):
                self.end_block_if_named(row, is_suspect=True)
        if self._doubt:
            raise IscError(self._doubt)
        return self.labels or [""]
