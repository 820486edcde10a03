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

STEP = 2.0**-35
NA = -4096
HEADER = "// SVN\tTgd\tL1CA\tL1Cp\tL1Cd\tL2C\tL5I5\tL5Q5\tL1M\tL2M"
# A IIR-M, a IIF and a III, in steps; no two real values of a row are alike.
ROWS = {
    50: [-352, -11, 0, 0, 186, NA, NA, 0, 0],
    62: [192, -71, 0, 0, -180, -13, -30, 0, 0],
    74: [-160, -7, 21, -22, 114, -49, -48, 33, -34],
}


def token(steps):
    if not steps:
        return "0.000000000000E+00"
    mantissa, exponent = f"{steps * STEP:.12E}".split("E")
    return f"{mantissa}0E{exponent}"


def record(svn, steps):
    return "\t".join([str(svn), *map(token, steps)])


def isc_lines(rows=ROWS):
    return ["ODTK.V.6.4.0;", "// Delays, in seconds", HEADER, *(record(*row) for row in rows.items())]


def isc_text(rows=ROWS):
    return "".join(line + "\r\n" for line in isc_lines(rows))


def marked(text, *marks):
    return text.replace("// SVN", "".join(f"// iscedit: {mark}\r\n" for mark in marks) + "// SVN")


def current_rows(system=System.GPS, day=None):
    """The satellites in service, with the nearest values that the program has built in."""
    known = Constellation(system, SATELLITES.built_in(), KnownBroadcasts(BROADCASTS.built_in()), day)
    return {svn: list(map(to_steps, known_row(known, svn))) for svn in known.in_service()}


def many_rows(count):
    return {
        svn: [(svn * prime) % 601 - 300 for prime in (7, 11, 13, 17, 19, 23, 29, 31, 37)]
        for svn in range(1, count + 1)
    }


def steps_of(document):
    """The document's values in the form of ROWS."""
    return {
        each.svn: [None if value is None else round(float(value) / STEP) for value in each.values[1:]]
        for each in document.records
    }


EPOCH = datetime(2025, 6, 4, 12)  # a Wednesday
SENT = 3 * 86400 + 11 * 3600  # an hour before, in seconds of the week


def nav_header(version="4.02", kind="N", system="M"):
    first = f"{version:>9}{'':11}{kind:<20}{system:<20}RINEX VERSION / TYPE\n"
    return first + f"{'':60}END OF HEADER\n"


def _field(value):
    """Text is taken as it is, None is a blank."""
    return f"{value or '':>19}" if value is None or isinstance(value, str) else f"{value:19.12e}"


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
    """`iscs` are L1CA, L2C, L5I5, L5Q5 and `l1c` is L1Cd, L1Cp. Whole numbers are steps."""

    def delays(values):
        return [value * STEP if isinstance(value, int) else value for value in values]

    # The other fields hold possible delays too, so that reading the wrong one shows.
    orbit = [[(900 + 4 * line + place) * STEP for place in range(4)] for line in range(6)]
    orbit[5][1:3] = [1.0, *delays([tgd])]  # health 1, as GPS CNAV normally has
    orbit += {"LNAV": [], "CNAV": [delays(iscs)], "CNV2": [delays(iscs), delays(l1c)]}[message]
    orbit.append([sent, 2369.0])
    if version == 2.12:
        start = (
            f"{prn[0]}{int(prn[1:]):2d} {epoch:%y} {epoch.month:2d} {epoch.day:2d} {epoch.hour:2d}  0  0.0"
        )
    elif version == 2:
        start = f"{int(prn[1:]):2d} {epoch:%y} {epoch.month:2d} {epoch.day:2d} {epoch.hour:2d}  0  0.0"
    else:
        start = f"{prn} {epoch:%Y %m %d %H %M %S}"
    lines = {4: [f"> EPH {prn} {message}"], "BRDX": [f"{prn} {message}"]}.get(version, [])
    lines += [start + _field(-1e-4) * 3]
    lines += [" " * (3 if version == 2 else 4) + "".join(map(_field, fields)) for fields in orbit]
    return "".join(line + "\n" for line in lines)


def steady(prn, message="CNAV", count=3, epoch=EPOCH, sent=SENT, **values):
    """The same record every two hours, the last at `epoch`."""
    earlier = (timedelta(hours=2 * number) for number in range(count))
    return "".join(
        nav_record(prn, message, epoch=epoch - each, sent=sent - each.seconds, **values) for each in earlier
    )


def nav_text(*records, version="4.02"):
    return nav_header(version) + "".join(records)


def nav_day():
    """A day of 10 MB in which, as in real ones, most records belong to other systems."""
    records = []
    for slot in range(288):
        epoch = EPOCH.replace(hour=0) + timedelta(minutes=5 * slot)
        records += [
            nav_record(f"E{prn:02d}", "LNAV", epoch=epoch).replace("LNAV", "INAV") for prn in range(1, 51)
        ]
        if slot % 24 == 0:
            for prn in range(1, 33):
                records += [
                    nav_record(f"G{prn:02d}", kind, epoch=epoch, iscs=(1, 2, 0, 0))
                    for kind in ("LNAV", "CNAV")
                ]
    return nav_text(*records)


def workbook_bytes(adjust=lambda book: None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    adjust(book)
    book.save(stream := io.BytesIO())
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
