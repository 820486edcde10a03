"""Define the roles of a table's columns and rows: all that must be decided before its figures can be read."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from iscedit.gnss.signals import Signal
from iscedit.gnss.units import Scale
from iscedit.isc.columns import SIGNAL_IN, column_named


class Column(Enum):
    """The roles that need no more said. Each value is the role's name on the command line."""

    SVN = "svn"
    PRN = "prn"
    SIGNAL_NAMES = "signal"
    VALUES = "value"  # of the row's satellite and signal
    UNIT = "unit"
    IGNORED = "ignore"


@dataclass(frozen=True)
class OfSatellite:
    """The role of a column that holds one satellite's values, as under the heading "SVN 74"."""

    svn: int


# A Signal is the role of a column that holds that signal's values, as under the heading "L1M (ns)".
ColumnRole = Column | Signal | OfSatellite


def holds_values(role: ColumnRole | None) -> bool:
    return role is Column.VALUES or isinstance(role, Signal | OfSatellite)


def role_name(role: ColumnRole) -> str:
    """Return the role as the command line spells it."""
    return f"SVN{role.svn}" if isinstance(role, OfSatellite) else str(role.value)


def role_named(name: str) -> ColumnRole | None:
    if satellite := re.fullmatch(r"(?i)SVN ?0*([1-9][0-9]{0,3})", name):
        return OfSatellite(int(satellite[1]))
    for role in Column:
        if role.value == name.lower():
            return role
    file_column = column_named(name)
    return None if file_column is None else SIGNAL_IN.get(file_column)


class RowRole(Enum):
    HEADING = auto()  # names the columns or gives their units, down to the next heading that does
    LABEL = auto()  # names the satellite of the rows below it, down to the next label
    DATA = auto()
    LEFT_OUT = auto()


class Roles(NamedTuple):
    columns: Sequence[ColumnRole | None]  # None while the role is open
    rows: Sequence[RowRole]
    svn: int | None = None  # of the values that no cell or label gives a satellite
    unit: Scale | None = None  # of the values that no cell or heading gives one

    def columns_with(self, *roles: ColumnRole) -> list[int]:
        return [column for column, role in enumerate(self.columns) if role in roles]

    @property
    def value_columns(self) -> list[int]:
        return [column for column, role in enumerate(self.columns) if holds_values(role)]

    @property
    def has_satellite_headings(self) -> bool:
        return any(isinstance(role, OfSatellite) for role in self.columns)

    @property
    def satellite_column(self) -> int | None:
        return next(iter(self.columns_with(Column.SVN, Column.PRN)), None)

    @property
    def signal_column(self) -> int | None:
        return next(iter(self.columns_with(Column.SIGNAL_NAMES)), None)


class Choices(NamedTuple):
    """What the user has decided. All the rest is suggested anew, to fit it."""

    columns: Mapping[int, ColumnRole] = {}
    ticks: Mapping[int, bool] = {}  # by row: whether it is used
    svn: int | None = None
    unit: Scale | None = None


class Topic(Enum):
    COLUMN = auto()
    SATELLITE = auto()
    UNIT = auto()


class Question(NamedTuple):
    """What the user must decide next."""

    topic: Topic
    text: str  # one sentence, or two
    columns: Sequence[int] = ()  # the candidates
    role: ColumnRole | None = None  # that one of them might have
    svns: Sequence[int] = ()  # the candidates for the satellite
