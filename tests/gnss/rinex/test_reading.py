import bz2
import gzip
import io
import subprocess
import sys
import tarfile
import tracemalloc
import zipfile
from codecs import BOM_UTF8
from datetime import datetime

import ncompress
import pytest
from hypothesis import given
from hypothesis import strategies as st

from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.rinex.summary import summarise
from iscedit.gnss.signals import System
from tests.builders import ROOT, STEP, nav_day, nav_header, nav_record, nav_text
from tests.fuzz.targets import check_rinex

# A file with one record each of Galileo, GPS and QZSS, and the delays of its GPS record, in steps.
TEXT = nav_text(nav_record("E01"), nav_record("G04", "CNV2"), nav_record("J02", tgd=5))
DATA = TEXT.encode()
G04 = {"Tgd": -101, "L1CA": 12, "L2C": -13, "L5I5": 14, "L5Q5": -15, "L1Cd": 16, "L1Cp": -17}

ONLY_G04 = nav_text(nav_record("G04", "CNV2"))
ONLY_GALILEO = nav_text(nav_record("E01"))
SECONDS_IN_DAY = 86400


@pytest.fixture
def read(write, table):
    """Reads text or bytes as a navigation file, and gives the broadcast."""

    def read(content, system=System.GPS):
        return read_broadcast([write("nav.txt", content)], system, table)

    return read


def steps_by_prn(broadcast):
    """The last value of each signal, in steps, for each PRN."""
    steps = {}
    for received in broadcast.by_prn.values():
        summaries = summarise(received.records(broadcast.system).usable)
        steps[received.prn] = {
            signal: round(float(summary.value) / STEP) for signal, summary in summaries.items()
        }
    return steps


def records_of_only_prn(broadcast):
    (received,) = broadcast.by_prn.values()
    return received.records(broadcast.system).usable


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def with_zeroed_checksum(gzip_data):
    return gzip_data[:-8] + bytes(8)


def with_comments(data):
    """Puts a comment above every orbit line, and one at the end."""
    label = b"COMMENT"
    return data.replace(b"\n    ", b"\n" + b"GPS".ljust(60) + label + b"\n    ") + b"end".ljust(60) + label


def padded_with_blank_lines(data):
    lines = data.replace(b"\n>", b"\n\n>").split(b"\n")
    return b"\n".join(line.ljust(80) for line in lines)


ONE_LINE_RECORD = b"> ION R22 LXOC\n    2025 06 04 12 00 00" + b" 1.000000000000E+00" * 3 + b"\n"
FORMS = {
    "plain": DATA,
    "gzip": gzip.compress(DATA),
    "gzip twice": gzip.compress(gzip.compress(DATA)),
    "gzip in parts": gzip.compress(DATA[:500]) + gzip.compress(DATA[500:]),
    "Z": ncompress.compress(DATA),
    "zip": zipped(a=DATA),
    "zip of gzip and Z": zipped(a=gzip.compress(DATA), b=ncompress.compress(DATA)),
    "CRLF and BOM": BOM_UTF8 + DATA.replace(b"\n", b"\r\n"),
    "UTF-16": TEXT.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark, in gzip": gzip.compress(TEXT.encode("utf-16-be")),
    "gzip with padding": gzip.compress(DATA) + bytes(600),
    "decimal commas": DATA.replace(b".", b","),
    "a header of another version": DATA.replace(b"4.02", b"2.11"),
    "joined": ONLY_G04.encode() + BOM_UTF8 + ONLY_GALILEO.encode(),
    "joined without a line feed": ONLY_G04.encode().rstrip() + nav_header().encode(),
    "joined in UTF-16": ONLY_G04.encode("utf-16") + nav_header().encode("utf-16"),
    "joined by Windows's copy": ONLY_G04.encode() + b"\x1a",
    "joined to RINEX 3": nav_text(nav_record("E01", "LNAV", version=3), version="3.04").encode() + DATA,
    "comments": with_comments(DATA),
    "a last record of one line": DATA + ONE_LINE_RECORD,
    "a last record of a new kind": DATA + b"> NEW X01 KIND\n    2025 06 04 12 00 00\n",
    "CR": DATA.replace(b"\n", b"\r"),
    "D exponents": DATA.replace(b"e-", b"D-").replace(b"e+", b"d+"),
    "no final line ending": DATA.rstrip(),
    "padded, with blank lines": padded_with_blank_lines(DATA),
}


@pytest.mark.parametrize("form", FORMS)
def test_packing_and_spelling_do_not_matter(read, form):
    broadcast = read(FORMS[form])

    assert steps_by_prn(broadcast) == {4: G04}
    assert broadcast.skipped == []
    assert broadcast.refused == []


def test_only_the_chosen_system_is_read(read):
    assert list(steps_by_prn(read(TEXT, System.QZSS))) == [2]


