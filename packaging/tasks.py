"""Run the project's tasks. This needs only Python: each task makes or reuses the environment .venv."""

from __future__ import annotations

import argparse
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# Each task: what it does, the extras it needs, and its Python commands. Arguments go to the last command.
TASKS: dict[str, tuple[str, list[str], list[list[str]]]] = {
    "run": ("open the editor, or run one of its subcommands", [], [["-m", "iscedit"]]),
    "test": (
        "run ruff, mypy, import-linter and pytest",
        ["lint", "test"],
        [
            ["-m", "ruff", "check"],
            ["-m", "ruff", "format", "--check"],
            ["-m", "mypy"],
            ["-c", "from importlinter.cli import lint_imports; raise SystemExit(lint_imports())"],
            ["-m", "pytest"],
        ],
    ),
    "build": ("build and smoke-test the program for this system", ["build"], [["packaging/build_native.py"]]),
    "build-windows": (
        "on Linux, build and test the Windows program under wine",
        ["build"],
        [["packaging/build_wine.py"]],
    ),
    "bench": ("measure the speed against its targets", ["bench", "build"], [["-m", "tests.benchmarks.run"]]),
    "fuzz": ("fuzz a reader: isc, rinex, sinex or table", ["fuzz"], [["-m", "tests.fuzz.run"]]),
    "satellites": (
        "regenerate the satellite table from an IGS metadata file",
        [],
        [["packaging/satellite_table.py"]],
    ),
    "broadcasts": (
        "add days to the known broadcasts from navigation files",
        [],
        [["packaging/known_broadcasts.py"]],
    ),
}
_TAKE_USERS_PATHS = ("run", "satellites", "broadcasts", "build-windows")  # so they run in the user's folder


def prepare(extras: list[str]) -> None:
    """Install the extras that were not installed for this version of pyproject.toml."""
    version = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()[:16]
    stamps = [ENVIRONMENT / f"installed-{version}-{extra}" for extra in ("base", *extras)]
    if PYTHON.exists() and all(stamp.exists() for stamp in stamps):
        return
    print(f"Installing into {ENVIRONMENT} ...", file=sys.stderr, flush=True)
    if not PYTHON.exists() or not any(ENVIRONMENT.glob("installed-*")):
        venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
    project = f".[{','.join(extras)}]" if extras else "."
    subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", "--editable", project], cwd=ROOT, check=True)
    for stamp in stamps:
        stamp.touch()


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is the first thing an old Python runs)
        sys.exit("ISC Editor needs Python 3.11 or later.")
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"  {name:<14} {task[0]}" for name, task in TASKS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("task", choices=TASKS, metavar="TASK")
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="passed on to the task")
    options = parser.parse_args()
    _, extras, commands = TASKS[options.task]
    folder = Path.cwd() if options.task in _TAKE_USERS_PATHS else ROOT
    try:
        prepare(extras)
        for command in (*commands[:-1], commands[-1] + options.arguments):
            first = ROOT / command[0] if command[0].endswith(".py") else command[0]
            subprocess.run([PYTHON, first, *command[1:]], cwd=folder, check=True)
    except subprocess.CalledProcessError as failure:
        return failure.returncode
    return 0


if __name__ == "__main__":
    sys.exit(main())
