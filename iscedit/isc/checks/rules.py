"""List every check. To add one, write its function and enter it here."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from iscedit.isc.checks import file_rules, mark_rules, record_rules, satellite_rules, value_rules
from iscedit.isc.checks.context import CheckContext, RecordCheck
from iscedit.isc.checks.earlier_day import earlier_day
from iscedit.isc.checks.problems import Problem
from iscedit.isc.checks.wide_causes import Reading, WideCause
from iscedit.isc.checks.wrong_columns import wrong_columns
from iscedit.isc.checks.wrong_unit import wrong_unit
from iscedit.isc.document import Document


class TextRule(NamedTuple):
    """A check that needs only the document."""

    check: Callable[[Document], Iterable[Problem]]


class FileRule(NamedTuple):
    """A check of the whole document against what is known of the satellites."""

    check: Callable[[Document, CheckContext], Iterable[Problem]]


class RecordRule(NamedTuple):
    """A check of one record. It runs again only when that record or its context has changed."""

    check: Callable[[RecordCheck], Iterable[Problem]]


class WideRule(NamedTuple):
    """A search for one cause of many problems. It runs only if the other rules have found some."""

    check: Callable[[Reading], WideCause | None]


RULES = (
    TextRule(file_rules.version_record),
    TextRule(file_rules.stray_lines),
    TextRule(file_rules.repeated_svns),
    TextRule(file_rules.half_character),
    TextRule(file_rules.unusual_syntax),
    TextRule(mark_rules.sound_marks),
    FileRule(file_rules.header_order),
    FileRule(mark_rules.plausible_date),
    FileRule(satellite_rules.numbered_by_svn),
    FileRule(satellite_rules.one_system),
    FileRule(satellite_rules.own_values),
    FileRule(satellite_rules.none_missing),
    RecordRule(record_rules.field_count),
    RecordRule(record_rules.readable_svn),
    RecordRule(record_rules.readable_values),
    RecordRule(record_rules.known_svn),
    RecordRule(value_rules.bounds_in_anothers_row),
    RecordRule(value_rules.right_values),
    # The widest first: a column cannot be judged before the file's unit and day are clear.
    WideRule(wrong_unit),
    WideRule(earlier_day),
    WideRule(wrong_columns),
)
