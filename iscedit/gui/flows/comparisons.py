"""Carry out Compare: with another file, with the file on disk, or with the saved version."""

from iscedit.changes.compare import Sides, propose_comparison
from iscedit.changes.conflict import propose_conflict
from iscedit.changes.proposal import Proposal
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
            if self.session.is_open_file(file.path):
                self._review_conflict(file.document())
            else:
                self._review_other_file(file)

    def compare_with_disk(self) -> None:
        if self.session.path:
            self.compare(load_file(self.session.path))

    def compare_with_saved(self) -> None:
        session = self.session
        sides = Sides(ours="your version", theirs="the saved version")
        self._review_differences(
            propose_comparison(session.document, session.saved, session.constellation, sides),
            our_name=session.name,
            other_name=sides.theirs,
            our_title="Yours",
            other_title="Saved",
        )

    def _review_other_file(self, file: LoadedFile) -> None:
        session = self.session
        our_name = session.name
        if session.path and session.path.name == file.path.name:  # only their folders tell them apart
            our_name = printable(str(session.path))

        self._review_differences(
            propose_comparison(session.document, file.document(), session.constellation),
            our_name=our_name,
            other_name=printable(str(file.path)),
            our_title="This file",
            other_title="Other",
        )

    def _review_conflict(self, on_disk: Document) -> None:
        session = self.session
        self._review_differences(
            propose_conflict(session.document, on_disk, session.saved, session.constellation),
            our_name=f"Your version of {session.name}",
            other_name="the file on disk",
            our_title="Yours",
            other_title="On disk",
        )

    def _review_differences(
        self, proposal: Proposal, *, our_name: str, other_name: str, our_title: str, other_title: str
    ) -> None:
        """Show the comparison. The names are for its sentences, and the titles for its two columns."""
        dialog = ReviewDialog(
            self.window,
            self.session,
            title="Compare",
            subtitle=f"{our_name} is compared with {other_name}. Tick the values that you want from there.",
            source=other_name,
            is_comparison=True,
            old_title=our_title,
            new_title=other_title,
        )
        # Notes tell of other differences, as in the comments, so they are shown even if all values agree.
        if_nothing = None if proposal.notes else f"Values and comments are the same as in {other_name}."
        self.review(dialog, proposal, if_nothing)
