"""A review shows its cautions, folds its notes under a count, and explains its triangles."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from iscedit.changes.proposal import Proposal, Remarks
from iscedit.gui.dialogs.remarks import RemarksView
from iscedit.gui.dialogs.review import ReviewDialog
from iscedit.gui.flows.base import Context
from iscedit.gui.flows.reviewing import FlowWithReview
from tests.builders import ROWS, isc_text
from tests.gui.user import click, shown_remarks

REMARKS = Remarks(notes=["First note.", "Second note."], cautions=["A caution."], skipped=["A line."])
WARNINGS = ["A caution.", "Skipped: A line."]


def view_of(qtbot, remarks):
    view = RemarksView()
    qtbot.addWidget(view)
    view.limit_height(300)
    view.show_remarks(remarks)
    return view


def compare_with(user, path, look):
    def look_and_close(review):
        look(review)
        review.reject()

    user.will_type(path)
    user.expect(look_and_close)
    user.press("Ctrl+K")


def test_the_notes_are_folded_under_a_count_that_opens_them(qtbot):
    view = view_of(qtbot, REMARKS)
    assert shown_remarks(view) == WARNINGS

    click(view, "Show 2 Notes")
    assert shown_remarks(view) == [*WARNINGS, "First note.", "Second note."]

    click(view, "Hide 2 Notes")
    assert shown_remarks(view) == WARNINGS


def test_enter_on_the_count_opens_the_notes_and_applies_nothing(user, write):
    def look(review):
        click(review, "Tick All")
        QTest.qWait(1)
        QTest.keyClick(review.notes.notes_button, Qt.Key.Key_Return)
        assert review.isVisible()
        assert shown_remarks(review.notes)

    compare_with(user, write("b.txt", isc_text({62: [1] * 9}).replace("Delays", "Values")), look)


def test_opened_notes_stay_open_when_an_answer_changes_the_remarks(qtbot):
    view = view_of(qtbot, REMARKS)
    click(view, "Show 2 Notes")

    view.show_remarks(Remarks(notes=["Another note."]))

    assert shown_remarks(view) == ["Another note."]


def test_without_remarks_the_view_takes_no_room(qtbot):
    assert not view_of(qtbot, Remarks()).isVisible()


def test_notes_are_open_if_there_is_nothing_else_to_read(user, write):
    def look(review):
        assert "Only in the other file: // Values, in seconds" in shown_remarks(review.notes)

    compare_with(user, write("b.txt", isc_text().replace("Delays", "Values")), look)


def test_a_large_change_has_its_triangle_explained(user, write):
    def look(review):
        assert review.legend.isVisible()
        assert "over 1.5 ns (45 cm of range)" in review.legend.label.text()

    compare_with(user, write("b.txt", isc_text(ROWS | {62: [1] * 9})), look)


def test_small_changes_need_no_legend(user, write):
    def look(review):
        assert not review.legend.isVisible()

    one_step_more = [steps + 1 for steps in ROWS[62]]
    compare_with(user, write("b.txt", isc_text(ROWS | {62: one_step_more})), look)


def test_notes_that_are_too_many_for_the_bar_can_all_be_read(user):
    many_notes = [f"Note {number}." for number in range(20)]
    window = user.window
    flow = FlowWithReview(Context(window, user.session, window.messages, window.settings))
    review = ReviewDialog(window, user.session, title="Update", subtitle="From a file", source="a file")

    def read(dialog):
        assert shown_remarks(dialog.findChild(RemarksView)) == many_notes
        dialog.reject()

    flow.review(review, Proposal(notes=many_notes), if_nothing="Nothing to change.")
    assert user.news == "Nothing to change. Note 0."

    user.expect(read)
    click(window.messages, "Show All 20 Notes")
