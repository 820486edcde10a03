"""Stream the text of plain, gzip, Unix .Z and zip files, told apart by their first bytes."""

import codecs
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import IO

import ncompress

from iscedit.gnss.kinds import COMPRESS, GZIP, ZIP, is_compressed, other_archive, utf16_codec
from iscedit.system.errors import IscError

MAX_UNPACKED = 2**30
_CHUNK = 2**15  # memory for larger ones is fetched from the system each time, which stalls both threads
_SIGNATURE_SIZE = 512  # bytes, enough to tell a file's kind
_MAX_NESTING = 3
_GZIP_FRAME = 16 + zlib.MAX_WBITS
_PADDING = b"\0\r\n\t \x1a"  # that tapes, proxies and mail gateways add to a gzip file
_DAMAGED = "The compressed data is damaged, or the download was cut short. Download the file again."

Sink = Callable[[bytes], None]
# Pushes one file's content into a sink, and tells whether it was all there.
# Content is pushed, not pulled, because that is the only way ncompress streams.
Streamer = Callable[[Sink], bool]


def members(stream: io.BufferedReader) -> Iterator[tuple[str, Streamer]]:
    """Yield each file of a zip archive with its name, or else the one nameless content."""
    if not stream.peek(4).startswith(ZIP):
        yield "", partial(_stream, stream)
        return
    try:
        archive = zipfile.ZipFile(stream)
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise IscError(_DAMAGED) from error
    with archive:
        for info in archive.infolist():
            if not info.filename.endswith("/") and not info.filename.startswith("__MACOSX/"):
                yield info.filename, partial(_stream_member, archive, info)


def _stream_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo, sink: Sink) -> bool:
    if info.flag_bits & 1:
        raise IscError("It is protected by a password. Unpack it first.")
    # Python unpacks the other methods without a bound on memory.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise IscError("It is packed by an unusual zip method. Unpack it first.")
    try:
        with archive.open(info) as member:
            return _stream(member, sink)
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise IscError(_DAMAGED) from error


def _stream(stream: IO[bytes], sink: Sink) -> bool:
    try:
        _unpack(iter(partial(stream.read, _CHUNK), b""), _Utf16Decoder(sink).write)
    except EOFError:
        return False
    except zlib.error as error:
        raise IscError(_DAMAGED) from error
    return True


def _unpack(chunks: Iterator[bytes], sink: Sink, depth: int = 0) -> None:
    start = b""
    while len(start) < _SIGNATURE_SIZE and (chunk := next(chunks, b"")):
        start += chunk
    chunks = chain([start], chunks)
    _refuse_archive(start, may_be_packed=depth < _MAX_NESTING)
    if start.startswith(GZIP):  # browsers sometimes compress a .gz once more
        _unpack(_gunzipped(chunks), sink, depth + 1)
    elif start.startswith(COMPRESS):
        _Uncompressor(chunks, sink).run()
    else:
        for chunk in chunks:
            sink(chunk)


def _refuse_archive(start: bytes, may_be_packed: bool) -> None:
    if name := other_archive(start):
        raise IscError(f"This is a {name} archive; only gzip, .Z and zip are read. Unpack it first.")
    if start.startswith(ZIP) or (is_compressed(start) and not may_be_packed):
        raise IscError("This is an archive inside an archive. Unpack it first.")


def _gunzipped(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Unpack gzip files, which may be joined or padded. Of a truncated one, yield all that there is."""
    part = zlib.decompressobj(_GZIP_FRAME)
    for packed in chunks:
        while packed := packed.lstrip(_PADDING) if part.eof else packed:
            if part.eof:
                part = zlib.decompressobj(_GZIP_FRAME)
            if text := part.decompress(packed, _CHUNK):
                yield text
            packed = part.unused_data if part.eof else part.unconsumed_tail
    if text := part.flush():
        yield text
    if not part.eof:
        raise EOFError


class _Uncompressor:
    """The input and output of ncompress, which aborts the process if its last write raises an exception.

    So none ever does: the first is kept, ends the input, and is raised afterwards.
    """

    def __init__(self, chunks: Iterator[bytes], sink: Sink) -> None:
        self._chunks, self._sink = chunks, sink
        self._packed = io.BytesIO()
        self._gathered = bytearray()  # its writes of 1 KiB are not worth searching one by one
        self._has_started = False
        self._failure: BaseException | None = None

    def run(self) -> None:
        try:
            ncompress.decompress(self, self)
        except ValueError as error:
            raise self._failure or IscError(_DAMAGED) from error
        if self._failure:
            raise self._failure
        self._flush()

    def read(self, size: int) -> bytes:
        if not (data := self._packed.read(size)):
            self._guarded(self._refill)
            data = self._packed.read(size)
        return b"" if self._failure else data

    def write(self, data: bytes) -> int:
        if not self._failure:
            self._gathered += data
        if len(self._gathered) >= _CHUNK:
            self._guarded(self._flush)
        return len(data)

    def _guarded(self, step: Callable[[], None]) -> None:
        try:
            step()
        except BaseException as failure:  # noqa: BLE001 (`run` raises it)
            self._failure = self._failure or failure

    def _refill(self) -> None:
        self._packed = io.BytesIO(next(self._chunks, b""))

    def _flush(self) -> None:
        chunk, self._gathered = bytes(self._gathered), bytearray()
        if not self._has_started:
            _refuse_archive(chunk, may_be_packed=False)
        self._has_started = True
        self._sink(chunk)


class _Utf16Decoder:
    """A filter that turns UTF-16 back into ASCII, and passes anything else on as it is."""

    def __init__(self, sink: Sink) -> None:
        self._sink = sink
        self._decoder: codecs.IncrementalDecoder | None = None
        self._has_started = False

    def write(self, chunk: bytes) -> None:
        if not self._has_started and (codec := utf16_codec(chunk)):
            self._decoder = codecs.getincrementaldecoder(codec)("replace")
        self._has_started = True
        if self._decoder:  # each of several joined files has its own byte-order mark
            chunk = self._decoder.decode(chunk).replace("\ufeff", "").encode("ascii", "replace")
        self._sink(chunk.replace(b"\x1a", b""))  # the end mark that Windows's copy adds
