"""Open the window, or run a subcommand without importing Qt."""

import io
import sys
from collections.abc import Sequence
from pathlib import Path

from iscedit.cli.arguments import run
from iscedit.gui.startup import start

_SUBCOMMANDS = ("check", "export", "update", "import", "tidy", "diff", "learnt")


def main(arguments: Sequence[str] | None = None) -> int:
    if sys.stdout is None or sys.stderr is None:  # as in a windowed program on Windows
        sys.stdout = sys.stderr = io.StringIO()
    arguments = sys.argv[1:] if arguments is None else arguments
    paths = [Path(argument) for argument in arguments]
    # Several files come from a drop on the program; several words are a mistyped subcommand.
    is_for_window = len(paths) < 2 or all(path.is_file() for path in paths)
    if not is_for_window or (arguments and (arguments[0] in _SUBCOMMANDS or arguments[0].startswith("-"))):
        return run(arguments)
    return start(paths)
