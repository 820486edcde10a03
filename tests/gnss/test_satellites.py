from datetime import date, datetime
from decimal import Decimal

import pytest

from iscedit.gnss.delays import dual_frequency_term
from iscedit.gnss.satellites import PrnAssignment
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.sinex import parse_metadata
from iscedit.knowledge.learning import Learnt, load_constellation, remember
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
    remember(Learnt(table=parse_metadata(sinex_bytes("20:001:00000"))))
    assert load_constellation()[0].table.issued == table.issued
    remember(Learnt(table=(newer := parse_metadata(sinex_bytes()))))
    remember(Learnt(table=table))
    assert [*load_constellation()[0].table.rows()] == [*newer.rows()]


def test_a_damaged_remembered_table_is_reported(home, table):
    (home / "satellites.txt").write_bytes(b"\xff")
    used, (complaint,) = load_constellation()
    assert (used.table.issued, "damaged" in complaint) == (table.issued, True)


@pytest.mark.parametrize(("signal", "gamma"), [(Signal.L2C, (77 / 60) ** 2), (Signal.L5Q5, (154 / 115) ** 2)])
def test_dual_frequency_term(signal, gamma):
    term = dual_frequency_term(signal, Decimal("3e-9"), Decimal("1e-9"), Decimal("-2e-9"))
    assert float(term) * 1e9 == pytest.approx((-2 - gamma) / (1 - gamma) - 3)


def assignment(prn, since):
    return PrnAssignment(System.GPS, prn, 84, since, "GPS-IIIA", since.date())


def test_a_prn_passes_to_the_satellite_that_the_user_names():
    remember(Learnt(assignments=[assignment(25, datetime(2026, 12, 1))]))
    passed = load_constellation()[0].table
    assert [passed.svn_at(System.GPS, 25, datetime(2026, month, 2)) for month in (11, 12)] == [62, 84]
    assert (passed.block(System.GPS, 84).name, passed.satellite(System.GPS, 62).is_retired(None)) == (
        "III",
        True,
    )
    moved = passed.with_assignment(assignment(22, datetime(2027, 1, 1)))
    assert moved.satellite(System.GPS, 84).prn_on(None) == "G22"
    assert moved.svn_at(System.GPS, 25, datetime(2027, 2, 1)) is None


def test_later_metadata_overrules_the_users_svn():
    remember(Learnt(assignments=[assignment(13, datetime(2026, 12, 1))]))
    for issued, svn in (("26:300:00000", 84), ("26:350:00000", 83)):
        remember(Learnt(table=parse_metadata(sinex_bytes(issued))))
        assert load_constellation()[0].table.svn_at(System.GPS, 13, datetime(2026, 12, 2)) == svn


def test_a_prn_is_that_of_the_day(table):
    satellite = table.satellite(System.GPS, 44)
    days = [date(1999, 1, 1), date(2022, 1, 1), date(2023, 3, 12), None]
    assert [satellite.prn_on(day) for day in days] == ["", "G28", "", "G22"]
    assert [satellite.is_retired(day) for day in days] == [False, False, True, False]
