import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from iscedit.changes.paste.pasting import pasted, pasted_table
from iscedit.changes.table_import import propose_table
from iscedit.gnss.units import Unit
from iscedit.isc.document import Document
from iscedit.isc.export.text import copied
from iscedit.isc.syntax.quirks import Quirk
from iscedit.system.errors import IscError
from tests.builders import NA, ROWS, current_rows, isc_text, record, steps_of, token
from tests.fuzz.targets import check_table
from tests.isc.quirks import written_in

CLEAN = Document(isc_text())


def paste(text, selection=((0, 2),), shown=(0, 1, 2), unit=Unit.STEPS):
    return steps_of(pasted(CLEAN, text, selection, shown, unit).document)


def test_one_value_fills_the_selection_but_not_the_svn():
    assert paste("5 lsb\r\n", [(0, 0), (0, 1), (2, 9)]) == ROWS | {
        50: [5, *ROWS[50][1:]],
        74: [*ROWS[74][:8], 5],
    }


@pytest.mark.parametrize("text", ["1\t-2\r\n3\tn/a\r\n", "1 lsb  -2 lsb\n3 n/a"])
def test_a_block_runs_down_the_rows_as_shown(text):
    result = paste(text, [(2, 8)], shown=(1, 2, 0))
    assert (result[74][7:], result[50][7:], result[62]) == ([1, -2], [3, NA], ROWS[62])


def test_whole_records_go_to_their_own_svn():
    text = f"{record(74, range(1, 10))}\n{record(63, range(11, 20))}\n"
    assert paste(text, []) == ROWS | {74: list(range(1, 10)), 63: list(range(11, 20))}


def test_records_copied_from_a_pdf():
    text = written_in({Quirk.STRANDED_MINUS, Quirk.WRAPPED_HEADER}).decode()
    assert steps_of(pasted(Document.new(), text, [], [], Unit.METRES).document) == ROWS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1\t2\n3\tx", 'SVN 62, L1Cp: "x" is not a number'),
        ("1\t2\n3", "different numbers"),
        ("1\n2\n3\n4", "4 rows do not fit"),
        ("1\t" * 8 + "1", "9 columns do not fit"),
        ("- 5", "not a number"),
        ("1 250 ps", "one number or two"),
        ("-1,250 ps", "thousands"),
        ("50\t1\t2", "look like SVNs"),
        (isc_text().replace(token(-71), ""), "line 5"),
        (isc_text().replace("L1Cp\tL1Cd", "L1Cd\tL1Cp"), "header"),
        ("\n", "no values"),
        ("==", "no values"),
    ],
)
def test_a_bad_paste_is_refused_whole(text, cause):
    with pytest.raises(IscError, match=cause):
        paste(text)


def test_ten_numbers_in_a_block_are_no_wrapped_record():
    result = paste("62\t1\t2\t3\t4\n-5\t6\t7\t8\t9\n")
    assert (result[50][1:6], result[62][1:6]) == ([62, 1, 2, 3, 4], [-5, 6, 7, 8, 9])


def test_values_pasted_on_a_whole_row_never_rename_it():
    row = [(2, column) for column in range(10)]
    assert paste("-1" + "\t2" * 8, row)[74] == paste("-1" + "\n2" * 8, row)[74] == [-1, *[2] * 8]
    with pytest.raises(IscError, match="would change SVNs"):
        paste("75" + "\t2" * 8, row[:1])


ODD = Document(
    isc_text(current_rows())
    .replace(token(0), "1.23456789012345678d-9", 1)
    .replace(token(0), "1.0000001e-9", 1)
    .replace(token(0), "0.5123", 1)
    .replace(token(0), "-1.19E-07", 1)
    .replace(token(0), "junk", 1)
)
SHOWN_AS = [None, "{:.2E}", "{:.4E}", "{:.5E}", "{:.6G}", "{:.3G}", "{:.15G}", "{:.17G}", "{:.20f}"]
cells = st.tuples(st.integers(0, 27), st.integers(0, 9))
blocks = st.builds(
    lambda a, b: {
        (r, c)
        for r in range(min(a[0], b[0]), max(a[0], b[0]) + 1)
        for c in range(min(a[1], b[1]), max(a[1], b[1]) + 1)
    },
    cells,
    cells,
)
selections = st.one_of(st.sets(cells, min_size=1, max_size=6), blocks, st.builds(set.union, blocks, blocks))


def through_a_spreadsheet(text, number_format, mark="."):
    def shown(number):
        return number_format.format(float(number[0])).replace(".", mark)

    return (
        re.sub(r"(?i)-?\d\.\d+(e.\d+)?", shown, text).replace("\n", "\r\n") + "\r\n"
        if number_format
        else text
    )


