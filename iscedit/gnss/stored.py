"""Keep the small text files that hold what the program knows: `#` comments, a format line, then rows."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from iscedit.system import folders
from iscedit.system.errors import IscError
from iscedit.system.files import make_folder, read_at_most, write_atomically
from iscedit.system.locks import locked

_MAX_SIZE = 16 * 2**20
T = TypeVar("T")


@dataclass(frozen=True)
class Store(Generic[T]):
    """One kind of stored file. There may be a built-in one, and one in the user's folder."""

    name: str
    format: str
    from_rows: Callable[[list[str]], T]
    to_rows: Callable[[T], Iterable[str]]

    def read(self, path: Path) -> T:
        try:
            text = read_at_most(path, _MAX_SIZE).decode()
            found_format, *rows = (line for line in text.splitlines() if not line.startswith("#"))
            if found_format != self.format or not text.endswith("\n"):
                raise ValueError(found_format)
            return self.from_rows(rows)
        except (ValueError, KeyError) as error:
            raise IscError("It is damaged, or from a newer version of this program.") from error

    def text(self, content: T, comments: Iterable[str] = ()) -> str:
        return "".join(line + "\n" for line in (*comments, self.format, *self.to_rows(content)))

    def built_in(self) -> T:
        return self.read(folders.resources() / self.name)

    def stored(self) -> T | None:
        try:
            return self.read(self._path) if os.path.exists(self._path) else None
        except IscError as error:
            raise IscError(f"{self._path}: {error} Delete it to start afresh.") from error

    def change(self, edit: Callable[[T | None], T]) -> None:
        """Edit the user's file as it is now. An unreadable one stays, for it may be a newer version's."""
        make_folder(self._path.parent)
        with locked(self._path.parent):
            write_atomically(self._path, self.text(edit(self.stored())).encode())

    def delete(self) -> None:
        if os.path.lexists(self._path):
            with locked(self._path.parent):
                self._path.unlink(missing_ok=True)

    @property
    def _path(self) -> Path:
        return folders.user_data() / self.name
