"""A figure is read as its author meant it, or is listed as skipped with the cause."""

from decimal import Decimal

import pytest

from iscedit.changes.paste.pasting import pasted_table
from iscedit.changes.table_import import propose_table, tables_in
from iscedit.gnss.units import Unit
from iscedit.isc.document import Document
from iscedit.isc.loading import load_file
from iscedit.isc.values.typed import read_typed
from iscedit.system.errors import IscError


def values_of(table, gps):
    proposal = propose_table(Document.new(), table, gps, None)
    assert not proposal.question
    values = {
        (each.svn, one.signal): one.new.scaleb(9) for each in proposal.satellites for one in each.changes
    }
    return values, proposal


@pytest.fixture(params=["import", "paste"])
def read(request, write, gps):
    """Gives the nanoseconds by SVN and signal, and the proposal. ⇥ is a tab, and " / " a line break."""

    def read(text):
        text = text.replace("⇥", "\t").replace(" / ", "\n")
        if request.param == "paste":
            return values_of(pasted_table(text, gps.system), gps)
        return values_of(tables_in(load_file(write("a.csv", text)), gps.system)[""], gps)

    return read


TWO_BY_TWO = {(62, "L1M"): "0.5", (62, "L2M"): "-0.25", (63, "L1M"): "0.005", (63, "L2M"): "0.006"}


