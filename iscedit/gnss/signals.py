"""Define systems, signals, and which block of satellites sends which."""

from enum import StrEnum
from functools import cache
from typing import NamedTuple


class System(StrEnum):
    GPS = "GPS"
    QZSS = "QZSS"

    @property
    def letter(self) -> str:
        """Return the prefix of this system's PRNs and SVNs in RINEX and SINEX."""
        return "G" if self is System.GPS else "J"

    @property
    def other(self) -> "System":
        return System.QZSS if self is System.GPS else System.GPS

    def prn_name(self, prn: int) -> str:
        return f"{self.letter}{prn:02d}"


SYSTEM_OF_LETTER = {system.letter: system for system in System}


class Signal(StrEnum):
    """The nine delays, in the order of the ISC file."""

    TGD = "Tgd"
    L1CA = "L1CA"
    L1CP = "L1Cp"
    L1CD = "L1Cd"
    L2C = "L2C"
    L5I5 = "L5I5"
    L5Q5 = "L5Q5"
    L1M = "L1M"
    L2M = "L2M"


L1C = frozenset({Signal.L1CP, Signal.L1CD})
L5 = frozenset({Signal.L5I5, Signal.L5Q5})
M_CODE = frozenset({Signal.L1M, Signal.L2M})
CNAV_ISCS = (Signal.L1CA, Signal.L2C, Signal.L5I5, Signal.L5Q5)  # in the order of RINEX
FROM_FACTORY = L1C | M_CODE  # no GPS broadcast fills these, so a zero only means "not set"
_ALL = frozenset(Signal)


class Block(NamedTuple):
    name: str
    signals: frozenset[Signal]
    sends_cnav: bool = True
    has_own_lnav_tgd: bool = False  # another quantity than the Tgd of CNAV and of the ISC file


@cache
def block_named(igs_name: str) -> Block:
    """Return the block for an IGS name such as GPS-IIR-M. An unknown block has every signal."""
    if igs_name.startswith("QZS"):
        # QZS-5 to QZS-7 have no L2C (Cabinet Office of Japan, notice of 2022-10-25).
        if igs_name.startswith("QZS-3"):
            return Block(igs_name, _ALL - M_CODE - {Signal.L2C})
        # Their LNAV refers to another clock (IS-QZSS-PNT-005 5.8.1), up to 4.5 ns away.
        return Block(igs_name, _ALL - M_CODE, has_own_lnav_tgd=igs_name.startswith(("QZS-1", "QZS-2")))
    name = igs_name.removeprefix("GPS-")
    name = {"IIR-A": "IIR", "IIR-B": "IIR", "IIIA": "III"}.get(name, name)
    if name in ("I", "II", "IIA", "IIR"):
        return Block(name, frozenset({Signal.TGD, Signal.L1CA}), sends_cnav=False)
    return Block(name, {"IIR-M": _ALL - L1C - L5, "IIF": _ALL - L1C}.get(name, _ALL))
