"""Provide colours, icons and the helpers that keep a file's text plain."""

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

APPEARANCES = {"system": "As the System", "light": "Light", "dark": "Dark"}
ACCENTS = {"error": "#e5484d", "warning": "#f2b01e", "info": "#3f88d4"}


class Colours(NamedTuple):
    is_dark: bool
    text: QColor
    muted: QColor
    accent: QColor
    grid: QColor
    selected: QColor
    tints: dict[str, QColor]  # backgrounds, by the keys of ACCENTS


def colours() -> Colours:
    palette = QApplication.palette()
    return _colours(palette.base().color().rgb(), palette.text().color().rgb())


@cache
def _colours(base_rgb: int, text_rgb: int) -> Colours:
    base, text = QColor(base_rgb), QColor(text_rgb)
    is_dark = base.lightness() < 128
    accent = QColor("#7db4f0" if is_dark else "#1c62b0")
    tints = {name: _mixed(base, QColor(colour), 0.2) for name, colour in ACCENTS.items()}
    selected = _mixed(base, QColor(ACCENTS["info"]), 0.4)
    return Colours(is_dark, text, _mixed(base, text, 0.58), accent, _mixed(base, text, 0.12), selected, tints)


def _mixed(under: QColor, over: QColor, share: float) -> QColor:
    pairs = ((under.red(), over.red()), (under.green(), over.green()), (under.blue(), over.blue()))
    red, green, blue = (round(low + (high - low) * share) for low, high in pairs)
    return QColor(red, green, blue)


def set_appearance(name: str) -> None:
    """Set a palette of our own for light or dark, since not every desktop lets Qt switch."""
    QApplication.setPalette(QPalette() if name == "system" else _palette(name == "dark"))


def _palette(is_dark: bool) -> QPalette:
    window, base, text, link = map(
        QColor,
        ("#323438", "#202124", "#e8e8ea", "#7db4f0") if is_dark else ("#efefef", "#fff", "#000", "#1c62b0"),
    )
    role = QPalette.ColorRole
    palette = QPalette(window, window)
    for roles, colour in (
        ((role.Base, role.ToolTipBase), base),
        ((role.AlternateBase,), _mixed(base, text, 0.04)),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), text),
        ((role.PlaceholderText,), _mixed(base, text, 0.55)),
        ((role.Highlight, role.Accent), QColor("#2f72bd")),
        ((role.HighlightedText,), QColor("#fff")),
        ((role.Link,), link),
    ):
        for each in roles:
            palette.setColor(each, colour)
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, _mixed(window, text, 0.4))
    return palette


@cache
def icon(name: str) -> QIcon:
    return QIcon(str(folders.resources() / "icons" / f"{name}.svg"))


def indicator_style() -> str:
    """Return a style sheet that makes Fusion's tick boxes and radio buttons visible on a dark background."""
    if not colours().is_dark:
        return ""
    icons = (folders.resources() / "icons").as_posix()
    return f"""
        ::indicator {{ border: 1px solid {colours().muted.name()}; width: 12px; height: 12px }}
        ::indicator:checked {{ image: url("{icons}/checked.svg") }}
        ::indicator:indeterminate {{ image: url("{icons}/indeterminate.svg") }}
        QRadioButton::indicator {{ border-radius: 7px }}
        QRadioButton::indicator:checked {{ image: url("{icons}/chosen.svg") }}
    """


def fixed_font() -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setFamilies(["Consolas", "DejaVu Sans Mono", font.family()])
    font.setPointSizeF(QApplication.font().pointSizeF())
    return font


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    return label


def button(title: str, action: Callable[[], object]) -> QPushButton:
    push = QPushButton(title)
    push.setAutoDefault(True)  # so that Enter presses it while it has the focus
    push.clicked.connect(lambda: action())
    return push


def dialog_buttons(dialog: QDialog, has_ok: bool = False) -> QDialogButtonBox:
    """Make OK and Cancel buttons for the dialog, or else a Close button."""
    standard = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(standard.Ok | standard.Cancel if has_ok else standard.Close)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def title_with_logo(title: QLabel, size: int) -> QHBoxLayout:
    logo, row = QLabel(), QHBoxLayout()
    logo.setPixmap(icon("iscedit").pixmap(size))
    row.addWidget(logo)
    row.addWidget(title, 1)
    return row


def heading(text: str = "", scale: float = 1.15) -> QLabel:
    label = plain_label(text, wrap=True)
    font = label.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label


def size_in_lines(dialog: QWidget, width: int, height: int) -> None:
    """Size the dialog in lines of text, so that it follows the font, and keep it within the screen."""
    wanted = QSize(width, height) * dialog.fontMetrics().height()
    dialog.resize(wanted.boundedTo(dialog.screen().availableSize() * 0.9))


def paint_placeholder(empty: QWidget, text: str) -> None:
    with QPainter(empty) as painter:
        painter.setPen(colours().muted)
        painter.drawText(empty.rect(), Qt.AlignmentFlag.AlignCenter, text)


def tooltip(text: str) -> str:
    """Escape plain text as markup, since a tooltip would otherwise guess which it holds."""
    escaped = escape(text, quote=False).replace("\n", "<br>")
    wrapping = "pre" if max(map(len, text.split("\n"))) < 110 else "pre-wrap"
    return f'<p style="white-space:{wrapping}">{escaped}</p>'
