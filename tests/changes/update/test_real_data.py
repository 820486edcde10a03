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


def expected_rows(real_data, name):
    _header, *rows = csv.reader((real_data / "expected" / f"{name}.csv").read_text().splitlines())
    return {int(svn): list(map(int, steps)) for svn, *steps in rows}


def nav_files(real_data, pattern):
    return list((real_data / "nav").glob(pattern))


@pytest.fixture
def example(real_data):
    return read_document(real_data / "isc" / "example.txt")


# ODTK's example


@pytest.mark.parametrize("name", ["example.txt", "example-as-printed.txt"])
def test_the_example(real_data, known, name):
    path = real_data / "isc" / name

    document = read_document(path)
    assert steps_of(document) == expected_rows(real_data, "example")
    assert document.to_bytes() == path.read_bytes()
    assert {problem.severity for problem in Validator(known).problems(document)} == {"warning"}

    tidy = tidied(document)
    assert steps_of(tidy) == steps_of(document)
    assert quirks_in(tidy) == {}
    assert [record.height for record in tidy.records] == [1] * 13


def test_the_example_is_made_current_without_a_download(run, real_data, tmp_path):
    example = real_data / "isc" / "example.txt"
    updated = tmp_path / "out"

    _, problems, _ = run("check", example)
    assert "16 satellites in service" in problems

    _, report, _ = run("update", example, "--built-in", "-o", updated)
    assert report.endswith("46 changed values, 16 new satellites\n")

    status, problems, _ = run("check", "--strict", updated)
    assert status == 0
    assert problems == ""


# What is built in


def test_the_sample_has_the_examples_numbers(example):
    sample = read_document(folders.resources() / "sample.txt")

    assert to_csv(sample) == to_csv(example)


def test_the_metadata_gives_the_bundled_table(real_data, table):
    from_metadata = read_metadata(real_data / "metadata" / "release_2441_rebuilt.snx")

    assert list(from_metadata.rows()) == list(table.rows())


def test_the_built_in_broadcasts_are_the_collected_ones(real_data, known):
    collected = {}
    for file in real_data.glob("*-broadcasts*.csv"):
        for row in csv.DictReader(file.read_text().splitlines()):
            collected[row["SVN"], row["Date"]] = {
                signal: int(row[signal]) for signal in Signal if row.get(signal)
            }

    built_in = {}
    for daily in known.broadcasts.built_in:
        svn = f"{daily.system.letter}{daily.svn:03d}"
        built_in[svn, str(daily.day)] = {signal: to_steps(value) for signal, value in daily.values.items()}

    assert built_in.items() >= collected.items()


# Real navigation files


@pytest.mark.parametrize("day", ["2023-071", "2026-068"])
@pytest.mark.parametrize("system", System)
def test_daily_updates(real_data, table, known, example, day, system):
    constellation = known._replace(system=system)
    broadcast = read_broadcast(nav_files(real_data, f"BRD*{day.replace('-', '')}*"), system, table)
    if system is System.GPS:
        before = example
        expected = expected_rows(real_data, f"example+{day}")
    else:
        before = Document("")
        expected = expected_rows(real_data, f"qzss-{day}")

    proposal = propose_update(before, constellation, broadcast)
    after = applied(before, proposal.satellites, proposal.comment)

    # The rows are right and in order, and nothing is in doubt.
    assert list(steps_of(after).items()) == list(expected.items())
    assert proposal.skipped == []
    assert proposal.cautions == []
    assert [received.daily.svn for received in proposal.received if not received.confirmed] == []

    # Every other line is as it was.
    changed_svns = {str(satellite.svn) for satellite in proposal.satellites}
    other_lines = [line for line in before.lines() if line.split()[0] not in changed_svns]
    assert all(line in after.lines() for line in other_lines)

    # A second update has nothing to do.
    assert not propose_update(after, constellation, broadcast).satellites

    # A new file that is made from the broadcast is right for its day.
    new = applied(Document.new(), propose_update(Document.new(), constellation, broadcast).satellites)
    assert Validator(constellation._replace(day=read_day(day))).problems(new) == []


@pytest.mark.parametrize("station", ["KMS3", "HERT", "cbw1"])
def test_station_files_give_tgd_only(real_data, table, known, example, station):
    broadcast = read_broadcast(nav_files(real_data, f"{station}*"), System.GPS, table)

    proposal = propose_update(example, known, broadcast)

    assert {change.signal for satellite in proposal.satellites for change in satellite.changes} == {"Tgd"}
    assert "no ISC" in proposal.notes[0]
    assert proposal.skipped == []


def test_another_writers_cnv2(real_data, table, known):
    broadcast = read_broadcast([real_data / "nav" / "178a_rnx.nav"], System.QZSS, table)
    empty = Document("")

    proposal = propose_update(empty, known._replace(system=System.QZSS), broadcast)

    assert steps_of(applied(empty, proposal.satellites))[3] == [-28, 0, 11, -4, 123, 17, 42, 0, 0]


@pytest.mark.parametrize(
    ("release", "changed_svns", "asked_prns"),
    [
        pytest.param("igs_satellite_metadata_2404", [50, 74], [13], id="table from before the handover"),
        pytest.param("release_2441_rebuilt", [50, 74, 83], [], id="table from after the handover"),
    ],
)
def test_g13_does_not_land_on_svn_43(real_data, known, example, release, changed_svns, asked_prns):
    table = read_metadata(real_data / "metadata" / f"{release}.snx")
    broadcast = read_broadcast([real_data / "nav" / "brux_2026_204_excerpt.rnx"], System.GPS, table)

    proposal = propose_update(example, known._replace(table=table), broadcast)

    assert [satellite.svn for satellite in proposal.satellites] == changed_svns
    assert proposal.unresolved_prns == asked_prns


SVN_62_UPDATED = {62: [176, -65, 0, 0, -154, -23, 35, 0, 0]}


def fault(name, *, changed_rows=None, status=0, words=""):
    """Name a faulty navigation file, with the rows that it changes, the exit status and what is said."""
    return pytest.param(name, changed_rows or {}, status, words, id=name)


@pytest.mark.parametrize(
    ("name", "changed_rows", "expected_status", "words"),
    [
        fault("week-rollover.rnx", words="stray"),
        fault("stale-record.rnx", words="stray"),
        fault("zeros-sent-last.rnx"),
        fault("lnav-tgd-108ns.rnx"),
        fault("mislabelled-last.rnx", words="another satellite's"),
        fault("prn-passed-to-block-iii.rnx", status=1, words="--assign G25=SVN"),
        fault("prn11-copy-of-prn10.21n", status=1, words="probably mislabelled"),
        fault("qzss-lnav.rnx", words="another clock"),
        fault("unknown-send-time.rnx", changed_rows=SVN_62_UPDATED),
        fault("two-files-joined.rnx", changed_rows=SVN_62_UPDATED),
        fault("comment-in-body.rnx", changed_rows=SVN_62_UPDATED),
        fault("ends-with-lxoc.rnx", changed_rows=SVN_62_UPDATED),
        fault("brdx-layout.rnx", changed_rows=SVN_62_UPDATED),
    ],
)
def test_known_faults(run, real_data, tmp_path, name, changed_rows, expected_status, words):
    folder = real_data / "faults"
    file = folder / ("michibiki.txt" if "qzss" in name else "svn62.txt")
    updated = tmp_path / "out"

    status, _, err = run("update", file, folder / name, "-o", updated)

    assert steps_of(read_document(updated)) == steps_of(read_document(file)) | changed_rows
    assert status == expected_status
    assert words in err
