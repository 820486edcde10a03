"""The form for the version record and the leading comments."""

import pytest

from tests.builders import isc_text

HEADER_FORM = "Ctrl+H"  # opens it, with the focus in the comments


def first_comment(user):
    return user.panels.header.form.comments.lines()[0]


def test_the_header_panel_edits_comments_as_one_step(user):
    user.press(HEADER_FORM, "End")
    user.type(" (checked)")
    user.press("Return")
    user.type("second")
    assert user.text == isc_text().replace("seconds", "seconds (checked)\r\n// second")

    user.press("Ctrl+Z")
    assert user.text == isc_text()
    assert first_comment(user) == "Delays, in seconds"


def test_the_version_is_checked_and_taken_in_by_save(user, isc_file):
    user.press(HEADER_FORM, "Shift+Backtab")

    user.enter("seven")
    user.press("Ctrl+S")
    assert "not a version record" in user.messages
    assert user.text == isc_text()

    user.press("Ctrl+A")
    user.type("ODTK.V.7.0.0;")
    user.press("Ctrl+S")
    assert isc_file.read_bytes().decode() == isc_text().replace("6.4.0", "7.0.0")


def test_a_character_outside_the_encoding_offers_utf8(launch, write):
    text = isc_text().replace("Delays", "Zürich")
    user = launch(write("a.txt", text.encode("cp1252")))
    user.press(HEADER_FORM)

    user.will_answer("Cancel", asked="Windows-1252")
    user.paste("Ω")
    assert user.text == text
    assert first_comment(user) == "Zürich, in seconds"

    user.will_answer("Convert to UTF-8")
    user.press("Ctrl+Home")
    user.paste("Ω")
    assert user.session.document.to_bytes() == text.replace("Zü", "ΩZü").encode()


@pytest.mark.parametrize(
    "odd_bytes",
    [pytest.param(b"\xfc\xf6", id="not UTF-8"), pytest.param("\ufffe\uffff".encode(), id="noncharacters")],
)
def test_splitting_a_comment_keeps_its_invalid_bytes(launch, write, odd_bytes):
    data = isc_text().encode().replace(b"Delays", "ééé".encode() + odd_bytes)
    user = launch(write("a.txt", data))

    user.press(HEADER_FORM, "Ctrl+Home", "Right", "Return", "Backspace")

    assert user.session.document.to_bytes() == data
