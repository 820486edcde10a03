"""Add the days in navigation files to resources/broadcasts.txt."""

import argparse
import sys
from pathlib import Path

from iscedit.changes.update.proposing import propose_update
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.known import BROADCASTS, DailyValues, KnownBroadcasts
from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.satellites import SATELLITES
from iscedit.gnss.signals import System
from iscedit.isc.document import Document
from iscedit.system import folders
from iscedit.system.files import write_atomically


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, metavar="NAV", nargs="+", help="a day each")
    parser.add_argument("--into", type=Path, default=folders.resources() / BROADCASTS.name, metavar="FILE")
    options = parser.parse_args()
    known, table = BROADCASTS.read(options.into), SATELLITES.built_in()
    daily_values: list[DailyValues] = []
    for path in options.files:
        for system in System:
            broadcast = read_broadcast([path], system, table)
            if broadcast.refused:
                sys.exit(broadcast.refused[0])
            proposal = propose_update(
                Document(""), Constellation(system, table, KnownBroadcasts(known)), broadcast
            )
            daily_values += [each.daily for each in proposal.received if each.daily.has_iscs]
            for reason in proposal.skipped:
                print(f"skipped: {reason}", file=sys.stderr)
    credit = [line for line in options.into.read_text("utf-8").splitlines() if line.startswith("#")]
    write_atomically(options.into, BROADCASTS.text(known + daily_values, credit).encode())
    print(f"Added {len(daily_values)} satellite-days. Credit a new source at the top of {options.into.name}.")


if __name__ == "__main__":
    main()
