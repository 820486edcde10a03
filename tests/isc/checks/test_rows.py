"""A GPS row is judged as a whole: its ISCs follow its Tgd."""

import csv
from collections import Counter
from datetime import date
from decimal import Decimal
from itertools import pairwise

import pytest

from iscedit.gnss.delays import SPEED_OF_LIGHT, from_steps, to_steps
from iscedit.gnss.known import DailyValues, KnownBroadcasts
from iscedit.gnss.signals import Signal, System
from iscedit.isc.checks.validator import Validator
from iscedit.isc.columns import SIGNAL_IN
from iscedit.isc.document import Document
from iscedit.isc.loading import read_document
from iscedit.system import folders
from tests.builders import NA, current_rows, isc_text, marked, steps_of, token
from tests.isc.checks.test_values import CURRENT, FULL_DAYS, HINDSIGHTS, changed

# SVN 83's Tgd has stepped from -288 to -256, and its ISCs have followed.
DERIVED = changed(CURRENT, 83, Tgd=-256, L2C=160, L5I5=32, L5Q5=42)
TGD_COLUMN = 1


@pytest.fixture
def problems(known):
    def problems(text, day=None):
        return Validator(known._replace(day=day)).problems(Document(text))

    return problems


def test_one_wrong_digit_is_named_and_mended(problems):
    text = isc_text(CURRENT).replace("5.2677933126690E-09", "4.2677933126688E-09")

    (problem,) = problems(text)

    assert problem.message == (
        "SVN 83, L2C: The value is mistyped or out of date. "
        "The satellite broadcast 5.268 ns on 2026-08-20, so this value is 30 cm off. "
        "To be sure, update from a newer CNAV file."
    )
    assert problem.fixes[0].edit(Document(text)).text() == isc_text(CURRENT)
    assert problems(marked(text, "keep SVN 83 L2C 4.2677933126688E-09")) == []


def mistypings(text):
    """Yield the kind and the result of each slip with one digit of a number's mantissa."""
    mantissa = text[: text.index("E")]
    digit_positions = [position for position, character in enumerate(mantissa) if character.isdigit()]
    for position, next_position in pairwise(digit_positions):
        before = text[:position]
        after = text[position + 1 :]
        for digit in "0123456789":
            yield "digit", before + digit + after
        yield "dropped", before + after

        swapped = list(text)
        swapped[position] = text[next_position]
        swapped[next_position] = text[position]
        yield "swapped", "".join(swapped)


def digit_slips(rows):
    """Yield the kind of each slip, its SVN, the index of its value in the row, and the wrong text."""
    row_above = [NA] * 9
    for svn, row in rows.items():
        for index, steps in enumerate(row):
            if steps in (0, NA):
                continue
            for kind, wrong_text in mistypings(token(steps)):
                yield kind, svn, index, wrong_text
            if row_above[index] != NA:
                yield "copied", svn, index, token(row_above[index])
        row_above = row


@pytest.mark.parametrize("day", [None, *FULL_DAYS, date(2024, 5, 10), date(2025, 1, 1)], ids=str)
def test_slips_of_a_digit_or_a_cell_are_named_from_ten_centimetres(known, day):
    right = current_rows(day=day)
    validator = Validator(known._replace(day=day))
    distinct_slips = sorted(set(digit_slips(right)))

    made = Counter()
    named = Counter()
    for kind, svn, index, wrong_text in distinct_slips:
        error_in_metres = abs(Decimal(wrong_text) - from_steps(right[svn][index])) * SPEED_OF_LIGHT
        if error_in_metres < Decimal("0.1"):
            continue

        tokens = [token(steps) for steps in right[svn]]
        tokens[index] = wrong_text
        warnings = validator.row_warnings(Document("\t".join([str(svn), *tokens])), 0)

        made[kind] += 1
        wrong_signal = list(Signal)[index]
        if [SIGNAL_IN[warning.column] for warning in warnings] == [wrong_signal]:
            named[kind] += 1

    print(f"{day}: named {named.total()} of {made.total()}: {dict(named)} of {dict(made)}")
    assert made.keys() == {"digit", "dropped", "swapped", "copied"}
    assert named.total() / made.total() >= 0.99


@pytest.fixture
def second_sets(real_data):
    rows = csv.DictReader((real_data / "second-sets-2024.csv").read_text().splitlines())
    days = []
    for row in rows:
        svn = int(row["SVN"].removeprefix("G"))
        values = {signal: from_steps(int(row[signal])) for signal in Signal if row.get(signal)}
        days.append(DailyValues(System.GPS, svn, date.fromisoformat(row["Date"]), values))
    return days


@pytest.mark.parametrize("hindsight", HINDSIGHTS)
def test_the_second_sets_of_2024_get_no_warning_on_their_own_day(known, second_sets, hindsight):
    may_know = HINDSIGHTS[hindsight]
    for judged in second_sets:
        known_days = [daily for daily in known.broadcasts.built_in if may_know(daily.day, judged.day)]
        row = [to_steps(judged.values.get(signal, 0)) for signal in Signal]
        document = Document(isc_text({judged.svn: row}))

        constellation = known._replace(broadcasts=KnownBroadcasts(known_days), day=judged.day)

        assert Validator(constellation).row_warnings(document, 0) == [], (judged.svn, judged.day)


