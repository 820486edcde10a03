"""A PyInstaller run-time hook. Only Qt's X11 plugin is bundled, so a Wayland desktop must use XWayland."""

import os

if not os.environ.get("QT_QPA_PLATFORM", "").startswith("xcb"):
    os.environ["QT_QPA_PLATFORM"] = "xcb"
