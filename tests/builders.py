"""Inputs that the tests build for themselves."""

import io
import os
from datetime import datetime, timedelta
from pathlib import Path

from openpyxl import Workbook

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import to_steps
from iscedit.gnss.known import BROADCASTS, KnownBroadcasts
from iscedit.gnss.satellites import SATELLITES
from iscedit.gnss.signals import System
from iscedit.isc.editing.rows import known_row

ROOT = Path(__file__).resolve().parent.parent
REAL_DATA = Path(os.environ.get("ISCEDIT_TEST_DATA") or ROOT.parent / "shared" / "data")

STEP = 2.0**-35  # the seconds in one step of a broadcast delay
NA = -4096  # the steps that mean "not available"
HEADER = "// SVN\tTgd\tL1CA\tL1Cp\tL1Cd\tL2C\tL5I5\tL5Q5\tL1M\tL2M"
# A IIR-M, a IIF and a III, in steps; no two real values of a row are alike.
ROWS = {
    50: [-352, -11, 0, 0, 186, NA, NA, 0, 0],
    62: [192, -71, 0, 0, -180, -13, -30, 0, 0],
    74: [-160, -7, 21, -22, 114, -49, -48, 33, -34],
}


def token(steps):
    """The value as the ISC file writes it, in seconds, with 13 digits and then a 0."""
    if not steps:
        return "0.000000000000E+00"
    mantissa, exponent = f"{steps * STEP:.12E}".split("E")
    return f"{mantissa}0E{exponent}"


def record(svn, steps):
    return "\t".join([str(svn), *map(token, steps)])


def isc_lines(rows=ROWS):
    records = [record(svn, steps) for svn, steps in rows.items()]
    return ["ODTK.V.6.4.0;", "// Delays, in seconds", HEADER, *records]


def isc_text(rows=ROWS):
    return "".join(line + "\r\n" for line in isc_lines(rows))


def marked(text, *marks):
    """The file's text with marks such as "date 2023-03-12" above its column headings."""
    comments = "".join(f"// iscedit: {mark}\r\n" for mark in marks)
    return text.replace("// SVN", comments + "// SVN")


def current_rows(system=System.GPS, day=None):
    """The satellites in service, with the nearest values that the program has built in."""
    broadcasts = KnownBroadcasts(BROADCASTS.built_in())
    constellation = Constellation(system, SATELLITES.built_in(), broadcasts, day)
    rows = {}
    for svn in constellation.in_service():
        rows[svn] = [to_steps(value) for value in known_row(constellation, svn)]
    return rows


def many_rows(count):
    """Rows for the SVNs from 1 to `count`, with values scattered between -300 and 300 steps."""
    prime_per_signal = (7, 11, 13, 17, 19, 23, 29, 31, 37)
    rows = {}
    for svn in range(1, count + 1):
        rows[svn] = [(svn * prime) % 601 - 300 for prime in prime_per_signal]
    return rows


def steps_of(document):
    """The document's values in the form of ROWS. A value that cannot be read is None."""

    def in_steps(value):
        return None if value is None else round(float(value) / STEP)

    rows = {}
    for entry in document.records:
        delays = entry.values[1:]  # the first value is the SVN
        rows[entry.svn] = [in_steps(value) for value in delays]
    return rows


EPOCH = datetime(2025, 6, 4, 12)  # a Wednesday
RECENTLY = datetime(2026, 12, 2, 12)  # a Wednesday too, after the built-in table and values
SENT = 3 * 86400 + 11 * 3600  # an hour before, in seconds of the week
_GPS_WEEK = 2369.0  # that of EPOCH
_CLOCK_TERM = -1e-4  # serves as bias, drift and drift rate


def nav_header(version="4.02", kind="N", system="M"):
    first_line = f"{version:>9}{'':11}{kind:<20}{system:<20}RINEX VERSION / TYPE\n"
    return first_line + f"{'':60}END OF HEADER\n"


def nav_record(
    prn,
    message="CNAV",
    *,
    tgd=-101,
    iscs=(12, -13, 14, -15),
    l1c=(16, -17),
    epoch=EPOCH,
    sent=SENT,
    version=4,
):
    """One ephemeris record of a RINEX navigation file.

    `iscs` are L1CA, L2C, L5I5 and L5Q5, and `l1c` is L1Cd and L1Cp. A whole number is in steps, a float
    is in seconds, text is written as it is, and None is a blank. `version` is 2, 2.12, 3, 4 or "BRDX".
    """
    lines = []
    if version == 4:
        lines.append(f"> EPH {prn} {message}")
    elif version == "BRDX":
        lines.append(f"{prn} {message}")

    lines.append(_satellite_and_epoch(prn, epoch, version) + _field(_CLOCK_TERM) * 3)

    indent = " " * (3 if version == 2 else 4)
    for values in _orbit_lines(message, tgd, iscs, l1c, sent):
        lines.append(indent + "".join(_field(value) for value in values))
    return "".join(line + "\n" for line in lines)


