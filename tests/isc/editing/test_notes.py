import pytest

from iscedit.gnss.units import Unit
from iscedit.isc.document import Document
from iscedit.isc.editing.cells import with_typed
from iscedit.isc.editing.lines import with_comment_above_header
from iscedit.isc.editing.notes import comments_among_records, notes_by_row, with_comments_moved_up, with_note
from iscedit.isc.editing.rows import blank_row, with_new_rows, without_satellites
from iscedit.isc.editing.tidy import tidied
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
        assert (notes_by_row(each), "// SVN 50: mine\r\n50" in each.text()) == ({0: "mine"}, True)


def test_a_note_cannot_become_a_header():
    with pytest.raises(IscError, match="column header"):
        with_note(CLEAN, 1, "mine\nTgd L1CA L1Cp L1Cd L2C L5I5 L5Q5 L1M L2M")


def test_a_note_never_passes_to_another_satellite():
    assert notes_by_row(with_new_rows(NOTED, {48: blank_row(None)})) == {1: "first", 2: "above\nafter"}
    kept = without_satellites(NOTED, [0, 1], keep_notes=True)
    assert (notes_by_row(kept), kept.svns) == ({}, [74])
    assert all(comment in kept.text() for comment in ("//first", "// above", "//after"))
    assert without_satellites(NOTED, [0, 1], keep_notes=False).text() == isc_text({74: ROWS[74]})


BARE = isc_text().replace(HEADER + "\r\n", "")


def test_a_note_stays_one_when_its_row_becomes_the_first_of_a_file_without_a_header():
    document = Document(BARE.replace("62\t", "// one\r\n// two\r\n62\t"))
    first = without_satellites(document, [0], keep_notes=False)
    assert notes_by_row(first) == {0: "one\ntwo"}
    assert notes_by_row(with_typed(first, {(0, 0): "63"}, Unit.SECONDS)) == {0: "one\ntwo"}
    assert notes_by_row(with_new_rows(first, {48: blank_row(None)})) == {1: "one\ntwo"}
    assert without_satellites(first, [0], keep_notes=False).text() == isc_text({74: ROWS[74]}).replace(
        HEADER + "\r\n", ""
    )


def test_tidying_keeps_the_note_after_such_a_first_row():
    document = Document(BARE.replace("\r\n62\t", " // mine\r\n62\t"))
    assert notes_by_row(tidied(document)) == notes_by_row(document) == {0: "mine"}


def test_a_note_of_several_lines_from_version_1_1_0_is_read_and_edited():
    document = Document(BARE.replace("50\t", "// SVN 50: one\r\n// two\r\n50\t"))
    assert (notes_by_row(document), notes_by_row(with_note(document, 0, "two\n3"))) == (
        {0: "one\ntwo"},
        {0: "two\n3"},
    )
    assert with_note(document, 0, "").text() == BARE


@pytest.mark.parametrize("header", [HEADER + "\r\n", ""])
def test_notes_that_are_moved_up_stay_with_their_satellites(header):
    text = NOTED.text().replace(HEADER + "\r\n", header) + "// the end\r\n// iscedit: date 2023-071"
    document = tidied(Document(text))
    moved = with_comments_moved_up(document)
    assert (comments_among_records(moved), notes_by_row(moved)) == ([], notes_by_row(document))
    assert (moved.day, "// the end\r\n" in moved.text()) == (document.day, True)
    edited = with_note(moved, 1, "other")
    assert (comments_among_records(edited), notes_by_row(edited)[1]) == ([], "other")
    assert "SVN 62" not in without_satellites(edited, [1], keep_notes=False).text()
