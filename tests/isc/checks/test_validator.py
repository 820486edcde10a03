"""The checks that need no known values: the form of the file, and what each block can send."""

import pytest

from iscedit.gnss.signals import System
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.editing.tidy import tidied
from iscedit.isc.export.text import to_csv
from tests.builders import HEADER, NA, ROWS, isc_text, record, steps_of, token

CLEAN = isc_text()
CELL = token(-71)  # SVN 62, L1CA
VERSION_LINE = 1
TITLE_LINE = 2
HEADER_LINE = 3
SVN_62_LINE = 5


@pytest.fixture
def check(gps):
    def check(text, system=System.GPS):
        return Validator(gps._replace(system=system)).problems(Document(text))

    return check


def test_a_clean_file_has_no_problem(check):
    assert check(CLEAN) == []


def error(name, old, new, line, cause, *, affects_values=True):
    """Name a case in which replacing `old` by `new` in the clean file makes one error."""
    return pytest.param(old, new, line, cause, affects_values, id=name)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause", "affects_values"),
    [
        # The version record
        error(
            "no version",
            "ODTK.V.6.4.0;\r\n",
            "",
            VERSION_LINE,
            "version record is missing",
            affects_values=False,
        ),
        error("no semicolon", "6.4.0;", "6.4.0", VERSION_LINE, "malformed", affects_values=False),
        error("spaces in the version", "ODTK.V.", "ODTK V ", VERSION_LINE, "malformed", affects_values=False),
        # Lines that are no record
        error(
            "bare text",
            "// Delays",
            "Delays",
            TITLE_LINE,
            "is not a comment",
            affects_values=False,
        ),
        error(
            "bare date",
            "// Delays, in seconds",
            "12 March 2024",
            TITLE_LINE,
            "is not a comment",
            affects_values=False,
        ),
        error(
            "second version",
            "// Delays, in seconds",
            "ODTK.V.7.0.0;",
            TITLE_LINE,
            "second version record",
            affects_values=False,
        ),
        error("loose numbers", "// Delays, in seconds", "1.1E-07 0.0", TITLE_LINE, "rest of a broken line"),
        # Values
        error("nine fields", CELL + "\t", "", SVN_62_LINE, "too few fields (9"),
        error("eleven fields", CELL, CELL + " 0", SVN_62_LINE, "too many fields (11"),
        error("nan", CELL, "nan", SVN_62_LINE, "not a finite number"),
        error("inf", CELL, "inf", SVN_62_LINE, "not a finite number"),
        error("minus infinity", CELL, "-Infinity", SVN_62_LINE, "not a finite number"),
        error("underscore", CELL, "1_0", SVN_62_LINE, "not a number"),
        error("empty exponent", CELL, "1e", SVN_62_LINE, "not a number"),
        error("two signs", CELL, "--1e-9", SVN_62_LINE, "not a number"),
        error("hexadecimal", CELL, "0x1p-30", SVN_62_LINE, "not a number"),
        error("full-width digit", CELL, "\uff11e-9", SVN_62_LINE, "not a number"),
        error("exponent without E", CELL, "1.0-09", SVN_62_LINE, "not a number"),
        error("huge exponent", CELL, "1E+999999999", SVN_62_LINE, "exponent"),
        error("exponent of 50 digits", CELL, "1E-" + "9" * 50, SVN_62_LINE, "exponent"),
        error("megabyte token", CELL, "1" * 10**6, SVN_62_LINE, "1000000 characters"),
        error("nanoseconds", CELL, "-2.066", SVN_62_LINE, "beyond ±119.2 ns"),
        error("just out of range", CELL, "1.193E-07", SVN_62_LINE, "beyond"),
        # SVNs
        error("SVN zero", "62\t", "0\t", SVN_62_LINE, "not a positive whole"),
        error("negative SVN", "62\t", "-62\t", SVN_62_LINE, "not a positive whole"),
        error("decimal SVN", "62\t", "62.0\t", SVN_62_LINE, "not a positive whole"),
        error("SVN with a letter", "62\t", "G62\t", SVN_62_LINE, "not a positive whole"),
        error("Arabic-Indic SVN", "62\t", "\u0666\t", SVN_62_LINE, "not a positive whole"),
        error("long SVN", "62\t", "6" * 9000 + "\t", SVN_62_LINE, "9000 digits"),
        error("repeated SVN", "62\t", "050\t", SVN_62_LINE, "repeated. It is on line 4"),
        # The column header
        error("swapped headings", "L1Cp\tL1Cd", "L1Cd\tL1Cp", HEADER_LINE, '"L1Cd" where ODTK reads L1Cp'),
        error("PRN heading", "SVN", "PRN", HEADER_LINE, '"PRN" where ODTK reads SVN'),
        error(
            "words after the headings",
            "L1M\tL2M",
            "L2M L1M all in seconds, 2024 // Tgd unused",
            HEADER_LINE,
            '"L2M" where',
        ),
        error(
            "words before the headings",
            "SVN\tTgd\tL1CA",
            "Order of columns: SVN ISC L1CA Tgd",
            HEADER_LINE,
            '"L1CA" where',
        ),
        error(
            "reversed headings",
            HEADER,
            "// Columns: " + " ".join(reversed(HEADER.split()[1:])),
            HEADER_LINE,
            "column header",
        ),
    ],
)
def test_errors_name_their_cause(check, old, new, line, cause, affects_values):
    problems = check(CLEAN.replace(old, new))

    (problem,) = [problem for problem in problems if problem.severity == "error"]
    assert problem.line == line
    assert problem.affects_values == affects_values
    assert cause in problem.message
    assert len(problem.message) < 200


