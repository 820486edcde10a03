"""The program as a process of its own: how it starts, and what it says when it cannot."""

import os
import subprocess
import sys

import pytest

from iscedit import __version__
from tests.builders import ROOT


def run_python(*arguments, **environment):
    """Runs Python without a display, and with these further environment variables."""
    without_display = {
        name: value for name, value in os.environ.items() if not name.endswith(("DISPLAY", "QPA_PLATFORM"))
    }
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=ROOT,
        env=without_display | environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )


def test_version():
    assert run_python("-m", "iscedit", "--version").stdout == f"iscedit {__version__}\n"


def test_help():
    assert "export" in run_python("-m", "iscedit", "--help").stdout


def test_a_mistyped_command():
    assert run_python("-m", "iscedit", "chek", "file").returncode == 2


def test_subcommands_do_not_import_qt(isc_file):
    imports = run_python("-X", "importtime", "-m", "iscedit", "check", isc_file).stderr

    assert "iscedit.cli.reading" in imports
    assert "PySide6" not in imports


@pytest.mark.skipif(sys.platform != "linux", reason="about X11")
@pytest.mark.parametrize(
    "environment",
    [pytest.param({}, id="no platform named"), pytest.param({"QT_QPA_PLATFORM": "xcb"}, id="X11 named")],
)
def test_no_display_is_explained(environment):
    done = run_python("-m", "iscedit", **environment)

    assert done.returncode == 2
    assert "install" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="about shared libraries")
@pytest.mark.parametrize("library", ["libEGL.so.1", "libxcb-icccm.so.4"])
def test_a_broken_system_library_is_named(write, library):
    folder = write(library, b"").parent

    done = run_python("-m", "iscedit", QT_QPA_PLATFORM="xcb", LD_LIBRARY_PATH=str(folder))

    assert done.returncode == 2
    assert "apt install" in done.stderr
    assert "needs the system library" in done.stderr
