from datetime import date, datetime

import pytest

from iscedit.gnss.satellites import PrnAssignment
from iscedit.gnss.signals import System
from iscedit.gnss.sinex import parse_metadata
from iscedit.knowledge.learning import Learnt, load_constellation, remember
from iscedit.system.errors import IscError
from tests.builders import sinex_bytes


def loaded_table():
    """The table that the program would use now, with all that it has learnt."""
    constellation, _ = load_constellation()
    return constellation.table


def assignment_to_svn_84(prn, since):
    return PrnAssignment(System.GPS, prn, svn=84, since=since, igs_block="GPS-IIIA", holds_until=since.date())


def test_metadata_gives_its_date_and_each_systems_satellites():
    table = parse_metadata(sinex_bytes())

    assert table.issued == date(2026, 10, 27)
    assert table.block(System.GPS, 83).name == "III"
    assert table.svn_at(System.QZSS, 2, datetime(2025, 4, 10, 12)) == 2
    assert table.block(System.GPS, 2) is None


@pytest.mark.parametrize(
    ("moment", "svn"),
    [
        pytest.param(datetime(1990, 1, 1), None, id="before its first satellite"),
        pytest.param(datetime(2025, 4, 10, 11, 59, 59), 43, id="the second before"),
        pytest.param(datetime(2025, 4, 10, 12), 83, id="the given second"),
        pytest.param(datetime(2099, 1, 1), 83, id="long after"),
    ],
)
def test_a_prn_changes_hands_at_the_given_second(moment, svn):
    table = parse_metadata(sinex_bytes())

    assert table.svn_at(System.GPS, 13, moment) == svn


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        pytest.param(b"<html>", "not a SINEX", id="a web page"),
        pytest.param(sinex_bytes()[:-40], "cut short", id="truncated"),
        pytest.param(sinex_bytes().replace(b"SATELLITE/PRN", b"SITE/ID"), "no SATELLITE/PRN", id="no PRNs"),
        pytest.param(sinex_bytes().replace(b"2009:229", b"2009:999"), "Line 12", id="no such day"),
        pytest.param(sinex_bytes().replace(b"G083 2025", b"G084 2025"), "Line 13", id="an unlisted SVN"),
    ],
)
def test_bad_metadata_is_refused(data, cause):
    with pytest.raises(IscError, match=cause):
        parse_metadata(data)


def test_the_newer_table_is_used(table):
    older = parse_metadata(sinex_bytes(issued="20:001:00000"))
    newer = parse_metadata(sinex_bytes())

    remember(Learnt(table=older))
    assert loaded_table().issued == table.issued

    remember(Learnt(table=newer))
    remember(Learnt(table=table))
    assert list(loaded_table().rows()) == list(newer.rows())


def test_a_damaged_remembered_table_is_reported(home, table):
    (home / "satellites.txt").write_bytes(b"\xff")

    constellation, (complaint,) = load_constellation()

    assert constellation.table.issued == table.issued
    assert "damaged" in complaint


def test_a_prn_passes_to_the_satellite_that_the_user_names():
    remember(Learnt(assignments=[assignment_to_svn_84(prn=25, since=datetime(2026, 12, 1))]))

    passed = loaded_table()
    assert passed.svn_at(System.GPS, 25, datetime(2026, 11, 2)) == 62
    assert passed.svn_at(System.GPS, 25, datetime(2026, 12, 2)) == 84
    assert passed.block(System.GPS, 84).name == "III"
    assert passed.satellite(System.GPS, 62).is_retired(None)

    moved = passed.with_assignment(assignment_to_svn_84(prn=22, since=datetime(2027, 1, 1)))
    assert moved.satellite(System.GPS, 84).prn_on(None) == "G22"
    assert moved.svn_at(System.GPS, 25, datetime(2027, 2, 1)) is None


def test_later_metadata_overrules_the_users_svn():
    remember(Learnt(assignments=[assignment_to_svn_84(prn=13, since=datetime(2026, 12, 1))]))
    day_after = datetime(2026, 12, 2)

    of_october = parse_metadata(sinex_bytes(issued="26:300:00000"))
    remember(Learnt(table=of_october))
    assert loaded_table().svn_at(System.GPS, 13, day_after) == 84

    of_mid_december = parse_metadata(sinex_bytes(issued="26:350:00000"))
    remember(Learnt(table=of_mid_december))
    assert loaded_table().svn_at(System.GPS, 13, day_after) == 83


@pytest.mark.parametrize(
    ("day", "prn", "is_retired"),
    [
        pytest.param(date(1999, 1, 1), "", False, id="before its launch"),
        pytest.param(date(2022, 1, 1), "G28", False, id="with its first PRN"),
        pytest.param(date(2023, 3, 12), "", True, id="between two PRNs"),
        pytest.param(None, "G22", False, id="today"),
    ],
)
def test_a_prn_is_that_of_the_day(table, day, prn, is_retired):
    satellite = table.satellite(System.GPS, 44)

    assert satellite.prn_on(day) == prn
    assert satellite.is_retired(day) == is_retired
