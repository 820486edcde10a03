"""Make an edit that may be refused, and tell the user if it is, or if it costs a row."""

from PySide6.QtWidgets import QWidget

from iscedit.gui.dialogs.prompts import ask
from iscedit.gui.session import Session
from iscedit.isc.document import Edit
from iscedit.isc.editing.rows import lost_svns
from iscedit.isc.syntax.encoding import UnencodableText
from iscedit.system.errors import IscError
from iscedit.system.text import listed

_CONVERT = "Convert to &UTF-8"


def try_edit(parent: QWidget, session: Session, label: str, edit: Edit, merge: bool = False) -> bool:
    """Make the edit as one undo step named `label`, and return False if it was refused or cancelled.

    With `merge`, successive steps of the same label become one.
    """
    try:
        edited = edit(session.document)
    except UnencodableText as error:
        if not _may_convert_to_utf8(parent, error):
            return False
        return try_edit(parent, session, label, lambda document: edit(document.in_utf8()), merge)
    except IscError as error:
        session.tell(f"{label} was refused, and nothing changed: {error}.", "error")
        return False

    removed_svns = lost_svns(session.document, edited)
    session.edit(label, edited, merge)
    if removed_svns:
        rows = "row" if len(removed_svns) == 1 else "rows"
        text = f"That removed the {rows} of SVN {listed(removed_svns)}. Undo brings back what was here."
        session.tell(text, "warning")
    return True


def _may_convert_to_utf8(parent: QWidget, error: UnencodableText) -> bool:
    question = (
        f"{error}\n\nConvert the file to UTF-8, which holds every character? No value changes, and the "
        "comments stay as they look now. If they look garbled, cancel and use plain letters instead."
    )
    return ask(parent, question, _CONVERT) == _CONVERT
