import gzip
import random
import tracemalloc

import pytest

from iscedit.isc.loading import MAX_SIZE, FileKind, load_file, read_document
from iscedit.system.errors import IscError
from tests.builders import isc_text, nav_text, sinex_bytes


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        pytest.param(random.Random(1).randbytes(5000), "binary", id="random bytes"),
        pytest.param(b"\0" * 100, "binary", id="only NULs"),
        pytest.param(b"%PDF-1.7\n", "PDF", id="PDF"),
        pytest.param(b"PK\x03\x04....xl/workbook.xml", "Excel", id="workbook"),
        pytest.param(gzip.compress(b"x"), "compressed", id="gzip"),
        pytest.param(nav_text() + "x" * MAX_SIZE, "RINEX", id="large RINEX file"),
        pytest.param(sinex_bytes(), "SINEX", id="SINEX"),
        pytest.param(" " * (MAX_SIZE + 1), "larger than 2 MiB", id="too large"),
    ],
)
def test_other_kinds_of_file_are_refused(write, content, cause):
    with pytest.raises(IscError, match=cause):
        read_document(write("file.txt", content))


def test_a_large_file_is_not_read_whole(write):
    path = write("large.txt", isc_text() * 60_000)

    tracemalloc.start()
    with pytest.raises(IscError, match="larger"):
        read_document(path)
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()

    assert peak_bytes < 2 * MAX_SIZE


def test_a_comment_may_mention_rinex(write):
    path = write("a.txt", "// see RINEX VERSION / TYPE\n" + isc_text())

    assert len(read_document(path).records) == 3


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        pytest.param("a.csv", isc_text(), FileKind.ISC, id="ISC file named as CSV"),
        pytest.param("a.txt", "", FileKind.ISC, id="empty file"),
        pytest.param("a.csv", "SVN,L1M\n74,0", FileKind.TABLE, id="CSV table"),
        pytest.param("a.txt", nav_text(), FileKind.NAVIGATION, id="RINEX"),
        pytest.param("a.txt", gzip.compress(b"x"), FileKind.NAVIGATION, id="gzip"),
        pytest.param("a.txt", sinex_bytes(), FileKind.METADATA, id="SINEX"),
        pytest.param("a.gz", "<!DOCTYPE html>", FileKind.WEB_PAGE, id="web page named as gzip"),
        pytest.param("a.txt", b"%PDF-1.7", FileKind.OTHER, id="PDF"),
    ],
)
def test_a_file_is_known_by_its_content(write, name, content, kind):
    assert load_file(write(name, content)).kind is kind
