"""Build the program for the system that this runs on."""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

import downloads
import oldest_linux


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-smoke-test", action="store_true", help="on Linux, do without Xvfb and xdotool")
    options = parser.parse_args()

    work = downloads.BUILD / sys.platform
    subprocess.run([sys.executable, *downloads.pyinstaller_arguments(work)], cwd=downloads.ROOT, check=True)
    bundle = work / "iscedit"

    if sys.platform == "win32":
        _pack_for_windows(bundle)
    else:
        oldest_linux.check(bundle)
        archive = downloads.linux_archive(bundle)
        if not options.no_smoke_test:
            downloads.smoke_test(archive)


def _pack_for_windows(bundle: Path) -> None:
    # The smoke tests need X11, so here the program only shows that it can check a file.
    sample = downloads.ROOT / "resources" / "sample.txt"
    subprocess.run([bundle / "iscedit-cli.exe", "check", sample], check=True)

    downloads.windows_archive(bundle)
    if shutil.which("makensis"):
        downloads.windows_installer(bundle)
    else:
        print("No installer was made, because NSIS (makensis) is not on the PATH.")


if __name__ == "__main__":
    main()