@pytest.mark.parametrize(
    "text",
    [
        "SVN,L1M,L2M,Remark / ,ns,ns,text / 62,0.5,-0.25,a / ,ps,ps,text / 63,5,6,b",
        "SVN L1M L2M Remark / ns ns text / 62 0.5 -0.25 a / ps ps text / 63 5 6 b",
        "SVN;L1M;L2M / Unit;[1e-9 s];[ns] / 62;0,5;-0,25 / Unit;×10⁻¹² s;(ps) / 63;5;6",
        'SVN⇥L1M (ns)⇥L2M (ns)⇥Source / 62⇥0.5⇥-0.25⇥" / 63⇥0.005⇥0.006⇥"',
        'SVN,L1M (ns),L2M (ns),Source / 62,0.5,-0.25," / 63,0.005,0.006,"',
        'SVN,Source,L1M (ns),L2M (ns) / 62,",0.5,-0.25 / 63,",0.005,0.006',
        'SVN⇥L1M (ns)⇥L2M (ns)⇥Dish / 62⇥0.5⇥-0.25⇥"big / 63⇥0.005⇥0.006⇥12"',
        'SVN,L1M (ns),L2M (ns),Source / 62,0.5,-0.25,"unclosed / 63,0.005,0.006,b',
        'SVN,L1M (ns),L2M (ns),Source / 62,0.5,-0.25,"two, ""odd"" / lines" / 63,0.005,0.006,L1M',
        'SVN⇥"ISC / L1M (ns)"⇥"L2M / (ns)" / 62⇥0.5⇥-0.25 / 63⇥0.005⇥0.006',
        "SVN,ISC (ns),,Sigma (ps), / ,L1M,L2M,L1M,L2M / 62,0.5,-0.25,1,2 / 63,0.005,0.006,3,4",
        ",Error (ps),,Factory (ns), / SVN,L1M,L2M,L1M,L2M / 62,1,2,0.5,-0.25 / 63,3,4,0.005,0.006",
        "Satellite,,ISC (ns),,Limit (ns) / SVN,PRN,L1M,L2M,L1Cp / 62,25,0.5,-0.25,3 / 63,1,0.005,0.006,3",
        "SVN,L1M (ns),,L2M (ns), / ,Sigma,Value,Sigma,Value / 62,1,0.5,2,-0.25 / 63,3,0.005,4,0.006",
        "ISC table,,Rev B / SVN,L1M (ns),L2M (ns) / Block IIF,, / 62,0.5,-0.25 / 63*,0.005,0.006",
        "SVN,Signal,ISC (ns) / 62,L1M,0.5 / ,L2M,-0.25 / 63,L1M,0.005 / ,L2M,0.006",
        "SVN;Signal;ISC (ns) / 62;L1M;0,5 / SVN;Signal;ISC (ns) / ;L2M;-0,25 / 63;L1M;0,005 / ;L2M;0,006",
        "SVN Signal ISC (ns) / 62 L1M 0.5 / L2M -0.25 / 63 L1M 0.005 / L2M 0.006",
        "Signal;SVN;Sigma;Value;Unit / L1M;62;1;0,5;ns / L2M;;1;-250;ps / L1M;63;1;5;ps / L2M;63;1;6;ps",
        "SVN,L1M (1e-10 s),L2M (×10⁻⁹ s) / 62,5,-0.25 / 63,0.05,0.006",
        "SVN L1M (1e-10 s) L2M (× 10^-9 s) / 62 5 -0.25 / 63 0.05 0.006",
        "In units of 0.1 nanoseconds / SVN,L1M,L2M / 62,5,-2.5 / 63,0.05,0.06",
        'SVN,L1M (ns),L2M (ns) / ="62",="0.5",\'-0.25 / \'63,"=""0,005""",0.006',
        "SVN L1M L2M / 62 5.0 × 10⁻¹⁰ (−2.5 ± 0.1)E-10 / 63 5 ± 1 ps 0,006 ± 0,001 ns",
        "Signal (ns),SVN 62,SVN 63,Sigma (ps),By / L1M,0.5,0.005,1,m / L2M,-0.25,0.006,1,in ps",
        "Subject:,Group delay,Rev C / SVN,L1M (ns),L2M (ns) / 62,0.5,-0.25 / 63,0.005,0.006",
        ",Approved by R. Harms,Notes / SVN,L1M (ns),L2M (ns) / ,(note 1), / 62,0.5,-0.25 / 63,0.005,0.006",
        ",ISC values and uncertainties (ns), / SVN,L1M,L2M / ,1σ,1σ / 62,0.5,-0.25 / 63,0.005,0.006",
        "SVN,ISC (ns),M-code (ns) / ,L1M,L2M / 62,0.5,-0.25 / SVN,ISC (ns),M-code (ns) / "
        ",L1M,L2M / 63,0.005,0.006",
        "SVN,L1M,L2M,Remark / ,ns,,a / 62,0.5,-0.25,a / ,psec,ps.,2026-05-01 / 63,5,6,b",
        "SVN,L1M,L2M,Remark / ,1e-9 s,1e-9 s,1 / 62,0.5,-0.25,a / ,1e-12 s,1e-12 s,2 / 63,5,6,b",
        "SVN,L1M,Unit,L2M, / 62,0.5,ns,-250,ps / 63,5,ps,0.006,ns",
        "SVN,L1M¹ (ns),L2M (ns) (note 1),L1M σ,L1 frequency / 62,0.5,-0.25,1,1575 / 63,0.005,0.006,1,1575",
        "Resolution (0.01 ns) / SVN,L1M ×10⁻⁹ s,L2M (ns) / 62,0.5,-0.25 / 63,0.005,0.006 / Date:,2026-05-01,",
        "|SVN|L1M (ns)|L2M (ns)| / |:--|===|--:| / |62|0.5|-0.25| / |63|0.005|0.006|",
        "SVN L1M (ns) L2M (ns) / 62 0.5 -0.25 / Page 1 of 2 / L1M values from SVN records / 63 0.005 0.006",
        "SVN,Ref,Signal,ISC (ns),Old value / 62,,,, / ,L1CA,L1M,0.5,1 / ,,L2M,-0.25,1 / "
        "63,,L1M,0.005,1 / ,,L2M,0.006,1",
        "SVN 62 / Signal,Frequency (MHz),ISC (ns) / L1M,1575.42,0.5 / L2M,1227.6,-0.25 / "
        "SVN 63 / L1M,5 ps / L2M,6 ps",
        "Quantity (ns),SVN 62,Date / L1M,0.5,2021 / L2M,-0.25,2021 / Quantity (ns),SVN 63,Date / "
        "L1M,0.005,2021 / See section 3.2,, / L2M,0.006,2021",
        "Signal,SVN 62,SVN 63 / ,ns,ps / L1M,0.5,5 / Unit,ps,ns / L2M,-250,0.006",
    ],
)
def test_these_tables_are_read_whole(read, text):
    values, proposal = read(text)
    assert (values, proposal.skipped) == ({cell: Decimal(ns) for cell, ns in TWO_BY_TWO.items()}, [])