@pytest.mark.parametrize(
    "start",
    [
        pytest.param("SVN# Tgd L1CA", id="number sign"),
        pytest.param("SVN No. Tgd(s) L1 C/A", id="units and spaces"),
        pytest.param("Sat T_GD ISC_L1CA", id="other names"),
        pytest.param("Tgd unused: SVN Tgd L1CA", id="remark first"),
    ],
)
def test_headers_may_be_spelled_freely(check, start):
    assert check(CLEAN.replace("SVN\tTgd\tL1CA", start)) == []


@pytest.mark.parametrize(
    "remark",
    [
        pytest.param("Updated: SVN, L2C, L5I5", id="what was updated"),
        pytest.param(
            "Tgd L1CA L2C L5I5 L5Q5 broadcast; L1Cp L1Cd L1M L2M factory", id="where the values are from"
        ),
        pytest.param("SVN 66: L1CA L2C L5I5 L5Q5", id="about one satellite"),
        pytest.param("L1CA, L2C, L5I5, L5Q5", id="a list of signals"),
        pytest.param("SVN list with L2C and L1CA from CNAV", id="a sentence"),
    ],
)
def test_remarks_about_signals_are_not_headers(check, remark):
    assert check(CLEAN.replace("Delays, in seconds", remark)) == []


def test_a_problem_points_at_its_cell(check):
    text_before_cell = f"62\t{token(192)}\t"

    (problem,) = check(CLEAN.replace(CELL, "x"))

    assert problem.row == 1
    assert problem.column == 2
    assert problem.character == len(text_before_cell) + 1


@pytest.mark.parametrize(
    ("svn", "steps", "column", "cause"),
    [
        pytest.param(
            62, [1, NA, 0, 0, 2, 3, 4, 0, 0], 2, "marked not available", id="a sent signal is marked"
        ),
        pytest.param(62, [5, 0, 0, 0, 0, 0, 0, 0, 0], None, "All ISCs are zero", id="a IIF without ISCs"),
        pytest.param(50, [5, 0, 0, 0, 0, NA, NA, 0, 0], None, "All ISCs are zero", id="a IIR-M without ISCs"),
        pytest.param(50, [1, 2, 0, 0, 3, 4, NA, 0, 0], 6, "does not send", id="L5 on a IIR-M"),
        pytest.param(62, [1, 2, 3, 0, 4, 5, 6, 0, 0], 3, "does not send", id="L1C on a IIF"),
        pytest.param(43, [1, 0, 0, 0, 4, 0, 0, 0, 0], 5, "does not send", id="L2C on a IIR"),
        pytest.param(999, [1] * 9, 0, "not in the GPS satellite table", id="unknown SVN"),
    ],
)
def test_warnings_about_content(check, svn, steps, column, cause):
    (problem,) = check(isc_text({svn: steps}))

    assert problem.severity == "warning"
    assert problem.column == column
    assert cause in problem.message


def test_the_system_decides_what_an_svn_is(check):
    text = isc_text({2: [1, 0, 2, 3, 4, 5, 6, 0, 0]})

    assert check(text, System.QZSS) == []

    (problem,) = check(text, System.GPS)
    assert "one system" in problem.message
    assert problem.fixes == ()


