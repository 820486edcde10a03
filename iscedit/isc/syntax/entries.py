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
    VERSION = auto()  # ODTK.V.6.4.0;
    BAD_VERSION = auto()  # was meant as the version record
    COMMENT = auto()
    HEADER = auto()  # names the columns, with or without //
    RECORD = auto()  # a satellite's values, even if they are damaged
    STRAY = auto()  # none of the above


@dataclass(frozen=True, eq=False, slots=True)
class Entry:
    """An entry is one line, or the several lines of a wrapped record or header."""

    text: str  # exactly as in the file
    kind: Kind
    fields: tuple[Field, ...] = ()  # what stands before any comment
    quirks: frozenset[Quirk] = frozenset()  # the unusual ways in which it is written
    comment: str = ""  # from the // on
    names: tuple[str, ...] = ()  # the column names in a line that could be part of a header
    svn: int | None = None  # of a record, if it can be read
    values: tuple[Decimal | None, ...] = ()  # by column; None for the SVN and for what is no number
    height: int = 1  # in lines

    @property
    def body(self) -> str:
        """Return the text without its last line ending."""
        return self.text.rstrip("\r\n")

    @property
    def body_without_comment(self) -> str:
        return self.body.removesuffix(self.comment)

    @property
    def ending(self) -> str:
        return self.text[len(self.body) :]

    @property
    def is_complete(self) -> bool:
        """Tell whether there is exactly one field for each column."""
        return len(self.fields) == len(COLUMNS)

    @property
    def is_readable(self) -> bool:
        """Tell whether the record is complete, and all nine of its values are numbers."""
        return self.is_complete and None not in self.values[1:]

    @property
    def tokens(self) -> list[str]:
        """Return the text of each field."""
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
        delays = {}
        for column, signal in SIGNAL_IN.items():
            value = self.sure_value(column)
            if value is not None and is_in_range(value):
                delays[signal] = value
        return delays

    def gaps(self) -> list[str]:
        """Return the text before, between and after the fields, without a comment or the line ending."""
        data = self.body_without_comment.rstrip(" \t") if self.comment else self.body
        gap_starts = [0] + [field.end for field in self.fields]
        gap_ends = [field.start for field in self.fields] + [len(data)]
        return [data[start:end] for start, end in zip(gap_starts, gap_ends, strict=True)]

    def position(self, column: int | None) -> tuple[int, int]:
        """Return a field's line within this entry, from 0, and its character in that line, from 1.

        A field that is missing is placed at the end of the last one.
        """
        if column is None or not self.fields:
            return 0, 1

        offset = self.fields[column].start if column < len(self.fields) else self.fields[-1].end
        text_before = self.text[:offset].replace("\r\n", "\n").replace("\r", "\n")
        line = text_before.count("\n")
        character = len(text_before) - text_before.rfind("\n")
        return line, character
