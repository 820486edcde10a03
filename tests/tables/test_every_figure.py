"""A figure is read as its author meant it, or is listed as skipped with the cause.

In the tables of this file, ⇥ stands for a tab and " / " for a line break.
"""

from decimal import Decimal

import pytest

from iscedit.changes.paste.pasting import pasted_table
from iscedit.changes.table_import import read_table
from iscedit.gnss.units import Unit
from iscedit.isc.document import Document
from iscedit.isc.loading import load_file
from iscedit.isc.values.typed import read_typed
from iscedit.tables.opening import open_tables
from iscedit.tables.roles import Choices
from iscedit.tables.suggesting.header import find_header


def values_of(tables, gps, choices=Choices()):  # noqa: B008 (it is immutable)
    """Return the table's nanoseconds by SVN and signal, and the proposal to put them in a new file."""
    (grid,) = tables.grids
    proposal = read_table(Document.new(), grid, gps, choices).proposal

    nanoseconds = {}
    for satellite in proposal.satellites:
        for change in satellite.changes:
            nanoseconds[satellite.svn, change.signal] = change.new.scaleb(9)
    return nanoseconds, proposal


@pytest.fixture(params=["import", "paste"])
def read(request, write, gps):
    """Imports or pastes a table, and gives what `values_of` does."""

    def read(text):
        text = text.replace("⇥", "\t").replace(" / ", "\n")
        if request.param == "paste":
            tables = pasted_table(text)
        else:
            tables = open_tables(load_file(write("a.csv", text)))
        return values_of(tables, gps)

    return read


# Tables that are read whole

