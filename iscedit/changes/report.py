"""Describe a proposal in words, for the review dialog and the command line."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from iscedit.changes.proposal import Action, Change, SatelliteChanges
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import ZERO, canonical, is_not_available, is_real
from iscedit.gnss.signals import Signal
from iscedit.gnss.units import NOT_AVAILABLE_TEXT, Unit
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.editing.style import Style
from iscedit.isc.numbering import svns_of_prn_rows
from iscedit.system.text import counted, listed, printable

_MAX_LISTED_HELD_BACK = 6
_TABLE_HEADINGS = ("SVN", "Signal", "Old (ns)", "New (ns)", "Difference (ns)", "Difference (m)", "Source")
_DIFFERENCE_PLACES = 4
_FORMULA_STARTS = ("=", "+", "-", "@")


# Summaries and notes.


def summary(satellites: Sequence[SatelliteChanges]) -> str:
    """Count the changes in words, as in "43 changed values, 15 new satellites"."""
    edited = [satellite for satellite in satellites if satellite.action is Action.EDIT]
    actions = [satellite.action for satellite in satellites]
    counts = {
        "changed value": sum(len(satellite.changes) for satellite in edited),
        "new satellite": actions.count(Action.ADD),
        "removed satellite": actions.count(Action.REMOVE),
    }
    phrases = [counted(count, noun) for noun, count in counts.items() if count > 0]
    return ", ".join(phrases) if phrases else "no changes"


def large_changes(satellites: Sequence[SatelliteChanges]) -> list[str]:
    """Name the cells whose change is large, as in "SVN 62 L2C"."""
    return [
        _cell_name(satellite, change)
        for satellite in satellites
        for change in satellite.changes
        if change.is_large
    ]


def large_summary(large: Sequence[str]) -> str:
    return counted(len(large), "large change")


def held_back_notes(satellites: Sequence[SatelliteChanges]) -> Iterator[str]:
    """Say which changes are not made unasked, and why. A new satellite is named once, as a whole."""
    names_by_cause: dict[str, list[str]] = {}
    for satellite in satellites:
        for change in satellite.changes:
            if not change.held_back:
                continue
            is_new = satellite.action is Action.ADD
            name = f"SVN {satellite.svn}" if is_new else _cell_name(satellite, change)
            names = names_by_cause.setdefault(change.held_back, [])
            if name not in names:
                names.append(name)

    for cause, names in names_by_cause.items():
        yield f"Left alone, since {cause}: {listed(names, _MAX_LISTED_HELD_BACK)}."


def _cell_name(satellite: SatelliteChanges, change: Change) -> str:
    return f"SVN {satellite.svn} {change.signal}"


# The list of changes, in the review and on the command line.


def old_text(satellite: SatelliteChanges, change: Change, unit: Unit) -> str:
    """Return the value that is replaced. A new satellite has none."""
    if change.old is not None:
        return unit.shown(change.old)
    return "" if satellite.action is Action.ADD else "unreadable"


def difference_text(change: Change, unit: Unit) -> str:
    if change.difference is None:
        return ""
    plus = "+" if change.difference > 0 else ""
    return plus + unit.amount(change.difference)


def time_text(change: Change) -> str:
    """Return when the value was broadcast, without any fraction of a second."""
    if change.time is None:
        return ""
    whole_seconds, _, _ = str(change.time).partition(".")
    return whole_seconds


def largest_first(satellites: Sequence[SatelliteChanges]) -> list[SatelliteChanges]:
    """Sort each satellite's changes by size, and the satellites by their largest change."""

    def with_sorted_changes(satellite: SatelliteChanges) -> SatelliteChanges:
        changes = sorted(satellite.changes, key=lambda change: change.size, reverse=True)
        return satellite._replace(changes=tuple(changes))

    def largest_size(satellite: SatelliteChanges) -> Decimal:
        return max((change.size for change in satellite.changes), default=ZERO)

    return sorted(map(with_sorted_changes, satellites), key=largest_size, reverse=True)


def lines(satellites: Sequence[SatelliteChanges]) -> Iterator[str]:
    """Yield one ASCII line for each change, in nanoseconds, such as:

    G25 -> SVN 62  Tgd      5.588 ->   -2.939 ns   -8.527 ns  -2.556 m  CNAV 2025-06-04 11:00:00
    """
    for satellite in satellites:
        title = satellite.title.replace("→", "->")
        if satellite.action is Action.REMOVE:
            yield f"{title:<14} removed"
        for change in satellite.changes:
            line = f"{title:<14} {_change_text(satellite, change)}"
            yield line.replace("−", "-").rstrip()


