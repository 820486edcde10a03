"""Importing a table of text into a file: our own export, and a manufacturer's table in any layout."""

import re

import pytest

from iscedit.changes.proposal import applied
from iscedit.changes.table_import import read_table
from iscedit.gnss.units import Scale, Unit
from iscedit.isc.document import Document
from iscedit.isc.export.text import to_csv
from iscedit.isc.loading import load_file
from iscedit.system.errors import IscError
from iscedit.tables.opening import open_tables
from iscedit.tables.roles import Choices
from tests.builders import NA, ROWS, isc_text, steps_of, token

CLEAN = Document(isc_text())
CSV = to_csv(CLEAN)

# Cells of the clean file. Their values occur once, so a test can replace them in its text.
L1CP_OF_74 = token(21)
L1M_OF_74 = token(33)
L2M_OF_74 = token(-34)
ROW_OF_74 = 2
L1M_COLUMN = 8


@pytest.fixture
def table_of(write, gps):
    def table_of(content):
        return open_tables(load_file(write("a.csv", content))).grids[0]

    return table_of


@pytest.fixture
def imported(table_of, gps):
    """Gives the proposal and the changed document. `unit` and `svn` are what the user has chosen."""

    def imported(content, document=CLEAN, unit=None, svn=None):
        choices = Choices(unit=Scale(unit) if unit else None)
        proposal = read_table(document, table_of(content), gps, choices, svn).proposal
        return proposal, applied(document, proposal.satellites)

    return imported


# Our own export


def with_quoted_decimal_commas(csv):
    any_cell = r"[^,\n]+"
    return re.sub(any_cell, lambda cell: '"' + cell[0].replace(".", ",") + '"', csv)


def with_columns_reversed(csv):
    return "\n".join(",".join(reversed(line.split(","))) for line in csv.splitlines())


SAVED_AGAIN = {
    "as exported": CSV,
    "BOM": CSV.encode("utf-8-sig"),
    "Unicode text": CSV.replace(",", "\t").encode("utf-16"),
    "German": CSV.replace(",", ";").replace(".", ","),
    "quoted decimal commas": with_quoted_decimal_commas(CSV),
    "title and empty rows": "sep=,\nISC values, by SVN\n,,\n" + CSV.replace("\n", "\r\n,,,\r\n"),
    "reversed, lower case": with_columns_reversed(CSV.lower()),
    "extra column": CSV.replace("\n", ",note\n"),
}


@pytest.mark.parametrize("form", SAVED_AGAIN)
def test_import_reads_what_export_wrote(imported, form):
    proposal, document = imported(SAVED_AGAIN[form], Document.new())

    assert to_csv(document) == CSV
    assert proposal.skipped == []


def test_a_spreadsheets_rounding_changes_nothing(imported):
    any_value = r"-?\d\.\d+E.\d\d"  # such as -1.0244548320770E-08
    rounded = re.sub(any_value, lambda number: f"{float(number[0]):.2E}", CSV)

    proposal, document = imported(rounded)
    assert document == CLEAN
    assert "differed only by rounding" in proposal.notes[0]

    _, new_document = imported(rounded, Document.new())
    l5i5_of_50 = steps_of(new_document)[50][5]
    assert l5i5_of_50 == NA


# A manufacturer's table


def factory_text():
    """Return the clean file with 1.5 ns as SVN 62's L1M, and 1.25 and -0.5 ns as SVN 74's L1M and L1Cp."""
    placeholder = 1
    text = isc_text(ROWS | {62: [*ROWS[62][:7], placeholder, 0]})
    text = text.replace(token(placeholder), "1.5000000000000E-09")
    text = text.replace(L1M_OF_74, "1.2500000000000E-09")
    return text.replace(L1CP_OF_74, "-5.0000000000000E-10")