@given(
    selections,
    st.permutations(range(28)),
    st.sampled_from(SHOWN_AS),
    st.sampled_from(".,"),
    st.sampled_from(list(Unit)),
    st.booleans(),
)
def test_copying_any_selection_and_pasting_it_back_changes_no_byte(
    gps, selected, rows, number_format, mark, unit, with_headings
):
    selection = sorted(selected, key=lambda cell: (rows.index(cell[0]), cell[1]))
    text = through_a_spreadsheet(copied(ODD, selection, rows, with_headings), number_format, mark)
    if not with_headings:
        assert pasted_table(text, gps.system) is None
        assert pasted(ODD, text, selection, rows, unit).document == ODD
    elif any(column for _, column in selection):
        assert not propose_table(ODD, pasted_table(text, gps.system), gps, None).satellites


@pytest.mark.parametrize("number_format", ["{:.2E}", "{:.1E}"])
def test_one_changed_cell_of_a_rounded_table(number_format):
    document, rows = Document(isc_text(current_rows())), range(28)
    text = copied(document, [(row, column) for row in rows for column in range(10)], rows, False)
    text = through_a_spreadsheet(text.replace(token(187), "4.5e-9"), number_format)
    result = pasted(document, text, [(0, 0)], rows, Unit.NANOSECONDS)
    assert result.document.text() == document.text().replace(token(187), "4.5000000000000E-09")
    assert result.report.startswith("The paste set 1 cell, in seconds. Kept the full digits of 139 values")


@pytest.mark.parametrize(
    ("text", "steps"), [("5.4", 5.4e-9), ("5", 5e-9), ("5.42", 5.42e-9), ("-1.19E-07", -(2.0**-23))]
)
def test_a_short_number_on_its_own_is_meant_as_it_stands(text, steps):
    value = pasted(CLEAN, text, [(0, 5)], (0, 1, 2), Unit.NANOSECONDS).document.records[0].value(5)
    assert float(value) == pytest.approx(steps, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    "text", ["74\t0.61", "SVN74\t0.61", "0.61\t84", "84\t1\n85\t2", "62\n74", "7.40E+01\t0.61", "74.00\t0.61"]
)
def test_svns_are_never_taken_for_delays(text):
    with pytest.raises(IscError, match="look like SVNs"):
        paste(text, unit=Unit.NANOSECONDS)


def test_scattered_cells_keep_their_places():
    text = copied(CLEAN, [(0, 2), (0, 5), (2, 5)], (0, 1, 2), False)
    target = Document(isc_text(dict.fromkeys((1, 2, 3), [0] * 9)))
    result = steps_of(pasted(target, text, [(0, 2)], (0, 1, 2), Unit.METRES).document)
    assert [(row[1], row[4], sum(map(bool, row))) for row in result.values()] == [
        (-11, 186, 2),
        (0, 0, 0),
        (0, 114, 1),
    ]


@pytest.mark.parametrize("selection", [[(1, 2), (1, 5), (1, 6)], [(1, 2), (2, 2)], [(1, 2), (2, 5)]])
def test_another_shape_is_refused(selection):
    with pytest.raises(IscError, match="do not match"):
        paste("1\t2", selection)


WORDS = [
    "SVN",
    "74",
    "SVN 62",
    "L1M",
    "L2C (ns)",
    "in ps",
    "-",
    "1.5",
    "1e999",
    "n/a",
    '"',
    "(m)",
    *"\t\t\n\n ,;|",
]


@given(st.lists(st.sampled_from(WORDS), max_size=25))
def test_no_text_brings_an_error_in(words):
    check_table(noise := "".join(words).encode())
    # As a cell of a sound table, the same words must not cost that its value.
    table = b"SVN\tL1M (lsb)\tRemark\n74\t5\t" + re.sub(rb"[\t\n]", b" ", noise)
    assert steps_of(check_table(table))[74][7] == 5


def test_empty_cells_at_the_ends_of_a_column_keep_their_rows():
    for selection in ([(0, 8)], [(0, 8), (1, 8), (2, 8)]):
        assert [row[7] for row in paste("\r\n5\r\n\r\n", selection).values()] == [0, 5, 33]


def test_a_short_number_in_a_rounded_table_is_an_edit():
    text = through_a_spreadsheet(
        copied(CLEAN, [(row, each) for row in range(3) for each in range(10)], range(3), False), "{:.2E}"
    )
    result = pasted(CLEAN, text.replace("5.41E-09", "5E-09"), [(0, 0)], range(3), Unit.NANOSECONDS)
    assert result.document.text() == isc_text().replace(token(186), "5.0000000000000E-09")


def test_rs_empty_cell_changes_nothing():
    result = pasted(Document(isc_text()), "NA\t1", [(2, 8)], [0, 1, 2], Unit.STEPS).document
    assert steps_of(result)[74][7:] == [ROWS[74][7], 1]
