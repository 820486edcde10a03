"""Trace each bundled file to its origin and gather the notices. A file without one fails the build."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import licence_texts
from contents import Item

_ROOT = Path(__file__).resolve().parent.parent
_OUR_FOLDERS = [_ROOT / name for name in ("iscedit", "packaging", "resources")]
_PYTHON_FOLDER = Path(sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib"))
_QT_PACKAGES = {"pyside6_essentials", "shiboken6"}  # their wheels lack the licence texts


class _Coverage(NamedTuple):
    """Where the licence of a library is to be found."""

    notice: str  # the title of the notice
    words: str  # words that the notice must hold, to show that it does cover the library


_QT_LICENCE = _Coverage("Qt and PySide6", "LESSER")
# A wheel's licence need not cover the libraries in it. So each is listed, by a pattern for the start of
# its file name, such as libQt6Core.so.6 or Qt6Core.dll. Qt's are those whose insides
# notices/compiled_in.toml describes.
_LIBRARIES = {
    r"(lib)?Qt6(Core|Gui|Widgets|Svg|DBus|OpenGL|OpenGLWidgets|XcbQpa)\.": _Coverage("Inside Qt", "HarfBuzz"),
    r"(lib)?(pyside6|shiboken6|qxcb|qwindows|qsvgicon|qxdgdesktopportal)\.": _QT_LICENCE,
    r"lib(compose|ibus)platforminputcontextplugin\.": _QT_LICENCE,
    r"libicu(data|i18n|uc)\.": _Coverage("ICU and Unicode data", "UNICODE LICENSE"),
    r"(lib)?python3": _Coverage("Python", "PYTHON SOFTWARE FOUNDATION"),
    r"libffi": _Coverage("Python", "libffi"),
    r"vcruntime140|msvcp140|ucrtbase|api-ms-win-": _Coverage("Python", "Microsoft Distributable Code"),
    r"lib(scipy_)?openblas": _Coverage("numpy", "OpenBLAS"),
    r"libgfortran": _Coverage("numpy", "libgfortran"),
    r"libquadmath": _Coverage("libquadmath", "LESSER"),
}


def collect(folder: Path, items: list[Item]) -> list[Path]:
    """Fill the folder with the notices that the bundled items need, and return their files."""
    notices = _notices_of_every_build()

    # Find where each file comes from.
    libraries = {Path(source) for _, source, type_code in items if type_code == "BINARY"}
    other_files = _other_files(items)
    python_package_by_file = _python_packages(other_files | libraries)
    debian_package_by_library = _debian_packages(libraries - python_package_by_file.keys())

    # Add the notices of those origins.
    for package in set(python_package_by_file.values()):
        normalised_name = package.lower().replace("-", "_")
        if normalised_name not in _QT_PACKAGES:
            notices[package] = licence_texts.of_package(package)
    if debian_package_by_library:
        debian_packages = set(debian_package_by_library.values())
        notices["System libraries"] = licence_texts.of_debian_packages(debian_packages)
    quadmath_notice = licence_texts.of_quadmath(libraries)
    if quadmath_notice:
        notices["libquadmath"] = quadmath_notice

    # Fail the build if anything is left over.
    uncovered = []
    for file in other_files - python_package_by_file.keys():
        if not _is_ours_or_pythons(file):
            uncovered.append(str(file))
    for library in libraries - debian_package_by_library.keys():
        if not _is_covered(library, notices):
            uncovered.append(str(library))
    if uncovered:
        sys.exit("\n  ".join(["No licence notice is known for these (see licences.py):", *uncovered]))

    return _write_notices(folder, notices)


def _notices_of_every_build() -> dict[str, str]:
    """Return the texts by their titles, which become the names of their files."""
    notices = {
        "Python": licence_texts.of_python(),
        "Qt and PySide6": licence_texts.of_qt(),
        "ICU and Unicode data": licence_texts.of_package("icu4py", file_words=("LICENSE-ICU",)),
        "pyinstaller": licence_texts.of_package("pyinstaller"),  # the executable is its boot loader
    }
    for host, text in licence_texts.of_compiled_in_code().items():
        notices[f"Inside {host}"] = text
    return notices


def _other_files(items: list[Item]) -> set[Path]:
    """Return the sources of all but the shared libraries: modules, extension modules and data."""
    files = set()
    for destination, source, type_code in items:
        if type_code in ("BINARY", "SYMLINK"):
            continue
        if source == "-":  # a namespace package has no file
            continue
        if destination == "base_library.zip":  # PyInstaller makes it of the standard library
            continue
        files.add(Path(source))
    return files


def _python_packages(files: set[Path]) -> dict[Path, str]:
    """Return the name of the package for each of the files that pip has installed."""
    package_by_file = {}
    for package in metadata.distributions():
        installed = {Path(str(file.locate())) for file in package.files or ()}
        for path in files & installed:
            package_by_file[path] = package.name
    return package_by_file


def _debian_packages(libraries: set[Path]) -> dict[Path, str]:
    """Return the name of the package for each of the libraries that dpkg has installed."""
    if not shutil.which("dpkg-query"):
        return {}

    package_by_library = {}
    for library in libraries:
        real_path = str(library.resolve())
        # dpkg may know a file in /usr/lib by its older name in /lib.
        command = ["dpkg-query", "--search", real_path, real_path.removeprefix("/usr")]
        answer = subprocess.run(command, capture_output=True, text=True).stdout
        if answer:  # such as "zlib1g:amd64: /lib/x86_64-linux-gnu/libz.so.1.2.13"
            package, _, _ = answer.partition(":")
            package_by_library[library] = package
    return package_by_library


def _is_ours_or_pythons(file: Path) -> bool:
    if "site-packages" in file.parts:  # it may lie inside Python's folder, but is no part of Python
        return False
    return any(file.is_relative_to(folder) for folder in [*_OUR_FOLDERS, _PYTHON_FOLDER])


def _is_covered(library: Path, notices: dict[str, str]) -> bool:
    for pattern, coverage in _LIBRARIES.items():
        notice = notices.get(coverage.notice, "")
        if re.match(pattern, library.name, re.IGNORECASE) and coverage.words in notice:
            return True
    return False


def _write_notices(folder: Path, notices: dict[str, str]) -> list[Path]:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for title, text in notices.items():
        (folder / f"{title}.txt").write_text(text, "utf-8")
    return sorted(folder.iterdir())
