"""Turn the bundle, which is the folder that PyInstaller makes, into the files that users download."""

import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path, PureWindowsPath

from iscedit.system.version import VERSION

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD = ROOT / ".build"
DIST = ROOT / "dist"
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


def linux_archive(bundle: Path) -> Path:
    """Add the files for a desktop's menu to the bundle, and pack it as a .tar.gz file."""
    for file in (HERE / "install.sh", HERE / "iscedit.desktop", ROOT / "resources" / "icons" / "iscedit.svg"):
        shutil.copy(file, bundle)

    # Self-built Pythons carry debug symbols. The wheels' libraries are left alone: strip can damage them.
    python_libraries = [
        *bundle.glob("_internal/libpython*"),
        *bundle.glob("_internal/python*/lib-dynload/*.so"),
    ]
    subprocess.run(["strip", "--strip-debug", *python_libraries], check=True)

    archive = _download_path(f"linux-{platform.machine()}.tar.gz")
    with tarfile.open(archive, "w:gz") as tar:
        tar.add(bundle, f"iscedit-{VERSION}")
    _check_size(archive)
    return archive


def windows_archive(bundle: Path) -> Path:
    archive = _download_path("windows-portable.zip")
    shutil.make_archive(str(archive.with_suffix("")), "zip", root_dir=bundle.parent, base_dir=bundle.name)
    _check_size(archive)
    return archive


def windows_installer(bundle: Path) -> Path:
    removals = bundle.parent / "removals.nsh"
    removals.write_text(_removal_commands(bundle), "utf-8")

    installer = _download_path("windows-setup.exe")
    icon = bundle.parent / "work" / "iscedit" / "iscedit.ico"  # written while the spec was built
    settings = {
        "VERSION": VERSION,
        "FILES": bundle / "*",
        "REMOVALS": removals,
        "ICON": icon,
        "OUTPUT": installer,
    }
    definitions = [f"-D{name}={value}" for name, value in settings.items()]
    subprocess.run(["makensis", "-V2", *definitions, HERE / "installer.nsi"], check=True)
    _check_size(installer)
    return installer


def _removal_commands(bundle: Path) -> str:
    """Return the uninstaller's NSIS commands. They name each file, so that none of the user's goes too."""
    commands = []
    for path in sorted(bundle.rglob("*"), reverse=True):  # a folder comes after what it holds
        command = "RMDir" if path.is_dir() else "Delete"
        relative_path = PureWindowsPath(path.relative_to(bundle))
        commands.append(f'{command} "$INSTDIR\\{relative_path}"\n')
    return "".join(commands)


def smoke_test(*downloads: Path) -> None:
    subprocess.run([sys.executable, "-m", "tests.smoke.run", *downloads], cwd=ROOT, check=True)


def _download_path(suffix: str) -> Path:
    DIST.mkdir(exist_ok=True)
    return DIST / f"iscedit-{VERSION}-{suffix}"


def _check_size(download: Path) -> None:
    """Print the size, and fail the build if it is too large."""
    megabytes = download.stat().st_size / 1e6
    print(f"{download}: {megabytes:.1f} MB", flush=True)
    if megabytes > _MAX_MEGABYTES:
        sys.exit(f"That is more than {_MAX_MEGABYTES} MB: see what contents.py lets in.")
