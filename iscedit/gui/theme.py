"""Provide the colours, icons, fonts and small widgets that all parts of the window share."""

from collections.abc import Callable
from functools import cache
from html import escape
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPainter, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QWidget,
)

from iscedit.system import folders

APPEARANCES = {"system": "As the System", "light": "Light", "dark": "Dark"}  # their titles, by stored name
ACCENTS = {"error": "#e5484d", "warning": "#f2b01e", "info": "#3f88d4"}  # by the kind of message

_BLUE_ON_DARK = "#7db4f0"
_BLUE_ON_LIGHT = "#1c62b0"
_MIDDLE_LIGHTNESS = 128  # of 255
_MAX_SHARE_OF_SCREEN = 0.9  # for a dialog's width and height
_TOOLTIP_WRAP_LENGTH = 110  # a tooltip is wrapped if one of its lines has so many characters


class Colours(NamedTuple):
    """The colours that we paint with. They are mixed from the palette, to read well in light and dark."""

    is_dark: bool
    text: QColor
    muted: QColor  # for text that should recede
    accent: QColor  # for text that should stand out
    grid: QColor
    selected: QColor  # the background of selected cells
    tints: dict[str, QColor]  # backgrounds, by the keys of ACCENTS


def colours() -> Colours:
    palette = QApplication.palette()
    return _colours(palette.base().color().rgb(), palette.text().color().rgb())


@cache
def _colours(base_rgb: int, text_rgb: int) -> Colours:
    base = QColor(base_rgb)
    text = QColor(text_rgb)
    is_dark = base.lightness() < _MIDDLE_LIGHTNESS
    return Colours(
        is_dark=is_dark,
        text=text,
        muted=_mixed(base, text, opacity=0.58),
        accent=QColor(_BLUE_ON_DARK if is_dark else _BLUE_ON_LIGHT),
        grid=_mixed(base, text, opacity=0.12),
        selected=_mixed(base, QColor(ACCENTS["info"]), opacity=0.4),
        tints={kind: _mixed(base, QColor(accent), opacity=0.2) for kind, accent in ACCENTS.items()},
    )


def _mixed(under: QColor, over: QColor, opacity: float) -> QColor:
    """Return the colour that results from painting `over` on `under`, with an opacity from 0 to 1."""

    def channel(start: int, end: int) -> int:
        return round(start + (end - start) * opacity)

    return QColor(
        channel(under.red(), over.red()),
        channel(under.green(), over.green()),
        channel(under.blue(), over.blue()),
    )


def set_appearance(name: str) -> None:
    """Set a palette of our own for light or dark, since not every desktop lets Qt switch."""
    if name == "system":
        palette = QPalette()
    elif name == "dark":
        palette = _palette(
            window=QColor("#323438"),
            base=QColor("#202124"),
            text=QColor("#e8e8ea"),
            link=QColor(_BLUE_ON_DARK),
        )
    else:
        palette = _palette(
            window=QColor("#efefef"), base=QColor("#fff"), text=QColor("#000"), link=QColor(_BLUE_ON_LIGHT)
        )
    QApplication.setPalette(palette)


def _palette(window: QColor, base: QColor, text: QColor, link: QColor) -> QPalette:
    Role = QPalette.ColorRole
    highlight = QColor("#2f72bd")
    colour_of_role = {
        Role.Base: base,
        Role.ToolTipBase: base,
        Role.AlternateBase: _mixed(base, text, opacity=0.04),
        Role.Text: text,
        Role.WindowText: text,
        Role.ButtonText: text,
        Role.ToolTipText: text,
        Role.PlaceholderText: _mixed(base, text, opacity=0.55),
        Role.Highlight: highlight,
        Role.Accent: highlight,
        Role.HighlightedText: QColor("#fff"),
        Role.Link: link,
    }
    palette = QPalette(window, window)  # Qt derives the other roles from the button and window colours
    for role, colour in colour_of_role.items():
        palette.setColor(role, colour)

    disabled_text = _mixed(window, text, opacity=0.4)
    for role in (Role.Text, Role.WindowText, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, disabled_text)
    return palette


@cache
def icon(name: str) -> QIcon:
    return QIcon(str(folders.resources() / "icons" / f"{name}.svg"))


def indicator_style() -> str:
    """Return a style sheet that makes Fusion's tick boxes visible on a dark background."""
    if not colours().is_dark:
        return ""
    icons = (folders.resources() / "icons").as_posix()
    return f"""
        ::indicator {{ border: 1px solid {colours().muted.name()}; width: 12px; height: 12px }}
        ::indicator:checked {{ image: url("{icons}/checked.svg") }}
        ::indicator:indeterminate {{ image: url("{icons}/indeterminate.svg") }}
    """


def fixed_font() -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setFamilies(["Consolas", "DejaVu Sans Mono", font.family()])
    font.setPointSizeF(QApplication.font().pointSizeF())
    return font


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    """Make a label that never takes its text for markup, since the text may come from a file."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    return label


def button(title: str, action: Callable[[], object]) -> QPushButton:
    push_button = QPushButton(title)
    push_button.setAutoDefault(True)  # so that Enter presses it while it has the focus
    push_button.clicked.connect(lambda: action())  # the lambda keeps Qt's `checked` from the action
    return push_button


def dialog_buttons(dialog: QDialog, has_ok: bool = False) -> QDialogButtonBox:
    """Make OK and Cancel buttons for the dialog, or else a Close button."""
    Button = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox((Button.Ok | Button.Cancel) if has_ok else Button.Close)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def title_with_logo(title: QLabel, logo_size: int) -> QHBoxLayout:
    logo = QLabel()
    logo.setPixmap(icon("iscedit").pixmap(logo_size))
    row = QHBoxLayout()
    row.addWidget(logo)
    row.addWidget(title, stretch=1)
    return row


def heading(text: str = "", scale: float = 1.15) -> QLabel:
    """Make a bold label whose font is `scale` times the usual size."""
    label = plain_label(text, wrap=True)
    font = label.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label


def size_in_lines(dialog: QWidget, width: int, height: int) -> None:
    """Size the dialog in lines of text, so that it follows the font, and keep it within the screen."""
    wanted = QSize(width, height) * dialog.fontMetrics().height()
    largest = dialog.screen().availableSize() * _MAX_SHARE_OF_SCREEN
    dialog.resize(wanted.boundedTo(largest))


def paint_placeholder(widget: QWidget, text: str) -> None:
    """Paint a hint in the middle of a widget that has nothing else to show."""
    with QPainter(widget) as painter:
        painter.setPen(colours().muted)
        painter.drawText(widget.rect(), Qt.AlignmentFlag.AlignCenter, text)


def tooltip(text: str) -> str:
    """Escape plain text as markup, since a tooltip would otherwise guess which it holds."""
    escaped = escape(text, quote=False).replace("\n", "<br>")
    longest_line = max(len(line) for line in text.split("\n"))
    wrapping = "pre" if longest_line < _TOOLTIP_WRAP_LENGTH else "pre-wrap"
    return f'<p style="white-space:{wrapping}">{escaped}</p>'
