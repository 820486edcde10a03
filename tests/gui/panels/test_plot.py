"""The plot: its points, its key and its export."""

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from iscedit.gui.panels.plotting.data import Series
from tests.gui.table.cells import IN_STEPS, L1CA, L1M, L2C, L5I5, PLOT_TAB
from tests.gui.user import click


@pytest.fixture
def plot(user):
    user.press(PLOT_TAB)
    user.table.setFocus()
    return user.tabs.plot


def amounts(plot, column, block, is_saved=False):
    """Return the heights of a block's points in one series."""
    points = plot.drawn.get(Series(column, is_saved=is_saved), [])
    return [round(point.y, 3) for point in points if point and point.block == block]


def test_the_plot_follows_edits_units_and_choices(user, plot):
    assert amounts(plot, L5I5, "IIR-M") == []
    assert amounts(plot, L5I5, "IIF") == [-0.378]

    user.enter("5")
    assert amounts(plot, L1CA, "IIR-M") == [5]
    assert amounts(plot, L1CA, "IIR-M", is_saved=True) == [-0.32]

    user.press("Ctrl+S", IN_STEPS)
    plot.choices[L1M].click()
    assert amounts(plot, L1CA, "IIR-M", is_saved=True) == []
    assert amounts(plot, L1M, "III") == [33]


def test_a_click_on_a_point_selects_its_cell(user, plot):
    user.qtbot.wait(50)
    row = 2
    point = plot.drawn[Series(L2C)][row]
    in_scene = plot.canvas.getViewBox().mapViewToScene(QPointF(point.x, point.y))

    QTest.mouseClick(
        plot.canvas.viewport(), Qt.MouseButton.LeftButton, pos=plot.canvas.mapFromScene(in_scene)
    )

    assert user.table.current_cell() == (row, L2C)


@pytest.mark.parametrize(
    ("appearance", "is_dark"),
    [pytest.param("Dark", True, id="dark"), pytest.param("Light", False, id="light")],
)
def test_the_plot_is_exported_in_the_current_colours(user, plot, tmp_path, appearance, is_dark):
    user.menu(appearance)
    user.will_type(tmp_path / "plot")
    click(user.tabs, "Export PNG")
    user.menu("As the System")

    image = QImage(str(tmp_path / "plot.png"))
    background = image.pixelColor(image.width() - 3, image.height() - 3)
    has_dark_background = background.lightness() < 128
    assert image.width() == 2 * plot.canvas.width()
    assert has_dark_background == is_dark


def test_the_plot_has_the_known_values_behind_the_files(analyst):
    analyst.enter("-5.442")
    analyst.press(PLOT_TAB)

    drawn = analyst.tabs.plot.drawn
    row_of_svn_50 = 1
    file_point = drawn[Series(L2C)][row_of_svn_50]
    known_point = drawn[Series(L2C, is_known=True)][row_of_svn_50]
    assert round(file_point.y, 3) == -5.442
    assert round(known_point.y, 3) == 5.442


@pytest.mark.parametrize("window_width", [640, 1024])
def test_the_plots_key_is_never_cut_off(analyst, window_width):
    analyst.press(PLOT_TAB)

    analyst.window.resize(window_width, 600)
    analyst.qtbot.wait(20)

    plot = analyst.tabs.plot
    assert analyst.window.width() == window_width
    for box in plot.choices.values():
        assert plot.key.rect().contains(box.geometry()), box.text()
