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
from typing import NamedTuple

from cssrlib.gnss import Nav
from cssrlib.rinex import rnxdec
from PySide6.QtWidgets import QApplication

from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.satellites import SATELLITES
from iscedit.gnss.signals import System
from iscedit.gui.panels.tabs import PLOT, PROBLEMS, SOURCE
from tests import builders
from tests.benchmarks.in_window import bare_edit_seconds, edit_seconds, open_seconds
from tests.benchmarks.start import BARE_WINDOW, measure_start
from tests.desktop import desktop

SAMPLE = builders.ROOT / "resources" / "sample.txt"
REAL_DAY = builders.REAL_DATA / "nav" / "BRD400DLR_S_20230710000_01D_MN.rnx.gz"
PACKAGED_PROGRAM = builders.ROOT / ".build" / "linux" / "iscedit" / "iscedit"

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

missed = []  # the names of the targets that were missed so far


class ProcessRun(NamedTuple):
    seconds: float
    peak_mib: float  # 0 if the program does not print it


def report_time(what, our_seconds, reference_seconds, **target):
    report(what, our_seconds * 1000, reference_seconds * 1000, "ms", **target)


def report_memory(what, our_mib, reference_mib, at_most):
    report(what, our_mib, reference_mib, "MiB", at_most=at_most)


def report(what, ours, reference, unit, at_most=None, times_faster=None):
    """Prints a line. Ours must be `at_most` a multiple of the reference, or else `times_faster` than it."""
    if times_faster:
        ratio = reference / ours
        holds = ratio >= times_faster
        target = f"faster, at least {times_faster}"
    else:
        ratio = ours / reference
        holds = ratio <= at_most
        target = f"at most {at_most}"

    verdict = "ok" if holds else "MISSED"
    print(
        f"{what:<48}{ours:8.1f} against{reference:8.1f} {unit:<4}{ratio:6.2f}x ({target}) {verdict}",
        flush=True,
    )
    if not holds:
        missed.append(what)


def means(*measures, rounds):
    """Calls each measure `rounds` times, and gives the mean result of each.

    They are taken in turns, after a round to warm up, so that changing load on the machine hits all alike.
    """
    for measure in measures:
        measure()

    results = {measure: [] for measure in measures}
    for _ in range(rounds):
        for measure in measures:
            results[measure].append(measure())
    return [mean(results[measure]) for measure in measures]


def mean(results):
    """The mean of numbers, or of named tuples field by field."""
    first = results[0]
    if isinstance(first, tuple):
        return first._make(fmean(values) for values in zip(*results, strict=True))
    return fmean(results)


def seconds_of(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def run_program(program, *arguments):
    """Times a whole Python process. The last word that it prints, if any, is its peak memory in KiB."""
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True, check=True)
    seconds = time.perf_counter() - start

    words = done.stdout.split()
    peak_kib = int(words[-1]) if words else 0
    return ProcessRun(seconds, peak_kib / 1024)


def run_update(*navigation_files):
    return run_program(ISCEDIT_WITH_PEAK, "update", SAMPLE, *navigation_files)


def start_up(frame_buffer):
    subprocess.run(
        [sys.executable, "packaging/build_native.py", "--no-smoke-test"], check=True, capture_output=True
    )
    subprocess.run([sys.executable, "-m", "compileall", "-q", "iscedit"], check=True)

    bare, source, packaged = means(
        lambda: measure_start([sys.executable, "-c", BARE_WINDOW], frame_buffer),
        lambda: measure_start([sys.executable, "-m", "iscedit", SAMPLE], frame_buffer),
        lambda: measure_start([PACKAGED_PROGRAM, SAMPLE], frame_buffer),
        rounds=50,
    )

    report_time(
        "Start to the first edit, against a bare table",
        source.usable_seconds,
        bare.usable_seconds,
        at_most=2.3,
    )
    print(
        f"{'  to the painted window (no target)':<48}{source.painted_seconds * 1000:8.1f} "
        f"against{bare.painted_seconds * 1000:8.1f} ms"
    )
    report_memory("  peak memory", source.peak_mib, bare.peak_mib, at_most=1.5)
    report_time("Packaged start, against source", packaged.usable_seconds, source.usable_seconds, at_most=1.2)
    report_memory("  peak memory", packaged.peak_mib, source.peak_mib, at_most=1.2)


