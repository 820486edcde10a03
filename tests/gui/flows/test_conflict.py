"""Compare names its two sides, and in a conflict says who changed what."""

import pytest
from PySide6.QtWidgets import QApplication, QLabel

from tests.builders import ROWS, isc_text
from tests.gui.table.cells import L1CA, L2C, with_cells
from tests.gui.user import click, notes


def subtitle(review):
    (text,) = [label.text() for label in review.findChildren(QLabel) if "Tick the values" in label.text()]
    return text


def headings(review):
    tree = review.tree
    columns = [column for column in range(tree.columnCount()) if not tree.isColumnHidden(column)]
    return {tree.headerItem().text(column): column for column in columns}


def satellite_items(review):
    return [review.tree.topLevelItem(index) for index in range(review.tree.topLevelItemCount())]


def who_changed(review):
    """The column "Changed by", by names such as "SVN 50 L1CA"."""
    column = headings(review)["Changed by"]
    authors = {}
    for satellite in satellite_items(review):
        name, _, _ = satellite.text(0).partition("  ·")
        for index in range(satellite.childCount()):
            change = satellite.child(index)
            authors[f"{name} {change.text(0)}"] = change.text(column)
    return authors


def will_read(user, read):
    """Close the next review, and give a list that will hold what `read` has found in it."""
    found = []

    def answer(review):
        found.append(read(review))
        review.reject()

    user.expect(answer)
    return found


def read_conflict(user, read):
    user.wait_for_message("Another program")
    found = will_read(user, read)
    click(user.window.messages, "Compare")
    return found[0]


@pytest.fixture
def conflict(user, isc_file):
    user.enter("1 lsb")
    user.enter("2 lsb")
    isc_file.write_bytes(with_cells(svn62={L1CA: 3}, svn74={L2C: 4}).encode() + b"// theirs\r\n")
    return user


WHO_CHANGED = {"SVN 50 L1CA": "you", "SVN 62 L1CA": "both", "SVN 74 L2C": "the other program"}


def test_each_value_says_who_changed_it(conflict):
    assert read_conflict(conflict, who_changed) == WHO_CHANGED


def test_the_question_on_saving_leads_to_the_same_comparison(conflict):
    conflict.will_answer("Compare")
    found = will_read(conflict, who_changed)

    conflict.press("Ctrl+S")

    assert found == [WHO_CHANGED]


def test_choosing_the_open_file_leads_to_the_same_comparison(conflict, isc_file):
    conflict.will_type(isc_file)
    found = will_read(conflict, who_changed)

    conflict.press("Ctrl+K")

    assert found == [WHO_CHANGED]


def test_the_sides_are_named(conflict):
    assert read_conflict(conflict, subtitle).startswith(
        "Your version of GPS_ISC.txt is compared with the file on disk"
    )
    assert list(read_conflict(conflict, headings))[1:3] == ["Yours (ns)", "On disk (ns)"]
    assert read_conflict(conflict, notes) == "Only in the file on disk: // theirs"


def test_the_copied_table_says_who_changed_each_value(conflict):
    read_conflict(conflict, lambda review: click(review, "Copy Changes"))

    assert "(changed by the other program)" in QApplication.clipboard().text()


def test_the_base_is_the_version_that_was_last_saved(user, isc_file):
    user.enter("1 lsb")
    user.saved()
    user.enter("2 lsb")
    isc_file.write_bytes(isc_text().encode())

    assert read_conflict(user, who_changed) == {"SVN 50 L1CA": "the other program", "SVN 62 L1CA": "you"}


def test_each_satellite_says_who_added_or_removed_it(user, isc_file):
    user.press("Ctrl+Del")
    user.will_type(55)
    user.press("Ctrl+I")
    isc_file.write_bytes(isc_text({50: ROWS[50], 62: ROWS[62], 75: ROWS[74]}).encode())

    titles = read_conflict(user, lambda review: [item.text(0) for item in satellite_items(review)])

    assert [title.rpartition("·  ")[-1] for title in titles] == [
        "removed by you: tick to add it",
        "added by you: tick to remove it",
        "removed by the other program: tick to remove it",
        "added by the other program: tick to add it",
    ]


def test_two_files_of_one_name_are_told_apart_by_their_folders(launch, tmp_path):
    ours = tmp_path / "old" / "gps" / "c.txt"
    theirs = tmp_path / "new" / "gps" / "c.txt"
    for path, text in ((ours, isc_text()), (theirs, with_cells(svn50={L1CA: 5}))):
        path.parent.mkdir(parents=True)
        path.write_bytes(text.encode())
    user = launch(ours)

    user.will_type(theirs)
    found = will_read(user, subtitle)
    user.press("Ctrl+K")

    assert found[0].startswith(f"{ours} is compared with {theirs}.")
