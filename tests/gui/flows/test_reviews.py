import threading

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from tests.builders import ROWS, isc_text, nav_day, nav_record, nav_text, sinex_bytes
from tests.gui.user import click


def apply(dialog):
    click(dialog, "Apply")


def notes(dialog):
    return "\n".join(dialog.notes.item(row).text() for row in range(dialog.notes.count()))


def test_an_update_with_one_change_rejected(user, write):
    def review(dialog):
        assert dialog.headline.text() == "5 changed values, 1 new satellite"
        satellite = dialog.tree.topLevelItem(0)
        assert satellite.text(0).startswith("G25 → SVN 62")
        row = ["Tgd", "5.588", "−2.939", "−8.527", "−2.556", "CNAV", "2025-06-04 11:00:00"]
        assert [satellite.child(0).text(column) for column in range(7)] == row
        dialog.tree.setCurrentItem(satellite.child(1), 3)
        QTest.keyClick(dialog.tree, Qt.Key.Key_Space)
        QTest.keyClick(dialog.tree, Qt.Key.Key_Return)

    user.will_type(write("day.rnx", nav_text(nav_record("G25"), nav_record("G24"))))
    user.expect(review)
    user.press("Ctrl+U")
    assert (user.steps[62][:2], user.steps[65][:2]) == ([-101, -71], [-101, 12])
    assert [user.table.source.look(1, column).is_changed for column in (1, 2)] == [True, False]
    assert "catalog" in user.messages
    user.press("Ctrl+Z")
    assert user.text == isc_text()


def test_dropped_files_fill_a_new_document_and_a_satellite_can_be_unticked(launch, write):
    def review(dialog):
        assert "login.gz: This is a web page" in notes(dialog)
        dialog.tree.topLevelItem(0).setCheckState(0, Qt.CheckState.Unchecked)
        apply(dialog)

    user = launch()
    user.expect(review)
    user.drop(
        write("a", nav_text(nav_record("G25"))),
        write("b", nav_text(nav_record("G04"))),
        write("login.gz", "<html>"),
    )
    assert list(user.steps) == [74]


def test_a_dropped_login_page_is_not_opened(user, write):
    user.drop(write("day.rnx.gz", "<html>"))
    assert ("web page" in user.messages, user.text) == (True, isc_text())


def test_the_update_follows_the_documents_system(launch, write):
    user = launch()
    user.press("Ctrl+N")
    user.menu("QZSS")
    user.expect(apply)
    user.drop(path := write("a", nav_text(nav_record("G25"), nav_record("J07"))))
    assert list(user.steps) == [3]
    user.drop(path)
    assert "Nothing to change" in user.messages


def test_the_svn_is_given_in_the_dialog_and_ticks_stay(user, write):
    def review(dialog):
        assert "G13" in notes(dialog)
        dialog.tree.topLevelItem(0).setCheckState(0, Qt.CheckState.Unchecked)
        QTest.keyClicks(dialog.findChild(QLineEdit), "83")
        assert "G13" not in notes(dialog)
        user.qtbot.wait(1)
        apply(dialog)

    user.expect(review)
    user.drop(write("a", nav_text(nav_record("G13"), nav_record("G25"))))
    assert (list(user.steps), user.steps[62]) == ([50, 62, 74, 83], ROWS[62])


def test_newer_metadata_is_loaded_in_the_dialog_and_remembered(user, launch, write):
    def review(dialog):
        user.will_type(write("old.snx", sinex_bytes("20:001:00000")))
        user.will_answer("OK", asked="in use is newer")
        click(dialog, "Load IGS Metadata")
        user.will_type(write("new.snx", sinex_bytes()))
        click(dialog, "Load IGS Metadata")
        apply(dialog)

    user.expect(review)
    user.drop(write("a", nav_text(nav_record("G13"))))
    assert 83 in user.steps
    assert launch().session.block(83).name == "III"


def test_a_long_reading_ends_in_the_review(user, write):
    user.expect(apply)
    user.drop(*[write("day.rnx", nav_day())] * 25)
    assert user.steps[62][:2] == [-101, 1]


def test_reading_can_be_cancelled(user, write):
    def cancel(dialog):
        click(dialog, "Cancel")

    cancel.wants_progress = True
    threads = threading.active_count()
    user.expect(cancel)
    user.drop(*[write("day.rnx", nav_day())] * 5000)
    user.qtbot.waitUntil(lambda: threading.active_count() <= threads)
    assert (user.text, user.messages) == (isc_text(), "")


def test_compare_takes_over_only_what_is_ticked(user, write):
    def review(dialog):
        assert (dialog.headline.text(), dialog.apply.isEnabled()) == (
            "The files differ in 3 satellites",
            False,
        )
        for row in (0, 2):
            dialog.tree.topLevelItem(row).setCheckState(0, Qt.CheckState.Checked)
        user.qtbot.wait(1)
        click(dialog, "Take Over")

    user.will_type(write("last month.txt", isc_text({62: [1] * 9, 74: [2] * 9})))
    user.expect(review)
    user.press("Ctrl+K")
    assert user.steps == {62: ROWS[62], 74: [2] * 9}


def test_compare_with_the_saved_version(user):
    def review(dialog):
        click(dialog, "Tick All")
        user.qtbot.wait(1)
        click(dialog, "Take Over")

    user.press("Ctrl+Shift+K")
    assert "the same" in user.messages
    user.enter("1")
    user.expect(review)
    user.press("Ctrl+Shift+K")
    assert user.text == isc_text()


def test_import_goes_through_the_review(user, write):
    user.will_type(write("factory.csv", "SVN;L1Cp (ns)\n74;1,25\n"))
    user.expect(apply)
    user.menu("Import CSV")
    assert user.shown(2, 3) == "1.250"
