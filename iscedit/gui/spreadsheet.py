"""Hand tables to this user's spreadsheet in the way that it expects them."""

import sys
from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QLocale, QMimeData, QSettings
from PySide6.QtWidgets import QApplication

from iscedit.isc.export.text import CsvStyle

_USABLE_SEPARATORS = (",", ";", "|")


def local_style() -> CsvStyle:
    """Return the CSV style of the user's region, such as `1.5,2.5` in the USA and `1,5;2,5` in Germany."""
    decimal_mark = "," if QLocale().decimalPoint() == "," else "."

    separator = ""
    if sys.platform == "win32":  # Excel follows Windows's list separator, which QLocale does not offer
        settings = QSettings(r"HKEY_CURRENT_USER\Control Panel\International", QSettings.Format.NativeFormat)
        separator = str(settings.value("sList", ""))
    if separator not in _USABLE_SEPARATORS or separator == decimal_mark:
        separator = ";" if decimal_mark == "," else ","

    return CsvStyle(separator=separator, decimal_mark=decimal_mark, ending="\r\n")


def copy_table(rows: Sequence[Sequence[str]]) -> None:
    """Put the rows on the clipboard with tabs for a spreadsheet, and as a table for an e-mail."""
    data = QMimeData()
    data.setText("".join("\t".join(row) + "\n" for row in rows))
    data.setHtml(_html_table(rows))
    QApplication.clipboard().setMimeData(data)


def _html_table(rows: Sequence[Sequence[str]]) -> str:
    """Write the rows as a table whose first row holds the headings."""
    markup = ""
    for index, row in enumerate(rows):
        tag = "th" if index == 0 else "td"
        cells = "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row)
        markup += f"<tr>{cells}</tr>"
    return f'<table border="1" cellspacing="0" cellpadding="3">{markup}</table>'
