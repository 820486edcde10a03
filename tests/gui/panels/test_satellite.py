"""The panel with the current satellite's known values and range errors."""

from PySide6.QtCore import Qt

from tests.gui.table.cells import L1M


def texts_for(value_table, signal):
    """Return what one of the panel's small tables says in the signal's line."""
    return next(list(line.texts) for line in value_table.lines if line.name == signal)


def test_the_satellite_panel(user):
    panel = user.panels.satellite

    user.press("Down")
    assert panel.title.text() == "SVN 62 · IIF"
    assert panel.prn.text().startswith("PRN G25")
    assert texts_for(panel.single, "L1CA") == ["−7.654 ns", "−2.295 m"]
    assert texts_for(panel.dual, "L2C") == ["−2.751 ns", "−0.825 m"]

    user.press("Ctrl+Shift+N")  # sets L1CA to n/a
    assert user.window.statusBar().cell.text().endswith("not available (n/a)")
    assert texts_for(panel.single, "L1CA") == ["n/a"]
    assert texts_for(panel.dual, "L2C") == ["n/a"]


def test_the_satellite_panel_shows_the_known_values_and_what_is_not_set(analyst):
    panel = analyst.panels.satellite

    analyst.enter("5.5")
    analyst.press("Up")

    assert panel.known.title == "Broadcast on 2026-08-20"
    assert texts_for(panel.known, "L2C") == ["5.500", "5.442"]
    assert [(line.name, *line.texts) for line in panel.moves.lines] == [
        ("2022-01-01 … 2023-03-12", "6.054"),
        ("2024-02-04", "6.083"),
        ("2024-05-10 … 2026-07-23", "5.733"),
        ("2026-08-20", "5.442"),
    ]
    assert texts_for(panel.single, "L1M") == ["not entered"]
    assert "No value has been entered" in analyst.shown(1, L1M, Qt.ItemDataRole.ToolTipRole)


def signals_in(value_table):
    return [line.name for line in value_table.lines]


def test_the_signals_that_a_block_lacks_are_left_out(analyst):
    panel = analyst.panels.satellite
    analyst.press("Right")  # SVN 50 is a Block IIR-M, which has neither L1C nor L5

    assert signals_in(panel.single) == ["L1CA", "L2C", "L1M", "L2M"]
    assert signals_in(panel.dual) == ["L2C"]


def test_a_signal_that_the_block_lacks_is_shown_if_its_cell_holds_a_delay(analyst):
    panel = analyst.panels.satellite
    analyst.go_to(50, "L5I5")

    analyst.enter("1")
    analyst.press("Up")

    assert signals_in(panel.single) == ["L1CA", "L2C", "L5I5", "L1M", "L2M"]
    assert signals_in(panel.dual) == ["L2C", "L5I5"]
