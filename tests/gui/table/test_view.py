"""The table's size, and the SVN column that stays in sight."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.builders import isc_text, many_rows
from tests.gui.table.cells import IN_SECONDS, L2M, SVN, TGD, VALUE_COLUMNS
from tests.gui.user import click

LEFT_BUTTON = Qt.MouseButton.LeftButton


def scroll_to_last_column(user):
    user.press(IN_SECONDS, "End")  # in seconds, the columns are too wide to fit


def test_all_columns_fit_a_small_screen(launch, write):
    user = launch(write("a.txt", isc_text(many_rows(60))))
    user.qtbot.wait(20)

    assert user.table.horizontalHeader().length() == user.table.viewport().width()


def test_the_svn_stays_in_sight_when_the_table_scrolls_sideways(user):
    table = user.table
    frozen = table.frozen

    scroll_to_last_column(user)
    assert frozen.isVisible()
    assert table.columnViewportPosition(SVN) < -frozen.width()

    below_the_heading = frozen.geometry().adjusted(0, 30, -8, 0)
    image = table.grab().toImage().copy(below_the_heading)
    colours = {image.pixel(x, y) for x in range(image.width()) for y in range(20)}
    assert len(colours) > 10, "text is painted there"

    # On the way back to Tgd, the cursor never goes under the frozen column.
    for _ in range(L2M - TGD):
        user.press("Left")
        assert table.visualRect(table.currentIndex()).left() >= frozen.width()

    table.horizontalScrollBar().setValue(230)
    left_edges = [table.columnViewportPosition(column) for column in (SVN, *VALUE_COLUMNS)]
    assert frozen.width() in left_edges, "no number is half covered"

    # A click on a frozen SVN selects it, and scrolls back.
    user.press("End")
    in_second_row = QPoint(9, table.horizontalHeader().height() + table.rowHeight(0) + 5)
    QTest.mouseClick(frozen, LEFT_BUTTON, pos=in_second_row)
    assert table.current_cell() == (1, SVN)
    assert not frozen.isVisible()


def test_the_svn_heading_shows_the_sorting_when_the_table_is_scrolled_sideways(user):
    frozen = user.table.frozen
    header = user.table.horizontalHeader()

    def picture_of_heading():
        scroll_to_last_column(user)
        return frozen.grab().toImage().copy(0, 0, frozen.width(), header.height())

    def click_heading():
        QTest.mouseClick(frozen, LEFT_BUTTON, pos=QPoint(9, 5))

    unsorted = picture_of_heading()
    click_heading()
    ascending = picture_of_heading()
    click_heading()

    assert unsorted != ascending


def test_messages_never_move_the_table(launch, write):
    user = launch(write("a.txt", isc_text(many_rows(60))))
    user.window.resize(1024, 570)
    user.qtbot.wait(20)
    position = user.table.mapToGlobal(QPoint())
    size = user.table.size()
    messages = user.window.messages
    long_text = "Many words. " * 90

    for topic in "abcd":
        messages.post(topic, "warning", long_text)
    user.qtbot.wait(20)

    assert user.table.mapToGlobal(QPoint()) == position
    assert user.table.size() == size
    assert user.table.viewport().height() >= 9 * user.table.rowHeight(0)

    # What does not fit in the bar can still be read.
    user.will_answer("OK", asked=long_text)
    click(messages, "Read All")
    panes_before = messages.panes()
    click(messages, "4 More Messages")
    assert messages.panes() != panes_before