def reading(folder):
    if not REAL_DAY.exists():
        print(f"Reading is not measured: it needs {REAL_DAY} (see ISCEDIT_TEST_DATA).")
        missed.append("reading")
        return

    days = [folder / f"day{number}.rnx" for number in range(10)]
    days[0].write_bytes(gzip.decompress(REAL_DAY.read_bytes()))
    for day in days[1:]:
        shutil.copy(days[0], day)
    reading_one_day(days[0])
    updating_from_ten_days(days)

    compressed_days = [shutil.copy(REAL_DAY, folder / f"day{number}.rnx.gz") for number in range(30)]
    updating_from_thirty_compressed_days(compressed_days)


def reading_one_day(day):
    table = SATELLITES.built_in()
    ours, cssrlib = means(
        partial(seconds_of, lambda: read_broadcast([day], System.GPS, table)),
        partial(seconds_of, lambda: rnxdec().decode_nav(day, Nav())),
        rounds=15,
    )
    report_time("Reading one day, against cssrlib", ours, cssrlib, times_faster=15)

    (compressed,) = means(
        partial(seconds_of, lambda: read_broadcast([REAL_DAY], System.GPS, table)), rounds=15
    )
    print(f"{'  from the .gz file (no target)':<48}{compressed * 1000:8.1f} ms")


def updating_from_ten_days(days):
    all_days, one_day, cssrlib = means(
        lambda: run_update(*days),
        lambda: run_update(days[0]),
        lambda: run_program(CSSRLIB, *days),
        rounds=5,
    )
    report_time("Update from ten days, against cssrlib", all_days.seconds, cssrlib.seconds, times_faster=12)
    report_memory("  peak memory, against one day", all_days.peak_mib, one_day.peak_mib, at_most=1.2)


def updating_from_thirty_compressed_days(days):
    all_days, one_day, bare = means(
        lambda: run_update(*days),
        lambda: run_update(days[0]),
        lambda: run_program(BARE_ZLIB, *days),
        rounds=5,
    )
    report_time("Update from 30 days as .gz, against bare zlib", all_days.seconds, bare.seconds, at_most=1.5)
    report_memory("  peak memory, against one day", all_days.peak_mib, one_day.peak_mib, at_most=1.2)


def editing(folder):
    application = QApplication([])
    file_by_row_count = {row_count: folder / f"{row_count}.txt" for row_count in (100, 1000, 10_000)}
    for row_count, path in file_by_row_count.items():
        path.write_text(builders.isc_text(builders.many_rows(row_count)))

    def edit_with_tab(name, tab, at_most):
        bare, small, large = means(
            lambda: bare_edit_seconds(row_count=100),
            lambda: edit_seconds(file_by_row_count[100], tab),
            lambda: edit_seconds(file_by_row_count[1000], tab),
            rounds=3,
        )
        report_time(f"Edit, 100 rows, {name}, against a bare table", small, bare, at_most=at_most)
        report_time("  1,000 rows, against 100", large, small, at_most=3)

    edit_with_tab("Problems", PROBLEMS, at_most=1.75)
    edit_with_tab("Source", SOURCE, at_most=2.5)
    edit_with_tab("Plot", PLOT, at_most=2.5)

    small, large = means(
        lambda: open_seconds(file_by_row_count[1000]),
        lambda: open_seconds(file_by_row_count[10_000]),
        rounds=5,
    )
    report_time("Opening 10,000 rows, against 1,000", large, small, at_most=12)
    application.shutdown()


def main():
    chosen_parts = sys.argv[1:] or ["start", "reading", "editing"]
    # With -fbdir, Xvfb keeps its screen in a file in that folder.
    with tempfile.TemporaryDirectory() as folder, desktop("-fbdir", folder):
        os.environ["ISCEDIT_HOME"] = folder
        parts = {
            "start": partial(start_up, Path(folder, "Xvfb_screen0")),
            "reading": partial(reading, Path(folder)),
            "editing": partial(editing, Path(folder)),
        }
        for name in chosen_parts:
            parts[name]()
    sys.exit(1 if missed else 0)


if __name__ == "__main__":
    main()
