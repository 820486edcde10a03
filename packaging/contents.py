"""Choose what goes into the bundle, so that the unused parts of Qt and Python stay out."""

import re
from pathlib import PurePath

from PyInstaller.depend.bindepend import get_imports

# PyInstaller describes each file by a plain tuple: its destination in the bundle, its source on this
# machine, and its type code, such as "BINARY", "EXTENSION", "DATA" or "SYMLINK".
Item = tuple[str, str, str]

_UNUSED_QT = ["PySide6.QtNetwork", "PySide6.QtDBus", "PySide6.QtTest", "PySide6.QtUiTools"]
_UNUSED_PYQTGRAPH = ["pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter"]
# pyqtgraph, NumPy and openpyxl use these if they happen to be installed, as the benchmarks' libraries
# make them.
_OPTIONAL_LIBRARIES = [
    "matplotlib",
    "scipy",
    "pandas",
    "h5py",
    "numba",
    "cupy",
    "PIL",
    "OpenGL",
    "yaml",
    "psutil",
    "IPython",
    "lxml",
]
_DEVELOPMENT_TOOLS = [
    "pytest",
    "hypothesis",
    "mypy",
    "setuptools",
    "charset_normalizer",
    "numpy.f2py",
    "numpy.distutils",
]
_UNUSED_STANDARD_LIBRARY = ["tkinter", "ssl", "_hashlib", "sqlite3", "readline", "curses"]
UNUSED_MODULES = [
    *_UNUSED_QT,
    *_UNUSED_PYQTGRAPH,
    *_OPTIONAL_LIBRARIES,
    *_DEVELOPMENT_TOOLS,
    *_UNUSED_STANDARD_LIBRARY,
]

# The Qt plugins that we use, such as libqxcb.so and qwindows.dll.
_USED_PLUGIN = re.compile(r"qxcb\.|qwindows\.|qsvgicon|composeplatform|ibusplatform|xdgdesktopportal")
# Python itself, such as libpython3.11.so.1.0 and python311.dll.
_PYTHON_LIBRARY = re.compile(r"(lib)?python3")
# Every Linux desktop has these, such as libstdc++.so.6. The build machine's copies would need its glibc,
# and may be too old for the host's graphics driver.
_FROM_THE_HOST = re.compile(r"lib(stdc\+\+|gcc_s|expat)\.so")
# PyInstaller's start-up hooks for features that we never use, such as pyi_rth_multiprocessing.
_UNUSED_HOOK = re.compile(r"pyi_rth_.*(multiprocess|pkgutil)")


def needed_binaries(binaries: list[Item]) -> list[Item]:
    """Return Python, its extension modules, the Qt plugins that we use, and whatever those link to."""
    source_by_name = {}
    names_to_follow = []
    for destination, source, type_code in binaries:
        name = _file_name(destination)
        if type_code != "SYMLINK":
            source_by_name[name] = source
        if type_code == "EXTENSION" or _USED_PLUGIN.search(name) or _PYTHON_LIBRARY.match(name):
            names_to_follow.append(name)

    needed_names = set()
    while names_to_follow:
        name = names_to_follow.pop()
        if name in needed_names or name not in source_by_name or _FROM_THE_HOST.match(name):
            continue
        needed_names.add(name)
        for linked_library, _ in get_imports(source_by_name[name]):
            names_to_follow.append(_file_name(linked_library))

    return [
        (destination, source, type_code)
        for destination, source, type_code in binaries
        if _file_name(destination) in needed_names
    ]


def needed_data(data: list[Item], binaries: list[Item]) -> list[Item]:
    """Return the data without Qt's translations, and without links to libraries that were left out."""
    library_names = {_file_name(destination) for destination, _, _ in binaries}
    needed = []
    for destination, source, type_code in data:
        is_translation = "translations" in PurePath(destination).parts
        is_broken_link = type_code == "SYMLINK" and _file_name(destination) not in library_names
        if not is_translation and not is_broken_link:
            needed.append((destination, source, type_code))
    return needed


def needed_scripts(scripts: list[Item]) -> list[Item]:
    """Return the scripts without the start-up hooks for features that we never use, which import much."""
    return [(name, source, type_code) for name, source, type_code in scripts if not _UNUSED_HOOK.match(name)]


def _file_name(path: str) -> str:
    """Return the name in lower case, since Windows libraries spell each other's names in any case."""
    return PurePath(path).name.lower()
