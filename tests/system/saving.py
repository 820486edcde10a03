"""Runs the file functions in a process of their own: as another user, or with system calls that fail."""

import os
import shutil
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
    """The last line printed. `user` is in the group of that number too; `failing` maps calls to errors."""
    # Imported first, since another user may have no access to the checkout.
    lines = ["import os, sys, pathlib", "from iscedit.system import files"]
    if user:
        lines.append(f"os.setgroups({list(groups)}); os.setgid({user}); os.setuid({user})")
    lines += ["path = pathlib.Path(sys.argv[1])", statement]
    injections = [f"--inject={calls}:error={error}" for calls, error in (failing or {}).items()]
    tracer = ["strace", f"--output={os.devnull}", *injections] if failing else []
    done = subprocess.run(
        [*tracer, sys.executable, "-c", "\n".join(lines), path], cwd=ROOT, capture_output=True, text=True
    )
    return (done.stdout + done.stderr).strip().rpartition("\n")[2]


def set_list(path, entries, *options):
    subprocess.run(["setfacl", *options, "--set", entries, path], check=True)


def list_of(path):
    command = ["getfacl", "--omit-header", "--numeric", "--no-effective", "--absolute-names", path]
    return ",".join(subprocess.check_output(command, text=True).split())


def contents(folder):
    return [each.read_bytes() for each in folder.iterdir()]