@pytest.mark.parametrize(
    "text",
    [
        "6.1×10⁻¹⁰",
        "6.1 x 10^-10",
        "6.1·10−10",
        "6.1 * 10**(-10) s",
        "6.10 ± 0.05E-10",
        "(6.10 ± 0.05)E-10",
        "(6.10 ± 0.05) × 10⁻¹⁰ s",
        "6.1E-10 ± 5E-12",
        "0,61 ± 0,05",
        "0.61 +/- 5%",
        "610 ± 50 ps",
        "0.61 ns ± 50 ps",
        "\uff10\uff0e\uff16\uff11",
        '="0.61"',
        "'0.61",
    ],
)
def test_typing_and_tables_read_a_number_alike(read, text):
    assert read_typed(text, Unit.NANOSECONDS) == Decimal("0.61e-9")
    heading = "L1M" if "10" in text.replace("610", "") else "L1M (ns)"
    assert read(f"SVN⇥{heading} / 62⇥{text}")[0] == {(62, "L1M"): Decimal("0.61")}


def test_a_japanese_minus_and_parts_of_a_metre(read):
    assert read_typed("\uff0d\uff11\uff0e\uff12\uff15", Unit.NANOSECONDS) == Decimal("-1.25e-9")
    values, _ = read("SVN,L1M (cm),L2M [mm],L1Cp (ps) / 74,29.9792458,-299.792458,610 ± 50")
    assert values == {(74, "L1M"): 1, (74, "L2M"): -1, (74, "L1Cp"): Decimal("0.61")}


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("#######", "too narrow"),
        ("#N/A", "error value"),
        ("01. Mai", "a date"),
        ("1.5.2026", "a date"),
        ("May-25", "a date"),
        ("0.61*", "footnote"),
        ("0.61¹", "footnote"),
        ("0.61 (a)", "footnote"),
        ("0.61b", "footnote"),
        ("\x020.61", "control character"),
        ("\x1e0.61", "control character"),
        ("\x0c0.61", "control character"),
        ("\xad0.61", "control character"),
        ("(0.42)", "accountant's negative"),
        ("0.42-", "accountant's negative"),
        ("61%", "percentage"),
        ("0.61 ± 50 ps", "unclear whether"),
        ("0.61 ± 5E-2", "unclear whether"),
        ("6.1×103", "not a number"),
    ],
)
@pytest.mark.parametrize(
    "shape", ["SVN⇥L1M (ns) / 62⇥{}", "SVN⇥Signal⇥ISC (ns) / 62⇥L1M⇥{}", "(ns)⇥SVN 62 / L1M⇥{}"]
)
def test_a_cell_that_cannot_be_read_is_named_with_its_cause(read, shape, cell, cause):
    values, proposal = read(shape.format(cell))
    assert (values, cause in proposal.skipped[0]) == ({}, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("SVN,L1M (ns),L1C (ns) / 62,1,0.5", '"L1C (ns)"'),
        ("SVN,L1M (ns), / 62,1,0.5", "Column 3"),
        ("SVN,L1M (ns) / 62,1 / 6x,0.5*", "Line 3"),
        ("SVN,L1M (ns) / 62,1 / 63;0.5", "Line 3"),
        ("63,0.5 / SVN,L1M (ns) / 62,1", "Line 1"),
        ('SVN,L1M (ns),Note / 62,1,"a / 63,0.5,b"', "quote marks"),
        ("SVN,ISC (ns),ISC x 10 / ,L1M,L2M / 62,1,5", "not a unit"),
        ("SVN,L1M (ns),L2M (×10^9 s) / 62,1,0.5", "not a unit"),
        ("SVN,Signal,ISC (ns) / 62,L1M,1 / 6x,L1M,2 / ,L2M,0.5", "Line 4"),
        ("SVN,Signal,ISC (ns) / 62,L1M,1 / ,L1C,0.5", "names no signal"),
        ("SVN 62 / L1C 0.5 ns / L1M 1 ns", "Line 2"),
        ("SVN,L1M (ns),L2M ± σ (ns) / 62,1,2 ± 0.1", "names no one signal"),
        ("SVN,L1M / ,ns / 62,1 / ,chips / 63,5", "not a unit"),
        ("in ns / SVN,L1M,L2M / 62,1, / ,ps, / 63,,6", "unclear whether"),
        ("SVN,ISC (ns) / ,L1M / 62,1 / SVN,Sigma (ns) / ,L1M / 63,5", "second table"),
        ("SVN,L1M (ns) / 62,1 / Block III,L1Cp (ns) / 74,5", "second table"),
        ("SVN,L1M (ns) / 62,1 /  / Revision,Pages / 2,14", "second table"),
        ("SVN,Signal,ISC (ns) / 62,L1M,1 / 63 (new),, / ,L2M,0.3", "SVN is missing"),
        ("SVN,L1M (ns),L2M (ns) / 62,1,12.61 ± 5 ps", "unclear whether"),
        ("SVN,ISC (ns),New,Old value / ,L1M,L2M,L2M / 62,1,2,3", "more than one column"),
        ("SVN 62 (ns) / L2M (0.42) / L1M 1", "accountant"),
    ],
)
def test_no_figure_disappears_without_a_word(read, text, cause):
    values, proposal = read(text)
    assert (values, cause in " ".join(proposal.skipped)) == ({(62, "L1M"): 1}, True)


