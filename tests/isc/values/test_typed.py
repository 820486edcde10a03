from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from iscedit.gnss.delays import NOT_AVAILABLE, from_steps
from iscedit.gnss.units import DISPLAY_UNITS, Unit
from iscedit.isc.values.typed import editable_text, read_typed
from iscedit.system.errors import IscError


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("-0.844", id="plain"),
        pytest.param(" -0.844 ns ", id="with unit and spaces"),
        pytest.param("-.844NS", id="no leading zero, upper-case unit"),
        pytest.param("-8.44e-10 s", id="in seconds"),
        pytest.param("-8.44D-10", id="D exponent"),
        pytest.param("-844 ps", id="in picoseconds"),
        pytest.param("-0,844", id="decimal comma"),
        pytest.param("\u22120.844\xa0ns", id="Unicode minus and no-break space"),
    ],
)
def test_spellings_of_one_delay(text):
    assert read_typed(text, Unit.NANOSECONDS) == Decimal("-8.44e-10")


@pytest.mark.parametrize(
    ("text", "unit", "seconds"),
    [
        pytest.param("-29 lsb", Unit.NANOSECONDS, "-8.440110832453e-10", id="steps named"),
        pytest.param("-29", Unit.STEPS, "-8.440110832453e-10", id="steps shown"),
        pytest.param("0.299792458", Unit.METRES, "1e-9", id="metres shown"),
        pytest.param("-0.253 m", Unit.STEPS, "-8.439171608513e-10", id="metres named"),
        pytest.param("5e-9", Unit.METRES, "5e-9", id="a tiny number is in seconds"),
        pytest.param("5e-7 ns", Unit.METRES, "5e-16", id="a tiny number with its unit"),
        pytest.param("1e-6", Unit.NANOSECONDS, "1e-15", id="the smallest number in the shown unit"),
        pytest.param("N/A", Unit.METRES, NOT_AVAILABLE, id="not available"),
        pytest.param(
            "0." + "1234567890" * 4, Unit.NANOSECONDS, "0." + "1234567890" * 4 + "e-9", id="forty digits"
        ),
    ],
)
def test_the_unit_is_the_one_named_or_else_the_one_shown(text, unit, seconds):
    assert read_typed(text, unit) == Decimal(seconds)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        pytest.param("", "empty", id="empty"),
        pytest.param("nan", "not a number", id="NaN"),
        pytest.param("1_0", "not a number", id="underscore"),
        pytest.param("1,234.5", "not a number", id="thousands separator"),
        pytest.param("1 2", "not a number", id="two numbers"),
        pytest.param("1e", "exponent is unfinished", id="unfinished exponent"),
        pytest.param("1 us", "not a unit", id="unknown unit"),
        pytest.param("120", "beyond", id="too large"),
        pytest.param("1e-300 ns", "too small", id="too small"),
        pytest.param("0.844 s", 'add "ns"', id="nanoseconds called seconds"),
        pytest.param("1E+999999999", "exponent", id="huge exponent"),
    ],
)
def test_bad_input_gives_the_cause(text, cause):
    with pytest.raises(IscError, match=cause):
        read_typed(text, Unit.NANOSECONDS)


@given(st.integers(-4096, 4095), st.sampled_from(list(DISPLAY_UNITS)))
def test_the_editor_text_means_the_same_delay(steps, unit):
    delay = from_steps(steps)

    read_back = read_typed(editable_text(delay, unit), unit)

    assert abs(read_back - delay) < Decimal("1e-16")


@pytest.mark.parametrize(
    ("seconds", "unit", "shown"),
    [
        pytest.param("-2.066371962428e-9", Unit.NANOSECONDS, "−2.066", id="nanoseconds"),
        pytest.param("-2.066371962428e-9", Unit.METRES, "−0.619", id="metres"),
        pytest.param("-2.066371962428e-9", Unit.STEPS, "−71", id="whole steps"),
        pytest.param("1e-9", Unit.STEPS, "34.360", id="fraction of steps"),
        pytest.param("-0", Unit.NANOSECONDS, "0.000", id="negative zero"),
        pytest.param("2e-19", Unit.NANOSECONDS, "2.0e-10", id="nearly zero"),
        pytest.param("-1.1922e-7", Unit.METRES, "n/a", id="not available"),
    ],
)
def test_a_delay_is_shown_rounded_in_its_unit(seconds, unit, shown):
    assert unit.shown(Decimal(seconds)) == shown
