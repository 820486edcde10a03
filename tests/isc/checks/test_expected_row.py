"""Where a satellite's expected row is certain, every broadcast value must be within 10 cm of it."""

from collections import Counter
from datetime import date
from itertools import combinations, pairwise

import pytest

from iscedit.gnss.delays import SPEED_OF_LIGHT, from_steps, to_steps
from iscedit.gnss.plausibility.expected import Uncertainty, expected_row
from iscedit.gnss.signals import Signal
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from tests.builders import NA, STEP, current_rows, isc_text, marked, steps_of
from tests.isc.checks.test_values import CURRENT, FULL_DAYS, changed

TWENTY_CENTIMETRES = 23  # in steps
TGD, L5I5, L5Q5 = 0, 5, 6  # the indexes in a row


@pytest.fixture
def problems(known):
    def problems(text, day=None):
        return Validator(known.as_of(day)).problems(Document(text))

    return problems


def test_an_old_row_in_a_current_file_is_one_problem(problems):
    text = isc_text(CURRENT | {68: current_rows(day=date(2023, 3, 12))[68]})

    (problem,) = problems(text)

    assert problem.message.startswith("SVN 68: This row holds the values of 2023-03-12.")
    assert "2026-08-20" in problem.message
    assert steps_of(problem.fixes[0].edit(Document(text))) == CURRENT


def test_two_typos_in_one_row_are_one_problem_that_marks_both(problems):
    text = isc_text(changed(CURRENT, 83, L2C=181 + TWENTY_CENTIMETRES, L5I5=57 + TWENTY_CENTIMETRES))

    (problem,) = problems(text)

    assert problem.message.startswith("SVN 83: L2C and L5I5 are mistyped or out of date.")
    assert "a newer CNAV file" in problem.message
    assert [column for _, column in problem.cells] == [5, 6]
    assert steps_of(problem.fixes[0].edit(Document(text))) == CURRENT


def slips_in_several_cells(constellation, rows):
    """Yield the kind of each slip, its SVN, and the wrong row."""
    for svn, row in rows.items():
        for known_row in constellation.history(svn).rows.values():
            steps = {signal: to_steps(value) for signal, value in known_row.items()}
            yield "another day's row", svn, changed(rows, svn, **steps)[svn]

        filled = [index for index, value in enumerate(row) if value not in (0, NA)]
        for first, second in combinations(filled, 2):
            for sign in (1, -1):
                wrong = list(row)
                wrong[first] += TWENTY_CENTIMETRES
                wrong[second] += sign * TWENTY_CENTIMETRES
                yield "two typos", svn, wrong

    for (_, above), (svn, row) in pairwise(rows.items()):
        if above[L5I5] != NA:
            yield "L5 from above", svn, [*row[:L5I5], above[L5I5], above[L5Q5], *row[L5Q5 + 1 :]]


@pytest.mark.parametrize("day", [None, *FULL_DAYS, date(2024, 5, 10), date(2025, 1, 1)], ids=str)
def test_slips_in_several_cells_are_all_named_where_the_row_is_certain(known, day):
    constellation = known.as_of(day)
    validator = Validator(constellation)

    made = Counter()
    named = Counter()
    for kind, svn, wrong in slips_in_several_cells(constellation, current_rows(day=day)):
        expected = expected_row(constellation, svn, from_steps(wrong[TGD]))
        errors = [
            abs(wrong[list(Signal).index(signal)] - to_steps(value))
            for signal, value in expected.reference.values.items()
        ]
        if expected.uncertainty or max(errors) * STEP * SPEED_OF_LIGHT < 0.1:
            continue
        made[kind] += 1
        named[kind] += bool(validator.row_warnings(Document(isc_text({svn: wrong})), 0))

    print(f"{day}: named {named.total()} of {made.total()}: {dict(made)}")
    assert made["two typos"] > 0
    assert named == made


