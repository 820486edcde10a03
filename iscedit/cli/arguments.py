"""Define the command line's grammar."""

import argparse
import io
import os
import re
import sys
from collections.abc import Callable, Sequence

from iscedit.cli import changing, reading
from iscedit.cli.inputs import TROUBLE, complain
from iscedit.gnss.signals import SYSTEM_OF_LETTER, System
from iscedit.gnss.units import KNOWN_UNITS, UNIT_NAMED
from iscedit.isc.syntax.marks import read_day
from iscedit.system.errors import IscError
from iscedit.system.text import capitalised
from iscedit.system.version import VERSION


def run(arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console may lack the letters of a file's name
            stream.reconfigure(errors="backslashreplace")
    options = _parser().parse_args(arguments)
    try:
        status: int = options.run(options)
        print(end="", flush=True)
    except IscError as error:
        complain(str(error))
        return TROUBLE
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return TROUBLE
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="iscedit",
        usage="iscedit [FILE]\n       iscedit COMMAND ...",
        description="Edit the ISC file of Ansys ODTK. Without a command, open the window.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"iscedit {VERSION}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True, prog="iscedit")

    def command(
        run: Callable[[argparse.Namespace], int], name: str, does: str, exits: str
    ) -> argparse.ArgumentParser:
        subparser = subparsers.add_parser(
            name,
            help=does,
            description=f"{capitalised(does)}.",
            epilog=f"Exit status: {exits}.",
            allow_abbrev=False,
        )
        subparser.set_defaults(run=run, system=None, date=None)
        return subparser

    check = command(
        reading.check,
        "check",
        "list the errors and warnings in files",
        "0 no errors, 1 errors, 2 a file cannot be opened",
    )
    check.add_argument("files", metavar="FILE", nargs="+")
    check.add_argument("--strict", action="store_true", help="exit with 1 on warnings too")

    export = command(
        reading.export,
        "export",
        "print the values as CSV, in seconds, or write them to a workbook",
        "0 done, 1 a value is uncertain, 2 could not read or write",
    )
    export.add_argument("file", metavar="FILE")
    export.add_argument("-o", dest="output", metavar="OUT", help="write to OUT: .xlsx, .tsv, or else CSV")

    def change(run: Callable[[argparse.Namespace], int], name: str, does: str) -> argparse.ArgumentParser:
        exits = "0 done, 1 done but something was skipped, 2 could not read or write"
        subparser = command(run, name, f"print, and optionally apply, {does}", exits)
        subparser.add_argument("file", metavar="FILE")
        output = subparser.add_mutually_exclusive_group()
        output.add_argument("-o", dest="output", metavar="OUT", help="write the result to OUT")
        output.add_argument("--in-place", action="store_true", help="write the result to FILE")
        return subparser

    update = change(changing.update, "update", "the changes from navigation files or the built-in values")
    navigation = update.add_argument(
        "navigation", metavar="NAV", nargs="+", default=[], help="RINEX: plain, gzip, .Z or zip"
    )
    navigation.required = False  # unlike nargs="*", this still lets options stand before it
    update.add_argument(
        "--built-in",
        action="store_true",
        help="use the built-in values, and derive ISCs from LNAV's Tgd; NAV may then be left out",
    )
    update.add_argument("--metadata", metavar="SNX", help="use this IGS satellite metadata file")
    update.add_argument(
        "--assign",
        metavar="G13=83",
        action="append",
        default=[],
        type=_assignment,
        help="give a PRN's SVN; may be repeated",
    )

    table = change(changing.import_table, "import", "the values in a table with headings")
    table.add_argument(
        "table", metavar="TABLE", help="a workbook (.xlsx), CSV, or text from a spreadsheet or a PDF"
    )
    table.add_argument("--sheet", metavar="NAME", help="the workbook's sheet, if several hold a table")
    table.add_argument(
        "--unit",
        choices=UNIT_NAMED,
        type=str.lower,
        metavar="UNIT",
        help=f"{KNOWN_UNITS}, if TABLE names none",
    )

    tidy = change(changing.tidy, "tidy", "the rewriting of unusual forms that ODTK may not read")
    tidy.add_argument("--move-notes", action="store_true", help="move comments among the records above them")

    diff = command(
        reading.diff,
        "diff",
        "print the values that differ between two files",
        "0 the same, 1 different, 2 trouble",
    )
    diff.add_argument("first", metavar="A")
    diff.add_argument("second", metavar="B")

    learnt = command(
        changing.learnt,
        "learnt",
        "list, or forget, the broadcasts, PRNs and metadata that were learnt",
        "0 done, 2 a store cannot be read or written",
    )
    learnt.add_argument("--forget", metavar="DAY", type=_day_or("all"), help="forget this day, or all")

    for subparser, does in (
        (check, "check for this day"),
        (update, "update to this day and mark the file so"),
    ):
        subparser.add_argument(
            "--date", metavar="DAY", type=_day_or("today"), help=f"{does}: 2023-03-12, 2023-071 or today"
        )
    for subparser in (check, export, update, table):
        subparser.add_argument(
            "--system",
            choices=("gps", "qzss"),
            type=str.lower,
            help="by default the file's rows, comments or name tell",
        )
    return parser


def _day_or(word: str) -> Callable[[str], str]:
    def checked(text: str) -> str:
        if text.lower() != word and not read_day(text):
            raise argparse.ArgumentTypeError(
                f"{text!r} is not a day such as 2023-03-12 or 2023-071, nor {word}"
            )
        return text.lower()

    return checked


def _assignment(text: str) -> tuple[System, int, int]:
    match = re.fullmatch(r"([GJ])([0-9]{1,2})=0*([1-9][0-9]{0,8})", text.upper())
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r} is not a PRN and an SVN, such as G13=83")
    return SYSTEM_OF_LETTER[match[1]], int(match[2]), int(match[3])
