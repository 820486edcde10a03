import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from iscedit.changes.paste.pasting import pasted, pasted_table
from iscedit.changes.table_import import read_table
from iscedit.gnss.units import Unit
from iscedit.isc.columns import COLUMNS
from iscedit.isc.document import Document
from iscedit.isc.export.text import copied
from iscedit.isc.syntax.quirks import Quirk
from iscedit.system.errors import IscError
from iscedit.tables.roles import Choices
from tests.builders import NA, ROWS, current_rows, isc_text, record, steps_of, token
from tests.fuzz.targets import check_table
from tests.isc.quirks import written_in

ALL_COLUMNS = range(len(COLUMNS))
SVN, TGD, L1CA, L1CP, L1CD, L2C, L5I5, L5Q5, L1M, L2M = ALL_COLUMNS

CLEAN = Document(isc_text())  # SVNs 50, 62 and 74
CLEAN_ROWS = range(3)
CONSTELLATION_ROWS = range(28)  # of a file with `current_rows()`


def paste(text, selection=((0, L1CA),), shown_rows=CLEAN_ROWS, unit=Unit.STEPS):
    """Paste into the clean file, and return each satellite's nine values in steps."""
    return steps_of(pasted(CLEAN, text, selection, shown_rows, unit).document)


def between(steps, first_column, last_column):
    """Return those of a satellite's nine values that are in these columns, or between them."""
    return steps[first_column - TGD : last_column - TGD + 1]


def in_column(steps, column):
    return steps[column - TGD]


def whole_rows(rows):
    return [(row, column) for row in rows for column in ALL_COLUMNS]


def through_a_spreadsheet(text, number_format, decimal_mark="."):
    """Return the text as a spreadsheet gives it back: with only the digits that it shows."""
    if number_format is None:
        return text

    def shown(number):
        return number_format.format(float(number[0])).replace(".", decimal_mark)

    rounded = re.sub(r"(?i)-?\d\.\d+(e.\d+)?", shown, text)
    return rounded.replace("\n", "\r\n") + "\r\n"


def test_one_value_fills_the_selection_but_not_the_svn():
    result = paste("5 lsb\r\n", selection=[(0, SVN), (0, TGD), (2, L2M)])

    assert result == ROWS | {50: [5, *ROWS[50][1:]], 74: [*ROWS[74][:8], 5]}


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("1\t-2\r\n3\tn/a\r\n", id="tabs"),
        pytest.param("1 lsb  -2 lsb\n3 n/a", id="spaces and units"),
    ],
)
def test_a_block_runs_down_the_rows_as_shown(text):
    result = paste(text, selection=[(2, L1M)], shown_rows=(1, 2, 0))

    assert between(result[74], L1M, L2M) == [1, -2]
    assert between(result[50], L1M, L2M) == [3, NA]
    assert result[62] == ROWS[62]


def test_whole_records_go_to_their_own_svn():
    text = f"{record(74, range(1, 10))}\n{record(63, range(11, 20))}\n"

    assert paste(text, selection=[]) == ROWS | {74: list(range(1, 10)), 63: list(range(11, 20))}


def test_records_copied_from_a_pdf():
    text = written_in({Quirk.STRANDED_MINUS, Quirk.WRAPPED_HEADER}).decode()

    result = pasted(Document.new(), text, selection=[], shown_rows=[], unit=Unit.METRES)

    assert steps_of(result.document) == ROWS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        pytest.param("1\t2\n3\tx", 'SVN 62, L1Cp: "x" is not a number', id="one bad value"),
        pytest.param("1\t2\n3", "different numbers", id="ragged rows"),
        pytest.param("1\n2\n3\n4", "4 rows do not fit", id="too many rows"),
        pytest.param("1\t" * 8 + "1", "it has 9 columns, but", id="too many columns"),
        pytest.param("- 5", "not a number", id="detached minus"),
        pytest.param("1 250 ps", "one number or two", id="space among the digits"),
        pytest.param("-1,250 ps", "thousands", id="comma among the digits"),
        pytest.param("50\t1\t2", "look like SVNs", id="SVN among the delays"),
        pytest.param(isc_text().replace(token(-71), ""), "line 5", id="file with a short record"),
        pytest.param(
            isc_text().replace("L1Cp\tL1Cd", "L1Cd\tL1Cp"), "header", id="file with swapped columns"
        ),
        pytest.param("\n", "no values", id="blank line"),
        pytest.param("==", "no values", id="ruled line"),
    ],
)
def test_a_bad_paste_is_refused_whole(text, cause):
    with pytest.raises(IscError, match=cause):
        paste(text)


