"""The checks against what the satellites are known to send."""

import operator
import random
from collections import Counter
from datetime import date
from itertools import combinations, pairwise

import pytest

from iscedit.gnss.constellation import FIRST_DAY_AFTER_RECALIBRATION
from iscedit.gnss.delays import LARGE_CHANGE, SPEED_OF_LIGHT, to_steps
from iscedit.gnss.known import KnownBroadcasts
from iscedit.gnss.signals import Signal, System
from iscedit.isc.checks.validator import Validator
from iscedit.isc.columns import SIGNAL_IN
from iscedit.isc.document import Document
from tests.builders import NA, STEP, current_rows, isc_text, steps_of

CURRENT = current_rows()
QZSS = current_rows(System.QZSS)

# The days for which the values of the whole constellation are built in.
FULL_DAYS = [date(2022, 1, 1), date(2023, 3, 12), date(2026, 3, 9), date(2026, 7, 19), date(2026, 8, 20)]

# Each tells whether the checks may know one day, when they judge the values of another.
HINDSIGHTS = {
    "all days": lambda known_day, judged_day: True,
    "other days": operator.ne,
    "earlier days": operator.lt,
    "later days": operator.gt,
}


def changed(rows, svn, **steps):
    """Return the rows with some values of one satellite replaced, as in `changed(rows, 50, L2C=-180)`."""
    row = [steps.get(signal, old) for signal, old in zip(Signal, rows[svn], strict=True)]
    return rows | {svn: row}


@pytest.fixture
def check(known):
    """Gives the document that holds some rows, and its problems."""

    def check(rows, system=System.GPS):
        document = Document(isc_text(rows))
        return document, Validator(known._replace(system=system)).problems(document)

    return check


# For each kind of slip, the word by which its warning names it.
WORD_FOR_SLIP = {
    "sign": "sign",
    "x10": "exponent",
    "x0.1": "exponent",
    "columns": "swapped",
    "rows": "swapped",
}


def every_slip(rows):
    """Yield the kind of each slip, and the rows that it changes."""
    for svn, row in rows.items():
        for index, value in enumerate(row):
            if value in (0, NA):
                continue
            for kind, factor in (("sign", -1), ("x10", 10), ("x0.1", 0.1)):
                yield kind, {svn: [*row[:index], value * factor, *row[index + 1 :]]}

        for index, (left, right) in enumerate(pairwise(row)):
            if left != right:
                yield "columns", {svn: [*row[:index], right, left, *row[index + 2 :]]}

    for first, second in combinations(rows, 2):
        yield "rows", {first: rows[second], second: rows[first]}


def largest_error_in_metres(wrong_rows, right_rows):
    errors = []
    for svn, wrong_row in wrong_rows.items():
        errors += [abs(wrong - right) for wrong, right in zip(wrong_row, right_rows[svn], strict=True)]
    return max(errors) * STEP * SPEED_OF_LIGHT


@pytest.mark.parametrize("day", [None, *FULL_DAYS], ids=str)
def test_slips_are_noticed_named_and_mended(known, day):
    right = current_rows(day=day)
    slips = list(every_slip(right))
    random.Random(2026).shuffle(slips)  # one validator sees them all, so its memory must not matter
    validator = Validator(known._replace(day=day))
    parsed_lines = {entry.text: entry for entry in Document(isc_text(right)).entries}  # saves time

    made = Counter()
    noticed = Counter()
    worst_missed = 0  # in metres
    for kind, wrong_rows in slips:
        document = Document(isc_text(right | wrong_rows), parsed_lines=parsed_lines)
        problems = validator.problems(document)
        made[kind] += 1
        if not problems:
            worst_missed = max(worst_missed, largest_error_in_metres(wrong_rows, right))
            continue

        noticed[kind] += 1
        # An error or a misplaced n/a marker is reported as that, and not as a slip.
        if problems[0].severity == "warning" and "not available" not in problems[0].message:
            (problem,) = problems
            assert WORD_FOR_SLIP[kind] in problem.message or "a later value" in problem.message
            assert steps_of(problem.fixes[0].edit(document)) == right

    print(f"{day}: noticed {dict(noticed)} of {dict(made)}; missed at most {worst_missed:.3f} m")
    made_within_a_row = made.total() - made["rows"]
    noticed_within_a_row = noticed.total() - noticed["rows"]
    assert worst_missed < 0.10
    assert noticed_within_a_row / made_within_a_row >= 0.95
    assert noticed["rows"] == made["rows"]


