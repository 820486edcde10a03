import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from iscedit.gui.panels.plotting.data import Series
from iscedit.isc.syntax.quirks import Quirk
from tests.builders import ROWS, current_rows, isc_text, record, token
from tests.gui.user import click
from tests.isc.quirks import written_in


def test_the_header_panel_edits_comments_as_one_step(user):
    user.press("Ctrl+H", "End")
    user.type(" (checked)")
    user.press("Return")
    user.type("second")
    assert user.text == isc_text().replace("seconds", "seconds (checked)\r\n// second")
    user.press("Ctrl+Z")
    assert (user.text, user.panels.header.form.comments.lines()[0]) == (
        isc_text(),
        "Delays, in seconds",
    )


def test_the_version_is_checked_and_taken_in_by_save(user, isc_file):
    user.press("Ctrl+H", "Shift+Backtab")
    user.enter("seven")
    user.press("Ctrl+S")
    assert ("not a version record" in user.messages, user.text) == (True, isc_text())
    user.press("Ctrl+A")
    user.type("ODTK.V.7.0.0;")
    user.press("Ctrl+S")
    assert isc_file.read_bytes().decode() == isc_text().replace("6.4.0", "7.0.0")


def test_a_character_outside_the_encoding_offers_utf8(launch, write):
    text = isc_text().replace("Delays", "Zürich")
    user = launch(write("a.txt", text.encode("cp1252")))
    user.press("Ctrl+H")
    user.will_answer("Cancel", asked="Windows-1252")
    user.paste("Ω")
    assert (user.text, user.panels.header.form.comments.lines()[0]) == (text, "Zürich, in seconds")
    user.will_answer("Convert to UTF-8")
    user.press("Ctrl+Home")
    user.paste("Ω")
    assert user.session.document.to_bytes() == text.replace("Zü", "ΩZü").encode()


def test_a_problem_leads_to_its_cell_and_fix(launch, write):
    current = isc_text(current_rows())
    user = launch(write("a.txt", current.replace(token(187), token(187)[:-5])))
    assert user.tabs.tabText(0) == "Problems (1)"
    user.press("Alt+1", "Return")
    assert (user.table.current_cell(), user.table.hasFocus()) == ((1, 5), True)
    user.press("F6", "Return")
    assert (user.text, user.tabs.tabText(0), user.news, user.table.hasFocus()) == (
        current,
        "No problems, checked against 2026-08-20",
        "",
        True,
    )


def test_a_broken_file_is_mended_in_the_source_panel(launch, write):
    user = launch(write("a.txt", isc_text().replace(token(-71) + "\t", "") + "junk\r\n"))
    user.press("F8")
    assert user.tabs.source.lines.currentIndex().row() == 4
    user.press("Return", "Ctrl+A")
    user.paste(record(62, ROWS[62]))
    user.press("Return", "Down", "Down", "Del")
    assert (user.text, user.errors) == (isc_text(), [])


def test_source_and_table_follow_each_other(launch, write):
    user = launch(write("a.txt", written_in({Quirk.WRAPPED})))
    user.press("Alt+2", "Down", "Down")
    assert user.table.current_cell() == (1, 2)
    user.click_cell(2, 9)
    assert user.tabs.source.lines.currentIndex().row() == 8


def test_editing_a_line_keeps_its_invalid_bytes(launch, write):
    data = isc_text().encode().replace(b"Delays", "é\xa0".encode() + b"\xff\t")
    user = launch(write("a.txt", data))
    user.press("Alt+2", "Up", "Up", "F2", "End")
    user.type("?")
    user.press("Esc", "F2", "End")
    user.type("!")
    user.press("Ctrl+S")
    assert user.session.path.read_bytes() == data.replace(b"seconds", b"seconds!")


def test_tidy_is_offered_and_is_one_step(launch, write):
    data = written_in({Quirk.STRANDED_MINUS, Quirk.WRAPPED_HEADER}, "utf-16")
    user = launch(write("a.txt", data))
    click(user.window.messages, "Tidy for ODTK")
    assert user.session.document.to_bytes() == isc_text().encode()
    user.press("Ctrl+Z")
    assert (user.session.document.to_bytes(), "UTF-16" in user.messages) == (data, True)
    user.press("Ctrl+N")
    assert user.news == ""


