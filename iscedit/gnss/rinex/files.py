"""Read navigation files into one summary."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path

from iscedit.gnss.rinex import archives
from iscedit.gnss.rinex.header import NotNavigationData
from iscedit.gnss.rinex.reader import RinexReader
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.gnss.satellites import SatelliteTable
from iscedit.gnss.signals import System
from iscedit.system.errors import IscError
from iscedit.system.files import open_regular
from iscedit.system.text import printable

Progress = Callable[[float], None]  # gets the fraction done; it cancels by raising
_THREADS = 2  # zlib lets go of the interpreter, so one file is unpacked while another is searched


def read_broadcast(
    paths: Sequence[Path],
    system: System,
    table: SatelliteTable,
    day: date | None = None,
    progress: Progress = lambda _: None,
) -> Broadcast:
    """Read the records of one system. For a file with a `day`, leave out those over a week after it."""
    broadcast = Broadcast(system, table, day)

    def read(index: int) -> Broadcast | str:
        try:
            return _read_file(
                paths[index], broadcast.empty_copy(), lambda share: progress((index + share) / len(paths))
            )
        except IscError as error:
            return str(error)

    with ThreadPoolExecutor(_THREADS) as pool:  # an exception cancels the files that have not begun
        for path, result in zip(paths, pool.map(read, range(len(paths))), strict=True):
            name = printable(path.name)
            if isinstance(result, str):
                broadcast.refused.append(f"{name}: {result}")
            else:
                broadcast.merge(result, f"{name}: ")
                broadcast.sources.append(name)
    broadcast.resolve_future_dates()
    if late := sorted(broadcast.late_days):
        broadcast.notes.append(
            f"Ignored the records from {late[0]} on, since the file is for {day}, over a week earlier. "
            'To use them, change or clear its date: with "For" above the table, or with --date.'
        )
    return broadcast


def _read_file(path: Path, whole: Broadcast, progress: Progress) -> Broadcast:
    """Read one file or archive whole before any of it counts, since a checksum fails only at the end."""
    other_files = []
    with open_regular(path) as stream:
        size = max(path.stat().st_size, 1)
        unpacked = 0

        def feed(chunk: bytes) -> None:
            nonlocal unpacked
            unpacked += len(chunk)
            if unpacked > archives.MAX_UNPACKED:
                raise IscError("It unpacks to more than 1 GiB; a day of navigation data is about 10 MB.")
            progress(min(stream.tell() / size, 1))
            reader.feed(chunk)

        for member, stream_into in archives.members(stream):
            if member == "[Content_Types].xml":
                raise IscError("This is a workbook or another Office document, not a navigation file.")
            where = f"{printable(member)}: " if member else ""
            reader = RinexReader(part := whole.empty_copy())
            try:
                reader.finish(complete=stream_into(feed))
            except NotNavigationData as error:  # such as a readme in a zip
                other_files.append(f"{where}{error}")
            else:
                whole.merge(part, where)
                whole.sources.append(member)
    if not whole.sources:
        raise IscError(other_files[0] if other_files else "The archive is empty.")
    if not (whole.by_prn or whole.future_parts or whole.late_days):
        whole.skipped.append(f"It holds no usable {whole.system} record.")
    whole.skipped += other_files
    return whole
