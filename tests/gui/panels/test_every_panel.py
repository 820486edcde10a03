"""What holds for all the panels: a file's text stays plain, and the keyboard reaches everything."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from tests.builders import isc_text, token
from tests.gui.table.cells import PLOT_TAB, SOURCE_TAB


def name_of(widget):
    """Return what a screen reader calls the widget."""
    if widget.accessibleName():
        return widget.accessibleName()
    return widget.text() if hasattr(widget, "text") else ""


def test_extreme_content_shows_in_every_panel_as_text(launch, write):
    text = (
        isc_text()
        .replace(token(-71), "<b>" * 300_000)
        .replace(token(-7), "1e300")
        .replace("Delays", "<i>" * 100_000)
        .replace("ODTK.V.", "ODTK.V.<b>")
        .replace("50\t", "5" * 9000 + "\t")
    )
    user = launch(write("a&b.txt", text))

    user.press("Ctrl+H", PLOT_TAB, SOURCE_TAB, "F8", "F8", "F8")

    assert not user.window.grab().isNull()
    for label in user.window.findChildren(QLabel):
        if "<" in label.text():
            assert label.textFormat() == Qt.TextFormat.PlainText
    assert not user.session.is_modified


def test_every_control_has_a_name_and_f6_reaches_each_pane(user):
    user.press("Ctrl+H", PLOT_TAB, SOURCE_TAB)

    for widget in user.window.findChildren(QWidget):
        takes_tab_focus = widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy()
        if takes_tab_focus and widget.isVisible():
            assert name_of(widget), widget

    reached = []
    for _ in range(4):
        user.press("F6")
        reached.append(name_of(QApplication.focusWidget()))
    assert reached == ["Version record and comments", "Satellites", "Review Update…", "Source text"]