FACTORY = factory_text()
LAYOUTS = {
    "any order": "L1M (ns)\tSVN\tL1Cp (ns)\n1.25\t74\t-0.5\n1.5\t62\t",
    "labels": "Vehicle,ISC_L1M [ns],ISC L1C pilot [ns]\nSVN-74,1.25,-0.5\nG062,1.5,",
    "unit in the title": "ISC for L1M and L1Cp, in nanoseconds\nSVN;L1Cp;L1M\nSVN74;-0,5;1,25\n62;–;1,5",
    "unit below": "SVN,L1Cp,L1M\n74,-0.5,1.25\n62,,1.5\nAll values in ns.",
    "unit column": "SVN,L1Cp,L1M,Unit\n74,-500,1250,ps\n62,,1.5,ns",
    "PDF": "Measured L1M by SVN (ns)\nSVN ISC L1CP ISC L1M\nSVN 74 −0.50 1.25\nSVN 62 — 1.50",
    "PDF, units in headings": "SVN L1Cp (ns) L1M (ps)\n74 -0.5 1250\nSVN L1Cp (ns) L1M (ps)\n62 0 1500",
    "PDF, unit row": "SVN L1Cp L1M\n(ns) (ps)\n74 -0.5 1250\n62 0 1500",
    "PDF, no corner": "(ns)\nL1Cp L1M\nSVN74 -0.5 1.25\nSVN62 0 1.5",
    "Markdown": "| SVN | L1Cp (ns) | L1M (ns) |\n|---|---|---|\n| 74 | -0.5 | 1.25 |\n| 62 | | 1.5 |",
    "signals as rows": "Signal (ns)\tSVN 74\tSVN62\nISC L1Cp\t-0.5\t\nL1M\t1.25\t1.5",
    "signals as rows, bare SVNs": "SVN,74,62\nL1Cp (ns),-0.5,\nL1M (ps),1250,1500",
    "signals as rows, unit row": ",G074,G062\n,ns,ps\nL1Cp,-0.5,\nL1M,1.25,1500",
    "signals as rows, unit column": "Signal;Unit;SVN74;SVN62\nL1Cp;ns;-0,5;\nL1M;ns;1,25;1,5",
    "signals as rows, PDF": "Delays [ns]\nSignal name SVN 74 SVN-62\nISC L1 Cp -0.5 0\nISC L1M 1.25 1.5",
    "signals as rows, PDF, bare SVNs": "in ns\nSVN 74 62\nL1Cp -0.5 0\nL1M 1.25 1.5",
    "signals as rows, named last": "SVN74\tSVN62\tSignal (ns)\n-0.5\t\tL1Cp\n1.25\t1.5\tL1M",
    "full-width": "SVN,L1Cp\uff08ns\uff09,L1M (ns)\n74,\uff0d0.5,\uff11.25\n62,,1.5",
    "a second unit row": "SVN,L1Cp,L1M\n,ns,ns\n74,-0.5,1.25\n,ps,ps\n62,,1500",
    "a line for each": "SVN74 L1Cp -0.5 ns\nSVN74 L1M 1.25 ns\nSVN62 L1M 1.5 ns",
    "footnote marks": "(ns)\tSVN 74\tSVN 62*\nL1Cp\t-0.5\t\nL1M\t1.25\t1.5\n* preliminary",
    "dashes": "SVN L1Cp L2M L1M\nns ns ns\n74 -0.5 - 1.25\n62 - - 1.5",
    "tolerances": "SVN 74\nSignal\tSigma (ps)\tDelay (ns)\nL1Cp\t20\t-0.5\nL1M\t30\t1.25\n"
    "SVN 62\nL1M\t50\t1.5 ± 0.05 ns",
    "lists": "SVN 74\nL1Cp: -0.5 ns\nL1M = 1.25 ns\n\nSVN 62\nL1M 1.5 ns",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_manufacturers_table(imported, layout):
    proposal, document = imported(LAYOUTS[layout])

    assert document.text() == FACTORY
    assert proposal.skipped == []


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("L1M\t1.25 ns\nL1Cp\t-0.5 ns", id="a plain list"),
        pytest.param("Signal,Value (ns)\nL1M,1.25\nL1Cp,-0.5", id="a list with headings"),
        pytest.param("L1M (ns)\tL1Cp (ns)\n1.25\t-0.5", id="one row"),
    ],
)
def test_a_list_is_for_the_current_satellite(imported, text):
    proposal, document = imported(text, svn=74)

    assert "selected one, SVN 74" in proposal.cautions[0]
    assert document.records[ROW_OF_74].tokens == Document(FACTORY).records[ROW_OF_74].tokens

    proposal, _ = imported(text, svn=None)
    assert proposal.question == "Whose values are these?"


