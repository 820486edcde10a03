"""A PyInstaller run-time hook that keeps wine 8 from aborting in Qt's theme lookup."""

import ctypes
import sys

if sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version"):
    from PySide6.QtGui import QFont, QGuiApplication

    QGuiApplication.setDesktopSettingsAware(False)
    QGuiApplication.setFont(QFont("DejaVu Sans", 9))  # without the theme, Qt would pick any font
