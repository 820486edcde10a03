"""Run the subcommands that only read. Each returns its exit status."""

from argparse import Namespace
from pathlib import Path

from iscedit.changes import report
from iscedit.changes.compare import propose_comparison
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
from iscedit.isc.checks.problems import Severity
from iscedit.isc.export.text import exported, to_csv
from iscedit.system.errors import IscError
from iscedit.system.files import write_atomically


def check(options: Namespace) -> int:
    constellation = load_and_complain()

    worst_status = SUCCESS
    for name in expand_patterns(options.files):
        try:
            file = open_checked(name, options, constellation)
        except IscError as error:
            complain(str(error))
            status = TROUBLE
        else:
            status = _print_problems(file, is_strict=options.strict)
        worst_status = max(worst_status, status)
    return worst_status


def _print_problems(file: CheckedFile, is_strict: bool) -> int:
    """Print the result of checking one file, and return the exit status that it calls for."""
    status = SUCCESS
    for problem in file.problems:
        print(with_ascii_minus(problem.located(file.name)))
        if is_strict or problem.severity is Severity.ERROR:
            status = FINDINGS

    known_days = file.constellation.known_days(file.document.svns)
    if known_days.caution:
        say(f"note: {file.name} was checked against {known_days}. {known_days.caution}")
    return status


def export(options: Namespace) -> int:
    file = open_checked(options.file, options, load_and_complain())
    for problem in file.problems:
        say(problem.located(file.name))

    if options.output:
        output = Path(options.output)
        with naming_in_errors(options.output):
            if output.resolve() == Path(file.name).resolve():
                raise IscError("This is the ISC file itself. Export under another name.")
            write_atomically(output, exported(file.document, file.constellation, output))
    else:
        print(to_csv(file.document), end="")

    has_uncertain_values = any(problem.affects_values for problem in file.problems)
    return FINDINGS if has_uncertain_values else SUCCESS


def diff(options: Namespace) -> int:
    constellation = load_and_complain()
    first = open_checked(options.first, options, constellation)
    second = open_checked(options.second, options, constellation)

    proposal = propose_comparison(first.document, second.document, first.constellation)
    for line in report.lines(proposal.satellites):
        print(line)

    has_uncertain_values = False
    for file in (first, second):
        for problem in file.problems:
            if problem.affects_values:
                say(problem.located(file.name))
                has_uncertain_values = True
    for note in proposal.cautions + proposal.notes:
        say(f"note: {note}")

    if has_uncertain_values:
        return TROUBLE
    return FINDINGS if proposal.satellites else SUCCESS
