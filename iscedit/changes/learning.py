"""Decide what an update teaches about the values that satellites really broadcast."""

from datetime import date, timedelta

from iscedit.changes.proposal import Proposal
from iscedit.gnss.delays import is_same
from iscedit.gnss.known import DailyValues
from iscedit.isc.document import Document


def values_to_learn(document: Document, proposal: Proposal) -> list[DailyValues]:
    """What was heard and is now in the document. A date in the future would outrank every real one."""
    accepted = []
    for daily in proposal.received:
        held = document.delays_of(daily.svn)
        values = {
            signal: value
            for signal, value in daily.values.items()
            if signal in held and is_same(held[signal], value)
        }
        if values and daily.day <= date.today() + timedelta(days=1):
            accepted.append(daily._replace(values=values))
    return accepted
