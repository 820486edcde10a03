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
        (random.Random(1).randbytes(5000), "binary"),
        (b"\0" * 100, "binary"),
        (b"%PDF-1.7\n", "PDF"),
        (b"PK\x03\x04....xl/workbook.xml", "Excel"),
        (gzip.compress(b"x"), "compressed"),
        (nav_text() + "x" * MAX_SIZE, "RINEX"),
        (sinex_bytes(), "SINEX"),
        (" " * (MAX_SIZE + 1), "larger than 2 MiB"),
    ],
    ids=range(8),
)
def test_other_kinds_of_file_are_refused(write, content, cause):
    with pytest.raises(IscError, match=cause):
        read_document(write("file.txt", content))


def test_a_large_file_is_not_read_whole(write):
    path = write("large.txt", isc_text() * 60_000)
    tracemalloc.start()
    with pytest.raises(IscError, match="larger"):
        read_document(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * MAX_SIZE


def test_a_comment_may_mention_rinex(write):
    assert len(read_document(write("a.txt", "// see RINEX VERSION / TYPE\n" + isc_text())).records) == 3


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("a.csv", isc_text(), FileKind.ISC),
        ("a.txt", "", FileKind.ISC),
        ("a.csv", "SVN,L1M\n74,0", FileKind.TABLE),
        ("a.txt", nav_text(), FileKind.NAVIGATION),
        ("a.txt", gzip.compress(b"x"), FileKind.NAVIGATION),
        ("a.txt", sinex_bytes(), FileKind.METADATA),
        ("a.gz", "<!DOCTYPE html>", FileKind.WEB_PAGE),
        ("a.txt", b"%PDF-1.7", FileKind.OTHER),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_file_is_known_by_its_content(write, name, content, kind):
    assert load_file(write(name, content)).kind is kind
