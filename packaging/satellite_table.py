"""Regenerate resources/satellites.txt from an IGS satellite metadata file."""

import argparse
import sys
from pathlib import Path

from iscedit.gnss.satellites import SATELLITES
from iscedit.gnss.sinex import read_metadata
from iscedit.system import folders
from iscedit.system.errors import IscError

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("metadata", type=Path, metavar="SNX")
try:
    table = read_metadata(parser.parse_args().metadata)
except IscError as error:
    sys.exit(str(error))
credit = "# Derived from the satellite metadata of the IGS, doi:10.57677/metadata-sinex"
(folders.resources() / SATELLITES.name).write_bytes(SATELLITES.text(table, [credit]).encode())
print(f"The satellite table is now that of {table.issued}.")
