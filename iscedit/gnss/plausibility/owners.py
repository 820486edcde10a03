"""Tell whose values these are, when a row or a broadcast is labelled with another satellite."""

from collections.abc import Iterable
from decimal import Decimal

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import LARGE_CHANGE, to_steps
from iscedit.gnss.known import VALUES_TO_IDENTIFY, DailyValues, History, Values
from iscedit.gnss.plausibility.slips import SMALL_CHANGE
from iscedit.gnss.signals import System


def exact_owner(values: Values, svn: int | None, constellation: Constellation) -> int | None:
    """Return the satellite that once broadcast just these values, unless `svn` itself did."""
    steps = {signal: to_steps(value) for signal, value in values.items()}
    if constellation.history(svn).has_broadcast(steps):
        return None

    for other_svn, history in constellation.histories().items():
        if history.has_broadcast(steps):
            return other_svn
    return None


def likely_owner(
    daily: DailyValues, constellation: Constellation, rivals: Iterable[DailyValues]
) -> int | None:
    """Return the other satellite whose values these are, if they seem to be mislabelled.

    They are another's if that one is known to have broadcast them, exactly or very nearly. They are also if
    one of the `rivals` has them. Those are other satellites' days that are not known yet either, but whose
    claim to their values is at least as good.
    """
    if owner := exact_owner(daily.values, daily.svn, constellation):
        return owner
    if len(daily.values) < VALUES_TO_IDENTIFY:
        return None
    if owner := _near_owner(daily, constellation):
        return owner

    for rival in rivals:
        if rival.values.items() >= daily.values.items():
            return rival.svn
    return None


def distance_from_known(daily: DailyValues, history: History) -> Decimal | None:
    """Return how far the values are from a satellite's around that day, or None if it has none."""
    around = history.around(daily.day)
    distances = [around[signal].distance(value) for signal, value in daily.values.items() if signal in around]
    return max(distances, default=None)


def _near_owner(daily: DailyValues, constellation: Constellation) -> int | None:
    """Find the satellite whose values these very nearly are, while they are far from their own."""
    if daily.system is not System.GPS:  # QZSS satellites drift through each other's values
        return None
    distance_from_own = distance_from_known(daily, constellation.history(daily.svn))
    if distance_from_own is None or distance_from_own <= LARGE_CHANGE:
        return None

    for svn, history in constellation.histories().items():
        distance = distance_from_known(daily, history)
        if distance is not None and distance <= SMALL_CHANGE:
            return svn
    return None
