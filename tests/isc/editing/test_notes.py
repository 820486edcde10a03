import pytest

from iscedit.isc.document import Document
from iscedit.isc.editing.lines import with_comment_above_header
from iscedit.isc.editing.notes import notes_by_row, with_note
from iscedit.isc.editing.rows import blank_row, with_new_rows, without_satellites
from iscedit.system.errors import IscError
from tests.builders import HEADER, ROWS, isc_text, record

CLEAN = Document(isc_text())
NOTED = Document(
    isc_text()
    .replace("50\t", "//first\r\n50\t")
    .replace(record(62, ROWS[62]), f"// above\r\n{record(62, ROWS[62])}\t//after")
)


def test_comments_above_and_after_a_record_are_its_note():
    assert notes_by_row(NOTED) == {0: "first", 1: "above\nafter"}
    disabled = isc_text().replace("62\t", "// 62\t")
    assert (
        notes_by_row(Document(disabled)) == notes_by_row(Document(isc_text().replace(HEADER, "// x"))) == {}
    )


def test_only_the_lines_that_differ_change():
    assert with_note(NOTED, 1, "new\nabove\nafter").text() == NOTED.text().replace(
        "// above", "// new\r\n// above"
    )
    assert with_note(with_note(NOTED, 1, " "), 0, "") == CLEAN


def test_a_first_note_without_a_header_names_its_satellite():
    document = with_note(Document(isc_text().replace(HEADER + "\r\n", "")), 0, "mine")
    for each in (document, with_comment_above_header(document, "Updated")):
        assert notes_by_row(each) == {0: "SVN 50: mine"}


def test_a_note_cannot_become_a_header():
    with pytest.raises(IscError, match="column header"):
        with_note(CLEAN, 1, "mine\nSVN L2C Tgd L1M")


def test_a_note_never_passes_to_another_satellite():
    assert notes_by_row(with_new_rows(NOTED, {48: blank_row(None)})) == {1: "first", 2: "above\nafter"}
    kept = without_satellites(NOTED, [0, 1], keep_notes=True)
    assert (notes_by_row(kept), kept.svns) == ({}, [74])
    assert all(comment in kept.text() for comment in ("//first", "// above", "//after"))
    assert without_satellites(NOTED, [0, 1], keep_notes=False).text() == isc_text({74: ROWS[74]})
