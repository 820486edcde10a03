"""Decides by their content what files dropped on the window are for."""

from collections.abc import Sequence
from pathlib import Path

from iscedit.gui.flows.files import Files
from iscedit.gui.flows.reviews import Reviews
from iscedit.isc.storage import FileKind, take_in


def take_dropped(paths: Sequence[Path], files: Files, reviews: Reviews) -> None:
    if len(paths) > 1:
        reviews.update(paths)
        return
    arrival = take_in(paths[0])
    match arrival.kind:
        case (
            FileKind.NAVIGATION | FileKind.WEB_PAGE
        ):  # a login page in place of a download: the update says so
            reviews.update(paths)
        case FileKind.METADATA:
            reviews.load_metadata(arrival.path)
        case FileKind.TABLE if files.session.is_open:
            reviews.import_csv(arrival)
        case _:
            files.open_arrival(arrival)
