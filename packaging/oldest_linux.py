"""Check that the bundle asks no more of the host's C and C++ libraries than Ubuntu 22.04 has."""

import re
import subprocess
import sys
from pathlib import Path

# The newest symbol versions of Ubuntu 22.04.
_NEWEST_ALLOWED = {"GLIBC": (2, 35), "GLIBCXX": (3, 4, 30), "CXXABI": (1, 3, 13), "GCC": (12, 0, 0)}
# Any other version without a number, such as GLIBC_ABI_DT_RELR, is newer or private.
_OLD_WITHOUT_NUMBER = ("CXXABI_TM_1", "CXXABI_FLOAT128")

_ELF_MAGIC = b"\x7fELF"
# A line of objdump's version references has a hash, flags, an index and the name:
# "    0x09691a75 0x00 02 GLIBC_2.2.5"
_VERSION_REFERENCE = re.compile(r"^ +0x\w+ 0x\w+ \d+ (\S+)$", re.MULTILINE)


def check(bundle: Path) -> None:
    """Fail the build if a program or library in the bundle needs too new a version."""
    versions_by_file = {path: _needed_versions(path) for path in sorted(bundle.rglob("*")) if _is_elf(path)}
    if not any(versions_by_file.values()):
        sys.exit(f"No library versions could be read in {bundle}.")

    problems = []
    for path, versions in versions_by_file.items():
        for version in versions:
            if _is_too_new(version):
                problems.append(f"{path.relative_to(bundle)} needs {version}")
    if problems:
        sys.exit("\n  ".join(["This would not start on Ubuntu 22.04. Build on an older Linux:", *problems]))


def _is_elf(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as stream:
        return stream.read(len(_ELF_MAGIC)) == _ELF_MAGIC


def _needed_versions(path: Path) -> list[str]:
    headers = subprocess.check_output(["objdump", "--private-headers", path], text=True)
    return _VERSION_REFERENCE.findall(headers)


def _is_too_new(version: str) -> bool:
    """Tell whether Ubuntu 22.04 lacks a symbol version, as it does GLIBC_2.36.

    The versions of other libraries, such as Qt_6, are not judged.
    """
    library, _, number = version.partition("_")
    if library not in _NEWEST_ALLOWED or version in _OLD_WITHOUT_NUMBER:
        return False
    if not number[0].isdigit():
        return True
    needed = tuple(int(part) for part in number.split("."))
    return needed > _NEWEST_ALLOWED[library]
