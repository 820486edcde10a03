"""Carry out Compare: with another file, with the file on disk, or with the saved version."""

from iscedit.changes.compare import propose_comparison
from iscedit.gui.dialogs.prompts import choose_file
from iscedit.gui.dialogs.review import ReviewDialog
from iscedit.gui.flows.files import ISC_FILES
from iscedit.gui.flows.reviewing import FlowWithReview
from iscedit.isc.document import Document
from iscedit.isc.loading import LoadedFile, load_file
from iscedit.system.text import printable


class Comparisons(FlowWithReview):
    def choose_and_compare(self) -> None:
        if path := choose_file(self.window, "Compare With", self.folder(), ISC_FILES):
            self.compare(load_file(path))

    def compare(self, file: LoadedFile) -> None:
        with self.reporting_failure(file.path):
            self._review_differences(file.document(), printable(str(file.path)))

    def compare_with_disk(self) -> None:
        if self.session.path:
            self.compare(load_file(self.session.path))

    def compare_with_saved(self) -> None:
        self._review_differences(self.session.saved, "the saved version")

    def _review_differences(self, other: Document, other_name: str) -> None:
        session = self.session
        proposal = propose_comparison(session.document, other, session.constellation)
        dialog = ReviewDialog(
            self.window,
            session,
            title="Compare",
            subtitle=f"{session.name} against {other_name}. Tick what you want to take over.",
            source=other_name,
            is_comparison=True,
        )
        # Notes tell of other differences, as in the comments, so they are shown even if all values agree.
        if_nothing = None if proposal.notes else f"Values and comments are the same as in {other_name}."
        self.review(dialog, proposal, if_nothing)
