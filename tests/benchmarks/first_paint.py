"""Starts a program on the display and times it until a table is on the screen.

The screen is read from Xvfb's frame buffer, so source and packaged programs are measured alike.
"""

import mmap
import struct
import subprocess
import time
from pathlib import Path

from tests.desktop import running

BARE_WINDOW = """
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem

application = QApplication([])
table = QTableWidget(13, 10)
for cell in range(130):
    table.setItem(cell // 10, cell % 10, QTableWidgetItem("-0.844"))
table.resize(1276, 684)
table.show()
application.exec()
"""
_WHITE = b"\xff\xff\xff"


def first_paint(command, frame_buffer):
    """Seconds until white table cells cross the middle of the screen, and the peak MiB by then."""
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
        with running(command, stderr=subprocess.DEVNULL) as process:
            while not shows_table():
                assert process.poll() is None, command
                time.sleep(0.001)
            seconds = time.perf_counter() - start
            time.sleep(0.2)
            status = Path(f"/proc/{process.pid}/status").read_text()
    return seconds, int(status.split("VmHWM:")[1].split()[0]) / 1024