def test_a_doubtful_value_is_pointed_out_before_it_is_applied(table_of, known):
    table = table_of("SVN,L2C (ns)\n50,-5.442")

    proposal = read_table(CLEAN, table, known, Choices()).proposal

    assert "sign looks flipped" in proposal.cautions[0]


# Units


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("SVN,L2M [ps],L1Cp (ns)\n74,-500,1.25\n62,,", id="in the headings"),
        pytest.param("SVN;L2M;ISC_L1Cp\n;ps;ns\n74.0;-500;1,25", id="in a row of their own"),
        pytest.param("svn,L2M_ps,L1Cp\n7.4E+01,-500,1.25 ns", id="in a heading and in a cell"),
    ],
)
def test_some_columns_with_their_units(imported, text):
    expected = (
        isc_text().replace(L1CP_OF_74, "1.2500000000000E-09").replace(L2M_OF_74, "-5.0000000000000E-10")
    )

    _, document = imported(text)

    assert document.text() == expected


@pytest.mark.parametrize(
    "title",
    [
        pytest.param("", id="no title"),
        pytest.param("Value(s) for M-code, in M code units\n", id="letters that look like units"),
        pytest.param("Figures in steady state\n", id="in, before no unit"),
        pytest.param("in units of 0.3 nanoseconds\n", id="an odd scale"),
        pytest.param("(s) x 1e-9\n", id="a unit with a factor"),
    ],
)
def test_a_unit_is_never_guessed(imported, title):
    text = title + "SVN,L1M,L1Cp\n74,1.25,-5e-10\n62,1.5,"

    proposal, without_unit = imported(text)
    _, with_unit = imported(text, unit=Unit.NANOSECONDS)

    assert proposal.question.startswith("Which unit")
    assert without_unit == CLEAN
    assert with_unit.text() == FACTORY


def test_the_unit_in_a_heading_wins_over_the_chosen_one(imported):
    proposal, document = imported(LAYOUTS["any order"], unit=Unit.METRES)

    assert document.text() == FACTORY
    assert proposal.notes == ["The numbers are read in nanoseconds."]


def test_the_unit_in_a_title_disputes_the_one_on_the_command_line(run, write, isc_file):
    status, _, err = run("import", isc_file, write("a.csv", LAYOUTS["unit in the title"]), "--unit", "m")

    assert status == 2
    assert "title says ns" in err


def test_a_remark_about_something_else_gives_no_unit(imported):
    proposal, _ = imported("SVN L1M\n74 1.25\nAntenna offsets are given in meters.")

    assert proposal.question.startswith("Which unit")


# What is skipped or refused


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        pytest.param("SVN,L1M (s)\n74,1.25", 'add "ns"', id="nanoseconds under seconds"),
        pytest.param("SVN,L1M (ns)\n74,1.25e-9", "looks like seconds", id="seconds under nanoseconds"),
        pytest.param("SVN,L1M (ns)\n74,1,25", "wrong columns", id="a cell too many"),
        pytest.param("SVN,L1M (ns),L2M (ns)\n74,1", "wrong columns", id="a cell too few"),
        pytest.param("SVN,L1M (ns),L2M (ns)\n74,0,61,", "wrong columns", id="a decimal comma between commas"),
        pytest.param("SVN,L1Cp (ns)\n62,0\nSVN,L1M (m)\n74,0.1", "second table", id="a second table"),
        pytest.param("SVN,L1M (ns)\n,ps\n74,1", '"ns" or "ps"', id="two units for a column"),
        pytest.param("SVN;L1M (ps)\n74;1,250", "thousands", id="thousands or decimals"),
        pytest.param("SVN,L1M (us)\n74,0.001", "not a unit", id="unknown unit"),
        pytest.param("SVN,L1M (ns)\n74,1\n74,2", "in lines 2, 3", id="an SVN twice"),
        pytest.param("SVN,L1M (ns)\nG04,1", "not a positive whole", id="a PRN for an SVN"),
        pytest.param("SVN,L1M (ns)\n74,#REF!", "not a number", id="an error value"),
    ],
)
def test_what_is_ambiguous_is_skipped(imported, text, cause):
    proposal, document = imported(text)

    assert document == CLEAN
    assert cause in proposal.skipped[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        pytest.param("SVN L1M (ns) L2M (ns)\n74 - 1.25 2", "wrong columns", id="a dash or a minus in a row"),
        pytest.param("SVN 74\nL1M - 0.61 ns\nL2M 1 ns", "Line 2", id="a dash or a minus in a list"),
        pytest.param("SVN,L1M (ns)\nJ002,1", "other system", id="a QZSS satellite"),
        pytest.param("SVN 74\nL1M 1.25? ns\nL2M 2.0 ns", "Line 2", id="a question mark"),
        pytest.param("SVN\tL1M (ns)\n62\t1.25\n74 1.30", "Line 3", id="another separator"),
    ],
)
def test_a_row_that_may_be_shifted_is_skipped(imported, text, cause):
    proposal, document = imported(text)

    assert document.records[ROW_OF_74].token(L1M_COLUMN) == L1M_OF_74
    assert cause in proposal.skipped[0]


