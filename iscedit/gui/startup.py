"""Start the window, or say what this machine lacks for one."""

import ctypes
import gc
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

CANNOT_START = 2  # the exit status

# Starting and opening a file make many objects and little garbage, so Python need not look every 700.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000

_DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
_SHARED_LIBRARY = re.compile(r"lib[\w+-]+\.so[.\d]*")  # such as "libxcb-cursor.so.0"
_DEBIAN_PACKAGES = (
    "libegl1 libgl1 libdbus-1-3 libfontconfig1 libglib2.0-0 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 "
    "libxcb-keysyms1 libxcb-shape0"
)
_NO_DISPLAY = (
    "there is no display to open the window on. Use a desktop session or ssh -X, or install xvfb for a "
    "virtual one. The commands in iscedit --help need no display."
)


def start(paths: Sequence[Path]) -> int:
    """Run the window on these files, and return the exit status."""
    has_display = any(os.environ.get(name) for name in _DISPLAY_VARIABLES)
    if sys.platform == "linux" and not has_display:
        return _fail(_NO_DISPLAY)

    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:  # Qt is imported only here, so that the command line neither waits for it nor needs it
        from PySide6 import QtCore, QtWidgets

        from iscedit.gui.application import run
    except ImportError as error:
        return _fail(_explain_load_error(str(error)))

    # If Qt cannot start, it logs a fatal message and aborts. Step in before that, to say what is missing.
    qt_messages: list[str] = []

    def exit_on_fatal_message(kind: QtCore.QtMsgType, _context: object, message: str) -> None:
        qt_messages.append(message)
        if kind == QtCore.QtMsgType.QtFatalMsg:
            plugins = Path(QtCore.QLibraryInfo.path(QtCore.QLibraryInfo.LibraryPath.PluginsPath))
            status = _fail(_explain_fatal_message(plugins, qt_messages))
            os._exit(status)

    QtCore.qInstallMessageHandler(exit_on_fatal_message)
    # Fusion is the one style that follows the palette on every platform.
    application = QtWidgets.QApplication([sys.argv[0], "-style", "fusion"])
    QtCore.qInstallMessageHandler(None)

    return run(application, paths)


def _explain_fatal_message(plugins: Path, qt_messages: list[str]) -> str:
    """Say why Qt cannot start. Qt blames xcb-cursor for any missing library, so ask the loader."""
    if sys.platform == "linux":
        try:
            ctypes.CDLL(str(plugins / "platforms" / "libqxcb.so"))
        except OSError as error:
            return _explain_load_error(str(error))
        if any("could not connect to display" in message for message in qt_messages):
            return _NO_DISPLAY
    return "Qt cannot start: " + " ".join(qt_messages)


def _explain_load_error(error: str) -> str:
    """Say what to install: a system library if the error names one, or else PySide6 itself."""
    if library := _SHARED_LIBRARY.search(error):
        return (
            f"Qt needs the system library {library.group()} ({error}).\n"
            f"On Debian or Ubuntu: sudo apt install {_DEBIAN_PACKAGES}"
        )
    return f"Qt cannot be loaded ({error}). Install it with: pip install PySide6-Essentials"


def _fail(cause: str) -> int:
    print(f"iscedit: {cause}", file=sys.stderr, flush=True)
    return CANNOT_START
