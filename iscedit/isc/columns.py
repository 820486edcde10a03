"""Define the ten columns of a record: the SVN, then the nine signals."""

import re

from iscedit.gnss.signals import Signal

SVN = 0
COLUMNS: tuple[str, ...] = ("SVN", *(signal.value for signal in Signal))
COLUMN_OF = {signal: column for column, signal in enumerate(Signal, 1)}
SIGNAL_IN = dict(enumerate(Signal, 1))

_NAMES = {name.lower(): column for column, name in enumerate(COLUMNS)} | {"l5i": 6, "l5q": 7}
_DECORATION = re.compile(r"^isc|[\s/_.:-]")

_FROM_CNAV = "Broadcast in CNAV and CNAV-2."
_FROM_CNAV2 = "Broadcast in CNAV-2 only; otherwise from the manufacturer's figures."
_FROM_FACTORY = "In no civil message: type or paste the manufacturer's figure."
DESCRIPTIONS = (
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
    return _NAMES.get(_DECORATION.sub("", name.lower()))
