"""Keep what is remembered between runs. A damaged value reads as its default."""

from collections.abc import Collection
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from iscedit.system import folders

_FORMAT = 1  # stored with the settings, so that a later version can tell how to read them
_MAX_RECENT_FILES = 8


class Settings:
    def __init__(self) -> None:
        self._store = QSettings(str(folders.user_data() / "settings.ini"), QSettings.Format.IniFormat)

    def put(self, key: str, value: str | QByteArray | list[str]) -> None:
        self._store.setValue("format", _FORMAT)
        self._store.setValue(key, value)

    def text(self, key: str) -> str:
        value = self._store.value(key)
        return value if isinstance(value, str) else ""

    def choice(self, key: str, choices: Collection[str]) -> str:
        """Return the stored choice, or else the first of the choices."""
        stored = self.text(key)
        default = next(iter(choices))
        return stored if stored in choices else default

    def state(self, key: str) -> QByteArray:
        """Return bytes that Qt has given us to keep, such as the window's geometry."""
        value = self._store.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def recent_files(self) -> list[Path]:
        """Return the files that were last opened or saved, the latest first."""
        value = self._store.value("recent")
        names = value if isinstance(value, list) else [value]  # a list of one can come back as a string
        return [Path(name) for name in names if _is_file_name(name)]

    def add_recent_file(self, path: Path) -> None:
        others = [other for other in self.recent_files() if other != path]
        recent = [path, *others][:_MAX_RECENT_FILES]
        self.put("recent", [str(file) for file in recent])

    def sync(self) -> None:
        self._store.sync()


def _is_file_name(value: object) -> bool:
    return isinstance(value, str) and value != "" and "\0" not in value