def test_a_row_that_names_no_signal_is_pointed_out(imported):
    proposal, _ = imported("(ns),SVN74\nL1C,0.5\nL1M,1.25")

    assert proposal.skipped == ['Line 2: "L1C" names no signal.']


@pytest.mark.parametrize(
    ("text", "question"),
    [
        pytest.param("PRN,L1M\n4,1e-9", "hold PRNs", id="by PRN"),
        pytest.param("SVN,L1M (ns),l1m (ns)\n74,1,2", "values of L1M", id="a signal twice"),
        pytest.param("SVN,ISC (ns),New\n,L2M,L2M\n62,2,3", "values of L2M", id="a signal in two groups"),
        pytest.param("SVN,L1M (ns)\n,1σ\n62,0.5", "Which column", id="a sigma below the signal"),
        pytest.param("(ns) SVN74 SVN62\nL1M 1.25", "SVN 62 or SVN 74", id="one figure for two satellites"),
        pytest.param("SVN 74 (ns)\nL1M 1.25 0.05", "Which column", id="two figures for one satellite"),
        pytest.param("SVN 74 and 75\nL1Cp 0.61 ns 0.48 ns", "Which column", id="two satellites in a title"),
        pytest.param("in microseconds\nSVN,L1M\n74,0.001", '"microseconds"', id="unknown unit"),
        pytest.param("in ns\nor in metres\nSVN,L1M\n74,1", '"ns" and "metres"', id="two units in the title"),
        pytest.param("Satellite,L1M (ns)\n4,1", "holds the SVN", id="an SVN or a PRN"),
        pytest.param("1,2\n3,4", "Which column", id="only numbers"),
        pytest.param(
            "SVN 75\nMeasured in the same way as SVN 74\nL1M 1.25 ns",
            "SVN 74 or SVN 75",
            id="two SVNs above a list",
        ),
        pytest.param("PRN 18\nL2M 2.0 ns", "Whose values", id="a PRN above a list"),
        pytest.param("L2M 2.0 ns\nSVN 78 calibration", "Whose values", id="an SVN below a list"),
    ],
)
def test_an_unclear_table_is_asked_about(imported, text, question):
    proposal, document = imported(text, svn=74)

    assert question in proposal.question
    assert document == CLEAN


def test_two_rows_without_svns_are_not_both_for_the_selected_satellite(imported):
    proposal, document = imported("L1M (ns),L2M (ns)\n1,2\n3,4", svn=74)

    assert "given more than once" in proposal.skipped[0]
    assert document == CLEAN


def test_a_second_table_in_another_unit_is_left_out(imported):
    proposal, document = imported("in ns\nSVN L1M\n74 1.25\nDelays in metres\nSVN L1M\n75 0.37")

    assert "unclear whether the unit" in proposal.skipped[0]
    assert document.svns == CLEAN.svns


def test_a_table_of_only_headings_is_refused(imported):
    with pytest.raises(IscError, match="no numbers"):
        imported("SVN,L1M (ns)")
