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


def attempt(parent: QWidget, session: Session, label: str, edit: Edit, merge: bool = False) -> bool:
    try:
        edited = edit(session.document)
    except UnencodableText as error:
        question = (
            f"{error}\n\nUTF-8 holds every character. Converting keeps the values, and keeps the comments "
            "as they look here: if they look garbled, cancel and use plain letters instead."
        )
        if ask(parent, question, _CONVERT) != _CONVERT:
            return False
        return attempt(parent, session, label, lambda document: edit(document.in_utf8()))
    except IscError as error:
        session.tell(f"{label} was refused, and nothing changed: {error}.", "error")
        return False
    lost = lost_svns(session.document, edited)
    session.edit(label, edited, merge)
    if lost:
        rows = "row" if len(lost) == 1 else "rows"
        session.tell(
            f"That removed the {rows} of SVN {listed(lost)}. Undo brings back what was here.", "warning"
        )
    return True
