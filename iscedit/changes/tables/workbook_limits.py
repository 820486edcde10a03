"""Bound the work that a workbook can cause, since openpyxl sets no limits of its own."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import IO

from iscedit.system.errors import IscError

MAX_FILE = _MAX_CONTENT = 20 * 2**20
MAX_CELLS = 200_000
_MAX_UNPACKED = 256 * 2**20  # with the cells that have only a format, which are cheap to drop
_MAX_PARTS = 5000
# For sheets and their texts, and for the rest, such as styles, which cost far more each.
_MAX_CELL_TAGS, _MAX_OTHER_TAGS = 4 * MAX_CELLS, 100_000
_EMPTY_CELL = re.compile(rb"<(?:x:)?c\b[^<>]*?(?:/>|></(?:x:)?c>)")
_EMPTY_ROW = re.compile(rb"<(?:x:)?row\b[^<>]*?(?:/>|>\s*</(?:x:)?row>)")
_CELL = re.compile(rb"<(?:\w+:)?(?:c[\s>]|row\b[^<>]*/>)")  # or a row that stays though it is empty
_UNREAD = r"xl/(calcChain|pivot|externalLinks/|comments|threadedComments/|tables/)"
TOO_LARGE = (
    f"It is too large: a workbook may have {MAX_CELLS:,} filled cells and 20 MiB, packed or unpacked. "
    "Copy the table into a workbook of its own."
)


def slimmed(data: bytes) -> io.BytesIO:
    """Copy the workbook without pictures, empty cells and rows, or refuse it as too large."""
    if len(data) > MAX_FILE or data.count(b"PK\x01\x02") > _MAX_PARTS:
        raise IscError(TOO_LARGE)
    result, size, cells, tags = io.BytesIO(), 0, 0, {True: 0, False: 0}
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result, "w") as copy:
        names = {each.filename: each for each in source.infolist()}
        parts = [
            each
            for name, each in names.items()
            if name.endswith((".xml", ".rels")) and not re.match(_UNREAD, name)
        ]
        # Python unpacks the methods beyond deflate without a bound on memory.
        if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in parts):
            raise IscError("It is packed in an unusual way. Open it in Excel and save it again.")
        if sum(each.file_size for each in parts) > _MAX_UNPACKED:
            raise IscError(TOO_LARGE)
        for part in parts:
            holds_cells = re.search("(?i)worksheets/|sharedStrings", part.filename) is not None
            with source.open(part) as stream, copy.open(part.filename, "w") as target:
                for chunk in _without_empty_cells(stream):
                    size, cells = size + len(chunk), cells + len(_CELL.findall(chunk)) * holds_cells
                    tags[holds_cells] += chunk.count(b"<") - chunk.count(b"</")
                    if (
                        size > _MAX_CONTENT
                        or cells > MAX_CELLS
                        or tags[True] > _MAX_CELL_TAGS
                        or tags[False] > _MAX_OTHER_TAGS
                    ):
                        raise IscError(TOO_LARGE)
                    target.write(chunk)
    return result


def _without_empty_cells(stream: IO[bytes]) -> Iterator[bytes]:
    """Drop what only has a format. One that does not state its own address holds a place, and stays."""

    def unless_addressed(empty: re.Match[bytes]) -> bytes:
        return b"" if b' r="' in empty[0] else empty[0]

    # One that is cut by the end of a chunk stays too, which does no harm.
    for chunk in iter(partial(stream.read, 2**20), b""):
        yield _EMPTY_ROW.sub(unless_addressed, _EMPTY_CELL.sub(unless_addressed, chunk))
