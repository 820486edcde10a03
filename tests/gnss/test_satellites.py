from datetime import date, datetime
from decimal import Decimal

import pytest

from iscedit.gnss.delays import dual_frequency_term
from iscedit.gnss.satellites import PrnAssignment, current_table, remember_table
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.sinex import parse_metadata
from iscedit.system.errors import IscError
from tests.builders import sinex_bytes


def test_a_prn_changes_hands_at_the_given_second():
    table = parse_metadata(sinex_bytes())
    assert table.issued == date(2026, 10, 27)
    times = [
        datetime(1990, 1, 1),
        datetime(2025, 4, 10, 11, 59, 59),
        datetime(2025, 4, 10, 12),
        datetime(2099, 1, 1),
    ]
    assert [table.svn_at(System.GPS, 13, time) for time in times] == [None, 43, 83, 83]
    assert table.block(System.GPS, 83).name == "III"
    assert (table.svn_at(System.QZSS, 2, times[2]), table.block(System.GPS, 2)) == (2, None)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"<html>", "not a SINEX"),
        (sinex_bytes()[:-40], "cut short"),
        (sinex_bytes().replace(b"SATELLITE/PRN", b"SITE/ID"), "no SATELLITE/PRN"),
        (sinex_bytes().replace(b"2009:229", b"2009:999"), "Line 12"),
        (sinex_bytes().replace(b"G083 2025", b"G084 2025"), "Line 13"),
    ],
    ids=range(5),
)
def test_bad_metadata_is_refused(data, cause):
    with pytest.raises(IscError, match=cause):
        parse_metadata(data)


def test_the_newer_table_is_used(table):
    newer = parse_metadata(sinex_bytes())
    remember_table(newer)
    assert [*current_table()[0].rows()] == [*newer.rows()]
    remember_table(parse_metadata(sinex_bytes("20:001:00000")))
    assert current_table()[0].issued == table.issued


def test_a_damaged_remembered_table_is_reported(home, table):
    (home / "satellites.txt").write_bytes(b"\xff")
    used, complaint = current_table()
    assert used.issued == table.issued
    assert "damaged" in complaint


@pytest.mark.parametrize(("signal", "gamma"), [(Signal.L2C, (77 / 60) ** 2), (Signal.L5Q5, (154 / 115) ** 2)])
def test_dual_frequency_term(signal, gamma):
    term = dual_frequency_term(signal, Decimal("3e-9"), Decimal("1e-9"), Decimal("-2e-9"))
    assert float(term) * 1e9 == pytest.approx((-2 - gamma) / (1 - gamma) - 3)


def test_a_prn_passes_to_the_satellite_that_the_user_names(table):
    remember_table(
        table.with_assignment(PrnAssignment(System.GPS, 25, 84, datetime(2026, 12, 1), "GPS-IIIA"))
    )
    passed = current_table()[0]
    assert [passed.svn_at(System.GPS, 25, datetime(2026, month, 2)) for month in (11, 12)] == [62, 84]
    assert (passed.block(System.GPS, 84).name, passed.satellite(System.GPS, 62).is_retired) == ("III", True)
    moved = passed.with_assignment(PrnAssignment(System.GPS, 22, 84, datetime(2027, 1, 1), ""))
    assert (moved.satellite(System.GPS, 84).prn, moved.svn_at(System.GPS, 25, datetime(2027, 2, 1))) == (
        "G22",
        None,
    )
