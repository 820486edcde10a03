"""Against ODTK's example, real broadcasts and independently computed answers."""

import csv

import pytest

from iscedit.changes.proposal import applied
from iscedit.changes.update import propose_update
from iscedit.gnss.rinex.broadcast import read_broadcast
from iscedit.gnss.signals import System
from iscedit.gnss.sinex import read_metadata
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.editing.tidy import forms_in, tidied
from iscedit.isc.export import to_csv
from iscedit.isc.storage import read_document
from iscedit.system import folders
from tests.builders import steps_of


def expected(real_data, name):
    _, *rows = csv.reader((real_data / "expected" / f"{name}.csv").read_text().splitlines())
    return {int(svn): list(map(int, steps)) for svn, *steps in rows}


@pytest.fixture
def example(real_data):
    return read_document(real_data / "isc" / "example.txt")


@pytest.mark.parametrize("name", ["example.txt", "example-as-printed.txt"])
def test_the_example(real_data, table, name):
    document = read_document(path := real_data / "isc" / name)
    assert (steps_of(document), document.to_bytes()) == (expected(real_data, "example"), path.read_bytes())
    assert {problem.severity for problem in Validator(System.GPS, table).problems(document)} == {"warning"}
    tidy = tidied(document)
    assert (steps_of(tidy), forms_in(tidy)) == (steps_of(document), {})
    assert [record.height for record in tidy.records] == [1] * 13


def test_the_sample_has_the_examples_numbers(example):
    assert to_csv(read_document(folders.resources() / "sample.txt")) == to_csv(example)


def test_the_metadata_gives_the_bundled_table(real_data, table):
    assert (
        read_metadata(real_data / "metadata" / "igs_satellite_metadata_2404.snx").to_text() == table.to_text()
    )


@pytest.mark.parametrize("day", ["2023-071", "2026-068"])
@pytest.mark.parametrize("system", System)
def test_daily_updates(real_data, table, example, day, system):
    before, name = (example, f"example+{day}") if system is System.GPS else (Document(""), f"qzss-{day}")
    broadcast = read_broadcast(list((real_data / "nav").glob(f"BRD*{day.replace('-', '')}*")), system, table)
    proposal = propose_update(before, broadcast)
    after = applied(before, proposal.satellites, proposal.comment)
    assert (list(steps_of(after).items()), proposal.skipped) == (list(expected(real_data, name).items()), [])
    touched = {str(each.svn) for each in proposal.satellites}
    assert all(line in after.lines() for line in before.lines() if line.split()[0] not in touched)
    assert not propose_update(after, broadcast).satellites


@pytest.mark.parametrize("start", ["KMS3", "HERT", "cbw1"])
def test_station_files_give_tgd_only(real_data, table, example, start):
    proposal = propose_update(
        example, read_broadcast(list((real_data / "nav").glob(f"{start}*")), System.GPS, table)
    )
    assert {change.signal for each in proposal.satellites for change in each.changes} == {"Tgd"}
    assert ("no ISC" in proposal.notes[0], proposal.skipped) == (True, [])


def test_another_writers_cnv2(real_data, table):
    proposal = propose_update(
        Document(""), read_broadcast([real_data / "nav" / "178a_rnx.nav"], System.QZSS, table)
    )
    assert steps_of(applied(Document(""), proposal.satellites))[3] == [-28, 0, 11, -4, 123, 17, 42, 0, 0]


def test_g13_does_not_land_on_svn_43(real_data, table, example):
    broadcast = read_broadcast([real_data / "nav" / "brux_2026_204_excerpt.rnx"], System.GPS, table)
    proposal = propose_update(example, broadcast)
    assert ([each.svn for each in proposal.satellites], proposal.doubtful_prns) == ([50, 74], [13])
