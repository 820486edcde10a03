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

# So many bytes at a file's start are looked at to tell its kind.
_SAMPLE_SIZE = 4096
_WEB_PAGE_SAMPLE_SIZE = 1000

_CONTROL_CHARACTER = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")  # but for those that text files do hold
_WORKBOOK_PART = rb"xl/work(book\.xml|sheets/)"  # "xl/workbook.xml" or "xl/worksheets/"
_OLE = b"\xd0\xcf\x11\xe0"  # how old Office files start, and new ones that have a password


class _UnreadableFormat(NamedTuple):
    start: bytes  # of every such file
    contains: bytes  # somewhere further on
    advice: str


_AS_XLSX = "Save it as an Excel workbook (.xlsx) or as CSV."
_UNREADABLE_FORMATS = (  # the first that matches is taken
    _UnreadableFormat(ZIP, b"xl/workbook.bin", f"This is a binary Excel workbook (.xlsb). {_AS_XLSX}"),
    _UnreadableFormat(
        ZIP, b"opendocument.spreadsheet", f"This is an OpenDocument spreadsheet (.ods). {_AS_XLSX}"
    ),
    _UnreadableFormat(
        ZIP, b"META-INF/manifest.xml", f"This is an OpenDocument file, such as .ods. {_AS_XLSX}"
    ),
    _UnreadableFormat(
        ZIP, b"word/document.xml", "This is a Word document. Copy its table, and paste it here."
    ),
    _UnreadableFormat(
        _OLE,
        "EncryptedPackage".encode("utf-16-le"),
        "It is protected by a password. Save a copy without one, as .xlsx.",
    ),
    _UnreadableFormat(
        _OLE, b"", f"This is an old Excel or Word file (.xls, .doc), or has a password. {_AS_XLSX}"
    ),
    _UnreadableFormat(
        b"%PDF", b"", "This is a PDF document. Copy its text, and paste it here or into a text file."
    ),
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
    content: Document | str  # the document, or the cause for which the file cannot be opened as one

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

    other_file = _as_office_document(path, data) or _as_gnss_or_binary_file(path, data[:_SAMPLE_SIZE])
    if other_file is not None:
        return other_file
    if len(data) > MAX_SIZE:
        cause = "The file is larger than 2 MiB, which is far too large for an ISC file."
        return LoadedFile(path, FileKind.OTHER, cause)

    document = Document.from_bytes(data)
    return LoadedFile(path, _kind_of_text_file(path, data, document), document)


def read_document(path: Path) -> Document:
    return load_file(path).document()


def bytes_on_disk(path: Path) -> bytes | None:
    return read_at_most(path, MAX_SIZE + 1) if os.path.exists(path) else None


def _kind_of_text_file(path: Path, data: bytes, document: Document) -> FileKind:
    if document.version_index is not None:
        return FileKind.ISC
    if is_web_page(data[:_WEB_PAGE_SAMPLE_SIZE]):
        return FileKind.WEB_PAGE
    if path.suffix.lower() in (".csv", ".tsv"):
        return FileKind.TABLE

    # Whole records are rather an ISC file without its version record, and so are mere comments.
    has_whole_records = any(record.is_complete for record in document.records)
    has_data = bool(document.indexes_of(Kind.STRAY, Kind.RECORD))
    return FileKind.TABLE if has_data and not has_whole_records else FileKind.ISC


def _as_office_document(path: Path, data: bytes) -> LoadedFile | None:
    """Recognise a workbook or the like. Most are zip archives, which name their parts in plain text."""
    for file_format in _UNREADABLE_FORMATS:
        if data.startswith(file_format.start) and file_format.contains in data:
            return LoadedFile(path, FileKind.OTHER, file_format.advice)

    if not data.startswith(ZIP):
        return None
    if re.search(_WORKBOOK_PART, data) or path.suffix.lower() in (".xlsx", ".xlsm"):
        cause = "This is an Excel workbook, not an ISC file. Its table can be imported."
        return LoadedFile(path, FileKind.WORKBOOK, cause)
    return None


def _as_gnss_or_binary_file(path: Path, start: bytes) -> LoadedFile | None:
    """Recognise, by its first bytes, a file that is meant for the broadcast update or is no text at all."""
    navigation_hint = "Use a navigation file with Update from Broadcast."
    if is_compressed(start) or other_archive(start):
        cause = f"This is a compressed (binary) file, not an ISC file. {navigation_hint}"
        return LoadedFile(path, FileKind.NAVIGATION, cause)
    if is_rinex(start):
        cause = f"This is a RINEX file, not an ISC file. {navigation_hint}"
        return LoadedFile(path, FileKind.NAVIGATION, cause)
    if is_sinex(start):
        cause = "This is a SINEX file, not an ISC file. It can be loaded as IGS satellite metadata."
        return LoadedFile(path, FileKind.METADATA, cause)
    if _is_binary(start):
        return LoadedFile(path, FileKind.OTHER, "This is a binary file, not a text file.")
    return None


def _is_binary(start: bytes) -> bool:
    """Tell whether there are more control characters than a damaged text has: three, and one in 25.

    A file with a version record always counts as text, so that it can be mended.
    """
    text, _ = decode(start)
    if "ODTK.V." in text.upper():
        return False
    return len(_CONTROL_CHARACTER.findall(text)) > 3 + len(text) / 25
