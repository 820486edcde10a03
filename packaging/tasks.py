"""Run the project's tasks. This needs only Python: each task makes or reuses the environment .venv."""

from __future__ import annotations

import argparse
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


class Task(NamedTuple):
    description: str
    extras: list[str]  # the groups of optional dependencies in pyproject.toml that it needs
    commands: list[list[str]]  # each is the arguments of one run of Python; the user's go to the last
    takes_users_paths: bool = False  # if so, it runs in the user's folder, and otherwise in the project's


TASKS = {
    "run": Task(
        "open the editor, or run one of its subcommands",
        extras=[],
        commands=[["-m", "iscedit"]],
        takes_users_paths=True,
    ),
    "test": Task(
        "run ruff, mypy, import-linter and pytest",
        extras=["lint", "test"],
        commands=[
            ["-m", "ruff", "check"],
            ["-m", "ruff", "format", "--check"],
            ["-m", "mypy"],
            ["-c", "from importlinter.cli import lint_imports; raise SystemExit(lint_imports())"],
            ["-m", "pytest"],
        ],
    ),
    "build": Task(
        "build and smoke-test the program for this system",
        extras=["build"],
        commands=[["packaging/build_native.py"]],
    ),
    "build-windows": Task(
        "on Linux, build and test the Windows program under wine",
        extras=["build"],
        commands=[["packaging/build_wine.py"]],
        takes_users_paths=True,
    ),
    "bench": Task(
        "measure the speed against its targets",
        extras=["bench", "build"],
        commands=[["-m", "tests.benchmarks.run"]],
    ),
    "fuzz": Task(
        "fuzz a reader: isc, rinex, sinex or table",
        extras=["fuzz"],
        commands=[["-m", "tests.fuzz.run"]],
    ),
    "satellites": Task(
        "regenerate the satellite table from an IGS metadata file",
        extras=[],
        commands=[["packaging/satellite_table.py"]],
        takes_users_paths=True,
    ),
    "broadcasts": Task(
        "add days to the known broadcasts from navigation files",
        extras=[],
        commands=[["packaging/known_broadcasts.py"]],
        takes_users_paths=True,
    ),
}


def prepare(extras: list[str]) -> None:
    """Install the extras that were not installed for this version of pyproject.toml.

    An empty stamp file in the environment records each installed extra. Its name also depends on the
    checkout's path, since an editable install points there.
    """
    configuration = (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    fingerprint = hashlib.sha256(configuration).hexdigest()[:16]
    stamps = [ENVIRONMENT / f"installed-{fingerprint}-{extra}" for extra in ("base", *extras)]
    if PYTHON.exists() and all(stamp.exists() for stamp in stamps):
        return

    print(f"Installing into {ENVIRONMENT} ...", file=sys.stderr, flush=True)
    is_usable = PYTHON.exists() and any(ENVIRONMENT.glob("installed-*"))
    if not is_usable:
        venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")

    project = f".[{','.join(extras)}]" if extras else "."
    subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", "--editable", project], cwd=ROOT, check=True)
    for stamp in stamps:
        stamp.touch()


def run(task: Task, users_arguments: list[str]) -> None:
    """Run the task's commands in turn. The first that fails raises CalledProcessError."""
    folder = Path.cwd() if task.takes_users_paths else ROOT
    *earlier_commands, last_command = task.commands
    for command in earlier_commands:
        _run_python(command, folder)
    _run_python(last_command + users_arguments, folder)


def _run_python(arguments: list[str], folder: Path) -> None:
    first, *rest = arguments
    if first.endswith(".py"):  # a script of ours must be found from the user's folder too
        first = str(ROOT / first)
    subprocess.run([PYTHON, first, *rest], cwd=folder, check=True)


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is the first thing an old Python runs)
        sys.exit("ISC Editor needs Python 3.11 or later.")

    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"  {name:<14} {task.description}" for name, task in TASKS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("task", choices=TASKS, metavar="TASK")
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="passed on to the task")
    options = parser.parse_args()

    task = TASKS[options.task]
    try:
        prepare(task.extras)
        run(task, options.arguments)
    except subprocess.CalledProcessError as failure:
        return failure.returncode
    return 0


if __name__ == "__main__":
    sys.exit(main())
