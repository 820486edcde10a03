"""Runs the file functions in a process of their own: as another user, or with system calls that fail."""

import os
import shutil
import stat
import subprocess
import sys

import pytest

from tests.builders import ROOT

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
needs_root = pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="needs root on Linux")
needs_acl = pytest.mark.skipif(not shutil.which("setfacl"), reason="needs Debian's acl")
needs_strace = pytest.mark.skipif(not shutil.which("strace"), reason="needs strace")

SAVE = "files.write_atomically(path, b'new')"


def run(statement, path, user=None, groups=(), failing=None):
    """Runs the statement with `files` and `path` defined, and gives the last line printed.

    That is "" if a save succeeds, and the exception if it fails. `user` is in the group of that number
    too. `failing` maps calls to errors in strace's words: {"fsync": "EIO:when=2"} fails the second
    fsync, "when=3+" the third and all later ones, and "/rename" is every call with that in its name.
    """
    # Imported first, since another user may have no access to the checkout.
    lines = ["import os, sys, pathlib", "from iscedit.system import files"]
    if user:
        lines.append(f"os.setgroups({list(groups)}); os.setgid({user}); os.setuid({user})")
    lines += ["path = pathlib.Path(sys.argv[1])", statement]

    command = [sys.executable, "-c", "\n".join(lines), path]
    if failing:
        injections = [f"--inject={calls}:error={error}" for calls, error in failing.items()]
        command = ["strace", f"--output={os.devnull}", *injections, *command]

    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    printed = (done.stdout + done.stderr).strip()
    return printed.split("\n")[-1]


def set_list(path, entries, *options):
    subprocess.run(["setfacl", *options, "--set", entries, path], check=True)


def list_of(path):
    """The file's access list on one line, such as "user::rw-,group::r--,other::---"."""
    command = ["getfacl", "--omit-header", "--numeric", "--no-effective", "--absolute-names", path]
    return ",".join(subprocess.check_output(command, text=True).split())


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


def contents(folder):
    """The bytes of every file in the folder, so that a stray temporary file shows."""
    return [path.read_bytes() for path in folder.iterdir()]
