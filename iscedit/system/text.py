"""Put text from a file, and counts, into sentences."""

import re
from collections.abc import Sequence

# Controls, line separators, direction overrides, and the surrogates that stand for undecodable bytes.
_UNPRINTABLE = (
    "[\0-\x08\n-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufdd0\ufdd1\ufeff\ufffe\uffff]"
)
_PRIVATE_PLANE = 0xF0000


def printable(text: str) -> str:
    """Return the text with one placeholder for each character that cannot be shown."""
    return text if text.isprintable() else re.sub(_UNPRINTABLE, "\ufffd", text)


def for_editing(text: str) -> str:
    """Give each unprintable character a stand-in of its own, which `from_editing` turns back."""
    return re.sub(_UNPRINTABLE, lambda hidden: chr(_PRIVATE_PLANE + ord(hidden[0])), text)


def from_editing(text: str) -> str:
    def restored(stand_in: re.Match[str]) -> str:
        character = chr(ord(stand_in[0]) - _PRIVATE_PLANE)
        return character if re.match(_UNPRINTABLE, character) and character not in "\r\n" else stand_in[0]

    return re.sub("[\U000f0000-\U000fffff]", restored, text)


def lines_from_editing(raw_text: str) -> list[str]:
    """Split a text box's raw text, which unlike its plain text keeps no-break spaces."""
    return [from_editing(line) for line in re.split("[\u2028\u2029]", raw_text)] if raw_text else []


def shortened(text: str, limit: int = 40) -> str:
    return printable(text if len(text) <= limit else text[:limit] + "...")


def quoted(text: str) -> str:
    return f'"{shortened(text)}"'


def capitalised(text: str) -> str:
    """Raise the first letter and, unlike `str.capitalize`, leave names such as SVN alone."""
    return text[:1].upper() + text[1:]


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def listed(names: Sequence[object], limit: int = 3) -> str:
    rest = f" and {len(names) - limit} more" if len(names) > limit else ""
    return ", ".join(map(str, names[:limit])) + rest
