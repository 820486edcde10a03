"""What all subcommands do with their arguments and their failures."""

import glob
import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation, current_constellation
from iscedit.isc.checks.problems import Problem
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.provenance import constellation_for
from iscedit.isc.storage import read_document
from iscedit.system.errors import IscError

TROUBLE = 2


class Checked(NamedTuple):
    document: Document
    constellation: Constellation  # of its system
    problems: list[Problem]


def checked(file: str, options: Namespace, known: Constellation) -> Checked:
    with about(file):
        document = read_document(Path(file))
    constellation = constellation_for(document, Path(file), known, options.system)
    return Checked(document, constellation, Validator(constellation).problems(document))


def knowledge() -> Constellation:
    constellation, complaints = current_constellation()
    for complaint in complaints:
        complain(complaint)
    return constellation


def expanded(names: Iterable[str]) -> list[str]:
    """cmd and PowerShell leave * and ? to the program. A pattern that finds nothing stays, to be reported."""
    return [
        match
        for name in names
        for match in (not os.path.lexists(name) and sorted(glob.glob(name.replace("[", "[[]")))) or [name]
    ]


def say(text: str) -> None:
    """Beside the results. A Windows console may lack the minus sign, and a pipe there surely does."""
    print(plain(text), file=sys.stderr)


def plain(text: str) -> str:
    return text.replace("−", "-")


def complain(message: str) -> None:
    say(f"iscedit: {message}")


@contextmanager
def about(file: str) -> Iterator[None]:
    try:
        yield
    except IscError as error:
        raise IscError(f"{file}: {error}") from error