@pytest.mark.parametrize(
    ("svn", "day", "tgd_change", "uncertainty"),
    [
        pytest.param(62, None, 0, None, id="today"),
        pytest.param(62, None, 48, None, id="three steps of Tgd"),
        pytest.param(62, date(2022, 8, 1), 0, None, id="before the recalibration"),
        pytest.param(62, date(2024, 11, 5), 0, None, id="just after it"),
        pytest.param(62, date(2024, 4, 1), 0, Uncertainty.RECALIBRATION, id="a IIF during it"),
        pytest.param(74, date(2024, 4, 1), 0, None, id="a GPS III during it"),
        pytest.param(63, None, 0, Uncertainty.RECALIBRATION, id="a IIF that is known only before it"),
        pytest.param(62, date(2021, 6, 1), 0, Uncertainty.BEFORE_FIRST_KNOWN_DAY, id="before the first day"),
        pytest.param(62, None, -64, Uncertainty.LARGE_STEP_OF_TGD, id="four steps of Tgd"),
        pytest.param(79, date(2023, 6, 1), 0, Uncertainty.KNOWN_ROWS_DISAGREE, id="across SVN 79's jump"),
    ],
)
def test_when_the_expected_row_is_certain(known, svn, day, tgd_change, uncertainty):
    constellation = known.as_of(day)
    tgd = constellation.nearest_values(svn)[Signal.TGD] + from_steps(tgd_change)

    assert expected_row(constellation, svn, tgd).uncertainty is uncertainty


@pytest.mark.parametrize(
    ("source", "warns"),
    [
        pytest.param("day.rnx (GPS)", False, id="CNAV"),
        pytest.param(
            "day.rnx, the learnt values; ISCs derived from Tgd for SVN 62 (GPS, Tgd only)",
            False,
            id="derived from learnt",
        ),
        pytest.param(
            "day.rnx, the built-in values; ISCs derived from Tgd for SVN 62 (GPS, Tgd only)",
            True,
            id="derived from built-in",
        ),
    ],
)
def test_a_colleagues_later_broadcast_may_show_a_new_calibration(problems, source, warns):
    recalibrated = changed(CURRENT, 62, L1CA=-45, L2C=-140, L5I5=-10, L5Q5=50)
    comment = f"// Updated on 2026-11-05 from the broadcast of 2026-11-04 in {source}\r\n"

    found = problems(isc_text(recalibrated).replace("// SVN", comment + "// SVN"))

    assert bool(found) == warns


def test_a_satellite_that_was_not_launched_is_not_judged_by_its_later_values(run, current_file):
    run("update", current_file, "--built-in", "--date", "2025-06-27", "--in-place")

    status, found, _ = run("check", "--strict", current_file)

    assert found == ""
    assert status == 0


def test_a_large_step_that_the_iscs_have_followed_gets_one_true_warning(known, problems):
    day = date(2025, 2, 15)  # when SVN 80 really broadcast a Tgd of -48 steps
    derived = expected_row(known.as_of(day), 80, from_steps(-48)).reference.values
    rows = changed({80: CURRENT[80]}, 80, **{signal: to_steps(value) for signal, value in derived.items()})

    (problem,) = problems(marked(isc_text(rows), "only these satellites"), day)

    assert problem.message.startswith("SVN 80: The ISCs fit this Tgd, but it is far from")


def test_adjusted_iscs_share_one_comment_and_are_not_taken_back(run, write, problems):
    stepped = changed(changed(CURRENT, 83, Tgd=-256), 62, Tgd=160)
    document = Document(isc_text(stepped))

    for problem in problems(document.text()):
        _, adjust = problem.fixes
        document = adjust.edit(document)

    assert f"// Adjusted on {date.today()}: ISCs derived from Tgd for SVN 62 83\r\n" in document.text()
    assert problems(document.text()) == []
    _, changes, _ = run("update", write("adjusted", document.text()), "--built-in")
    assert changes == "no changes\n"
