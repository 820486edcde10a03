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
from tests.smoke.journey import Journey, output_of

AWKWARD_FOLDER = "Prögram files Ω"
# What a desktop may lack, and so must come from the bundle, such as libxcb-cursor.so.0.
NOT_FROM_THE_HOST = re.compile(
    r"python|Qt6|libxcb-(cursor|icccm|keysyms|image|util|render-util|shape|xkb)|xkbcommon"
)

# A Windows program says in its PE header whether it wants a console.
PE_HEADER_POINTER = slice(0x3C, 0x40)
SUBSYSTEM_OFFSET = 92  # from the start of the PE header
WINDOW_SUBSYSTEM = 2
CONSOLE_SUBSYSTEM = 3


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

    program = [bundle / "iscedit"]
    journey = Journey(
        name="linux", window_program=program, console_program=program, folder=folder, environment=environment
    )
    journey.take(inspect=lambda pid: _check_loaded_libraries(pid, bundle))

    menu_entry = folder / ".local/share/applications/iscedit.desktop"
    shell_environment = environment | {"PATH": os.defpath}
    output_of([bundle / "install.sh"], shell_environment)
    assert f'Exec="{bundle}/iscedit" %f' in menu_entry.read_text("utf-8")
    output_of([bundle / "install.sh", "--remove"], shell_environment)
    assert not menu_entry.exists()


def _check_loaded_libraries(pid, bundle):
    """What a desktop may lack comes from the bundle, and the C++ library comes from the host."""
    memory_map = Path(f"/proc/{pid}/maps").read_text()
    loaded = {line.split(maxsplit=5)[-1] for line in memory_map.splitlines()}  # the path follows five fields

    must_be_bundled = {path for path in loaded if NOT_FROM_THE_HOST.search(path)}
    assert must_be_bundled
    assert not [path for path in must_be_bundled if not path.startswith(str(bundle))]

    (cpp_library,) = [path for path in loaded if "libstdc++" in path]
    assert not cpp_library.startswith(str(bundle))


def windows_archive(download, folder):
    shutil.unpack_archive(download, folder / AWKWARD_FOLDER)
    with _wine(folder) as environment:
        _windows_journey("windows-portable", folder / AWKWARD_FOLDER / "iscedit", folder, environment)


def windows_installer(download, folder):
    with _wine(folder) as environment:
        users = folder / "prefix" / "drive_c" / "users"

        def registry():
            return output_of(["wine", "reg", "query", r"HKCU\Software", "/s"], environment)

        # Install twice, so that the second time is an upgrade.
        first_installer = os.environ.get("ISCEDIT_OLD_INSTALLER") or download
        for installer in (first_installer, download):
            output_of(["wine", installer, "/S"], environment)
            (console,) = users.glob("*/AppData/Local/Programs/ISC Editor/iscedit-cli.exe")
            version = output_of(["wine", console, "--version"], environment)
            print("windows-setup: installed", version)
        assert __version__ in version

        # It is in the Start menu and is offered for .txt files, but is not their default.
        (program,) = users.glob("*/AppData/Local/Programs/ISC Editor/iscedit.exe")
        (shortcut,) = users.glob("*/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/ISC Editor.lnk")
        assert re.search(r"\\\.txt\\OpenWithProgids\s+iscedit\.file", registry())
        assert not re.search(r"\(Default\)\s+REG_SZ\s+iscedit\.file", registry())

        _windows_journey("windows-setup", program.parent, folder, environment)

        # Uninstalling takes everything but the user's own file.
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
    _check_executable(bundle / "iscedit.exe", WINDOW_SUBSYSTEM)
    _check_executable(bundle / "iscedit-cli.exe", CONSOLE_SUBSYSTEM)

    journey = Journey(
        name=name,
        window_program=["wine", bundle / "iscedit.exe"],
        console_program=["wine", bundle / "iscedit-cli.exe"],
        folder=folder,
        environment=environment,
        native_path=_wine_path,
    )
    journey.take()


def _check_executable(path, subsystem):
    image = path.read_bytes()
    pe_header = int.from_bytes(image[PE_HEADER_POINTER], "little")
    assert image[pe_header + SUBSYSTEM_OFFSET] == subsystem
    assert "ProductVersion".encode("utf-16-le") in image


def _wine_path(path):
    return "Z:" + str(path).replace("/", "\\")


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


def _check_licences(bundle, platform_notice):
    """The bundle has the notices of every build, and the one that only its platform needs."""
    folder = bundle / "_internal" / "iscedit" / "resources" / "licences"
    texts = {path.stem: path.read_text("utf-8") for path in folder.iterdir()}
    required = {"Python", "numpy", "pyqtgraph", "ncompress", "openpyxl", "defusedxml", platform_notice}
    assert required <= texts.keys()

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
    if platform_notice == "System libraries":
        patterns["System libraries"] = [r"source package glib2\.0, version \d", "LESSER GENERAL PUBLIC"]
    if any(b"quadmath_" in library.read_bytes() for library in bundle.glob("_internal/numpy.libs/*")):
        patterns["libquadmath"] = [r"GCC: \(.+\) \d+\.\d", "LESSER GENERAL PUBLIC"]

    for name, wanted in patterns.items():
        for pattern in wanted:
            assert re.search(pattern, texts[name]), f"{name}.txt lacks {pattern}"


def main():
    test_by_suffix = {".gz": linux_archive, ".zip": windows_archive, ".exe": windows_installer}
    with desktop():
        for download in map(Path, sys.argv[1:]):
            test = test_by_suffix[download.suffix]
            with tempfile.TemporaryDirectory() as folder:
                test(download.resolve(), Path(folder))


if __name__ == "__main__":
    main()