TWO_BY_TWO = {
    (62, "L1M"): Decimal("0.5"),
    (62, "L2M"): Decimal("-0.25"),
    (63, "L1M"): Decimal("0.005"),
    (63, "L2M"): Decimal("0.006"),
}


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(
            "SVN,L1M,L2M,Remark / ,ns,ns,text / 62,0.5,-0.25,a / ,ps,ps,text / 63,5,6,b", id="unit rows"
        ),
        pytest.param(
            "SVN L1M L2M Remark / ns ns text / 62 0.5 -0.25 a / ps ps text / 63 5 6 b",
            id="unit rows, with spaces",
        ),
        pytest.param(
            "SVN;L1M;L2M / Unit;[1e-9 s];[ns] / 62;0,5;-0,25 / Unit;×10⁻¹² s;(ps) / 63;5;6",
            id="labelled unit rows",
        ),
        pytest.param(
            'SVN⇥L1M (ns)⇥L2M (ns)⇥Source / 62⇥0.5⇥-0.25⇥" / 63⇥0.005⇥0.006⇥"', id="ditto marks, with tabs"
        ),
        pytest.param(
            'SVN,L1M (ns),L2M (ns),Source / 62,0.5,-0.25," / 63,0.005,0.006,"', id="ditto marks, with commas"
        ),
        pytest.param(
            'SVN,Source,L1M (ns),L2M (ns) / 62,",0.5,-0.25 / 63,",0.005,0.006',
            id="ditto marks before the values",
        ),
        pytest.param(
            'SVN⇥L1M (ns)⇥L2M (ns)⇥Dish / 62⇥0.5⇥-0.25⇥"big / 63⇥0.005⇥0.006⇥12"',
            id="an open quote and an inch mark",
        ),
        pytest.param(
            'SVN,L1M (ns),L2M (ns),Source / 62,0.5,-0.25,"unclosed / 63,0.005,0.006,b', id="an unclosed quote"
        ),
        pytest.param(
            'SVN,L1M (ns),L2M (ns),Source / 62,0.5,-0.25,"two, ""odd"" / lines" / 63,0.005,0.006,L1M',
            id="a quoted remark of two lines",
        ),
        pytest.param(
            'SVN⇥"ISC / L1M (ns)"⇥"L2M / (ns)" / 62⇥0.5⇥-0.25 / 63⇥0.005⇥0.006', id="headings of two lines"
        ),
        pytest.param(
            "SVN,ISC (ns),,Sigma (ps), / ,L1M,L2M,L1M,L2M / 62,0.5,-0.25,1,2 / 63,0.005,0.006,3,4",
            id="values and sigmas in groups",
        ),
        pytest.param(
            ",Error (ps),,Factory (ns), / SVN,L1M,L2M,L1M,L2M / 62,1,2,0.5,-0.25 / 63,3,4,0.005,0.006",
            id="errors before the values",
        ),
        pytest.param(
            "Satellite,,ISC (ns),,Limit (ns) / SVN,PRN,L1M,L2M,L1Cp / 62,25,0.5,-0.25,3 / 63,1,0.005,0.006,3",
            id="groups for satellite and limit",
        ),
        pytest.param(
            "SVN,L1M (ns),,L2M (ns), / ,Sigma,Value,Sigma,Value / 62,1,0.5,2,-0.25 / 63,3,0.005,4,0.006",
            id="sigma and value under each signal",
        ),
        pytest.param(
            "ISC table,,Rev B / SVN,L1M (ns),L2M (ns) / Block IIF,, / 62,0.5,-0.25 / 63*,0.005,0.006",
            id="title, subtitle and footnote mark",
        ),
        pytest.param(
            "SVN,Signal,ISC (ns) / 62,L1M,0.5 / ,L2M,-0.25 / 63,L1M,0.005 / ,L2M,0.006",
            id="a row for each signal",
        ),
        pytest.param(
            "SVN;Signal;ISC (ns) / 62;L1M;0,5 / SVN;Signal;ISC (ns) / ;L2M;-0,25 / 63;L1M;0,005 / ;L2M;0,006",
            id="a row for each signal, headings repeated",
        ),
        pytest.param(
            "SVN Signal ISC (ns) / 62 L1M 0.5 / L2M -0.25 / 63 L1M 0.005 / L2M 0.006",
            id="a row for each signal, with spaces",
        ),
        pytest.param(
            "Signal;SVN;Sigma;Value;Unit / L1M;62;1;0,5;ns / L2M;;1;-250;ps / L1M;63;1;5;ps / L2M;63;1;6;ps",
            id="a row for each signal, with units",
        ),
        pytest.param("SVN,L1M (1e-10 s),L2M (×10⁻⁹ s) / 62,5,-0.25 / 63,0.05,0.006", id="scaled units"),
        pytest.param(
            "SVN L1M (1e-10 s) L2M (× 10^-9 s) / 62 5 -0.25 / 63 0.05 0.006", id="scaled units, with spaces"
        ),
        pytest.param(
            "In units of 0.1 nanoseconds / SVN,L1M,L2M / 62,5,-2.5 / 63,0.05,0.06", id="a scale in the title"
        ),
        pytest.param(
            'SVN,L1M (ns),L2M (ns) / ="62",="0.5",\'-0.25 / \'63,"=""0,005""",0.006',
            id="numbers stored as text",
        ),
        pytest.param(
            "SVN L1M L2M / 62 5.0 × 10⁻¹⁰ (−2.5 ± 0.1)E-10 / 63 5 ± 1 ps 0,006 ± 0,001 ns",
            id="powers and tolerances",
        ),
        pytest.param(
            "Signal (ns),SVN 62,SVN 63,Sigma (ps),By / L1M,0.5,0.005,1,m / L2M,-0.25,0.006,1,in ps",
            id="signals as rows, with other columns",
        ),
        pytest.param(
            "Subject:,Group delay,Rev C / SVN,L1M (ns),L2M (ns) / 62,0.5,-0.25 / 63,0.005,0.006",
            id="a subject line",
        ),
        pytest.param(
            ",Approved by R. Harms,Notes / SVN,L1M (ns),L2M (ns) / ,(note 1), / "
            "62,0.5,-0.25 / 63,0.005,0.006",
            id="an approval and a note",
        ),
        pytest.param(
            ",ISC values and uncertainties (ns), / SVN,L1M,L2M / 62,0.5,-0.25 / 63,0.005,0.006",
            id="a title that names uncertainties",
        ),
        pytest.param(
            "SVN,ISC (ns),M-code (ns) / ,L1M,L2M / 62,0.5,-0.25 / SVN,ISC (ns),M-code (ns) / "
            ",L1M,L2M / 63,0.005,0.006",
            id="two rows of headings, repeated",
        ),
        pytest.param(
            "SVN,L1M,L2M,Remark / ,ns,,a / 62,0.5,-0.25,a / ,psec,ps.,2026-05-01 / 63,5,6,b",
            id="unit rows with gaps and abbreviations",
        ),
        pytest.param(
            "SVN,L1M,L2M,Remark / ,1e-9 s,1e-9 s,1 / 62,0.5,-0.25,a / ,1e-12 s,1e-12 s,2 / 63,5,6,b",
            id="scaled unit rows",
        ),
        pytest.param("SVN,L1M,Unit,L2M, / 62,0.5,ns,-250,ps / 63,5,ps,0.006,ns", id="unit columns"),
        pytest.param(
            "SVN,L1M¹ (ns),L2M (ns) (note 1),L1M σ,L1 frequency / "
            "62,0.5,-0.25,1,1575 / 63,0.005,0.006,1,1575",
            id="footnotes in the headings",
        ),
        pytest.param(
            "Resolution (0.01 ns) / SVN,L1M ×10⁻⁹ s,L2M (ns) / "
            "62,0.5,-0.25 / 63,0.005,0.006 / Date:,2026-05-01,",
            id="a resolution and a date",
        ),
        pytest.param(
            "|SVN|L1M (ns)|L2M (ns)| / |:--|===|--:| / |62|0.5|-0.25| / |63|0.005|0.006|", id="Markdown"
        ),
        pytest.param(
            "SVN L1M (ns) L2M (ns) / "
            "62 0.5 -0.25 / Page 1 of 2 / L1M values from SVN records / 63 0.005 0.006",
            id="a page break",
        ),
        pytest.param(
            "SVN,Ref,Signal,ISC (ns),Sigma / 62,,,, / ,L1CA,L1M,0.5,1 / ,,L2M,-0.25,1 / "
            "63,,L1M,0.005,1 / ,,L2M,0.006,1",
            id="a reference signal",
        ),
        pytest.param(
            "SVN 62 / Signal,Frequency (MHz),ISC (ns) / L1M,1575.42,0.5 / L2M,1227.6,-0.25 / "
            "SVN 63 / L1M,1575.42,5 ps / L2M,1227.6,6 ps",
            id="lists with frequencies",
        ),
        pytest.param(
            "Quantity (ns),SVN 62,Date / L1M,0.5,2021 / L2M,-0.25,2021 / Quantity (ns),SVN 63,Date / "
            "L1M,0.005,2021 / See section 3.2,, / L2M,0.006,2021",
            id="a table for each satellite",
        ),
        pytest.param(
            "Signal,SVN 62,SVN 63 / ,ns,ps / L1M,0.5,5 / Unit,ps,ns / L2M,-250,0.006",
            id="signals as rows, with unit rows",
        ),
    ],
)
def test_these_tables_are_read_whole(read, text):
    values, proposal = read(text)

    assert values == TWO_BY_TWO
    assert proposal.skipped == []


