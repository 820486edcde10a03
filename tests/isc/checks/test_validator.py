import pytest

from iscedit.gnss.signals import System
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.editing.tidy import tidied
from iscedit.isc.export.text import to_csv
from tests.builders import HEADER, NA, ROWS, isc_text, record, steps_of, token

CLEAN = isc_text()
CELL = token(-71)  # SVN 62, L1CA, on line 5


@pytest.fixture
def check(gps):
    return lambda text, system=System.GPS: Validator(gps._replace(system=system)).problems(Document(text))


def test_a_clean_file_has_no_problem(check):
    assert check(CLEAN) == []


@pytest.mark.parametrize(
    ("old", "new", "line", "cause", "affects_values"),
    [
        ("ODTK.V.6.4.0;\r\n", "", 1, "version record is missing", False),
        ("6.4.0;", "6.4.0", 1, "malformed", False),
        ("ODTK.V.", "ODTK V ", 1, "malformed", False),
        ("// Delays", "Delays", 2, "no comment, header or record", False),
        ("// Delays, in seconds", "12 March 2024", 2, "no comment, header or record", False),
        ("// Delays, in seconds", "ODTK.V.7.0.0;", 2, "second version record", False),
        ("// Delays, in seconds", "1.1E-07 0.0", 2, "rest of a broken line", True),
        (CELL + "\t", "", 5, "too few fields (9", True),
        (CELL, CELL + " 0", 5, "too many fields (11", True),
        *((CELL, bad, 5, "not a finite number", True) for bad in ("nan", "inf", "-Infinity")),
        *(
            (CELL, bad, 5, "not a number", True)
            for bad in ("1_0", "1e", "--1e-9", "0x1p-30", "\uff11e-9", "1.0-09")
        ),
        (CELL, "1E+999999999", 5, "exponent", True),
        (CELL, "1E-" + "9" * 50, 5, "exponent", True),
        pytest.param(CELL, "1" * 10**6, 5, "1000000 characters", True, id="megabyte token"),
        (CELL, "-2.066", 5, "beyond ±119.2 ns", True),
        (CELL, "1.193E-07", 5, "beyond", True),
        *(
            ("62\t", f"{bad}\t", 5, "not a positive whole", True)
            for bad in ("0", "-62", "62.0", "G62", "\u0666")
        ),
        pytest.param("62\t", "6" * 9000 + "\t", 5, "9000 digits", True, id="long SVN"),
        ("62\t", "050\t", 5, "repeated: it is on line 4", True),
        ("L1Cp\tL1Cd", "L1Cd\tL1Cp", 3, '"L1Cd" where ODTK reads L1Cp', True),
        ("SVN", "PRN", 3, '"PRN" where ODTK reads SVN', True),
        ("L1M\tL2M", "L2M L1M all in seconds, 2024 // Tgd unused", 3, '"L2M" where', True),
        ("SVN\tTgd\tL1CA", "Order of columns: SVN ISC L1CA Tgd", 3, '"L1CA" where', True),
        (HEADER, "// Columns: " + " ".join(reversed(HEADER.split()[1:])), 3, "column header", True),
    ],
)
def test_errors_name_their_cause(check, old, new, line, cause, affects_values):
    (problem,) = (each for each in check(CLEAN.replace(old, new)) if each.severity == "error")
    assert (problem.line, problem.affects_values) == (line, affects_values)
    assert cause in problem.message
    assert len(problem.message) < 200


@pytest.mark.parametrize(
    "start", ["SVN# Tgd L1CA", "SVN No. Tgd(s) L1 C/A", "Sat T_GD ISC_L1CA", "Tgd unused: SVN Tgd L1CA"]
)
def test_headers_may_be_spelled_freely(check, start):
    assert check(CLEAN.replace("SVN\tTgd\tL1CA", start)) == []


@pytest.mark.parametrize(
    "remark",
    [
        "Updated: SVN, L2C, L5I5",
        "Tgd L1CA L2C L5I5 L5Q5 broadcast; L1Cp L1Cd L1M L2M factory",
        "SVN 66: L1CA L2C L5I5 L5Q5",
        "L1CA, L2C, L5I5, L5Q5",
        "SVN list with L2C and L1CA from CNAV",
    ],
)
def test_remarks_about_signals_are_not_headers(check, remark):
    assert check(CLEAN.replace("Delays, in seconds", remark)) == []


def test_a_problem_points_at_its_cell(check):
    (problem,) = check(CLEAN.replace(CELL, "x"))
    assert (problem.row, problem.column, problem.character) == (1, 2, len(f"62\t{token(192)}\t") + 1)


@pytest.mark.parametrize(
    ("svn", "steps", "column", "cause"),
    [
        (62, [1, NA, 0, 0, 2, 3, 4, 0, 0], 2, "marked not available"),
        (62, [5, 0, 0, 0, 0, 0, 0, 0, 0], None, "all ISCs are zero"),
        (50, [5, 0, 0, 0, 0, NA, NA, 0, 0], None, "all ISCs are zero"),
        (50, [1, 2, 0, 0, 3, 4, NA, 0, 0], 6, "does not send"),
        (62, [1, 2, 3, 0, 4, 5, 6, 0, 0], 3, "does not send"),
        (43, [1, 0, 0, 0, 4, 0, 0, 0, 0], 5, "does not send"),
        (999, [1] * 9, 0, "unknown to the GPS satellite table"),
    ],
)
def test_warnings_about_content(check, svn, steps, column, cause):
    (problem,) = check(isc_text({svn: steps}))
    assert (problem.severity, problem.column) == ("warning", column)
    assert cause in problem.message


