"""Define group delays as they are broadcast: 13 bits, in steps of 2^-35 s. All values are seconds."""

from decimal import Context, Decimal

from iscedit.gnss.signals import FROM_FACTORY, Signal

EXACT = Context(prec=1000)  # far more digits than any number that we accept
ROUNDED = Context(prec=13)  # the digits of RINEX and of ODTK's example

ZERO = Decimal(0)
NANOSECOND = Decimal("1e-9")
SPEED_OF_LIGHT = 299_792_458

STEP = Decimal(2.0**-35)
HALF_STEP = Decimal(2.0**-36)
LNAV_STEP = Decimal(2.0**-31)  # LNAV has only 8 bits for Tgd, so its step is 16 of the others
LIMIT = Decimal(2.0**-23)  # 4096 steps, which is all that 13 bits hold

# A settled GPS satellite's values moved by at most 1.25 ns in the four years from 2022.
LARGE_CHANGE = Decimal("1.5") * NANOSECOND
LARGE_CHANGE_TEXT = f"{float(LARGE_CHANGE / NANOSECOND):g} ns"

_L1_MHZ = Decimal("1575.42")
_L2_MHZ = Decimal("1227.60")
_L5_MHZ = Decimal("1176.45")
_GAMMA = {
    Signal.L2C: (_L1_MHZ / _L2_MHZ) ** 2,
    Signal.L5I5: (_L1_MHZ / _L5_MHZ) ** 2,
    Signal.L5Q5: (_L1_MHZ / _L5_MHZ) ** 2,
}

# How far each value of a GPS row moves when Tgd moves by one.
CHANGE_PER_TGD = {
    Signal.TGD: Decimal(1),
    Signal.L1CA: ZERO,
    Signal.L2C: 1 - _GAMMA[Signal.L2C],  # -0.647
    Signal.L5I5: 1 - _GAMMA[Signal.L5I5],  # -0.793
    Signal.L5Q5: 1 - _GAMMA[Signal.L5Q5],
}


def from_steps(steps: int) -> Decimal:
    return ROUNDED.multiply(steps, STEP)


def to_steps(delay: Decimal) -> int:
    return round(float(delay) * 2.0**35)


# The lowest bit pattern is no delay: it marks a value as not available (n/a).
NOT_AVAILABLE = from_steps(-4096)
MARKER_AT_THREE_DIGITS = Decimal("-1.19E-07")  # what is left of it after a spreadsheet's default format
_MARKER_LOW = Decimal(-4096.5 * 2.0**-35)
_MARKER_HIGH = Decimal(-4095.5 * 2.0**-35)


def is_not_available(delay: Decimal) -> bool:
    return _MARKER_LOW <= delay <= _MARKER_HIGH


def is_in_range(delay: Decimal) -> bool:
    """Tell whether this is a possible delay or the n/a marker."""
    return _MARKER_LOW <= delay <= LIMIT


def is_real(delay: Decimal) -> bool:
    """Tell whether this is a possible delay, and not the n/a marker."""
    return _MARKER_HIGH < delay <= LIMIT


def is_not_set(signal: Signal, delay: Decimal | None) -> bool:
    """Tell whether this is a zero in a column that only a manufacturer's figure would fill."""
    return signal in FROM_FACTORY and delay == 0


def is_same(first: Decimal, second: Decimal) -> bool:
    """Tell whether the two would be broadcast as the same number of steps."""
    return abs(first - second) <= HALF_STEP


def canonical(delay: Decimal) -> Decimal:
    """Map all spellings of the n/a marker, or of a whole number of steps, to one value.

    For example, -8.4401108324530E-10 and -8.44011083245E-10 are both -29 steps. A manufacturer's
    -8.44E-10 is no whole number of steps, and is returned as it is.
    """
    if not is_real(delay):
        return NOT_AVAILABLE if is_not_available(delay) else delay

    whole_steps = from_steps(to_steps(delay))
    differs_only_in_last_digits = abs(float(delay) - float(whole_steps)) <= abs(float(whole_steps)) * 1e-10
    return whole_steps if differs_only_in_last_digits else delay


def dual_frequency_term(other: Signal, tgd: Decimal, l1ca: Decimal, isc: Decimal) -> Decimal:
    """Return the delay to add to the ionosphere-free range of L1 C/A with L2C or L5.

    IS-GPS-200 30.3.3.3.1.1.2 and IS-GPS-705 20.3.3.3.1.2.2.
    """
    return (isc - _GAMMA[other] * l1ca) / (1 - _GAMMA[other]) - tgd
