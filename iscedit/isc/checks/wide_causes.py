"""Define the causes that spoil many cells at once, such as a wrong unit or a column with the wrong sign.

Such a cause is one problem with one fix. It also says how the file was meant, and the validator checks that
reading in place of the file. So whatever the cause does not explain is still named by itself.
"""

from collections.abc import Mapping
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.document import Cell, Document
from iscedit.isc.editing.cells import with_values

FEWEST_CELLS = 2  # a cause that explains only one cell is that cell's own


class Reading(NamedTuple):
    """The values to check, and the day to check them for."""

    document: Document
    constellation: Constellation


class WideCause(NamedTuple):
    problem: Problem
    as_meant: Reading


def cause_with_corrections(
    reading: Reading, corrections: Mapping[Cell, Decimal], severity: Severity, cause: str, fix_label: str
) -> WideCause:
    """Make the problem that marks the corrected cells, and whose fix writes the corrections."""
    (row, column), *other_cells = sorted(corrections)
    line, character = reading.document.position(row, column)
    problem = Problem(
        severity,
        cause,
        line,
        character,
        row=row,
        column=column,
        other_cells=tuple(other_cells),
        fixes=(Fix(fix_label, partial(with_values, values=corrections)),),
        affects_values=severity is Severity.ERROR,
    )
    return WideCause(problem, reading._replace(document=reading.document.read_as(corrections)))
