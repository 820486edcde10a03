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

    name: str  # of the file
    format: str  # its format line, such as "iscedit-satellites 1"
    from_rows: Callable[[list[str]], T]  # raises ValueError or KeyError if the rows are damaged
    to_rows: Callable[[T], Iterable[str]]

    def read(self, path: Path) -> T:
        try:
            text = read_at_most(path, _MAX_SIZE).decode()
            lines = [line for line in text.splitlines() if not line.startswith("#")]
            format_line, *rows = lines

            is_cut_short = not text.endswith("\n")
            if format_line != self.format or is_cut_short:
                raise ValueError(format_line)
            return self.from_rows(rows)
        except (ValueError, KeyError) as error:
            raise IscError("It is damaged, or from a newer version of this program.") from error

    def text(self, content: T, comments: Iterable[str] = ()) -> str:
        """Return the text of a file with this content. Each comment must have its `#` already."""
        lines = [*comments, self.format, *self.to_rows(content)]
        return "".join(line + "\n" for line in lines)

    def built_in(self) -> T:
        return self.read(folders.resources() / self.name)

    def stored(self) -> T | None:
        """Return the content of the user's file, or None if there is no such file."""
        if not os.path.exists(self._user_path):
            return None
        try:
            return self.read(self._user_path)
        except IscError as error:
            raise IscError(f"{self._user_path}: {error} Delete it to start afresh.") from error

    def change(self, edit: Callable[[T | None], T]) -> None:
        """Edit the user's file as it is now. An unreadable one stays, for it may be a newer version's."""
        folder = self._user_path.parent
        make_folder(folder)
        with locked(folder):
            content = edit(self.stored())
            write_atomically(self._user_path, self.text(content).encode())

    def delete(self) -> None:
        """Delete the user's file, if there is one."""
        if os.path.lexists(self._user_path):
            with locked(self._user_path.parent):
                self._user_path.unlink(missing_ok=True)

    @property
    def _user_path(self) -> Path:
        return folders.user_data() / self.name
