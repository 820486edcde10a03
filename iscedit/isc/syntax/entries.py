"""Define the parts that a file is made of. Each keeps its exact text, line ending included."""

from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto

from iscedit.gnss.delays import is_in_range
from iscedit.gnss.signals import Signal
from iscedit.isc.columns import COLUMNS, SIGNAL_IN
from iscedit.isc.syntax.fields import Field
from iscedit.isc.syntax.quirks import Quirk


class Kind(Enum):
    BLANK = auto()
    VERSION = auto()
    BAD_VERSION = auto()
    COMMENT = auto()
    HEADER = auto()  # names the columns, with or without //
    RECORD = auto()
    STRAY = auto()


@dataclass(frozen=True, eq=False, slots=True)
class Entry:
    """An entry is one line, or the several lines of a wrapped record or header."""

    text: str
    kind: Kind
    fields: tuple[Field, ...] = ()
    quirks: frozenset[Quirk] = frozenset()
    comment: str = ""  # from the // on
    names: tuple[str, ...] = ()  # of a line that could be part of a header
    svn: int | None = None
    values: tuple[Decimal | None, ...] = ()  # by column; None for the SVN and for what is no number
    height: int = 1

    @property
    def body(self) -> str:
        return self.text.rstrip("\r\n")

    @property
    def ending(self) -> str:
        return self.text[len(self.body) :]

    @property
    def is_complete(self) -> bool:
        return len(self.fields) == len(COLUMNS)

    @property
    def is_readable(self) -> bool:
        return self.is_complete and None not in self.values[1:]

    @property
    def tokens(self) -> list[str]:
        return [field.text for field in self.fields]

    def token(self, column: int) -> str | None:
        return self.fields[column].text if column < len(self.fields) else None

    def value(self, column: int) -> Decimal | None:
        return self.values[column] if column < len(self.values) else None

    def sure_value(self, column: int) -> Decimal | None:
        """Return the value only if the record is complete, since otherwise it may be in the wrong column."""
        return self.values[column] if self.is_complete else None

    def delays(self) -> dict[Signal, Decimal]:
        """Return the values that are in range or n/a, if the record is complete."""
        values = ((signal, self.sure_value(column)) for column, signal in SIGNAL_IN.items())
        return {signal: value for signal, value in values if value is not None and is_in_range(value)}

    def gaps(self) -> list[str]:
        """Return the text before, between and after the fields, without a comment or the line ending."""
        data = self.body.removesuffix(self.comment).rstrip(" \t") if self.comment else self.body
        starts = [field.start for field in self.fields] + [len(data)]
        ends = [0] + [field.end for field in self.fields]
        return [data[end:start] for end, start in zip(ends, starts, strict=True)]

    def position(self, column: int | None) -> tuple[int, int]:
        """Return a field's line within this entry, from 0, and its character in that line, from 1."""
        if column is None or not self.fields:
            return 0, 1
        offset = self.fields[column].start if column < len(self.fields) else self.fields[-1].end
        before = self.text[:offset].replace("\r\n", "\n").replace("\r", "\n")
        return before.count("\n"), len(before) - before.rfind("\n")