def assert_warnings_only_where_a_value_has_moved(constellation, real_days, may_know, is_dated):
    """Judge each real row. Only a value that is over 1.5 ns from the known ones may be marked."""
    without_warning = 0
    for judged in real_days:
        known_days = [daily for daily in constellation.broadcasts.built_in if may_know(daily.day, judged.day)]
        as_known = constellation._replace(
            system=judged.system, broadcasts=KnownBroadcasts(known_days), day=judged.day if is_dated else None
        )
        row = [to_steps(judged.values.get(signal, 0)) for signal in Signal]

        warnings = Validator(as_known).row_warnings(Document(isc_text({judged.svn: row})), 0)

        moved = set()
        if judged.system is System.GPS:  # the values of QZSS may drift
            for signal, around in as_known.around(judged.svn).items():
                if not around.is_long_before and around.distance(judged.values[signal]) > LARGE_CHANGE:
                    moved.add(signal)
        marked = {SIGNAL_IN[column] for warning in warnings for _, column in warning.cells}
        assert marked == moved, (judged.svn, judged.day)
        without_warning += not warnings
    print(f"{without_warning} of {len(real_days)} real rows have no warning")


@pytest.mark.parametrize("hindsight", HINDSIGHTS)
def test_real_rows_dated_for_their_own_day_get_a_warning_only_where_a_value_has_moved(known, hindsight):
    real_days = known.broadcasts.built_in

    assert_warnings_only_where_a_value_has_moved(known, real_days, HINDSIGHTS[hindsight], is_dated=True)


@pytest.mark.parametrize("hindsight", HINDSIGHTS)
def test_undated_real_rows_since_the_recalibration_get_a_warning_only_where_a_value_has_moved(
    known, hindsight
):
    real_days = [daily for daily in known.broadcasts.built_in if daily.day >= FIRST_DAY_AFTER_RECALIBRATION]

    assert_warnings_only_where_a_value_has_moved(known, real_days, HINDSIGHTS[hindsight], is_dated=False)


@pytest.mark.parametrize(
    ("rows", "system"),
    [pytest.param(CURRENT, System.GPS, id="GPS"), pytest.param(QZSS, System.QZSS, id="QZSS")],
)
def test_a_current_file_has_no_warning(check, rows, system):
    _, problems = check(rows, system)

    assert problems == []


@pytest.mark.parametrize(
    ("rows", "words", "marked_cells"),
    [
        pytest.param(
            changed(CURRENT, 50, L2C=-2400),
            "out of date. The satellite broadcast 5.442 ns on 2026-08-20, so this value is 22.6 m",
            1,
            id="mistyped",
        ),
        pytest.param(changed(CURRENT, 50, L2C=-180), "sign looks flipped", 1, id="sign"),
        pytest.param(changed(CURRENT, 50, L2C=2), "exponent", 1, id="exponent"),
        pytest.param(changed(CURRENT, 50, L1CA=0), "value is zero", 1, id="zero"),
        pytest.param(changed(CURRENT, 79, L5I5=-256), "an old value, from 2023-03-12", 1, id="old value"),
        pytest.param(changed(CURRENT, 62, L2C=22), "looks like the satellite's L5Q5", 1, id="wrong column"),
        pytest.param(changed(CURRENT, 62, L2C=NA), "marked not available", 1, id="marked not available"),
        pytest.param(
            changed(CURRENT, 62, L1CA=0, L2C=0, L5I5=0, L5Q5=0), "All ISCs are zero", 1, id="zero ISCs"
        ),
        pytest.param(CURRENT | {62: [0] * 9}, "All ISCs are zero", 1, id="zero row"),
        pytest.param(changed(CURRENT, 62, L1CA=22, L5Q5=-65), "swapped with L5Q5", 2, id="swapped columns"),
        pytest.param(CURRENT | {50: CURRENT[62]}, "holds the values of SVN 62", 1, id="copied row"),
        pytest.param(
            CURRENT | {50: CURRENT[52], 52: CURRENT[50]}, "swapped with that of SVN 52", 2, id="swapped rows"
        ),
        pytest.param(
            {svn: row for svn, row in CURRENT.items() if svn < 82},
            "2 satellites in service send ISCs",
            0,
            id="missing satellites",
        ),
    ],
)
def test_one_cause_gives_one_warning_with_one_fix(check, rows, words, marked_cells):
    document, (problem,) = check(rows)

    assert words in problem.message
    assert problem.severity == "warning"
    assert len(problem.cells) == marked_cells
    assert problem.fixes[0].edit(document).text() == isc_text(CURRENT)


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        pytest.param({"L1M": 520}, "beyond the ±15 ns", id="large L1M"),
        pytest.param({"Tgd": -800, "L2C": 500}, "beyond the ±23.2 ns", id="large Tgd"),
        pytest.param({"L2C": -181}, "does not fit this row's Tgd", id="L2C against Tgd"),
        pytest.param({"L5Q5": -80}, "does not fit this row's L5I5", id="L5Q5 against L5I5"),
        pytest.param({"L1CA": 90}, "unusual", id="large L1CA"),
    ],
)
def test_a_satellite_that_is_not_known_yet_must_be_like_the_others(gps, steps, words):
    rows = changed({83: CURRENT[83]}, 83, **steps)

    (problem,) = Validator(gps).problems(Document(isc_text(rows)))

    assert words in problem.message


