"""Updates, comparisons and imports, from choosing their source to the review of their changes."""

import os
import threading

from PySide6.QtCore import QDate, QObject, Qt, QUrl, Slot
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QPushButton

from iscedit.isc.columns import COLUMNS
from tests.builders import RECENTLY, ROWS, isc_text, nav_day, nav_record, nav_text, sinex_bytes, token
from tests.gui.user import apply, click, notes

NEWCOMER = {"tgd": -240, "iscs": (-5, 150, 30, 33), "epoch": RECENTLY}


def recent_record(prn, **values):
    """A record that is new enough to be reviewed without the question about an old source."""
    return nav_record(prn, epoch=RECENTLY, **values)


def test_an_update_with_one_change_rejected(user, write):
    def review(dialog):
        click(dialog, "Largest changes first")
        assert dialog.headline.text() == "5 changed values, 1 new satellite; 3 large changes"

        satellite = dialog.tree.topLevelItem(0)
        assert satellite.text(0).startswith("SVN 62 (PRN G25)")

        row = ["Tgd", "5.588", "−2.939", "−8.527", "−2.556", "CNAV", "2026-12-02 11:00:00"]
        shown_columns = [column for column in range(8) if not dialog.tree.isColumnHidden(column)]
        assert [satellite.child(0).text(column) for column in shown_columns] == row

        # Untick L1CA, from a column other than that of its box, and apply.
        dialog.tree.setCurrentItem(satellite.child(1), 3)
        QTest.keyClick(dialog.tree, Qt.Key.Key_Space)
        QTest.keyClick(dialog.tree, Qt.Key.Key_Return)

    user.expect(lambda dialog: click(dialog, "Choose Files"))
    user.will_type(write("day.rnx", nav_text(recent_record("G25"), recent_record("G24"))))
    user.expect(review)
    user.press("Ctrl+U")
    assert user.steps_in(62, "Tgd") == -101
    assert user.steps_in(62, "L1CA") == -71
    assert user.steps_in(65, "Tgd") == -101
    assert user.steps_in(65, "L1CA") == 12
    assert user.table.source.cell_style(1, COLUMNS.index("Tgd")).is_changed
    assert not user.table.source.cell_style(1, COLUMNS.index("L1CA")).is_changed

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
        write("a", nav_text(recent_record("G25"))),
        write("b", nav_text(recent_record("G04"))),
        write("login.gz", "<html>"),
    )
    assert list(user.steps) == [74]


def test_a_dropped_login_page_is_not_opened(user, write):
    user.drop(write("day.rnx.gz", "<html>"))
    assert "web page" in user.messages
    assert user.text == isc_text()


def test_the_update_follows_the_documents_system(launch, write):
    path = write("a", nav_text(recent_record("G25"), recent_record("J07")))
    user = launch()
    user.press("Ctrl+N")
    user.menu("QZSS")
    user.expect(apply)
    user.drop(path)
    assert list(user.steps) == [3]

    user.drop(path)
    assert "Nothing to change" in user.messages


def test_the_svn_is_given_in_the_dialog_and_remembered(user, launch, write):
    def review(dialog):
        assert "G40" in notes(dialog)

        dialog.tree.topLevelItem(0).setCheckState(0, Qt.CheckState.Unchecked)
        QTest.keyClicks(dialog.findChild(QLineEdit), "84")
        QTest.keyClick(dialog.findChild(QLineEdit), Qt.Key.Key_Return)
        assert dialog.isVisible()
        assert "G40" not in notes(dialog)

        user.qtbot.wait(1)
        apply(dialog)

    def is_not_asked_again(dialog):
        assert dialog.findChild(QLineEdit) is None

    user.expect(review)
    user.drop(write("a", nav_text(nav_record("G40", **NEWCOMER), recent_record("G25"))))
    assert list(user.steps) == [50, 62, 74, 84]
    assert user.steps[62] == ROWS[62]
    assert not [problem for problem in user.session.problems if "SVN 84" in problem.message]

    user.saved()
    later = launch()
    later.will_apply(is_not_asked_again)
    later.drop(write("b", nav_text(nav_record("G40", **NEWCOMER))))
    assert later.table.source.cell_style(0, COLUMNS.index("SVN")).labels == ("G40", "III")


def test_newer_metadata_is_loaded_in_the_dialog_and_remembered(user, launch, write):
    def review(dialog):
        user.will_type(write("old.snx", sinex_bytes("20:001:00000")))
        user.will_answer("OK", asked="in use is newer")
        click(dialog, "Load IGS Metadata")
        click(dialog, "Copy Link")
        assert QApplication.clipboard().text().endswith("/igs_satellite_metadata.snx")

        user.will_type(write("new.snx", sinex_bytes().replace(b"00000 G13", b"00000 G40")))
        click(dialog, "Load IGS Metadata")
        apply(dialog)

    user.expect(review)
    user.drop(write("a", nav_text(nav_record("G40", **NEWCOMER))))
    assert 83 in user.steps
    assert launch().session.constellation.prn(83) == "G40"


def test_a_long_reading_ends_in_the_review(user, write):
    user.expect(apply)
    user.drop(*[write("day.rnx", nav_day(RECENTLY))] * 25)
    assert user.steps_in(62, "Tgd") == -101
    assert user.steps_in(62, "L1CA") == 1


def test_reading_can_be_cancelled(user, write):
    def cancel(dialog):
        click(dialog, "Cancel")

    cancel.wants_progress = True
    threads_before = threading.active_count()
    user.expect(cancel)
    user.drop(*[write("day.rnx", nav_day(RECENTLY))] * 5000)
    user.qtbot.waitUntil(lambda: threading.active_count() <= threads_before)

    assert user.text == isc_text()
    assert user.news == ""


