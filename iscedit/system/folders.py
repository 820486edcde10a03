"""Find where the program's own files are."""

import os
import sys
from functools import cache
from pathlib import Path


@cache
def resources() -> Path:
    """Find the resources: inside the package in wheels and builds, beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    bundled = package / "resources"
    return bundled if bundled.is_dir() else package.parent / "resources"


def user_data() -> Path:
    """Return the folder for settings, recovery files and the log. It may not exist yet."""
    chosen_folder = os.environ.get("ISCEDIT_HOME")
    if chosen_folder:
        return Path(chosen_folder)

    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local"
    else:
        base = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
    return Path(base) / "iscedit"
