"""The subcommands. Each returns its exit status."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from iscedit.changes import report
from iscedit.changes.compare import propose_other
from iscedit.changes.proposal import TGD_REMINDER, applied, changes_tgd
from iscedit.changes.update import propose_update
from iscedit.gnss.rinex.broadcast import read_broadcast
from iscedit.gnss.satellites import SatelliteTable, current_table
from iscedit.gnss.signals import System
from iscedit.gnss.sinex import read_metadata
from iscedit.isc.checks.problems import Problem, Severity
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.export import to_csv
from iscedit.isc.storage import read_document, system_named_in
from iscedit.system.errors import IscError
from iscedit.system.files import write_atomically

TROUBLE = 2


def check(options: Namespace) -> int:
    status, table = 0, _table()
    for file in options.files:
        try:
            _, problems = _checked(file, options, table)
        except IscError as error:
            complain(str(error))
            status = TROUBLE
            continue
        for problem in problems:
            print(problem.located(file))
            status = max(status, int(problem.severity is Severity.ERROR))
    return status


def export(options: Namespace) -> int:
    document, problems = _checked(options.file, options, _table())
    for problem in problems:
        print(problem.located(options.file), file=sys.stderr)
    print(to_csv(document), end="")
    return int(any(problem.casts_doubt for problem in problems))


def update(options: Namespace) -> int:
    if options.metadata:
        with _about(options.metadata):
            table = read_metadata(Path(options.metadata))
    else:
        table = _table()
    system = _system(options.file, options)
    if any(named is not system for named, _, _ in options.assign):
        raise IscError(f"--assign names a PRN that is not {system}; see --system.")
    document, problems = _checked(options.file, options, table)
    broadcast = read_broadcast(options.navigation, system, table)
    for refusal in broadcast.refused:
        complain(refusal)
    if broadcast.refused:
        return TROUBLE
    proposal = propose_update(document, broadcast, {prn: svn for _, prn, svn in options.assign})
    updated = applied(document, proposal.satellites, proposal.comment)
    if options.output or (options.in_place and updated != document):
        with _about(options.output or options.file):
            if options.in_place and read_document(Path(options.file)) != document:
                raise IscError("It changed on disk during the update; nothing was written.")
            write_atomically(Path(options.output or options.file), updated.to_bytes())

    for line in [*report.lines(proposal.satellites), report.summary(proposal.satellites)]:
        print(line)
    for problem in problems:
        if problem.severity is Severity.ERROR:
            print(problem.located(options.file), file=sys.stderr)
    for note in proposal.cautions + proposal.notes + [TGD_REMINDER] * changes_tgd(proposal.satellites):
        print(f"note: {note.replace('−', '-')}", file=sys.stderr)
    for reason in proposal.skipped:
        print(f"skipped: {reason}", file=sys.stderr)
    if proposal.skipped and proposal.doubtful_prns:
        example = system.prn_name(proposal.doubtful_prns[0])
        print(f"note: See --assign {example}=SVN and --metadata SNX.", file=sys.stderr)
    return int(bool(proposal.skipped))


def diff(options: Namespace) -> int:
    table = _table()
    documents, doubts = [], []
    for file in (options.first, options.second):
        document, problems = _checked(file, options, table)
        documents.append(document)
        doubts += [problem.located(file) for problem in problems if problem.casts_doubt]
    proposal = propose_other(documents[0], documents[1], _system(options.first, options), table)
    for line in report.lines(proposal.satellites):
        print(line)
    for doubt in doubts:
        print(doubt, file=sys.stderr)
    return TROUBLE if doubts else int(bool(proposal.satellites))


def complain(message: str) -> None:
    print(f"iscedit: {message}", file=sys.stderr)


@contextmanager
def _about(file: str) -> Iterator[None]:
    try:
        yield
    except IscError as error:
        raise IscError(f"{file}: {error}") from error


def _checked(file: str, options: Namespace, table: SatelliteTable) -> tuple[Document, list[Problem]]:
    with _about(file):
        document = read_document(Path(file))
    return document, Validator(_system(file, options), table).problems(document)


def _system(file: str, options: Namespace) -> System:
    return System(options.system.upper()) if options.system else system_named_in(Path(file))


def _table() -> SatelliteTable:
    table, complaint = current_table()
    if complaint:
        complain(complaint)
    return table
