"""Finds the text of a licence: in a wheel, in Python, in Debian's files or in notices/."""

import re
import sys
import sysconfig
import tomllib
from importlib import metadata
from pathlib import Path

_NOTICES = Path(__file__).with_name("notices")
_QT_NOTICE = """Qt and PySide6 (Qt for Python) {version}, copyright The Qt Company Ltd. and others, are used
unmodified under the GNU Lesser General Public License, version 3. They are separate library files in
this program's folder and may be replaced. Their source code is at https://download.qt.io/official_releases/
The notices of the third-party code in them are in "Inside Qt" and "ICU and Unicode data".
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
    notice = _QT_NOTICE.format(version=metadata.version("PySide6-Essentials"))
    return "\n\n".join([notice, _standard("LGPL-3.0"), _standard("GPL-3.0")])


def of_python() -> str:
    candidates = [Path(sys.base_prefix), Path(sysconfig.get_path("stdlib"))]
    return _read(next(path for each in candidates if (path := each / "LICENSE.txt").exists()))


def of_compiled_in_code() -> dict[str, str]:
    """By the name of what it is compiled into."""
    return {
        host: "\n\n".join(
            "\n\n".join([f"===== {name} =====", part["copyright"], *map(_standard, part["licences"])])
            for name, part in parts.items()
        )
        for host, parts in tomllib.loads(_read(_NOTICES / "compiled_in.toml")).items()
    }


def of_debian_packages(packages: set[str]) -> str:
    """Their copyright files, and the common licences that those refer to."""
    text = "\n\n".join(
        f"===== {package} =====\n{_read(Path('/usr/share/doc', package, 'copyright'))}"
        for package in sorted(packages)
    )
    common = [file for file in sorted(Path("/usr/share/common-licenses").iterdir()) if str(file) in text]
    return "\n\n".join([text, *map(_read, common)])


def _standard(identifier: str) -> str:
    if (own := _NOTICES / f"{identifier}.txt").exists():
        return _read(own)
    template = _read(Path(str(metadata.distribution("spdx").locate_file(f"spdx/data/{identifier}.txt"))))
    text = re.sub(r"<<var;.*?original=(.*?);match=.*?>>", r"\1", template)
    if identifier.startswith(("MIT", "BSD", "ISC")):  # these begin with a sample copyright line
        return re.sub(r"^Copyright \(c\).*\n+", "", text, flags=re.MULTILINE)
    return text


def _read(path: Path) -> str:
    return path.read_text("utf-8", "replace")
