"""Parse the XML parts of a workbook, within limits on time and memory."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from defusedxml.ElementTree import iterparse

from iscedit.system.errors import IscError
from iscedit.system.files import read_at_most

# Cells that have only a format count only as unpacked bytes, since a sheet may have millions.
_LIMITS = {"file": 64 * 2**20, "unpacked": 512 * 2**20, "content": 20 * 2**20}
_LIMITS |= {"parts": 5000, "cells": 200_000, "tags": 800_000, "area": 1_000_000}
_CHUNK, _EMPTY_TAG_SIZE = 2**18, 200


class Parts:
    def __init__(self, path: Path) -> None:
        data, self._left = read_at_most(path, _LIMITS["file"] + 1), dict(_LIMITS)
        self.spend(file=len(data), parts=data.count(b"PK\x01\x02"))
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._by_name = {part.filename.lower(): part for part in self._archive.infolist()}

    def spend(self, **amounts: int) -> None:
        """Count work against the limits, and refuse the workbook once one is passed."""
        for kind, amount in amounts.items():
            self._left[kind] -= amount
            if self._left[kind] < 0:
                raise IscError("It is too large (see the manual). Copy the table into a workbook of its own.")

    def linked_from(self, name: str) -> dict[str, str]:
        """Return the names of the parts that a part refers to, by their id and by their kind."""
        folder, file = posixpath.split(name)
        return {
            key: posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            for link in self.tree(posixpath.join(folder, "_rels", f"{file}.rels"))
            for key in (link.attrib["Id"], posixpath.basename(link.attrib["Type"]))
        }

    def tree(self, name: str) -> Element:
        return next(each for each in self.rows_and_root(name) if not each.tag.endswith("}row"))

    def rows_and_root(self, name: str) -> Iterator[Element]:
        """Parse a part. Yield each row of a sheet as it ends, and at last the root with all the rest."""
        part, builder = self._by_name[name.lower()], TreeBuilder()
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # Python bounds no other
            raise IscError("It is packed in an unusual way. Open it in Excel and save it again.")
        self.spend(unpacked=part.file_size)
        top, parser = builder.start("top", {}), XMLParser(target=builder)
        with self._archive.open(part) as stream:
            # Entities are declared before the root, so the slower safe parser need only get that far.
            next(iterparse(io.BytesIO(chunk := stream.read(_CHUNK)), ("start",), forbid_dtd=True))
            while chunk:
                parser.feed(chunk := _without_blank_rows(chunk))
                rows, empty, following = top.find("*/{*}sheetData"), 0, stream.read(_CHUNK)
                while rows is not None and len(rows) > (1 if following else 0):  # the last may be unfinished
                    yield rows[0]
                    empty += 1 + sum(not len(cell) for cell in rows[0])
                    del rows[0]
                tags = chunk.count(b"<") - chunk.count(b"</") - empty
                self.spend(content=max(len(chunk) - empty * _EMPTY_TAG_SIZE, 0), tags=tags)
                chunk = following
        parser.close()
        yield top[0]


def _without_blank_rows(chunk: bytes) -> bytes:
    """Pass over a chunk's whole rows if none holds anything, as in a sheet that is formatted to its end."""
    rows = chunk[(start := chunk.find(b"</row>")) : (end := chunk.rfind(b"</row>"))]
    is_blank = not any(tag in rows for tag in (b"<v", b"<is", b"<f", b"<row>", b"<row/>"))
    return chunk[:start] + chunk[end:] if is_blank else chunk
