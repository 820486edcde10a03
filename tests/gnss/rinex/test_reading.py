import bz2
import gzip
import io
import subprocess
import sys
import tarfile
import tracemalloc
import zipfile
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

TEXT = nav_text(nav_record("E01"), nav_record("G04", "CNV2"), nav_record("J02", tgd=5))
DATA = TEXT.encode()
G04 = {"Tgd": -101, "L1CA": 12, "L2C": -13, "L5I5": 14, "L5Q5": -15, "L1Cd": 16, "L1Cp": -17}


@pytest.fixture
def read(write, table):
    return lambda content, system=System.GPS: read_broadcast([write("nav.txt", content)], system, table)


def heard(broadcast):
    return {
        sender.prn: {
            signal: round(float(each.value) / STEP)
            for signal, each in summarise(sender.records(broadcast.system)[0]).items()
        }
        for sender in broadcast.by_prn.values()
    }


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


FORMS = {
    "plain": DATA,
    "gzip": gzip.compress(DATA),
    "gzip twice": gzip.compress(gzip.compress(DATA)),
    "gzip in parts": gzip.compress(DATA[:500]) + gzip.compress(DATA[500:]),
    "Z": ncompress.compress(DATA),
    "zip": zipped(a=DATA),
    "zip of gzip and Z": zipped(a=gzip.compress(DATA), b=ncompress.compress(DATA)),
    "CRLF and BOM": b"\xef\xbb\xbf" + DATA.replace(b"\n", b"\r\n"),
    "UTF-16": TEXT.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark, in gzip": gzip.compress(TEXT.encode("utf-16-be")),
    "gzip with padding": gzip.compress(DATA) + bytes(600),
    "decimal commas": DATA.replace(b".", b","),
    "a header of another version": DATA.replace(b"4.02", b"2.11"),
    "joined": nav_text(nav_record("G04", "CNV2")).encode()
    + b"\xef\xbb\xbf"
    + nav_text(nav_record("E01")).encode(),
    "joined without a line feed": nav_text(nav_record("G04", "CNV2")).encode().rstrip()
    + nav_header().encode(),
    "joined in UTF-16": nav_text(nav_record("G04", "CNV2")).encode("utf-16") + nav_header().encode("utf-16"),
    "joined by Windows's copy": nav_text(nav_record("G04", "CNV2")).encode() + b"\x1a",
    "joined to RINEX 3": nav_text(nav_record("E01", "LNAV", version=3), version="3.04").encode() + DATA,
    "comments": DATA.replace(b"\n    ", b"\n" + b"GPS".ljust(60) + b"COMMENT\n    ")
    + b"end".ljust(60)
    + b"COMMENT",
    "a last record of one line": DATA
    + b"> ION R22 LXOC\n    2025 06 04 12 00 00"
    + b" 1.000000000000E+00" * 3
    + b"\n",
    "a last record of a new kind": DATA + b"> NEW X01 KIND\n    2025 06 04 12 00 00\n",
    "CR": DATA.replace(b"\n", b"\r"),
    "D exponents": DATA.replace(b"e-", b"D-").replace(b"e+", b"d+"),
    "no final line ending": DATA.rstrip(),
    "padded, with blank lines": b"\n".join(
        line.ljust(80) for line in DATA.replace(b"\n>", b"\n\n>").split(b"\n")
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_packing_and_spelling_do_not_matter(read, form):
    broadcast = read(FORMS[form])
    assert (heard(broadcast), broadcast.skipped, broadcast.refused) == ({4: G04}, [], [])


def test_only_the_chosen_system_is_read(read):
    assert list(heard(read(TEXT, System.QZSS))) == [2]
    assert "no usable QZSS record" in read(nav_text(nav_record("G04")), System.QZSS).skipped[0]


@pytest.mark.parametrize("version", [2, 3])
def test_older_versions_give_tgd(read, version):
    records = [nav_record(prn, "LNAV", tgd=tgd, version=version) for prn, tgd in (("G04", -16), ("G25", 32))]
    assert heard(read(nav_text(*records, version=f"{version}.11"))) == {4: {"Tgd": -16}, 25: {"Tgd": 32}}


@pytest.mark.parametrize(
    ("epoch", "sent", "time"),
    [
        (datetime(2025, 6, 1), -3600, datetime(2025, 5, 31, 23)),
        (datetime(2025, 6, 1), 601200, datetime(2025, 5, 31, 23)),
        (datetime(2025, 6, 7, 2), 6 * 86400 + 6, datetime(2025, 6, 7, 0, 0, 6)),
        (datetime(2025, 6, 4), 0.9999e9, datetime(2025, 6, 4)),
    ],
)
def test_transmission_time(read, epoch, sent, time):
    (sender,) = read(nav_text(nav_record("G04", epoch=epoch, sent=sent))).by_prn.values()
    assert sender.records(System.GPS)[0][0].time == time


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
    "line of over": TEXT + "x" * 10**6,
    "damaged": gzip.compress(DATA)[:-8] + bytes(8),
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
    assert heard(broadcast) == {4: G04}
    assert "readme" in broadcast.skipped[0]


def test_a_file_that_unpacks_beyond_the_limit_is_refused(read):
    filler = gzip.compress((b"x" * 1023 + b"\n") * 2**14)
    broadcast = read(gzip.compress(nav_text(nav_record("E01")).encode()) + filler * 65)
    assert "more than 1 GiB" in broadcast.refused[0]


def test_memory_does_not_grow_with_the_files(write, table):
    path = write("day.rnx", nav_day())
    tracemalloc.start()
    broadcast = read_broadcast([path] * 3, System.GPS, table)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (len(broadcast.by_prn), broadcast.skipped) == (32, [])
    assert peak < path.stat().st_size / 4


@given(
    st.integers(0, 5000),
    st.integers(0, 30),
    st.sampled_from([b"", b"\n", b"\r", b"\n>", b" ", b"9e99", b"\xff"]),
)
def test_any_damage_is_survived_wherever_the_chunks_end(start, length, patch):
    data = nav_text(*[nav_record("G04", message) for message in ("LNAV", "CNAV", "CNV2")] * 3).encode()
    broadcast = check_rinex(data[:start] + patch + data[start + length :])
    if start >= len(nav_header()):  # damage to the body costs a record or two, never the file
        assert heard(broadcast)[4]["L2C"] == -13


@pytest.mark.parametrize("version", [3, 4])
def test_a_cut_in_another_systems_record_is_noticed(read, version):
    first, last = (nav_record(prn, "LNAV", version=version) for prn in ("G04", "E01"))
    for length in range(1, last.rindex("\n    "), 7):
        assert "truncated" in read(nav_text(first, last[:length], version=f"{version}.02")).skipped[-1]


@pytest.mark.parametrize("version", ["2.11", "3.04", "4.00"])
def test_the_body_tells_the_version(read, version):
    for written in (2, 3, 4, "BRDX"):
        broadcast = read(nav_text(nav_record("G04", "LNAV", tgd=16, version=written), version=version))
        assert (heard(broadcast), broadcast.skipped) == ({4: {"Tgd": 16}}, [])


@pytest.mark.parametrize("version", [2, 2.12])
def test_qzss_in_rinex_2_is_never_taken_for_gps(read, version):
    text = nav_header("2.12", "N: GNSS NAV DATA", "J: QZSS") + nav_record(
        "J08", "LNAV", tgd=16, version=version
    )
    assert (heard(read(text, System.QZSS)), heard(read(text))) == ({8: {"Tgd": 16}}, {})


@pytest.mark.parametrize(("system", "prn"), [(System.GPS, "G04"), (System.QZSS, "J04")])
def test_the_provisional_layout(read, system, prn):
    records = [
        nav_record(prn, "LNAV", version="BRDX"),
        nav_record(prn, version="BRDX", sent=12.0).replace("CNAV", "CNAV   *"),
        nav_record("E01", "LNAV", version="BRDX").replace("LNAV", "INAV"),
        nav_record(prn, "CNV2", version="BRDX", tgd=1).replace("CNV2", "CNAV2"),
    ]
    broadcast = read(ncompress.compress(nav_text("\n".join(records), version="4.00").encode()), system)
    assert heard(broadcast) == {4: {"Tgd": -101, "L1CA": 12, "L2C": -13, "L5I5": 14, "L5Q5": -15}}
    (sender,) = broadcast.by_prn.values()
    assert sender.records(system)[0][-1].transmitted is None, "an implausible time gives way to the epoch"
    assert [reason.startswith("nav.txt: 1 CNAV2 record") for reason in broadcast.skipped] == [True]


def test_damage_in_a_joined_file_is_reported_with_its_line(read):
    text = TEXT + nav_text(nav_record("G25").replace("2025 06", "2025 13"))
    assert f"line {TEXT.count(chr(10)) + 3} is damaged" in read(text).skipped[0]


def test_no_refusal_inside_ncompress_aborts_the_process(write, isc_file):
    sizes = (2**17 - 1, 2**17, 2**17 + 1, 2**18)
    files = [
        write(f"{size}.Z", ncompress.compress(nav_header(kind="O").encode().ljust(size, b"\n")))
        for size in sizes
    ]
    files.append(write("cut.Z.gz", gzip.compress(ncompress.compress(DATA * 900))[:-8] + bytes(8)))
    command = [sys.executable, "-m", "iscedit", "update", isc_file, *files]
    done = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("observation file"), "damaged" in done.stderr) == (2, 4, True)


@pytest.mark.parametrize("appended", [b"\n", b"\r\n", b"\0\0\r\n\x1a"])
def test_a_whole_gzip_file_with_a_line_break_appended_is_read(write, table, appended):
    packed = gzip.compress(nav_text(nav_record("G04")).encode()) + appended
    broadcast = read_broadcast([write("a.gz", packed), write("b.gz", packed * 2)], System.GPS, table)
    assert (list(broadcast.by_prn), broadcast.refused, broadcast.skipped) == ([(4, 74)], [], [])


@pytest.mark.parametrize("packer", [gzip, ncompress])
def test_a_packed_tar_archive_is_named_as_one(write, table, packer):
    with tarfile.open(fileobj=(archive := io.BytesIO()), mode="w") as tar:
        tar.add(write("day.rnx", nav_text(nav_record("G04"))), "day.rnx")
    (refusal,) = read_broadcast([write("a", packer.compress(archive.getvalue()))], System.GPS, table).refused
    assert "a tar archive" in refusal
