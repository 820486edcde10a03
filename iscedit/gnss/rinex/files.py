"""Read navigation files into one summary."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from functools import partial
from itertools import count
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
_OFFICE_MEMBER = "[Content_Types].xml"  # every Office document is a zip archive with this member


def read_broadcast(
    paths: Sequence[Path],
    system: System,
    table: SatelliteTable,
    day: date | None = None,
    progress: Progress = lambda _: None,
) -> Broadcast:
    """Read the records of one system. For an ISC file with a `day`, leave out those over a week after it.

    A file that cannot be used raises nothing: it is listed in the result's `refused`, with the cause.
    """
    broadcast = Broadcast(system, table, day)

    def read_or_refuse(index: int, path: Path) -> Broadcast | str:
        """Return what the file holds, or the cause for which it is refused."""

        def file_progress(fraction: float) -> None:
            progress((index + fraction) / len(paths))

        try:
            return _read_file(path, broadcast.empty_copy, file_progress)
        except IscError as error:
            return str(error)

    with ThreadPoolExecutor(_THREADS) as pool:  # an exception cancels the files that have not begun
        for path, result in zip(paths, pool.map(read_or_refuse, count(), paths), strict=True):
            name = printable(path.name)
            if isinstance(result, str):
                broadcast.refused.append(f"{name}: {result}")
            else:
                broadcast.merge(result, prefix=f"{name}: ")
                broadcast.sources.append(name)

    broadcast.resolve_future_dates()
    if broadcast.late_days:
        first_late_day = min(broadcast.late_days)
        broadcast.notes.append(
            f"The records from {first_late_day} on were ignored, "
            f"because the ISC file is for {day}, over a week earlier. "
            "To use them, change its date under Tools > Date of the File, or with --date."
        )
    return broadcast


def _read_file(path: Path, new_broadcast: Callable[[], Broadcast], progress: Progress) -> Broadcast:
    """Read one file or archive whole before any of it counts, since a checksum fails only at the end."""
    whole_file = new_broadcast()
    other_members = []  # why each member that is no navigation file was passed over

    with open_regular(path) as stream:
        file_size = max(path.stat().st_size, 1)
        unpacked_size = 0  # of all members together

        def feed(reader: RinexReader, chunk: bytes) -> None:
            nonlocal unpacked_size
            unpacked_size += len(chunk)
            if unpacked_size > archives.MAX_UNPACKED:
                raise IscError("It unpacks to more than 1 GiB, which is far too large for a navigation file.")
            progress(min(stream.tell() / file_size, 1))
            reader.feed(chunk)

        for member_name, stream_into in archives.members(stream):
            if member_name == _OFFICE_MEMBER:
                raise IscError("This is a workbook or another Office document, not a navigation file.")

            prefix = f"{printable(member_name)}: " if member_name else ""
            member = new_broadcast()
            reader = RinexReader(member)
            try:
                is_complete = stream_into(partial(feed, reader))
                reader.finish(complete=is_complete)
            except NotNavigationData as error:  # such as a readme in a zip
                other_members.append(f"{prefix}{error}")
            else:
                member.drop_tgds_if_left_out()
                whole_file.merge(member, prefix)
                whole_file.sources.append(member_name)

    if not whole_file.sources:
        raise IscError(other_members[0] if other_members else "The archive is empty.")

    has_records = whole_file.by_prn or whole_file.future_parts or whole_file.late_days
    if not has_records:
        whole_file.skipped.append(f"It holds no usable {whole_file.system} record.")
    whole_file.skipped += other_members
    return whole_file
