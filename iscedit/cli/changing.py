"""Run the subcommands that print changes, and write them if asked to. Each returns its exit status."""

from argparse import Namespace
from pathlib import Path

from iscedit.changes import report
from iscedit.changes.proposal import TGD_REMINDER, Proposal, SatelliteChanges, applied, changes_tgd
from iscedit.changes.update.proposing import propose_update
from iscedit.changes.update.source import no_value_message, old_source_day
from iscedit.cli.importing import propose_import
from iscedit.cli.inputs import (
    FINDINGS,
    SUCCESS,
    TROUBLE,
    CheckedFile,
    complain,
    expand_patterns,
    load_and_complain,
    naming_in_errors,
    open_checked,
    say,
    with_ascii_minus,
)
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import LARGE_CHANGE_TEXT
from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.sinex import read_metadata
from iscedit.isc.checks.file_rules import TIDY
from iscedit.isc.checks.problems import Severity
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.editing.marks import with_date
from iscedit.isc.editing.notes import comments_among_records, with_comments_moved_up
from iscedit.isc.editing.tidy import quirks_in, tidied
from iscedit.isc.loading import read_document
from iscedit.isc.syntax.marks import read_day
from iscedit.knowledge.forgetting import forget_all, learnt_items
from iscedit.knowledge.learning import learnable, remember
from iscedit.system.errors import IscError
from iscedit.system.files import write_atomically
from iscedit.system.text import counted, listed

# A message lists so many of these, and only counts the rest.
_MAX_LISTED_CHANGES = 8


def update(options: Namespace) -> int:
    if not options.navigation and not options.built_in:
        raise IscError("There is nothing to update from. Name a navigation file, or add --built-in.")

    file = open_checked(options.file, options, _load_with_metadata(options.metadata))
    constellation = file.constellation
    system = constellation.system
    if any(assigned.system is not system for assigned in options.assign):
        raise IscError(f"The file is for {system}, but --assign names a {system.other} PRN. See --system.")

    # Read the navigation files. If any of them is refused, none is used.
    paths = [Path(name) for name in expand_patterns(options.navigation)]
    broadcast = read_broadcast(paths, system, constellation.table, constellation.day)
    if broadcast.refused:
        for refusal in broadcast.refused:
            complain(refusal)
        return TROUBLE

    if paths and not broadcast.has_values and not broadcast.late_days:
        raise IscError(no_value_message(broadcast))

    svn_of_prn = {assigned.prn: assigned.svn for assigned in options.assign}
    proposal = propose_update(
        file.document, constellation, broadcast, svn_of_prn, options.built_in, derive=options.built_in
    )
    has_values = proposal.received or options.built_in
    if options.date and not has_values:
        causes = " ".join(proposal.skipped + proposal.notes)
        raise IscError(f"No record could be used, so nothing was written and the date stays. {causes}")

    updated = _carry_out(proposal, file, options)

    # Point to the options that would have helped.
    if proposal.skipped and proposal.unresolved_prns:
        prn = system.prn_name(proposal.unresolved_prns[0])
        say(f"note: Give the SVN with --assign {prn}=SVN, or a newer satellite table with --metadata SNX.")
    known_days = constellation.known_days()
    if not paths and known_days.age_note:
        say(f"note: This update uses {known_days}. {known_days.age_note}")
    source_day = old_source_day(broadcast, constellation)
    if source_day and not options.date:
        advice = f"To reprocess that time, add --date {source_day}."
        say(f"note: The navigation data is from {source_day}. {advice}")

    if options.output or options.in_place:
        _learn(proposal, updated)
    return FINDINGS if proposal.skipped else SUCCESS


def _load_with_metadata(metadata_name: str | None) -> Constellation:
    """Load the constellation, with the satellite table of the metadata file if one is named."""
    constellation = load_and_complain()
    if not metadata_name:
        return constellation
    with naming_in_errors(metadata_name):
        return constellation._replace(table=read_metadata(Path(metadata_name)))


def _learn(proposal: Proposal, updated: Document) -> None:
    """Remember the broadcasts of a written update. A failure costs a message, and never the update."""
    # --assign is for one run, so nothing is learnt that rests on it.
    received_days = [received for received in proposal.received if not received.assignment]
    try:
        remember(learnable(updated, received_days))
    except IscError as error:
        complain(str(error))


