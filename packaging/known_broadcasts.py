"""Add the days in navigation files to resources/broadcasts.txt."""

import argparse
import sys
from pathlib import Path

from iscedit.changes.update.proposing import propose_update
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.known import BROADCASTS, DailyValues, KnownBroadcasts
from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.satellites import SATELLITES, SatelliteTable
from iscedit.gnss.signals import System
from iscedit.isc.document import Document
from iscedit.system import folders
from iscedit.system.files import write_atomically


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, metavar="NAV", nargs="+", help="a day each")
    parser.add_argument("--into", type=Path, default=folders.resources() / BROADCASTS.name, metavar="FILE")
    options = parser.parse_args()

    known_days = BROADCASTS.read(options.into)
    table = SATELLITES.built_in()
    new_days: list[DailyValues] = []
    for path in options.files:
        for system in System:
            new_days += _read_days(path, system, table, known_days)

    old_lines = options.into.read_text("utf-8").splitlines()
    credit_lines = [line for line in old_lines if line.startswith("#")]
    write_atomically(options.into, BROADCASTS.text(known_days + new_days, credit_lines).encode())
    print(f"Added {len(new_days)} satellite-days. Credit a new source at the top of {options.into.name}.")


def _read_days(
    path: Path, system: System, table: SatelliteTable, known_days: list[DailyValues]
) -> list[DailyValues]:
    """Return the values of each satellite of the system that has ISCs in the navigation file."""
    broadcast = read_broadcast([path], system, table)
    if broadcast.refused:
        sys.exit(broadcast.refused[0])

    # An update of an empty document identifies the satellites, and skips those that are in doubt.
    constellation = Constellation(system, table, KnownBroadcasts(known_days))
    proposal = propose_update(Document(""), constellation, broadcast)
    for cause in proposal.skipped:
        print(f"skipped: {cause}", file=sys.stderr)
    return [received.daily for received in proposal.received if received.daily.has_iscs]


if __name__ == "__main__":
    main()
