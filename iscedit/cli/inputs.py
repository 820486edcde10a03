"""Open the subcommands' files, and report their failures."""

import glob
import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.signals import System
from iscedit.isc.checks.problems import Problem
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.loading import read_document
from iscedit.isc.provenance import constellation_for
from iscedit.isc.syntax.marks import read_day
from iscedit.knowledge.learning import load_constellation
from iscedit.system.errors import IscError

# The exit statuses.
SUCCESS = 0
FINDINGS = 1  # the work was done, but there are errors, differences or skipped parts
TROUBLE = 2  # the work could not be done


class AssignedPrn(NamedTuple):
    """The value of one --assign option."""

    system: System
    prn: int
    svn: int


class CheckedFile(NamedTuple):
    name: str  # as it was given on the command line
    document: Document
    constellation: Constellation  # of its system and its day
    problems: list[Problem]


def open_checked(name: str, options: Namespace, constellation: Constellation) -> CheckedFile:
    """Read and check an ISC file. The options --system and --date overrule what the file says."""
    path = Path(name)
    with naming_in_errors(name):
        document = read_document(path)

    constellation = constellation_for(document, path, constellation, options.system)
    if options.date:
        constellation = constellation._replace(day=read_day(options.date))  # "today" gives None

    problems = Validator(constellation).problems(document)
    return CheckedFile(name, document, constellation, problems)


def load_and_complain() -> Constellation:
    """Load the satellite table and the known values, and complain of each store that cannot be read."""
    constellation, complaints = load_constellation()
    for complaint in complaints:
        complain(complaint)
    return constellation


def expand_patterns(names: Iterable[str]) -> list[str]:
    """Expand * and ?, as cmd and PowerShell do not. A pattern that finds nothing stays, to be reported."""
    expanded = []
    for name in names:
        if os.path.lexists(name):
            expanded.append(name)
            continue
        pattern = name.replace("[", "[[]")  # a bracket stands for itself
        matches = sorted(glob.glob(pattern))
        expanded += matches or [name]
    return expanded


def say(text: str) -> None:
    """Print to standard error."""
    print(with_ascii_minus(text), file=sys.stderr)


def complain(message: str) -> None:
    say(f"iscedit: {message}")


def with_ascii_minus(text: str) -> str:
    """Replace the minus sign, which a Windows console may lack."""
    return text.replace("−", "-")


@contextmanager
def naming_in_errors(file_name: str) -> Iterator[None]:
    """Put the file's name before the message of any IscError that the block raises."""
    try:
        yield
    except IscError as error:
        raise IscError(f"{file_name}: {error}") from error
