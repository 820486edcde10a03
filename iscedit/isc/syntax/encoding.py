"""Turn bytes to text and back, without loss, whatever the bytes are.

A byte that the encoding does not allow is escaped as a lone surrogate (0x96 becomes U+DC96), and
is written back as the same byte.
"""

import codecs
import locale
import re
from typing import NamedTuple

from iscedit.isc.syntax.fields import ODD_SPACES
from iscedit.isc.syntax.numbers import ODD_MINUSES
from iscedit.isc.syntax.quirks import Quirk
from iscedit.system.errors import IscError

_BOMS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_BYTES_PER_CODE_UNIT = {"utf-16-le": 2, "utf-16-be": 2, "utf-32-le": 4, "utf-32-be": 4}
_UTF16_SAMPLE_BYTES = 64

_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_SURROGATE = "[\ud800-\udfff]"  # half of a character in UTF-16
_UTF8_SIGNS_AND_SPACES = [
    character
    for character in ODD_MINUSES + ODD_SPACES
    if not character.isascii() and not _ESCAPED_BYTE.match(character)
]


class UnencodableText(IscError):
    def __init__(self, character: str, encoding: "Encoding") -> None:
        super().__init__(
            f'The file\'s encoding, {encoding.name}, cannot hold "{character}" (U+{ord(character):04X}).'
        )


class Encoding(NamedTuple):
    """All that is needed to turn a file's text back into the same bytes."""

    codec: str = "utf-8"  # as Python names it
    bom: bytes = b""  # the byte-order mark that the file starts with, if any
    tail: bytes = b""  # the half character at the end of a truncated UTF-16 file

    @property
    def is_wide(self) -> bool:
        return self.codec.startswith(("utf-16", "utf-32"))

    @property
    def name(self) -> str:
        """Return the name that users know, such as "Windows-1252" or "UTF-16 LE"."""
        return self.codec.upper().replace("CP", "Windows-").replace("-LE", " LE").replace("-BE", " BE")

    @property
    def quirk(self) -> Quirk | None:
        if self.is_wide:
            return Quirk.UTF_16 if self.codec.startswith("utf-16") else Quirk.UTF_32
        return Quirk.BOM if self.bom else None

    @property
    def error_handler(self) -> str:
        """Return the name of Python's handler that carries invalid bytes through unchanged."""
        return "surrogatepass" if self.is_wide else "surrogateescape"

    def encode(self, text: str) -> bytes:
        try:
            return self.bom + text.encode(self.codec, self.error_handler) + self.tail
        except UnicodeEncodeError as error:
            raise UnencodableText(text[error.start], self) from error

    def as_utf8_text(self, text: str) -> str:
        """Return the text without the half characters that only a wide encoding can hold."""
        return re.sub(_SURROGATE, "\ufffd", text) if self.is_wide else text


def decode(data: bytes) -> tuple[str, Encoding]:
    """Return the text, and the encoding that turns it back into `data`."""
    bom, codec = _bom_and_codec(data)
    body = data[len(bom) :]

    # A truncated file may end in the middle of a character.
    whole_length = len(body) - len(body) % _BYTES_PER_CODE_UNIT.get(codec, 1)
    encoding = Encoding(codec, bom, tail=body[whole_length:])

    try:
        return body[:whole_length].decode(codec, encoding.error_handler), encoding
    except UnicodeDecodeError:  # it only began like UTF-32
        return data.decode("utf-8", "surrogateescape"), Encoding()


def _bom_and_codec(data: bytes) -> tuple[bytes, str]:
    for bom, codec in _BOMS:
        if data.startswith(bom):
            return bom, codec
    return b"", _guess_codec(data)


def _guess_codec(data: bytes) -> str:
    """Guess the codec of a file that has no byte-order mark."""
    even_bytes = data[0:_UTF16_SAMPLE_BYTES:2]
    odd_bytes = data[1:_UTF16_SAMPLE_BYTES:2]
    if _looks_like_utf16(high_bytes=odd_bytes, low_bytes=even_bytes):
        return "utf-16-le"
    if _looks_like_utf16(high_bytes=even_bytes, low_bytes=odd_bytes):
        return "utf-16-be"
    if _looks_like_utf8(data):
        return "utf-8"
    return _guess_code_page(data)


def _looks_like_utf16(high_bytes: bytes, low_bytes: bytes) -> bool:
    """Tell whether the bytes are mostly ASCII in UTF-16, where only each high byte is zero."""
    return high_bytes.count(0) > len(high_bytes) * 0.6 and low_bytes.count(0) < len(low_bytes) * 0.1


def _looks_like_utf8(data: bytes) -> bool:
    """Tell whether at least half of what is not ASCII is valid UTF-8, or a sign or a space is."""
    text = data.decode("utf-8", "surrogateescape")
    non_ascii_count = len(text) - len(text.encode("ascii", "ignore"))
    invalid_count = len(_ESCAPED_BYTE.findall(text))
    valid_count = non_ascii_count - invalid_count
    if valid_count >= invalid_count:
        return True

    # Text pasted from a PDF brings UTF-8 signs and spaces into a file whose comments are not UTF-8.
    return any(character in text for character in _UTF8_SIGNS_AND_SPACES)


def _guess_code_page(data: bytes) -> str:
    """Return this computer's Windows code page if it keeps every byte, or else the Western one.

    A wrong guess garbles comments on screen, never on disk.
    """
    codec = codecs.lookup(locale.getencoding()).name
    if codec.startswith("cp") and data.decode(codec, "replace").encode(codec, "replace") == data:
        return codec
    return "cp1252"
