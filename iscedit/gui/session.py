"""Hold the open document with its path and undo history. Every view listens to this one object."""

from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.satellites import SatelliteTable
from iscedit.gnss.signals import System
from iscedit.gnss.units import Unit
from iscedit.isc.checks.problems import Problem, Severity
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.editing.revert import saved_rows
from iscedit.isc.provenance import is_of_other_system
from iscedit.isc.syntax.entries import Entry
from iscedit.knowledge.learner import Learner
from iscedit.knowledge.learning import ReceivedDay
from iscedit.system.errors import IscError
from iscedit.system.files import is_read_only
from iscedit.system.text import printable

# Qt merges successive undo commands that have the same id, unless that is -1.
_MERGING_ID = 1
_NEVER_MERGING_ID = -1


class TextEditor(Protocol):
    """A widget that can hold typed text which is not in the document yet."""

    def is_editing(self) -> bool: ...

    def finish_editing(self) -> bool: ...


class Session(QObject):
    """The open document, and all that goes with it. Every change ends in `set_document`."""

    opened = Signal()  # another document; `changed` has been emitted just before
    changed = Signal()
    learning_failed = Signal(str)  # the cause
    message_posted = Signal(str, str)  # the kind and text of a message about the last command

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        # The document.
        self.is_open = False  # False until the first document is opened
        self.document = Document("")  # with all edits so far
        self.system = System.GPS  # whose satellites the SVNs stand for
        self.undo_stack = QUndoStack(self)

        # Its file.
        self.path: Path | None = None  # None while the document is untitled
        self.is_read_only = False
        self.saved = self.document  # as it was opened or last saved
        self.on_disk: bytes | None = b""  # as last seen; None once the file is gone

        # What is worked out again after every change.
        self.problems: list[Problem] = []
        self.saved_rows: list[Entry | None] = []  # for each row, its record in the saved document, if any

        # The views.
        self.unit = Unit.NANOSECONDS  # in which they show values
        self.editors: list[TextEditor] = []  # those that take typing add themselves here

        # The known values, and the checks that use them.
        self.learner = Learner()
        self.validator = Validator(self.learner.known_with(self.document))

    @property
    def constellation(self) -> Constellation:
        """Return what is known of the document's system, as of the document's day."""
        return self.validator.constellation

    @property
    def table(self) -> SatelliteTable:
        return self.constellation.table

    @property
    def name(self) -> str:
        return printable(self.path.name) if self.path else "Untitled"

    @property
    def is_modified(self) -> bool:
        return self.document.to_bytes() != self.on_disk

    @property
    def error_count(self) -> int:
        return sum(problem.severity is Severity.ERROR for problem in self.problems)

    def is_open_file(self, path: Path) -> bool:
        return self.path is not None and path.resolve() == self.path.resolve()

    def tell(self, text: str, kind: str = "info") -> None:
        """Show the outcome of a command in the message bar. The `kind` is info, warning or error."""
        self.message_posted.emit(kind, text)

    def finish_editing(self) -> bool:
        """Accept all text that is still being typed. Return false if some is invalid and stays open."""
        return all(editor.finish_editing() for editor in self.editors)

    def is_editing(self) -> bool:
        return any(editor.is_editing() for editor in self.editors)

    def open(self, document: Document, path: Path | None, system: System) -> None:
        """Replace the document and its undo history. Any unsaved edits are lost without a question."""
        if self.is_open:
            self.learner.start_document()

        self.is_open = True
        self.path = path
        self.is_read_only = path is not None and is_read_only(path)
        self.saved = document
        self.on_disk = document.to_bytes()
        self.system = system
        self.undo_stack.clear()

        self.set_document(document)
        self.opened.emit()

    def edit(self, label: str, document: Document, merge: bool = False) -> None:
        """Make an undo step. Successive steps with `merge` and the same label become one."""
        if document != self.document:
            self.undo_stack.push(_SwapDocuments(self, label, document, merge))

    def mark_saved(self, path: Path) -> None:
        """Note that the document has just been written to the path."""
        self.path = path
        self.is_read_only = False
        self.undo_stack.setClean()  # ends a run of merged steps
        self._learn()
        self.note_disk(self.document.to_bytes(), self.document)

    def note_disk(self, data: bytes | None, saved: Document) -> None:
        """Note the bytes that the file holds now, and the document that edits are to be compared with."""
        self.on_disk = data
        self.saved = saved
        self.set_document(self.document)

    def check_read_only(self) -> None:
        """Look again whether the user may save over the file, since that can change while it is open."""
        is_read_only_now = self.path is not None and is_read_only(self.path)
        if is_read_only_now != self.is_read_only:
            self.is_read_only = is_read_only_now
            self.changed.emit()

    def set_unit(self, unit: Unit) -> None:
        self.unit = unit
        self.changed.emit()

    def set_system(self, system: System) -> None:
        is_new_and_untouched = not self.path and self.document == Document.new(self.system)
        if is_new_and_untouched:
            # A new file's comment names its system, so the file is made again.
            self.open(Document.new(system), None, system)
            return

        self.system = system
        self.set_document(self.document)
        if is_of_other_system(self.document, self.constellation):
            self.tell(
                f"This file's rows or comments show that it is for {system.other}. "
                f"Adding {system} satellites would mix the two, and one file must hold one system.",
                "warning",
            )

    def take_received(self, received: Sequence[ReceivedDay]) -> None:
        """Note what an update has received. It is learnt once a file that holds it is on disk."""
        self.learner.receive(received)
        if self.path and not self.is_modified:
            self._learn()
        self.set_document(self.document)

    def use_metadata(self, table: SatelliteTable) -> None:
        """Use the table from now on, or raise IscError if that holds for this window only."""
        try:
            self.learner.use_metadata(table)
        finally:
            self.set_document(self.document)

    def reload_learnt(self) -> None:
        self.learner.reload()
        self.set_document(self.document)

    def _learn(self) -> None:
        """Learn from the document, which is on disk now."""
        try:
            self.learner.learn_from(self.document)
        except IscError as error:
            self.learning_failed.emit(str(error))

    def set_document(self, document: Document) -> None:
        """Make the document the current one, check it as of its day, and tell the views."""
        self.document = document

        constellation = self.learner.known_with(document)._replace(system=self.system, day=document.day)
        if constellation != self.constellation:
            self.validator = Validator(constellation)
        self.problems = self.validator.problems(document) if self.is_open else []
        self.saved_rows = saved_rows(document, self.saved)

        self.changed.emit()


class _SwapDocuments(QUndoCommand):
    """Documents are immutable, so this one command undoes every kind of edit."""

    def __init__(self, session: Session, label: str, after: Document, merge: bool) -> None:
        super().__init__(label)
        self._session = session
        self._merge = merge
        self._before = session.document
        self._after = after

    def redo(self) -> None:
        self._session.set_document(self._after)

    def undo(self) -> None:
        self._session.set_document(self._before)

    def id(self) -> int:
        return _MERGING_ID if self._merge else _NEVER_MERGING_ID

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _SwapDocuments) or other.text() != self.text():
            return False
        self._after = other._after
        return True