def test_the_system_decides_what_an_svn_is(check):
    text = isc_text({2: [1, 0, 2, 3, 4, 5, 6, 0, 0]})
    assert check(text, System.QZSS) == []
    (problem,) = check(text, System.GPS)
    assert ("one system" in problem.message, problem.fixes) == (True, ())


@pytest.mark.parametrize(
    ("broken", "label"),
    [
        (CLEAN.replace("ODTK.V.6.4.0;\r\n", ""), "Add the version record"),
        (CLEAN.replace("6.4.0;", "6.4.0"), "Write ODTK.V.6.4.0;"),
        (CLEAN.replace("// Delays", "Delays"), "Make it a comment"),
        (CLEAN + "```\r\n", "Delete the line"),
        (CLEAN.replace(CELL, "-2.066371962428"), "Read as ns"),
        (CLEAN.replace(token(NA), "n/a", 1), "Write the n/a marker"),
        (CLEAN.replace(token(NA), "-1.19E-07", 1), "Set to n/a"),
        (CLEAN.replace("62\t", "62.0\t"), "Write 62"),
        (CLEAN + record(62, ROWS[62]) + "\r\n", "Remove this row"),
        (CLEAN.replace("L1Cp\tL1Cd", "L1Cd\tL1Cp"), "Correct only the header"),
        (
            isc_text(ROWS | {74: [-160, -7, -22, 21, *ROWS[74][4:]]}).replace("L1Cp\tL1Cd", "L1Cd\tL1Cp"),
            "Move the values into ODTK's order",
        ),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_fixes_restore_the_clean_file(check, broken, label):
    (problem,) = check(broken)
    fixes = {fix.label: fix for fix in problem.fixes}
    assert fixes[label].edit(Document(broken)).text() == CLEAN


def test_a_title_above_the_version_is_an_error(check):
    title, version = check("My ISC values\r\n" + CLEAN)
    assert "below other text" in version.message
    assert not title.affects_values
    assert version.fixes[0].edit(Document("My ISC values\r\n" + CLEAN)).lines()[:2] == [
        "ODTK.V.6.4.0;\r\n",
        "My ISC values\r\n",
    ]


@pytest.mark.parametrize(
    "damaged",
    [
        record(62, ROWS[62][:5]) + "\r\n7\t1E-9\t1E-9\t1E-9",  # the next line may be SVN 7
        record(62, ROWS[62][:5]) + "\r\n1E-9\t1E-9\t1E-9",
        record(62, ROWS[62][:5]) + "\r\n" + "1E-9\t" * 5,
        record(62, ROWS[62]).replace("E-10", "E-\r\n10", 1),
        record(62, ROWS[62]).replace("\t-", "\t- ", 1),
        record(62, ROWS[62]).replace(".", ",").replace("\t", ","),
    ],
    ids=["starts with an SVN", "nine", "eleven", "split exponent", "loose minus", "commas twice"],
)
def test_ambiguous_records_are_never_guessed(check, damaged):
    text = CLEAN.replace(record(62, ROWS[62]), damaged)
    assert any(problem.affects_values and problem.row == 1 for problem in check(text))
    assert "\n62,,,,,,,,,\n" in to_csv(Document(text))
    assert damaged in tidied(Document(text)).text()
    assert steps_of(Document(text))[74] == ROWS[74]


def test_an_empty_field_keeps_its_column(check):
    text = CLEAN.replace("\t", ";").replace(CELL, "")
    assert steps_of(Document(text))[62] == [192, None, *ROWS[62][2:]]
    assert "SVN 62, L1CA: the field is empty" in [problem.message for problem in check(text)]


def test_truncated_utf16_is_an_error(gps):
    document = Document.from_bytes(CLEAN.encode("utf-16")[:-1])
    assert any("half a character" in each.message for each in Validator(gps).problems(document))


def test_reordering_moves_only_the_values_under_that_header(check):
    swapped = HEADER.replace("L1Cp\tL1Cd", "L1Cd\tL1Cp")
    document = Document(CLEAN + "".join(f"{swapped}\n{record(svn, range(1, 10))}\n" for svn in (75, 76)))
    for _ in range(2):
        document = check(document.text())[0].fixes[0].edit(document)
    assert steps_of(document) == ROWS | {svn: [1, 2, 4, 3, 5, 6, 7, 8, 9] for svn in (75, 76)}


def test_fixes_keep_the_users_words(check):
    text = CLEAN.replace("6.4.0;", "6.4.0; checked 2024").replace("// Delays", "\udc81\x01" * 200)
    for _ in range(2):
        text = check(text)[0].fixes[0].edit(Document(text)).text()
    assert text == CLEAN.replace("6.4.0;", "6.4.0;\r\n// checked 2024").replace("Delays", "\udc81\x01" * 200)


@pytest.mark.parametrize("line", ["x\n", "1\n", "0 0 0 0 0 0 0 0 0\n"])
def test_checking_stops_in_a_flood_of_errors(check, line):
    problems = check(CLEAN + line * 20_000)
    assert len(problems) < 7000
    assert problems[0].message == "checking stopped after 2000 errors"
