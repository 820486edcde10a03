"""What an applied update teaches about the values that satellites really send."""

from datetime import date, timedelta

from iscedit.changes.proposal import Proposal
from iscedit.gnss.delays import is_same
from iscedit.gnss.known import Sighting
from iscedit.isc.document import Document


def accepted_sightings(document: Document, proposal: Proposal) -> list[Sighting]:
    """What was heard and is now in the document. A date in the future would outrank every real one."""
    accepted = []
    for sighting in proposal.heard:
        held = document.delays_of(sighting.svn)
        values = {
            signal: value
            for signal, value in sighting.values.items()
            if signal in held and is_same(held[signal], value)
        }
        if values and sighting.day <= date.today() + timedelta(days=1):
            accepted.append(sighting._replace(values=values))
    return accepted
