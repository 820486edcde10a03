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
        "-0.844",
        " -0.844 ns ",
        "-.844NS",
        "-8.44e-10 s",
        "-8.44D-10",
        "-844 ps",
        "-0,844",
        "\u22120.844\xa0ns",
    ],
)
def test_spellings_of_one_delay(text):
    assert read_typed(text, Unit.NANOSECONDS) == Decimal("-8.44e-10")


@pytest.mark.parametrize(
    ("text", "unit", "seconds"),
    [
        ("-29 lsb", Unit.NANOSECONDS, "-8.440110832453e-10"),
        ("-29", Unit.STEPS, "-8.440110832453e-10"),
        ("0.299792458", Unit.METRES, "1e-9"),
        ("-0.253 m", Unit.STEPS, "-8.439171608513e-10"),
        ("5e-9", Unit.METRES, "5e-9"),
        ("5e-7 ns", Unit.METRES, "5e-16"),
        ("1e-6", Unit.NANOSECONDS, "1e-15"),
        ("N/A", Unit.METRES, NOT_AVAILABLE),
        ("0." + "1234567890" * 4, Unit.NANOSECONDS, "0." + "1234567890" * 4 + "e-9"),
    ],
)
def test_units(text, unit, seconds):
    assert read_typed(text, unit) == Decimal(seconds)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("nan", "not a number"),
        ("1_0", "not a number"),
        ("1,234.5", "not a number"),
        ("1 2", "not a number"),
        ("1e", "exponent is unfinished"),
        ("1 us", "not a unit"),
        ("120", "beyond"),
        ("1e-300 ns", "too small"),
        ("0.844 s", 'add "ns"'),
        ("1E+999999999", "exponent"),
    ],
)
def test_bad_input_gives_the_reason(text, cause):
    with pytest.raises(IscError, match=cause):
        read_typed(text, Unit.NANOSECONDS)


@given(st.integers(-4096, 4095), st.sampled_from(list(DISPLAY_UNITS)))
def test_the_editor_text_means_the_same_delay(steps, unit):
    delay = from_steps(steps)
    assert abs(read_typed(editable_text(delay, unit), unit) - delay) < Decimal("1e-16")


@pytest.mark.parametrize(
    ("seconds", "unit", "shown"),
    [
        ("-2.066371962428e-9", Unit.NANOSECONDS, "−2.066"),
        ("-2.066371962428e-9", Unit.METRES, "−0.619"),
        ("-2.066371962428e-9", Unit.STEPS, "−71"),
        ("1e-9", Unit.STEPS, "34.360"),
        ("-0", Unit.NANOSECONDS, "0.000"),
        ("2e-19", Unit.NANOSECONDS, "2.0e-10"),
        ("-1.1922e-7", Unit.METRES, "n/a"),
    ],
)
def test_display(seconds, unit, shown):
    assert unit.shown(Decimal(seconds)) == shown
