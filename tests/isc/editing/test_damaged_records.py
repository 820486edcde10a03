"""Notes and marks beside records that lack some of their values."""

import time

import pytest

from iscedit.isc.columns import COLUMNS
from iscedit.isc.document import Document
from iscedit.isc.editing.marks import with_kept
from iscedit.isc.editing.notes import note_of
from iscedit.system.errors import IscError
from tests.builders import ROWS, isc_text, record


def with_comment_above_svn_62(comment):
    return isc_text().replace("62\t", f"// {comment}\r\n62\t")


def test_a_short_record_that_is_commented_out_does_not_hold_up_an_export(run, write, tmp_path):
    path = write("short.txt", with_comment_above_svn_62(record(61, ROWS[74][:7])))

    start = time.process_time()
    status, _, _ = run("export", path, "-o", tmp_path / "out.xlsx")

    assert status == 0
    assert time.process_time() - start < 5


def test_a_whole_record_that_is_commented_out_is_no_note():
    document = Document(with_comment_above_svn_62(record(61, ROWS[74])))

    assert note_of(document, row=1) == ""


def test_a_cell_that_a_short_record_lacks_cannot_be_kept():
    document = Document(isc_text({50: ROWS[50][:7]}))

    with pytest.raises(IscError, match="SVN 50 has too few fields"):
        with_kept(document, [(0, COLUMNS.index("L2M"))], reason="")
