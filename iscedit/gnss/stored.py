"""The small text files that hold what the program knows: `#` comments, a format line, then rows."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from iscedit.system.errors import IscError
from iscedit.system.files import make_folder, read_at_most, write_atomically

_MAX_SIZE = 16 * 2**20
T = TypeVar("T")


def read_stored(path: Path, expected_format: str, parse: Callable[[list[str]], T]) -> T:
    try:
        text = read_at_most(path, _MAX_SIZE).decode()
        found_format, *rows = (line for line in text.splitlines() if not line.startswith("#"))
        if found_format != expected_format or not text.endswith("\n"):
            raise ValueError(found_format)
        return parse(rows)
    except (ValueError, KeyError) as error:
        raise IscError("It is damaged, or from a newer version of this program.") from error


def write_stored(path: Path, text: str) -> None:
    make_folder(path.parent)
    write_atomically(path, text.encode())
