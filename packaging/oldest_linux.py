"""Check that the bundle asks no more of the host's C and C++ libraries than Ubuntu 22.04 has."""

import re
import subprocess
import sys
from pathlib import Path

_NEWEST = {"GLIBC": (2, 35), "GLIBCXX": (3, 4, 30), "CXXABI": (1, 3, 13), "GCC": (12, 0, 0)}
# Any other version without a number, such as GLIBC_ABI_DT_RELR, is newer or private.
_OLD_WITHOUT_NUMBER = ("CXXABI_TM_1", "CXXABI_FLOAT128")


def check(folder: Path) -> None:
    programs = [path for path in sorted(folder.rglob("*")) if _is_elf(path)]
    needs = [(path, version) for path in programs for version in _needed_versions(path)]
    if not needs:
        sys.exit(f"No library versions could be read in {folder}.")
    if excess := [
        f"{path.relative_to(folder)} needs {version}" for path, version in needs if _is_too_new(version)
    ]:
        sys.exit("\n  ".join(["This would not start on Ubuntu 22.04. Build on an older Linux:", *excess]))


def _is_elf(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as stream:
        return stream.read(4) == b"\x7fELF"


def _needed_versions(path: Path) -> list[str]:
    headers = subprocess.check_output(["objdump", "--private-headers", path], text=True)
    # A line of the version references: hash, flags, index, name.
    return re.findall(r"^ +0x\w+ 0x\w+ \d+ (\S+)$", headers, re.MULTILINE)


def _is_too_new(version: str) -> bool:
    library, _, number = version.partition("_")
    if library not in _NEWEST or version in _OLD_WITHOUT_NUMBER:
        return False
    return not number[0].isdigit() or tuple(map(int, number.split("."))) > _NEWEST[library]