# Numbers


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        pytest.param("6.1×10⁻¹⁰", "L1M", id="raised exponent"),
        pytest.param("6.1 x 10^-10", "L1M", id="caret"),
        pytest.param("6.1·10−10", "L1M", id="exponent that is no longer raised"),
        pytest.param("6.1 * 10**(-10) s", "L1M", id="as in a program"),
        pytest.param("6.10 ± 0.05E-10", "L1M", id="shared exponent"),
        pytest.param("(6.10 ± 0.05)E-10", "L1M", id="shared exponent after brackets"),
        pytest.param("(6.10 ± 0.05) × 10⁻¹⁰ s", "L1M", id="shared power and unit"),
        pytest.param("6.1E-10 ± 5E-12", "L1M", id="two exponents"),
        pytest.param("0,61 ± 0,05", "L1M (ns)", id="decimal commas"),
        pytest.param("0.61 +/- 5%", "L1M (ns)", id="tolerance in per cent"),
        pytest.param("610 ± 50 ps", "L1M (ns)", id="shared unit"),
        pytest.param("0.61 ns ± 50 ps", "L1M (ns)", id="two units"),
        pytest.param("\uff10\uff0e\uff16\uff11", "L1M (ns)", id="full-width"),
        pytest.param('="0.61"', "L1M (ns)", id="text formula"),
        pytest.param("'0.61", "L1M (ns)", id="leading apostrophe"),
    ],
)
def test_typing_and_tables_read_a_number_alike(read, text, heading):
    typed = read_typed(text, Unit.NANOSECONDS)
    values, _ = read(f"SVN⇥{heading} / 62⇥{text}")

    assert typed == Decimal("0.61e-9")
    assert values == {(62, "L1M"): Decimal("0.61")}