def test_an_empty_file_gets_its_version_with_one_click(launch, write):
    user = launch(write("a.txt", b""))
    click(user.window.messages, "Add the version record")
    assert (user.text, user.errors) == ("ODTK.V.6.4.0;\r\n", [])


def figures(group, signal):
    return next(list(line.texts) for line in group.lines if line.name == signal)


def test_the_satellite_panel(user):
    panel = user.panels.satellite
    assert (figures(panel.single, "L5I5")[0], figures(panel.dual, "L5Q5")[0]) == ("not sent", "not sent")
    user.press("Down")
    assert (panel.title.text(), panel.prn.text()[:7]) == ("SVN 62 · IIF", "PRN G25")
    assert figures(panel.single, "L1CA") == ["−7.654 ns", "−2.295 m"]
    assert figures(panel.dual, "L2C") == ["−2.751 ns", "−0.825 m"]
    user.press("Ctrl+Shift+N")
    assert user.window.statusBar().cell.text().endswith("not available (n/a)")
    assert figures(panel.single, "L1CA")[0] == figures(panel.dual, "L2C")[0] == "n/a"


@pytest.fixture
def plot(user):
    user.press("Alt+3")
    user.table.setFocus()
    return user.tabs.plot


def amounts(plot, column, block, is_saved):
    points = plot.drawn.get(Series(column, is_saved), [])
    return [round(point.y, 3) for point in points if point and point.block == block]


def test_the_plot_follows_edits_units_and_choices(user, plot):
    assert (amounts(plot, 6, "IIR-M", False), amounts(plot, 6, "IIF", False)) == ([], [-0.378])
    user.enter("5")
    assert (amounts(plot, 2, "IIR-M", False), amounts(plot, 2, "IIR-M", True)) == ([5], [-0.32])
    user.press("Ctrl+S", "Ctrl+4")
    plot.choices[8].click()
    assert (amounts(plot, 2, "IIR-M", True), amounts(plot, 8, "III", False)) == ([], [33])


