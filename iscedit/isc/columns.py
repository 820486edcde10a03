"""Define the ten columns of a record: the SVN, then the nine signals."""

import re

from iscedit.gnss.signals import Signal

SVN = 0  # the column that holds it
COLUMNS: tuple[str, ...] = ("SVN", *(signal.value for signal in Signal))
COLUMN_OF = {signal: column for column, signal in enumerate(Signal, start=1)}
SIGNAL_IN = {column: signal for signal, column in COLUMN_OF.items()}

_COLUMN_OF_NAME = {
    **{name.lower(): column for column, name in enumerate(COLUMNS)},
    "l5i": COLUMN_OF[Signal.L5I5],
    "l5q": COLUMN_OF[Signal.L5Q5],
}
_DECORATION = re.compile(r"^isc|[\s/_.:-]")  # what makes "isc_l1 c/a" differ from "l1ca"

_FROM_CNAV = "Broadcast in CNAV and CNAV-2."
_FROM_CNAV2 = "Few navigation files have it (CNAV-2 only). Type or import the manufacturer's value."
_FROM_FACTORY = "No navigation file has it. Type or import the manufacturer's value."
DESCRIPTIONS = (  # by column
    "Space vehicle number, with the satellite's block.\nIt stays with a satellite for life, unlike the PRN.",
    "Group delay common to all signals. Broadcast in LNAV, CNAV and CNAV-2.\n"
    "ODTK ignores this column: it takes Tgd from its GNSS catalog.",
    f"Correction for the civil C/A code on L1.\n{_FROM_CNAV}",
    f"Correction for the pilot part of L1C.\n{_FROM_CNAV2}",
    f"Correction for the data part of L1C.\n{_FROM_CNAV2}",
    f"Correction for the civil signal on L2.\n{_FROM_CNAV}",
    f"Correction for the in-phase (data) part of L5.\n{_FROM_CNAV}",
    f"Correction for the quadrature (pilot) part of L5.\n{_FROM_CNAV}",
    f"Correction for the military M-code on L1.\n{_FROM_FACTORY}",
    f"Correction for the military M-code on L2.\n{_FROM_FACTORY}",
)


def column_named(name: str) -> int | None:
    """Return the column that a heading means, such as `l1c/a` or `ISC_L2C`."""
    return _COLUMN_OF_NAME.get(_DECORATION.sub("", name.lower()))