def test_a_japanese_minus_is_read():
    assert read_typed("\uff0d\uff11\uff0e\uff12\uff15", Unit.NANOSECONDS) == Decimal("-1.25e-9")


def test_parts_of_a_metre_are_read(read):
    values, _ = read("SVN,L1M (cm),L2M [mm],L1Cp (ps) / 74,29.9792458,-299.792458,610 ± 50")

    assert values == {(74, "L1M"): 1, (74, "L2M"): -1, (74, "L1Cp"): Decimal("0.61")}


def test_three_decimals_are_no_thousands_where_those_would_be_out_of_range(read):
    values, _ = read("SVN,L1M (1e-10 s) / 62,6.125")

    assert values == {(62, "L1M"): Decimal("0.6125")}


# What is skipped


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        pytest.param("#######", "too narrow", id="hashes"),
        pytest.param("#N/A", "error value", id="error value"),
        pytest.param("01. Mai", "a date", id="German month"),
        pytest.param("1.5.2026", "a date", id="dotted date"),
        pytest.param("May-25", "a date", id="English month"),
        pytest.param("0.61*", "footnote", id="star"),
        pytest.param("0.61¹", "footnote", id="raised digit"),
        pytest.param("0.61 (a)", "footnote", id="letter in brackets"),
        pytest.param("0.61b", "footnote", id="letter"),
        pytest.param("\x020.61", "control character", id="start of text"),
        pytest.param("\x1e0.61", "control character", id="record separator"),
        pytest.param("\x0c0.61", "control character", id="form feed"),
        pytest.param("\xad0.61", "control character", id="soft hyphen"),
        pytest.param("(0.42)", "accountant's negative", id="brackets"),
        pytest.param("0.42-", "accountant's negative", id="trailing minus"),
        pytest.param("61%", "percentage", id="per cent"),
        pytest.param("0.61 ± 50 ps", "unclear whether", id="unit after the tolerance"),
        pytest.param("0.61 ± 5E-2", "unclear whether", id="exponent after the tolerance"),
        pytest.param("6.1×103", "not a number", id="flattened power"),
    ],
)
@pytest.mark.parametrize(
    "shape",
    [
        pytest.param("SVN⇥L1M (ns) / 62⇥{}", id="signals as columns"),
        pytest.param("SVN⇥Signal⇥ISC (ns) / 62⇥L1M⇥{}", id="a row for each signal"),
        pytest.param("(ns)⇥SVN 62 / L1M⇥{}", id="signals as rows"),
    ],
)
def test_a_cell_that_cannot_be_read_is_named_with_its_cause(read, shape, cell, cause):
    values, proposal = read(shape.format(cell))

    assert values == {}
    assert cause in proposal.skipped[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        pytest.param("SVN,L1M (ns),L1C (ns) / 62,1,0.5", '"L1C (ns)"', id="unclear signal in a heading"),
        pytest.param("SVN,L1M (ns), / 62,1,0.5", "Column 3", id="no heading"),
        pytest.param("SVN,L1M (ns) / 62,1 / 6x,0.5*", "Line 3", id="unreadable SVN and value"),
        pytest.param("SVN,L1M (ns) / 62,1 / 63;0.5", "Line 3", id="another separator"),
        pytest.param("63,0.5 / SVN,L1M (ns) / 62,1", "Line 1", id="above the headings"),
        pytest.param(
            'SVN,L1M (ns),Note / 62,1, / 74,2,"a / 63,0.5,b"', "quote marks", id="inside quote marks"
        ),
        pytest.param(
            "SVN 62 / Signal,Sigma (ps),ISC (ns) / L1M,20,1 / SVN 63 / L1M,5 ps",
            "wrong columns",
            id="a second list with fewer columns",
        ),
        pytest.param(
            "Signal (ns),SVN 62 / L1M,1 / SVN 77 / L2M,2", "both the headings", id="a label below a heading"
        ),
        pytest.param("SVN,ISC (ns),ISC x 10 / ,L1M,L2M / 62,1,5", "not a unit", id="a factor for a unit"),
        pytest.param("SVN,L1M (ns),L2M (×10^9 s) / 62,1,0.5", "not a unit", id="a positive power for a unit"),
        pytest.param(
            "SVN,Signal,ISC (ns) / 62,L1M,1 / 6x,L1M,2 / ,L2M,0.5", "Line 4", id="under an unreadable SVN"
        ),
        pytest.param(
            "SVN,Signal,ISC (ns) / 62,L1M,1 / ,L1C,0.5", "names no signal", id="unclear signal in a row"
        ),
        pytest.param("SVN 62 / L1C 0.5 ns / L1M 1 ns", "Line 2", id="unclear signal in a list"),
        pytest.param(
            "SVN,L1M (ns),L2M ± σ (ns) / 62,1,2 ± 0.1",
            "does not say for which signal",
            id="a sigma in the heading",
        ),
        pytest.param("SVN,L1M / ,ns / 62,1 / ,chips / 63,5", "not a unit", id="unknown unit in a unit row"),
        pytest.param(
            "in ns / SVN,L1M,L2M / 62,1, / ,ps, / 63,,6", "unclear whether", id="a unit row with a gap"
        ),
        pytest.param(
            "SVN,ISC (ns) / ,L1M / 62,1 / SVN,Sigma (ns) / ,L1M / 63,5",
            "may hold no delays",
            id="a second table of sigmas",
        ),
        pytest.param(
            "SVN,L1M (ns) / 62,1 / Block III,L1Cp (ns) / 74,5",
            "second table",
            id="a second table of another signal",
        ),
        pytest.param(
            "SVN,L1M (ns) / 62,1 /  / Revision,Pages / 2,14", "second table", id="a second table of no delays"
        ),
        pytest.param(
            "SVN,Signal,ISC (ns) / 62,L1M,1 / 63 (new),, / ,L2M,0.3",
            "SVN is missing",
            id="under an SVN with a remark",
        ),
        pytest.param(
            "SVN,L1M (ns),L2M (ns) / 62,1,12.61 ± 5 ps", "unclear whether", id="a tolerance in another unit"
        ),
        pytest.param("SVN 62 (ns) / L2M (0.42) / L1M 1", "accountant", id="brackets in a list"),
    ],
)
def test_no_figure_disappears_without_a_word(read, text, cause):
    values, proposal = read(text)

    assert values == {(62, "L1M"): 1}
    assert cause in " ".join(proposal.skipped)


