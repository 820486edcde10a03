"""The review of an import shows the source table, and the user says what its columns and rows are."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from iscedit.isc.columns import COLUMNS
from tests.builders import workbook_bytes
from tests.gui.user import choose, click, notes

ROW_OF_SVN = {50: 0, 62: 1, 74: 2}
DATASHEET = "SVN 74\nSignal,Min (ns),Measured (ns),Max (ns)\nL1M,-15,0.52,15\nL2M,-15,-0.25,15"
MEASURED = 2
MAX = 3
SIDES = "SVN,Side,L1M (ns)\n62,A,1.1\n62,B,2.1\n74,A,1.2\n74,B,2.2"


def shown(user, svn, signal):
    return user.shown(ROW_OF_SVN[svn], COLUMNS.index(signal))


def roles(dialog):
    return [box.currentText() for box in dialog.source_view.role_boxes]


def highlighted(dialog):
    """List the texts of the source's cells that have a background of their own."""
    model = dialog.source_view.model()
    cells = [
        model.index(row, column) for row in range(model.rowCount()) for column in range(model.columnCount())
    ]
    return [cell.data() for cell in cells if cell.data(Qt.ItemDataRole.BackgroundRole)]


def select_source_cell(dialog, row, column):
    view = dialog.source_view
    centre = view.visualRect(view.source_model.index_of((row, column))).center()
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=centre)


@pytest.fixture(params=["drop", "paste"])
def bring_in(request, user, write):
    """Drops a file with this text on the window, or pastes the text."""

    def bring_in(text):
        if request.param == "paste":
            user.paste(text)
        else:
            user.drop(write("table.csv", text))

    return bring_in


def test_a_plain_table_needs_only_apply(user, bring_in):
    def review(dialog):
        assert roles(dialog) == ["SVN", "L1M values", "Ignore"]
        assert highlighted(dialog) == ["1.25"]

    user.will_apply(review)
    bring_in("SVN,L1M (ns),Sigma\n74,1.25,0.02")

    assert shown(user, 74, "L1M") == "1.250"


def test_an_open_role_is_asked_about_and_the_changes_follow_each_answer(user, bring_in):
    def review(dialog):
        assert dialog.headline.text() == "Which column holds the values?"
        assert not dialog.apply.isEnabled()
        assert highlighted(dialog) == []

        choose(dialog.source_view.role_boxes[MAX], "Values")
        assert highlighted(dialog) == ["15", "15"]

        choose(dialog.source_view.role_boxes[MEASURED], "Values")
        assert roles(dialog) == ["Signal names", "Ignore", "Values", "Ignore"]
        assert highlighted(dialog) == ["0.52", "-0.25"]

    user.will_apply(review)
    bring_in(DATASHEET)

    assert shown(user, 74, "L1M") == "0.520"


def test_an_open_role_is_answered_from_the_keyboard(user):
    def review(dialog):
        assert dialog.focusWidget() is dialog.source_view.role_boxes[1]
        for key in (Qt.Key.Key_Tab, Qt.Key.Key_V):
            QTest.keyClick(dialog.focusWidget(), key)
        QTest.qWait(1)
        QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)

    user.expect(review)
    user.paste(DATASHEET)

    assert shown(user, 74, "L1M") == "0.520"


def test_selecting_a_change_shows_its_source_cell(user):
    def review(dialog):
        second_change = dialog.tree.topLevelItem(0).child(1)
        dialog.tree.setCurrentItem(second_change)
        assert dialog.source_view.currentIndex().data() == "-0.25"

    user.will_apply(review)
    user.paste("SVN,L1M (ns),L2M (ns)\n74,0.52,-0.25")


def test_all_rows_of_one_side_are_unticked_at_once(user):
    def review(dialog):
        assert "given more than once" in notes(dialog)
        select_source_cell(dialog, row=2, column=1)
        click(dialog, 'Untick the 2 Rows with "B"')
        assert highlighted(dialog) == ["1.1", "1.2"]
        assert "given more than once" not in notes(dialog)

    user.will_apply(review)
    user.paste(SIDES)

    assert shown(user, 74, "L1M") == "1.200"


def test_space_unticks_the_selected_row(user):
    def review(dialog):
        select_source_cell(dialog, row=1, column=0)
        QTest.keyClick(dialog.source_view, Qt.Key.Key_Space)
        assert highlighted(dialog) == ["1.2"]

    user.will_apply(review)
    user.paste("SVN,L1M (ns)\n62,1.1\n74,1.2")


def test_a_row_in_doubt_is_taken_once_it_is_ticked(user):
    def review(dialog):
        assert highlighted(dialog) == ["1.1 ns"]
        select_source_cell(dialog, row=3, column=0)
        QTest.keyClick(dialog.source_view, Qt.Key.Key_Space)

    user.will_apply(review)
    user.paste("SVN 74\nL1M,1.1 ns\nMagellan\nL2M,1.2 ns")

    assert shown(user, 74, "L2M") == "1.200"


def test_a_sentence_on_the_unit_counts_once_it_is_ticked(user):
    def review(dialog):
        assert highlighted(dialog) == ["1.1"]
        select_source_cell(dialog, row=2, column=0)
        QTest.keyClick(dialog.source_view, Qt.Key.Key_Space)

    user.will_apply(review)
    user.paste("SVN,L1M (ns)\n62,1.1\nValues below in ps (rounded)\n74,12")

    assert shown(user, 62, "L1M") == "1.100"
    assert shown(user, 74, "L1M") == "0.012"


def test_the_satellite_of_a_table_that_names_none_can_be_changed(user):
    def review(dialog):
        assert dialog.satellite_choice.box.currentText() == "SVN 50"
        choose(dialog.satellite_choice.box, "SVN 74")

    user.will_apply(review)
    user.paste("Signal,ISC (ns)\nL1M,1.25")

    assert shown(user, 74, "L1M") == "1.250"


def test_a_table_by_prn_shows_each_svn_once_the_user_confirms_it(user):
    def review(dialog):
        assert dialog.headline.text().startswith("Does this column hold PRNs?")
        choose(dialog.source_view.role_boxes[0], "PRN")
        satellite = dialog.tree.topLevelItem(0).text(0)
        assert "G04" in satellite
        assert "SVN 74" in satellite

    user.will_apply(review)
    user.paste("PRN,Tgd (ns)\n4,-4.191")

    assert shown(user, 74, "Tgd") == "−4.191"


def test_no_row_is_doubted_while_a_column_is_asked_about(user):
    def review(dialog):
        assert dialog.source_view.source_model.is_used(2)
        choose(dialog.source_view.role_boxes[0], "PRN")

    user.will_apply(review)
    user.paste("PRN,Tgd (ns)\nG05,-10.245\nG04,-4.191")

    assert shown(user, 74, "Tgd") == "−4.191"


def test_of_several_sheets_the_user_picks_one(user, write):
    def review(dialog):
        assert dialog.headline.text() == "Which sheet holds the values?"
        assert not dialog.apply.isEnabled()
        choose(dialog.sheet_choice.box, "New")

    headings = ["SVN", "L1M (ns)"]
    user.will_type(write("a.xlsx", workbook_bytes(Old=[headings, [74, 2]], New=[headings, [74, 1.25]])))
    user.will_apply(review)
    user.menu("Import Table")

    assert shown(user, 74, "L1M") == "1.250"
