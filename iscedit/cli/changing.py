"""Run the subcommands that print changes, and write them if asked to. Each returns its exit status."""

from argparse import Namespace
from pathlib import Path

from iscedit.changes import report
from iscedit.changes.proposal import TGD_REMINDER, Proposal, applied, changes_tgd
from iscedit.changes.table_import import needs_unit, propose_table, tables_in
from iscedit.changes.update.proposing import propose_update
from iscedit.cli.inputs import (
    TROUBLE,
    CheckedFile,
    complain,
    expanded,
    load_known,
    naming,
    open_checked,
    plain,
    say,
)
from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.sinex import read_metadata
from iscedit.gnss.units import UNIT_NAMED
from iscedit.isc.checks.file_rules import TIDY
from iscedit.isc.checks.problems import Severity
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.editing.marks import with_date
from iscedit.isc.editing.notes import comments_among_records, with_comments_moved_up
from iscedit.isc.editing.tidy import quirks_in, tidied
from iscedit.isc.loading import load_file, read_document
from iscedit.isc.syntax.marks import read_day
from iscedit.knowledge.forgetting import forget_all, learnt_items
from iscedit.knowledge.learning import learnable, remember
from iscedit.system.errors import IscError
from iscedit.system.files import write_atomically
from iscedit.system.text import counted, listed, quoted


def update(options: Namespace) -> int:
    if not (options.navigation or options.built_in):
        raise IscError("update needs navigation files (NAV), or --built-in.")
    known = load_known()
    if options.metadata:
        with naming(options.metadata):
            known = known._replace(table=read_metadata(Path(options.metadata)))
    document, constellation, _ = file = open_checked(options.file, options, known)
    system = constellation.system
    if any(named is not system for named, _, _ in options.assign):
        raise IscError(f"--assign names a PRN that is not {system}; see --system.")
    paths = list(map(Path, expanded(options.navigation)))
    broadcast = read_broadcast(paths, system, constellation.table, constellation.day)
    for refusal in broadcast.refused:
        complain(refusal)
    if broadcast.refused:
        return TROUBLE
    assigned = {prn: svn for _, prn, svn in options.assign}
    proposal = propose_update(
        document, constellation, broadcast, assigned, options.built_in, derive=options.built_in
    )
    if options.date and not (proposal.received or options.built_in):
        causes = " ".join(proposal.skipped + proposal.notes)
        raise IscError(f"No record could be used, so nothing was written and the date stays. {causes}")
    updated = _carry_out(proposal, file, options)
    if proposal.skipped and proposal.unresolved_prns:
        say(f"note: See --assign {system.prn_name(proposal.unresolved_prns[0])}=SVN and --metadata SNX.")
    if (day := proposal.old_source_day) and not options.date:
        say(f"note: The source is of {day}. If the file is for that day, say so with --date {day}.")
    if options.output or options.in_place:
        try:
            # --assign is for one run, so nothing is learnt that rests on it.
            remember(learnable(updated, [each for each in proposal.received if not each.assignment]))
        except IscError as error:
            complain(str(error))
    return int(bool(proposal.skipped))


def import_table(options: Namespace) -> int:
    document, constellation, _ = file = open_checked(options.file, options, load_known())
    unit = UNIT_NAMED.get(options.unit)
    with naming(options.table):
        tables = tables_in(load_file(Path(options.table)), constellation.system, options.sheet)
        if len(tables) > 1:
            raise IscError(
                f"Several sheets hold a table: {listed([*map(quoted, tables)], 12)}. Give --sheet NAME."
            )
        (table,) = tables.values()
        if unit is None and needs_unit(table):
            raise IscError(
                "It names no unit, and its numbers cannot be seconds. Give one, such as --unit ns."
            )
        proposal = propose_table(document, table, constellation, unit)
    _carry_out(proposal, file, options)
    return int(bool(proposal.skipped))


def tidy(options: Namespace) -> int:
    document, constellation, _ = open_checked(options.file, options, load_known())
    result = tidied(document)
    count = len(comments_among_records(result))
    among = counted(count, "comment line")
    if count and options.move_notes:
        result = with_comments_moved_up(result)
        print(f"{among} moved above the records")
    elif count:
        say(f"note: ODTK promises comments only above the records. --move-notes moves {among} there.")
    _write(result, document, options)
    left = quirks_in(result)
    mended = {
        quirk: lines for quirk, lines in quirks_in(document).items() if len(lines) > len(left.get(quirk, ()))
    }
    for quirk, lines in mended.items():
        print(f"line {listed(lines)}: {quirk.value}")
    print("no changes" if result == document else "tidied; no value changes")
    skipped = [
        each
        for each in Validator(constellation).problems(result)
        if each.severity is Severity.ERROR or TIDY in each.fixes
    ]
    for problem in skipped:
        say(f"skipped: line {problem.line}: {problem.message}")
    return int(bool(skipped))


def _carry_out(proposal: Proposal, file: CheckedFile, options: Namespace) -> Document:
    changes = proposal.ticked()
    result = unmarked = applied(file.document, changes, proposal.comment_on(changes))
    if options.date and (result := with_date(result, file.constellation.day)) != unmarked:
        proposal.notes.append(f"The file's date changes to {file.constellation.day or 'today'}.")
    _write(result, file.document, options)
    for line in [*report.lines(changes), report.summary(changes)]:
        print(line)
    for problem in file.problems:
        if problem.severity is Severity.ERROR:
            say(problem.located(options.file))
    notes = proposal.cautions + proposal.notes
    if large := report.large_changes(changes):
        notes.append(f"{report.large_summary(large)}: {listed(large, 8)}.")
    if changes_tgd(changes):
        notes.append(TGD_REMINDER)
    for note in notes:
        say(f"note: {note}")
    for reason in proposal.skipped:
        say(f"skipped: {reason}")
    return result


def _write(result: Document, original: Document, options: Namespace) -> None:
    if options.output or (options.in_place and result != original):
        with naming(options.output or options.file):
            if options.in_place and read_document(Path(options.file)) != original:
                raise IscError("It changed on disk meanwhile; nothing was written.")
            write_atomically(Path(options.output or options.file), result.to_bytes())


def learnt(options: Namespace) -> int:
    if options.forget == "all":
        forget_all()
        return 0
    items, complaints = learnt_items()
    for complaint in complaints:
        complain(complaint)
    if options.forget:
        items = [item for item in items if item.day == read_day(options.forget)]
    for item in items:
        line = f"{item.day}  {item.kind:<9}  {item.details}"
        if options.forget:
            item.forget()
        print(plain(f"forgot {line}" if options.forget else line))
    if not items:
        say(f"Nothing is learnt of {options.forget}." if options.forget else "Nothing is learnt.")
    return TROUBLE if complaints else 0