@pytest.mark.parametrize("heading", ["L1 (m)", "L1 [m]", "L1_m"])
def test_metres_are_no_m_code(read, heading):
    values, proposal = read(f"SVN,L2M (ns),{heading} / 74,1,0.3")

    assert values == {(74, "L2M"): 1}
    assert "does not say for which signal" in proposal.skipped[0]


@pytest.mark.parametrize("unreadable", ["0.10*", "(0.10)", "#####"])
def test_a_row_with_an_unreadable_figure_is_not_taken_for_the_headings(read, unreadable):
    values, _ = read(
        "SVN Signal ISC (ns) Remark / 48 L1CA 0.10 see below / Note: SVN 99 is not measured yet"
        f" / 49 L1CA 0.10 see below / L1Cp {unreadable} to be confirmed / 50 L1CA 0.10 see below"
    )

    assert not any(signal == "L1Cp" for _, signal in values)


def test_a_remark_beside_an_empty_value_says_nothing_of_the_rows_below(read):
    values, proposal = read("SVN,Signal,ISC (ns),Remark / 74,L1Cp,0.5, / ,L1M,,in ps / ,L2M,0.25,")

    assert values == {(74, "L1Cp"): Decimal("0.5"), (74, "L2M"): Decimal("0.25")}
    assert proposal.skipped == []


def test_a_row_that_runs_into_its_remark_is_skipped_and_not_just_ignored(read):
    _, proposal = read("SVN L1CA (ns) L1Cp (ns) L1Cd (ns) Remark / 48 0.10 0.20*  see below")

    assert "has numbers, but it is unclear whose" in proposal.skipped[0]


