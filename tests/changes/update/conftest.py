import pytest

from iscedit.changes.proposal import applied
from iscedit.changes.update.proposing import propose_update
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.signals import System
from iscedit.isc.document import Document
from tests.builders import isc_text, nav_text

THREE_ROWS = isc_text()


@pytest.fixture
def update(write, table, gps):
    """Updates an ISC file from navigation files, and gives the proposal and the updated document.

    A navigation file is given as the text of its records, or as all its bytes. No broadcasts are
    known by default, so that made-up values raise no doubts.
    """

    def update(*files, text=THREE_ROWS, system=System.GPS, assigned=None, table=table, known=gps.broadcasts):
        paths = []
        for number, content in enumerate(files):
            whole_file = content if isinstance(content, bytes) else nav_text(content)
            paths.append(write(f"däy{number}.rnx", whole_file))

        document = Document(text)
        constellation = Constellation(system, table, known)
        broadcast = read_broadcast(paths, system, table)
        proposal = propose_update(document, constellation, broadcast, assigned or {})
        return proposal, applied(document, proposal.satellites, proposal.comment)

    return update
