"""A figure is read as its author meant it, or is listed as skipped with the cause."""

import csv
import io
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from iscedit.changes.paste import pasted_table
from iscedit.changes.table_import import propose_table, tables_in
from iscedit.isc.document import Document
from iscedit.isc.editing.typing import read_typed
from iscedit.isc.storage import load_file
from iscedit.isc.units import Unit
from iscedit.system.errors import IscError
from tests.builders import workbook_bytes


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
        ("63,0.5 / SVN,L1M (ns) / 62,1", "above the headings"),
        ('SVN,L1M (ns),Note / 62,1,"a / 63,0.5,b"', "quote marks"),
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


SIGNALS = ["L1CA", "L1Cp", "L1Cd", "L2C", "L1M", "L2M"]
PER_NANOSECOND = {"ns": 1, "ps": 1000, "1e-10 s": 10}
REMARKS = ["", "a", '"', '12"', '"open', "see L1M", "m", "two\nlines", "x, y; z", "2020", "in ps", "SVN 3"]
SPELLINGS = ["{}", "{}", "{} ± 0.05", "'{}", "{}*", "({})", "#####", "{}E+00", "{}×10^0"]
UNREADABLE = ("{}*", "({})", "#####")


@st.composite
def tables(draw):
    """Gives rows of cells, and for each figure its nanoseconds, or None if it is spoilt."""
    svns = draw(st.lists(st.integers(48, 83), min_size=1, max_size=4, unique=True))
    signals = draw(st.lists(st.sampled_from(SIGNALS), min_size=1, max_size=3, unique=True))
    shape = draw(st.sampled_from(["wide", "unit rows", "groups", "long", "transposed"]))
    units, remarks, meant = st.sampled_from(list(PER_NANOSECOND)), st.sampled_from(REMARKS), {}
    unit = draw(units)

    def figure(svn, signal):
        value, spelling = Decimal(draw(st.integers(-99, 99))) / 100, draw(st.sampled_from(SPELLINGS))
        meant[svn, signal] = None if spelling in UNREADABLE else value
        return spelling.format(f"{value * PER_NANOSECOND[unit]:.2f}")

    rows = [["Factory report"]] * draw(st.booleans())
    if shape == "transposed":
        rows.append([f"Signal ({unit})", *(f"SVN {svn}" for svn in svns), "Remark"])
        rows += [[signal, *(figure(svn, signal) for svn in svns), draw(remarks)] for signal in signals]
    elif shape == "long":
        rows.append(["SVN", "Signal", f"ISC ({unit})", "Remark"])
        for svn in svns:
            rows += [
                ["" if at else str(svn), each, figure(svn, each), draw(remarks)]
                for at, each in enumerate(signals)
            ]
    else:
        gap = [""] * (len(signals) - 1)
        rows += {
            "wide": [["SVN", *(f"{signal} ({unit})" for signal in signals), "Remark"]],
            "unit rows": [["SVN", *signals, "Remark"]],
            "groups": [
                ["SVN", "Sigma (ps)", *gap, f"ISC ({unit})", *gap, "Remark"],
                ["", *signals, *signals, ""],
            ],
        }[shape]
        for svn in svns:
            if shape == "unit rows" and (svn == svns[0] or draw(st.booleans())):
                unit = draw(units)
                rows.append(["", *[f"({unit})"] * len(signals), "text"])
            sigmas = ["7"] * len(signals) * (shape == "groups")
            rows.append([str(svn), *sigmas, *(figure(svn, signal) for signal in signals), draw(remarks)])
    return rows, meant


@given(tables(), st.sampled_from(["\t", ",", ";", "raw tabs", "workbook"]))
def test_every_figure_of_any_table_is_read_or_named(write, gps, table, form):
    rows, meant = table
    if form == "workbook":
        content = workbook_bytes(Data=rows)
    elif form == "raw tabs":  # as from a web page, where nothing is quoted
        content = "\n".join("\t".join(row).replace("\n", " ") for row in rows)
    else:
        csv.writer(stream := io.StringIO(), delimiter=form).writerows(rows)
        content = stream.getvalue()
    (read,) = tables_in(load_file(write("table", content)), gps.system).values()
    values, proposal = values_of(read, gps)
    assert values == {cell: value for cell, value in meant.items() if value is not None}
    spoilt = [f"SVN {svn}, {signal}:" for (svn, signal), value in meant.items() if value is None]
    assert len(proposal.skipped) == len(spoilt)
    assert all(any(name in reason for reason in proposal.skipped) for name in spoilt)
