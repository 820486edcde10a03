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

analysis = Analysis(
    [str(HERE / "launcher.py")],
    pathex=[str(HERE.parent)],
    datas=[(str(HERE.parent / "resources"), "iscedit/resources")],
    excludes=contents.UNUSED_MODULES,
    runtime_hooks=[str(HERE / ("wine_hook.py" if IS_WINDOWS else "linux_hook.py"))],
)
binaries = contents.needed_binaries(analysis.binaries)
datas = contents.needed_data(analysis.datas, binaries)
scripts = contents.needed_scripts(analysis.scripts)
for text in licences.collect(WORK / "licences", [*scripts, *analysis.pure, *binaries, *datas]):
    datas.append((f"iscedit/resources/licences/{text.name}", str(text), "DATA"))

archive = PYZ(analysis.pure)
programs = [
    EXE(
        archive,
        scripts,
        exclude_binaries=True,
        name=name,
        console=has_console,
        upx=False,
        **(windows_resources.for_program(name, WORK) if IS_WINDOWS else {}),
    )
    for name, has_console in (
        [("iscedit", False), ("iscedit-cli", True)] if IS_WINDOWS else [("iscedit", True)]
    )
]
COLLECT(*programs, binaries, datas, name="iscedit", upx=False)
