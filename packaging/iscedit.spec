# The one PyInstaller spec, for Linux and Windows. A folder build: a single file would unpack at every start.
import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis

HERE = Path(SPECPATH)  # noqa: F821 (given by PyInstaller)
WORK = Path(workpath)  # noqa: F821
sys.path[:0] = [str(HERE), str(HERE.parent)]

import contents  # noqa: E402
import licences  # noqa: E402
import windows_resources  # noqa: E402

IS_WINDOWS = sys.platform == "win32"
if IS_WINDOWS:
    # A Windows program has a console always or never, so the command line gets a program of its own.
    HAS_CONSOLE_BY_PROGRAM = {"iscedit": False, "iscedit-cli": True}
    RUNTIME_HOOK = "wine_hook.py"
else:
    HAS_CONSOLE_BY_PROGRAM = {"iscedit": True}
    RUNTIME_HOOK = "linux_hook.py"

# Find all that the program might use, and keep what it needs.
analysis = Analysis(
    [str(HERE / "launcher.py")],
    pathex=[str(HERE.parent)],
    datas=[(str(HERE.parent / "resources"), "iscedit/resources")],
    excludes=contents.UNUSED_MODULES,
    runtime_hooks=[str(HERE / RUNTIME_HOOK)],
)
binaries = contents.needed_binaries(analysis.binaries)
datas = contents.needed_data(analysis.datas, binaries)
scripts = contents.needed_scripts(analysis.scripts)

# Add the licence notices of what is kept.
bundled_items = [*scripts, *analysis.pure, *binaries, *datas]
for notice in licences.collect(WORK / "licences", bundled_items):
    datas.append((f"iscedit/resources/licences/{notice.name}", str(notice), "DATA"))

# Make the programs, which share one folder of libraries and data.
archive = PYZ(analysis.pure)
programs = []
for name, has_console in HAS_CONSOLE_BY_PROGRAM.items():
    icon_and_version = windows_resources.for_program(name, WORK) if IS_WINDOWS else {}
    program = EXE(
        archive,
        scripts,
        exclude_binaries=True,
        name=name,
        console=has_console,
        upx=False,
        **icon_and_version,
    )
    programs.append(program)
COLLECT(*programs, binaries, datas, name="iscedit", upx=False)
