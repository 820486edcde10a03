"""A file's date, kept values and learning, in the window."""

from datetime import date, datetime

from PySide6.QtCore import QDate, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu

from iscedit.gnss.known import BROADCASTS
from tests.builders import current_rows, isc_text, marked, nav_text, sinex_bytes, steady, token
from tests.gui.user import click, notes

DAY = date(2023, 3, 12)
CURRENT, THEN = isc_text(current_rows()), isc_text(current_rows(day=DAY))
RECENTLY = datetime(2026, 12, 2, 12)
MOVED = nav_text(steady("G25", tgd=192, iscs=(-65, -100, -36, 22), epoch=RECENTLY))
NEWCOMER = nav_text(steady("G40", tgd=-240, iscs=(-5, 150, 30, 33), epoch=RECENTLY))
KEPT = marked(CURRENT, "keep SVN 50 L2C 7.5000000000000E-09 <b>ours").replace(
    token(187), "7.5000000000000E-09"
)


def context_menu(user):
    user.table.customContextMenuRequested.emit(QPoint(10, 10))
    menu = QApplication.activePopupWidget()
    assert isinstance(menu, QMenu)
    actions = {each.text().replace("&", ""): each for each in menu.actions() if each.isEnabled()}
    menu.hide()
    return actions


def click_problem(user, column):
    panel = user.tabs.problems
    user.qtbot.waitUntil(panel.isVisible)
    place = panel.visualRect(panel.model().index(0, column)).center()
    QTest.mouseClick(panel.viewport(), Qt.MouseButton.LeftButton, pos=place)


def give_the_svn(dialog):
    QTest.keyClicks(dialog.findChild(QLineEdit), "84")


def test_the_date_is_one_undo_step_and_everything_speaks_of_it(launch, write):
    user = launch(write("a.txt", THEN))
    button = user.panels.controls.date
    assert (button.text(), "values of 2023-03-12" in user.messages) == ("today", True)
    user.go_to(63, "L2C")
    user.will_type("2023-071")
    button.click()
    assert (user.text, button.text(), user.session.problems) == (marked(THEN, f"date {DAY}"), str(DAY), [])
    assert user.window.messages.verdict.text().endswith("the built-in values of 2023-03-12.")
    assert user.table.source.cell_style(user.table.current_cell()[0], 0).labels == ("G01", "IIF")
    user.go_to(79, "L5I5")
    user.qtbot.waitUntil(lambda: user.panels.satellite.known.title == "Known on 2023-03-12")
    days = []
    user.expect(lambda dialog: (days.append(dialog.day.date()), dialog.reject()))
    user.press("Ctrl+U")
    assert days == [QDate(2023, 3, 12)]
    user.expect(lambda dialog: click(dialog, "For Today"))
    user.menu("Date of the File")
    assert (user.text, user.session.undo_stack.count()) == (THEN, 2)


def test_an_undated_old_file_has_both_fixes(launch, write):
    user = launch(write("a.txt", THEN))
    click(user.window.messages, "It Is for 2023-03-12")
    assert (user.session.document.day, user.session.problems) == (DAY, [])
    user.press("Ctrl+Z", "F8")
    user.will_apply()
    click(user.window.messages, "Review Update")
    assert (user.session.document.day, user.steps[79], user.session.problems) == (
        None,
        current_rows()[79],
        [],
    )


def test_the_review_of_an_old_source_asks_for_the_files_day(analyst, write):
    def review(dialog):
        analyst.qtbot.wait(1)
        assert not dialog.apply.isEnabled()
        click(dialog, "Yes, it is for 2025-06-04")

    analyst.will_apply(review)
    analyst.drop(write("a", nav_text(steady("G25", tgd=192, iscs=(-66, -170, -30, 25)))))
    assert (analyst.session.document.day, analyst.steps[62][4]) == (date(2025, 6, 4), -170)
    analyst.press("Ctrl+Z")
    assert analyst.text == CURRENT


def test_a_value_is_kept_from_f8_and_shows_its_reason(analyst):
    analyst.enter("7.5")
    analyst.press("F8")
    analyst.will_type("<b>ours")
    click(analyst.window.messages, "Keep This Value")
    assert (analyst.saved(), analyst.session.problems, analyst.news) == (KEPT, [], "")
    assert analyst.tabs.tabText(0) == "No problems, checked against 2026-08-20 · 1 kept"
    assert analyst.table.source.cell_style(1, 5).is_kept
    assert "Kept: &lt;b&gt;ours" in analyst.shown(1, 5, Qt.ItemDataRole.ToolTipRole)
    analyst.enter("187 lsb")
    assert analyst.text == CURRENT
    analyst.press("Ctrl+Z")
    assert analyst.text == KEPT


def test_the_context_menu_fixes_keeps_and_stops_keeping(analyst):
    analyst.enter("7.5")
    analyst.press("Up")
    assert "Stop Keeping" not in context_menu(analyst)
    analyst.will_type("<b>ours")
    context_menu(analyst)["Keep This Value…"].trigger()
    assert analyst.text == KEPT
    context_menu(analyst)["Stop Keeping"].trigger()
    context_menu(analyst)["Take 5.442 ns"].trigger()
    assert analyst.text == CURRENT


def test_the_problems_list_keeps_a_value_and_accepts_a_partial_file(launch, write):
    user = launch(write("a.txt", isc_text({50: current_rows()[50]}).replace(token(187), "7.5E-09")))
    user.will_type("")
    click_problem(user, 3)
    click_problem(user, 3)
    assert (user.session.problems, user.session.document.is_partial) == ([], True)


