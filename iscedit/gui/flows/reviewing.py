"""Take a proposal through its review, whose ticked changes become one undo step."""

from functools import partial

from iscedit.changes import report
from iscedit.changes.proposal import Proposal, Remarks, applied
from iscedit.gui.dialogs.prompts import run_dialog
from iscedit.gui.dialogs.remarks import show_all_remarks
from iscedit.gui.dialogs.review import ReviewDialog
from iscedit.gui.editing import try_edit
from iscedit.gui.flows.base import Flow
from iscedit.gui.messages import RESULT
from iscedit.isc.document import Document
from iscedit.isc.editing.marks import with_date

_MAX_REMARKS_IN_MESSAGE = 3  # more than these get a button that shows them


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
            self._say_nothing_changes(if_nothing, dialog.windowTitle(), proposal.remarks)
            return True

        dialog.show_proposal(proposal)
        if not run_dialog(dialog):
            return False
        return self._apply_chosen(dialog)

    def _say_nothing_changes(self, text: str, title: str, remarks: Remarks) -> None:
        """Post the text with the remarks. If they are many, a button opens them in a dialog of this title."""
        kind = "warning" if remarks.cautions else "info"
        sentences = [*remarks.cautions, *remarks.notes]
        buttons = {}
        if len(sentences) > _MAX_REMARKS_IN_MESSAGE:
            show_all = partial(show_all_remarks, self.window, title, remarks)
            buttons[f"Show All {len(sentences)} Notes…"] = show_all
            sentences = sentences[:1]
        self.messages.post(RESULT, kind, " ".join([text, *sentences]), buttons)

    def _apply_chosen(self, dialog: ReviewDialog) -> bool:
        chosen = dialog.tree.chosen()
        new_day = dialog.new_day

        def edit(document: Document) -> Document:
            document = applied(document, chosen, dialog.proposal.comment_on(chosen))
            return with_date(document, new_day) if new_day else document

        # From the start page, the changes go into a new document. It is made only now, as Cancel wants none.
        session = self.session
        if not session.is_open:
            session.open(Document.new(session.system), path=None, system=session.system)

        if not try_edit(self.window, self.session, dialog.windowTitle(), edit):
            return False

        summary = report.summary(chosen)
        if new_day:
            summary += f". The file is now for {new_day}"
        self.session.tell(f"Applied, not saved yet: {summary}.")
        return True
