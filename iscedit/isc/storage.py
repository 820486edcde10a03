"""Load a file that the user names, and tell its kind by its content."""

import os
import re
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.kinds import is_compressed, is_rinex, is_sinex, is_web_page, other_archive
from iscedit.isc.document import Document
from iscedit.isc.syntax.encoding import decode
from iscedit.isc.syntax.entries import Kind
from iscedit.system.errors import IscError
from iscedit.system.files import read_at_most

MAX_SIZE = 2 * 2**20
_SAMPLE = 4096
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")
_DOCUMENT_KINDS = {b"%PDF": "a PDF document", b"\xd0\xcf\x11\xe0": "an Excel or Word document"}


class FileKind(Enum):
    ISC = auto()
    TABLE = auto()
    NAVIGATION = auto()
    METADATA = auto()
    WEB_PAGE = auto()
    OTHER = auto()


class LoadedFile(NamedTuple):
    """This is a file and its kind. Any small text file opens, so that a damaged one can be mended."""

    path: Path
    kind: FileKind
    content: Document | str  # or why it is none

    def document(self) -> Document:
        if isinstance(self.content, str):
            raise IscError(self.content)
        return self.content


def load_file(path: Path) -> LoadedFile:
    """Read a file up to the size limit, and find out what kind it is."""
    try:
        data = read_at_most(path, MAX_SIZE + 1)
    except IscError as error:
        return LoadedFile(path, FileKind.OTHER, str(error))
    if refusal := _other_than_text(data[:_SAMPLE]):
        return LoadedFile(path, *refusal)
    if len(data) > MAX_SIZE:
        cause = "The file is larger than 2 MiB; an ISC file with 100 satellites has 20 KiB."
        return LoadedFile(path, FileKind.OTHER, cause)
    document, kind = Document.from_bytes(data), FileKind.ISC
    if document.version_index is None and is_web_page(data[:1000]):
        kind = FileKind.WEB_PAGE
    elif document.version_index is None and _is_table(path, document):
        kind = FileKind.TABLE
    return LoadedFile(path, kind, document)


def read_document(path: Path) -> Document:
    return load_file(path).document()


def bytes_on_disk(path: Path) -> bytes | None:
    return read_at_most(path, MAX_SIZE + 1) if os.path.exists(path) else None


def _is_table(path: Path, document: Document) -> bool:
    """Tell whether this is a table. Whole records are rather an ISC file without its version record."""
    has_records = any(record.is_complete for record in document.records)
    return path.suffix.lower() in (".csv", ".tsv") or (
        bool(document.indexes_of(Kind.STRAY, Kind.RECORD)) and not has_records
    )


def _other_than_text(start: bytes) -> tuple[FileKind, str] | None:
    update = "Navigation files are read by the broadcast update."
    if start.startswith(b"PK") and b"[Content_Types].xml" in start:
        return FileKind.OTHER, "This is an Excel or Word document, not a text file. Save it as text or CSV."
    if is_compressed(start) or other_archive(start):
        return FileKind.NAVIGATION, f"This is a compressed (binary) file, not an ISC file. {update}"
    if is_rinex(start):
        return FileKind.NAVIGATION, f"This is a RINEX file, not an ISC file. {update}"
    if is_sinex(start):
        use = "The broadcast update can use it as metadata."
        return FileKind.METADATA, f"This is a SINEX file, not an ISC file. {use}"
    for magic, kind in _DOCUMENT_KINDS.items():
        if start.startswith(magic):
            return FileKind.OTHER, f"This is {kind} (binary), not a text file. Copy its text into one."
    text, _ = decode(start)
    if "ODTK.V." not in text.upper() and len(_CONTROL.findall(text)) > len(text) / 25:
        return FileKind.OTHER, "This is a binary file, not a text file."
    return None
