"""Find the text of a licence: in a wheel, in Python, in Debian's files or in notices/."""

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

# What GCC leaves in a library that it compiled, such as "GCC: (GNU) 10.2.1 20210130 (Red Hat 10.2.1-11)".
_GCC_VERSION = re.compile(rb"GCC: \([ -~]+")
# A variable part of an SPDX template, such as "<<var;name=holder;original=THE AUTHORS;match=.+>>".
_SPDX_VARIABLE = re.compile(r"<<var;.*?original=(?P<original>.*?);match=.*?>>")
# A template's sample line, such as "Copyright (c) <year> <copyright holders>".
_SAMPLE_COPYRIGHT = re.compile(r"^Copyright \(c\).*\n+", re.MULTILINE)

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


def of_package(name: str, file_words: tuple[str, ...] = ("LICENSE", "LICENCE", "COPYING")) -> str:
    """Return the text of each file in the package's metadata that has one of the words in its name."""
    texts = []
    for file in metadata.files(name) or ():
        is_metadata = file.parts[0].endswith(".dist-info")
        if is_metadata and any(word in file.name.upper() for word in file_words):
            texts.append(_read(Path(str(file.locate()))))

    if not texts:
        sys.exit(f"The package {name} has no licence file.")
    return "\n\n".join(texts)


def of_qt() -> str:
    series, _, _ = qVersion().rpartition(".")  # "6.9" of "6.9.3"
    notice = _QT_NOTICE.format(
        qt=qVersion(),
        series=series,
        pyside=metadata.version("PySide6-Essentials"),
        shiboken=metadata.version("shiboken6"),
    )
    return "\n\n".join([notice, _licence_text("LGPL-3.0"), _licence_text("GPL-3.0")])


def of_quadmath(libraries: set[Path]) -> str | None:
    """Return the version, source and licence of libquadmath, if one of NumPy's libraries holds it."""
    content_by_name = {file.name: file.read_bytes() for file in libraries if file.parent.name == "numpy.libs"}

    quadmath_files = [name for name in content_by_name if "quadmath" in name]
    if not quadmath_files:
        # On Windows it has no file of its own, but may be linked into OpenBLAS.
        quadmath_files = [name for name, content in content_by_name.items() if b"quadmath_" in content]
    if not quadmath_files:
        return None

    gcc_versions: set[bytes] = set()
    for content in content_by_name.values():
        gcc_versions.update(_GCC_VERSION.findall(content))
    if not gcc_versions:
        sys.exit("The version of libquadmath is not known: NumPy's libraries name no version of GCC.")

    notice = _QUADMATH_NOTICE.format(
        numpy=metadata.version("numpy"),
        file=quadmath_files[0],
        versions=b"\n".join(sorted(gcc_versions)).decode(),
    )
    return "\n\n".join([notice, _licence_text("LGPL-2.1")])


def of_python() -> str:
    on_windows = Path(sys.base_prefix, "LICENSE.txt")
    on_linux = Path(sysconfig.get_path("stdlib"), "LICENSE.txt")
    return _read(next(path for path in (on_windows, on_linux) if path.exists()))


def of_compiled_in_code() -> dict[str, str]:
    """Return the notices of notices/compiled_in.toml, by the name of what the code is compiled into."""
    components_by_host = tomllib.loads(_read(_NOTICES / "compiled_in.toml"))
    notices = {}
    for host, components in components_by_host.items():
        paragraphs = []
        for name, component in components.items():
            paragraphs.append(f"===== {name} =====")
            paragraphs.append(component["copyright"])
            paragraphs += [_licence_text(identifier) for identifier in component["licences"]]
        notices[host] = "\n\n".join(paragraphs)
    return notices


def of_debian_packages(packages: set[str]) -> str:
    """Return their sources, their copyright files, and the common licences that those refer to."""
    notice = _SYSTEM_NOTICE.format(system=platform.freedesktop_os_release()["PRETTY_NAME"])

    line_format = "${Package}: source package ${source:Package}, version ${source:Version}\n"
    command = ["dpkg-query", "--show", f"--showformat={line_format}", *packages]
    sources = subprocess.check_output(command, text=True)

    copyrights = "\n\n".join(
        f"===== {package} =====\n{_read(Path('/usr/share/doc', package, 'copyright'))}"
        for package in sorted(packages)
    )

    # A copyright file gives the path of a common licence in place of its text.
    common_licences = sorted(Path("/usr/share/common-licenses").iterdir())
    cited_licences = [_read(file) for file in common_licences if str(file) in copyrights]

    return "\n\n".join([notice, sources, copyrights, *cited_licences])


def _licence_text(identifier: str) -> str:
    """Return a licence such as "MIT" from notices/ or, failing that, from the spdx package."""
    our_copy = _NOTICES / f"{identifier}.txt"
    if our_copy.exists():
        return _read(our_copy)

    template_file = metadata.distribution("spdx").locate_file(f"spdx/data/{identifier}.txt")
    template = _read(Path(str(template_file)))
    text = _SPDX_VARIABLE.sub(r"\g<original>", template)
    if identifier.startswith(("MIT", "BSD")):  # these begin with a sample copyright line
        return _SAMPLE_COPYRIGHT.sub("", text)
    return text


def _read(path: Path) -> str:
    return path.read_text("utf-8", "replace")
