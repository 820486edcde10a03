"""Reading and replacing files, as any user meets it."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from iscedit.system.errors import IscError
from iscedit.system.files import read_at_most, write_atomically
from tests.builders import ROOT
from tests.system.saving import contents, mode_of

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX")

WRITE_AFTER_AN_OBSTACLE = """
import os, pathlib, resource
from iscedit.system.files import write_atomically

{obstacle}
write_atomically(pathlib.Path("a"), bytes(5000))
"""
LIMIT_THE_FILE_SIZE = "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))"
# Root may write to any folder, so it becomes the user nobody.
CLOSE_THE_FOLDER = """
os.chmod(".", 0o555)
if os.geteuid() == 0:
    os.seteuid(65534)
"""


def test_line_endings_are_written_as_given(tmp_path):
    write_atomically(tmp_path / "a", b"a\nb\r\n")
    write_atomically(tmp_path / "a", b"c\rd\n")
    assert contents(tmp_path) == [b"c\rd\n"]


@posix_only
def test_saving_follows_a_link_and_keeps_the_mode(write, tmp_path):
    target = write("target", "old")
    target.chmod(0o640)
    link = tmp_path / "link"
    link.symlink_to(target)
    write_atomically(link, b"new")

    assert link.is_symlink()
    assert target.read_bytes() == b"new"
    assert mode_of(target) == 0o640


def test_a_read_only_file_is_not_replaced(write):
    path = write("a", "old")
    path.chmod(0o444)
    with pytest.raises(IscError, match="file is read-only"):
        write_atomically(path, b"new")
    assert path.read_bytes() == b"old"


@posix_only
@pytest.mark.parametrize(
    ("obstacle", "cause"),
    [
        pytest.param(LIMIT_THE_FILE_SIZE, "size limit", id="size limit"),
        pytest.param(CLOSE_THE_FOLDER, "folder is read-only", id="read-only folder"),
    ],
)
def test_a_failed_write_leaves_the_original_and_no_litter(obstacle, cause):
    program = WRITE_AFTER_AN_OBSTACLE.format(obstacle=obstacle)
    with tempfile.TemporaryDirectory() as folder:  # unlike pytest's own, another user can reach it
        path = Path(folder, "a")
        path.write_bytes(b"old")
        path.chmod(0o666)

        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        done = subprocess.run(
            [sys.executable, "-c", program], cwd=folder, env=environment, capture_output=True
        )

        assert cause in done.stderr.decode().splitlines()[-1]
        assert contents(Path(folder)) == [b"old"]


@pytest.mark.skipif(os.name != "nt", reason="only Windows locks open files")
def test_a_locked_file_is_left_whole(write, tmp_path):
    path = write("a", "old")
    with path.open("rb"), pytest.raises(IscError, match="another program"):
        write_atomically(path, b"new")
    assert contents(tmp_path) == [b"old"]


@posix_only
def test_a_pipe_is_neither_read_nor_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with pytest.raises(IscError, match="pipe"):
        read_at_most(pipe, 1)
    with pytest.raises(IscError, match="pipe"):
        write_atomically(pipe, b"")
