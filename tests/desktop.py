"""A private X display with a window manager, driven by xdotool."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager


def wait_for(condition, what, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Gave up waiting for {what}")
        time.sleep(0.1)
    return result


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def desktop(*server_options):
    """Sets DISPLAY for this process and its children."""
    if missing := [tool for tool in ("Xvfb", "openbox", "xdotool") if not shutil.which(tool)]:
        sys.exit(f"Missing: {', '.join(missing)}. On Debian: apt install xvfb openbox xdotool")
    quiet = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    with running(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-noreset", *server_options], **quiet
    ) as server:
        os.environ["DISPLAY"] = f":{server.stdout.readline().strip()}"
        for name in ("WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
            os.environ.pop(name, None)
        with running(["openbox"], **quiet):
            wait_for(lambda: xdotool("get_num_desktops"), "the window manager")
            yield


def xdotool(*arguments):
    return subprocess.run(
        ["xdotool", *arguments], capture_output=True, text=True, errors="replace"
    ).stdout.strip()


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
    program = (
        "import sys; from PySide6.QtGui import QGuiApplication as App; app = App([]);"
        "sys.exit(not app.primaryScreen().grabWindow(0).save(sys.argv[1]))"
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    subprocess.run([sys.executable, "-c", program, path], check=True)