def import_table(options: Namespace) -> int:
    file = open_checked(options.file, options, load_and_complain())
    with naming_in_errors(options.table):
        proposal = propose_import(file, options)

    _carry_out(proposal, file, options)
    return FINDINGS if proposal.skipped else SUCCESS


def tidy(options: Namespace) -> int:
    file = open_checked(options.file, options, load_and_complain())
    result = tidied(file.document)

    comments = comments_among_records(result)
    if options.move_notes:
        result = with_comments_moved_up(result)

    _write_if_asked(result, file, options)

    comment_lines = counted(len(comments), "comment line")
    if comments and options.move_notes:
        print(f"{comment_lines} moved above the records")
    elif comments:
        say(
            f"note: The file has {comment_lines} among the records, which ODTK may not read. "
            "Add --move-notes to move such comments above the records."
        )

    # Say what was mended.
    remaining_quirks = quirks_in(result)
    for quirk, lines in quirks_in(file.document).items():
        remaining_lines = remaining_quirks.get(quirk, ())
        if len(remaining_lines) < len(lines):
            print(f"line {listed(lines)}: {quirk.value}")
    print("no changes" if result == file.document else "tidied; no value changes")

    # Say what could not be mended.
    status = SUCCESS
    for problem in Validator(file.constellation).problems(result):
        if problem.severity is Severity.ERROR or TIDY in problem.fixes:
            say(f"skipped: line {problem.line}: {problem.message}")
            status = FINDINGS
    return status


def learnt(options: Namespace) -> int:
    if options.forget == "all":
        forget_all()
        return SUCCESS

    items, complaints = learnt_items()
    for complaint in complaints:
        complain(complaint)

    if options.forget:
        day = read_day(options.forget)
        items = [item for item in items if item.day == day]
    if not items:
        say(f"Nothing was learnt for {options.forget}." if options.forget else "Nothing has been learnt yet.")

    for item in items:
        line = with_ascii_minus(f"{item.day}  {item.kind:<9}  {item.details}")
        if options.forget:
            item.forget()
            print(f"forgot {line}")
        else:
            print(line)
    return TROUBLE if complaints else SUCCESS


def _carry_out(proposal: Proposal, file: CheckedFile, options: Namespace) -> Document:
    """Make the changes that need no decision, write them if asked to, and report. Return the result."""
    changes = proposal.ticked()
    result = applied(file.document, changes, proposal.comment_on(changes))
    notes = proposal.cautions + proposal.notes

    if options.date:
        day = file.constellation.day
        dated = with_date(result, day)
        if dated != result:
            notes.append(f"The file's date changes to {day or 'today'}.")
        result = dated

    _write_if_asked(result, file, options)

    # The changes go to standard output, and all remarks to standard error.
    for line in report.lines(changes):
        print(line)
    print(report.summary(changes))

    for problem in file.problems:
        if problem.severity is Severity.ERROR:
            say(problem.located(file.name))
    for note in notes + _notes_on(changes):
        say(f"note: {note}")
    for cause in proposal.skipped:
        say(f"skipped: {cause}")
    return result


def _notes_on(changes: list[SatelliteChanges]) -> list[str]:
    notes = []
    if large := report.large_changes(changes):
        meaning = f"over {LARGE_CHANGE_TEXT}, or between a number and n/a"
        notes.append(f"{report.large_summary(large)} ({meaning}): {listed(large, _MAX_LISTED_CHANGES)}.")
    if changes_tgd(changes):
        notes.append(f"Tgd changes. {TGD_REMINDER}")
    return notes


def _write_if_asked(result: Document, file: CheckedFile, options: Namespace) -> None:
    """Write the result to the file of -o. With --in-place, replace the file itself if anything changes."""
    if options.output:
        with naming_in_errors(options.output):
            write_atomically(Path(options.output), result.to_bytes())
    elif options.in_place and result != file.document:
        path = Path(file.name)
        with naming_in_errors(file.name):
            if read_document(path) != file.document:
                raise IscError("Another program changed it meanwhile, so nothing was written. Try again.")
            write_atomically(path, result.to_bytes())