def _satellite_and_epoch(prn, epoch, version):
    if version not in (2, 2.12):
        return f"{prn} {epoch:%Y %m %d %H %M %S}"

    system_letter = prn[0] if version == 2.12 else ""
    number = int(prn[1:])
    return f"{system_letter}{number:2d} {epoch:%y} {epoch.month:2d} {epoch.day:2d} {epoch.hour:2d}  0  0.0"


def _orbit_lines(message, tgd, iscs, l1c, sent):
    """The values of each "broadcast orbit" line."""

    def in_seconds(delay):
        return delay * STEP if isinstance(delay, int) else delay

    # The other fields hold possible delays too, so that reading the wrong one shows.
    lines = []
    for line in range(6):
        lines.append([(900 + 4 * line + field) * STEP for field in range(4)])

    health = 1.0  # as GPS CNAV normally has
    lines[5][1] = health
    lines[5][2] = in_seconds(tgd)

    isc_groups = {"LNAV": [], "CNAV": [iscs], "CNV2": [iscs, l1c]}[message]
    for group in isc_groups:
        lines.append([in_seconds(delay) for delay in group])

    lines.append([sent, _GPS_WEEK])
    return lines


def _field(value):
    """Text is taken as it is, None is a blank."""
    if value is None:
        return " " * 19
    if isinstance(value, str):
        return f"{value:>19}"
    return f"{value:19.12e}"


def steady(prn, message="CNAV", count=3, epoch=EPOCH, sent=SENT, **values):
    """The same record every two hours, the last at `epoch`."""
    records = []
    for number in range(count):
        earlier = timedelta(hours=2 * number)
        records.append(nav_record(prn, message, epoch=epoch - earlier, sent=sent - earlier.seconds, **values))
    return "".join(records)


def nav_text(*records, version="4.02"):
    return nav_header(version) + "".join(records)


def nav_day(day=EPOCH):
    """A day of 10 MB in which, as in real ones, most records belong to other systems."""
    records = []
    for minute in range(0, 24 * 60, 5):
        epoch = day.replace(hour=0) + timedelta(minutes=minute)

        # Galileo has a record every five minutes, and GPS every two hours.
        for prn in range(1, 51):
            records.append(nav_record(f"E{prn:02d}", "LNAV", epoch=epoch).replace("LNAV", "INAV"))
        if minute % 120 == 0:
            for prn in range(1, 33):
                for message in ("LNAV", "CNAV"):
                    records.append(nav_record(f"G{prn:02d}", message, epoch=epoch, iscs=(1, 2, 0, 0)))
    return nav_text(*records)


def workbook_bytes(adjust=lambda book: None, **sheets):
    """An Excel file with a sheet of rows for each keyword. `adjust` may change it before it is saved."""
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    adjust(book)

    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def sinex_bytes(issued="26:300:00000"):
    """Metadata in which G13 has passed from SVN 43 to SVN 83, with the blemishes of real files."""
    lines = [
        f"%=SNX 2.02 TST {issued} TST 78:053:00000 00:000:00000 P 00000 0",
        "* Z\xfcrich\r writes a comment",
        "+SATELLITE/IDENTIFIER",
        " G043 1997-035A  24876 GPS-IIR-A       old\rone",
        " G050 2009-043A  35752 GPS-IIR-M       \xb0",
        " G083 2026-999A  99999 GPS-IIIA        new one",
        " R801 2011-009A  37372 GLO-K1A",
        " J002 2017-028A  42738 QZS-2I",
        "-SATELLITE/IDENTIFIER",
        "+SATELLITE/PRN",
        " G043 1997:204:00000 2025:100:43200 G13",
        " G050 2009:229:00000 0000:000:00000 G05\r",
        " G083 2025:100:43200 0000:000:00000 G13",
        " J002 2017:152:00000 0000:000:00000 J02 [PR01]",
        "-SATELLITE/PRN",
        "%ENDSNX",
    ]
    return "\r\n".join(lines).encode("latin-1")