@pytest.mark.parametrize(
    "text",
    [
        "SVN,L1M (ns) / 62,1 / Values below in ps, / 63,5",
        "SVN,L1M (ns) / 62,1 / Block III (in ps), / 63,5",
        "All values × 0.1 / SVN,L1M (ns) / 62,1",
        "(1e-10 s) / SVN,L1M (ns) / 62,1",
    ],
)
def test_a_unit_that_the_table_disputes_is_refused(read, text):
    with pytest.raises(IscError, match="unclear whether the unit"):
        read(text)


@pytest.mark.parametrize(
    "text",
    ["SVN,Signal,Measured (ns),Old value (ns) / 62,L1M,0.5,10", "SVN 74 / Signal,Sigma (ns) / L1M,0.01"],
)
def test_the_column_of_the_values_is_never_guessed(read, text):
    with pytest.raises(IscError, match="unclear which column"):
        read(text)


def test_three_decimals_are_no_thousands_where_those_would_be_out_of_range(read):
    assert read("SVN,L1M (1e-10 s) / 62,6.125")[0] == {(62, "L1M"): Decimal("0.6125")}


@pytest.mark.parametrize(
    ("text", "right", "skipped"),
    [
        ("SVN 74 / L1Cp 0.61 ns / Note: SVN 75 has not been measured yet / L1M 1.25 ns", "74 L1Cp 0.61", 4),
        (
            "SVN 74 / L1Cp 0.61 ns / SVN 75 L1Cp 0.48 ns / L1M 1.10 ns",
            "74 L1Cp 0.61, 75 L1Cp 0.48, 75 L1M 1.1",
            0,
        ),
        *(
            (f"SVN 74 / L1Cp 0.61 ns / {name} / L1M 1.10 ns / SVN 76 / L2M 1 ns", "74 L1Cp 0.61, 76 L2M 1", 4)
            for name in (
                "PRN 18",
                "GPS III SV02",
                "Magellan",
                "Compare with SVN 75",
                "The next vehicle had these",
            )
        ),
        *(
            (f"SVN 74 / L1Cp 0.61 ns / {remark} / L1M 1.25 ns", "74 L1Cp 0.61, 74 L1M 1.25", 0)
            for remark in (
                "Military signals",
                "Page 1 of 2",
                "SVN 74 was measured twice",
                "Measured at 25 °C",
            )
        ),
        (
            "SVN,Signal,ISC (ns) / ,L1Cp,0.61 / 74,L1Cd,0.55 / ,L1M,1.25 / ,L1Cp,0.48 / 75,L1Cd,0.42",
            "74 L1Cd 0.55, 75 L1Cd 0.42",
            5,
        ),
        ("SVN,Signal,ISC (ns) / 74,L1Cp,0.61 / ,PRN 18, / ,L1M,1.1", "74 L1Cp 0.61", 4),
        ("SVN,PRN,Signal,ISC (ns) / 74,4,L1Cp,0.61 / ,18,L1M,1.1", "74 L1Cp 0.61", 3),
        ("(ns),SVN 74 / L1Cp,0.61 / (ns),PRN 18 / L1M,1.1", "74 L1Cp 0.61", 4),
        (
            "SVN 74 / Signal,Sigma,ISC (ns) / L1Cp,1,0.61 / SVN 75 / L1Cp,2, / L1M,3,1.1",
            "74 L1Cp 0.61, 75 L1M 1.1",
            0,
        ),
        ("SVN 74 and 75 / L1Cp 0.61 ns 0.48 ns / L1M 1.25 ns", "74 L1Cp 0.61, 75 L1Cp 0.48", 3),
        (
            "SVN L1Cp (ns) L1M (ns) Notes / 74 0.61 1.25 final / 75 1.10 see below",
            "74 L1Cp 0.61, 74 L1M 1.25",
            3,
        ),
        ("SVN L1Cp (ns) L1M (ns) Sigma Notes / 75 1.10 0.02 see below", "", 2),
        ("SVN 74 / L1Cp 610 ps / PRN 18 L1M 1.25 ± 0.05", "74 L1Cp 0.61", 3),
        *(
            (f"SVN 74 / L1Cp 0.61 ns / {name} / L1M 1.10 ns", "74 L1Cp 0.61", 4)
            for name in (
                "Space vehicle number 75",
                "Sat 75 results",
                "SVN 74 and 75",
                "Table 2. Magellan",
                "Magellan L1Cp 0.48 ns",
            )
        ),
        *(
            (f"SVN 74 / L1Cp 0.61 ns / SVN 75 / {remark} / L1M 1.1 ns", "74 L1Cp 0.61, 75 L1M 1.1", 0)
            for remark in (
                "Factory Calibration",
                "Launched 2019-08-22",
                "Values for Block III",
                "UNCLASSIFIED",
            )
        ),
        *(
            (f"SVN,L1Cp (ns) / 74,0.61 / {heading} / 75,1.1", "74 L1Cp 0.61", 3)
            for heading in ("Satellite,L2M factory (ns)", "L2M (ns),", "PRN,")
        ),
        ("SVN L1Cp (ns) / 74 0.61 / SVN Sigma (ns) / 75 0.04", "74 L1Cp 0.61", 3),
        ("SVN 74, / L1Cp,0.61 ns / SVN 75,has not been measured yet / L1M,1.25 ns", "74 L1Cp 0.61", 4),
        ("SVN L1Cp (ns) L1M (ns) Notes / 75 1.10 2nd run", "", 2),
        ("SVN L1Cp (ns) L1M (ns) / 75 − 0.48", "", 2),
        ("SVN,L1Cp (ns) / 74,0.61 / ps, / 75,12", "74 L1Cp 0.61", "4, L1Cp"),
        ("SVN,PRN No.,Signal,ISC (ns) / 74,4,L1Cp,0.61 / ,18,L1M,1.25", "74 L1Cp 0.61", 3),
        ("Signal,SVN 74 / L1Cp (ns),0.61 / Signal,76 / L1M (ns),0.1", "74 L1Cp 0.61", 4),
        ("SVN,74,75 / PRN,4,18 / L1Cp (ns),0.61,0.48", "74 L1Cp 0.61, 75 L1Cp 0.48", 2),
        ("SVN 74 / L1Cp 610 ps / M-code L1 1250 ps", "74 L1Cp 0.61", 3),
        ("SVN,L1Cp (ns),L1M (ns) / 74,0.61,NA / 75,NA,1.1", "74 L1Cp 0.61, 75 L1M 1.1", 0),
        ("SVN L1Cp (ns) L1M (ns) / 74 NA 1.25", "74 L1M 1.25", 0),
    ],
)
def test_whose_a_figure_is_is_never_guessed(read, text, right, skipped):
    values, proposal = read(text)
    expected = (each.split() for each in right.split(", ") if each)
    assert values == {(int(svn), signal): Decimal(ns) for svn, signal, ns in expected}
    assert (
        any(each.startswith(f"Line {skipped}:") for each in proposal.skipped)
        if skipped
        else not proposal.skipped
    )


@pytest.mark.parametrize(
    "title",
    [
        "ISC (ns x 10)",
        "ISC (ns/10)",
        "10 x ISC (ns)",
        "ISC (ns)\n;scale factor 0.1\n",
        "Delays in ns, multiplied by 100",
    ],
)
def test_a_scale_in_a_title_is_not_dropped(gps, title):
    table = pasted_table(f"{title}\nSVN;L1M\n74;12.5", gps.system)
    assert propose_table(Document.new(), table, gps, None).question == "Choose the unit"


@pytest.mark.parametrize("heading", ["L1 (m)", "L1 [m]", "L1_m"])
def test_metres_are_no_m_code(read, heading):
    values, proposal = read(f"SVN,L2M (ns),{heading} / 74,1,0.3")
    assert (values, "names no one signal" in proposal.skipped[0]) == ({(74, "L2M"): 1}, True)


def test_a_number_in_a_remark_is_called_ignored(read):
    assert read("Table 3 / SVN,L1M (ns) / 74,1")[1].notes[0] == 'Line 1 is ignored: "Table 3"'
