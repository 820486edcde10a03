"""A file's date, kept values and learning, in the window."""

from datetime import date

from PySide6.QtCore import QDate, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu

from iscedit.gnss.known import BROADCASTS
from iscedit.gui.panels.tabs import PROBLEMS
from iscedit.isc.columns import COLUMNS
from tests.builders import RECENTLY, current_rows, isc_text, marked, nav_text, sinex_bytes, steady, token
from tests.gui.user import click, notes

DAY = date(2023, 3, 12)
CURRENT = isc_text(current_rows())
THEN = isc_text(current_rows(day=DAY))

# Broadcasts that are newer than the built-in ones: SVN 62 with another L2C, and a PRN of no known satellite.
MOVED = nav_text(steady("G25", tgd=192, iscs=(-65, -100, -36, 22), epoch=RECENTLY))
NEWCOMER = nav_text(steady("G40", tgd=-240, iscs=(-5, 150, 30, 33), epoch=RECENTLY))

# An old source, in which only SVN 62 is heard.
OLD_DAY = date(2025, 6, 4)
OLD_SOURCE = nav_text(steady("G25", tgd=192, iscs=(-66, -170, -30, 25)))
WHICH_VALUES = "This navigation file is from 2025-06-04. Which values do you want?"

# The current file, with a value of the user's own in SVN 50's L2C that is marked as kept.
OUR_VALUE = "7.5000000000000E-09"
KEPT = marked(CURRENT, f"keep SVN 50 L2C {OUR_VALUE} <b>ours").replace(token(187), OUR_VALUE)

ACCEPT_COLUMN = 3  # in the list of problems, where a click says that the file is meant to be so


def context_menu(user):
    """The enabled actions of the table's context menu, by title."""
    user.table.customContextMenuRequested.emit(QPoint(10, 10))
    menu = QApplication.activePopupWidget()
    assert isinstance(menu, QMenu)

    actions = {action.text().replace("&", ""): action for action in menu.actions() if action.isEnabled()}
    menu.hide()
    return actions


def accept_first_problem(user):
    panel = user.tabs.problems
    user.qtbot.waitUntil(panel.isVisible)
    position = panel.visualRect(panel.model().index(0, ACCEPT_COLUMN)).center()
    QTest.mouseClick(panel.viewport(), Qt.MouseButton.LeftButton, pos=position)


def give_the_svn(dialog):
    QTest.keyClicks(dialog.findChild(QLineEdit), "84")


def test_the_date_is_one_undo_step_and_everything_speaks_of_it(launch, write):
    user = launch(write("a.txt", THEN))
    button = user.panels.controls.date
    assert button.text() == "today"
    assert "values of 2023-03-12" in user.messages

    user.go_to(63, "L2C")
    user.will_type("2023-071")
    button.click()
    assert user.text == marked(THEN, f"date {DAY}")
    assert button.text() == str(DAY)
    assert user.session.problems == []
    assert user.window.messages.verdict.text().endswith("the built-in values of 2023-03-12.")

    row, _ = user.table.current_cell()
    assert user.table.source.cell_style(row, COLUMNS.index("SVN")).labels == ("G01", "IIF")

    user.go_to(79, "L5I5")
    user.qtbot.waitUntil(lambda: user.panels.satellite.known.title == "Broadcast on 2023-03-12")

    offered_days = []

    def note_the_day(dialog):
        offered_days.append(dialog.day.date())
        dialog.reject()

    user.expect(note_the_day)
    user.press("Ctrl+U")
    assert offered_days == [QDate(2023, 3, 12)]

    user.expect(lambda dialog: click(dialog, "Remove the Date"))
    user.menu("Date of the File")
    assert user.text == THEN
    assert user.session.undo_stack.count() == 2


def test_an_undated_old_file_has_both_fixes(launch, write):
    user = launch(write("a.txt", THEN))
    click(user.window.messages, "Set the Date to 2023-03-12")
    assert user.session.document.day == DAY
    assert user.session.problems == []

    user.press("Ctrl+Z", "F8")
    user.will_apply()
    click(user.window.messages, "Review Update")
    assert user.session.document.day is None
    assert user.steps[79] == current_rows()[79]
    assert user.session.problems == []


def test_an_old_source_can_take_the_whole_file_to_its_day(analyst, write):
    analyst.will_answer("Those of 2025-06-04, to reprocess that time", asked=WHICH_VALUES)
    analyst.will_apply()
    analyst.drop(write("a", OLD_SOURCE))
    assert analyst.session.document.day == OLD_DAY
    assert analyst.steps_in(62, "L2C") == -170
    assert analyst.steps[50] == current_rows(day=OLD_DAY)[50]  # which the source lacks
    assert analyst.steps[50] != current_rows()[50]

    analyst.press("Ctrl+Z")
    assert analyst.text == CURRENT


