"""A PyInstaller run-time hook that fits the bundle into the user's desktop."""

import os

# Only Qt's X11 plugin is bundled, so a Wayland desktop must use XWayland.
if not os.environ.get("QT_QPA_PLATFORM", "").startswith("xcb"):
    os.environ["QT_QPA_PLATFORM"] = "xcb"

# The loader has read this path by now. A browser that we start must not get our libraries from it.
os.environ.pop("LD_LIBRARY_PATH", None)
users_library_path = os.environ.get("LD_LIBRARY_PATH_ORIG")  # where PyInstaller has kept it
if users_library_path:
    os.environ["LD_LIBRARY_PATH"] = users_library_path
