"""A table with two readings is asked about, and the user's answer settles it. This is the command line.

In the tables of this file, " / " stands for a line break.
"""

import shlex
from decimal import Decimal
from typing import NamedTuple

import pytest

from iscedit import IscFile
from iscedit.gnss.signals import Signal
from iscedit.isc.document import Document
from tests.tables.test_every_figure import nanoseconds

ALL_READ = 0
SOME_SKIPPED = 1
OPEN_QUESTION = 2


class Outcome(NamedTuple):
    status: int
    values: dict[tuple[int, str], Decimal]  # in nanoseconds, without the zeros and n/a
    out: str
    err: str


@pytest.fixture
def imported(run, write):
    """Imports a table into a file without satellites, with flags as one would type them."""

    def imported(table, flags="", isc_text=Document.new().text()):  # noqa: B008 (it is a string)
        path = write("isc.txt", isc_text)
        table_path = write("table.txt", table.replace(" / ", "\n"))
        status, out, err = run("import", path, table_path, "--in-place", *shlex.split(flags))

        isc = IscFile(path)
        delays = {(svn, signal): isc.get(svn, signal) for svn in isc.svns for signal in Signal}
        return Outcome(status, {cell: delay * 10**9 for cell, delay in delays.items() if delay}, out, err)

    return imported


BOTH = "74 L1M 0.52, 74 L2M -0.25"

PANDAS = """\
   SVN  L1M (ns)  L2M (ns)
0   74      0.52     -0.25
"""

SIGMAS_BETWEEN = """\
SVN   Sigma (ns)   L1M (ns)   Sigma (ns)   L2M (ns)
74    0.01         0.52       0.02         -0.25
"""


@pytest.mark.parametrize(
    "table",
    [
        pytest.param("Item,SVN,Signal,ISC (ns) / 1,74,L1M,0.52 / 2,74,L2M,-0.25", id="item numbers"),
        pytest.param("SVN 74 / No.,Signal,ISC (ns) / 1,L1M,0.52 / 2,L2M,-0.25", id="item numbers in a list"),
        pytest.param(PANDAS, id="the index of pandas"),
        pytest.param(SIGMAS_BETWEEN, id="sigmas between spaces"),
        pytest.param(
            "SVN,ISC,,Sigma, / ,L1M,L2M,L1M,L2M / ,(ns),(ns),(ps),(ps) / 74,0.52,-0.25,5,6",
            id="three rows of headings",
        ),
        pytest.param(
            "Space Vehicle:,SVN 74, / Parameter,Spec (ns),Measured (ns) / L1M,15,0.52 / L2M,15,-0.25",
            id="a specification beside the values",
        ),
        pytest.param("SVN,L1M (a) (ns),L2M (ns) / 74,0.52,-0.25", id="a footnote's letter"),
    ],
)
def test_a_table_with_one_reading_needs_no_answer(imported, table):
    outcome = imported(table)

    assert outcome.status == ALL_READ
    assert outcome.values == nanoseconds(BOTH)


def datasheet(headings, l1m, l2m):
    return f"SVN 74 / Signal,{headings} / L1M,{l1m} / L2M,{l2m}"


@pytest.mark.parametrize(
    ("table", "flag"),
    [
        pytest.param(
            "SVN,Signal,ISC (ns),New ISC (ns) / 74,L1M,0.50,0.52 / 74,L2M,-0.2,-0.25",
            '--column "New ISC (ns)=value"',
            id="old and new",
        ),
        pytest.param(
            datasheet("Measured (ns),ISC max (ns)", "0.52,15", "-0.25,15"),
            '--column "Measured (ns)=value"',
            id="a limit",
        ),
        pytest.param(
            "In ns / " + datasheet("Old,New ISC,ISC change", "0.5,0.52,0.02", "-0.2,-0.25,-0.05"),
            '--column "New ISC=value"',
            id="a difference",
        ),
        pytest.param(
            datasheet("Min,Measured,Max,Unit", "-15,0.52,15,ns", "-15,-0.25,15,ns"),
            '--column "Measured=value"',
            id="min, measured and max",
        ),
        pytest.param(
            datasheet("Cold (ns),Ambient (ns),Hot (ns)", "0.5,0.52,0.6", "-0.2,-0.25,-0.3"),
            '--column "Ambient (ns)=value"',
            id="three temperatures",
        ),
        pytest.param(
            datasheet("Delay (ns),Delay (m)", "0.52,0.156", "-0.25,-0.075"),
            '--column "Delay (ns)=value"',
            id="two units",
        ),
        pytest.param(
            "SVN,L1M (ns),New L1M (ns),L2M (ns) / 74,0.5,0.52,-0.25",
            '--column "New L1M (ns)=L1M"',
            id="two columns of one signal",
        ),
        pytest.param(
            "SVN,L1M (ns),L2M (ns),,SVN,L1M (ns),L2M (ns) / 75,1,2,,74,0.52,-0.25",
            "--column 5=svn",
            id="two tables side by side",
        ),
        pytest.param(
            "Successor of SVN 62: factory delays of SVN 74 / L1M,0.52 ns / L2M,-0.25 ns",
            "--svn 74",
            id="two satellites in the title",
        ),
        pytest.param("L1M,0.52 ns / L2M,-0.25 ns", "--svn 74", id="no satellite"),
        pytest.param("SVN,L1M,L2M / 74,0.52,-0.25", "--unit ns", id="no unit"),
        pytest.param("PRN,L1M (ns),L2M (ns) / G04,0.52,-0.25", '--column "PRN=prn"', id="by PRN"),
    ],
)
def test_an_open_role_names_the_flag_that_settles_it(imported, table, flag):
    asked = imported(table)
    answered = imported(table, flag)

    assert asked.status == OPEN_QUESTION
    assert asked.values == {}
    assert flag in asked.err
    assert answered.status == ALL_READ
    assert answered.values == nanoseconds(BOTH)


