"""Gathers the licence texts of all that the bundle holds."""

import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from contents import Item

_QT_NOTICE = """Qt and PySide6 (Qt for Python) {version}, copyright The Qt Company Ltd. and others, are used
unmodified under the GNU Lesser General Public License, version 3. They are separate library files in
this program's folder and may be replaced. Their source code, with the notices of the third-party code
inside Qt, is at https://download.qt.io/official_releases/
"""


def collect(folder: Path, binaries: list[Item]) -> list[Path]:
    texts = {name: _of_package(name) for name in ("numpy", "pyqtgraph", "ncompress", "pyinstaller")}
    notice = _QT_NOTICE.format(version=metadata.version("PySide6-Essentials"))
    texts["Qt and PySide6"] = "\n\n".join([notice, _standard("LGPL-3.0"), _standard("GPL-3.0")])
    candidates = [Path(sys.base_prefix), Path(sysconfig.get_path("stdlib"))]
    texts["Python"] = _read(next(path for each in candidates if (path := each / "LICENSE.txt").exists()))
    if sys.platform == "linux":
        texts["ICU"] = _standard("ICU")
        texts |= _of_system_libraries(binaries)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for name, text in texts.items():
        (folder / f"{name}.txt").write_text(text, "utf-8")
    return sorted(folder.iterdir())


def _of_package(name: str) -> str:
    files = [
        Path(str(file.locate()))
        for file in metadata.files(name) or ()
        if file.parts[0].endswith(".dist-info") and file.name.upper().startswith(("LICENSE", "COPYING"))
    ]
    if not files:
        raise FileNotFoundError(f"{name} has no licence file")
    return "\n\n".join(map(_read, files))


def _standard(identifier: str) -> str:
    return _read(Path(str(metadata.distribution("spdx").locate_file(f"spdx/data/{identifier}.txt"))))


def _of_system_libraries(binaries: list[Item]) -> dict[str, str]:
    """Debian's copyright files, and the common licences that they refer to."""
    if not shutil.which("dpkg-query"):
        print(
            "Not Debian or Ubuntu: add the licences of the bundled system libraries yourself.",
            file=sys.stderr,
        )
        return {}
    patterns = [
        f"*/{Path(source).name}" for _, source, _ in binaries if source.startswith(("/lib", "/usr/lib"))
    ]
    owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
    packages = sorted({line.partition(":")[0] for line in owners.splitlines()})
    files = [Path("/usr/share/doc", package, "copyright") for package in packages]
    text = "\n\n".join(f"===== {file.parent.name} =====\n{_read(file)}" for file in files if file.exists())
    common = [file for file in sorted(Path("/usr/share/common-licenses").iterdir()) if str(file) in text]
    return {"System libraries": "\n\n".join([text, *map(_read, common)])}


def _read(path: Path) -> str:
    return path.read_text("utf-8", "replace")
