"""Load a file that the user names, and tell its kind by its content."""

import os
import re
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.kinds import ZIP, is_compressed, is_rinex, is_sinex, is_web_page, other_archive
from iscedit.isc.document import Document
from iscedit.isc.syntax.encoding import decode
from iscedit.isc.syntax.entries import Kind
from iscedit.system.errors import IscError
from iscedit.system.files import read_at_most

MAX_SIZE = 2 * 2**20
_SAMPLE = 4096
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")
_OLE = b"\xd0\xcf\x11\xe0"
_AS_XLSX = "Save it as an Excel workbook (.xlsx) or as CSV."
# How each kind starts, what it holds further on, and what to do about it.
_OFFICE_KINDS = (
    (ZIP, b"xl/workbook.bin", f"This is a binary Excel workbook (.xlsb). {_AS_XLSX}"),
    (ZIP, b"opendocument.spreadsheet", f"This is an OpenDocument spreadsheet (.ods). {_AS_XLSX}"),
    (ZIP, b"META-INF/manifest.xml", f"This is an OpenDocument file, such as .ods. {_AS_XLSX}"),
    (ZIP, b"word/document.xml", "This is a Word document. Copy its table, and paste it here."),
    (
        _OLE,
        "EncryptedPackage".encode("utf-16-le"),
        "It is protected by a password. Save a copy without one, as .xlsx.",
    ),
    (_OLE, b"", f"This is an old Excel or Word file (.xls, .doc), or has a password. {_AS_XLSX}"),
    (b"%PDF", b"", "This is a PDF document. Copy its text, and paste it here or into a text file."),
)


class FileKind(Enum):
    ISC = auto()
    TABLE = auto()
    WORKBOOK = auto()
    NAVIGATION = auto()
    METADATA = auto()
    WEB_PAGE = auto()
    OTHER = auto()


class LoadedFile(NamedTuple):
    """A loaded file and its kind. Any small text file opens, so that a damaged one can be mended."""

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
    if refusal := _office_document(path, data) or _other_than_text(data[:_SAMPLE]):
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


def _office_document(path: Path, data: bytes) -> tuple[FileKind, str] | None:
    """Recognise a workbook or the like. Most are zip archives, which name their parts in plain text."""
    advice = next(
        (text for start, part, text in _OFFICE_KINDS if data.startswith(start) and part in data), None
    )
    has_parts = re.search(rb"xl/work(book\.xml|sheets/)", data) or path.suffix.lower() in (".xlsx", ".xlsm")
    if data.startswith(ZIP) and has_parts and not advice:
        return FileKind.WORKBOOK, "This is an Excel workbook, not an ISC file. Its table can be imported."
    return (FileKind.OTHER, advice) if advice else None


def _other_than_text(start: bytes) -> tuple[FileKind, str] | None:
    update = "Navigation files are read by the broadcast update."
    if is_compressed(start) or other_archive(start):
        return FileKind.NAVIGATION, f"This is a compressed (binary) file, not an ISC file. {update}"
    if is_rinex(start):
        return FileKind.NAVIGATION, f"This is a RINEX file, not an ISC file. {update}"
    if is_sinex(start):
        use = "The broadcast update can use it as metadata."
        return FileKind.METADATA, f"This is a SINEX file, not an ISC file. {use}"
    text, _ = decode(start)
    if "ODTK.V." not in text.upper() and len(_CONTROL.findall(text)) > 3 + len(text) / 25:
        return FileKind.OTHER, "This is a binary file, not a text file."
    return None
