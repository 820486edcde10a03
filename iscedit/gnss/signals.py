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
        """Return the PRN as RINEX writes it, such as G04."""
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

# The IGS tells variants apart that have the same signals.
_GPS_BLOCK_OF_VARIANT = {"IIR-A": "IIR", "IIR-B": "IIR", "IIIA": "III"}
_GPS_BLOCKS_WITHOUT_CNAV = ("I", "II", "IIA", "IIR")


class Block(NamedTuple):
    """A generation of satellites, with the signals that it has a delay for."""

    name: str
    signals: frozenset[Signal]
    sends_cnav: bool = True
    has_own_lnav_tgd: bool = False  # another quantity than the Tgd of CNAV and of the ISC file


@cache
def block_named(igs_name: str) -> Block:
    """Return the block for an IGS name such as GPS-IIR-M. An unknown block has every signal."""
    if igs_name.startswith("QZS"):
        return _qzss_block(igs_name)
    return _gps_block(igs_name)


def _qzss_block(igs_name: str) -> Block:
    civil_signals = _ALL - M_CODE
    if igs_name.startswith(("QZS-1", "QZS-2")):
        # Their LNAV refers to another clock (IS-QZSS-PNT-005 5.8.1), up to 4.5 ns away.
        return Block(igs_name, civil_signals, has_own_lnav_tgd=True)
    if igs_name.startswith("QZS-3"):
        # This is the block of QZS-5 to QZS-7, which have no L2C
        # (Cabinet Office of Japan, notice of 2022-10-25).
        return Block(igs_name, civil_signals - {Signal.L2C})
    return Block(igs_name, civil_signals)


def _gps_block(igs_name: str) -> Block:
    variant = igs_name.removeprefix("GPS-")
    name = _GPS_BLOCK_OF_VARIANT.get(variant, variant)
    if name in _GPS_BLOCKS_WITHOUT_CNAV:
        return Block(name, frozenset({Signal.TGD, Signal.L1CA}), sends_cnav=False)
    if name == "IIR-M":
        return Block(name, _ALL - L1C - L5)
    if name == "IIF":
        return Block(name, _ALL - L1C)
    return Block(name, _ALL)