def test_headings_that_we_do_not_know_get_their_roles_from_the_user(imported):
    table = "Raumfahrzeug;Laufzeit 1;Laufzeit 2 / 74;0,52;-0,25"

    outcome = imported(table, "--column Raumfahrzeug=svn --column 2=L1M --column 3=l2m --unit ns")

    assert outcome.status == ALL_READ
    assert outcome.values == nanoseconds(BOTH)


def test_a_column_can_be_given_to_a_satellite_or_ignored(imported):
    table = "Signal,Magellan (ns),Vespucci (ns) / L1M,1,0.52 / L2M,2,-0.25"

    outcome = imported(table, "--column 3=SVN74 --column 2=ignore")

    assert outcome.status == ALL_READ
    assert outcome.values == nanoseconds(BOTH)


def test_a_prn_is_looked_up_for_the_files_day(imported):
    """SVN 63 had PRN 1 until 2023, and SVN 80 has it now."""
    dated = Document.new().text().replace(";", ";\n// iscedit: date 2022-06-01", 1)
    table = "PRN,Tgd (ns) / 1,5.12"

    then = imported(table, "--column 1=prn", dated)
    now = imported(table, "--column 1=prn")

    assert then.values == nanoseconds("63 Tgd 5.12")
    assert now.values == nanoseconds("80 Tgd 5.12")
    assert "G01" in now.out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        pytest.param("--column Final=value", 'no column "Final"', id="an unknown heading"),
        pytest.param("--column 9=value", 'no column "9"', id="a number too large"),
        pytest.param("--column 2=delay", "a role is", id="an unknown role"),
        pytest.param("--svn 75", "Leave out --svn", id="a satellite for a table that names its own"),
    ],
)
def test_a_flag_that_does_not_fit_the_table_is_refused(imported, flags, cause):
    outcome = imported("SVN,L1M (ns) / 74,0.52", flags)

    assert outcome.status == OPEN_QUESTION
    assert outcome.values == {}
    assert cause in outcome.err


# Figures that version 1.3.0 got wrong


@pytest.mark.parametrize(
    "table",
    [
        pytest.param(
            "SVN,L1M (ns) / 74,0.52 / Values below in ps (rounded) / 75,12", id="another unit, rounded"
        ),
        pytest.param("SVN 74 / L1M,0.52 ns / Uncertainties: / L2M,0.02 ns", id="below uncertainties"),
        pytest.param("SVN,L1M (ns),L1C (a) / 74,0.52,1 ns", id="L1C with a footnote is not L1CA"),
        pytest.param("SVN,Signal,Side,ISC (ns) / 74,L1M,A,0.52 / 74,L2M,A,1 / 74,L2M,B,2", id="two sides"),
    ],
)
def test_a_doubtful_figure_is_skipped(imported, table):
    outcome = imported(table)

    assert outcome.status == SOME_SKIPPED
    assert outcome.values == nanoseconds("74 L1M 0.52")


def test_a_specification_does_not_stand_in_for_a_missing_value(imported):
    outcome = imported("Space Vehicle:,SVN 74, / Parameter,Spec (ns),Measured (ns) / L1M,15, / L2M,15,-0.25")

    assert outcome.values == nanoseconds("74 L2M -0.25")


GAP_BELOW_HEADINGS_WITH_UNITS = """\
SVN   Tgd (ns)   L1M (ns)   L2M (ns)
74    -4.66      0.52       -0.25
75    -8.38                 -0.18
"""

GAP_AFTER_A_REVISION = """\
SVN  Source  L1M (ns)  L2M (ns)
74   Rev 1   0.52      -0.25
75   Rev 2             -0.18
"""


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        pytest.param(
            GAP_BELOW_HEADINGS_WITH_UNITS,
            f"{BOTH}, 74 Tgd -4.66, 75 Tgd -8.38, 75 L2M -0.18",
            id="headings with units",
        ),
        pytest.param(GAP_AFTER_A_REVISION, f"{BOTH}, 75 L2M -0.18", id="a number in a remark"),
    ],
)
def test_a_gap_between_spaces_moves_no_figure(imported, table, expected):
    outcome = imported(table)

    assert outcome.status == ALL_READ
    assert outcome.values == nanoseconds(expected)


def test_text_with_one_cell_to_a_line_is_told_what_it_is(imported):
    outcome = imported("SVN / L1M (ns) / L2M (ns) / 74 / 0.52 / -0.25")

    assert outcome.status == OPEN_QUESTION
    assert "pdftotext -layout" in outcome.err


def test_a_row_with_too_many_cells_is_refused(imported):
    outcome = imported("SVN,L1M (ns) / " + "1," * 300 + " / 74,0.5")

    assert outcome.status == OPEN_QUESTION
    assert "more than 256 cells in a row" in outcome.err


def test_empty_cells_do_not_count_towards_the_limit(imported):
    padding = "," * 16_000

    outcome = imported(f"SVN,L1M (ns){padding} / 74,0.5{padding}")

    assert outcome.status == ALL_READ
    assert outcome.values == {(74, "L1M"): Decimal("0.5")}
