"""Chooses what goes into the bundle, so that the unused parts of Qt and Python stay out."""

import re
from pathlib import PurePath

from PyInstaller.depend.bindepend import get_imports

Item = tuple[str, str, str]  # PyInstaller's place in the bundle, source, and kind

UNUSED_MODULES = [
    *("PySide6.QtNetwork", "PySide6.QtDBus", "PySide6.QtTest", "PySide6.QtUiTools"),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter"),
    # pyqtgraph and NumPy use these if they happen to be installed, as the benchmarks' libraries make them.
    *("matplotlib", "scipy", "pandas", "h5py", "numba", "cupy", "PIL", "OpenGL", "yaml", "psutil", "IPython"),
    "lxml",  # openpyxl would use it too, as it would PIL and pandas
    *("pytest", "hypothesis", "mypy", "setuptools", "charset_normalizer", "numpy.f2py", "numpy.distutils"),
    *("tkinter", "ssl", "_hashlib", "sqlite3", "readline", "curses"),
]
_PLUGINS = re.compile(r"qxcb\.|qwindows\.|qsvgicon|composeplatform|ibusplatform|xdgdesktopportal")
_PYTHON_LIBRARY = re.compile(r"(lib)?python3")
# Every Linux desktop has these. The build machine's copies would need its glibc, and may be too old for
# the host's graphics driver.
_FROM_THE_HOST = re.compile(r"lib(stdc\+\+|gcc_s|expat)\.so")


def needed_binaries(binaries: list[Item]) -> list[Item]:
    """Returns Python, its extension modules, the Qt plugins that we use, and whatever those link to."""
    sources = {_name(place): source for place, source, kind in binaries if kind != "SYMLINK"}
    waiting = [
        _name(place)
        for place, _, kind in binaries
        if kind == "EXTENSION" or _PLUGINS.search(_name(place)) or _PYTHON_LIBRARY.match(_name(place))
    ]
    needed = set()
    while waiting:
        name = waiting.pop()
        if name in sources and name not in needed and not _FROM_THE_HOST.match(name):
            needed.add(name)
            waiting += [_name(library) for library, _ in get_imports(sources[name])]
    return [item for item in binaries if _name(item[0]) in needed]


def needed_data(data: list[Item], binaries: list[Item]) -> list[Item]:
    """Returns the data without Qt's translations, and without links to libraries that were left out."""
    libraries = {_name(place) for place, _, _ in binaries}
    return [
        (place, source, kind)
        for place, source, kind in data
        if "translations" not in PurePath(place).parts and (kind != "SYMLINK" or _name(place) in libraries)
    ]


def needed_scripts(scripts: list[Item]) -> list[Item]:
    """Returns the scripts without the start-up hooks for features that we never use, which import much."""
    return [item for item in scripts if not re.match(r"pyi_rth_.*(multiprocess|pkgutil)", item[0])]


def _name(path: str) -> str:
    return PurePath(path).name.lower()
