"""Replace a file by ReplaceFileW, which keeps its access list and streams but can fail half-way.

The calls to Windows are passed in, so that each failure can be staged on any system.
"""

import logging
import time
from collections.abc import Callable
from pathlib import Path

from iscedit.system.errors import (
    WINDOWS_ACCESS_DENIED,
    WINDOWS_IN_USE,
    WINDOWS_UNSUPPORTED,
    DiskChanged,
    windows_code,
)

_MAY_PASS = (WINDOWS_ACCESS_DENIED, *WINDOWS_IN_USE)  # a virus scanner's hold on the file causes these
_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.4)  # seconds


def replace(
    replacement: Path,
    target: Path,
    replace_file: Callable[[Path, Path, Path], None],
    access_list: Callable[[Path], bytes],
) -> None:
    # Unless it has a name for a backup, ReplaceFileW may delete the original and then fail.
    backup = replacement.with_suffix(".old")

    def swap() -> None:
        try:
            replace_file(target, replacement, backup)
        except OSError as error:
            if backup.exists() and not target.exists():
                _restore(backup, target)
                raise
            # Many shares let users change files but not set access lists. Equal lists need no setting.
            if windows_code(error) in WINDOWS_UNSUPPORTED or (
                windows_code(error) == WINDOWS_ACCESS_DENIED
                and access_list(target) == access_list(replacement)
            ):
                replacement.replace(target)
            else:
                raise

    if not target.exists():
        _patiently(lambda: replacement.replace(target))
        return
    _patiently(swap)
    try:
        _patiently(lambda: backup.unlink(missing_ok=True))
    except OSError as error:  # the save has succeeded, and must not be reported as failed
        logging.getLogger(__name__).warning(
            "The former content of %s remains as %s: %s", target, backup, error
        )


def _restore(backup: Path, target: Path) -> None:
    try:
        _patiently(lambda: backup.rename(target))
    except OSError as error:
        raise DiskChanged(
            f"Cannot be written: Windows moved the file aside and would not move it back. "
            f"It is unchanged, and is now {backup}."
        ) from error


def _patiently(action: Callable[[], object]) -> None:
    for pause in _PAUSES:
        try:
            action()
        except OSError as error:
            if windows_code(error) not in _MAY_PASS:
                raise
            time.sleep(pause)
        else:
            return
    action()
