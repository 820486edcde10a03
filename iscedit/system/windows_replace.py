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

# A virus scanner causes these while it holds the file, so they may pass.
_TRANSIENT_ERRORS = (WINDOWS_ACCESS_DENIED, *WINDOWS_IN_USE)
_SECONDS_BETWEEN_TRIES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.4)

ReplaceFile = Callable[[Path, Path, Path], None]  # takes the target, the replacement and the backup
ReadAccessList = Callable[[Path], bytes]


def replace(replacement: Path, target: Path, replace_file: ReplaceFile, access_list: ReadAccessList) -> None:
    """Put the replacement in the target's place. After an OSError the target is as it was."""
    if not target.exists():
        _with_retries(lambda: replacement.replace(target))
        return

    # Unless it has a name for a backup, ReplaceFileW may delete the original and then fail.
    backup = replacement.with_suffix(".old")

    def replace_once() -> None:
        try:
            replace_file(target, replacement, backup)
        except OSError as error:
            has_failed_half_way = backup.exists() and not target.exists()
            if has_failed_half_way:
                _restore(backup, target)
                raise
            if not _may_rename_instead(error, replacement, target, access_list):
                raise
            replacement.replace(target)

    _with_retries(replace_once)

    try:
        _with_retries(lambda: backup.unlink(missing_ok=True))
    except OSError as error:  # the save has succeeded, and must not be reported as failed
        logging.getLogger(__name__).warning(
            "The former content of %s remains as %s: %s", target, backup, error
        )


def _may_rename_instead(error: OSError, replacement: Path, target: Path, access_list: ReadAccessList) -> bool:
    """Tell whether a plain rename will do, after ReplaceFileW has failed with this error."""
    if windows_code(error) in WINDOWS_UNSUPPORTED:
        return True
    if windows_code(error) == WINDOWS_ACCESS_DENIED:
        # Many shares let users change files but not set access lists. Equal lists need no setting.
        return access_list(target) == access_list(replacement)
    return False


def _restore(backup: Path, target: Path) -> None:
    try:
        _with_retries(lambda: backup.rename(target))
    except OSError as error:
        raise DiskChanged(
            f"It cannot be written: Windows moved the file aside and would not move it back. "
            f"It is unchanged, and is now {backup}."
        ) from error


def _with_retries(action: Callable[[], object]) -> None:
    """Do the action, and try again for about one and a half seconds while its error may pass."""
    for seconds in _SECONDS_BETWEEN_TRIES:
        try:
            action()
        except OSError as error:
            if windows_code(error) not in _TRANSIENT_ERRORS:
                raise
            time.sleep(seconds)
        else:
            return
    action()  # the last try, whose error is the caller's
