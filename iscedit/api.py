"""Define the interface for scripts. It is exported by the package and kept stable; the rest is private."""

import os
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.delays import is_in_range, is_not_available
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.units import NOT_AVAILABLE_TEXT, Unit
from iscedit.isc.checks.validator import Validator
from iscedit.isc.columns import SVN, column_named
from iscedit.isc.document import Cell, Document
from iscedit.isc.editing.cells import with_typed
from iscedit.isc.editing.rows import blank_row, with_new_rows, without_rows
from iscedit.isc.loading import read_document
from iscedit.isc.provenance import constellation_for
from iscedit.isc.syntax.numbers import read_svn
from iscedit.knowledge.learning import load_constellation
from iscedit.system.errors import IscError
from iscedit.system.files import write_atomically


class Problem(NamedTuple):
    severity: str  # "error" or "warning"
    line: int
    column: int  # the character in the line, from 1
    message: str


class IscFile:
    """An ISC file in memory. Values are seconds, and None stands for "not available".

    Methods raise IscError, with the cause, for what cannot be read, changed or written.
    """

    def __init__(self, path: str | os.PathLike[str] | None = None, *, system: str | None = None) -> None:
        """Read `path`, or start a new file. `system` is "gps" or "qzss"; by default the file tells."""
        if system is not None and system.upper() not in System.__members__:
            raise IscError(f'the system must be "gps" or "qzss", not {system!r}')
        chosen_system = System(system.upper()) if system else None

        file = None if path is None else Path(path)
        self._document = read_document(file) if file else Document.new(chosen_system)

        constellation, _complaints = load_constellation()
        self._constellation = constellation_for(self._document, file, constellation, system)

    @property
    def svns(self) -> list[int]:
        """Return the SVNs in the order of the file, each once."""
        return list(self._document.rows_of_svn)

    def problems(self) -> list[Problem]:
        return [
            Problem(
                severity=problem.severity.value,
                line=problem.line,
                column=problem.character,
                message=problem.message,
            )
            for problem in Validator(self._constellation).problems(self._document)
        ]

    def get(self, svn: int, signal: str) -> Decimal | None:
        """Return one value. The signal is named like a column, as in "L2C" or "l1c/a"."""
        row, column = self._cell(svn, signal)
        value = self._document.records[row].sure_value(column)
        if value is None or not is_in_range(value):
            raise IscError(f"SVN {svn}, {signal} cannot be read with certainty; see problems()")
        return None if is_not_available(value) else value

    def set(self, svn: int, signal: str, value: Decimal | float | str | None) -> None:
        """Change one value. A string may name its unit, as in "-0.844 ns"."""
        text = NOT_AVAILABLE_TEXT if value is None else str(value)
        cell = self._cell(svn, signal)
        self._document = with_typed(self._document, {cell: text}, Unit.SECONDS)

    def add(self, svn: int) -> None:
        """Add a satellite whose values are zero, except that the L5 of a IIR-M is "not available"."""
        block = self._constellation.block(svn)
        checked_svn = read_svn(str(svn))  # refuses what could not be typed as an SVN, such as 0
        self._document = with_new_rows(self._document, {checked_svn: blank_row(block)})

    def remove(self, svn: int) -> None:
        self._document = without_rows(self._document, self._rows(svn))

    def write(self, path: str | os.PathLike[str]) -> None:
        write_atomically(Path(path), self._document.to_bytes())

    def _rows(self, svn: int) -> list[int]:
        if svn not in self._document.rows_of_svn:
            raise IscError(f"SVN {svn} is not in the file")
        return self._document.rows_of_svn[svn]

    def _cell(self, svn: int, signal: str) -> Cell:
        column = column_named(signal)
        if column is None or column == SVN:
            raise IscError(f"{signal!r} is not one of {', '.join(Signal)}")

        row, *repeats = self._rows(svn)
        if repeats or self._document.has_misordered_header:
            raise IscError(f"it is unclear which cell is SVN {svn}, {signal}; see problems()")
        return row, column
