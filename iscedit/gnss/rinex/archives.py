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
# Memory for larger chunks is fetched from the system each time, which stalls both reading threads.
_CHUNK_SIZE = 2**15
_SIGNATURE_SIZE = 512  # bytes, enough to tell a file's kind
_MAX_NESTING = 3
_GZIP_FRAME = 16 + zlib.MAX_WBITS  # tells zlib to expect gzip's header and checksum
_GZIP_PADDING = b"\0\r\n\t \x1a"  # what tapes, proxies and mail gateways add to a gzip file
_WINDOWS_END_MARK = b"\x1a"  # what Windows's copy command adds when it joins files
_ZIP_ENCRYPTED_FLAG = 1
_ZIP_ERRORS = (zipfile.BadZipFile, NotImplementedError, ValueError)
_DAMAGED = "The compressed data is damaged, or the download was cut short. Download the file again."

Sink = Callable[[bytes], None]
# A streamer pushes one file's content into a sink, and tells whether it was all there.
# Content is pushed, not pulled, because that is the only way ncompress streams.
Streamer = Callable[[Sink], bool]


def members(stream: io.BufferedReader) -> Iterator[tuple[str, Streamer]]:
    """Yield the name and the streamer of each file in a zip archive.

    Any other file counts as an archive with one member, whose name is empty.
    """
    if not stream.peek(len(ZIP)).startswith(ZIP):
        yield "", partial(_stream, stream)
        return

    try:
        archive = zipfile.ZipFile(stream)
    except _ZIP_ERRORS as error:
        raise IscError(_DAMAGED) from error

    with archive:
        for info in archive.infolist():
            is_folder = info.filename.endswith("/")
            is_mac_metadata = info.filename.startswith("__MACOSX/")
            if not is_folder and not is_mac_metadata:
                yield info.filename, partial(_stream_member, archive, info)


def _stream_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo, sink: Sink) -> bool:
    if info.flag_bits & _ZIP_ENCRYPTED_FLAG:
        raise IscError("It is protected by a password. Unpack it first.")
    # Python unpacks the other methods without a bound on memory.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise IscError("It is packed by an unusual zip method. Unpack it first.")

    try:
        with archive.open(info) as member:
            return _stream(member, sink)
    except _ZIP_ERRORS as error:
        raise IscError(_DAMAGED) from error


def _stream(stream: IO[bytes], sink: Sink) -> bool:
    """Push the stream's text into the sink, and tell whether it was all there."""
    chunks = iter(partial(stream.read, _CHUNK_SIZE), b"")
    try:
        _unpack(chunks, _Utf16Decoder(sink).write)
    except EOFError:
        return False
    except zlib.error as error:
        raise IscError(_DAMAGED) from error
    return True


def _unpack(chunks: Iterator[bytes], sink: Sink, depth: int = 0) -> None:
    """Push the content into the sink. `depth` counts the layers of gzip that have been taken off."""
    start = _take_start(chunks)
    _refuse_unreadable_archive(start, may_be_packed=depth < _MAX_NESTING)

    chunks = chain([start], chunks)
    if start.startswith(GZIP):
        # The content may be packed too: browsers sometimes compress a .gz once more.
        _unpack(_gunzipped(chunks), sink, depth + 1)
    elif start.startswith(COMPRESS):
        _Uncompressor(chunks, sink).run()
    else:
        for chunk in chunks:
            sink(chunk)


def _take_start(chunks: Iterator[bytes]) -> bytes:
    """Take and join as many chunks as are needed to tell the file's kind."""
    start = b""
    for chunk in chunks:
        start += chunk
        if len(start) >= _SIGNATURE_SIZE:
            break
    return start


def _refuse_unreadable_archive(start: bytes, may_be_packed: bool) -> None:
    if name := other_archive(start):
        raise IscError(f"This is a {name} archive, which ISC Editor cannot open. Unpack it first.")
    # A zip can be read only as the outermost layer, which `members` has taken off already.
    if start.startswith(ZIP) or (is_compressed(start) and not may_be_packed):
        raise IscError("This is an archive inside an archive. Unpack it first.")


def _gunzipped(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Unpack gzip files, which may be joined or padded.

    Of a truncated file, yield all that there is, and then raise EOFError.
    """
    decompressor = zlib.decompressobj(_GZIP_FRAME)
    for packed in chunks:
        while packed:
            if decompressor.eof:
                # One gzip file has ended. Whatever follows its padding is the next one.
                packed = packed.lstrip(_GZIP_PADDING)
                if not packed:
                    break
                decompressor = zlib.decompressobj(_GZIP_FRAME)

            if text := decompressor.decompress(packed, _CHUNK_SIZE):
                yield text
            packed = decompressor.unused_data if decompressor.eof else decompressor.unconsumed_tail

    if text := decompressor.flush():
        yield text
    if not decompressor.eof:
        raise EOFError


class _Uncompressor:
    """Unpacks a .Z file, by serving ncompress as both its input file and its output file.

    ncompress aborts the process if its last write raises an exception. So no `read` or `write` ever
    raises one: the first exception is kept, ends the input, and is raised by `run` afterwards.
    """

    def __init__(self, chunks: Iterator[bytes], sink: Sink) -> None:
        self._chunks = chunks
        self._sink = sink
        self._packed = io.BytesIO()  # the chunk that ncompress is reading
        self._unpacked = bytearray()  # gathers its writes of 1 KiB, which are not worth searching one by one
        self._has_started = False  # whether the sink has been given anything
        self._failure: BaseException | None = None  # the first exception in a read or a write

    def run(self) -> None:
        try:
            ncompress.decompress(self, self)
        except ValueError as error:
            # After a failure the input ends early, which ncompress may take for damage.
            raise self._failure or IscError(_DAMAGED) from error
        if self._failure:
            raise self._failure
        self._flush()

    def read(self, size: int) -> bytes:
        data = self._packed.read(size)
        if not data:
            self._call_without_raising(self._refill)
            data = self._packed.read(size)
        return b"" if self._failure else data

    def write(self, data: bytes) -> int:
        if not self._failure:
            self._unpacked += data
        if len(self._unpacked) >= _CHUNK_SIZE:
            self._call_without_raising(self._flush)
        return len(data)

    def _call_without_raising(self, step: Callable[[], None]) -> None:
        try:
            step()
        except BaseException as failure:  # noqa: BLE001 (`run` raises it)
            if self._failure is None:
                self._failure = failure

    def _refill(self) -> None:
        self._packed = io.BytesIO(next(self._chunks, b""))

    def _flush(self) -> None:
        chunk = bytes(self._unpacked)
        self._unpacked = bytearray()
        if not self._has_started:
            _refuse_unreadable_archive(chunk, may_be_packed=False)
        self._has_started = True
        self._sink(chunk)


class _Utf16Decoder:
    """A filter that turns UTF-16 back into ASCII, and passes any other text on without Windows's end mark."""

    def __init__(self, sink: Sink) -> None:
        self._sink = sink
        self._decoder: codecs.IncrementalDecoder | None = None  # None unless the text is UTF-16
        self._has_started = False  # whether the first chunk, which tells the encoding, has come

    def write(self, chunk: bytes) -> None:
        if not self._has_started:
            self._has_started = True
            if codec := utf16_codec(chunk):
                self._decoder = codecs.getincrementaldecoder(codec)("replace")

        if self._decoder:
            # Each of several joined files has its own byte-order mark.
            text = self._decoder.decode(chunk).replace("\ufeff", "")
            chunk = text.encode("ascii", "replace")
        self._sink(chunk.replace(_WINDOWS_END_MARK, b""))
