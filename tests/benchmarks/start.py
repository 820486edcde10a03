"""Starts a program on the display and times it until it has taken an edit.

The screen is read from Xvfb's frame buffer, so source and packaged programs are measured alike.
"""

import mmap
import os
import struct
import time
from pathlib import Path
from tempfile import TemporaryDirectory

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
_WHITE = b"\xff\xff\xff"
_PATIENCE = 20  # seconds; a program that has failed may show its error and wait


def start_times(command, frame_buffer):
    """Seconds until an edit marks the title, seconds until the table showed, and the peak MiB."""
    with frame_buffer.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as screen:
        header = struct.unpack(">20I", screen[:80])  # of the XWD format
        row_bytes = header[12]
        row = header[0] + 12 * header[19] + 301 * row_bytes

        def shows_table():
            return screen[row : row + 6 * row_bytes].count(_WHITE) > 1500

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
                assert time.perf_counter() - start < _PATIENCE, command
                time.sleep(0.001)
            painted = time.perf_counter() - start
            while "*" not in xdotool("key", "--delay=0", "1", "Return", "getactivewindow", "getwindowname"):
                assert time.perf_counter() - start < _PATIENCE, command
            usable = time.perf_counter() - start
            time.sleep(0.2)
            status = Path(f"/proc/{process.pid}/status").read_text()
            process.kill()  # or it would keep the edit for recovery
    return usable, painted, int(status.split("VmHWM:")[1].split()[0]) / 1024
