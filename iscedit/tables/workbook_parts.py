"""Parse the XML parts of a workbook, within limits on time and memory."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from defusedxml.ElementTree import iterparse

from iscedit.system.errors import IscError
from iscedit.system.files import read_at_most

_CHUNK_SIZE = 2**18
_BYTES_OF_EMPTY_TAG = 200  # at most, for a row or cell that has only a format
_ZIP_ENTRY = b"PK\x01\x02"
_SIGNS_OF_CONTENT = (b"<v", b"<is", b"<f", b"<row>", b"<row/>")  # a row without an address must be counted


class Limit(Enum):
    """How much of each kind of work one workbook may cost, all its sheets together.

    Cells that have only a format count only as unpacked bytes, since a sheet may have millions.
    """

    FILE_BYTES = 64 * 2**20
    UNPACKED_BYTES = 512 * 2**20
    CONTENT_BYTES = 20 * 2**20
    PARTS = 5000
    CELLS = 200_000
    TAGS = 800_000
    AREA = 1_000_000  # rows times columns, of the sheets and of their merged cells


class TooLarge(IscError):
    pass


class Parts:
    """A workbook's archive, and the work that may still be spent on it."""

    def __init__(self, path: Path) -> None:
        self._remaining = {limit: limit.value for limit in Limit}
        data = read_at_most(path, Limit.FILE_BYTES.value + 1)
        self.spend(Limit.FILE_BYTES, len(data))
        self.spend(Limit.PARTS, data.count(_ZIP_ENTRY))

        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._part_by_name = {part.filename.lower(): part for part in self._archive.infolist()}

    def spend(self, limit: Limit, amount: int) -> None:
        """Count work against a limit, and raise TooLarge once that is passed."""
        self._remaining[limit] -= amount
        if self._remaining[limit] < 0:
            raise TooLarge("It is too large. Copy the table into a workbook of its own.")

    def size_of(self, name: str) -> int:
        return self._part_by_name[name.lower()].file_size

    def linked_from(self, name: str) -> dict[str, str]:
        """Return the names of the parts that a part refers to, both by their id and by their kind."""
        folder, file = posixpath.split(name)
        targets = {}
        for link in self.tree(posixpath.join(folder, "_rels", f"{file}.rels")):
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            kind = posixpath.basename(link.attrib["Type"])
            targets[link.attrib["Id"]] = target
            targets[kind] = target
        return targets

    def tree(self, name: str) -> Element:
        return next(element for element in self.rows_and_root(name) if not is_row(element))

    def rows_and_root(self, name: str) -> Iterator[Element]:
        """Parse a part. Yield each row of a sheet as it ends, and at last the root with all the rest.

        A row is dropped from the tree once it is yielded, so that a large sheet is never in memory whole.
        """
        part = self._part_by_name[name.lower()]
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # Python bounds no other
            raise IscError("It is packed in an unusual way. Open it in Excel and save it again.")
        self.spend(Limit.UNPACKED_BYTES, part.file_size)

        builder = TreeBuilder()
        holder = builder.start("holder", {})  # gives access to the tree while it is being built
        parser = XMLParser(target=builder)
        with self._archive.open(part) as stream:
            chunk = stream.read(_CHUNK_SIZE)
            _refuse_entities(chunk)
            while chunk:
                chunk = _without_blank_rows(chunk)
                parser.feed(chunk)
                next_chunk = stream.read(_CHUNK_SIZE)

                rows = holder.find("*/{*}sheetData")
                unfinished_rows = 1 if next_chunk else 0
                empty_tags = 0
                while rows is not None and len(rows) > unfinished_rows:
                    yield rows[0]
                    empty_tags += 1 + sum(len(cell) == 0 for cell in rows[0])
                    del rows[0]

                opening_tags = chunk.count(b"<") - chunk.count(b"</")
                self.spend(Limit.TAGS, opening_tags - empty_tags)
                self.spend(Limit.CONTENT_BYTES, max(len(chunk) - empty_tags * _BYTES_OF_EMPTY_TAG, 0))
                chunk = next_chunk
        parser.close()
        yield holder[0]


def is_row(element: Element) -> bool:
    return element.tag.endswith("}row")


def _refuse_entities(start: bytes) -> None:
    """Entities are declared before the root, so the slower safe parser need only get that far."""
    next(iterparse(io.BytesIO(start), ("start",), forbid_dtd=True))


def _without_blank_rows(chunk: bytes) -> bytes:
    """Pass over a chunk's whole rows if none holds anything, as in a sheet that is formatted to its end."""
    start = chunk.find(b"</row>")
    end = chunk.rfind(b"</row>")
    whole_rows = chunk[start:end]
    if any(sign in whole_rows for sign in _SIGNS_OF_CONTENT):
        return chunk
    return chunk[:start] + chunk[end:]