def test_compare_takes_over_only_what_is_ticked(user, write):
    def review(dialog):
        assert dialog.headline.text() == "The files differ in 3 satellites; 5 large changes"
        assert not dialog.apply.isEnabled()

        click(dialog, "Largest changes first")
        for row in (0, 2):
            dialog.tree.topLevelItem(row).setCheckState(0, Qt.CheckState.Checked)
        user.qtbot.wait(1)
        click(dialog, "Take Ticked Values")

    user.will_type(write("last month.txt", isc_text({62: [1] * 9, 74: [2] * 9})))
    user.expect(review)
    user.press("Ctrl+K")
    assert user.steps == {62: ROWS[62], 74: [2] * 9}


def test_compare_with_the_saved_version(user):
    def review(dialog):
        click(dialog, "Tick All")
        user.qtbot.wait(1)
        click(dialog, "Take Ticked Values")

    user.press("Ctrl+Shift+K")
    assert "the same" in user.messages

    user.enter("1")
    user.expect(review)
    user.press("Ctrl+Shift+K")
    assert user.text == isc_text()


def test_import_goes_through_the_review(user, write):
    user.will_type(write("factory.csv", "SVN;L1Cp (ns)\n74;1,25\n"))
    user.expect(apply)
    user.menu("Import Table")
    assert user.shown(2, COLUMNS.index("L1Cp")) == "1.250"


def test_the_guide_offers_the_built_in_values(launch):
    def choose(dialog):
        assert "2026-08-20" in dialog.built_in.text()
        click(dialog, "Use Known Values")

    user = launch()
    user.expect(choose)
    user.will_apply()
    user.press("Ctrl+U")

    assert len(user.steps) == 28
    assert user.session.problems == []


def test_the_guide_names_a_days_file_and_hands_its_links_to_the_browser(user):
    name = "BRD400DLR_S_20260680000_01D_MN.rnx.gz"
    visited = []

    class Browser(QObject):
        @Slot(QUrl)
        def visit(self, url):
            visited.append(url.toString())

    def look(dialog):
        assert 0 < dialog.day.date().daysTo(QDate.currentDate()) < 4

        dialog.day.setDate(QDate(2026, 3, 9))
        assert dialog.file_name.text() == name

        bkg, cddis = dialog.links.values()
        click(bkg, "Open in Browser")
        click(cddis, "Copy Link")
        dialog.reject()

    browser = Browser()
    QDesktopServices.setUrlHandler("https", browser, "visit")
    user.expect(look)
    user.press("Ctrl+U")
    QDesktopServices.unsetUrlHandler("https")

    assert visited == [f"https://igs.bkg.bund.de/root_ftp/IGS/BRDC/2026/068/{name}"]
    assert (
        QApplication.clipboard().text() == f"https://cddis.nasa.gov/archive/gnss/data/daily/2026/brdc/{name}"
    )


def test_a_download_shows_up_as_it_finishes(user, write, tmp_path):
    older = write("brdx0380.21x.Z", "older")
    os.utime(older, (10**9, 10**9))  # in 2001
    # A browser leaves an empty file under the final name while it downloads.
    download = write("BRD400DLR_S_20263360000_01D_MN.rnx.gz", "")
    unfinished = write(download.name + ".part", nav_text(recent_record("G25")))

    def listed_names(dialog):
        items = map(dialog.downloads.item, range(dialog.downloads.count()))
        return [item.text().split()[0] for item in items if tmp_path.name in item.toolTip()]

    def finish_the_download(dialog):
        assert listed_names(dialog) == [older.name]
        unfinished.replace(download)
        user.qtbot.waitUntil(lambda: listed_names(dialog) == [download.name, older.name])
        click(dialog, "Use Selected")

    user.window.settings.put("downloads", str(tmp_path))
    user.expect(finish_the_download)
    user.will_apply()
    user.press("Ctrl+U")

    assert user.steps_in(62, "Tgd") == -101


def test_files_can_be_dropped_on_the_guide(user, write):
    user.expect(lambda dialog: user.drop(write("a", nav_text(recent_record("G25"))), on=dialog))
    user.will_apply()
    user.press("Ctrl+U")
    assert user.steps_in(62, "Tgd") == -101


def test_enter_presses_the_focused_button_and_tgds_can_be_copied(user, write):
    def review(dialog):
        tgd_change = dialog.tree.topLevelItem(0).child(0)
        assert tgd_change.child(0).text(0) == "Tgd varied from −2.939 to −2.910 ns"
        for title in ("Copy T&gds", "Tick &None", "Cancel"):
            assert dialog.isVisible()
            (button,) = [button for button in dialog.findChildren(QPushButton) if button.text() == title]
            dialog.activateWindow()
            button.setFocus()
            user.qtbot.waitUntil(button.hasFocus)
            QTest.keyClick(button, Qt.Key.Key_Return)
        assert not dialog.tree.chosen()

    user.expect(review)
    user.drop(write("a", nav_text(recent_record("G25"), recent_record("G25", tgd=-100, sent=5000.0))))
    assert user.text == isc_text()
    assert QApplication.clipboard().text() == f"SVN\tPRN\tTgd (s)\n62\tG25\t{token(-101)}\n"


def test_two_dropped_isc_files_are_compared(launch, write, isc_file):
    def review(dialog):
        assert dialog.headline.text() == "The values are the same"
        assert "Only in the other file: // Values, in seconds" in notes(dialog)
        dialog.reject()

    user = launch()
    user.expect(review)
    user.drop(isc_file, write("b.txt", isc_text().replace("Delays", "Values")))
    assert user.session.path == isc_file
