"""What every built program must do on a real display: edit, save, update both ways, plot, import, export."""

import gzip
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import ncompress

from iscedit import IscFile
from tests import builders
from tests.desktop import activate, press, running, screenshot, type_text, wait_for, wait_for_window

SCREENSHOTS = builders.ROOT / ".build" / "screenshots"

# The ISC file as it starts, and after the one edit that is typed into the window.
ORIGINAL = builders.isc_text().encode()
EDITED = ORIGINAL.replace(builders.token(-11).encode(), b"-1.2500000000000E-09")


def output_of(command, environment):
    """Runs a command that must succeed, and gives what it printed."""
    done = subprocess.run(
        command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=120
    )
    assert done.returncode == 0, done
    return done.stdout.decode(errors="replace")


@dataclass
class Journey:
    """The steps of the smoke test, each of which starts from what the one before has left."""

    name: str  # of the download, for screenshots and messages
    window_program: list  # the command that opens the window
    console_program: list  # the command for the command line
    folder: Path  # for the journey's own files
    environment: dict
    native_path: Callable = str  # gives a path as the program's system writes it

    @property
    def file(self):
        return self.folder / "Bahn däten Ω" / "GPS ISC é.txt"

    def take(self, inspect=lambda pid: None):
        """Takes every step. `inspect` is called on the window's process once it has used every feature."""
        self._write_inputs()
        self._use_the_command_line()
        self._use_a_workbook_on_the_command_line()

        command = [*self.window_program, self.native_path(self.file)]
        with running(
            command, env=self.environment, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        ) as program:
            try:
                self._edit_and_save()
                self._update_from_a_day()
                self._export_the_plot()
                self._save_the_days_update()
                self._update_from_built_in_values()
                self._import_a_table()
                self._export_a_workbook()
                inspect(program.pid)
                self._show_about()

                press("ctrl+q")
                assert program.wait(30) == 0
            except BaseException:
                self._screenshot("-failure")
                raise

        print(
            f"{self.name}: edit, save, both updates, plot and tables work. Screenshots: {SCREENSHOTS}",
            flush=True,
        )

    def _write_inputs(self):
        self.file.parent.mkdir()
        self.file.write_bytes(ORIGINAL)

        navigation = builders.nav_text(builders.nav_record("G25")).encode()
        (self.folder / "day.gz").write_bytes(gzip.compress(navigation))
        (self.folder / "day.Z").write_bytes(ncompress.compress(navigation))

    def _use_the_command_line(self):
        assert "iscedit" in self._console("--version")
        assert builders.token(-71) in self._console("export", self.file)
        assert "5 changed values" in self._console("update", self.file, self.folder / "day.Z")
        assert "25 new satellites" in self._console("update", self.file, "--built-in")

    def _use_a_workbook_on_the_command_line(self):
        workbook = self.folder / "values.xlsx"
        empty_file = self.folder / "empty.txt"
        empty_file.write_bytes(builders.isc_text({}).encode())

        self._console("export", self.file, "-o", workbook)
        self._console("import", empty_file, workbook, "--in-place")
        assert empty_file.read_bytes() == ORIGINAL

    def _edit_and_save(self):
        wait_for_window("GPS ISC")
        type_text("-1.25")
        press("ctrl+s")
        wait_for(lambda: _saved(self.file) == EDITED, "the one edited number on disk")

    def _update_from_a_day(self):
        press("ctrl+u")
        wait_for_window("Update from Broadcast")
        self._screenshot("-sources")
        self._choose_file("alt+c", "Choose Navigation Files", self.folder / "day.gz")

        time.sleep(2)  # the question has the same title as the main window
        press("alt+t")  # Those of that day, which is an old one
        wait_for_window("Update from Broadcast")
        self._screenshot("-review")
        press("Return")
        wait_for_window("GPS ISC")

        # That has dated the file. The later steps are for today.
        press("alt+t", "d")
        wait_for_window("Date of the File")
        press("alt+r")
        wait_for_window("GPS ISC")

    def _export_the_plot(self):
        image = self.folder / "plot.png"
        press("alt+3")
        time.sleep(4)  # pyqtgraph is loading
        self._choose_file("alt+g", "Export PNG", image)
        wait_for(image.exists, "the exported plot")
        assert image.read_bytes().startswith(b"\x89PNG")

        activate("GPS ISC")  # wine does not return the focus after its file dialog
        self._screenshot()

    def _save_the_days_update(self):
        press("ctrl+s")
        wait_for(lambda: _saved(self.file) not in (None, EDITED), "the update on disk")

        text = self.file.read_bytes().decode()
        assert "in day.gz" in text
        assert builders.record(62, [-101, 12, 0, 0, -13, 14, -15, 0, 0]) in text
        assert "iscedit: date" not in text

    def _update_from_built_in_values(self):
        before = self.file.read_bytes()
        press("ctrl+u")
        wait_for_window("Update from Broadcast")
        press("alt+k")  # Use Known Values
        time.sleep(2)
        wait_for_window("Update from Broadcast")
        press("Return")
        wait_for_window("GPS ISC")

        press("ctrl+s")
        wait_for(lambda: _saved(self.file) not in (None, before), "the built-in values on disk")
        assert IscFile(self.file).svns == list(builders.current_rows())
        assert self._console("check", "--strict", self.file) == ""

    def _import_a_table(self):
        table = self.folder / "datasheet.csv"
        table.write_text("SVN,Signal,Measured (ns),Max (ns)\n74,L1M,1.25,15\n")
        before = self.file.read_bytes()

        press("alt+f")
        self._choose_file("i", "Import Table", table)
        time.sleep(3)  # the review has the same title as the dialog before it
        activate("Import Table")
        press("v")  # chooses Values over Measured, the first column that is asked about
        self._screenshot("-import")
        press("alt+a")
        wait_for_window("GPS ISC")

        press("ctrl+s")
        wait_for(lambda: _saved(self.file) not in (None, before), "the imported value on disk")
        assert IscFile(self.file).get(74, "L1M") == Decimal("1.25E-9")

    def _export_a_workbook(self):
        workbook = self.folder / "window.xlsx"
        press("alt+f")
        self._choose_file("e", "Export", workbook)
        wait_for(workbook.exists, "the exported workbook")
        activate("GPS ISC")
        assert self._console("import", self.file, workbook).strip() == "no changes"

    def _show_about(self):
        press("alt+h", "a")
        wait_for_window("About")
        self._screenshot("-about")
        press("Escape")
        wait_for_window("GPS ISC")

    def _console(self, *arguments):
        """Runs the command line, and gives what it printed."""
        command = list(self.console_program)
        for argument in arguments:
            command.append(self.native_path(argument) if isinstance(argument, Path) else argument)
        return output_of(command, self.environment)

    def _choose_file(self, shortcut, title, path):
        press(shortcut)
        wait_for_window(title)
        press("Home", "shift+End")  # wine's dialog does not select the suggested name
        type_text(self.native_path(path))
        press("Return")

    def _screenshot(self, suffix=""):
        screenshot(SCREENSHOTS / f"{self.name}{suffix}.png")


def _saved(file):
    """The file's bytes, or None in the moment between ReplaceFileW's two renames."""
    try:
        return file.read_bytes()
    except FileNotFoundError:
        return None
