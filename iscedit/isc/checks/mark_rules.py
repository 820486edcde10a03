"""Check the marks: the `// iscedit:` comments in which users say what they mean by a file."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial

from iscedit.gnss.units import Unit
from iscedit.isc.checks.context import CheckContext
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.columns import SIGNAL_IN
from iscedit.isc.document import Document, cell_name
from iscedit.isc.editing.marks import without_marks
from iscedit.isc.syntax.marks import PREFIX, Mark, MarkKind

_LONGEST_PREDICTION = timedelta(days=366)


def sound_marks(document: Document) -> Iterator[Problem]:
    """Report the marks that have no effect."""
    first_date_index = next((index for index, mark in document.marks.items() if mark.day), None)
    for index, mark in document.marks.items():
        if not mark.is_readable:
            cause = f"This mark cannot be read, so it has no effect. Write it like {_right_forms(mark)}."
        elif mark.day and index != first_date_index:
            cause = (
                f"This second date is ignored. A file has only one date, and this file's is {document.day}."
            )
        elif mark.svn and not document.cell_kept_by(mark):
            cause = f"This mark no longer matches the file, so it has no effect. {_mismatch(document, mark)}."
        else:
            continue
        yield Problem(Severity.WARNING, cause, document.first_lines[index], fixes=(_removing(index),))


def plausible_date(document: Document, context: CheckContext) -> Iterator[Problem]:
    day = context.constellation.day
    if day is None or day - date.today() <= _LONGEST_PREDICTION:
        return

    cause = f"The date {day} is over a year ahead, so it is probably mistyped."
    index = next((index for index, mark in document.marks.items() if mark.day == day), None)
    if index is None:  # the day was given on the command line
        yield Problem(Severity.WARNING, cause, line=1)
    else:
        yield Problem(Severity.WARNING, cause, document.first_lines[index], fixes=(_removing(index),))


def _removing(index: int) -> Fix:
    return Fix("Remove the Mark", partial(without_marks, indexes=[index]))


def _right_forms(mark: Mark) -> str:
    """Give an example of the kind of mark that was meant, or of every kind if that is unclear."""
    kinds = [mark.kind] if mark.kind else list(MarkKind)
    return " or ".join(f'"// {PREFIX} {kind.value}"' for kind in kinds)


def _mismatch(document: Document, mark: Mark) -> str:
    """Say why a keep mark finds nothing to keep."""
    if mark.svn not in document.rows_of_svn or mark.value is None:
        return f"SVN {mark.svn} is not in the file"

    record = document.records[document.rows_of_svn[mark.svn][0]]
    name = cell_name(record, mark.column)
    if SIGNAL_IN[mark.column] not in record.delays():
        return f"{name} has an error, which cannot be kept"
    return f"{name} is {record.token(mark.column)}, not the kept {Unit.SECONDS.labelled(mark.value)}"
