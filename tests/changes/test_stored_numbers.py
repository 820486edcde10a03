"""What is pasted from LibreOffice Calc has the digits that Calc stores, not just those that it shows."""

import pytest

from iscedit.changes.paste.stored_numbers import with_stored_numbers


def calc_html(*cells):
    """Return one row as Calc puts it on the clipboard. A cell is its shown text, or that and its number."""
    html = '<html><head><style>td { font-size:x-small }</style></head><body><table border="0"><tr>'
    for cell in cells:
        if isinstance(cell, str):
            html += f'\n\t\t<td align="left">{cell or "<br>"}</td>'
        else:
            shown, stored = cell
            html += f'\n\t\t<td align="right" sdval="{stored}" sdnum="1033;0;0.00E+00">{shown}</td>'
    return html + "</tr></table></body></html>"


@pytest.mark.parametrize(
    ("shown", "stored", "pasted"),
    [
        pytest.param("5.45E-09", "0.0000000054471", "5.4471E-9", id="three digits"),
        pytest.param("5,45E-09", "5,4471E-09", "5.4471E-9", id="a decimal comma"),
        pytest.param("5.44E-09", "5.44E-09", "5.440E-9", id="typed with three digits"),
        pytest.param("0.00", "-8.44E-10", "-8.440E-10", id="too small for its format"),
        pytest.param("0.52 ns", "0.5234", "0.5234 ns", id="a unit in the format"),
        pytest.param("1.3", "1.255", "1.2550", id="three decimals"),
        pytest.param("74", "74", "74", id="an SVN"),
        pytest.param("0.00E+00", "0", "0.00E+00", id="zero"),
        pytest.param("61%", "0.61", "61%", id="a percentage"),
        pytest.param("01. Mai", "46143", "01. Mai", id="a date"),
        pytest.param("1.250", "1250", "1.250", id="a scaled format"),
    ],
)
def test_a_rounded_number_gets_its_digits_back(shown, stored, pasted):
    assert with_stored_numbers(f"{shown}\n", calc_html((shown, stored))) == f"{pasted}\n"


def test_text_that_looks_like_the_next_number_stays_as_it_is():
    html = calc_html("0.52", "", ("0.52", "0.5234"))

    assert with_stored_numbers("0.52\t\t0.52", html) == "0.52\t\t0.5234"


def test_html_that_does_not_match_the_text_is_not_used():
    html = calc_html(("0.52", "0.5234"), ("0.61", "0.6111"))

    assert with_stored_numbers("0.52\t0.70", html) == "0.52\t0.70"