def test_an_old_source_can_be_passed_over_for_the_newest_values(launch, write):
    user = launch(write("a.txt", THEN))
    user.will_answer("The newest (built in, 2026-08-20)", asked=WHICH_VALUES)
    user.will_apply()
    user.drop(write("a", OLD_SOURCE))

    assert user.session.document.day is None
    assert user.steps[62] == current_rows()[62]
    assert user.session.problems == []


def test_the_newest_values_leave_a_current_file_as_it_is(analyst, write):
    analyst.will_answer("The newest (built in, 2026-08-20)", asked=WHICH_VALUES)
    analyst.drop(write("a", OLD_SOURCE))

    assert analyst.text == CURRENT
    assert analyst.messages.startswith("Nothing to change")


def test_an_old_source_can_be_passed_over_for_the_values_of_the_files_day(launch, write):
    user = launch(write("a.txt", marked(CURRENT, "date 2026-03-09")))
    user.will_answer("Those for the file's day, 2026-03-09 (built in)", asked=WHICH_VALUES)
    user.will_apply()
    user.drop(write("a", OLD_SOURCE))

    assert user.session.document.day == date(2026, 3, 9)
    assert user.steps[62] == current_rows(day=date(2026, 3, 9))[62]


def test_cancelling_the_question_about_an_old_source_changes_nothing(analyst, write):
    analyst.will_answer("Cancel", asked=WHICH_VALUES)
    analyst.drop(write("a", OLD_SOURCE))

    assert analyst.text == CURRENT
    assert analyst.messages == ""


def test_a_value_is_kept_from_f8_and_shows_its_reason(analyst):
    analyst.enter("7.5")
    analyst.press("F8")
    analyst.will_type("<b>ours")
    click(analyst.window.messages, "Keep This Value")
    assert analyst.saved() == KEPT
    assert analyst.session.problems == []
    assert analyst.news == ""
    assert analyst.tabs.tabText(PROBLEMS) == "Problems (0) · 1 kept value"
    assert analyst.table.source.cell_style(1, COLUMNS.index("L2C")).is_kept
    assert "Kept: &lt;b&gt;ours" in analyst.shown(1, COLUMNS.index("L2C"), Qt.ItemDataRole.ToolTipRole)

    analyst.enter("187 lsb")
    assert analyst.text == CURRENT

    analyst.press("Ctrl+Z")
    assert analyst.text == KEPT


def test_the_context_menu_fixes_keeps_and_stops_keeping(analyst):
    analyst.enter("7.5")
    analyst.press("Up")
    assert "Stop Keeping This Value" not in context_menu(analyst)

    analyst.will_type("<b>ours")
    context_menu(analyst)["Keep This Value…"].trigger()
    assert analyst.text == KEPT

    context_menu(analyst)["Stop Keeping This Value"].trigger()
    context_menu(analyst)["Take 5.442 ns"].trigger()
    assert analyst.text == CURRENT


def test_the_problems_list_keeps_a_value_and_accepts_a_partial_file(launch, write):
    text = isc_text({50: current_rows()[50]}).replace(token(187), "7.5E-09")
    user = launch(write("a.txt", text))
    user.will_type("")
    accept_first_problem(user)
    accept_first_problem(user)

    assert user.session.problems == []
    assert user.session.document.is_partial


def test_an_error_cannot_be_kept(launch, write):
    text = CURRENT.replace(token(-32), "7.5", 1)
    user = launch(write("a.txt", text))
    user.menu("Keep This Value")

    assert "cannot be kept" in user.messages
    assert user.text == text


def test_what_is_held_back_is_listed_unticked_and_can_be_ticked(launch, write):
    def review(dialog):
        assert dialog.tree.chosen() == []
        assert "it is kept (<b>ours): SVN 50 L2C" in notes(dialog)
        assert [satellite.svn for satellite in dialog.proposal.satellites] == [50, 62, 83]
        click(dialog, "Tick All")

    # SVN 50 has a kept value, SVN 62 is newer than the built-in values, and SVN 83 is left out on purpose.
    later = "// Updated on 2026-12-17 from the broadcast of 2026-12-16 in day.rnx (GPS, SVN 62)\r\n"
    text = marked(KEPT, "only these satellites").replace("// SVN\t", later + "// SVN\t")
    text = text.replace(token(-164), token(-160))
    without_svn_83, _, _ = text.rpartition("83\t")
    user = launch(write("a.txt", without_svn_83))
    assert user.messages == ""

    user.expect(lambda dialog: click(dialog, "Use Known Values"))
    user.will_apply(review)
    user.press("Ctrl+U")
    assert user.steps == current_rows()
    assert user.session.document.kept == {}
    assert user.session.problems == []


def test_an_update_is_learnt_when_it_is_saved(analyst, launch, write):
    analyst.will_apply()
    analyst.drop(write("a", MOVED))
    assert analyst.session.problems == []
    assert BROADCASTS.stored() is None

    analyst.saved()
    again = launch(analyst.session.path)
    assert again.session.problems == []
    assert again.messages == ""
    assert "built-in and learnt values" in again.window.messages.verdict.text()


