import os
import runpy
import sys

import pytest
from hypothesis import HealthCheck, settings

from iscedit.gnss.satellites import bundled_table
from tests.builders import REAL_DATA, ROOT, isc_text

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=200,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")

if sys.platform == "win32":
    runpy.run_path(str(ROOT / "packaging" / "wine_hook.py"))
else:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Keeps settings and recovery files out of the user's own folder."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("ISCEDIT_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def table():
    return bundled_table()


@pytest.fixture
def real_data():
    if not REAL_DATA.is_dir():
        pytest.skip("the real data is absent; set ISCEDIT_TEST_DATA to its folder")
    return REAL_DATA


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def isc_file(write):
    return write("GPS_ISC.txt", isc_text())
