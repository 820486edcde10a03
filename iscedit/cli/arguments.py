"""Define the command line's grammar, and run the subcommand that it names."""

import argparse
import re
import sys
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, redirect_stdout
from typing import TypeAlias

from iscedit.cli import changing, reading
from iscedit.cli.importing import ColumnFlag
from iscedit.cli.inputs import SUCCESS, TROUBLE, AssignedPrn, complain
from iscedit.cli.output import Output
from iscedit.gnss.signals import SYSTEM_OF_LETTER
from iscedit.gnss.units import KNOWN_UNITS, UNIT_NAMED
from iscedit.isc.syntax.marks import read_day
from iscedit.isc.syntax.numbers import svn_or_none
from iscedit.system.errors import IscError, cause_of
from iscedit.system.text import capitalised
from iscedit.system.version import VERSION
from iscedit.tables.roles import role_named

_ROLES = "svn, prn, signal, value, a signal such as L1M, a satellite such as SVN74, unit or ignore"

_Subcommand = Callable[[argparse.Namespace], int]  # takes the options, and returns the exit status
_Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

_ASSIGNMENT = r"(?P<letter>[GJ])(?P<prn>[0-9]{1,2})=0*(?P<svn>[1-9][0-9]{0,8})"  # G13=83 or G13=083


def run(arguments: Sequence[str]) -> int:
    """Run the subcommand, and return its exit status. Output that is lost is trouble, whatever was found."""
    output = Output(sys.stdout)
    messages = Output(sys.stderr)
    with redirect_stdout(output), redirect_stderr(messages):
        status = _parse_and_run(arguments)

        output.flush()  # so that a failure shows here, and not at the exit
        if output.failure and not output.is_closed_pipe:
            complain(f"The output cannot be written: {cause_of(output.failure)}.")
        messages.flush()
    return TROUBLE if output.failure or messages.failure else status


def _parse_and_run(arguments: Sequence[str]) -> int:
    try:
        options = _parser().parse_args(arguments)
    except SystemExit as stop:  # argparse has printed the help, the version or a complaint
        return TROUBLE if stop.code else SUCCESS

    subcommand: _Subcommand = options.run
    try:
        return subcommand(options)
    except IscError as error:
        complain(str(error))
        return TROUBLE


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="iscedit",
        usage="iscedit [FILE]\n       iscedit COMMAND ...",
        description="Edit the ISC file of Ansys ODTK. Without a command, open the window.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"iscedit {VERSION}")

    # The name of a new subcommand must also go into `_SUBCOMMANDS`, in this package's `__init__.py`.
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True, prog="iscedit")
    _add_check(subparsers)
    _add_export(subparsers)
    _add_update(subparsers)
    _add_import(subparsers)
    _add_tidy(subparsers)
    _add_diff(subparsers)
    _add_learnt(subparsers)
    return parser


# The subcommands.


def _add_check(subparsers: _Subparsers) -> None:
    parser = _add_subcommand(
        subparsers,
        "check",
        reading.check,
        summary="list the errors and warnings in files",
        exit_statuses="0 no errors, 1 errors, 2 a file cannot be opened",
    )
    parser.add_argument("files", metavar="FILE", nargs="+")
    parser.add_argument("--strict", action="store_true", help="exit with 1 on warnings too")
    _add_date_option(parser, purpose="check against the values of this day")
    _add_system_option(parser)


def _add_export(subparsers: _Subparsers) -> None:
    parser = _add_subcommand(
        subparsers,
        "export",
        reading.export,
        summary="print the values as CSV, in seconds, or write them to a workbook",
        exit_statuses="0 done, 1 an error in the file leaves a value uncertain, 2 could not read or write",
    )
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "-o", dest="output", metavar="OUT", help="write to OUT, as .xlsx, .tsv or CSV by its name"
    )
    _add_system_option(parser)


def _add_update(subparsers: _Subparsers) -> None:
    parser = _add_changing_subcommand(
        subparsers,
        "update",
        changing.update,
        changes="the changes that navigation files or the built-in values bring",
    )
    navigation = parser.add_argument(
        "navigation",
        metavar="NAV",
        nargs="+",
        default=[],
        help="a RINEX navigation file, packed (gzip, .Z, zip) or not",
    )
    navigation.required = False  # unlike nargs="*", this still lets options stand before it
    parser.add_argument(
        "--built-in",
        action="store_true",
        help="use the built-in values for all that NAV lacks, and derive the ISCs where NAV has only Tgd; "
        "NAV may then be left out",
    )
    parser.add_argument("--metadata", metavar="SNX", help="look up PRNs in this IGS satellite metadata file")
    parser.add_argument(
        "--assign",
        metavar="G13=83",
        action="append",
        default=[],
        type=_read_assignment,
        help="say which SVN has a PRN, if the satellite table is out of date; may be repeated",
    )
    _add_date_option(parser, purpose="update to the values of this day, and note the day in the file")
    _add_system_option(parser)


