"""Work out the lines of the satellite panel's four small tables."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import groupby

from iscedit.gnss.delays import dual_frequency_term, is_not_set, is_real
from iscedit.gnss.known import DatedValue, History, Values
from iscedit.gnss.signals import Block, Signal
from iscedit.gnss.units import NOT_AVAILABLE_TEXT, Unit
from iscedit.gui.panels.value_table import Line

_ISCS: list[Signal] = [signal for signal in Signal if signal is not Signal.TGD]
_PAIRED_WITH_L1CA = (Signal.L2C, Signal.L5I5, Signal.L5Q5)
_MAX_HISTORY_LINES = 5
_NANOSECONDS_PER_SECOND = 1e9
_NOT_ENTERED = "not entered"
_UNREADABLE = "unreadable"


def known_value_lines(values: Values, known: Mapping[Signal, DatedValue], history: History) -> list[Line]:
    """Set the file's values beside the known ones, under a line of headings."""
    if not known:
        return []

    lines = [Line("ns", ("File", "Known", "Trend"), is_muted=True)]
    for signal, nearest in known.items():
        file_text = _file_value_text(signal, values.get(signal))
        known_text = Unit.NANOSECONDS.amount(nearest.value)
        trend = tuple(float(dated.value) * _NANOSECONDS_PER_SECOND for dated in history.series[signal])
        lines.append(Line(signal, (file_text, known_text), trend=trend))
    return lines


def _file_value_text(signal: Signal, value: Decimal | None) -> str:
    if value is None:
        return _UNREADABLE
    if is_not_set(signal, value):
        return _NOT_ENTERED
    return Unit.NANOSECONDS.shown(value)


def history_lines(history: History, signal: Signal) -> list[Line]:
    """List the signal's latest known values, with one line for each run of days that share a value."""
    lines = []
    for _, group in groupby(history.series[signal], key=lambda dated: (dated.value, dated.is_learnt)):
        run = list(group)
        value_text = Unit.NANOSECONDS.amount(run[0].value)
        lines.append(Line(_days_text(run), (value_text,)))
    return lines[-_MAX_HISTORY_LINES:]


def _days_text(run: list[DatedValue]) -> str:
    """Name the first and last known day of a value. When it began or ended is not known."""
    first = run[0]
    last = run[-1]
    if first is last or last.is_learnt:
        return last.when
    return f"{first.day} … {last.day}"


def single_frequency_lines(values: Values, block: Block | None) -> list[Line]:
    """Give for each signal the term −Tgd + ISC, which a user of that signal alone applies."""
    lines = []
    for signal in _worth_showing(_ISCS, values, block):
        cause = _why_no_term(values, needed=(Signal.TGD, signal))
        if cause:
            lines.append(Line(signal, (cause,), is_muted=True))
        else:
            lines.append(_delay_line(signal, values[signal] - values[Signal.TGD]))
    return lines


def dual_frequency_lines(values: Values, block: Block | None) -> list[Line]:
    """Give for L2C and L5 the term of their ionosphere-free combination with L1 C/A."""
    lines = []
    for signal in _worth_showing(_PAIRED_WITH_L1CA, values, block):
        cause = _why_no_term(values, needed=(Signal.TGD, Signal.L1CA, signal))
        if cause:
            lines.append(Line(signal, (cause,), is_muted=True))
        else:
            delay = dual_frequency_term(signal, values[Signal.TGD], values[Signal.L1CA], values[signal])
            lines.append(_delay_line(signal, delay))
    return lines


def _worth_showing(signals: Iterable[Signal], values: Values, block: Block | None) -> list[Signal]:
    """Leave out the signals that the block lacks, unless the file has a delay for them all the same."""

    def has_delay(signal: Signal) -> bool:
        return signal in values and values[signal] != 0 and is_real(values[signal])

    return [signal for signal in signals if block is None or signal in block.signals or has_delay(signal)]


def _why_no_term(values: Values, needed: tuple[Signal, ...]) -> str | None:
    """Say why a term cannot be worked out from the needed signals, or return None if it can."""
    if any(signal not in values for signal in needed):
        return _UNREADABLE
    if any(is_not_set(signal, values[signal]) for signal in needed):
        return _NOT_ENTERED
    if not all(is_real(values[signal]) for signal in needed):
        return NOT_AVAILABLE_TEXT
    return None


def _delay_line(signal: Signal, delay: Decimal) -> Line:
    return Line(signal, (f"{Unit.NANOSECONDS.amount(delay)} ns", f"{Unit.METRES.amount(delay)} m"))
