"""The Help window: its pages, links and search."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from iscedit.gui.dialogs.manual.dialog import ManualDialog
from iscedit.system import folders
from tests.gui.user import click

MANUAL = folders.resources() / "manual"


@pytest.fixture
def manual(user, qtbot):
    user.press("F1")
    dialog = user.window.findChild(ManualDialog)
    qtbot.waitUntil(lambda: QApplication.activeWindow() is dialog)
    return dialog


def press(*keys):
    for key in keys:
        combination = QKeySequence(key)[0]
        QTest.keyClick(QApplication.focusWidget(), combination.key(), combination.keyboardModifiers())


def search(query):
    press("Ctrl+F")
    QTest.keyClicks(QApplication.focusWidget(), query)


def click_row(view, text):
    (item,) = view.findItems(text, Qt.MatchFlag.MatchExactly)
    view.scrollToItem(item)
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualItemRect(item).center())


def click_link(manual, text):
    page = manual.page
    cursor = page.document().find(text)
    cursor.setPosition(cursor.selectionStart() + 1)
    page.setTextCursor(cursor)
    QTest.mouseClick(page.viewport(), Qt.MouseButton.LeftButton, pos=page.cursorRect().center())


def title_shown(manual):
    return manual.page.document().firstBlock().text()


def top_line(manual):
    return manual.page.cursorForPosition(QPoint(20, 8)).block().text()


def listed(view):
    return [view.item(row).text() for row in range(view.count())]


def highlighted(manual):
    return [selection.cursor.selectedText().lower() for selection in manual.page.extraSelections()]


def is_in_sight(page, selection):
    return page.viewport().rect().contains(page.cursorRect(selection.cursor).center())


def test_f1_opens_on_the_first_steps(manual):
    assert title_shown(manual) == "First steps"


def test_the_users_pages_are_shown_and_not_the_maintainers(manual):
    titles_shown = []
    for title in listed(manual.contents):
        click_row(manual.contents, title)
        titles_shown.append(f"# {title_shown(manual)}")

    first_lines = [path.read_text("utf-8").splitlines()[0] for path in MANUAL.glob("*.md")]
    assert sorted(titles_shown) == sorted(first_lines)


def test_no_paragraph_of_a_long_page_stays_blank(manual):
    click_row(manual.contents, "Checking a file")
    manual.page.setFocus()
    press("End")

    document = manual.page.document()
    blocks = [document.findBlockByNumber(number) for number in range(document.blockCount())]
    assert [block.text() for block in blocks if block.text() and block.layout().lineCount() == 0] == []


def test_links_follow_a_change_to_the_dark_appearance(user, manual):
    user.menu("Dark")
    link = manual.page.document().find("Terms")
    colour = link.charFormat().foreground().color()
    user.menu("As the System")

    assert colour.name() == "#7db4f0"


def test_every_shortcut_is_listed(user):
    page = (MANUAL / "shortcuts.md").read_text("utf-8")
    keys = {action.shortcut().toString() for action in user.window.menuBar().findChildren(QAction)}
    assert [key for key in keys if key not in page] == []


def test_a_link_leads_to_its_heading_on_another_page(manual):
    click_row(manual.contents, "Checking a file")
    click_link(manual, "the Source tab")

    assert manual.contents.currentItem().text() == "Editing values"
    heading = manual.page.document().find("The Source tab")
    assert manual.page.viewport().rect().contains(manual.page.cursorRect(heading))


def test_a_link_leads_to_a_heading_on_its_own_page(manual):
    manual.resize(700, 400)
    click_link(manual, "add the manufacturer's values")
    assert top_line(manual) == "Add a manufacturer's values"


@pytest.mark.parametrize(
    "go_back", [lambda manual: press("Alt+Left"), lambda manual: click(manual, "Back")], ids=["key", "button"]
)
def test_back_returns_to_the_link(manual, go_back):
    click_row(manual.contents, "Checking a file")
    click_link(manual, "the Source tab")

    go_back(manual)

    assert manual.contents.currentItem().text() == "Checking a file"
    link = manual.page.document().find("the Source tab")
    assert manual.page.viewport().rect().contains(manual.page.cursorRect(link))


def test_a_search_leads_to_the_place_on_another_page(manual):
    search("virus scanner")

    assert listed(manual.results) == ["Saving and comparing", "Permissions and links"]
    assert title_shown(manual) == "Saving and comparing"
    assert highlighted(manual) == ["virus scanner"]
    assert is_in_sight(manual.page, manual.page.extraSelections()[0])


def test_a_match_far_below_its_heading_is_brought_into_sight(manual):
    manual.resize(700, 300)
    search("mixes GPS")
    assert is_in_sight(manual.page, manual.page.extraSelections()[0])


@pytest.mark.parametrize("term", ["PRN", "SVN", "Tgd", "ISC", "LNAV", "CNAV", "Step"])
def test_the_explanation_of_a_term_is_the_first_result(manual, term):
    search(term.lower())
    assert listed(manual.results)[:2] == ["Terms", term]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        pytest.param("FILL   down", {"fill down"}, id="a phrase, in any case and spacing"),
        pytest.param("scanner hard", {"scanner", "hard"}, id="words that are apart"),
        pytest.param("permiss", {"permiss"}, id="the start of a word"),
        pytest.param("--move-notes", {"--move-notes"}, id="an option"),
        pytest.param("ctrl+shift+n", {"ctrl+shift+n"}, id="a key"),
        pytest.param("*.rnx", {"*.rnx"}, id="signs that are no pattern"),
        pytest.param("ermissions", set(), id="not the middle of a word"),
        pytest.param("scanner glibc", set(), id="not words of different sections"),
        pytest.param("   ", set(), id="only spaces"),
    ],
)
def test_what_a_search_highlights(manual, query, expected):
    search(query)
    assert set(highlighted(manual)) == expected


@pytest.mark.parametrize("key", ["Return", "Down", "F3"])
def test_a_key_goes_to_the_next_result(manual, key):
    search("fill down")
    press(key)

    assert manual.isVisible()
    assert title_shown(manual) == "Keyboard shortcuts"
    assert is_in_sight(manual.page, manual.page.extraSelections()[0])


@pytest.mark.parametrize("key", ["Up", "Shift+F3"])
def test_a_key_goes_from_the_first_result_back_to_the_last(manual, key):
    search("catalog")
    press(key)
    assert manual.results.currentRow() == manual.results.count() - 1


def test_clicking_a_result_leads_to_it(manual):
    search("catalog")
    click_row(manual.results, "When Tgd does not match the ISCs")
    assert top_line(manual) == "When Tgd does not match the ISCs"


def test_enter_in_the_list_moves_to_the_page(manual):
    press("Down", "Return")

    assert title_shown(manual) == "Terms"
    assert manual.page.hasFocus()


def test_a_search_without_a_result_says_so(manual):
    search("zebra")
    press("Return")

    assert manual.summary.text().startswith("Nothing was found.")
    assert listed(manual.results) == []


def test_esc_ends_the_search_and_stays_on_the_page(manual):
    search("virus scanner")
    press("Esc")

    assert manual.contents.isVisible()
    assert manual.contents.currentItem().text() == "Saving and comparing"
    assert highlighted(manual) == []


def test_esc_without_a_search_closes_the_manual(manual):
    press("Esc")
    assert not manual.isVisible()
