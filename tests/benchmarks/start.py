"""Starts a program on the display and times it until it has taken an edit.

The screen is read from Xvfb's frame buffer, so source and packaged programs are measured alike.
"""

import mmap
import os
import struct
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from tests.desktop import running, xdotool

BARE_WINDOW = """
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem

application = QApplication([])
table = QTableWidget(13, 10)
for cell in range(130):
    table.setItem(cell // 10, cell % 10, QTableWidgetItem("-0.844"))
table.setCurrentCell(0, 2)
table.itemChanged.connect(lambda: table.setWindowTitle("edited*"))
table.resize(1276, 684)
table.show()
application.exec()
"""
_TIMEOUT_SECONDS = 20  # a program that has failed may show its error and wait

# The frame buffer is an XWD file: a header of 32-bit fields, a colour map, and then the pixels.
_XWD_HEADER = struct.Struct(">20I")
_HEADER_SIZE_FIELD = 0
_BYTES_PER_LINE_FIELD = 12
_COLOUR_COUNT_FIELD = 19
_BYTES_PER_COLOUR = 12

# A table is taken to be on the screen when a strip across the middle has this much white.
_STRIP_TOP = 301
_STRIP_HEIGHT = 6
_WHITE = b"\xff\xff\xff"
_WHITE_PIXELS_OF_A_TABLE = 1500


class Start(NamedTuple):
    usable_seconds: float  # until an edit marks the title
    painted_seconds: float  # until the table shows
    peak_mib: float


def measure_start(command, frame_buffer):
    with frame_buffer.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as screen:
        strip = _bytes_of_strip(screen)

        def shows_table():
            return screen[strip].count(_WHITE) > _WHITE_PIXELS_OF_A_TABLE

        while shows_table():  # the last window is still there
            time.sleep(0.01)
        time.sleep(0.1)

        start = time.perf_counter()
        with (
            TemporaryDirectory() as home,
            running(command, env=os.environ | {"ISCEDIT_HOME": home}) as process,
        ):
            while not shows_table():
                assert process.poll() is None, command
                assert time.perf_counter() - start < _TIMEOUT_SECONDS, command
                time.sleep(0.001)
            painted_seconds = time.perf_counter() - start

            while not _takes_an_edit():
                assert time.perf_counter() - start < _TIMEOUT_SECONDS, command
            usable_seconds = time.perf_counter() - start

            time.sleep(0.2)
            peak_mib = _peak_mib(process.pid)
            process.kill()  # or it would keep the edit for recovery
    return Start(usable_seconds, painted_seconds, peak_mib)


def _bytes_of_strip(screen):
    header = _XWD_HEADER.unpack(screen[: _XWD_HEADER.size])
    bytes_per_line = header[_BYTES_PER_LINE_FIELD]
    first_pixel = header[_HEADER_SIZE_FIELD] + _BYTES_PER_COLOUR * header[_COLOUR_COUNT_FIELD]
    start = first_pixel + _STRIP_TOP * bytes_per_line
    return slice(start, start + _STRIP_HEIGHT * bytes_per_line)


def _takes_an_edit():
    """Types a value, and tells whether the window's title then has the mark of a change."""
    title = xdotool("key", "--delay=0", "1", "Return", "getactivewindow", "getwindowname")
    return "*" in title


def _peak_mib(pid):
    status = Path(f"/proc/{pid}/status").read_text()
    peak_kib = status.split("VmHWM:")[1].split()[0]  # the line is "VmHWM:   81234 kB"
    return int(peak_kib) / 1024
