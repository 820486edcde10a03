import pytest

from iscedit.gnss.units import Unit
from iscedit.isc.columns import SVN
from iscedit.isc.document import Document
from iscedit.isc.editing.cells import with_typed
from iscedit.isc.editing.lines import with_comment_above_header
from iscedit.isc.editing.notes import comments_among_records, notes_by_row, with_comments_moved_up, with_note
from iscedit.isc.editing.rows import blank_row, with_new_rows, without_satellites
from iscedit.isc.editing.tidy import tidied
from iscedit.system.errors import IscError
from tests.builders import HEADER, ROWS, isc_text, record

HEADER_LINE = HEADER + "\r\n"
TEXT_WITHOUT_HEADER = isc_text().replace(HEADER_LINE, "")

CLEAN = Document(isc_text())  # SVNs 50, 62 and 74
NOTED = Document(
    isc_text()
    .replace("50\t", "//first\r\n50\t")
    .replace(record(62, ROWS[62]), f"// above\r\n{record(62, ROWS[62])}\t//after")
)


def test_comments_above_and_after_a_record_are_its_note():
    assert notes_by_row(NOTED) == {0: "first", 1: "above\nafter"}


def test_a_disabled_record_is_no_note():
    document = Document(isc_text().replace("62\t", "// 62\t"))

    assert notes_by_row(document) == {}


def test_the_comments_of_a_file_without_a_header_are_no_note():
    document = Document(isc_text().replace(HEADER, "// x"))

    assert notes_by_row(document) == {}


def test_only_the_lines_that_differ_change():
    edited = with_note(NOTED, row=1, note="new\nabove\nafter")

    assert edited.text() == NOTED.text().replace("// above", "// new\r\n// above")


def test_an_empty_note_leaves_no_trace():
    edited = with_note(NOTED, row=1, note=" ")
    edited = with_note(edited, row=0, note="")

    assert edited == CLEAN


def test_a_first_note_without_a_header_names_its_satellite():
    noted = with_note(Document(TEXT_WITHOUT_HEADER), row=0, note="mine")
    commented = with_comment_above_header(noted, "Updated")

    for document in (noted, commented):
        assert notes_by_row(document) == {0: "mine"}
        assert "// SVN 50: mine\r\n50" in document.text()


def test_a_note_cannot_become_a_header():
    with pytest.raises(IscError, match="column header"):
        with_note(CLEAN, row=1, note="mine\nTgd L1CA L1Cp L1Cd L2C L5I5 L5Q5 L1M L2M")


def test_a_note_never_passes_to_a_new_satellite():
    edited = with_new_rows(NOTED, {48: blank_row(None)})

    assert notes_by_row(edited) == {1: "first", 2: "above\nafter"}


def test_the_kept_notes_of_removed_satellites_pass_to_no_other():
    edited = without_satellites(NOTED, [0, 1], keep_notes=True)

    assert edited.svns == [74]
    assert notes_by_row(edited) == {}
    for comment in ("//first", "// above", "//after"):
        assert comment in edited.text()


def test_notes_can_be_removed_with_their_satellites():
    edited = without_satellites(NOTED, [0, 1], keep_notes=False)

    assert edited.text() == isc_text({74: ROWS[74]})


def test_a_note_stays_one_when_its_row_becomes_the_first_of_a_file_without_a_header():
    document = Document(TEXT_WITHOUT_HEADER.replace("62\t", "// one\r\n// two\r\n62\t"))

    now_first = without_satellites(document, [0], keep_notes=False)
    assert notes_by_row(now_first) == {0: "one\ntwo"}

    renumbered = with_typed(now_first, {(0, SVN): "63"}, Unit.SECONDS)
    assert notes_by_row(renumbered) == {0: "one\ntwo"}

    second_again = with_new_rows(now_first, {48: blank_row(None)})
    assert notes_by_row(second_again) == {1: "one\ntwo"}

    removed = without_satellites(now_first, [0], keep_notes=False)
    assert removed.text() == isc_text({74: ROWS[74]}).replace(HEADER_LINE, "")


def test_tidying_keeps_the_note_after_the_first_row_of_a_file_without_a_header():
    document = Document(TEXT_WITHOUT_HEADER.replace("\r\n62\t", " // mine\r\n62\t"))

    assert notes_by_row(document) == {0: "mine"}
    assert notes_by_row(tidied(document)) == {0: "mine"}


def test_a_note_of_several_lines_from_version_1_1_0_is_read_and_edited():
    document = Document(TEXT_WITHOUT_HEADER.replace("50\t", "// SVN 50: one\r\n// two\r\n50\t"))

    assert notes_by_row(document) == {0: "one\ntwo"}
    assert notes_by_row(with_note(document, row=0, note="two\n3")) == {0: "two\n3"}
    assert with_note(document, row=0, note="").text() == TEXT_WITHOUT_HEADER


@pytest.mark.parametrize(
    "header", [pytest.param(HEADER_LINE, id="with a header"), pytest.param("", id="without a header")]
)
def test_notes_that_are_moved_up_stay_with_their_satellites(header):
    text = NOTED.text().replace(HEADER_LINE, header) + "// the end\r\n// iscedit: date 2023-071"
    document = tidied(Document(text))

    moved = with_comments_moved_up(document)
    assert comments_among_records(moved) == []
    assert notes_by_row(moved) == notes_by_row(document)
    assert moved.day == document.day
    assert "// the end\r\n" in moved.text()

    edited = with_note(moved, row=1, note="other")
    assert comments_among_records(edited) == []
    assert notes_by_row(edited)[1] == "other"

    removed = without_satellites(edited, [1], keep_notes=False)
    assert "SVN 62" not in removed.text()
