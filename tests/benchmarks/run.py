"""Measures each speed target beside its reference, in one run. Linux only. Exits 1 if one is missed."""

import gzip
import os
import shutil
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import fmean

from cssrlib.gnss import Nav
from cssrlib.rinex import rnxdec
from PySide6.QtWidgets import QApplication

from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.satellites import SATELLITES
from iscedit.gnss.signals import System
from iscedit.gui.panels.tabs import PLOT, PROBLEMS, SOURCE
from tests import builders
from tests.benchmarks.in_window import bare_edit_seconds, edit_seconds, open_seconds
from tests.benchmarks.start import BARE_WINDOW, start_times
from tests.desktop import desktop

SAMPLE = builders.ROOT / "resources" / "sample.txt"
REAL_DAY = builders.REAL_DATA / "nav" / "BRD400DLR_S_20230710000_01D_MN.rnx.gz"
CSSRLIB = """
import sys
from cssrlib.gnss import Nav
from cssrlib.rinex import rnxdec
for name in sys.argv[1:]:
    rnxdec().decode_nav(name, Nav())
"""
# A child's peak would include the parent's memory at the fork, so the program reports its own.
ISCEDIT_WITH_PEAK = """
import sys
from iscedit.cli import main
assert main(sys.argv[1:]) == 0
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""
BARE_ZLIB = """
import sys, zlib
for name in sys.argv[1:]:
    zlib.decompress(open(name, "rb").read(), 31)
"""
missed = []


def report(what, ours, reference, unit, at_most=None, times_faster=None):
    ratio = reference / ours if times_faster else ours / reference
    holds = ratio >= times_faster if times_faster else ratio <= at_most
    target = f"faster, at least {times_faster}" if times_faster else f"at most {at_most}"
    verdict = "ok" if holds else "MISSED"
    print(
        f"{what:<48}{ours:8.1f} against{reference:8.1f} {unit:<4}{ratio:6.2f}x ({target}) {verdict}",
        flush=True,
    )
    if not holds:
        missed.append(what)


def means(measures, rounds):
    """Taken in turns, after a round to warm up, so that changing load on the machine hits all alike."""
    results = [[measure() for measure in measures] for _ in range(rounds + 1)][1:]
    return [[fmean(values) for values in zip(*each, strict=True)] for each in zip(*results, strict=True)]


def timed(action):
    start = time.perf_counter()
    action()
    return (time.perf_counter() - start,)


def whole_process(program, *arguments):
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True, check=True)
    return time.perf_counter() - start, int((done.stdout.split() or [0])[-1]) / 1024


def start_up(frame_buffer):
    subprocess.run(
        [sys.executable, "packaging/build_native.py", "--no-smoke-test"], check=True, capture_output=True
    )
    subprocess.run([sys.executable, "-m", "compileall", "-q", "iscedit"], check=True)
    commands = (
        [sys.executable, "-c", BARE_WINDOW],
        [sys.executable, "-m", "iscedit", SAMPLE],
        [builders.ROOT / ".build" / "linux" / "iscedit" / "iscedit", SAMPLE],
    )
    bare, source, packaged = means([partial(start_times, each, frame_buffer) for each in commands], 50)
    report("Start to the first edit, against a bare table", source[0] * 1000, bare[0] * 1000, "ms", 2.3)
    print(
        f"{'  to the painted window (no target)':<48}{source[1] * 1000:8.1f} against{bare[1] * 1000:8.1f} ms"
    )
    report("  peak memory", source[2], bare[2], "MiB", 1.5)
    report("Packaged start, against source", packaged[0] * 1000, source[0] * 1000, "ms", 1.2)
    report("  peak memory", packaged[2], source[2], "MiB", 1.2)


def reading(folder):
    if not REAL_DAY.exists():
        print(f"Reading is not measured: it needs {REAL_DAY} (see ISCEDIT_TEST_DATA).")
        missed.append("reading")
        return
    days = [folder / f"day{number}.rnx" for number in range(10)]
    days[0].write_bytes(gzip.decompress(REAL_DAY.read_bytes()))
    for day in days[1:]:
        shutil.copy(days[0], day)
    table = SATELLITES.built_in()
    readers = (
        lambda: read_broadcast(days[:1], System.GPS, table),
        lambda: rnxdec().decode_nav(days[0], Nav()),
    )
    ours, theirs = means([partial(timed, reader) for reader in readers], 15)
    report("Reading one day, against cssrlib", ours[0] * 1000, theirs[0] * 1000, "ms", times_faster=15)
    ((packed,),) = means([partial(timed, lambda: read_broadcast([REAL_DAY], System.GPS, table))], 15)
    print(f"{'  from the .gz file (no target)':<48}{packed * 1000:8.1f} ms")
    update = partial(whole_process, ISCEDIT_WITH_PEAK, "update", SAMPLE)
    ten, one, theirs = means(
        [partial(update, *days), partial(update, days[0]), partial(whole_process, CSSRLIB, *days)], 5
    )
    report("Update from ten days, against cssrlib", ten[0] * 1000, theirs[0] * 1000, "ms", times_faster=12)
    report("  peak memory, against one day", ten[1], one[1], "MiB", 1.2)
    month = [shutil.copy(REAL_DAY, folder / f"day{number}.rnx.gz") for number in range(30)]
    thirty, one, bare = means(
        [partial(update, *month), partial(update, month[0]), partial(whole_process, BARE_ZLIB, *month)], 5
    )
    report("Update from 30 days as .gz, against bare zlib", thirty[0] * 1000, bare[0] * 1000, "ms", 1.5)
    report("  peak memory, against one day", thirty[1], one[1], "MiB", 1.2)


def editing(folder):
    application = QApplication([])
    files = {count: folder / f"{count}.txt" for count in (100, 1000, 10_000)}
    for count, path in files.items():
        path.write_text(builders.isc_text(builders.many_rows(count)))
    for name, tab, at_most in (("Problems", PROBLEMS, 1.75), ("Source", SOURCE, 2.5), ("Plot", PLOT, 2.5)):
        ours = [partial(edit_seconds, files[count], tab) for count in (100, 1000)]
        (bare,), (small,), (large,) = means([partial(bare_edit_seconds, 100), *ours], 3)
        report(f"Edit, 100 rows, {name}, against a bare table", small * 1000, bare * 1000, "ms", at_most)
        report("  1,000 rows, against 100", large * 1000, small * 1000, "ms", 3)
    small, large = means([lambda count=count: (open_seconds(files[count]),) for count in (1000, 10_000)], 5)
    report("Opening 10,000 rows, against 1,000", large[0] * 1000, small[0] * 1000, "ms", 12)
    application.shutdown()


if __name__ == "__main__":
    chosen = sys.argv[1:] or ["start", "reading", "editing"]
    with tempfile.TemporaryDirectory() as name, desktop("-fbdir", name):
        os.environ["ISCEDIT_HOME"] = name
        parts = {
            "start": partial(start_up, Path(name, "Xvfb_screen0")),
            "reading": partial(reading, Path(name)),
            "editing": partial(editing, Path(name)),
        }
        for part in chosen:
            parts[part]()
    sys.exit(bool(missed))