def _add_import(subparsers: _Subparsers) -> None:
    parser = _add_changing_subcommand(
        subparsers,
        "import",
        changing.import_table,
        changes="the values in a table with headings",
    )
    parser.add_argument(
        "table", metavar="TABLE", help="a workbook (.xlsx), CSV, or text from a spreadsheet or a PDF"
    )
    parser.add_argument("--sheet", metavar="NAME", help="the workbook's sheet, if several hold a table")
    parser.add_argument(
        "--unit",
        choices=UNIT_NAMED,
        type=str.lower,
        metavar="UNIT",
        help=f"{KNOWN_UNITS}, if TABLE names none",
    )
    parser.add_argument(
        "--column",
        metavar="COLUMN=ROLE",
        action="append",
        default=[],
        type=_column_flag,
        help="say what a column holds; may be repeated. "
        f"COLUMN is a heading or a number from 1, and ROLE is {_ROLES}",
    )
    parser.add_argument("--svn", metavar="SVN", type=_svn, help="the satellite, if TABLE names none")
    _add_system_option(parser)


def _column_flag(text: str) -> ColumnFlag:
    column, _, role_text = text.rpartition("=")
    role = role_named(role_text.strip())
    if not column.strip() or role is None:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a column and a role, such as 3=value; a role is {_ROLES}"
        )
    return ColumnFlag(column.strip(), role)


def _svn(text: str) -> int:
    svn = svn_or_none(text)
    if svn is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not an SVN, such as 74")
    return svn


def _add_tidy(subparsers: _Subparsers) -> None:
    parser = _add_changing_subcommand(
        subparsers,
        "tidy",
        changing.tidy,
        changes="the changes that put FILE into the plain form that ODTK reads",
    )
    parser.add_argument(
        "--move-notes", action="store_true", help="also move comments from among the records to above them"
    )


def _add_diff(subparsers: _Subparsers) -> None:
    parser = _add_subcommand(
        subparsers,
        "diff",
        reading.diff,
        summary="print the values that differ between two files",
        exit_statuses="0 the same, 1 different, 2 a file cannot be read or has an uncertain value",
    )
    parser.add_argument("first", metavar="A")
    parser.add_argument("second", metavar="B")


def _add_learnt(subparsers: _Subparsers) -> None:
    parser = _add_subcommand(
        subparsers,
        "learnt",
        changing.learnt,
        summary="list or forget the values, PRNs and satellite table remembered from earlier updates",
        exit_statuses="0 done, 2 what was learnt cannot be read or changed",
    )
    parser.add_argument(
        "--forget",
        metavar="DAY",
        type=_day_or("all"),
        help='forget what is listed for this day; "all" forgets everything',
    )


# What several subcommands share.


def _add_subcommand(
    subparsers: _Subparsers, name: str, subcommand: _Subcommand, *, summary: str, exit_statuses: str
) -> argparse.ArgumentParser:
    parser = subparsers.add_parser(
        name,
        help=summary,
        description=f"{capitalised(summary)}.",
        epilog=f"Exit status: {exit_statuses}.",
        allow_abbrev=False,
    )
    # `open_checked` reads the system and the date, even for a subcommand that lacks those options.
    parser.set_defaults(run=subcommand, system=None, date=None)
    return parser


def _add_changing_subcommand(
    subparsers: _Subparsers, name: str, subcommand: _Subcommand, *, changes: str
) -> argparse.ArgumentParser:
    """Add a subcommand that prints changes to FILE, and writes them only with -o or --in-place."""
    parser = _add_subcommand(
        subparsers,
        name,
        subcommand,
        summary=f"print {changes}; -o or --in-place writes the result",
        exit_statuses="0 done, 1 done but something was skipped, 2 could not read or write",
    )
    parser.add_argument("file", metavar="FILE")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("-o", dest="output", metavar="OUT", help="write the result to OUT")
    output.add_argument("--in-place", action="store_true", help="write the result to FILE")
    return parser


def _add_date_option(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument(
        "--date", metavar="DAY", type=_day_or("today"), help=f"{purpose}: 2023-03-12, 2023-071 or today"
    )


def _add_system_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--system",
        choices=("gps", "qzss"),
        type=str.lower,
        help="the file's system; by default it is found from the file's rows, comments or name",
    )


def _day_or(word: str) -> Callable[[str], str]:
    """Return an argument type that accepts a day or the word, and leaves it as text, in lower case."""

    def checked(text: str) -> str:
        if text.lower() != word and not read_day(text):
            raise argparse.ArgumentTypeError(
                f"{text!r} is not a day; write one such as 2023-03-12 or 2023-071, or {word!r}"
            )
        return text.lower()

    return checked


def _read_assignment(text: str) -> AssignedPrn:
    match = re.fullmatch(_ASSIGNMENT, text.upper())
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r} is not a PRN and an SVN, such as G13=83")
    return AssignedPrn(
        system=SYSTEM_OF_LETTER[match["letter"]],
        prn=int(match["prn"]),
        svn=int(match["svn"]),
    )
