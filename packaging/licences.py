"""Traces each bundled file to its origin and gathers the notices. A file without one fails the build."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

import licence_texts
from contents import Item

_ROOT = Path(__file__).resolve().parent.parent
_OURS = [_ROOT / name for name in ("iscedit", "packaging", "resources")]
_PYTHON = Path(sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib"))
_QT_PACKAGES = {"pyside6_essentials", "shiboken6"}
# A wheel's licence need not cover the libraries in it. So each is listed, with the notice and the words in
# that notice which cover it. Qt's are those whose insides notices/compiled_in.toml describes.
_LIBRARIES = {
    r"(lib)?Qt6(Core|Gui|Widgets|Svg|DBus|OpenGL|OpenGLWidgets|XcbQpa)\.": ("Inside Qt", "HarfBuzz"),
    r"(lib)?(pyside6|shiboken6|qxcb|qwindows|qsvgicon|qxdgdesktopportal)\.": ("Qt and PySide6", "LESSER"),
    r"lib(compose|ibus)platforminputcontextplugin\.": ("Qt and PySide6", "LESSER"),
    r"libicu(data|i18n|uc)\.": ("ICU and Unicode data", "UNICODE LICENSE"),
    r"(lib)?python3": ("Python", "PYTHON SOFTWARE FOUNDATION"),
    r"libffi": ("Python", "libffi"),
    r"vcruntime140|msvcp140|ucrtbase|api-ms-win-": ("Python", "Microsoft Distributable Code"),
    r"lib(scipy_)?openblas": ("numpy", "OpenBLAS"),
    r"libgfortran": ("numpy", "libgfortran"),
    r"libquadmath": ("libquadmath", "LESSER"),
}


def collect(folder: Path, items: list[Item]) -> list[Path]:
    texts = {
        "Python": licence_texts.of_python(),
        "Qt and PySide6": licence_texts.of_qt(),
        "ICU and Unicode data": licence_texts.of_package("icu4py", ("LICENSE-ICU",)),
        "pyinstaller": licence_texts.of_package("pyinstaller"),  # the executable is its boot loader
    }
    texts |= {f"Inside {host}": text for host, text in licence_texts.of_compiled_in_code().items()}
    libraries = {Path(source) for _, source, kind in items if kind == "BINARY"}
    # A namespace package has no file, and PyInstaller makes base_library.zip of the standard library.
    files = {
        Path(source)
        for place, source, kind in items
        if kind not in ("BINARY", "SYMLINK") and source != "-" and place != "base_library.zip"
    }

    packages = _python_packages(files | libraries)
    texts |= {
        name: licence_texts.of_package(name)
        for name in set(packages.values())
        if name.lower().replace("-", "_") not in _QT_PACKAGES
    }
    if system := _debian_packages(libraries - packages.keys()):
        texts["System libraries"] = licence_texts.of_debian_packages(set(system.values()))
    if quadmath := licence_texts.of_quadmath(libraries):
        texts["libquadmath"] = quadmath

    unknown = [file for file in files - packages.keys() if not _is_ours_or_pythons(file)]
    unknown += [library for library in libraries - system.keys() if not _is_covered(library, texts)]
    if unknown:
        sys.exit("\n  ".join(["No licence notice is known for these (see licences.py):", *map(str, unknown)]))

    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for name, text in texts.items():
        (folder / f"{name}.txt").write_text(text, "utf-8")
    return sorted(folder.iterdir())


def _python_packages(files: set[Path]) -> dict[Path, str]:
    owners: dict[Path, str] = {}
    for package in metadata.distributions():
        installed = {Path(str(file.locate())) for file in package.files or ()}
        owners |= dict.fromkeys(files & installed, package.name)
    return owners


def _debian_packages(libraries: set[Path]) -> dict[Path, str]:
    if not shutil.which("dpkg-query"):
        return {}
    owners = {}
    for library in libraries:
        real = str(library.resolve())
        # dpkg may know a file in /usr/lib by its older name in /lib.
        command = ["dpkg-query", "--search", real, real.removeprefix("/usr")]
        if found := subprocess.run(command, capture_output=True, text=True).stdout:
            owners[library] = found.partition(":")[0]
    return owners


def _is_ours_or_pythons(file: Path) -> bool:
    return "site-packages" not in file.parts and any(map(file.is_relative_to, [*_OURS, _PYTHON]))


def _is_covered(library: Path, texts: dict[str, str]) -> bool:
    return any(
        re.match(pattern, library.name, re.IGNORECASE) and words in texts.get(notice, "")
        for pattern, (notice, words) in _LIBRARIES.items()
    )
