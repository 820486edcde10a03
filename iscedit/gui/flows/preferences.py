"""Keep the choices about the view that are remembered between runs."""

from PySide6.QtCore import Signal

from iscedit.gui import theme
from iscedit.gui.flows.base import Context, Flow
from iscedit.isc.units import DISPLAY_UNITS, Unit

_ROOM_FOR_SATELLITE = 800  # on a narrower screen the panel starts hidden


class Preferences(Flow):
    satellite_panel_toggled = Signal(bool)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.session.unit = Unit(self.settings.choice("unit", DISPLAY_UNITS))
        if self.appearance() != "system":
            theme.set_appearance(self.appearance())

    def set_unit(self, unit: Unit) -> None:
        self.settings.put("unit", unit.value)
        self.session.set_unit(unit)

    def appearance(self) -> str:
        return self.settings.choice("appearance", theme.APPEARANCES)

    def set_appearance(self, name: str) -> None:
        self.settings.put("appearance", name)
        theme.set_appearance(name)

    def shows_satellite(self) -> bool:
        has_room = self.window.screen().availableSize().width() >= _ROOM_FOR_SATELLITE
        return (
            self.settings.choice("satellite", ("shown", "hidden") if has_room else ("hidden", "shown"))
            == "shown"
        )

    def toggle_satellite_panel(self) -> None:
        self.settings.put("satellite", "hidden" if self.shows_satellite() else "shown")
        self.satellite_panel_toggled.emit(self.shows_satellite())