def test_a_file_without_the_chosen_system_says_so(read):
    broadcast = read(nav_text(nav_record("G04")), System.QZSS)

    assert "no usable QZSS record" in broadcast.skipped[0]


@pytest.mark.parametrize("version", [2, 3], ids="RINEX {}".format)
def test_older_versions_give_tgd(read, version):
    text = nav_text(
        nav_record("G04", "LNAV", tgd=-16, version=version),
        nav_record("G25", "LNAV", tgd=32, version=version),
        version=f"{version}.11",
    )

    assert steps_by_prn(read(text)) == {4: {"Tgd": -16}, 25: {"Tgd": 32}}


@pytest.mark.parametrize(
    ("epoch", "sent", "time"),
    [
        pytest.param(datetime(2025, 6, 1), -3600, datetime(2025, 5, 31, 23), id="before the epoch's week"),
        pytest.param(
            datetime(2025, 6, 1), 601200, datetime(2025, 5, 31, 23), id="counted from the week before"
        ),
        pytest.param(
            datetime(2025, 6, 7, 2),
            6 * SECONDS_IN_DAY + 6,
            datetime(2025, 6, 7, 0, 0, 6),
            id="late in the week",
        ),
        pytest.param(datetime(2025, 6, 4), 0.9999e9, datetime(2025, 6, 4), id="unknown"),
    ],
)
def test_transmission_time(read, epoch, sent, time):
    broadcast = read(nav_text(nav_record("G04", epoch=epoch, sent=sent)))

    assert records_of_only_prn(broadcast)[0].time == time