def test_an_error_cannot_be_kept(launch, write):
    user = launch(write("a.txt", text := CURRENT.replace(token(-32), "7.5", 1)))
    user.menu("Keep This Value")
    assert ("cannot be kept" in user.messages, user.text) == (True, text)


def test_what_is_held_back_is_listed_unticked_and_can_be_ticked(launch, write):
    def review(dialog):
        assert (dialog.tree.chosen(), "it is kept (<b>ours): SVN 50 L2C" in notes(dialog)) == ([], True)
        assert [each.svn for each in dialog.proposal.satellites] == [50, 62, 83]
        click(dialog, "Tick All")

    later = "// Updated on 2026-12-17 from the broadcast of 2026-12-16 in day.rnx (GPS, SVN 62)\r\n"
    text = marked(KEPT, "only these satellites").replace("// SVN\t", later + "// SVN\t")
    user = launch(write("a.txt", text.replace(token(-164), token(-160)).rpartition("83\t")[0]))
    assert user.messages == ""
    user.expect(lambda dialog: click(dialog, "Use Known Values"))
    user.will_apply(review)
    user.press("Ctrl+U")
    assert (user.steps, user.session.document.kept, user.session.problems) == (current_rows(), {}, [])


def test_an_update_is_learnt_when_it_is_saved(analyst, launch, write):
    analyst.will_apply()
    analyst.drop(write("a", MOVED))
    assert (analyst.session.problems, BROADCASTS.stored()) == ([], None)
    analyst.saved()
    again = launch(analyst.session.path)
    assert (again.session.problems, again.messages) == ([], "")
    assert "built-in and learnt values" in again.window.messages.verdict.text()


def test_an_update_that_is_discarded_undone_or_unticked_teaches_nothing(analyst, write, home):
    analyst.will_apply(give_the_svn)
    analyst.drop(write("a", MOVED + NEWCOMER))
    analyst.press("Ctrl+Z")
    assert (analyst.session.problems, analyst.session.constellation.satellite(84)) == ([], None)
    analyst.saved()
    analyst.press("Ctrl+Y")
    assert (analyst.session.problems, analyst.session.constellation.prn(84)) == ([], "G40")
    analyst.will_answer("Discard")
    analyst.press("Ctrl+N")
    assert analyst.session.constellation.satellite(84) is None
    assert not list(home.glob("*.txt"))


def test_a_file_on_disk_that_agrees_with_a_source_teaches_it(launch, write):
    user = launch(write("a.txt", CURRENT.replace(token(-164), token(-100))))
    user.drop(write("a", MOVED))
    assert (user.session.problems, len(BROADCASTS.stored())) == ([], 1)


def test_metadata_outlives_another_windows_prn_and_an_undo(analyst, launch, write, current_file):
    other = launch(current_file)
    other.drop(write("snx", sinex_bytes()))
    analyst.will_apply(give_the_svn)
    analyst.drop(write("a", NEWCOMER))
    analyst.saved()
    analyst.press("Ctrl+Z")
    constellation = launch().session.constellation
    assert (constellation.table.issued, constellation.prn(84)) == (date(2026, 10, 27), "G40")


def test_an_unwritable_store_costs_a_message(analyst, write, home):
    (home / "broadcasts.txt").mkdir()
    analyst.will_apply()
    analyst.drop(write("a", MOVED))
    assert (token(-100) in analyst.saved(), "will not be remembered" in analyst.messages) == (True, True)


def test_what_was_learnt_is_shown_and_forgotten(analyst, write):
    def rows(dialog):
        items = map(dialog.tree.topLevelItem, range(dialog.tree.topLevelItemCount()))
        return [f"{item.text(1)}: {item.text(2)}" for item in items]

    def forget(dialog):
        assert rows(dialog) == ["Broadcast: GPS SVN 62, 84", "PRN: G40 is SVN 84"]
        dialog.tree.setCurrentItem(dialog.tree.topLevelItem(0))
        click(dialog, "Forget")
        assert (rows(dialog), len(analyst.session.problems)) == (["PRN: G40 is SVN 84"], 1)
        analyst.will_answer("Forget All")
        click(dialog, "Forget All")
        assert dialog.state.text() == "Nothing is learnt."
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
    marks = f"keep SVN 50 L2C {token(187)} ours", f"keep SVN 50 L1CA {token(-13)}", "date 2026-08-20"
    user = launch(write("a.txt", text := marked(isc_text(current_rows()), *marks)))
    user.go_to(50, "L2C")
    user.press("Shift+Space", "Del")
    assert "keep" not in user.text
    user.press("Ctrl+R")
    assert user.text == text


def test_a_wrong_svn_is_put_right_by_forgetting_its_prn(analyst, write):
    def forget(dialog):
        dialog.tree.setCurrentItem(dialog.tree.topLevelItem(1))
        click(dialog, "Forget")
        assert dialog.state.text() == "Nothing is learnt."
        dialog.reject()

    analyst.will_apply(lambda dialog: dialog.findChild(QLineEdit).setText("85"))
    analyst.drop(nav := write("a", NEWCOMER))
    analyst.saved()
    analyst.drop(nav)
    assert "G40 is SVN 85 because you said so" in analyst.messages
    analyst.expect(forget)
    analyst.menu("What Was Learnt")
    analyst.will_apply(give_the_svn)
    analyst.drop(nav)
    assert analyst.steps[84][4] == 150


def test_an_edit_never_reads_the_stores(analyst, write, home):
    analyst.will_apply()
    analyst.drop(write("a", MOVED))
    (home / "broadcasts.txt").write_text("iscedit-broadcasts 1\nG050 -352 -13 - - 100 - - 2026-12-01\n")
    analyst.press("Ctrl+Z")  # which changes what saving would teach
    assert analyst.session.constellation.newest_day() == date(2026, 8, 20)