def test_a_row_that_starts_with_a_prn_does_not_go_to_the_svn_above(read):
    values, proposal = read("SVN 48 / PRN 7 L1M 0.1 ns / PRN 18 L2M 0.2 ns")

    assert (48, "L2M") not in values
    assert "may name another satellite" in proposal.skipped[-1]


@pytest.mark.parametrize("gap", [" ", "   "])
def test_between_spaces_most_rows_may_lack_their_svn(read, gap):
    table = "SVN|Signal|ISC (ns) / 74|L1M|0.1 / |L2M|0.2 / |L1Cp|0.3 / 75|L1M|0.4 / |L2M|0.5 / |L1Cp|0.6"

    values, proposal = read(table.replace("|", gap))

    assert proposal.skipped == []
    assert values[74, "L1Cp"] == Decimal("0.3")
    assert values[75, "L1Cp"] == Decimal("0.6")


def test_a_unit_that_is_disputed_below_the_table_names_that_line(read):
    _, proposal = read("SVN,L1M (ns) / 74,0.5 / All values in ps")

    assert proposal.skipped == [
        "Line 2: it is unclear whether the unit is that of the headings or that of line 3."
    ]


def test_pasted_words_above_figures_make_a_table():
    assert pasted_table("vehicle   first   second\n81   1120   -310") is not None


def test_a_heading_may_start_with_a_digit():
    (grid,) = pasted_table("Vehicle   First [ps]   1-sigma\n81   1120   50\n82   980   50").grids

    assert find_header(grid).title(2) == "1-sigma"


@pytest.mark.parametrize("within_block", ["SV02", "SV10"])
def test_in_a_column_of_svns_sv_81_is_an_svn_but_a_number_within_a_block_is_not(read, within_block):
    values, proposal = read(f"SVN,L1M (ns) / SV 81,0.5 / {within_block},0.25")

    assert values == {(81, "L1M"): Decimal("0.5")}
    assert within_block in proposal.skipped[0]


def test_a_number_in_a_remark_is_called_ignored(read):
    _, proposal = read("Table 3 / SVN,L1M (ns) / 74,1")

    assert proposal.notes[0] == 'Line 1 is ignored: "Table 3"'


# What is never guessed


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("SVN,L1M (ns) / 62,1 / Values below in ps, / 63,5", id="a remark between the rows"),
        pytest.param("SVN,L1M (ns) / 62,1 / Block III (in ps), / 63,5", id="a subtitle between the rows"),
        pytest.param("All values × 0.1 / SVN,L1M (ns) / 62,1", id="a factor in the title"),
        pytest.param("(1e-10 s) / SVN,L1M (ns) / 62,1", id="a scaled unit in the title"),
    ],
)
def test_the_rows_below_a_line_that_disputes_their_unit_are_left_out(read, text):
    values, proposal = read(text)

    last_line = text.count(" / ") + 1
    assert proposal.skipped[0].startswith(f"Line {last_line}: it is unclear whether the unit")
    assert len(values) == text.count("62,1 /")


@pytest.mark.parametrize(
    "title",
    [
        pytest.param("ISC (ns x 10)", id="times ten"),
        pytest.param("ISC (ns/10)", id="divided by ten"),
        pytest.param("10 x ISC (ns)", id="factor first"),
        pytest.param("ISC (ns)\n;scale factor 0.1\n", id="on a line of its own"),
        pytest.param("Delays in ns, multiplied by 100", id="in words"),
    ],
)
def test_a_scale_in_a_title_is_not_dropped(read, title):
    _, proposal = read(f"{title} / SVN;L1M / 74;12.5")

    assert proposal.question.startswith("Which unit")


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("SVN,Signal,Measured (ns),Old value (ns) / 62,L1M,0.5,10", id="two candidates"),
        pytest.param("SVN 74 / Signal,Sigma (ns) / L1M,0.01", id="only a sigma"),
    ],
)
def test_the_column_of_the_values_is_never_guessed(read, text):
    values, proposal = read(text)

    assert proposal.question == "Which column holds the values?"
    assert values == {}


