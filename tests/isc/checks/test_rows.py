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
from iscedit.isc.document import Document
from iscedit.isc.loading import read_document
from iscedit.system import folders
from tests.builders import NA, current_rows, isc_text, marked, steps_of, token
from tests.isc.checks.test_values import CURRENT, FULL_DAYS, HINDSIGHTS, changed

DERIVED = changed(CURRENT, 83, Tgd=-256, L2C=160, L5I5=32, L5Q5=42)


@pytest.fixture
def problems(known):
    return lambda text, day=None: Validator(known._replace(day=day)).problems(Document(text))


def test_one_wrong_digit_is_named_and_mended(problems):
    text = isc_text(CURRENT).replace("5.2677933126690E-09", "4.2677933126688E-09")
    (problem,) = problems(text)
    assert problem.message == (
        "SVN 83, L2C: it does not fit the rest of the row, so it looks mistyped; "
        "the satellite broadcast 5.268 ns on 2026-08-20 (0.30 m off)"
    )
    assert problem.fixes[0].edit(Document(text)).text() == isc_text(CURRENT)
    assert problems(marked(text, "keep SVN 83 L2C 4.2677933126688E-09")) == []


def digit_slips(rows):
    """Each as its kind, its SVN and place, and the wrong text."""
    above = [NA] * 9
    for svn, row in rows.items():
        for place, steps in enumerate(row):
            if steps in (0, NA):
                continue
            text = token(steps)
            digits = [at for at, each in enumerate(text[: text.index("E")]) if each.isdigit()]
            for at, following in pairwise(digits):
                wrong = [("digit", text[:at] + each + text[at + 1 :]) for each in "0123456789"]
                wrong.append(("dropped", text[:at] + text[at + 1 :]))
                between, rest = text[at + 1 : following], text[following + 1 :]
                wrong.append(("swapped", text[:at] + text[following] + between + text[at] + rest))
                yield from ((kind, svn, place, each) for kind, each in wrong)
            if above[place] != NA:
                yield "copied", svn, place, token(above[place])
        above = row


@pytest.mark.parametrize("day", [None, *FULL_DAYS, date(2024, 5, 10), date(2025, 1, 1)], ids=str)
def test_slips_of_a_digit_or_a_cell_are_named_from_ten_centimetres(known, day):
    right, validator = current_rows(day=day), Validator(known._replace(day=day))
    made, named = Counter(), Counter()
    for kind, svn, place, text in dict.fromkeys(digit_slips(right)):
        if abs(Decimal(text) - from_steps(right[svn][place])) * SPEED_OF_LIGHT >= Decimal("0.1"):
            tokens = [text if at == place else token(steps) for at, steps in enumerate(right[svn])]
            warnings = validator.row_warnings(Document("\t".join([str(svn), *tokens])), 0)
            made[kind] += 1
            named[kind] += [each.signal for each in warnings] == [list(Signal)[place]]
    print(f"{day}: named {named.total()} of {made.total()}: {dict(named)} of {dict(made)}")
    assert (len(made), named.total() / made.total() >= 0.99) == (4, True)


@pytest.fixture
def second_sets(real_data):
    rows = csv.DictReader((real_data / "second-sets-2024.csv").read_text().splitlines())
    return [
        DailyValues(
            System.GPS,
            int(row["SVN"][1:]),
            date.fromisoformat(row["Date"]),
            {signal: from_steps(int(row[signal])) for signal in Signal if row.get(signal)},
        )
        for row in rows
    ]


@pytest.mark.parametrize("hindsight", HINDSIGHTS)
def test_the_second_sets_of_2024_get_no_warning(known, second_sets, hindsight):
    for _, svn, day, values in second_sets:
        days = [each for each in known.broadcasts.built_in if HINDSIGHTS[hindsight](each.day, day)]
        document = Document(isc_text({svn: [to_steps(values.get(signal, 0)) for signal in Signal]}))
        for file_day in (None, day):
            others = known._replace(broadcasts=KnownBroadcasts(days), day=file_day)
            assert Validator(others).row_warnings(document, 0) == [], (svn, day)