@pytest.mark.parametrize(
    ("broken", "label"),
    [
        pytest.param(CLEAN.replace("ODTK.V.6.4.0;\r\n", ""), "Add the Version Record", id="no version"),
        pytest.param(CLEAN.replace("6.4.0;", "6.4.0"), "Write ODTK.V.6.4.0;", id="no semicolon"),
        pytest.param(CLEAN.replace("// Delays", "Delays"), "Make It a Comment", id="bare text"),
        pytest.param(CLEAN + "```\r\n", "Delete the Line", id="code fence"),
        pytest.param(CLEAN.replace(CELL, "-2.066371962428"), "Read as Nanoseconds", id="nanoseconds"),
        pytest.param(CLEAN.replace(token(NA), "n/a", 1), "Write the n/a Marker", id="marker in words"),
        pytest.param(CLEAN.replace(token(NA), "-1.19E-07", 1), "Set to n/a", id="rounded marker"),
        pytest.param(CLEAN.replace("62\t", "62.0\t"), "Write 62", id="decimal SVN"),
        pytest.param(CLEAN + record(62, ROWS[62]) + "\r\n", "Remove This Row", id="repeated row"),
        pytest.param(
            CLEAN.replace("L1Cp\tL1Cd", "L1Cd\tL1Cp"), "Correct Only the Header", id="swapped headings"
        ),
        pytest.param(
            isc_text(ROWS | {74: [-160, -7, -22, 21, *ROWS[74][4:]]}).replace("L1Cp\tL1Cd", "L1Cd\tL1Cp"),
            "Move the Values into ODTK's Order",
            id="swapped columns",
        ),
    ],
)
def test_fixes_restore_the_clean_file(check, broken, label):
    (problem,) = check(broken)
    fixes = {fix.label: fix for fix in problem.fixes}

    mended = fixes[label].edit(Document(broken))

    assert mended.text() == CLEAN


def test_a_title_above_the_version_is_an_error(check):
    text = "My ISC values\r\n" + CLEAN

    title_problem, version_problem = check(text)

    assert "below other text" in version_problem.message
    assert not title_problem.affects_values
    mended = version_problem.fixes[0].edit(Document(text))
    assert mended.lines()[:2] == ["ODTK.V.6.4.0;\r\n", "My ISC values\r\n"]


@pytest.mark.parametrize(
    "damaged",
    [
        pytest.param(record(62, ROWS[62][:5]) + "\r\n7\t1E-9\t1E-9\t1E-9", id="the next line may be SVN 7"),
        pytest.param(record(62, ROWS[62][:5]) + "\r\n1E-9\t1E-9\t1E-9", id="nine fields in two lines"),
        pytest.param(record(62, ROWS[62][:5]) + "\r\n" + "1E-9\t" * 5, id="eleven fields in two lines"),
        pytest.param(record(62, ROWS[62]).replace("E-10", "E-\r\n10", 1), id="split exponent"),
        pytest.param(record(62, ROWS[62]).replace("\t-", "\t- ", 1), id="loose minus"),
        pytest.param(record(62, ROWS[62]).replace(".", ",").replace("\t", ","), id="commas twice"),
    ],
)
def test_ambiguous_records_are_never_guessed(check, damaged):
    text = CLEAN.replace(record(62, ROWS[62]), damaged)
    document = Document(text)

    assert any(problem.affects_values and problem.row == 1 for problem in check(text))
    assert "\n62,,,,,,,,,\n" in to_csv(document)
    assert damaged in tidied(document).text()
    assert steps_of(document)[74] == ROWS[74]


def test_an_empty_field_keeps_its_column(check):
    text = CLEAN.replace("\t", ";").replace(CELL, "")

    assert steps_of(Document(text))[62] == [192, None, *ROWS[62][2:]]
    assert "SVN 62, L1CA: The field is empty" in [problem.message for problem in check(text)]


def test_truncated_utf16_is_an_error(gps):
    document = Document.from_bytes(CLEAN.encode("utf-16")[:-1])

    problems = Validator(gps).problems(document)

    assert any("half a character" in problem.message for problem in problems)


def with_first_problem_mended(check, document):
    first_problem = check(document.text())[0]
    return first_problem.fixes[0].edit(document)


def test_reordering_moves_only_the_values_under_that_header(check):
    swapped_header = HEADER.replace("L1Cp\tL1Cd", "L1Cd\tL1Cp")
    added_svns = (75, 76)
    added_lines = [f"{swapped_header}\n{record(svn, range(1, 10))}\n" for svn in added_svns]
    document = Document(CLEAN + "".join(added_lines))

    for _ in added_svns:
        document = with_first_problem_mended(check, document)

    assert steps_of(document) == ROWS | {svn: [1, 2, 4, 3, 5, 6, 7, 8, 9] for svn in added_svns}


def test_fixes_keep_the_users_words(check):
    unprintable = "\udc81\x01" * 200
    document = Document(CLEAN.replace("6.4.0;", "6.4.0; checked 2024").replace("// Delays", unprintable))

    document = with_first_problem_mended(check, document)
    document = with_first_problem_mended(check, document)

    expected = CLEAN.replace("6.4.0;", "6.4.0;\r\n// checked 2024").replace("Delays", unprintable)
    assert document.text() == expected


@pytest.mark.parametrize(
    "line",
    [
        pytest.param("x\n", id="text"),
        pytest.param("1\n", id="lone numbers"),
        pytest.param("0 0 0 0 0 0 0 0 0\n", id="short records"),
    ],
)
def test_checking_stops_in_a_flood_of_errors(check, line):
    problems = check(CLEAN + line * 20_000)

    assert len(problems) < 7000
    assert problems[0].message == "Checking stopped after 2000 errors."