def test_the_iir_ms_of_odtks_example_get_no_warning_before_the_recalibration(known):
    iir_m_rows = range(7)
    validator = Validator(known.as_of(date(2022, 1, 1)))

    problems = validator.problems(read_document(folders.resources() / "sample.txt"))

    assert [problem.message for problem in problems if problem.row in iir_m_rows] == []


def test_a_row_that_has_followed_its_tgd_is_right(problems):
    assert problems(isc_text(DERIVED)) == []


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        pytest.param({"L5Q5": 62}, "the broadcast of 2026-08-20 call for 1.222 ns", id="mistyped"),
        pytest.param({"L5I5": -32}, "sign looks flipped", id="sign"),
        pytest.param({"L5I5": 42, "L5Q5": 32}, "swapped", id="swapped"),
    ],
)
def test_a_row_that_has_followed_its_tgd_is_still_checked(problems, steps, words):
    text = isc_text(changed(DERIVED, 83, **steps))

    (problem,) = problems(text)

    assert words in problem.message
    assert steps_of(problem.fixes[0].edit(Document(text))) == DERIVED


def test_a_kept_cell_hides_no_slip_beside_it(problems):
    text = marked(isc_text(changed(CURRENT, 83, L1CA=20, L2C=150)), f"keep SVN 83 L1CA {token(20)}")

    (problem,) = problems(text)

    assert problem.message.startswith("SVN 83, L2C")


def test_the_rule_is_not_for_long_before_the_first_known_day(problems):
    """The first known day is 2022-01-01."""
    text = marked(isc_text(changed({62: CURRENT[62]}, 62, L2C=-140)), "only these satellites")

    assert len(problems(text, day=date(2021, 6, 1))) == 1
    assert problems(text, day=date(2020, 6, 1)) == []


def test_the_rule_is_not_for_qzss(known):
    document = Document(isc_text(changed(current_rows(System.QZSS), 3, L2C=60)))

    assert Validator(known._replace(system=System.QZSS)).problems(document) == []


@pytest.mark.parametrize("step", [-32, -16, 16, 32], ids="Tgd {:+}".format)
@pytest.mark.parametrize("day", [None, date(2023, 3, 12), date(2026, 3, 9)], ids=str)
def test_a_tgd_that_stepped_alone_gets_one_warning_with_both_fixes(problems, day, step):
    right = current_rows(day=day)
    stepped = {svn: [tgd + step, *iscs] for svn, (tgd, *iscs) in right.items()}
    document = Document(isc_text(stepped))

    found = problems(document.text(), day)

    every_tgd_cell = [(row, TGD_COLUMN) for row in range(len(right))]
    assert [(problem.row, problem.column) for problem in found] == every_tgd_cell
    for problem, svn in zip(found, right, strict=True):
        assert "Tgd does not match the ISCs" in problem.message
        restore_tgd, adjust_iscs = problem.fixes

        restored_row = steps_of(restore_tgd.edit(document))[svn]
        assert restored_row == right[svn]

        adjusted_row = steps_of(adjust_iscs.edit(document))[svn]
        assert adjusted_row[0] == stepped[svn][0]
        assert problems(isc_text(right | {svn: adjusted_row}), day) == []


def test_a_new_tgd_beside_svn_79s_old_iscs_is_two_metres_off(problems):
    old_row = current_rows(day=date(2023, 3, 12))[79]
    text = marked(isc_text(changed({79: old_row}, 79, Tgd=-320)), "only these satellites")

    (problem,) = problems(text, day=date(2024, 4, 1))

    # This Tgd is the known one for the day, so restoring the old one would be no way out.
    assert problem.message.startswith("SVN 79: L2C, L5I5 and L5Q5 are mistyped or out of date.")
    assert "2.1 m off" in problem.message
    # L1CA is only one step from the known -12, so it is not named and stays as it is.
    (take_known_iscs,) = problem.fixes
    assert steps_of(take_known_iscs.edit(Document(text)))[79] == [-320, -11, 0, 0, 205, -26, -23, 0, 0]


def test_the_iscs_are_not_offered_to_follow_a_plain_slip(problems):
    (problem,) = problems(isc_text(changed(CURRENT, 83, Tgd=288)))

    assert "sign looks flipped" in problem.message
    assert len(problem.fixes) == 1


@pytest.mark.parametrize(
    ("tgd", "fix_count"),
    [pytest.param(-305, 2, id="next to 19 steps of LNAV"), pytest.param(-310, 1, id="between two steps")],
)
def test_the_iscs_are_not_offered_to_follow_a_tgd_that_is_no_whole_step_of_lnav(problems, tgd, fix_count):
    problem = problems(isc_text(changed(CURRENT, 83, Tgd=tgd)))[0]

    assert len(problem.fixes) == fix_count


def test_a_harmless_zero_hides_no_slip_beside_it(problems):
    (problem,) = problems(isc_text(changed(CURRENT, 83, L1CA=0, L2C=147)))

    assert problem.message.startswith("SVN 83, L2C")
