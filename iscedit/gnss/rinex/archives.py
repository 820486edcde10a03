"""Streams the content of plain, gzip, Unix .Z and zip files, told apart by their first bytes."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, cast

from iscedit.gnss.kinds import COMPRESS, GZIP, ZIP, is_compressed
from iscedit.system.errors import IscError

MAX_UNPACKED = 2**30
_CHUNK = 2**17  # larger ones are slower
_MAX_NESTING = 3
_DAMAGED = "The compressed data is damaged, or the download was cut short. Download the file again."

Sink = Callable[[bytes], None]
# Pushes one file's content into a sink, and tells whether it was all there.
# Content is pushed, not pulled, because that is the only way ncompress streams.
Pour = Callable[[Sink], bool]
Stream = io.BufferedReader | zipfile.ZipExtFile


def members(stream: io.BufferedReader) -> Iterator[tuple[str, Pour]]:
    """Each file of a zip archive with its name, or else the one nameless content."""
    if not stream.peek(4).startswith(ZIP):
        yield "", partial(_pour, stream)
        return
    try:
        archive = zipfile.ZipFile(stream)
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise IscError(_DAMAGED) from error
    with archive:
        for info in archive.infolist():
            if not info.filename.endswith("/") and not info.filename.startswith("__MACOSX/"):
                yield info.filename, partial(_pour_member, archive, info)


def _pour_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo, sink: Sink) -> bool:
    if info.flag_bits & 1:
        raise IscError("It is protected by a password. Unpack it first.")
    # Python unpacks the other methods without a bound on memory.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise IscError("It is packed by an unusual zip method. Unpack it first.")
    try:
        member = archive.open(info)
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise IscError(_DAMAGED) from error
    with member:
        return _pour(cast(zipfile.ZipExtFile, member), sink)


def _pour(stream: Stream, sink: Sink, depth: int = 0) -> bool:
    try:
        start = stream.peek(4)
        if start.startswith(ZIP) or (is_compressed(start) and depth == _MAX_NESTING):
            raise IscError("This is an archive inside an archive. Unpack it first.")
        if start.startswith(GZIP):  # browsers sometimes compress a .gz once more
            with io.BufferedReader(_Gunzip(stream), _CHUNK) as inner:
                return _pour(cast(Stream, inner), sink, depth + 1)
        if start.startswith(COMPRESS):
            _uncompress(stream, sink)
        else:
            while chunk := stream.read1(_CHUNK):
                sink(chunk)
    except EOFError:
        return False
    except (gzip.BadGzipFile, zipfile.BadZipFile, zlib.error) as error:
        raise IscError(_DAMAGED) from error
    return True


class _Gunzip(io.RawIOBase):
    """Hands on each piece as it is unpacked, so that a truncated file yields all that it has."""

    def __init__(self, packed: IO[bytes] | Stream) -> None:
        self._gzip = gzip.GzipFile(fileobj=packed, mode="rb")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        return self._gzip.readinto1(buffer)


class _Gatherer:
    """Joins ncompress's 1 KiB writes into chunks that are worth searching."""

    def __init__(self, sink: Sink) -> None:
        self._sink = sink
        self._gathered = bytearray()

    def write(self, data: bytes) -> int:
        self._gathered += data
        if len(self._gathered) >= _CHUNK:
            self.flush()
        return len(data)

    def flush(self) -> None:
        chunk, self._gathered = bytes(self._gathered), bytearray()
        self._sink(chunk)


def _uncompress(stream: Stream, sink: Sink) -> None:
    import ncompress

    gatherer = _Gatherer(sink)
    try:
        ncompress.decompress(stream, gatherer)
    except ValueError as error:
        raise IscError(_DAMAGED) from error
    gatherer.flush()
