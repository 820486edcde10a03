"""Gather, for each row of the table, what the session knows about it."""

from collections import defaultdict
from typing import NamedTuple

from iscedit.gui.session import Session
from iscedit.isc.checks.problems import Problem
from iscedit.isc.editing.notes import notes_by_row
from iscedit.isc.syntax.entries import Entry


class RowState(NamedTuple):
    """All that a row's look depends on, apart from the unit and the constellation.

    A row whose state is the same after an edit needs no repaint.
    """

    record: Entry
    saved_record: Entry | None  # None if the row is new
    note: str | None
    problems: dict[int, list[Problem]]  # by column
    kept_reasons: dict[int, str]  # by column; empty text if the user kept the value and gave no reason


def row_states(session: Session) -> list[RowState]:
    """Return the state of every row, in the document's order."""
    document = session.document
    saved_records = session.saved_rows
    notes = notes_by_row(document)

    problems: dict[int, dict[int, list[Problem]]] = defaultdict(dict)
    for problem in session.problems:
        for row, column in problem.cells:
            problems[row].setdefault(column, []).append(problem)

    kept_reasons: dict[int, dict[int, str]] = defaultdict(dict)
    for (row, column), mark in document.kept.items():
        kept_reasons[row][column] = mark.reason

    return [
        RowState(
            record=record,
            saved_record=saved_records[row],
            note=notes.get(row),
            problems=problems.get(row, {}),
            kept_reasons=kept_reasons.get(row, {}),
        )
        for row, record in enumerate(document.records)
    ]
