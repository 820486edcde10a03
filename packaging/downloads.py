"""Turn PyInstaller's folder into the files that users download."""

import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path, PureWindowsPath

from iscedit.system.version import VERSION

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, DIST = ROOT / ".build", ROOT / "dist"
_MAX_MEGABYTES = 80


def pyinstaller_arguments(work: Path) -> list[str]:
    """Return the arguments that build work/iscedit, with relative paths that hold under wine too."""
    folder = work.relative_to(ROOT)
    options = [
        "--noconfirm",
        "--clean",
        "--log-level=WARN",
        f"--distpath={folder}",
        f"--workpath={folder / 'work'}",
    ]
    return ["-m", "PyInstaller", *options, "packaging/iscedit.spec"]


def linux_archive(folder: Path) -> Path:
    for file in (HERE / "install.sh", HERE / "iscedit.desktop", ROOT / "resources" / "icons" / "iscedit.svg"):
        shutil.copy(file, folder)
    # Self-built Pythons carry debug symbols. The wheels' libraries are left alone: strip can damage them.
    python = [*folder.glob("_internal/libpython*"), *folder.glob("_internal/python*/lib-dynload/*.so")]
    subprocess.run(["strip", "--strip-debug", *python], check=True)
    archive = _target(f"linux-{platform.machine()}.tar.gz")
    with tarfile.open(archive, "w:gz") as tar:
        tar.add(folder, f"iscedit-{VERSION}")
    return _weighed(archive)


def windows_archive(folder: Path) -> Path:
    archive = _target("windows-portable.zip")
    shutil.make_archive(str(archive.with_suffix("")), "zip", folder.parent, folder.name)
    return _weighed(archive)


def windows_installer(folder: Path) -> Path:
    # The uninstaller names each file, so that it cannot take any of the user's with it.
    removals = [
        f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{PureWindowsPath(path.relative_to(folder))}"\n'
        for path in sorted(folder.rglob("*"), reverse=True)
    ]
    listing = folder.parent / "removals.nsh"
    listing.write_text("".join(removals), "utf-8")
    installer = _target("windows-setup.exe")
    icon = folder.parent / "work" / "iscedit" / "iscedit.ico"
    settings = {
        "VERSION": VERSION,
        "FILES": folder / "*",
        "REMOVALS": listing,
        "ICON": icon,
        "OUTPUT": installer,
    }
    definitions = [f"-D{name}={value}" for name, value in settings.items()]
    subprocess.run(["makensis", "-V2", *definitions, HERE / "installer.nsi"], check=True)
    return _weighed(installer)


def smoke_test(*downloads: Path) -> None:
    subprocess.run([sys.executable, "-m", "tests.smoke.run", *downloads], cwd=ROOT, check=True)


def _target(suffix: str) -> Path:
    DIST.mkdir(exist_ok=True)
    return DIST / f"iscedit-{VERSION}-{suffix}"


def _weighed(download: Path) -> Path:
    megabytes = download.stat().st_size / 1e6
    print(f"{download}: {megabytes:.1f} MB", flush=True)
    if megabytes > _MAX_MEGABYTES:
        sys.exit(f"That is more than {_MAX_MEGABYTES} MB: see what contents.py lets in.")
    return download
