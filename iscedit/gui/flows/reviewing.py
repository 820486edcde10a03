"""Take a proposal through its review, whose ticked changes become one undo step."""

from iscedit.changes import report
from iscedit.changes.proposal import Proposal, applied
from iscedit.gui.dialogs.prompts import run_dialog
from iscedit.gui.dialogs.review import ReviewDialog
from iscedit.gui.editing import try_edit
from iscedit.gui.flows.base import Flow
from iscedit.isc.document import Document
from iscedit.isc.editing.marks import with_date

MAX_NOTES_IN_MESSAGE = 8


class FlowWithReview(Flow):
    """The base of the flows that propose changes: updates, comparisons and imports."""

    def review(self, dialog: ReviewDialog, proposal: Proposal, if_nothing: str | None) -> bool:
        """Run the review, and tell whether the user agreed.

        With nothing to review, say `if_nothing` in the message bar instead, which counts as agreement.
        If that is None, the dialog opens all the same.
        """
        has_something_to_review = bool(
            proposal.satellites or proposal.skipped or proposal.question or dialog.new_day
        )
        if if_nothing and not has_something_to_review:
            dialog.deleteLater()
            text = " ".join([if_nothing, *proposal.cautions, *proposal.notes[:MAX_NOTES_IN_MESSAGE]])
            self.session.tell(text, "warning" if proposal.cautions else "info")
            return True

        dialog.show_proposal(proposal)
        if not run_dialog(dialog):
            return False
        return self._apply_chosen(dialog)

    def open_new_document_if_none(self) -> None:
        """Give the changes a document to go into, if the window still shows the start page."""
        session = self.session
        if not session.is_open:
            session.open(Document.new(session.system), path=None, system=session.system)

    def _apply_chosen(self, dialog: ReviewDialog) -> bool:
        chosen = dialog.tree.chosen()
        new_day = dialog.new_day

        def edit(document: Document) -> Document:
            document = applied(document, chosen, dialog.proposal.comment_on(chosen))
            return with_date(document, new_day) if new_day else document

        if not try_edit(self.window, self.session, dialog.windowTitle(), edit):
            return False

        summary = report.summary(chosen)
        if new_day:
            summary += f"; the file is for {new_day}"
        self.session.tell(f"Applied, not saved yet: {summary}.")
        return True
