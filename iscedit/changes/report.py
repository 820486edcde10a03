"""Describe a proposal in words, for the review dialog and the command line."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from operator import attrgetter

from iscedit.changes.proposal import Action, Change, SatelliteChanges
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import ZERO, canonical, is_not_available, is_real
from iscedit.gnss.signals import Signal
from iscedit.gnss.units import NOT_AVAILABLE_TEXT, Unit
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.editing.style import Style
from iscedit.system.text import counted, listed, printable


def summary(satellites: Sequence[SatelliteChanges]) -> str:
    """Count the changes in words, as in "43 changed values, 15 new satellites"."""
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
    return str(change.time or "").partition(".")[0]


def large_changes(satellites: Sequence[SatelliteChanges]) -> list[str]:
    return [
        f"SVN {each.svn} {change.signal}" for each in satellites for change in each.changes if change.is_large
    ]


def large_summary(large: Sequence[str]) -> str:
    return f"{counted(len(large), 'change')} of over 1.5 ns"


def held_back_notes(satellites: Sequence[SatelliteChanges]) -> Iterator[str]:
    """Say which changes are not made unasked, and why."""
    names: dict[str, dict[str, None]] = {}
    for each in satellites:
        for change in each.changes:
            name = f"SVN {each.svn}" if each.action is Action.ADD else f"SVN {each.svn} {change.signal}"
            names.setdefault(change.held_back, {})[name] = None
    for reason, own in names.items():
        if reason:
            yield f"Left alone, since {reason}: {listed(list(own), 6)}."


def changed_tgds(before: Document, after: Document) -> dict[int, Decimal]:
    """Return the Tgds that are new or different, by SVN. A zero or n/a is none to put into a catalog."""
    column, unchanged = COLUMN_OF[Signal.TGD], set(before.records)
    tgds: dict[int, Decimal] = {}
    for record in after.records:
        if record not in unchanged and record.svn and (tgd := record.sure_value(column)) and is_real(tgd):
            old = before.delays_of(record.svn).get(Signal.TGD)
            tgds |= {record.svn: tgd} if old is None or canonical(old) != canonical(tgd) else {}
    return tgds


def tgd_list(tgds: Mapping[int, Decimal], constellation: Constellation) -> str:
    """List Tgds for ODTK's catalog, as a table that a spreadsheet takes too."""
    rows = (f"{svn}\t{constellation.prn(svn)}\t{Style().spell(tgd)}\n" for svn, tgd in sorted(tgds.items()))
    return "SVN\tPRN\tTgd (s)\n" + "".join(rows)


def largest_first(satellites: Sequence[SatelliteChanges]) -> list[SatelliteChanges]:
    size = attrgetter("size")
    each_sorted = (
        each._replace(changes=tuple(sorted(each.changes, key=size, reverse=True))) for each in satellites
    )
    return sorted(each_sorted, key=lambda each: max(map(size, each.changes), default=ZERO), reverse=True)


def change_table(satellites: Sequence[SatelliteChanges], source: str, decimal_mark: str) -> list[list[str]]:
    """List the changes under headings, as cells that a spreadsheet reads as numbers or as mere text."""

    def number(delay: Decimal | None, unit: Unit, places: int | None = None) -> str:
        if delay is None or is_not_available(delay):
            return "" if delay is None else NOT_AVAILABLE_TEXT
        amount = unit.from_seconds(delay)
        return f"{round(amount, places) if places else amount.normalize():f}".replace(".", decimal_mark)

    source = " ".join(printable(source).replace('"', "").split())
    if source.startswith(tuple("=+-@")):
        source = f"'{source}"  # or it would run as a formula
    rows = [["SVN", "Signal", "Old (ns)", "New (ns)", "Difference (ns)", "Difference (m)", "Source"]]
    for each in satellites:
        if each.action is Action.REMOVE:
            rows.append([str(each.svn), "all", "", "removed", "", "", source])
        for change in each.changes:
            values = (number(delay, Unit.NANOSECONDS) for delay in (change.old, change.new))
            differences = (number(change.difference, unit, 4) for unit in (Unit.NANOSECONDS, Unit.METRES))
            sent = ", ".join(filter(None, [change.message, time_text(change)]))
            origin = f"{source} ({sent})" if sent else source
            rows.append([str(each.svn), change.signal, *values, *differences, origin])
    return rows


def lines(satellites: Sequence[SatelliteChanges]) -> Iterator[str]:
    """Yield one ASCII line for each change, in nanoseconds."""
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
