"""A private X display with a window manager, driven by xdotool."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

_SAVE_SCREENSHOT = """
import sys
from PySide6.QtGui import QGuiApplication

application = QGuiApplication([])
is_saved = application.primaryScreen().grabWindow(0).save(sys.argv[1])
sys.exit(0 if is_saved else 1)
"""


def wait_for(condition, what, seconds=60):
    """Polls until the condition holds. `what` completes "Gave up waiting for"."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Gave up waiting for {what}")
        time.sleep(0.1)
    return result


@contextmanager
def running(command, **options):
    """Runs the command in the background, until the block ends."""
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def desktop(*server_options):
    """Sets DISPLAY for this process and its children."""
    missing = [tool for tool in ("Xvfb", "openbox", "xdotool") if not shutil.which(tool)]
    if missing:
        sys.exit(f"Missing: {', '.join(missing)}. On Debian: apt install xvfb openbox xdotool")

    quiet = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    # With -displayfd 1, Xvfb picks a free display and prints its number.
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-noreset", *server_options]
    with running(command, **quiet) as server:
        display_number = server.stdout.readline().strip()
        os.environ["DISPLAY"] = f":{display_number}"
        for name in ("WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
            os.environ.pop(name, None)

        with running(["openbox"], **quiet):
            wait_for(lambda: xdotool("get_num_desktops"), "the window manager")
            yield


def xdotool(*arguments):
    """Gives what xdotool prints, which is nothing if it fails."""
    done = subprocess.run(["xdotool", *arguments], capture_output=True, text=True, errors="replace")
    return done.stdout.strip()


def wait_for_window(title):
    wait_for(lambda: title in xdotool("getactivewindow", "getwindowname"), f'a window titled "{title}"')
    time.sleep(1)  # a new window takes keys a little after it takes the focus


def activate(title):
    time.sleep(1)
    xdotool("search", "--onlyvisible", "--name", title, "windowactivate")
    wait_for_window(title)


def press(*keys):
    xdotool("key", "--delay", "150", *keys)


def type_text(text):
    xdotool("type", "--delay", "40", "--", text)


def screenshot(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    subprocess.run([sys.executable, "-c", _SAVE_SCREENSHOT, path], check=True)
