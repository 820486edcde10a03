"""What a file says about itself: its system, and the broadcast that it was updated from."""

from datetime import date
from pathlib import Path

import pytest

from iscedit.gnss.delays import from_steps
from iscedit.gnss.signals import Signal, System
from iscedit.isc.document import Document
from iscedit.isc.provenance import constellation_for, nearer_broadcast, update_comment, updates_of
from tests.builders import isc_text


@pytest.mark.parametrize(
    ("svns", "comment", "name", "system"),
    [
        pytest.param(
            [4, 5], "GPS inter-signal corrections", "GPS.txt", "QZSS", id="QZSS rows outrank comment and name"
        ),
        pytest.param([4, 62, 74], "QZSS inter-signal corrections", "qzss.txt", "GPS", id="most rows are GPS"),
        pytest.param(
            [], "QZSS inter-signal corrections", "GPS.txt", "QZSS", id="the title outranks the name"
        ),
        pytest.param(
            [193],
            update_comment(System.QZSS, date(2026, 1, 1), "a (GPS).rnx", []),
            "a.txt",
            "QZSS",
            id="the last brackets of an update count",
        ),
        pytest.param(
            [],
            update_comment(System.GPS, date(2026, 1, 1), "a"),
            "qzss.txt",
            "GPS",
            id="an update outranks the name",
        ),
        pytest.param([193], "not for QZSS", "my_QZSS.txt", "QZSS", id="only the name tells"),
        pytest.param([], "not for QZSS", "a.txt", "GPS", id="nothing tells"),
    ],
)
def test_the_rows_tell_the_system_then_a_comment_then_the_name(gps, svns, comment, name, system):
    text = isc_text({svn: [1] * 9 for svn in svns}).replace("Delays, in seconds", comment)

    constellation = constellation_for(Document(text), Path(name), gps)

    assert constellation.system == system


def test_the_last_update_with_a_satellites_iscs_dates_its_values(known):
    comments = [
        update_comment(System.GPS, date(2026, 12, 12), "a"),
        "Updated on 2026-09-11 from the broadcast of 2026-09-09 in day.gz",  # as version 1.0.0 wrote it
        update_comment(System.GPS, date(2026, 11, 9), "a", []),  # Tgd only
        update_comment(System.GPS, date(2026, 10, 5), "a", [62, 68]),
        update_comment(System.GPS, date(2025, 1, 1), "a", [68]),  # older than the known values
        update_comment(System.GPS, date(2026, 8, 20), "the built-in values"),
        "Updated on 2146-01-02 from the broadcast of 2146-01-01 in a (GPS)",  # misdated
    ]
    updates = updates_of(Document("".join(f"// {comment}\n" for comment in comments)))

    def day_of_values(svn):
        return nearer_broadcast(updates, known, svn, Signal.L2C, from_steps(1))

    assert day_of_values(50) == date(2026, 9, 9)
    assert day_of_values(62) == date(2026, 10, 5)
    assert day_of_values(68) is None