def _change_text(satellite: SatelliteChanges, change: Change) -> str:
    old = old_text(satellite, change, Unit.NANOSECONDS) or "new"
    new = Unit.NANOSECONDS.shown(change.new)

    difference = ""
    if change.difference is not None:
        nanoseconds = difference_text(change, Unit.NANOSECONDS)
        metres = difference_text(change, Unit.METRES)
        difference = f"{nanoseconds:>8} ns {metres:>7} m"

    origin = f"{change.message} {time_text(change)}"
    return f"{change.signal:<5}{old:>9} -> {new:>8} ns {difference:21}  {origin}  {change.remark}"


# The Tgds, for ODTK's catalog.


def changed_tgds(before: Document, after: Document, constellation: Constellation) -> dict[int, Decimal]:
    """Return the Tgds that are new or different, by SVN. A zero or n/a is none to put into a catalog."""
    old_records = set(before.records)

    # A file that was numbered by PRN had the same satellites, under other numbers.
    prn_rows = svns_of_prn_rows(before, constellation)
    renumbered = {svn: before.records[row].delays() for row, svn in prn_rows.items()}

    tgds = {}
    for record in after.records:
        if record in old_records or not record.svn:
            continue
        tgd = record.sure_value(COLUMN_OF[Signal.TGD])
        if tgd is None or tgd == 0 or not is_real(tgd):
            continue
        old_tgd = renumbered.get(record.svn, before.delays_of(record.svn)).get(Signal.TGD)
        if old_tgd is None or canonical(old_tgd) != canonical(tgd):
            tgds[record.svn] = tgd
    return tgds


def tgd_list(tgds: Mapping[int, Decimal], constellation: Constellation) -> str:
    """List Tgds for ODTK's catalog, as a table that a spreadsheet takes too."""
    style = Style()
    text = "SVN\tPRN\tTgd (s)\n"
    for svn, tgd in sorted(tgds.items()):
        text += f"{svn}\t{constellation.prn(svn)}\t{style.spell(tgd)}\n"
    return text


# The table of changes, for a spreadsheet.


def change_table(satellites: Sequence[SatelliteChanges], source: str, decimal_mark: str) -> list[list[str]]:
    """List the changes under headings, as cells that a spreadsheet reads as numbers or as mere text."""
    source = _text_cell(source)

    rows = [list(_TABLE_HEADINGS)]
    for satellite in satellites:
        svn = str(satellite.svn)
        if satellite.action is Action.REMOVE:
            rows.append([svn, "all", "", "removed", "", "", source])
        for change in satellite.changes:
            rows.append(
                [
                    svn,
                    change.signal,
                    _number_cell(change.old, Unit.NANOSECONDS, decimal_mark),
                    _number_cell(change.new, Unit.NANOSECONDS, decimal_mark),
                    _number_cell(change.difference, Unit.NANOSECONDS, decimal_mark, _DIFFERENCE_PLACES),
                    _number_cell(change.difference, Unit.METRES, decimal_mark, _DIFFERENCE_PLACES),
                    _source_cell(source, change),
                ]
            )
    return rows


def _text_cell(text: str) -> str:
    """Return the text on one line and without quotes, so that it stays in one cell."""
    words = printable(text).replace('"', "").split()
    cell = " ".join(words)
    if cell.startswith(_FORMULA_STARTS):
        return f"'{cell}"  # or it would run as a formula
    return cell


def _number_cell(delay: Decimal | None, unit: Unit, decimal_mark: str, places: int | None = None) -> str:
    """Return the delay without an exponent, and with all its digits unless `places` is given."""
    if delay is None:
        return ""
    if is_not_available(delay):
        return NOT_AVAILABLE_TEXT

    amount = unit.from_seconds(delay)
    amount = amount.normalize() if places is None else round(amount, places)
    return f"{amount:f}".replace(".", decimal_mark)


def _source_cell(source: str, change: Change) -> str:
    """Add the message and its time, as in "day.rnx (CNAV, 2025-06-04 11:00:00)"."""
    details = [detail for detail in (change.message, time_text(change)) if detail]
    if change.changed_by:
        details.append(f"changed by {change.changed_by}")
    if not details:
        return source
    return f"{source} ({', '.join(details)})"
