"""Decides by their content what files dropped on the window are for."""

from collections.abc import Sequence
from pathlib import Path

from iscedit.gui.flows.files import Files
from iscedit.gui.flows.reviews import Reviews
from iscedit.gui.flows.updates import Updates
from iscedit.isc.storage import FileKind, take_in


def take_dropped(
    paths: Sequence[Path], files: Files, reviews: Reviews, updates: Updates, current_svn: int | None
) -> None:
    arrivals = [take_in(path) for path in paths] if len(paths) <= 2 else []
    match [each.kind for each in arrivals]:
        case [FileKind.METADATA]:
            updates.load_metadata(paths[0])
        case [FileKind.TABLE] if files.session.is_open:
            reviews.import_file(arrivals[0], current_svn)
        case [FileKind.ISC | FileKind.TABLE | FileKind.OTHER]:
            files.open_arrival(arrivals[0])
        case [FileKind.ISC, FileKind.ISC]:
            first, second = sorted(arrivals, key=lambda each: not files.is_open_file(each.path))
            if files.is_open_file(first.path) or files.open_arrival(first):
                reviews.compare(second)
        case _:  # a login page in place of a download too: the update says what it is
            updates.update(paths)