def test_the_iir_ms_of_odtks_example_get_no_warning(known):
    problems = Validator(known).problems(read_document(folders.resources() / "sample.txt"))
    assert [each.message for each in problems if each.row is not None and each.row < 7] == []


def test_a_row_that_has_followed_its_tgd_is_right_and_still_checked(problems):
    assert problems(isc_text(DERIVED)) == []
    for steps, words in (
        ({"L5Q5": 62}, "1.222 ns follows from the rest of the row"),
        ({"L5I5": -32}, "sign looks flipped"),
        ({"L5I5": 42, "L5Q5": 32}, "swapped"),
    ):
        (problem,) = problems(text := isc_text(changed(DERIVED, 83, **steps)))
        assert (words in problem.message, steps_of(problem.fixes[0].edit(Document(text)))) == (True, DERIVED)


def test_a_kept_cell_hides_no_slip_beside_it(problems):
    text = marked(isc_text(changed(CURRENT, 83, L1CA=20, L2C=150)), f"keep SVN 83 L1CA {token(20)}")
    assert [each.message[:11] for each in problems(text)] == ["SVN 83, L2C"]


def test_the_rule_is_not_for_qzss_nor_long_before_the_first_known_day(known, problems):
    text = marked(isc_text(changed({62: CURRENT[62]}, 62, L2C=-140)), "only these satellites")
    assert [len(problems(text, day)) for day in (date(2021, 6, 1), date(2020, 6, 1))] == [1, 0]
    qzss = Document(isc_text(changed(current_rows(System.QZSS), 3, L2C=60)))
    assert Validator(known._replace(system=System.QZSS)).problems(qzss) == []


@pytest.mark.parametrize("step", [-32, -16, 16, 32])
@pytest.mark.parametrize("day", [None, *FULL_DAYS[1:3]], ids=str)
def test_a_tgd_that_stepped_alone_gets_one_warning_with_both_fixes(problems, day, step):
    right = current_rows(day=day)
    document = Document(isc_text({svn: [row[0] + step, *row[1:]] for svn, row in right.items()}))
    found = problems(document.text(), day)
    assert [(each.row, each.column) for each in found] == [(row, 1) for row in range(len(right))]
    for problem, svn in zip(found, right, strict=True):
        taken, followed = (steps_of(fix.edit(document))[svn] for fix in problem.fixes)
        assert (taken, followed[0], "ODTK" in problem.message) == (right[svn], right[svn][0] + step, True)
        assert problems(isc_text(right | {svn: followed}), day) == []


def test_a_new_tgd_beside_svn_79s_old_iscs_is_two_metres_off(problems):
    day = date(2024, 4, 1)
    text = marked(isc_text({79: [-320, *current_rows(day=FULL_DAYS[1])[79][1:]]}), "only these satellites")
    (problem,) = problems(text, day)
    assert problem.message.endswith("the catalog's new Tgd, up to 2.1 m off")
    assert steps_of(problem.fixes[1].edit(Document(text)))[79] == [-320, -12, 0, 0, 205, -26, -23, 0, 0]


def test_the_iscs_are_not_offered_to_follow_a_plain_slip(problems):
    (problem,) = problems(isc_text(changed(CURRENT, 83, Tgd=288)))
    assert ("sign looks flipped" in problem.message, len(problem.fixes)) == (True, 1)


def test_the_iscs_are_not_offered_to_follow_a_tgd_that_is_no_whole_step_of_lnav(problems):
    assert [len(problems(isc_text(changed(CURRENT, 83, Tgd=tgd)))[0].fixes) for tgd in (-305, -310)] == [2, 1]


def test_a_harmless_zero_hides_no_slip_beside_it(problems):
    (problem,) = problems(isc_text(changed(CURRENT, 83, L1CA=0, L2C=147)))
    assert problem.message.startswith("SVN 83, L2C")
