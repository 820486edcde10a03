"""Smoke-tests the downloads named as arguments, each unpacked or installed away from the checkout."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from iscedit import __version__
from tests.desktop import desktop, wait_for
from tests.smoke.journey import output_of, take_journey

AWKWARD_FOLDER = "Prögram files Ω"
# What a desktop may lack, and so must come from the bundle.
NOT_FROM_THE_HOST = re.compile(
    r"python|Qt6|libxcb-(cursor|icccm|keysyms|image|util|render-util|shape|xkb)|xkbcommon"
)


def linux_archive(download, folder):
    home = folder / AWKWARD_FOLDER
    home.mkdir()
    subprocess.run(["tar", "-xzf", download, "-C", home], check=True)
    (bundle,) = home.iterdir()
    _check_licences(bundle, "System libraries")
    environment = {
        "DISPLAY": os.environ["DISPLAY"],
        "HOME": str(folder),
        "LANG": "C.UTF-8",
        "PATH": "/nowhere",
        # As on a Wayland desktop that sets this for every Qt program. DISPLAY is then XWayland's.
        "QT_QPA_PLATFORM": "wayland",
    }

    def loads_only_its_own(pid):
        mapped = {line.split(None, 5)[-1] for line in Path(f"/proc/{pid}/maps").read_text().splitlines()}
        special = {path for path in mapped if NOT_FROM_THE_HOST.search(path)}
        assert special
        assert not [path for path in special if not path.startswith(str(bundle))]
        (cpp_library,) = (path for path in mapped if "libstdc++" in path)
        assert not cpp_library.startswith(str(bundle))

    program = [bundle / "iscedit"]
    take_journey("linux", program, program, folder, environment, inspect=loads_only_its_own)
    entry = folder / ".local/share/applications/iscedit.desktop"
    shell = environment | {"PATH": os.defpath}
    output_of([bundle / "install.sh"], shell)
    assert f'Exec="{bundle}/iscedit" %f' in entry.read_text("utf-8")
    output_of([bundle / "install.sh", "--remove"], shell)
    assert not entry.exists()


def windows_archive(download, folder):
    shutil.unpack_archive(download, folder / AWKWARD_FOLDER)
    with _wine(folder) as environment:
        _windows_journey("windows-portable", folder / AWKWARD_FOLDER / "iscedit", folder, environment)


def windows_installer(download, folder):
    with _wine(folder) as environment:
        users = folder / "prefix" / "drive_c" / "users"

        def registry():
            return output_of(["wine", "reg", "query", r"HKCU\Software", "/s"], environment)

        for installer in (os.environ.get("ISCEDIT_OLD_INSTALLER") or download, download):
            output_of(["wine", installer, "/S"], environment)
            (console,) = users.glob("*/AppData/Local/Programs/ISC Editor/iscedit-cli.exe")
            print(
                "windows-setup: installed", version := output_of(["wine", console, "--version"], environment)
            )
        assert __version__ in version
        (program,) = users.glob("*/AppData/Local/Programs/ISC Editor/iscedit.exe")
        (shortcut,) = users.glob("*/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/ISC Editor.lnk")
        assert re.search(r"\\\.txt\\OpenWithProgids\s+iscedit\.file", registry())
        assert not re.search(r"\(Default\)\s+REG_SZ\s+iscedit\.file", registry())
        _windows_journey("windows-setup", program.parent, folder, environment)
        users_file = program.with_name("my values.txt")
        users_file.write_text("mine")
        output_of(["wine", program.with_name("uninstall-iscedit.exe"), "/S"], environment)
        wait_for(lambda: list(program.parent.iterdir()) == [users_file], "the program's files to go")
        wait_for(
            lambda: not re.search(r"iscedit\.file|Uninstall\\iscedit", registry()), "its registry keys to go"
        )
        assert not shortcut.exists()
        print("windows-setup: installs, upgrades and uninstalls cleanly.")


def _windows_journey(name, bundle, folder, environment):
    _check_licences(bundle, "colorama")
    for program, subsystem in (("iscedit.exe", 2), ("iscedit-cli.exe", 3)):  # window, console
        image = (bundle / program).read_bytes()
        assert image[int.from_bytes(image[0x3C:0x40], "little") + 92] == subsystem
        assert "ProductVersion".encode("utf-16-le") in image
    window, console = ["wine", bundle / "iscedit.exe"], ["wine", bundle / "iscedit-cli.exe"]
    take_journey(name, window, console, folder, environment, lambda path: "Z:" + str(path).replace("/", "\\"))


@contextmanager
def _wine(folder):
    """A Windows that has never seen Python."""
    environment = os.environ | {
        "WINEPREFIX": str(folder / "prefix"),
        "WINEARCH": "win64",
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml=;winemenubuilder.exe=d",
        "LC_ALL": "C.UTF-8",
    }
    try:
        output_of(["wine", "wineboot", "-i"], environment)
        output_of(["wine", "winecfg", "-v", "win10"], environment)
        yield environment
    finally:
        subprocess.run(["wineserver", "--kill"], env=environment)  # this prefix's own server
        subprocess.run(["wineserver", "--wait"], env=environment)


def _check_licences(bundle, *also):
    folder = bundle / "_internal" / "iscedit" / "resources" / "licences"
    texts = {path.stem: path.read_text("utf-8") for path in folder.iterdir()}
    assert {"Python", "numpy", "pyqtgraph", "ncompress", "openpyxl", "defusedxml", *also} <= texts.keys()
    patterns = {
        "Qt and PySide6": ["LESSER GENERAL PUBLIC", r"/qt/6\.\d+/6\.\d+\.\d+/", r"/PySide6-6[\d.]+-src/"],
        "ICU and Unicode data": ["UNICODE LICENSE"],
        "Inside Qt": ["= HarfBuzz =", "= md4c =", "= Wintab =", "Philip Hazel", r"1995-202\d The PNG"],
        "Inside Python": ["= tiny_sha3 =", "= xmlrpc.client =", "= asyncio.sslproto ", "SECRET LABS"],
        "Inside ncompress": ["2022 Wenzel Jakob", "2017 Thibaut Goetghebuer-Planchon"],
        "et_xmlfile": ["MIT Licence", "PYTHON SOFTWARE FOUNDATION"],
        "Inside et_xmlfile": ["Fredrik Lundh"],
        "Inside defusedxml": ["Christian Heimes"],
    }
    if "System libraries" in also:
        patterns["System libraries"] = [r"source package glib2\.0, version \d", "LESSER GENERAL PUBLIC"]
    if any(b"quadmath_" in library.read_bytes() for library in bundle.glob("_internal/numpy.libs/*")):
        patterns["libquadmath"] = [r"GCC: \(.+\) \d+\.\d", "LESSER GENERAL PUBLIC"]
    for name, wanted in patterns.items():
        for pattern in wanted:
            assert re.search(pattern, texts[name]), f"{name}.txt lacks {pattern}"


if __name__ == "__main__":
    with desktop():
        for download in map(Path, sys.argv[1:]):
            test = {".gz": linux_archive, ".zip": windows_archive, ".exe": windows_installer}[download.suffix]
            with tempfile.TemporaryDirectory() as folder:
                test(download.resolve(), Path(folder))
