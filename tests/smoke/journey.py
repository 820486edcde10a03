"""What every built program must do on a real display: edit, save, update both ways, plot, use workbooks."""

import gzip
import subprocess
import time

import ncompress

from iscedit import IscFile
from tests import builders
from tests.desktop import activate, press, running, screenshot, type_text, wait_for, wait_for_window

SCREENSHOTS = builders.ROOT / ".build" / "screenshots"


def output_of(command, environment):
    done = subprocess.run(
        command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=120
    )
    assert done.returncode == 0, done
    return done.stdout.decode(errors="replace")


def take_journey(
    name, window_program, console_program, folder, environment, spell=str, inspect=lambda pid: None
):
    """`spell` gives a path as the program's system writes it."""
    file = folder / "Bahn däten Ω" / "GPS ISC é.txt"
    file.parent.mkdir()
    original = builders.isc_text().encode()
    file.write_bytes(original)
    navigation = builders.nav_text(builders.nav_record("G25")).encode()
    (folder / "day.gz").write_bytes(gzip.compress(navigation))
    (folder / "day.Z").write_bytes(ncompress.compress(navigation))

    assert "iscedit" in output_of([*console_program, "--version"], environment)
    assert builders.token(-71) in output_of([*console_program, "export", spell(file)], environment)
    assert "5 changed values" in output_of(
        [*console_program, "update", spell(file), spell(folder / "day.Z")], environment
    )

    assert "25 new satellites" in output_of(
        [*console_program, "update", spell(file), "--built-in"], environment
    )

    book, empty = folder / "values.xlsx", folder / "empty.txt"
    empty.write_bytes(builders.isc_text({}).encode())
    output_of([*console_program, "export", spell(file), "-o", spell(book)], environment)
    output_of([*console_program, "import", spell(empty), spell(book), "--in-place"], environment)
    assert empty.read_bytes() == original

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with running([*window_program, spell(file)], env=environment, cwd=folder, **pipes) as program:
        try:
            wait_for_window("GPS ISC")
            type_text("-1.25")
            press("ctrl+s")
            edited = original.replace(builders.token(-11).encode(), b"-1.2500000000000E-09")
            wait_for(lambda: _saved(file) == edited, "the one edited number on disk")

            press("ctrl+u")
            wait_for_window("Update from Broadcast")
            screenshot(SCREENSHOTS / f"{name}-sources.png")
            _choose_file("alt+b", "Choose Navigation Files", spell(folder / "day.gz"))
            time.sleep(2)  # the review has the same title as the dialog before it
            activate("Update from Broadcast")
            wait_for_window("Update from Broadcast")
            screenshot(SCREENSHOTS / f"{name}-review.png")
            press("alt+o", "Return")  # the day is an old one, but the file is for today
            wait_for_window("ISC Editor")
            press("alt+3")
            time.sleep(4)  # pyqtgraph is loading
            _choose_file("alt+g", "Export PNG", spell(folder / "plot.png"))
            wait_for((folder / "plot.png").exists, "the exported plot")
            assert (folder / "plot.png").read_bytes().startswith(b"\x89PNG")
            activate("GPS ISC")  # wine does not return the focus after its file dialog
            screenshot(SCREENSHOTS / f"{name}.png")
            press("ctrl+s")
            wait_for(lambda: _saved(file) not in (None, edited), "the update on disk")
            lines = file.read_bytes().decode().split("\r\n")
            assert lines.pop(2).endswith("in day.gz (GPS, SVN 62)")
            updated = builders.record(62, [-101, 12, 0, 0, -13, 14, -15, 0, 0])
            assert "\r\n".join(lines) == edited.decode().replace(
                builders.record(62, builders.ROWS[62]), updated
            )

            from_the_day = file.read_bytes()
            press("ctrl+u")
            wait_for_window("Update from Broadcast")
            press("alt+k")
            time.sleep(2)
            wait_for_window("Update from Broadcast")
            press("Return")
            wait_for_window("GPS ISC")
            press("ctrl+s")
            wait_for(lambda: _saved(file) not in (None, from_the_day), "the built-in values on disk")
            assert IscFile(file).svns == list(builders.current_rows())
            assert output_of([*console_program, "check", "--strict", spell(file)], environment) == ""

            press("alt+f")
            _choose_file("e", "Export", spell(folder / "window.xlsx"))
            wait_for((folder / "window.xlsx").exists, "the exported workbook")
            activate("GPS ISC")
            command = [*console_program, "import", spell(file), spell(folder / "window.xlsx")]
            assert output_of(command, environment).strip() == "no changes"

            inspect(program.pid)
            press("alt+h", "a")
            wait_for_window("About")
            screenshot(SCREENSHOTS / f"{name}-about.png")
            press("Escape")
            wait_for_window("GPS ISC")
            press("ctrl+q")
            assert program.wait(30) == 0
        except BaseException:
            screenshot(SCREENSHOTS / f"{name}-failure.png")
            raise
    print(
        f"{name}: edit, save, both updates, plot and workbooks work. Screenshots: {SCREENSHOTS}", flush=True
    )


def _saved(file):
    """None in the moment between ReplaceFileW's two renames."""
    try:
        return file.read_bytes()
    except FileNotFoundError:
        return None


def _choose_file(shortcut, title, path):
    press(shortcut)
    wait_for_window(title)
    press("Home", "shift+End")  # wine's dialog does not select the suggested name
    type_text(path)
    press("Return")
