"""Against ODTK's example, real broadcasts and independently computed answers."""

import csv

import pytest

from iscedit.changes.proposal import applied
from iscedit.changes.update.proposing import propose_update
from iscedit.gnss.delays import to_steps
from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.sinex import read_metadata
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.editing.tidy import quirks_in, tidied
from iscedit.isc.export.text import to_csv
from iscedit.isc.loading import read_document
from iscedit.isc.syntax.marks import read_day
from iscedit.system import folders
from tests.builders import steps_of


def expected(real_data, name):
    _, *rows = csv.reader((real_data / "expected" / f"{name}.csv").read_text().splitlines())
    return {int(svn): list(map(int, steps)) for svn, *steps in rows}


@pytest.fixture
def example(real_data):
    return read_document(real_data / "isc" / "example.txt")


@pytest.mark.parametrize("name", ["example.txt", "example-as-printed.txt"])
def test_the_example(real_data, known, name):
    document = read_document(path := real_data / "isc" / name)
    assert (steps_of(document), document.to_bytes()) == (expected(real_data, "example"), path.read_bytes())
    assert {problem.severity for problem in Validator(known).problems(document)} == {"warning"}
    tidy = tidied(document)
    assert (steps_of(tidy), quirks_in(tidy)) == (steps_of(document), {})
    assert [record.height for record in tidy.records] == [1] * 13


def test_the_sample_has_the_examples_numbers(example):
    assert to_csv(read_document(folders.resources() / "sample.txt")) == to_csv(example)


def test_the_metadata_gives_the_bundled_table(real_data, table):
    assert [*read_metadata(real_data / "metadata" / "release_2441_rebuilt.snx").rows()] == [*table.rows()]


@pytest.mark.parametrize("day", ["2023-071", "2026-068"])
@pytest.mark.parametrize("system", System)
def test_daily_updates(real_data, table, known, example, day, system):
    known = known._replace(system=system)
    before, name = (example, f"example+{day}") if system is System.GPS else (Document(""), f"qzss-{day}")
    broadcast = read_broadcast(list((real_data / "nav").glob(f"BRD*{day.replace('-', '')}*")), system, table)
    proposal = propose_update(before, known, broadcast)
    after = applied(before, proposal.satellites, proposal.comment)
    assert (list(steps_of(after).items()), proposal.skipped) == (list(expected(real_data, name).items()), [])
    touched = {str(each.svn) for each in proposal.satellites}
    assert all(line in after.lines() for line in before.lines() if line.split()[0] not in touched)
    assert not propose_update(after, known, broadcast).satellites
    assert (proposal.cautions, [each.daily.svn for each in proposal.received if not each.confirmed]) == (
        [],
        [],
    )
    new = applied(Document.new(), propose_update(Document.new(), known, broadcast).satellites)
    assert Validator(known._replace(day=read_day(day))).problems(new) == []


@pytest.mark.parametrize("start", ["KMS3", "HERT", "cbw1"])
def test_station_files_give_tgd_only(real_data, table, known, example, start):
    proposal = propose_update(
        example, known, read_broadcast(list((real_data / "nav").glob(f"{start}*")), System.GPS, table)
    )
    assert {change.signal for each in proposal.satellites for change in each.changes} == {"Tgd"}
    assert ("no ISC" in proposal.notes[0], proposal.skipped) == (True, [])


def test_another_writers_cnv2(real_data, table, known):
    proposal = propose_update(
        Document(""),
        known._replace(system=System.QZSS),
        read_broadcast([real_data / "nav" / "178a_rnx.nav"], System.QZSS, table),
    )
    assert steps_of(applied(Document(""), proposal.satellites))[3] == [-28, 0, 11, -4, 123, 17, 42, 0, 0]


@pytest.mark.parametrize(
    ("release", "svns"), [("igs_satellite_metadata_2404", []), ("release_2441_rebuilt", [83])]
)
def test_g13_does_not_land_on_svn_43(real_data, known, example, release, svns):
    table = read_metadata(real_data / "metadata" / f"{release}.snx")
    broadcast = read_broadcast([real_data / "nav" / "brux_2026_204_excerpt.rnx"], System.GPS, table)
    proposal = propose_update(example, known._replace(table=table), broadcast)
    assert [each.svn for each in proposal.satellites] == [50, 74, *svns]
    assert proposal.unresolved_prns == ([] if svns else [13])


def test_the_built_in_broadcasts_are_the_collected_ones(real_data, known):
    files = real_data.glob("*-broadcasts*.csv")
    rows = [row for file in files for row in csv.DictReader(file.read_text().splitlines())]
    collected = {
        (row["SVN"], row["Date"]): {each: int(row[each]) for each in Signal if row.get(each)} for row in rows
    }
    built_in = {
        (f"{system.letter}{svn:03d}", str(day)): {signal: to_steps(value) for signal, value in values.items()}
        for system, svn, day, values in known.broadcasts.built_in
    }
    assert built_in.items() >= collected.items()


def test_the_example_is_made_current_without_a_download(run, real_data, tmp_path):
    example, out = real_data / "isc" / "example.txt", tmp_path / "out"
    assert "16 satellites in service" in run("check", example)[1]
    assert run("update", example, "--built-in", "-o", out)[1].endswith(
        "46 changed values, 16 new satellites\n"
    )
    assert run("check", "--strict", out)[:2] == (0, "")


@pytest.mark.parametrize(
    ("name", "is_moved", "status", "said"),
    [
        ("week-rollover.rnx", False, 0, "stray"),
        ("stale-record.rnx", False, 0, "stray"),
        ("zeros-sent-last.rnx", False, 0, ""),
        ("lnav-tgd-108ns.rnx", False, 0, ""),
        ("mislabelled-last.rnx", False, 0, "another satellite's"),
        ("prn-passed-to-block-iii.rnx", False, 1, "--assign G25=SVN"),
        ("prn11-copy-of-prn10.21n", False, 1, "probably mislabelled"),
        ("qzss-lnav.rnx", False, 0, "another quantity"),
        ("unknown-send-time.rnx", True, 0, ""),
        ("two-files-joined.rnx", True, 0, ""),
        ("comment-in-body.rnx", True, 0, ""),
        ("ends-with-lxoc.rnx", True, 0, ""),
        ("brdx-layout.rnx", True, 0, ""),
    ],
)
def test_known_faults(run, real_data, tmp_path, name, is_moved, status, said):
    folder, out = real_data / "faults", tmp_path / "out"
    file = folder / ("michibiki.txt" if "qzss" in name else "svn62.txt")
    result, _, err = run("update", file, folder / name, "-o", out)
    moved = {62: [176, -65, 0, 0, -154, -23, 35, 0, 0]} if is_moved else {}
    assert steps_of(read_document(out)) == steps_of(read_document(file)) | moved
    assert (result, said in err) == (status, True)
