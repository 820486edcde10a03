import re
from decimal import Decimal

import pytest

import iscedit
from iscedit import IscError, IscFile
from iscedit.system import folders
from tests.builders import current_rows, isc_text, token


def test_the_public_names():
    assert iscedit.__all__ == ["IscError", "IscFile", "Problem"]


def test_the_manuals_example(write, monkeypatch, capsys):
    text = isc_text(current_rows())
    isc_file = write("GPS_ISC.txt", text)
    monkeypatch.chdir(isc_file.parent)
    page = (folders.resources() / "manual" / "command-line.md").read_text("utf-8")
    example = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]

    exec(example, {})

    assert capsys.readouterr().out == "-1.8917489796880E-9\n"
    assert isc_file.read_bytes().decode() == text.replace(token(-65), "-2.1000000000000E-09", 1)


def test_building_a_file(tmp_path):
    isc = IscFile(system="qzss")
    for svn in (3, 2, 4):
        isc.add(svn)
    isc.remove(4)
    isc.set(2, "l2c", 1.5e-9)
    isc.set(3, "L2C", None)
    isc.write(tmp_path / "mine.txt")

    reopened = IscFile(tmp_path / "mine.txt")

    assert reopened.svns == [2, 3]
    assert reopened.get(2, "L2C") == Decimal("1.5e-9")
    assert reopened.get(3, "L2C") is None
    problems = reopened.problems()
    assert [problem.severity for problem in problems] == ["warning", "warning"]
    assert [problem.line for problem in problems] == [5, 5]


@pytest.mark.parametrize(
    ("misuse", "cause"),
    [
        pytest.param(lambda isc: isc.get(1, "L2C"), "not in the file", id="an absent satellite"),
        pytest.param(lambda isc: isc.get(50, "L3"), "not one of", id="no such signal"),
        pytest.param(lambda isc: isc.get(62, "L1CA"), "certainty", id="reading an impossible value"),
        pytest.param(lambda isc: isc.set(50, "L2C", 1.5), "beyond", id="setting an impossible value"),
        pytest.param(lambda isc: isc.add(0), "positive", id="SVN 0"),
    ],
)
def test_misuse_names_the_cause(write, misuse, cause):
    svn_62_l1ca = token(-71)
    isc = IscFile(write("a", isc_text().replace(svn_62_l1ca, "2.0")))

    with pytest.raises(IscError, match=cause):
        misuse(isc)


def test_problems_know_the_broadcast_values(current_file):
    isc = IscFile(current_file)
    assert isc.problems() == []

    isc.set(50, "L2C", "-5.442 ns")

    (problem,) = isc.problems()
    assert problem.message == (
        "SVN 50, L2C: The sign looks flipped. "
        "The satellite broadcast 5.442 ns on 2026-08-20, so this value is 3.3 m off."
    )
