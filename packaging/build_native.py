"""Build the program for the system that this runs on."""

import argparse
import shutil
import subprocess
import sys

import downloads
import oldest_linux


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-smoke-test", action="store_true", help="on Linux, do without Xvfb and xdotool")
    options = parser.parse_args()
    work = downloads.BUILD / sys.platform
    subprocess.run([sys.executable, *downloads.pyinstaller_arguments(work)], cwd=downloads.ROOT, check=True)
    folder = work / "iscedit"
    if sys.platform == "win32":
        subprocess.run(
            [folder / "iscedit-cli.exe", "check", downloads.ROOT / "resources" / "sample.txt"], check=True
        )
        downloads.windows_archive(folder)
        if shutil.which("makensis"):
            downloads.windows_installer(folder)
        else:
            print("No installer was made, because NSIS (makensis) is not on the PATH.")
    else:
        oldest_linux.check(folder)
        archive = downloads.linux_archive(folder)
        if not options.no_smoke_test:
            downloads.smoke_test(archive)


if __name__ == "__main__":
    main()
