"""Hold an ISC file as an immutable value. An edit makes a new document that shares the untouched lines."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import accumulate

from iscedit.gnss.delays import canonical
from iscedit.gnss.signals import Signal, System
from iscedit.isc.columns import COLUMN_OF, COLUMNS, SIGNAL_IN, SVN
from iscedit.isc.syntax.encoding import Encoding, decode
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.headers import misplaced_name
from iscedit.isc.syntax.marks import Mark, MarkKind, read_mark
from iscedit.isc.syntax.parser import parse, split_lines

Cell = tuple[int, int]  # row and column

DEFAULT_VERSION = "ODTK.V.6.4.0;"
DEFAULT_HEADER = "// " + "\t".join(COLUMNS)
DEFAULT_ENDING = "\r\n"  # ODTK mostly runs on Windows
_ENDING_SAMPLE = 50  # the commonest line ending of so many entries is the file's


def new_file_lines(system: System | None) -> tuple[str, ...]:
    title = f"{system} inter-signal" if system else "Inter-signal"
    return DEFAULT_VERSION, f"// {title} corrections, in seconds", DEFAULT_HEADER


class Document:
    """Entries are addressed by `index`, records by `row`, both from 0; lines count from 1.

    Every document comes from parsing its whole text, so the table shows what reopening would.

    Attributes:
        encoding: What turns the text back into the file's bytes.
        entries: All the parts of the file, in order. Their texts together are the file's text.
        record_indexes: For each row, the index of its record among the entries.
        records: For each row, its record.
        svns: For each row, its SVN, or None if that cannot be read.
        first_lines: For each entry, the line that it starts on, and last the line after the file's end.
    """

    def __init__(
        self, text: str, encoding: Encoding | None = None, parsed_lines: Mapping[str, Entry] = {}
    ) -> None:
        """Parse the text. `parsed_lines` holds entries by their text. They are shared, not parsed again."""
        self.encoding = encoding or Encoding()
        self.entries = tuple(parse(text, parsed_lines))
        self.record_indexes = self.indexes_of(Kind.RECORD)
        self.records = [self.entries[index] for index in self.record_indexes]
        self.svns = [record.svn for record in self.records]
        self.first_lines = list(accumulate([entry.height for entry in self.entries], initial=1))

    @classmethod
    def from_bytes(cls, data: bytes) -> "Document":
        text, encoding = decode(data)
        return cls(text, encoding)

    @classmethod
    def new(cls, system: System | None = None) -> "Document":
        return cls("".join(line + DEFAULT_ENDING for line in new_file_lines(system)))

    def to_bytes(self) -> bytes:
        return self.encoding.encode(self.text())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Document):
            return False
        return self.encoding == other.encoding and self.texts() == other.texts()

    def text(self) -> str:
        return "".join(self.texts())

    def texts(self) -> list[str]:
        """Return the text of each entry in a new list, which an edit changes and gives to `with_texts`."""
        return [entry.text for entry in self.entries]

    def lines(self) -> list[str]:
        return split_lines(self.text())

    def with_texts(self, texts: Iterable[str], encoding: Encoding | None = None) -> "Document":
        """Make the edited document, or raise UnencodableText if it could not be saved."""
        text = "".join(texts)
        encoding = encoding or self.encoding
        if not text.isascii():
            encoding.encode(text)  # only to find out now whether it can be done
        return Document(text, encoding, parsed_lines={entry.text: entry for entry in self.entries})

    def read_as(self, values: Mapping[Cell, Decimal]) -> "Document":
        """Return the document as if these cells held these values. Its text stays the same.

        This is only for checking a file as it was meant. Problems then still point into the real text.
        """
        records = list(self.records)
        for (row, column), value in values.items():
            old_values = records[row].values
            records[row] = replace(
                records[row], values=(*old_values[:column], value, *old_values[column + 1 :])
            )

        entries = list(self.entries)
        for index, record in zip(self.record_indexes, records, strict=True):
            entries[index] = record

        as_meant = copy(self)
        as_meant.records = records
        as_meant.entries = tuple(entries)
        return as_meant

    def in_utf8(self) -> "Document":
        return self.with_texts([self.encoding.as_utf8_text(self.text())], Encoding())

    def indexes_of(self, *kinds: Kind) -> list[int]:
        return [index for index, entry in enumerate(self.entries) if entry.kind in kinds]

    def index_at_line(self, line: int) -> int:
        return bisect_right(self.first_lines, line) - 1

    def row_at_line(self, line: int) -> int | None:
        """Return the row whose record the line is part of, if any."""
        index = self.index_at_line(line)
        row = bisect_right(self.record_indexes, index) - 1
        return row if row >= 0 and self.record_indexes[row] == index else None

    def position(self, row: int, column: int | None = None) -> tuple[int, int]:
        """Return the line and character where a cell starts."""
        lines_down, character = self.records[row].position(column)
        return self.first_lines[self.record_indexes[row]] + lines_down, character

    def delays_of(self, svn: int) -> dict[Signal, Decimal]:
        """Return the delays in the satellite's first row, or none if the file lacks it."""
        rows = self.rows_of_svn.get(svn)
        return self.records[rows[0]].delays() if rows else {}

    def line_text(self, line: int) -> str:
        """Return a line without its ending."""
        index = self.index_at_line(line)
        lines_of_entry = split_lines(self.entries[index].text)
        return lines_of_entry[line - self.first_lines[index]].rstrip("\r\n")

    @property
    def line_count(self) -> int:
        return self.first_lines[-1] - 1

    @property
    def start_of_records(self) -> int:
        """Return the index of the first record, or the number of entries if there is no record."""
        return self.record_indexes[0] if self.records else len(self.entries)

    @cached_property
    def rows_of_svn(self) -> dict[int, list[int]]:
        """Return each satellite's rows. It has several only if the file repeats it by mistake."""
        rows: dict[int, list[int]] = {}
        for row, record in enumerate(self.records):
            if record.svn is not None:
                rows.setdefault(record.svn, []).append(row)
        return rows

    @cached_property
    def version_index(self) -> int | None:
        """Find the version record or, failing that, what was meant as one."""
        for kind in (Kind.VERSION, Kind.BAD_VERSION):
            for index, entry in enumerate(self.entries):
                if entry.kind is kind:
                    return index
        return None

    @cached_property
    def has_misordered_header(self) -> bool:
        """Tell whether a header claims that the values are in another order than ODTK reads them."""
        return any(misplaced_name(self.entries[index].names) for index in self.indexes_of(Kind.HEADER))

    @cached_property
    def marks(self) -> dict[int, Mark]:
        """Return the marks by the index of their entry."""
        marks = {}
        for index, entry in enumerate(self.entries):
            if not entry.comment:
                continue
            if mark := read_mark(entry.comment):
                marks[index] = mark
        return marks

    @property
    def day(self) -> date | None:
        """Return the day that the file is marked for. Without one it is for today."""
        return next((mark.day for mark in self.marks.values() if mark.day), None)

    @property
    def is_partial(self) -> bool:
        """Tell whether the file is marked as being meant to hold only the satellites that it has."""
        return Mark(MarkKind.PARTIAL) in self.marks.values()

    def wants(self, svn: int) -> bool:
        """Tell whether the file has the satellite or is meant to, which a partial file is not."""
        return svn in self.rows_of_svn or not self.is_partial

    @cached_property
    def kept(self) -> dict[Cell, Mark]:
        """Return the cells that hold the value that a mark keeps."""
        kept = {}
        for mark in self.marks.values():
            if cell := self.cell_kept_by(mark):
                kept[cell] = mark
        return kept

    def cell_kept_by(self, mark: Mark) -> Cell | None:
        """Return the cell that the mark keeps, or None if the file lacks its satellite or its value.

        For a mark that keeps a whole row, it is the SVN's cell.
        """
        if mark.svn not in self.rows_of_svn:
            return None
        row = self.rows_of_svn[mark.svn][0]

        if mark.value is not None:
            value = self.records[row].delays().get(SIGNAL_IN[mark.column])
            if value is None or canonical(value) != canonical(mark.value):
                return None
        return row, mark.column

    def mark_keeping(self, svn: int, signal: Signal) -> Mark | None:
        """Return the mark that keeps an update from this value: the cell's own, or its row's."""
        if svn not in self.rows_of_svn:
            return None
        row = self.rows_of_svn[svn][0]
        return self.kept.get((row, COLUMN_OF[signal])) or self.kept.get((row, SVN))

    @cached_property
    def ending(self) -> str:
        """Return the line ending for new lines."""
        endings = Counter(entry.ending for entry in self.entries[:_ENDING_SAMPLE] if entry.ending)
        if not endings:
            return DEFAULT_ENDING
        [(commonest, _count)] = endings.most_common(1)
        return commonest


Edit = Callable[[Document], Document]


def cell_name(record: Entry, column: int | None) -> str:
    """Name a cell for a message, as in "SVN 62, L2C". With no signal's column, name only the satellite."""
    satellite = "No SVN" if record.svn is None else f"SVN {record.svn}"
    if column is None or column == SVN:
        return satellite
    return f"{satellite}, {COLUMNS[column]}"