def nanoseconds(text):
    """Turn "74 L1Cp 0.61, 75 L1M 1.1" into values by SVN and signal."""
    values = {}
    for item in text.split(", "):
        svn, signal, value = item.split()
        values[int(svn), signal] = Decimal(value)
    return values


def skips(proposal, where):
    """Tell whether the proposal lists something as skipped there, such as at "Line 4"."""
    return any(cause.startswith(f"{where}:") for cause in proposal.skipped)


@pytest.mark.parametrize(
    "line",
    [
        "Space vehicle number 75",
        "Sat 75 results",
        "SVN 74 and 75",
        "Table 2. Magellan",
        "Magellan L1Cp 0.48 ns",
    ],
)
def test_a_line_that_may_name_another_satellite_ends_a_list(read, line):
    values, proposal = read(f"SVN 74 / L1Cp 0.61 ns / {line} / L1M 1.10 ns")

    assert values == nanoseconds("74 L1Cp 0.61")
    assert skips(proposal, "Line 4")


@pytest.mark.parametrize(
    "line", ["PRN 18", "GPS III SV02", "Magellan", "Compare with SVN 75", "The next vehicle had these"]
)
def test_after_such_a_line_the_next_svn_starts_a_new_list(read, line):
    values, proposal = read(f"SVN 74 / L1Cp 0.61 ns / {line} / L1M 1.10 ns / SVN 76 / L2M 1 ns")

    assert values == nanoseconds("74 L1Cp 0.61, 76 L2M 1")
    assert skips(proposal, "Line 4")


@pytest.mark.parametrize(
    "remark", ["Military signals", "Page 1 of 2", "SVN 74 was measured twice", "Measured at 25 °C"]
)
def test_a_plain_remark_does_not_end_a_list(read, remark):
    values, proposal = read(f"SVN 74 / L1Cp 0.61 ns / {remark} / L1M 1.25 ns")

    assert values == nanoseconds("74 L1Cp 0.61, 74 L1M 1.25")
    assert not proposal.skipped


@pytest.mark.parametrize(
    "remark", ["Factory Calibration", "Launched 2019-08-22", "Values for Block III", "UNCLASSIFIED"]
)
def test_a_remark_may_stand_between_an_svn_and_its_list(read, remark):
    values, proposal = read(f"SVN 74 / L1Cp 0.61 ns / SVN 75 / {remark} / L1M 1.1 ns")

    assert values == nanoseconds("74 L1Cp 0.61, 75 L1M 1.1")
    assert not proposal.skipped


@pytest.mark.parametrize("headings", ["Satellite,L2M factory (ns)", "L2M (ns),", "PRN,"])
def test_other_headings_end_a_table(read, headings):
    values, proposal = read(f"SVN,L1Cp (ns) / 74,0.61 / {headings} / 75,1.1")

    assert values == nanoseconds("74 L1Cp 0.61")
    assert skips(proposal, "Line 4")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param(
            "SVN 74 / L1Cp 0.61 ns / SVN 75 L1Cp 0.48 ns / L1M 1.10 ns",
            "74 L1Cp 0.61, 75 L1Cp 0.48, 75 L1M 1.1",
            id="an SVN on the line of its first figure",
        ),
        pytest.param(
            "SVN 74 / Signal,Sigma,ISC (ns) / L1Cp,1,0.61 / SVN 75 / L1Cp,2, / L1M,3,1.1",
            "74 L1Cp 0.61, 75 L1M 1.1",
            id="a sigma without a value",
        ),
        pytest.param(
            "SVN,L1Cp (ns),L1M (ns) / 74,0.61,NA / 75,NA,1.1",
            "74 L1Cp 0.61, 75 L1M 1.1",
            id="NA, with commas",
        ),
        pytest.param("SVN L1Cp (ns) L1M (ns) / 74 NA 1.25", "74 L1M 1.25", id="NA, with spaces"),
    ],
)
def test_a_figure_is_read_where_it_is_clear_whose_it_is(read, text, expected):
    values, proposal = read(text)

    assert values == nanoseconds(expected)
    assert not proposal.skipped


