"""A PyInstaller run-time hook. Wine 8 aborts in Qt's theme lookup; real Windows is not touched."""

import ctypes
import sys

if sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version"):
    from PySide6.QtGui import QFont, QGuiApplication

    QGuiApplication.setDesktopSettingsAware(False)
    QGuiApplication.setFont(QFont("DejaVu Sans", 9))  # without the theme, Qt would pick any font
