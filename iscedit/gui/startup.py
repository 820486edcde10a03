"""Start the window, or say what this machine lacks for one."""

import ctypes
import gc
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

CANNOT_START = 2
# Starting and opening a file make many objects and little garbage, so Python need not look every 700.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_DEBIAN_PACKAGES = (
    "libegl1 libgl1 libdbus-1-3 libfontconfig1 libglib2.0-0 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 "
    "libxcb-keysyms1 libxcb-shape0"
)
_NO_DISPLAY = (
    "there is no display to open the window on. Use a desktop session or ssh -X, or install xvfb for a "
    "virtual one. The commands in iscedit --help need no display."
)


def start(paths: Sequence[Path]) -> int:
    if sys.platform == "linux" and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    ):
        return _fail(_NO_DISPLAY)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:  # Qt is imported only here, so that the command line neither waits for it nor needs it
        from PySide6 import QtCore, QtWidgets

        from iscedit.gui.application import run
    except ImportError as error:
        return _fail(_missing_library(str(error)))

    said: list[str] = []

    def instead_of_aborting(kind: QtCore.QtMsgType, _context: object, message: str) -> None:
        said.append(message)
        if kind == QtCore.QtMsgType.QtFatalMsg:
            plugins = Path(QtCore.QLibraryInfo.path(QtCore.QLibraryInfo.LibraryPath.PluginsPath))
            os._exit(_fail(_diagnosis(plugins, said)))

    QtCore.qInstallMessageHandler(instead_of_aborting)
    # Fusion is the one style that follows the palette on every platform.
    application = QtWidgets.QApplication([sys.argv[0], "-style", "fusion"])
    QtCore.qInstallMessageHandler(None)
    return run(application, paths)


def _diagnosis(plugins: Path, said: list[str]) -> str:
    """Say why Qt cannot start. Qt blames xcb-cursor for any missing library, so ask the loader."""
    if sys.platform == "linux":
        try:
            ctypes.CDLL(str(plugins / "platforms" / "libqxcb.so"))
        except OSError as error:
            return _missing_library(str(error))
        if any("could not connect to display" in message for message in said):
            return _NO_DISPLAY
    return "Qt cannot start: " + " ".join(said)


def _missing_library(error: str) -> str:
    if library := re.search(r"lib[\w+-]+\.so[.\d]*", error):
        return (
            f"Qt needs the system library {library[0]} ({error}).\n"
            f"On Debian or Ubuntu: sudo apt install {_DEBIAN_PACKAGES}"
        )
    return f"Qt cannot be loaded ({error}). Install it with: pip install PySide6-Essentials"


def _fail(reason: str) -> int:
    print(f"iscedit: {reason}", file=sys.stderr, flush=True)
    return CANNOT_START