@pytest.mark.parametrize(
    ("text", "expected", "skipped"),
    [
        pytest.param(
            "SVN 74 / L1Cp 0.61 ns / Note: SVN 75 has not been measured yet / L1M 1.25 ns",
            "74 L1Cp 0.61",
            "Line 4",
            id="a note on another SVN",
        ),
        pytest.param(
            "SVN 74, / L1Cp,0.61 ns / SVN 75,has not been measured yet / L1M,1.25 ns",
            "74 L1Cp 0.61",
            "Line 4",
            id="a note on another SVN, in two cells",
        ),
        pytest.param(
            "SVN,Signal,ISC (ns) / ,L1Cp,0.61 / 74,L1Cd,0.55 / ,L1M,1.25 / ,L1Cp,0.48 / 75,L1Cd,0.42",
            "74 L1Cd 0.55, 75 L1Cd 0.42",
            "Line 5",
            id="SVNs in the middle of their rows",
        ),
        pytest.param(
            "SVN,Signal,ISC (ns) / 74,L1Cp,0.61 / ,PRN 18, / ,L1M,1.1",
            "74 L1Cp 0.61",
            "Line 4",
            id="a PRN among the signals",
        ),
        pytest.param(
            "SVN,PRN,Signal,ISC (ns) / 74,4,L1Cp,0.61 / ,18,L1M,1.1",
            "74 L1Cp 0.61",
            "Line 3",
            id="another PRN without an SVN",
        ),
        pytest.param(
            "SVN,PRN No.,Signal,ISC (ns) / 74,4,L1Cp,0.61 / ,18,L1M,1.25",
            "74 L1Cp 0.61",
            "Line 3",
            id="another PRN, under a longer heading",
        ),
        pytest.param(
            "(ns),SVN 74 / L1Cp,0.61 / (ns),PRN 18 / L1M,1.1",
            "74 L1Cp 0.61",
            "Line 4",
            id="a PRN as a second heading",
        ),
        pytest.param(
            "Signal,SVN 74 / L1Cp (ns),0.61 / Signal,76 / L1M (ns),0.1",
            "74 L1Cp 0.61",
            "Line 4",
            id="a bare number as a second heading",
        ),
        pytest.param(
            "SVN L1Cp (ns) L1M (ns) Notes / 74 0.61 1.25 final / 75 1.10 see below",
            "74 L1Cp 0.61, 74 L1M 1.25",
            "Line 3",
            id="a note that fills a gap",
        ),
        pytest.param(
            "SVN 74 / L1Cp 610 ps / PRN 18 L1M 1.25 ± 0.05",
            "74 L1Cp 0.61",
            "Line 3",
            id="a PRN on the line of a figure",
        ),
        pytest.param(
            "SVN L1Cp (ns) / 74 0.61 / SVN Sigma (ns) / 75 0.04",
            "74 L1Cp 0.61",
            "Line 4",
            id="a second table of sigmas",
        ),
        pytest.param(
            "SVN,L1Cp (ns) / 74,0.61 / ps, / 75,12",
            "74 L1Cp 0.61",
            "Line 4, SVN 75, L1Cp",
            id="a unit in the column of SVNs",
        ),
        pytest.param(
            "SVN,74,75 / PRN,4,18 / L1Cp (ns),0.61,0.48",
            "74 L1Cp 0.61, 75 L1Cp 0.48",
            "Line 2",
            id="a row of PRNs",
        ),
        pytest.param(
            "SVN 74 / L1Cp 610 ps / M-code L1 1250 ps",
            "74 L1Cp 0.61",
            "Line 3",
            id="a signal by another name",
        ),
    ],
)
def test_whose_a_figure_is_is_never_guessed(read, text, expected, skipped):
    values, proposal = read(text)

    assert values == nanoseconds(expected)
    assert skips(proposal, skipped)


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(
            "SVN L1Cp (ns) L1M (ns) Sigma Notes / 75 1.10 0.02 see below", id="a sigma that may fill a gap"
        ),
        pytest.param("SVN L1Cp (ns) L1M (ns) Notes / 75 1.10 2nd run", id="a note that starts with a digit"),
        pytest.param("SVN L1Cp (ns) L1M (ns) / 75 − 0.48", id="a dash or a minus"),
    ],
)
def test_which_column_a_figure_between_spaces_is_in_is_never_guessed(read, text):
    values, proposal = read(text)

    assert values == {}
    assert skips(proposal, "Line 2")
