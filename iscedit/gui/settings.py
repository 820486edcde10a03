"""Keep what is remembered between runs. A damaged value reads as its default."""

from collections.abc import Collection
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from iscedit.system import folders

_FORMAT = 1
_MAX_RECENT = 8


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
        return self.text(key) if self.text(key) in choices else next(iter(choices))

    def state(self, key: str) -> QByteArray:
        value = self._store.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def recent_files(self) -> list[Path]:
        value = self._store.value("recent")
        names = value if isinstance(value, list) else [value]
        return [Path(name) for name in names if isinstance(name, str) and name and "\0" not in name]

    def add_recent_file(self, path: Path) -> None:
        recent = [path, *(other for other in self.recent_files() if other != path)]
        self.put("recent", [str(each) for each in recent[:_MAX_RECENT]])

    def sync(self) -> None:
        self._store.sync()
