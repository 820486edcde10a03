"""Finds the text of a licence: in a wheel, in Python, in Debian's files or in notices/."""

import platform
import re
import subprocess
import sys
import sysconfig
import tomllib
from importlib import metadata
from pathlib import Path

from PySide6.QtCore import qVersion

_NOTICES = Path(__file__).with_name("notices")
_QT_NOTICE = """Qt {qt}, PySide6 {pyside} and shiboken6 {shiboken}, copyright The Qt Company Ltd. and others,
are used unmodified under the GNU Lesser General Public License, version 3. They are separate library files
in this program's folder and may be replaced.
The notices of the third-party code in them are in "Inside Qt" and "ICU and Unicode data".

The source code of Qt (qtbase and qtsvg) is at
https://download.qt.io/archive/qt/{series}/{qt}/submodules/
The source code of PySide6 and shiboken6 is at
https://download.qt.io/official_releases/QtForPython/pyside6/PySide6-{pyside}-src/
"""
_QUADMATH_NOTICE = """libquadmath is used under the GNU Lesser General Public License, version 2.1 or later.
Its copyright notice is in "numpy". It comes unmodified with NumPy {numpy}, in this file of the program's
folder, which may be replaced:
{file}

libquadmath is a part of GCC and records no version of its own. NumPy's libraries name these versions of GCC:
{versions}

GCC's source code is at https://gcc.gnu.org/pub/gcc/releases/
and that of a version marked "Red Hat" at https://vault.centos.org/
"""
_SYSTEM_NOTICE = """These libraries come unmodified from {system}. They are separate
files in this program's folder and may be replaced. Some are under the GNU Lesser General Public License.

Each is listed with its source package and version. The source code of every version is kept
by Debian at https://snapshot.debian.org/package/SOURCE-PACKAGE/
and by Ubuntu at https://launchpad.net/ubuntu/+source/SOURCE-PACKAGE
"""


def of_package(name: str, named: tuple[str, ...] = ("LICENSE", "LICENCE", "COPYING")) -> str:
    files = [
        Path(str(file.locate()))
        for file in metadata.files(name) or ()
        if file.parts[0].endswith(".dist-info") and any(word in file.name.upper() for word in named)
    ]
    if not files:
        sys.exit(f"The package {name} has no licence file.")
    return "\n\n".join(map(_read, files))


def of_qt() -> str:
    notice = _QT_NOTICE.format(
        qt=qVersion(),
        series=qVersion().rpartition(".")[0],
        pyside=metadata.version("PySide6-Essentials"),
        shiboken=metadata.version("shiboken6"),
    )
    return "\n\n".join([notice, _standard("LGPL-3.0"), _standard("GPL-3.0")])


def of_quadmath(libraries: set[Path]) -> str | None:
    """Returns the version, source and licence of libquadmath, if one of NumPy's libraries holds it."""
    images = {file.name: file.read_bytes() for file in libraries if file.parent.name == "numpy.libs"}
    # On Windows it has no file of its own, but may be linked into OpenBLAS.
    holders = [name for name in images if "quadmath" in name] or [
        name for name, image in images.items() if b"quadmath_" in image
    ]
    if not holders:
        return None
    marks = {mark for image in images.values() for mark in re.findall(rb"GCC: \([ -~]+", image)}
    if not marks:
        sys.exit("The version of libquadmath is not known: NumPy's libraries name no version of GCC.")
    notice = _QUADMATH_NOTICE.format(
        numpy=metadata.version("numpy"), file=holders[0], versions=b"\n".join(sorted(marks)).decode()
    )
    return "\n\n".join([notice, _standard("LGPL-2.1")])


def of_python() -> str:
    candidates = [Path(sys.base_prefix), Path(sysconfig.get_path("stdlib"))]
    return _read(next(path for each in candidates if (path := each / "LICENSE.txt").exists()))


def of_compiled_in_code() -> dict[str, str]:
    """Returns the notices of notices/compiled_in.toml, by the name of what the code is compiled into."""
    return {
        host: "\n\n".join(
            "\n\n".join([f"===== {name} =====", part["copyright"], *map(_standard, part["licences"])])
            for name, part in parts.items()
        )
        for host, parts in tomllib.loads(_read(_NOTICES / "compiled_in.toml")).items()
    }


def of_debian_packages(packages: set[str]) -> str:
    """Returns their sources, their copyright files, and the common licences that those refer to."""
    notice = _SYSTEM_NOTICE.format(system=platform.freedesktop_os_release()["PRETTY_NAME"])
    line = "${Package}: source package ${source:Package}, version ${source:Version}\n"
    command = ["dpkg-query", "--show", f"--showformat={line}", *packages]
    sources = subprocess.check_output(command, text=True)
    text = "\n\n".join(
        f"===== {package} =====\n{_read(Path('/usr/share/doc', package, 'copyright'))}"
        for package in sorted(packages)
    )
    common = [file for file in sorted(Path("/usr/share/common-licenses").iterdir()) if str(file) in text]
    return "\n\n".join([notice, sources, text, *map(_read, common)])


def _standard(identifier: str) -> str:
    if (own := _NOTICES / f"{identifier}.txt").exists():
        return _read(own)
    template = _read(Path(str(metadata.distribution("spdx").locate_file(f"spdx/data/{identifier}.txt"))))
    text = re.sub(r"<<var;.*?original=(.*?);match=.*?>>", r"\1", template)
    if identifier.startswith(("MIT", "BSD")):  # these begin with a sample copyright line
        return re.sub(r"^Copyright \(c\).*\n+", "", text, flags=re.MULTILINE)
    return text


def _read(path: Path) -> str:
    return path.read_text("utf-8", "replace")