# Files that are refused, each under some words of its message.
REFUSED = {
    "observation file": nav_header(kind="O"),
    "web page": "\n<!DOCTYPE html>\n<html><title>Login</title>",
    "BRD400DLR_S_YYYYDDD0000_01D_MN.rnx.gz": "Hello",
    "no RINEX version": nav_text("Hello, world\n" * 20),
    "bzip2 archive": bz2.compress(DATA),
    "7-Zip archive": b"7z\xbc\xaf\x27\x1c" + bytes(50),
    "tar archive": gzip.compress(tarfile.TarInfo("day.rnx").tobuf() + DATA),
    "not a RINEX": b"\0\1\2" * 3000,
    "empty": b"",
    "header never ends": TEXT.replace("END OF HEADER", ""),
    "versions 2, 3 and 4": nav_header("5.00"),
    "a line has over": TEXT + "x" * 10**6,
    "damaged": with_zeroed_checksum(gzip.compress(DATA)),
    "cut short": zipped(a=DATA)[:-30],
    "archive inside": zipped(a=zipped(b=DATA)),
    "compressed data": ncompress.compress(DATA)[:100] + b"\xff" * 50,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refused_file_gives_nothing_but_its_cause(read, cause):
    broadcast = read(REFUSED[cause])

    assert not broadcast.by_prn
    assert cause in broadcast.refused[0]


def test_a_readme_in_a_zip_does_not_spoil_it(read):
    broadcast = read(zipped(readme="Hello", a=DATA))

    assert steps_by_prn(broadcast) == {4: G04}
    assert "readme" in broadcast.skipped[0]


def test_a_file_that_unpacks_beyond_the_limit_is_refused(read):
    line_of_1_kib = b"x" * 1023 + b"\n"
    packed_16_mib = gzip.compress(line_of_1_kib * 2**14)

    broadcast = read(gzip.compress(ONLY_GALILEO.encode()) + packed_16_mib * 65)

    assert "more than 1 GiB" in broadcast.refused[0]


def test_memory_does_not_grow_with_the_files(write, table):
    path = write("day.rnx", nav_day())

    tracemalloc.start()
    broadcast = read_broadcast([path] * 3, System.GPS, table)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()

    assert len(broadcast.by_prn) == 32
    assert broadcast.skipped == []
    assert peak < path.stat().st_size / 4


@given(
    start=st.integers(0, 5000),
    length=st.integers(0, 30),
    patch=st.sampled_from([b"", b"\n", b"\r", b"\n>", b" ", b"9e99", b"\xff"]),
)
def test_any_damage_is_survived_wherever_the_chunks_end(start, length, patch):
    records = [nav_record("G04", message) for message in ("LNAV", "CNAV", "CNV2")] * 3
    data = nav_text(*records).encode()

    broadcast = check_rinex(data[:start] + patch + data[start + length :])

    if start >= len(nav_header()):  # damage to the body costs a record or two, never the file
        assert steps_by_prn(broadcast)[4]["L2C"] == -13


@pytest.mark.parametrize("version", [3, 4], ids="RINEX {}".format)
def test_a_cut_in_another_systems_record_is_noticed(read, version):
    gps = nav_record("G04", "LNAV", version=version)
    galileo = nav_record("E01", "LNAV", version=version)
    last_line_start = galileo.rindex("\n    ")

    for length in range(1, last_line_start, 7):
        broadcast = read(nav_text(gps, galileo[:length], version=f"{version}.02"))
        assert "truncated" in broadcast.skipped[-1]


@pytest.mark.parametrize("header_version", ["2.11", "3.04", "4.00"], ids="header {}".format)
@pytest.mark.parametrize("body_version", [2, 3, 4, "BRDX"], ids="body {}".format)
def test_the_body_tells_the_version(read, header_version, body_version):
    record = nav_record("G04", "LNAV", tgd=16, version=body_version)

    broadcast = read(nav_text(record, version=header_version))

    assert steps_by_prn(broadcast) == {4: {"Tgd": 16}}
    assert broadcast.skipped == []


@pytest.mark.parametrize(
    "version", [pytest.param(2, id="bare PRN"), pytest.param(2.12, id="PRN with a letter")]
)
def test_qzss_in_rinex_2_is_never_taken_for_gps(read, version):
    header = nav_header("2.12", kind="N: GNSS NAV DATA", system="J: QZSS")
    text = header + nav_record("J08", "LNAV", tgd=16, version=version)

    assert steps_by_prn(read(text, System.QZSS)) == {8: {"Tgd": 16}}
    assert steps_by_prn(read(text, System.GPS)) == {}


@pytest.mark.parametrize(("system", "prn"), [(System.GPS, "G04"), (System.QZSS, "J04")])
def test_the_provisional_layout(read, system, prn):
    records = [
        nav_record(prn, "LNAV", version="BRDX"),
        nav_record(prn, version="BRDX", sent=12.0).replace("CNAV", "CNAV   *"),
        nav_record("E01", "LNAV", version="BRDX").replace("LNAV", "INAV"),
        nav_record(prn, "CNV2", version="BRDX", tgd=1).replace("CNV2", "CNAV2"),
    ]
    text = nav_text("\n".join(records), version="4.00")

    broadcast = read(ncompress.compress(text.encode()), system)

    assert steps_by_prn(broadcast) == {4: {"Tgd": -101, "L1CA": 12, "L2C": -13, "L5I5": 14, "L5Q5": -15}}
    last_record = records_of_only_prn(broadcast)[-1]
    assert last_record.transmitted is None, "an implausible time gives way to the epoch"
    (cause,) = broadcast.skipped
    assert cause.startswith("nav.txt: 1 CNAV2 record")


def test_damage_in_a_joined_file_is_reported_with_its_line(read):
    second_file = nav_text(nav_record("G25").replace("2025 06", "2025 13"))
    damaged_line = TEXT.count("\n") + 3  # below the second file's two header lines

    broadcast = read(TEXT + second_file)

    assert f"line {damaged_line} is damaged" in broadcast.skipped[0]


def test_no_refusal_inside_ncompress_aborts_the_process(write, isc_file):
    observation_header = nav_header(kind="O").encode()
    observation_files = [
        write(f"{size}.Z", ncompress.compress(observation_header.ljust(size, b"\n")))
        for size in (2**17 - 1, 2**17, 2**17 + 1, 2**18)
    ]
    damaged_file = write("cut.Z.gz", with_zeroed_checksum(gzip.compress(ncompress.compress(DATA * 900))))

    command = [sys.executable, "-m", "iscedit", "update", isc_file, *observation_files, damaged_file]
    done = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, capture_output=True, text=True)

    assert done.returncode == 2
    assert done.stderr.count("observation file") == 4
    assert "damaged" in done.stderr


@pytest.mark.parametrize(
    "appended",
    [
        pytest.param(b"\n", id="LF"),
        pytest.param(b"\r\n", id="CRLF"),
        pytest.param(b"\0\0\r\n\x1a", id="NULs, CRLF and an end mark"),
    ],
)
def test_a_whole_gzip_file_with_a_line_break_appended_is_read(write, table, appended):
    packed = gzip.compress(nav_text(nav_record("G04")).encode()) + appended
    paths = [write("a.gz", packed), write("b.gz", packed * 2)]

    broadcast = read_broadcast(paths, System.GPS, table)

    assert list(broadcast.by_prn) == [(4, 74)]  # G04 is SVN 74
    assert broadcast.refused == []
    assert broadcast.skipped == []


@pytest.mark.parametrize("packer", [gzip, ncompress])
def test_a_packed_tar_archive_is_named_as_one(write, table, packer):
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w") as tar:
        tar.add(write("day.rnx", nav_text(nav_record("G04"))), "day.rnx")
    path = write("a", packer.compress(archive.getvalue()))

    broadcast = read_broadcast([path], System.GPS, table)

    (refusal,) = broadcast.refused
    assert "a tar archive" in refusal
