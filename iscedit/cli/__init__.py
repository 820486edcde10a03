"""Open the window, or run a subcommand without importing Qt."""

import io
import sys
from collections.abc import Sequence
from pathlib import Path

from iscedit.gui.startup import start

_SUBCOMMANDS = ("check", "export", "update", "import", "tidy", "diff", "learnt")


def main(arguments: Sequence[str] | None = None) -> int:
    if sys.stdout is None or sys.stderr is None:  # as in a windowed program on Windows
        sys.stdout = sys.stderr = io.StringIO()
    if arguments is None:
        arguments = sys.argv[1:]

    if _is_for_window(arguments):
        return start([Path(argument) for argument in arguments])

    from iscedit.cli.arguments import run  # the window starts sooner without the subcommands

    return run(arguments)


def _is_for_window(arguments: Sequence[str]) -> bool:
    """Tell whether the arguments are files to open, and not a subcommand or an option."""
    if not arguments:
        return True
    if arguments[0] in _SUBCOMMANDS or arguments[0].startswith("-"):
        return False
    if len(arguments) == 1:
        return True
    # Several files come from a drop on the program; several words are a mistyped subcommand.
    return all(Path(argument).is_file() for argument in arguments)
