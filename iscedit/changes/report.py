"""A proposal in words, for the review dialog and the command line."""

from collections.abc import Iterator, Sequence

from iscedit.changes.proposal import Action, Change, SatelliteChanges
from iscedit.isc.units import Unit
from iscedit.system.text import counted


def summary(satellites: Sequence[SatelliteChanges]) -> str:
    """Such as "43 changed values, 15 new satellites"."""
    counts = {
        "changed value": sum(len(each.changes) for each in satellites if each.action is Action.EDIT),
        "new satellite": sum(each.action is Action.ADD for each in satellites),
        "removed satellite": sum(each.action is Action.REMOVE for each in satellites),
    }
    return ", ".join(counted(count, noun) for noun, count in counts.items() if count) or "no changes"


def old_text(satellite: SatelliteChanges, change: Change, unit: Unit) -> str:
    if change.old is None:
        return "" if satellite.action is Action.ADD else "unreadable"
    return unit.shown(change.old)


def difference_text(change: Change, unit: Unit) -> str:
    if change.difference is None:
        return ""
    return ("+" if change.difference > 0 else "") + unit.amount(change.difference)


def time_text(change: Change) -> str:
    return f"{change.time:%Y-%m-%d %H:%M:%S}" if change.time else ""


def lines(satellites: Sequence[SatelliteChanges]) -> Iterator[str]:
    """One ASCII line for each change, in nanoseconds."""
    for each in satellites:
        title = each.title.replace("→", "->")
        if each.action is Action.REMOVE:
            yield f"{title:<14} removed"
        for change in each.changes:
            old = old_text(each, change, Unit.NANOSECONDS) or "new"
            difference = ""
            if change.difference is not None:
                ns, metres = difference_text(change, Unit.NANOSECONDS), difference_text(change, Unit.METRES)
                difference = f"{ns:>8} ns {metres:>7} m"
            yield (
                (
                    f"{title:<14} {change.signal:<5}{old:>9} -> {Unit.NANOSECONDS.shown(change.new):>8} ns "
                    f"{difference:21}  {change.message} {time_text(change)}  {change.remark}"
                )
                .replace("−", "-")
                .rstrip()
            )
