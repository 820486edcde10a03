from decimal import Decimal

import pytest

from iscedit.gnss.signals import Signal
from iscedit.gnss.units import Unit
from iscedit.isc.columns import COLUMN_OF, SVN
from iscedit.isc.document import Document
from iscedit.isc.editing.cells import with_typed, with_values
from iscedit.isc.editing.lines import leading_comments, with_leading_comments, with_line
from iscedit.isc.editing.revert import saved_rows
from iscedit.isc.editing.rows import with_new_rows, without_rows
from iscedit.isc.syntax.encoding import UnencodableText
from iscedit.isc.syntax.quirks import Quirk
from iscedit.system.errors import IscError
from tests.builders import ROWS, isc_lines, isc_text, record, steps_of
from tests.isc.quirks import written_in

L1CA = COLUMN_OF[Signal.L1CA]
L2M = COLUMN_OF[Signal.L2M]

CLEAN = Document(isc_text())  # SVNs 50, 62 and 74
VALUES = [Decimal("-1.5e-9"), *[Decimal(0)] * 8]


@pytest.mark.parametrize(
    ("existing", "added"),
    [
        pytest.param(
            "5 1.000e-9" + " 0.0" * 8 + "\n", "7 -1.500e-9" + " 0.0" * 8 + "\n", id="spaces and short zeros"
        ),
        pytest.param(
            "5;1,00D-09" + ";0" * 8 + "\r",
            "7;-1,50D-09" + ";0" * 8 + "\r",
            id="semicolons, decimal comma and D exponent",
        ),
        pytest.param(
            "  5   1.0E-009" + "   0.0E+000" * 8 + "\n",
            "  7  -1.5E-009" + "   0.0E+000" * 8 + "\n",
            id="aligned columns",
        ),
        pytest.param(
            '5,"1,0E-09"' + ",0" * 8 + "\n",
            '7,"-1.5E-09"' + ",0" * 8 + "\n",
            id="no decimal comma between commas",
        ),
        pytest.param(
            "5 1.0E-09" + " 0" * 8 + " // note", "\r\n7 -1.5E-09" + " 0" * 8, id="no final line ending"
        ),
        pytest.param("", "7\t-1.5000000000000E-09" + "\t0.000000000000E+00" * 8 + "\r\n", id="empty file"),
    ],
)
def test_new_rows_follow_the_style(existing, added):
    assert with_new_rows(Document(existing), {7: VALUES}).text() == existing + added


def test_a_style_never_costs_digits():
    document = Document("5 1.0E-09" + " 0" * 8)

    edited = with_typed(document, {(0, L1CA): "1.234567890123456789"}, Unit.NANOSECONDS)

    assert edited.records[0].token(L1CA) == "1.234567890123456789E-09"


def test_rows_go_in_svn_order():
    document = with_new_rows(CLEAN, dict.fromkeys([80, 1, 63, 61], VALUES))

    assert list(steps_of(document)) == [1, 50, 61, 62, 63, 74, 80]
    new_rows = [0, 2, 4, 6]
    assert without_rows(document, new_rows) == CLEAN


def test_an_svn_cannot_be_repeated():
    with pytest.raises(IscError, match="already"):
        with_typed(CLEAN, {(0, SVN): "62"}, Unit.NANOSECONDS)
    with pytest.raises(IscError, match="already"):
        with_new_rows(CLEAN, {62: VALUES})


def test_a_short_record_is_never_filled_up():
    eight_values = ROWS[62][1:]
    document = Document(record(62, eight_values))

    with pytest.raises(IscError, match="too few fields"):
        with_values(document, {(0, L2M): Decimal(0)})


def test_rows_keep_their_saved_record_through_edits():
    document = with_typed(CLEAN, {(1, SVN): "63", (2, L1CA): "1"}, Unit.NANOSECONDS)
    document = without_rows(document, [0])
    document = with_new_rows(document, {70: VALUES})

    assert saved_rows(document, CLEAN) == [CLEAN.records[1], None, CLEAN.records[2]]


def test_comments_are_edited_line_by_line():
    first_record = isc_lines()[3].encode()
    document = Document.from_bytes(b"ODTK.V.6.4.0;\n\n//one\r\n\n// tw\x81o\n//  three\n" + first_record)
    assert leading_comments(document) == ["one", "tw\udc81o", " three"]

    edited = with_leading_comments(document, ["zero", "one", "tw\udc81o!"])

    assert edited.to_bytes().startswith(b"ODTK.V.6.4.0;\n\n// zero\n//one\r\n\n// tw\x81o!\n50\t")


def test_a_comment_never_splits_a_wrapped_header():
    document = Document.from_bytes(written_in({Quirk.WRAPPED_HEADER}))

    edited = with_leading_comments(document, [*leading_comments(document), "last"])

    assert "L2M\r\n// last\r\n50" in edited.text()


def test_a_wrapped_header_is_deleted_whole():
    document = Document.from_bytes(written_in({Quirk.WRAPPED_HEADER}))

    edited = with_leading_comments(document, [])

    version, _comment, _header, *records = CLEAN.lines()
    assert edited.lines() == [version, *records]


def test_a_character_outside_the_encoding_is_refused():
    document = Document.from_bytes(isc_text().replace("Delays", "Zürich").encode("cp1252"))

    with pytest.raises(UnencodableText, match="U\\+03A9"):
        with_line(document, line=2, body="// Ω")
    assert "Zürich".encode() in document.in_utf8().to_bytes()
