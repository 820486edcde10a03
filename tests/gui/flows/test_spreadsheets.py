"""Workbooks, exports and copied changes, in the window."""

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QLineEdit

from iscedit.isc.columns import COLUMNS
from tests.builders import RECENTLY, ROWS, isc_text, nav_text, steady, token, workbook_bytes
from tests.gui.user import click

HEADINGS = ["SVN", "L1M (ns)"]
TABLE = [HEADINGS, [74, 1.25]]


@pytest.fixture
def german():
    QLocale.setDefault(QLocale("de_DE"))
    yield
    QLocale.setDefault(QLocale.system())


def test_a_dropped_workbook_is_reviewed_even_with_no_file_open(launch, write):
    user = launch()
    user.will_apply()
    user.drop(write("a.xlsx", workbook_bytes(Data=TABLE)))
    assert user.shown(0, COLUMNS.index("L1M")) == "1.250"


def test_a_dropped_ods_is_not_taken_for_navigation_data(user, write):
    user.drop(write("a.ods", b"PK\x03\x04mimetypeapplication/vnd.oasis.opendocument.spreadsheet"))
    assert "Save it as an Excel workbook" in user.messages


def test_export_takes_the_suffix_of_the_kind_that_is_picked(user, tmp_path):
    user.will_type(tmp_path / "out")
    user.menu("Export")
    assert load_workbook(tmp_path / "out.xlsx").active["A2"].value == 50

    def pick_csv(dialog):
        dialog.selectNameFilter("CSV (*.csv)")
        dialog.findChild(QLineEdit).setText(str(tmp_path / "out"))
        dialog.accept()

    user.expect(pick_csv)
    user.menu("Export")
    assert (tmp_path / "out.csv").read_text().startswith("SVN")


@pytest.mark.parametrize(
    ("name", "separator"), [pytest.param("out.csv", ";", id="CSV"), pytest.param("out.tsv", "\t", id="TSV")]
)
def test_an_export_follows_the_locale_and_imports_again(user, german, tmp_path, name, separator):
    user.will_type(tmp_path / name)
    user.menu("Export")
    exported = (tmp_path / name).read_bytes().decode()
    tgd = token(-352).replace(".", ",")
    assert f"\r\n50{separator}{tgd}{separator}" in exported

    def review(dialog):
        assert dialog.headline.text() == "No changes"
        dialog.reject()

    user.expect(review)
    user.drop(tmp_path / name)


def test_the_largest_changes_come_first_and_can_be_copied(user, write):
    def review(dialog):
        assert dialog.tree.topLevelItem(0).text(0).startswith("SVN 74 (PRN G04)")
        click(dialog, "Largest changes first")
        click(dialog, "Copy Changes")
        dialog.reject()

    small_change = steady("G25", tgd=192, iscs=(-70, -180, -13, -30), epoch=RECENTLY)
    large_change = steady("G04", tgd=-160, iscs=(-7, 14, -49, -48), epoch=RECENTLY)
    user.expect(review)
    user.drop(write("=a&b", nav_text(small_change, large_change)))  # a name that looks like a formula

    source = "'=a&b (CNAV, 2026-12-02 11:00:00)"
    assert [line.split("\t") for line in QApplication.clipboard().text().splitlines()] == [
        ["SVN", "Signal", "Old (ns)", "New (ns)", "Difference (ns)", "Difference (m)", "Source"],
        ["62", "L1CA", "-2.066371962428", "-2.037268131971", "0.0291", "0.0087", source],
        ["74", "L2C", "3.317836672068", "0.4074536263943", "-2.9104", "-0.8725", source],
    ]
    assert "=a&amp;b" in QApplication.clipboard().mimeData().html()


def test_a_comparison_copies_all_its_differences_in_the_locales_numbers(user, german, write):
    def copy_changes(dialog):
        click(dialog, "Copy Changes")
        dialog.reject()

    other_text = isc_text({62: ROWS[62], 74: ROWS[74]}).replace(token(33), "1.25E-09")
    user.will_type(write("other.txt", other_text))
    user.expect(copy_changes)
    user.press("Ctrl+K")

    _headings, *lines = QApplication.clipboard().text().splitlines()
    rows = [line.split("\t")[:4] for line in lines]
    assert rows == [["50", "all", "", "removed"], ["74", "L1M", "0,9604264050722", "1,25"]]


@pytest.mark.parametrize("name", ["GPS_ISC_v6.4", "GPS_ISC.final"])
def test_a_dot_in_the_name_is_no_suffix(user, tmp_path, name):
    user.will_type(tmp_path / name)
    user.menu("Export")
    assert load_workbook(tmp_path / f"{name}.xlsx").active["A2"].value == 50


def test_workbooks_are_never_taken_for_navigation_data(user, write, run, isc_file):
    books = [write(name, workbook_bytes(Data=TABLE)) for name in ("a.xlsx", "b.xlsx")]
    user.drop(*books)
    assert "cannot be used together" in user.messages

    _, _, error_output = run("update", isc_file, *books)
    assert "This is a workbook" in error_output


@pytest.mark.parametrize(
    "keys", [pytest.param("Ctrl+C", id="values only"), pytest.param("Ctrl+Shift+C", id="with headings")]
)
def test_copied_cells_have_the_locales_numbers_but_tgds_for_the_catalog_do_not(user, german, keys):
    user.press("Ctrl+A", keys)
    text = QApplication.clipboard().text()
    assert token(-352).replace(".", ",") in text
    assert "." not in text

    user.go_to(50, "Tgd")
    user.enter("-10")
    user.menu("Copy Changed Tgds")
    assert "-1.0000000000000E-08" in QApplication.clipboard().text()

    if keys == "Ctrl+Shift+C":  # a table with headings is reviewed
        user.will_apply()
    user.paste(text)
    assert user.text == isc_text()
