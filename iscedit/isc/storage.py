"""Opening a file as a document, and refusing what cannot be one."""

import re
from pathlib import Path

from iscedit.gnss.kinds import SINEX, is_compressed, is_rinex
from iscedit.gnss.signals import System
from iscedit.isc.document import Document
from iscedit.isc.encoding import decode
from iscedit.system.errors import IscError
from iscedit.system.files import read_at_most

MAX_SIZE = 2 * 2**20
_SAMPLE = 4096
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")
_DOCUMENT_KINDS = {b"%PDF": "a PDF document", b"\xd0\xcf\x11\xe0": "an Excel or Word document"}


class NavigationFile(IscError):
    """What was opened should be given to the broadcast update instead."""


class MetadataFile(IscError):
    """What was opened should be loaded as satellite metadata instead."""


def read_document(path: Path) -> Document:
    return Document.from_bytes(read_text_file(path))


def read_text_file(path: Path) -> bytes:
    """The bytes of a small text file. No more than the size limit is ever read."""
    data = read_at_most(path, MAX_SIZE + 1)
    _refuse_other_kinds(data[:_SAMPLE])
    if len(data) > MAX_SIZE:
        raise IscError("The file is larger than 2 MiB; an ISC file with 100 satellites has 20 KiB.")
    return data


def _refuse_other_kinds(start: bytes) -> None:
    update = "Navigation files are read by the broadcast update."
    if start.startswith(b"PK") and b"[Content_Types].xml" in start:
        raise IscError("This is an Excel or Word document, not a text file. Save it as text or CSV.")
    if is_compressed(start):
        raise NavigationFile(f"This is a compressed (binary) file, not an ISC file. {update}")
    if is_rinex(start):
        raise NavigationFile(f"This is a RINEX file, not an ISC file. {update}")
    if start.startswith(SINEX):
        raise MetadataFile(
            "This is a SINEX file, not an ISC file. The broadcast update can use it as metadata."
        )
    for magic, kind in _DOCUMENT_KINDS.items():
        if start.startswith(magic):
            raise IscError(f"This is {kind} (binary), not a text file. Copy its text into one.")
    text, _ = decode(start)
    if "ODTK.V." not in text.upper() and len(_CONTROL.findall(text)) > len(text) / 25:
        raise IscError("This is a binary file, not a text file.")


def system_named_in(path: Path) -> System:
    return System.QZSS if "qzs" in path.name.lower() else System.GPS
