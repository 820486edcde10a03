"""Recognise numbers that are in nanoseconds, metres or steps, though the file's unit is seconds."""

from decimal import Decimal
from functools import lru_cache

from iscedit.gnss.constellation import LARGE_MAJORITY, Constellation
from iscedit.gnss.delays import is_in_range, is_real
from iscedit.gnss.signals import Signal
from iscedit.gnss.units import Unit, unit_names
from iscedit.isc.checks.problems import Severity
from iscedit.isc.checks.wide_causes import FEWEST_CELLS, Reading, WideCause, cause_with_corrections
from iscedit.isc.columns import COLUMN_OF, SIGNAL_IN
from iscedit.isc.editing.rows import blank_row
from iscedit.isc.numbering import svn_with_prn
from iscedit.isc.syntax.entries import Entry
from iscedit.isc.values.typed import ALWAYS_SECONDS_BELOW

CONVERT = "Convert to Seconds"
_WRONG_UNITS = (Unit.NANOSECONDS, Unit.METRES, Unit.STEPS)  # the likeliest first
_SAMPLE_ROWS = 40  # that tell the file's wrong unit


def wrong_unit(reading: Reading) -> WideCause | None:
    document, constellation = reading
    sampled_units = [unit_of_row(record, constellation) for record in document.records[:_SAMPLE_ROWS]]
    unit = max(_WRONG_UNITS, key=sampled_units.count)

    corrections = {}
    for row, record in enumerate(document.records):
        for column in SIGNAL_IN:
            delay = converted(record.sure_value(column), unit)
            if delay is not None and unit_of_row(record, constellation) in (unit, None):
                corrections[row, column] = delay
    if len(corrections) < FEWEST_CELLS:
        return None

    in_seconds = sum(
        value != 0 and is_real(value) for record in document.records for value in record.delays().values()
    )
    is_whole_file = len(corrections) >= LARGE_MAJORITY * (len(corrections) + in_seconds)
    what_is = "This file is" if is_whole_file else f"{len(corrections)} values are"
    cause = f"{what_is} in {unit_names([unit])}, but ODTK reads seconds."
    return cause_with_corrections(reading, corrections, Severity.ERROR, cause, CONVERT)


def converted(number: Decimal | None, unit: Unit) -> Decimal | None:
    """Return the number in seconds, if it is impossible as seconds and a possible delay in this unit."""
    # A smaller number was never meant in another unit: its exponent is wrong.
    if number is None or abs(number) < ALWAYS_SECONDS_BELOW:
        return None
    delay = unit.to_seconds(number)
    return delay if is_in_range(delay) else None


@lru_cache(maxsize=512)
def unit_of_row(record: Entry, constellation: Constellation) -> Unit | None:
    """Find the unit that brings the row's impossible numbers within a fifth of the known values.

    For example, -10.2 beside a known Tgd of -10.245 ns is in nanoseconds, and -3.07 is in metres.
    """
    svn = record.svn
    if not constellation.history(svn).days:  # a file that was built by hand may be numbered by PRN as well
        svn = svn_with_prn(record.svn or 0, constellation)

    # The n/a markers of a IIR-M may be all that an update has left in the wrong unit.
    blanks = zip(Signal, blank_row(constellation.block(svn)), strict=True)
    markers = {signal: blank for signal, blank in blanks if not is_real(blank)}

    numbers_and_known = []
    for signal, known in (markers | constellation.nearest_values(svn)).items():
        number = record.sure_value(COLUMN_OF[signal])
        if number is not None and not is_in_range(number):
            numbers_and_known.append((number, known))

    tolerance = sum(abs(known) for _, known in numbers_and_known) / 5
    for unit in _WRONG_UNITS:
        error = sum(abs(unit.to_seconds(number) - known) for number, known in numbers_and_known)
        if error < tolerance:
            return unit
    return None
