"""Regenerate resources/satellites.txt from an IGS satellite metadata file."""

import argparse
import sys
from pathlib import Path

from iscedit.gnss.satellites import SATELLITES
from iscedit.gnss.sinex import read_metadata
from iscedit.system import folders
from iscedit.system.errors import IscError

_CREDIT = "# Derived from the satellite metadata of the IGS, doi:10.57677/metadata-sinex"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("metadata", type=Path, metavar="SNX")
    options = parser.parse_args()

    try:
        table = read_metadata(options.metadata)
    except IscError as error:
        sys.exit(str(error))

    built_in_file = folders.resources() / SATELLITES.name
    built_in_file.write_bytes(SATELLITES.text(table, [_CREDIT]).encode())
    print(f"The satellite table is now that of {table.issued}.")


if __name__ == "__main__":
    main()
