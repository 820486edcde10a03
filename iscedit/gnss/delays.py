"""Define group delays as they are broadcast: 13 bits, in steps of 2^-35 s. All values are seconds."""

from decimal import Context, Decimal

from iscedit.gnss.signals import FROM_FACTORY, Signal

EXACT = Context(prec=1000)  # far more digits than any number that we accept
ROUNDED = Context(prec=13)  # the digits of RINEX and of ODTK's example

ZERO = Decimal(0)
STEP = Decimal(2.0**-35)
LNAV_STEP = Decimal(2.0**-31)
HALF_STEP = Decimal(2.0**-36)
LIMIT = Decimal(2.0**-23)  # 4096 steps
SPEED_OF_LIGHT = 299_792_458
NANOSECOND = Decimal("1e-9")
# A settled GPS satellite's values moved by at most 1.25 ns in the four years from 2022.
LARGE_CHANGE = Decimal("1.5") * NANOSECOND
# The square of L1's frequency over that of the signal, in MHz.
_GAMMA = {
    signal: (Decimal("1575.42") / Decimal(frequency)) ** 2
    for signal, frequency in ((Signal.L2C, "1227.60"), (Signal.L5I5, "1176.45"), (Signal.L5Q5, "1176.45"))
}
# How far each of a GPS row's values moves when Tgd steps by one: -0.647 for L2C, -0.793 for L5.
CHANGE_PER_TGD = {Signal.TGD: Decimal(1), Signal.L1CA: ZERO} | {
    each: 1 - gamma for each, gamma in _GAMMA.items()
}

_MARKER_LOW = Decimal(-4096.5 * 2.0**-35)
_MARKER_HIGH = Decimal(-4095.5 * 2.0**-35)


def from_steps(steps: int) -> Decimal:
    return ROUNDED.multiply(steps, STEP)


def to_steps(delay: Decimal) -> int:
    return round(float(delay) * 2.0**35)


NOT_AVAILABLE = from_steps(-4096)
MARKER_AT_THREE_DIGITS = Decimal("-1.19E-07")  # what is left of it after a spreadsheet's default format


def is_not_available(delay: Decimal) -> bool:
    return _MARKER_LOW <= delay <= _MARKER_HIGH


def is_in_range(delay: Decimal) -> bool:
    return _MARKER_LOW <= delay <= LIMIT


def is_real(delay: Decimal) -> bool:
    """Tell whether this is a possible delay, and not the n/a marker."""
    return _MARKER_HIGH < delay <= LIMIT


def is_not_set(signal: Signal, delay: Decimal | None) -> bool:
    return signal in FROM_FACTORY and delay == 0


def is_same(first: Decimal, second: Decimal) -> bool:
    """Tell whether the two would be broadcast as the same number of steps."""
    return abs(first - second) <= HALF_STEP


def canonical(delay: Decimal) -> Decimal:
    """Map all spellings of the n/a marker, or of a whole number of steps, to one value."""
    if not is_real(delay):
        return NOT_AVAILABLE if is_not_available(delay) else delay
    whole = from_steps(to_steps(delay))
    return whole if abs(float(delay) - float(whole)) <= abs(float(whole)) * 1e-10 else delay


def dual_frequency_term(other: Signal, tgd: Decimal, l1ca: Decimal, isc: Decimal) -> Decimal:
    """Return the delay to add to the ionosphere-free range of L1 C/A with L2C or L5.

    IS-GPS-200 30.3.3.3.1.1.2 and IS-GPS-705 20.3.3.3.1.2.2.
    """
    return (isc - _GAMMA[other] * l1ca) / (1 - _GAMMA[other]) - tgd
