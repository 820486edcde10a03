"""Carry out New, Open, Save and Export."""

from pathlib import Path

from PySide6.QtCore import Signal

from iscedit.changes.proposal import applied
from iscedit.changes.update.proposing import propose_update
from iscedit.gnss.signals import System
from iscedit.gui.dialogs.prompts import ask, choose_file, choose_file_to_write
from iscedit.gui.flows.base import Flow
from iscedit.gui.messages import RESULT
from iscedit.gui.spreadsheet import local_style
from iscedit.isc.document import Document
from iscedit.isc.export.text import exported
from iscedit.isc.loading import FileKind, LoadedFile, bytes_on_disk, load_file, read_document
from iscedit.isc.provenance import constellation_for
from iscedit.system import folders
from iscedit.system.errors import DiskChanged, IscError
from iscedit.system.files import write_atomically
from iscedit.system.text import counted, printable

ISC_FILES = "ISC files (*.txt *.isc)"
TABLE_FILES = "Tables (*.xlsx *.xlsm *.csv *.tsv *.txt)"
_EXPORT_FILES = "Excel workbook (*.xlsx);;CSV (*.csv);;Tab-separated values (*.tsv)"

# The answers to this module's questions.
_SAVE = "&Save"
_SAVE_AS = "Save &As…"
_DISCARD = "&Discard"
_OVERWRITE = "&Overwrite"
_COMPARE = "Com&pare…"

# The button that is offered for a file which cannot be opened, but has another use.
_OTHER_USES = {
    FileKind.NAVIGATION: "&Update from It…",
    FileKind.METADATA: "&Load as Metadata",
    FileKind.WORKBOOK: "&Import It…",
}