def test_an_update_that_is_discarded_undone_or_unticked_teaches_nothing(analyst, write, home):
    analyst.will_apply(give_the_svn)
    analyst.drop(write("a", MOVED + NEWCOMER))
    analyst.press("Ctrl+Z")
    assert analyst.session.problems == []
    assert analyst.session.constellation.satellite(84) is None

    analyst.saved()
    analyst.press("Ctrl+Y")
    assert analyst.session.problems == []
    assert analyst.session.constellation.prn(84) == "G40"

    analyst.will_answer("Discard")
    analyst.press("Ctrl+N")
    assert analyst.session.constellation.satellite(84) is None
    assert not list(home.glob("*.txt"))


def test_a_file_on_disk_that_agrees_with_a_source_teaches_it(launch, write):
    user = launch(write("a.txt", CURRENT.replace(token(-164), token(-100))))
    user.drop(write("a", MOVED))
    assert user.session.problems == []
    assert len(BROADCASTS.stored()) == 1


def test_metadata_outlives_another_windows_prn_and_an_undo(analyst, launch, write, current_file):
    other = launch(current_file)
    other.drop(write("snx", sinex_bytes()))
    analyst.will_apply(give_the_svn)
    analyst.drop(write("a", NEWCOMER))
    analyst.saved()
    analyst.press("Ctrl+Z")
    constellation = launch().session.constellation

    assert constellation.table.issued == date(2026, 10, 27)
    assert constellation.prn(84) == "G40"


def test_an_unwritable_store_costs_a_message(analyst, write, home):
    (home / "broadcasts.txt").mkdir()
    analyst.will_apply()
    analyst.drop(write("a", MOVED))

    assert token(-100) in analyst.saved()
    assert "could not be remembered" in analyst.messages


def test_what_was_learnt_is_shown_and_forgotten(analyst, write):
    def rows(dialog):
        items = map(dialog.tree.topLevelItem, range(dialog.tree.topLevelItemCount()))
        return [f"{item.text(1)}: {item.text(2)}" for item in items]

    def forget(dialog):
        assert rows(dialog) == ["Broadcast: GPS SVN 62, 84", "PRN: G40 is SVN 84"]

        dialog.tree.setCurrentItem(dialog.tree.topLevelItem(0))
        click(dialog, "Forget")
        assert rows(dialog) == ["PRN: G40 is SVN 84"]
        assert len(analyst.session.problems) == 1

        analyst.will_answer("Forget All")
        click(dialog, "Forget All")
        assert dialog.state.text() == "Nothing has been learnt yet."
        dialog.reject()

    analyst.will_apply(give_the_svn)
    analyst.drop(write("a", MOVED + NEWCOMER))
    analyst.saved()
    analyst.expect(forget)
    analyst.menu("What Was Learnt")

    assert analyst.session.constellation.satellite(84) is None


def test_what_was_forgotten_elsewhere_does_not_return_with_the_next_save(analyst, write, run):
    analyst.will_apply()
    analyst.drop(write("a", MOVED))
    analyst.saved()
    run("learnt", "--forget", "all")
    analyst.enter("188 lsb")
    analyst.saved()
    assert BROADCASTS.stored() is None

    analyst.drop(analyst.session.path)
    assert len(analyst.session.problems) == 1


def test_revert_brings_back_the_mark_with_the_value(launch, write):
    marks = [f"keep SVN 50 L2C {token(187)} ours", f"keep SVN 50 L1CA {token(-13)}", "date 2026-08-20"]
    text = marked(CURRENT, *marks)
    user = launch(write("a.txt", text))
    user.go_to(50, "L2C")
    user.press("Shift+Space", "Del")
    assert "keep" not in user.text

    user.press("Ctrl+R")
    assert user.text == text


def test_a_wrong_svn_is_put_right_by_forgetting_its_prn(analyst, write):
    def forget(dialog):
        dialog.tree.setCurrentItem(dialog.tree.topLevelItem(1))
        click(dialog, "Forget")
        assert dialog.state.text() == "Nothing has been learnt yet."
        dialog.reject()

    nav = write("a", NEWCOMER)
    analyst.will_apply(lambda dialog: dialog.findChild(QLineEdit).setText("85"))
    analyst.drop(nav)
    analyst.saved()
    analyst.drop(nav)
    assert "G40 is taken for SVN 85, as you answered earlier" in analyst.messages

    analyst.expect(forget)
    analyst.menu("What Was Learnt")
    analyst.will_apply(give_the_svn)
    analyst.drop(nav)
    assert analyst.steps_in(84, "L2C") == 150


def test_an_edit_never_reads_the_stores(analyst, write, home):
    analyst.will_apply()
    analyst.drop(write("a", MOVED))
    (home / "broadcasts.txt").write_text("iscedit-broadcasts 1\nG050 -352 -13 - - 100 - - 2026-12-01\n")
    analyst.press("Ctrl+Z")  # which changes what saving would teach

    assert analyst.session.constellation.newest_day() == date(2026, 8, 20)
