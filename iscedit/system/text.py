"""Put text from a file, and counts, into sentences."""

import re
from collections.abc import Sequence

# Controls, line separators, direction overrides, and the surrogates that stand for undecodable bytes.
_UNPRINTABLE = (
    "[\0-\x08\n-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufdd0\ufdd1\ufeff\ufffe\uffff]"
)

# A text box would lose such characters. So while they are edited, each is moved up into one of Unicode's
# planes for private use: U+001B, for example, has the stand-in U+F001B.
_PRIVATE_PLANE = 0xF0000
_STAND_IN = "[\U000f0000-\U000fffff]"

_QT_LINE_BREAK = "[\u2028\u2029]"  # the line and paragraph separators of a text box's raw text


def printable(text: str) -> str:
    """Return the text with one placeholder for each character that cannot be shown."""
    if text.isprintable():
        return text
    return re.sub(_UNPRINTABLE, "\N{REPLACEMENT CHARACTER}", text)


def for_editing(text: str) -> str:
    """Give each unprintable character a stand-in of its own, which `from_editing` turns back."""

    def stand_in_for(match: re.Match[str]) -> str:
        return chr(_PRIVATE_PLANE + ord(match.group()))

    return re.sub(_UNPRINTABLE, stand_in_for, text)


def from_editing(text: str) -> str:
    """Turn the stand-ins of `for_editing` back, but never into a line break."""

    def original_of(match: re.Match[str]) -> str:
        stand_in = match.group()
        character = chr(ord(stand_in) - _PRIVATE_PLANE)
        if re.match(_UNPRINTABLE, character) and character not in "\r\n":
            return character
        return stand_in

    return re.sub(_STAND_IN, original_of, text)


def lines_from_editing(raw_text: str) -> list[str]:
    """Split a text box's raw text, which unlike its plain text keeps no-break spaces."""
    if not raw_text:
        return []
    return [from_editing(line) for line in re.split(_QT_LINE_BREAK, raw_text)]


def shortened(text: str, limit: int = 40) -> str:
    """Return the text in printable form, with "..." for whatever follows the first `limit` characters."""
    if len(text) > limit:
        text = text[:limit] + "..."
    return printable(text)


def quoted(text: str) -> str:
    """Return text from a file as a message quotes it: shortened, printable and in quotation marks."""
    return f'"{shortened(text)}"'


def capitalised(text: str) -> str:
    """Raise the first letter and, unlike `str.capitalize`, leave names such as SVN alone."""
    return text[:1].upper() + text[1:]


def counted(number: int, noun: str) -> str:
    """Return the number with its noun, as in "1 error" and "2 errors"."""
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def listed(names: Sequence[object], limit: int = 3) -> str:
    """Return the first names and a count of the rest, as in "50, 62, 74 and 2 more"."""
    first_names = ", ".join(str(name) for name in names[:limit])
    if len(names) <= limit:
        return first_names
    return f"{first_names} and {len(names) - limit} more"


def joined(names: Sequence[object]) -> str:
    """Return all the names as a sentence lists them, as in "L2C, L5I5 and L5Q5"."""
    *first_names, last_name = map(str, names)
    return f"{', '.join(first_names)} and {last_name}" if first_names else last_name


def sentence(clause: object) -> str:
    """Return a clause, such as an error's message, as a sentence: with a capital and a full stop."""
    text = capitalised(str(clause))
    return text if text.endswith((".", "?")) else f"{text}."
