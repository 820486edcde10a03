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
_SAVE, _DISCARD, _SAVE_AS = "&Save", "&Discard", "Save &As…"
_OVERWRITE, _COMPARE = "&Overwrite", "Com&pare…"
_OTHER_USES = {
    FileKind.NAVIGATION: "&Update from It…",
    FileKind.METADATA: "&Load as Metadata",
    FileKind.WORKBOOK: "&Import It…",
}


class Files(Flow):
    other_use_wanted = Signal(object)  # the path of a file that is not for opening
    disk_comparison_wanted = Signal()
    saved_for_leaving = Signal()
    saved = Signal(object)  # the document that was saved before

    def new(self) -> None:
        if self.may_discard():
            self.session.open(Document.new(System.GPS), None, System.GPS)

    def new_constellation(self, system: System) -> None:
        if self.may_discard():
            constellation, empty = (
                self.session.constellation._replace(system=system, day=None),
                Document.new(system),
            )
            proposal = propose_update(empty, constellation, None, built_in=True)
            self.session.open(applied(empty, proposal.satellites, proposal.comment), None, system)
            text = f"The {system} satellites in service, with {constellation.known_days()}."
            self.session.tell(" ".join([text, *proposal.cautions, *proposal.notes]))

    def open_sample(self) -> None:
        if self.may_discard():
            self.session.open(read_document(folders.resources() / "sample.txt"), None, System.GPS)

    def choose_and_open(self) -> None:
        if path := choose_file(self.window, "Open", self.folder(), ISC_FILES):
            self.open(path)

    def open(self, path: Path) -> None:
        self.open_loaded(load_file(path))

    def open_loaded(self, file: LoadedFile) -> bool:
        path, on_disk = file.path, self.session.on_disk
        try:
            document = file.document()
        except IscError as error:
            use = _OTHER_USES.get(file.kind)
            buttons = {use: lambda: self.other_use_wanted.emit(path)} if use else {}
            self.messages.post(RESULT, "error", f"{printable(path.name)}: {error}", buttons)
            return False
        if not self.may_discard():
            return False
        if self.session.on_disk != on_disk and self.is_open_file(path):  # the prompt has just saved it
            document = self.session.saved
        self.session.open(
            document, path.absolute(), constellation_for(document, path, self.session.constellation).system
        )
        self.settings.add_recent_file(path.absolute())
        return True

    def may_discard(self) -> bool:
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
        return self._errors_accepted() and (
            self._write(self.session.path) if self.session.path else self._write_new()
        )

    def save_as(self) -> bool:
        return self.session.finish_editing() and self._errors_accepted() and self._write_new()

    def export(self) -> None:
        path = choose_file_to_write(
            self.window, "Export", self._suggestion().with_suffix(".xlsx"), _EXPORT_FILES
        )
        if not path:
            return
        with self.reporting_failure(path):
            if self.is_open_file(path):
                raise IscError("This is the open file; export under another name.")
            write_atomically(
                path, exported(self.session.document, self.session.constellation, path, local_style())
            )
            is_uncertain = any(problem.affects_values for problem in self.session.problems)
            caveat = " Some values are uncertain or left empty: see Problems." if is_uncertain else ""
            self.session.tell(f"Exported to {printable(path.name)}, in seconds.{caveat}")

    def _suggestion(self) -> Path:
        return self.session.path or Path(self.folder()) / f"{self.session.system}_ISC.txt"

    def is_open_file(self, path: Path) -> bool:
        return self.session.path is not None and path.resolve() == self.session.path.resolve()

    def _errors_accepted(self) -> bool:
        errors = self.session.error_count
        question = f"This file has {counted(errors, 'error')}, so ODTK may misread or reject it."
        return not errors or ask(self.window, question, "&Save Anyway", is_risky=True) is not None

    def _write_new(self) -> bool:
        path = choose_file_to_write(self.window, "Save As", self._suggestion(), ISC_FILES)
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        try:
            if self.is_open_file(path) and (on_disk := bytes_on_disk(path)) != self.session.on_disk:
                answer = self._ask_about_foreign_change(is_deleted=on_disk is None)
                if answer == _COMPARE:
                    self.disk_comparison_wanted.emit()
                if answer not in (_OVERWRITE, _SAVE):
                    return answer == _SAVE_AS and self._write_new()
            write_atomically(path, self.session.document.to_bytes())
        except IscError as error:
            verdict, rest = "was not", "Nothing on disk has changed, and your"
            if isinstance(error, DiskChanged):
                verdict, rest = "may not be", "Your"
            failure = f"{printable(path.name)} {verdict} saved. {error}\n\n{rest} edits are still here."
            return ask(self.window, failure, _SAVE_AS) is not None and self._write_new()
        before = self.session.saved
        self.session.mark_saved(path)
        self.settings.add_recent_file(path)
        self.saved.emit(before)
        return True

    def _ask_about_foreign_change(self, is_deleted: bool) -> str | None:
        if is_deleted:
            return ask(
                self.window,
                f"{self.session.name} was deleted or moved. Save it there again?",
                _SAVE,
                _SAVE_AS,
            )
        question = f"Another program has changed {self.session.name}. Saving would overwrite its changes."
        return ask(self.window, question, _COMPARE, _SAVE_AS, _OVERWRITE)
