"""Turn bytes to text and back, without loss, whatever the bytes are."""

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
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_UTF8_MARKS = [mark for mark in ODD_MINUSES + ODD_SPACES if mark > "\x7f" and not _ESCAPED_BYTE.match(mark)]


class UnencodableText(IscError):
    def __init__(self, character: str, encoding: "Encoding") -> None:
        super().__init__(
            f'The file\'s encoding, {encoding.name}, cannot hold "{character}" (U+{ord(character):04X}).'
        )


class Encoding(NamedTuple):
    codec: str = "utf-8"
    bom: bytes = b""
    tail: bytes = b""  # the half character at the end of a truncated UTF-16 file

    @property
    def is_wide(self) -> bool:
        return self.codec.startswith(("utf-16", "utf-32"))

    @property
    def name(self) -> str:
        return self.codec.upper().replace("CP", "Windows-").replace("-LE", " LE").replace("-BE", " BE")

    @property
    def quirk(self) -> Quirk | None:
        if self.is_wide:
            return Quirk.UTF_16 if self.codec.startswith("utf-16") else Quirk.UTF_32
        return Quirk.BOM if self.bom else None

    @property
    def _errors(self) -> str:
        return "surrogatepass" if self.is_wide else "surrogateescape"

    def encode(self, text: str) -> bytes:
        try:
            return self.bom + text.encode(self.codec, self._errors) + self.tail
        except UnicodeEncodeError as error:
            raise UnencodableText(text[error.start], self) from error

    def as_utf8_text(self, text: str) -> str:
        """Return the text without the half characters that only a wide encoding can hold."""
        return re.sub("[\ud800-\udfff]", "\ufffd", text) if self.is_wide else text


def decode(data: bytes) -> tuple[str, Encoding]:
    bom, codec = next(((bom, codec) for bom, codec in _BOMS if data.startswith(bom)), (b"", _unmarked(data)))
    body = data[len(bom) :]
    unit = {"utf-16": 2, "utf-32": 4}.get(codec[:6], 1)
    whole = len(body) - len(body) % unit
    encoding = Encoding(codec, bom, body[whole:])
    try:
        return body[:whole].decode(codec, encoding._errors), encoding
    except UnicodeDecodeError:  # it only began like UTF-32
        return data.decode("utf-8", "surrogateescape"), Encoding()


def _unmarked(data: bytes) -> str:
    even, odd = data[0:64:2], data[1:64:2]
    for codec, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) * 0.6 and low.count(0) < len(low) * 0.1:
            return codec
    text = data.decode("utf-8", "surrogateescape")
    invalid = len(_ESCAPED_BYTE.findall(text))
    valid = len(text) - len(text.encode("ascii", "ignore")) - invalid
    # Text pasted from a PDF brings UTF-8 signs and spaces into a file whose comments are not UTF-8.
    if valid >= invalid or any(mark in text for mark in _UTF8_MARKS):
        return "utf-8"
    return _code_page(data)


def _code_page(data: bytes) -> str:
    """Guess the code page. A wrong guess garbles comments on screen, never on disk."""
    codec = codecs.lookup(locale.getencoding()).name
    if codec.startswith("cp") and data.decode(codec, "replace").encode(codec, "replace") == data:
        return codec
    return "cp1252"
