"""What the command line does when its output cannot be written, and the order of what it prints."""

import os
import select
import subprocess
import sys

import pytest

from tests.builders import ROOT, ROWS, isc_text, token

needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full or epoll")


def run_process(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **environment):
    return subprocess.run(
        [sys.executable, "-m", "iscedit", *map(str, arguments)],
        cwd=ROOT,
        env=os.environ | {"PYTHONUNBUFFERED": ""} | environment,
        stdin=subprocess.DEVNULL,
        stdout=stdout,
        stderr=stderr,
        text=True,
    )


@pytest.fixture
def full_disk():
    with open("/dev/full", "w") as device:
        yield device


@pytest.fixture
def other_file(write):
    return write("other.txt", isc_text({50: ROWS[50]}))


@needs_linux
@pytest.mark.parametrize(
    "command",
    [
        "check FILE",
        "export FILE",
        "update FILE --built-in",
        "import FILE TABLE",
        "tidy FILE",
        "diff FILE OTHER",
        "--help",
        "diff --help",
        "--version",
    ],
)
def test_a_full_disk_is_trouble(command, isc_file, other_file, write, full_disk):
    files = {"FILE": isc_file, "OTHER": other_file, "TABLE": write("table.csv", "SVN,L2C (ns)\n50,1.5\n")}

    done = run_process(*[files.get(word, word) for word in command.split()], stdout=full_disk)

    assert done.returncode == 2
    assert done.stderr.endswith("iscedit: The output cannot be written: the disk is full.\n")


@needs_linux
def test_a_full_disk_is_noticed_without_a_buffer(full_disk):
    assert run_process("--help", stdout=full_disk, PYTHONUNBUFFERED="1").returncode == 2


@needs_linux
def test_a_full_disk_for_the_messages_too_is_trouble(isc_file, other_file, full_disk):
    assert run_process("diff", isc_file, other_file, stdout=full_disk, stderr=full_disk).returncode == 2


@needs_linux
def test_a_full_disk_for_the_messages_alone_is_trouble(full_disk):
    assert run_process("learnt", stderr=full_disk).returncode == 2


def test_a_closed_pipe_ends_quietly(isc_file, other_file):
    reading_end, writing_end = os.pipe()
    os.close(reading_end)

    done = run_process("diff", isc_file, other_file, stdout=writing_end)
    os.close(writing_end)

    assert done.returncode == 2
    assert done.stderr == ""


@needs_linux
def test_the_error_of_a_closed_pipe_on_windows_ends_quietly(isc_file, other_file):
    with select.epoll() as gives_einval:
        done = run_process("diff", isc_file, other_file, stdout=gives_einval.fileno())

    assert done.returncode == 2
    assert done.stderr == ""


def test_tidy_lists_what_it_did_in_the_same_order_each_time(write):
    odd_value = token(-11).replace("-", "−").replace("E", "D").replace(".", ",")
    path = write("odd.txt", isc_text().replace(token(-11), odd_value))

    outputs = {run_process("tidy", path, PYTHONHASHSEED=seed).stdout for seed in "1234"}

    assert len(outputs) == 1


def test_tidy_does_not_say_moved_if_the_write_fails(run, write, tmp_path):
    path = write("notes.txt", isc_text().replace("62\t", "// a note\r\n62\t"))

    status, output, _ = run("tidy", path, "--move-notes", "-o", tmp_path / "no folder" / "out.txt")

    assert status == 2
    assert output == ""