def test_factory_values_and_small_moves_are_no_problem(check):
    with_factory_values = changed(CURRENT, 74, L1Cp=-7, L1Cd=20, L1M=-200, L2M=114)
    tgd, _, _, _, l2c, l5i5, l5q5, _, _ = CURRENT[74]

    # Tgd has stepped. The ISCs have followed it, and are each a few centimetres off.
    _, problems = check(
        changed(with_factory_values, 74, Tgd=tgd - 16, L2C=l2c + 14, L5I5=l5i5 + 9, L5Q5=l5q5 + 18)
    )

    assert problems == []


def test_qzss_may_drift(check):
    _, problems = check(QZSS | {3: [-100, 0, 5, 5, -91, 200, -15, 0, 0]}, System.QZSS)

    assert problems == []


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        pytest.param({"L2C": -91}, "sign looks flipped", id="sign"),
        pytest.param({"L1CA": 3}, "must be zero", id="L1CA is not zero"),
    ],
)
def test_qzss_may_not_slip(check, steps, words):
    document, (problem,) = check(changed(QZSS, 3, **steps), System.QZSS)

    assert words in problem.message
    assert steps_of(problem.fixes[0].edit(document)) == QZSS


def test_rows_of_the_other_system_get_no_fix_that_would_harm_them(check):
    _, (problem,) = check(QZSS | CURRENT)

    assert problem.message.startswith("SVN 2, 3, 4 and 2 more: These values belong to QZSS")
    assert problem.fixes == ()


def test_a_low_svn_with_only_a_tgd_is_not_taken_for_qzss(check):
    _, problems = check({4: [16, *[0] * 8]} | CURRENT)

    assert problems == []


def test_an_unchanged_record_is_checked_again_when_the_file_around_it_changes(known):
    validator = Validator(known)
    document = Document(isc_text(changed(CURRENT, 50, L2C=-187)))
    assert [problem.severity for problem in validator.problems(document)] == ["warning"]

    misordered = document.with_texts(text.replace("L1M\tL2M", "L2M\tL1M") for text in document.texts())

    assert [problem.severity for problem in validator.problems(misordered)] == ["error"]


def by_prn(constellation, rows):
    """Return the same rows under their PRNs: SVN 50 is G05, and so becomes 5."""
    return {int(constellation.prn(svn)[1:]): row for svn, row in rows.items()}


@pytest.mark.parametrize("day", [None, date(2023, 3, 12)], ids=str)
@pytest.mark.parametrize(("heading", "severity"), [("SVN", "warning"), ("PRN", "error")])
@pytest.mark.parametrize("system", System)
def test_prns_in_the_first_column_are_one_problem_with_one_fix(known, system, day, heading, severity):
    constellation = known._replace(system=system, day=day)
    right = current_rows(system, day)
    document = Document(isc_text(by_prn(constellation, right)).replace("// SVN", f"// {heading}"))

    (problem,) = Validator(constellation).problems(document)

    assert "holds PRNs" in problem.message
    assert problem.severity == severity
    assert problem.fixes[0].edit(document).text() == isc_text(right)


def test_a_few_low_prns_are_not_taken_for_qzss(run, write, known):
    file = write("a", isc_text(by_prn(known, {50: CURRENT[50], 74: CURRENT[74]})))

    _, out, _ = run("check", file)
    (line,) = out.splitlines()
    assert line.endswith("ODTK reads SVNs there. For example, PRN 5 is SVN 50.")

    status, out, err = run("update", file, "--built-in")
    assert status == 1
    assert out == "no changes\n"
    assert "holds PRNs, not SVNs" in err


def test_one_row_under_its_prn_is_renumbered_alone(check):
    rows = dict(CURRENT)
    rows[13] = rows.pop(83)

    document, (problem,) = check(rows)

    assert problem.fixes[0].edit(document).text() == isc_text(CURRENT)


def test_a_row_whose_satellite_has_one_already_does_not_block_the_others(check):
    rows = dict(CURRENT)
    rows[5] = rows.pop(50)
    rows[13] = rows[83]  # which stays under its SVN too

    document, (problem,) = check(rows)

    assert "PRN 13 cannot be renumbered" in problem.message
    assert problem.fixes[0].edit(document).svns[-2:] == [50, 13]


def test_the_unit_of_a_file_that_is_numbered_by_prn_is_found_too(known):
    lines_in_steps = [f"{prn} {' '.join(map(str, row))}\n" for prn, row in by_prn(known, CURRENT).items()]
    document = Document("ODTK.V.6.4.0;\n" + "".join(lines_in_steps))

    problems = Validator(known).problems(document)

    (about_values,) = [problem for problem in problems if problem.column not in (None, 0)]
    assert about_values.message.startswith("This file is in steps")
