"""Hand tables to this user's spreadsheet in the way that it expects them."""

import sys
from collections.abc import Sequence
from html import escape
from itertools import chain, repeat

from PySide6.QtCore import QLocale, QMimeData, QSettings
from PySide6.QtWidgets import QApplication

from iscedit.isc.export.text import CsvStyle


def local_style() -> CsvStyle:
    mark, separator = "," if QLocale().decimalPoint() == "," else ".", ""
    if sys.platform == "win32":  # Excel follows this setting, which Qt does not offer
        settings = QSettings(r"HKEY_CURRENT_USER\Control Panel\International", QSettings.Format.NativeFormat)
        separator = str(settings.value("sList", ""))
    if separator not in (",", ";", "|") or separator == mark:
        separator = ";" if mark == "," else ","
    return CsvStyle(separator, mark, "\r\n")


def copy_table(rows: Sequence[Sequence[str]]) -> None:
    """Put the rows on the clipboard with tabs for a spreadsheet, and as a table for an e-mail."""
    markup = "".join(
        "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"
        for row, tag in zip(rows, chain(["th"], repeat("td")), strict=False)
    )
    data = QMimeData()
    data.setText("".join("\t".join(row) + "\n" for row in rows))
    data.setHtml(f'<table border="1" cellspacing="0" cellpadding="3">{markup}</table>')
    QApplication.clipboard().setMimeData(data)