def test_ten_numbers_in_a_block_are_no_wrapped_record():
    result = paste("62\t1\t2\t3\t4\n-5\t6\t7\t8\t9\n")

    assert between(result[50], L1CA, L5I5) == [62, 1, 2, 3, 4]
    assert between(result[62], L1CA, L5I5) == [-5, 6, 7, 8, 9]


@pytest.mark.parametrize("separator", [pytest.param("\t", id="as a row"), pytest.param("\n", id="as a list")])
def test_nine_values_pasted_on_a_whole_row_skip_its_svn(separator):
    text = separator.join(["-1", *["2"] * 8])

    assert paste(text, selection=whole_rows([2]))[74] == [-1, *[2] * 8]


def test_values_pasted_on_an_svn_never_change_it():
    with pytest.raises(IscError, match="would change SVNs"):
        paste("75" + "\t2" * 8, selection=[(2, SVN)])


WITH_ODD_VALUES = Document(
    isc_text(current_rows())
    .replace(token(0), "1.23456789012345678d-9", 1)  # more digits than a spreadsheet holds
    .replace(token(0), "1.0000001e-9", 1)  # rounds to a short number
    .replace(token(0), "0.5123", 1)  # out of range
    .replace(token(0), "-1.19E-07", 1)  # the n/a marker, rounded
    .replace(token(0), "junk", 1)
)
NUMBER_FORMATS = [None, "{:.2E}", "{:.4E}", "{:.5E}", "{:.6G}", "{:.3G}", "{:.15G}", "{:.17G}", "{:.20f}"]


def block_between(one_corner, other_corner):
    one_row, one_column = one_corner
    other_row, other_column = other_corner
    rows = range(min(one_row, other_row), max(one_row, other_row) + 1)
    columns = range(min(one_column, other_column), max(one_column, other_column) + 1)
    return {(row, column) for row in rows for column in columns}


cells = st.tuples(st.integers(0, CONSTELLATION_ROWS[-1]), st.integers(SVN, L2M))
blocks = st.builds(block_between, cells, cells)
selections = st.one_of(st.sets(cells, min_size=1, max_size=6), blocks, st.builds(set.union, blocks, blocks))


@given(
    selected=selections,
    shown_rows=st.permutations(CONSTELLATION_ROWS),
    number_format=st.sampled_from(NUMBER_FORMATS),
    decimal_mark=st.sampled_from(".,"),
    unit=st.sampled_from(list(Unit)),
    with_headings=st.booleans(),
)
def test_copying_any_selection_and_pasting_it_back_changes_no_byte(
    gps, selected, shown_rows, number_format, decimal_mark, unit, with_headings
):
    document = WITH_ODD_VALUES
    selection = [cell for cell in whole_rows(shown_rows) if cell in selected]

    text = copied(document, selection, shown_rows, with_headings)
    text = through_a_spreadsheet(text, number_format, decimal_mark)

    if not with_headings:
        assert pasted_table(text) is None
        assert pasted(document, text, selection, shown_rows, unit).document == document
    elif any(column != SVN for _, column in selection):
        (grid,) = pasted_table(text).grids
        reading = read_table(document, grid, gps, Choices())
        assert reading.question is None
        assert not reading.proposal.satellites


