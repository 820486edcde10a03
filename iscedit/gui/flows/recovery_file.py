"""Read and write unsaved edits, as JSON with a format number and the bytes in Base64."""

import json
from base64 import b64decode, b64encode
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.signals import System
from iscedit.system.errors import IscError
from iscedit.system.files import read_at_most, write_atomically

FORMAT = 1
_MAX_SIZE = 64 * 2**20  # bytes


class NewerFormat(IscError):
    """The file is not damaged, but only a later version of the program can read it."""


class Snapshot(NamedTuple):
    """All that is needed to bring back a window's unsaved edits."""

    path: Path | None  # of the ISC file; None if it was untitled
    system: System
    time: datetime  # at which the snapshot was taken
    edited: bytes  # the document with the edits
    saved: bytes  # what the edits started from, to tell whether the file has changed since


def write_snapshot(file: Path, snapshot: Snapshot) -> None:
    content = {
        "format": FORMAT,
        "path": str(snapshot.path) if snapshot.path else None,
        "system": snapshot.system,
        "time": snapshot.time.isoformat(timespec="seconds"),
        "edited": b64encode(snapshot.edited).decode(),
        "saved": b64encode(snapshot.saved).decode(),
    }
    write_atomically(file, json.dumps(content, indent=1).encode())


def read_snapshot(file: Path) -> Snapshot:
    try:
        content = json.loads(read_at_most(file, _MAX_SIZE))
        if content["format"] > FORMAT:
            raise NewerFormat("It was written by a newer version of ISC Editor.")
        return Snapshot(
            path=Path(content["path"]) if content["path"] else None,
            system=System(content["system"]),
            time=datetime.fromisoformat(content["time"]),
            edited=b64decode(content["edited"], validate=True),
            saved=b64decode(content["saved"], validate=True),
        )
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise IscError("It is damaged.") from error