class Files(Flow):
    """The methods that open or save return whether they did, since the user can cancel at any question."""

    other_use_wanted = Signal(object)  # the path of a file that is not for opening
    disk_comparison_wanted = Signal()
    saved = Signal(object)  # the document that was saved before
    saved_for_leaving = Signal()  # follows `saved` if the document is about to be closed

    def new(self) -> None:
        if self.may_discard():
            self.session.open(Document.new(System.GPS), path=None, system=System.GPS)

    def new_constellation(self, system: System) -> None:
        """Start a file that holds the known values of all the system's satellites in service today."""
        if not self.may_discard():
            return

        constellation = self.session.constellation._replace(system=system, day=None)
        empty = Document.new(system)
        proposal = propose_update(empty, constellation, broadcast=None, built_in=True)
        document = applied(empty, proposal.satellites, proposal.comment)
        self.session.open(document, path=None, system=system)

        known_days = constellation.known_days()
        text = (
            f"This new file has the {system} satellites in service, with {known_days}. {known_days.age_note}"
        )
        self.session.tell(" ".join([text.strip(), *proposal.cautions, *proposal.notes]))

    def open_sample(self) -> None:
        if self.may_discard():
            sample = read_document(folders.resources() / "sample.txt")
            self.session.open(sample, path=None, system=System.GPS)

    def choose_and_open(self) -> None:
        if path := choose_file(self.window, "Open", self.folder(), ISC_FILES):
            self.open(path)

    def open(self, path: Path) -> None:
        self.open_loaded(load_file(path))

    def open_loaded(self, file: LoadedFile) -> bool:
        path = file.path
        try:
            document = file.document()
        except IscError as error:
            self._report_failure_to_open(file, error)
            return False

        on_disk_before = self.session.on_disk
        if not self.may_discard():
            return False
        # If that question has just saved this very file, what was loaded before it is out of date.
        if self.session.on_disk != on_disk_before and self.session.is_open_file(path):
            document = self.session.saved

        system = constellation_for(document, path, self.session.constellation).system
        self.session.open(document, path.absolute(), system)
        self.settings.add_recent_file(path.absolute())
        return True

    def _report_failure_to_open(self, file: LoadedFile, error: IscError) -> None:
        path = file.path
        buttons = {}
        if title := _OTHER_USES.get(file.kind):
            buttons[title] = lambda: self.other_use_wanted.emit(path)
        self.messages.post(RESULT, "error", f"{printable(path.name)}: {error}", buttons)

    def may_discard(self) -> bool:
        """Tell whether the document may be closed. If it has unsaved edits, offer to save them first."""
        if not self.session.finish_editing():
            return False
        if not self.session.is_modified:
            return True

        answer = ask(self.window, f"Save the changes to {self.session.name}?", _SAVE, _DISCARD)
        if answer == _SAVE and self.save():
            self.saved_for_leaving.emit()
            return True
        return answer == _DISCARD

    def save(self) -> bool:
        if not self._confirm_any_errors():
            return False
        if self.session.path:
            return self._save_to(self.session.path)
        return self._save_under_new_name()

    def save_as(self) -> bool:
        if not self.session.finish_editing():
            return False
        if not self._confirm_any_errors():
            return False
        return self._save_under_new_name()

    def export(self) -> None:
        session = self.session
        suggestion = self._suggested_path().with_suffix(".xlsx")
        path = choose_file_to_write(self.window, "Export", suggestion, _EXPORT_FILES)
        if not path:
            return

        with self.reporting_failure(path):
            if session.is_open_file(path):
                raise IscError("This is the open ISC file. Export under another name.")
            data = exported(session.document, session.constellation, path, local_style())
            write_atomically(path, data)

            text = f"Exported to {printable(path.name)}, in seconds."
            if any(problem.affects_values for problem in session.problems):
                text += " Errors in the file leave some values uncertain or empty. See the Problems tab."
            session.tell(text)

    def _suggested_path(self) -> Path:
        if self.session.path:
            return self.session.path
        return Path(self.folder()) / f"{self.session.system}_ISC.txt"

    def _confirm_any_errors(self) -> bool:
        """Tell whether saving may go on: the file has no errors, or the user accepts them."""
        errors = self.session.error_count
        if not errors:
            return True
        question = f"This file has {counted(errors, 'error')}, so ODTK may misread or reject it."
        return ask(self.window, question, "&Save Anyway", is_risky=True) is not None

    def _save_under_new_name(self) -> bool:
        path = choose_file_to_write(self.window, "Save As", self._suggested_path(), ISC_FILES)
        if path is None:
            return False
        return self._save_to(path)

    def _save_to(self, path: Path) -> bool:
        try:
            answer = self._ask_if_changed_on_disk(path)
            if answer is None:
                return False
            if answer == _COMPARE:
                self.disk_comparison_wanted.emit()
                return False
            if answer == _SAVE_AS:
                return self._save_under_new_name()
            write_atomically(path, self.session.document.to_bytes())
        except IscError as error:
            if ask(self.window, _explain_failure_to_save(path, error), _SAVE_AS) is None:
                return False
            return self._save_under_new_name()

        saved_before = self.session.saved
        self.session.mark_saved(path)
        self.settings.add_recent_file(path)
        self.saved.emit(saved_before)
        return True

    def _ask_if_changed_on_disk(self, path: Path) -> str | None:
        """Ask what to do if another program has changed or deleted the open file at this path.

        Return the answer, or None for Cancel. If there is nothing to ask, the answer is to save.
        """
        if not self.session.is_open_file(path):
            return _SAVE
        on_disk = bytes_on_disk(path)
        if on_disk == self.session.on_disk:
            return _SAVE

        if on_disk is None:
            question = f"{self.session.name} was deleted or moved. Save it there again?"
            return ask(self.window, question, _SAVE, _SAVE_AS)
        question = f"Another program has changed {self.session.name}. Saving would overwrite its changes."
        return ask(self.window, question, _COMPARE, _SAVE_AS, _OVERWRITE)


def _explain_failure_to_save(path: Path, error: IscError) -> str:
    name = printable(path.name)
    if isinstance(error, DiskChanged):
        return f"Saving {name} may have failed. {error}\n\nYour edits are still here."
    return f"{name} was not saved. {error}\n\nNothing on disk has changed, and your edits are still here."
