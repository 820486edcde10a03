"""Decides by their content what files dropped on the window are for."""

from collections.abc import Sequence
from pathlib import Path

from iscedit.gnss.kinds import is_web_page
from iscedit.gui.flows.files import Files
from iscedit.gui.flows.reviews import Reviews
from iscedit.isc.storage import MetadataFile, NavigationFile, read_document
from iscedit.system.errors import IscError


def take_dropped(paths: Sequence[Path], files: Files, reviews: Reviews) -> None:
    if len(paths) > 1:
        reviews.update(paths)
        return
    (path,) = paths
    try:
        document = read_document(path)
    except NavigationFile:
        reviews.update(paths)
    except MetadataFile:
        reviews.load_metadata(path)
    except IscError as error:
        files.complain(path, error)
    else:
        if document.version_index is None and is_web_page(document.to_bytes()[:1000]):
            reviews.update(paths)  # a login page in place of a download: the update says so
        elif document.version_index is None and path.suffix.lower() == ".csv" and files.session.is_open:
            reviews.import_csv(path)
        else:
            files.open(path)