@pytest.mark.parametrize(
    "number_format",
    [
        pytest.param("{:.2E}", id="three digits"),
        pytest.param("{:.1E}", id="two digits"),
    ],
)
def test_one_changed_cell_of_a_rounded_table(number_format):
    document = Document(isc_text(current_rows()))
    text = copied(document, whole_rows(CONSTELLATION_ROWS), CONSTELLATION_ROWS, with_headings=False)
    text = through_a_spreadsheet(text.replace(token(187), "4.5e-9"), number_format)

    result = pasted(document, text, [(0, SVN)], CONSTELLATION_ROWS, Unit.NANOSECONDS)

    assert result.document.text() == document.text().replace(token(187), "4.5000000000000E-09")
    assert result.report.startswith("The paste set 1 cell, in seconds. 139 values differed only by rounding")
    assert "1 new value seems rounded" in result.report


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        pytest.param("5.4", 5.4e-9, id="two digits"),
        pytest.param("5", 5e-9, id="one digit"),
        pytest.param("5.42", 5.42e-9, id="three digits"),
        pytest.param("-1.19E-07", -(2.0**-23), id="rounded marker for not available"),
    ],
)
def test_a_short_number_on_its_own_is_meant_as_it_stands(text, seconds):
    result = pasted(CLEAN, text, [(0, L2C)], CLEAN_ROWS, Unit.NANOSECONDS)  # onto 5.413 ns

    value = result.document.records[0].value(L2C)
    assert float(value) == pytest.approx(seconds, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("74\t0.61", id="SVN of the file"),
        pytest.param("SVN74\t0.61", id="labelled SVN"),
        pytest.param("0.61\t84", id="SVN after the value"),
        pytest.param("84\t1\n85\t2", id="too large for delays"),
        pytest.param("62\n74", id="column of SVNs"),
        pytest.param("7.40E+01\t0.61", id="SVN with an exponent"),
        pytest.param("74.00\t0.61", id="SVN with decimals"),
    ],
)
def test_svns_are_never_taken_for_delays(text):
    with pytest.raises(IscError, match="look like SVNs"):
        paste(text, unit=Unit.NANOSECONDS)


def test_scattered_cells_keep_their_places():
    text = copied(CLEAN, [(0, L1CA), (0, L2C), (2, L2C)], CLEAN_ROWS, with_headings=False)
    all_zeros = Document(isc_text(dict.fromkeys((1, 2, 3), [0] * 9)))

    result = pasted(all_zeros, text, [(0, L1CA)], CLEAN_ROWS, Unit.METRES)

    assert list(steps_of(result.document).values()) == [
        [0, -11, 0, 0, 186, 0, 0, 0, 0],
        [0, 0, 0, 0, 0, 0, 0, 0, 0],
        [0, 0, 0, 0, 114, 0, 0, 0, 0],
    ]


@pytest.mark.parametrize(
    "selection",
    [
        pytest.param([(1, L1CA), (1, L2C), (1, L5I5)], id="three cells of a row"),
        pytest.param([(1, L1CA), (2, L1CA)], id="a column"),
        pytest.param([(1, L1CA), (2, L2C)], id="two cells askew"),
    ],
)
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
    noise = "".join(words).encode()
    check_table(noise)

    # As a cell of a sound table, the same words must not cost that its value.
    table = b"SVN\tL1M (lsb)\tRemark\n74\t5\t" + re.sub(rb"[\t\n]", b" ", noise)
    result = steps_of(check_table(table, with_random_choices=False))
    assert in_column(result[74], L1M) == 5


@pytest.mark.parametrize(
    "selection",
    [
        pytest.param([(0, L1M)], id="first cell selected"),
        pytest.param([(0, L1M), (1, L1M), (2, L1M)], id="whole column selected"),
    ],
)
def test_empty_cells_at_the_ends_of_a_column_keep_their_rows(selection):
    result = paste("\r\n5\r\n\r\n", selection)

    assert [in_column(steps, L1M) for steps in result.values()] == [0, 5, 33]


def test_a_short_number_in_a_rounded_table_is_an_edit():
    text = copied(CLEAN, whole_rows(CLEAN_ROWS), CLEAN_ROWS, with_headings=False)
    text = through_a_spreadsheet(text, "{:.2E}").replace("5.41E-09", "5E-09")

    result = pasted(CLEAN, text, [(0, SVN)], CLEAN_ROWS, Unit.NANOSECONDS)

    assert result.document.text() == isc_text().replace(token(186), "5.0000000000000E-09")


def test_an_empty_cell_as_r_writes_it_changes_nothing():
    result = paste("NA\t1", selection=[(2, L1M)])

    assert between(result[74], L1M, L2M) == [in_column(ROWS[74], L1M), 1]
