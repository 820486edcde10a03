from decimal import Decimal

import pytest

from iscedit.isc.baseline import saved_rows
from iscedit.isc.document import Document
from iscedit.isc.editing.cells import with_typed, with_values
from iscedit.isc.editing.lines import (
    leading_comments,
    with_leading_comments,
    with_line,
)
from iscedit.isc.editing.paste import pasted
from iscedit.isc.editing.rows import with_duplicate, with_new_rows, without_rows
from iscedit.isc.syntax.encoding import UnencodableText
from iscedit.isc.syntax.forms import Form
from iscedit.isc.units import Unit
from iscedit.system.errors import IscError
from tests.builders import HEADER, NA, ROWS, isc_lines, isc_text, record, steps_of, token
from tests.isc.forms import written_in

CLEAN = Document(isc_text())
VALUES = [Decimal("-1.5e-9"), *[Decimal(0)] * 8]


@pytest.mark.parametrize(
    ("existing", "added"),
    [
        ("5 1.000e-9" + " 0.0" * 8 + "\n", "7 -1.500e-9" + " 0.0" * 8 + "\n"),
        ("5;1,00D-09" + ";0" * 8 + "\r", "7;-1,50D-09" + ";0" * 8 + "\r"),
        ("  5   1.0E-009" + "   0.0E+000" * 8 + "\n", "  7  -1.5E-009" + "   0.0E+000" * 8 + "\n"),
        ('5,"1,0E-09"' + ",0" * 8 + "\n", '7,"-1.5E-09"' + ",0" * 8 + "\n"),
        ("5 1.0E-09" + " 0" * 8 + " // note", "\r\n7 -1.5E-09" + " 0" * 8),
        ("", "7\t-1.5000000000000E-09" + "\t0.000000000000E+00" * 8 + "\r\n"),
    ],
)
def test_new_rows_follow_the_style(existing, added):
    assert with_new_rows(Document(existing), {7: VALUES}).text() == existing + added


def test_a_style_never_costs_digits():
    document = with_typed(
        Document("5 1.0E-09" + " 0" * 8), {(0, 2): "1.234567890123456789"}, Unit.NANOSECONDS
    )
    assert document.records[0].token(2) == "1.234567890123456789E-09"


def test_rows_go_in_svn_order():
    document = with_new_rows(CLEAN, dict.fromkeys([80, 1, 63, 61], VALUES))
    assert list(steps_of(document)) == [1, 50, 61, 62, 63, 74, 80]
    assert without_rows(document, [0, 2, 4, 6]) == CLEAN


def test_an_svn_cannot_be_repeated():
    with pytest.raises(IscError, match="already"):
        with_typed(CLEAN, {(0, 0): "62"}, Unit.NANOSECONDS)
    with pytest.raises(IscError, match="already"):
        with_duplicate(CLEAN, 0, 62)


def test_a_short_record_is_never_filled_up():
    with pytest.raises(IscError, match="too few fields"):
        with_values(Document(record(62, ROWS[62][1:])), {(0, 9): Decimal(0)})


def test_rows_keep_their_saved_record_through_edits():
    document = with_typed(CLEAN, {(1, 0): "63", (2, 2): "1"}, Unit.NANOSECONDS)
    document = with_new_rows(without_rows(document, [0]), {70: VALUES})
    assert saved_rows(document, CLEAN) == [CLEAN.records[1], None, CLEAN.records[2]]


def test_comments_are_edited_line_by_line():
    document = Document.from_bytes(
        b"ODTK.V.6.4.0;\n\n//one\r\n\n// tw\x81o\n//  three\n" + isc_lines()[3].encode()
    )
    assert leading_comments(document) == ["one", "tw\udc81o", " three"]
    edited = with_leading_comments(document, ["zero", "one", "tw\udc81o!"])
    assert edited.to_bytes().startswith(b"ODTK.V.6.4.0;\n\n// zero\n//one\r\n\n// tw\x81o!\n50\t")


def test_a_comment_never_splits_a_wrapped_header():
    document = Document.from_bytes(written_in({Form.WRAPPED_HEADER}))
    edited = with_leading_comments(document, [*leading_comments(document), "last"])
    assert "L2M\r\n// last\r\n50" in edited.text()


def test_a_character_outside_the_encoding_is_refused():
    document = Document.from_bytes(isc_text().replace("Delays", "Zürich").encode("cp1252"))
    with pytest.raises(UnencodableText, match="U\\+03A9"):
        with_line(document, 2, "// Ω")
    assert "Zürich".encode() in document.in_utf8().to_bytes()


def paste(text, selection=((0, 2),), shown=(0, 1, 2), unit=Unit.STEPS):
    return steps_of(pasted(CLEAN, text, selection, shown, unit))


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
    text = written_in({Form.STRANDED_MINUS, Form.WRAPPED_HEADER}).decode()
    assert steps_of(pasted(Document.new(), text, [], [], Unit.METRES)) == ROWS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1\t2\n3\tx", 'SVN 62, L1Cp: "x" is not a number'),
        ("1\t\n3\t4", "empty"),
        ("1\t2\n3", "different numbers"),
        ("1\n2\n3\n4", "4 rows do not fit"),
        ("1\t" * 8 + "1", "9 columns do not fit"),
        ("- 5", "not a number"),
        ("1 250 ps", "one number or two"),
        ("-1,250 ps", "thousands"),
        ("50\t1\t2", "starts with the SVN"),
        (HEADER.replace("Tgd", "Tgd (m)") + "\n74" + "\t0.3" * 9, "beyond"),
        (isc_text().replace(token(-71), ""), "line 5"),
        (isc_text().replace("L1Cp\tL1Cd", "L1Cd\tL1Cp"), "header"),
        ("\n", "no text"),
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
        paste("75" + "\t2" * 8, row)


def test_a_wrapped_header_is_deleted_whole():
    document = with_leading_comments(Document.from_bytes(written_in({Form.WRAPPED_HEADER})), [])
    assert document.lines() == [CLEAN.lines()[0], *CLEAN.lines()[3:]]
