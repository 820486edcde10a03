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
from iscedit.isc.checks.problems import Problem
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.loading import read_document
from iscedit.isc.provenance import constellation_for
from iscedit.isc.syntax.marks import read_day
from iscedit.knowledge.learning import load_constellation
from iscedit.system.errors import IscError

TROUBLE = 2


class CheckedFile(NamedTuple):
    document: Document
    constellation: Constellation  # of its system
    problems: list[Problem]


def open_checked(file: str, options: Namespace, known: Constellation) -> CheckedFile:
    with naming(file):
        document = read_document(Path(file))
    constellation = constellation_for(document, Path(file), known, options.system)
    if options.date:
        constellation = constellation._replace(day=read_day(options.date))
    return CheckedFile(document, constellation, Validator(constellation).problems(document))


def load_known() -> Constellation:
    constellation, complaints = load_constellation()
    for complaint in complaints:
        complain(complaint)
    return constellation


def expanded(names: Iterable[str]) -> list[str]:
    """Expand * and ?, as cmd and PowerShell do not. A pattern that finds nothing stays, to be reported."""
    return [
        match
        for name in names
        for match in (not os.path.lexists(name) and sorted(glob.glob(name.replace("[", "[[]")))) or [name]
    ]


def say(text: str) -> None:
    """Print to standard error, without the minus sign that a Windows console may lack."""
    print(plain(text), file=sys.stderr)


def plain(text: str) -> str:
    return text.replace("−", "-")


def complain(message: str) -> None:
    say(f"iscedit: {message}")


@contextmanager
def naming(file: str) -> Iterator[None]:
    try:
        yield
    except IscError as error:
        raise IscError(f"{file}: {error}") from error
