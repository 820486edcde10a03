"""Bound the work that a workbook can cause, since openpyxl sets no limits of its own."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import IO

from iscedit.system.errors import IscError

MAX_CELLS = 200_000
_MAX_CONTENT = 20 * 2**20
MAX_FILE, _MAX_UNPACKED = 64 * 2**20, 512 * 2**20  # with the cells that have only a format, which are dropped
_MAX_PARTS = 5000
# For sheets and their texts, and for the rest, such as styles, which cost far more each.
_MAX_TAGS = {"cells": 4 * MAX_CELLS, "other": 100_000}
# One that does not state its own address holds a place, and stays.
_EMPTY_CELL = re.compile(rb'<(?:x:)?c r="[^<>/]*+(?:/>|></(?:x:)?c>)')
_EMPTY_ROW = re.compile(rb'<(?:x:)?row (?:[^<>/]*? )??r="[^<>/]*+(?:/>|>\s*+</(?:x:)?row>)')
_RAISED_TEXT = re.compile(rb'(val="superscript"[^<>]*>(?:<[^<>]*>){1,12}?<(?:x:)?t\b[^<>]*>)([^<]*)')
_SUPERSCRIPTS = str.maketrans("0123456789-−+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")
_CELL = re.compile(rb"<(?:\w+:)?(?:c[\s>]|row\b[^<>]*/>)")  # or a row that stays though it is empty
_UNREAD = r"xl/(calcChain|pivot|externalLinks/|comments|threadedComments/|tables/)"
TOO_LARGE = (
    f"It is too large: a workbook may have {MAX_CELLS:,} filled cells, and 20 MiB of content unpacked. "
    "Copy the table into a workbook of its own."
)


def slimmed(data: bytes) -> io.BytesIO:
    """Copy the workbook without pictures, empty cells and rows, or refuse it as too large."""
    if len(data) > MAX_FILE or data.count(b"PK\x01\x02") > _MAX_PARTS:
        raise IscError(TOO_LARGE)
    result, size, cells, tags = io.BytesIO(), 0, 0, dict.fromkeys(_MAX_TAGS, 0)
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
            kind = "cells" if re.search("(?i)worksheets/|sharedStrings", part.filename) else "other"
            with source.open(part) as stream, copy.open(part.filename, "w") as target:
                for chunk in _slimmed_xml(stream):
                    size, cells = size + len(chunk), cells + len(_CELL.findall(chunk))
                    tags[kind] += chunk.count(b"<") - chunk.count(b"</")
                    if size > _MAX_CONTENT or cells > MAX_CELLS or tags[kind] > _MAX_TAGS[kind]:
                        raise IscError(TOO_LARGE)
                    target.write(chunk)
    return result


def _slimmed_xml(stream: IO[bytes]) -> Iterator[bytes]:
    """Drop what only has a format. Write raised digits as such, or a footnote's would join its number."""

    def raised(run: re.Match[bytes]) -> bytes:
        return run[1] + run[2].decode().translate(_SUPERSCRIPTS).encode()

    rest = b""
    for chunk in iter(partial(stream.read, 2**20), b""):
        chunk = rest + chunk
        end = max(chunk.rfind(b"row>") + 4, chunk.rfind(b"si>") + 3)
        chunk, rest = (chunk[:end], chunk[end:]) if end > 4 else (chunk, b"")
        yield _RAISED_TEXT.sub(raised, _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", chunk)))
    yield rest
