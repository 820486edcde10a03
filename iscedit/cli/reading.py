"""Run the subcommands that only read. Each returns its exit status."""

from argparse import Namespace
from pathlib import Path

from iscedit.changes import report
from iscedit.changes.compare import propose_other
from iscedit.cli.inputs import TROUBLE, complain, expanded, load_known, naming, open_checked, plain, say
from iscedit.isc.checks.problems import Severity
from iscedit.isc.export.text import exported, to_csv
from iscedit.system.errors import IscError
from iscedit.system.files import write_atomically


def check(options: Namespace) -> int:
    status, known = 0, load_known()
    for file in expanded(options.files):
        try:
            document, constellation, problems = open_checked(file, options, known)
        except IscError as error:
            complain(str(error))
            status = TROUBLE
            continue
        for problem in problems:
            print(plain(problem.located(file)))
            status = max(status, int(options.strict or problem.severity is Severity.ERROR))
        if (checked_against := constellation.known_days(document.svns)).caution:
            say(f"note: {file} was checked against {checked_against}. {checked_against.caution}")
    return status


def export(options: Namespace) -> int:
    document, constellation, problems = open_checked(options.file, options, load_known())
    for problem in problems:
        say(problem.located(options.file))
    if not options.output:
        print(to_csv(document), end="")
    else:
        with naming(options.output):
            if (output := Path(options.output)).resolve() == Path(options.file).resolve():
                raise IscError("This is the ISC file itself; export under another name.")
            write_atomically(output, exported(document, constellation, output))
    return int(any(problem.affects_values for problem in problems))


def diff(options: Namespace) -> int:
    known, files = load_known(), (options.first, options.second)
    first, second = both = [open_checked(file, options, known) for file in files]
    proposal = propose_other(first.document, second.document, first.constellation)
    for line in report.lines(proposal.satellites):
        print(line)
    doubts = [
        problem.located(file)
        for file, each in zip(files, both, strict=True)
        for problem in each.problems
        if problem.affects_values
    ]
    for remark in doubts + [f"note: {note}" for note in proposal.cautions + proposal.notes]:
        say(remark)
    return TROUBLE if doubts else int(bool(proposal.satellites))