def test_a_click_on_a_point_selects_its_cell(user, plot):
    user.qtbot.wait(50)
    x, y, _ = plot.drawn[Series(5)][2]
    place = plot.canvas.mapFromScene(plot.canvas.getViewBox().mapViewToScene(QPointF(x, y)))
    QTest.mouseClick(plot.canvas.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert user.table.current_cell() == (2, 5)


@pytest.mark.parametrize(("appearance", "is_dark"), [("Dark", True), ("Light", False)])
def test_the_plot_is_exported_in_the_current_colours(user, plot, tmp_path, appearance, is_dark):
    user.menu(appearance)
    user.will_type(tmp_path / "plot")
    click(user.tabs, "Export PNG")
    user.menu("As the System")
    image = QImage(str(tmp_path / "plot.png"))
    assert image.width() == 2 * plot.canvas.width()
    assert (image.pixelColor(image.width() - 3, image.height() - 3).lightness() < 128) == is_dark


def test_extreme_content_shows_in_every_panel_as_text(launch, write):
    text = (
        isc_text()
        .replace(token(-71), "<b>" * 300_000)
        .replace(token(-7), "1e300")
        .replace("Delays", "<i>" * 10**5)
    )
    user = launch(write("a&b.txt", text.replace("ODTK.V.", "ODTK.V.<b>").replace("50\t", "5" * 9000 + "\t")))
    user.press("Ctrl+H", "Alt+3", "Alt+2", "F8", "F8", "F8")
    assert not user.window.grab().isNull()
    for label in user.window.findChildren(QLabel):
        assert "<" not in label.text() or label.textFormat() == Qt.TextFormat.PlainText
    assert not user.session.is_modified


def test_every_control_has_a_name_and_f6_reaches_each_pane(user):
    user.press("Ctrl+H", "Alt+3", "Alt+2")
    for widget in user.window.findChildren(QWidget):
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and widget.isVisible() and not widget.focusProxy():
            assert widget.accessibleName() or getattr(widget, "text", str)(), widget
    reached = []
    for _ in range(4):
        user.press("F6")
        reached.append(QApplication.focusWidget().accessibleName() or QApplication.focusWidget().text())
    assert reached == ["Version record and comments", "Satellites", "Review Update…", "Source text"]


@pytest.mark.parametrize("odd", [b"\xfc\xf6", "\ufffe\uffff".encode()])
def test_splitting_a_comment_keeps_its_invalid_bytes(launch, write, odd):
    data = isc_text().encode().replace(b"Delays", "ééé".encode() + odd)
    user = launch(write("a.txt", data))
    user.press("Ctrl+H", "Ctrl+Home", "Right", "Return", "Backspace")
    assert user.session.document.to_bytes() == data


def test_open_typing_survives_the_file_being_deleted(user, isc_file):
    user.press("Alt+2", "Up", "Up", "F2", "End")
    user.type("!")
    isc_file.unlink()
    user.wait_for_message("deleted")
    user.press("Return")
    assert user.text == isc_text().replace("seconds", "seconds!")


def test_the_source_panel_opens_on_the_current_satellite(user):
    user.press("Down", "Alt+3", "Alt+2", "Del")
    assert list(user.steps) == [50, 74]


def test_f8_tells_every_problem_in_turn(launch, write):
    user = launch(
        write("a.txt", isc_text().replace("6.4.0;", "6").replace(token(-71), "").replace(token(-7), "x"))
    )
    assert "3 errors" in user.messages
    user.press("Alt+1")
    for reason in ("malformed", "too few", "not a number", "no row", "malformed"):
        user.press("F8")
        assert (reason in user.messages, user.news.count("\n")) == (True, 0)


def test_the_source_follows_a_problem_in_the_cell_that_is_current_already(launch, write):
    user = launch(write("a.txt", isc_text().replace("6.4.0;", "6").replace(token(-11), "x")))
    user.press("F8", "F8")
    assert user.tabs.source.lines.currentIndex().row() == 3


def test_the_satellite_panel_shows_the_known_values_and_what_is_not_set(analyst):
    panel = analyst.panels.satellite
    analyst.enter("5.5")
    analyst.press("Up")
    assert (panel.known.title, figures(panel.known, "L2C")) == ("Known on 2026-08-20", ["5.500", "5.442"])
    assert [(line.name, *line.texts) for line in panel.moves.lines] == [
        ("2022-01-01 … 2023-03-12", "6.054"),
        ("2024-02-04", "6.083"),
        ("2024-05-10 … 2026-07-23", "5.733"),
        ("2026-08-20", "5.442"),
    ]
    assert figures(panel.single, "L1M") == ["not set"]
    assert "Not set" in analyst.shown(1, 8, Qt.ItemDataRole.ToolTipRole)


def test_the_plot_has_the_known_values_behind_the_files(analyst):
    analyst.enter("-5.442")
    analyst.press("Alt+3")
    drawn = analyst.tabs.plot.drawn
    assert [round(drawn[Series(5, is_known=is_known)][1].y, 3) for is_known in (False, True)] == [
        -5.442,
        5.442,
    ]


@pytest.mark.parametrize("width", [640, 1024])
def test_the_plots_key_is_never_cut_off(analyst, width):
    analyst.press("Alt+3")
    analyst.window.resize(width, 600)
    analyst.qtbot.wait(20)
    plot = analyst.tabs.plot
    assert analyst.window.width() == width
    assert all(plot.key.rect().contains(box.geometry()) for box in plot.choices.values())


@pytest.mark.parametrize("key", ["Shift+Return", "Alt+Return"])
def test_a_line_can_be_broken_in_the_source(user, key):
    user.press("Alt+2", "F2")
    user.type("// new")
    user.press(key, "Return")
    assert user.saved() == isc_text().replace("50\t", "// new\r\n50\t")


@pytest.mark.parametrize("keys", [("F2", "/", "/", "Return"), ("Del",)])
def test_an_edit_that_removes_a_row_says_so(user, keys):
    user.press("Alt+2", *keys)
    assert "removed the row of SVN 50" in user.messages
