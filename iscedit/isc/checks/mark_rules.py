"""Check the marks, and recognise a file that holds an earlier day's values but is not marked for it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache, partial

from iscedit.gnss.constellation import LARGE_MAJORITY, Constellation
from iscedit.gnss.delays import is_same
from iscedit.gnss.known import History, Values
from iscedit.gnss.units import Unit
from iscedit.isc.checks.context import CheckContext
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.columns import COLUMNS
from iscedit.isc.document import Document
from iscedit.isc.editing.marks import with_date, without_marks
from iscedit.isc.syntax.entries import Entry
from iscedit.isc.syntax.marks import PREFIX, Mark, MarkKind

_LONGEST_PREDICTION = timedelta(days=366)


def sound_marks(document: Document) -> Iterator[Problem]:
    first_date = next((index for index, mark in document.marks.items() if mark.day), None)
    for index, mark in document.marks.items():
        if not mark.is_readable:
            forms = (f'"// {PREFIX} {kind.value}"' for kind in MarkKind if mark.kind in (kind, None))
            cause = f"this mark cannot be read, and has no effect; write it like {' or '.join(forms)}"
        elif mark.day and index != first_date:
            cause = f'this second date is ignored; a file has one, here "// {PREFIX} date {document.day}"'
        elif mark.svn and not document.cell_kept_by(mark):
            cause = f"this mark no longer matches: {_mismatch(document, mark)}"
        else:
            continue
        fix = Fix("Remove the mark", partial(without_marks, indexes=[index]))
        yield Problem(Severity.WARNING, cause, document.first_lines[index], fixes=(fix,))


def plausible_date(document: Document, context: CheckContext) -> Iterator[Problem]:
    if (day := context.constellation.day) and day - date.today() > _LONGEST_PREDICTION:
        marks = [index for index, mark in document.marks.items() if mark.day == day]
        yield Problem(
            Severity.WARNING,
            f"the date {day} is over a year ahead, so it is probably mistyped",
            document.first_lines[marks[0]] if marks else 1,
            fixes=(Fix("Remove the mark", partial(without_marks, indexes=marks)),) if marks else (),
        )


def _mismatch(document: Document, mark: Mark) -> str:
    if mark.svn not in document.rows_of_svn or mark.value is None:
        return f"SVN {mark.svn} is not in the file"
    name, record = (
        f"SVN {mark.svn}, {COLUMNS[mark.column]}",
        document.records[document.rows_of_svn[mark.svn][0]],
    )
    if record.sure_value(mark.column) not in record.delays().values():
        return f"{name} has an error, which cannot be kept"
    return f"{name} is {record.token(mark.column)}, not the kept {Unit.SECONDS.labelled(mark.value)}"


def earlier_day(document: Document, constellation: Constellation) -> date | None:
    """Find the known day that most of the file's values are of, if they fit it better than they fit today."""
    matches: defaultdict[date | None, int] = defaultdict(int)
    total, rows = 0, []
    for svn, history in constellation.histories().items():
        for row in document.rows_of_svn.get(svn, ())[:1]:
            by_day, whole_days = _agreement(document.records[row], history)
            for each, count in by_day.items():
                matches[each] += count
            total += len(history.expected(None))
            rows.append(whole_days)
    day = max(filter(None, matches), key=lambda each: (matches[each], each), default=None)
    if not day or matches[day] <= matches[None] or matches[day] < LARGE_MAJORITY * total:
        return None
    has_later_row = any(whole_days and min(whole_days) > day for whole_days in rows)
    return None if has_later_row else day


@lru_cache(maxsize=128)
def _agreement(record: Entry, history: History) -> tuple[dict[date | None, int], list[date]]:
    """Count the row's values that match each known day, with None for today; list the full matches."""
    held = record.delays()

    def count(values: Values) -> int:
        return sum(signal in held and is_same(held[signal], value) for signal, value in values.items())

    by_day: dict[date | None, int] = {day: count(values) for day, values in history.days.items()}
    whole_days = [day for day, values in history.days.items() if by_day[day] == len(values)]
    return by_day | {None: count(history.rows[max(history.days)])}, whole_days


def undated_warning(day: date) -> Problem:
    message = (
        f"these are the values of {day}, but a file without a date is taken for today: "
        "update it, or say that it is for that day"
    )
    fix = Fix(f"It Is for {day}", partial(with_date, day=day))
    return Problem(Severity.WARNING, message, 1, fixes=(fix,), is_general=True, needs_update=True)
