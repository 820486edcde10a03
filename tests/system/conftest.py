import tempfile
from pathlib import Path

import pytest


@pytest.fixture
def file():
    """Alone in a folder that, unlike pytest's own, every user can reach and write to."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o777)
        path = Path(folder, "däta Ω.txt")
        path.write_bytes(b"old")
        yield path


@pytest.fixture
def open_home(monkeypatch):
    """The program's own folder, where every user can make it."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o777)
        home = Path(folder, "iscedit")
        monkeypatch.setenv("ISCEDIT_HOME", str(home))
        yield home
