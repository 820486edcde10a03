"""The checks against what the satellites are known to send."""

import random
from collections import Counter
from datetime import date
from itertools import combinations, pairwise
from operator import gt, lt, ne

import pytest

from iscedit.gnss.delays import LARGE_CHANGE, SPEED_OF_LIGHT, to_steps
from iscedit.gnss.known import KnownBroadcasts
from iscedit.gnss.signals import Signal, System
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from tests.builders import NA, STEP, current_rows, isc_text, steps_of

CURRENT = current_rows()
QZSS = current_rows(System.QZSS)


def changed(rows, svn, **steps):
    return rows | {svn: [steps.get(signal, own) for signal, own in zip(Signal, rows[svn], strict=True)]}


@pytest.fixture
def check(known):
    def check(rows, system=System.GPS):
        document = Document(isc_text(rows))
        return document, Validator(known._replace(system=system)).problems(document)

    return check


def every_slip(rows):
    """Each as its kind and the rows that it changes."""
    for svn, row in rows.items():
        for place, value in enumerate(row):
            for kind, factor in (("sign", -1), ("x10", 10), ("x0.1", 0.1)):
                if value not in (0, NA):
                    yield kind, {svn: [*row[:place], value * factor, *row[place + 1 :]]}
        for place, (left, right) in enumerate(pairwise(row)):
            if left != right:
                yield "columns", {svn: [*row[:place], right, left, *row[place + 2 :]]}
    for first, second in combinations(rows, 2):
        yield "rows", {first: rows[second], second: rows[first]}


FULL_DAYS = [date(2022, 1, 1), date(2023, 3, 12), date(2026, 3, 9), date(2026, 7, 19), date(2026, 8, 20)]


@pytest.mark.parametrize("day", [None, *FULL_DAYS], ids=str)
def test_slips_are_noticed_named_and_mended(known, day):
    right = current_rows(day=day)
    slips = list(every_slip(right))
    random.Random(2026).shuffle(slips)  # one validator sees them all, so its memory must not matter
    lines = {entry.text: entry for entry in Document(isc_text(right)).entries}
    words = {"sign": "sign", "x10": "exponent", "x0.1": "exponent", "columns": "swapped", "rows": "swapped"}
    validator = Validator(known._replace(day=day))
    made, noticed, worst_missed = Counter(), Counter(), 0
    for kind, rows in slips:
        problems = validator.problems(document := Document(isc_text(right | rows), known=lines))
        made[kind] += 1
        noticed[kind] += bool(problems)
        if not problems:
            errors = [abs(new - old) for svn in rows for new, old in zip(rows[svn], right[svn], strict=True)]
            worst_missed = max(worst_missed, max(errors) * STEP * SPEED_OF_LIGHT)
        elif "not available" not in problems[0].message and problems[0].severity == "warning":
            (problem,) = problems
            assert words[kind] in problem.message or "a later value" in problem.message
            assert steps_of(problem.fixes[0].edit(document)) == right
    print(f"{day}: noticed {dict(noticed)} of {dict(made)}; missed at most {worst_missed:.3f} m")
    assert worst_missed < 0.10
    assert (noticed.total() - noticed["rows"]) / (made.total() - made["rows"]) >= 0.95
    assert noticed["rows"] == made["rows"]


HINDSIGHTS = {"all days": lambda *_: True, "other days": ne, "earlier days": lt, "later days": gt}


@pytest.mark.parametrize("hindsight", HINDSIGHTS)
def test_real_days_raise_a_warning_only_where_a_value_has_moved(known, hindsight):
    daily_values = known.broadcasts.built_in
    for system, svn, day, values in daily_values:
        days = (each for each in daily_values if HINDSIGHTS[hindsight](each.day, day))
        others = known._replace(system=system, broadcasts=KnownBroadcasts(days))
        row = [to_steps(values.get(signal, 0)) for signal in Signal]
        warnings = Validator(others).row_warnings(Document(isc_text({svn: row})), 0)
        last = others.nearest_values(svn) if system is System.GPS else {}
        moved = {signal for signal, value in last.items() if abs(values[signal] - value) > LARGE_CHANGE}
        assert {each.signal for each in warnings} == moved, (svn, day)


@pytest.mark.parametrize(("rows", "system"), [(CURRENT, System.GPS), (QZSS, System.QZSS)])
def test_a_current_file_has_no_warning(check, rows, system):
    assert check(rows, system)[1] == []


@pytest.mark.parametrize(
    ("rows", "words", "marked"),
    [
        (
            changed(CURRENT, 50, L2C=-2400),
            "so it looks mistyped; the satellite broadcast 5.442 ns on 2026-08-20 (22.6 m off)",
            1,
        ),
        (changed(CURRENT, 50, L2C=-180), "sign looks flipped", 1),
        (changed(CURRENT, 50, L2C=2), "exponent", 1),
        (changed(CURRENT, 50, L1CA=0), "it is zero", 1),
        (changed(CURRENT, 79, L5I5=-256), "an old value, from 2023-03-12", 1),
        (changed(CURRENT, 62, L2C=22), "looks like its L5Q5", 1),
        (changed(CURRENT, 62, L2C=NA), "marked not available", 1),
        (changed(CURRENT, 62, L1CA=0, L2C=0, L5I5=0, L5Q5=0), "all ISCs are zero", 1),
        (CURRENT | {62: [0] * 9}, "all ISCs are zero", 1),
        (changed(CURRENT, 62, L1CA=22, L5Q5=-65), "swapped with L5Q5", 2),
        (CURRENT | {50: CURRENT[62]}, "these are the values of SVN 62", 1),
        (CURRENT | {50: CURRENT[52], 52: CURRENT[50]}, "swapped with that of SVN 52", 2),
        ({svn: row for svn, row in CURRENT.items() if svn < 82}, "2 satellites in service send ISCs", 0),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_one_cause_gives_one_warning_with_one_fix(check, rows, words, marked):
    document, (problem,) = check(rows)
    assert (words in problem.message, problem.severity, len(problem.cells)) == (True, "warning", marked)
    assert problem.fixes[0].edit(document).text() == isc_text(CURRENT)


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ({"L1M": 520}, "beyond the ±15 ns"),
        ({"Tgd": -800, "L2C": 500}, "beyond the ±23.2 ns"),
        ({"L2C": -181}, "does not fit its Tgd"),
        ({"L5Q5": -80}, "does not fit its L5I5"),
        ({"L1CA": 90}, "unusual"),
    ],
)
def test_a_satellite_that_is_not_known_yet_must_be_like_the_others(gps, steps, words):
    (problem,) = Validator(gps).problems(Document(isc_text(changed({83: CURRENT[83]}, 83, **steps))))
    assert words in problem.message


def test_factory_values_and_small_moves_are_no_problem(check):
    assert check(changed(CURRENT, 74, L1Cp=-7, L1Cd=20, L1M=-200, L2M=114, Tgd=-176, L2C=124))[1] == []


def test_qzss_may_drift_but_not_slip(check):
    assert check(QZSS | {3: [-100, 0, 5, 5, -91, 200, -15, 0, 0]}, System.QZSS)[1] == []
    for steps, words in (({"L2C": -91}, "sign looks flipped"), ({"L1CA": 3}, "must be zero")):
        document, (problem,) = check(changed(QZSS, 3, **steps), System.QZSS)
        assert (words in problem.message, steps_of(problem.fixes[0].edit(document))) == (True, QZSS)


def test_rows_of_the_other_system_get_no_fix_that_would_harm_them(check):
    _, (problem,) = check(QZSS | CURRENT)
    assert (problem.message.startswith("SVN 2, 3, 4 and 2 more: QZSS"), problem.fixes) == (True, ())
    assert check({4: [16, *[0] * 8]} | CURRENT)[1] == []


def test_an_unchanged_record_is_checked_again_when_the_file_around_it_changes(known):
    validator, document = Validator(known), Document(isc_text(changed(CURRENT, 50, L2C=-187)))
    assert [each.severity for each in validator.problems(document)] == ["warning"]
    misordered = document.with_texts(text.replace("L1M\tL2M", "L2M\tL1M") for text in document.texts())
    assert [each.severity for each in validator.problems(misordered)] == ["error"]


def by_prn(known, rows):
    return {int(known.prn(svn)[1:]): row for svn, row in rows.items()}


@pytest.mark.parametrize("day", [None, date(2023, 3, 12)], ids=str)
@pytest.mark.parametrize(("heading", "severity"), [("SVN", "warning"), ("PRN", "error")])
@pytest.mark.parametrize("system", System)
def test_prns_in_the_first_column_are_one_problem_with_one_fix(known, system, day, heading, severity):
    known, right = known._replace(system=system, day=day), current_rows(system, day)
    document = Document(isc_text(by_prn(known, right)).replace("// SVN", f"// {heading}"))
    (problem,) = Validator(known).problems(document)
    assert ("holds PRNs" in problem.message, problem.severity) == (True, severity)
    assert problem.fixes[0].edit(document).text() == isc_text(right)


def test_a_few_low_prns_are_not_taken_for_qzss(run, write, known):
    file = write("a", isc_text(by_prn(known, {svn: CURRENT[svn] for svn in (50, 74)})))
    (line,) = run("check", file)[1].splitlines()
    assert line.endswith("ODTK reads SVNs there: PRN 5 is SVN 50")
    status, out, err = run("update", file, "--built-in")
    assert (status, out, "holds PRNs. Mend it first" in err) == (1, "no changes\n", True)


def test_one_row_under_its_prn_is_renumbered_alone(check):
    document, (problem,) = check({13 if svn == 83 else svn: row for svn, row in CURRENT.items()})
    assert problem.fixes[0].edit(document).text() == isc_text(CURRENT)


def test_a_row_whose_satellite_has_one_already_does_not_block_the_others(check):
    document, (problem,) = check(
        {svn: row for svn, row in CURRENT.items() if svn != 50} | {5: CURRENT[50], 13: CURRENT[83]}
    )
    assert ("PRN 13 has no" in problem.message, problem.fixes[0].edit(document).svns[-2:]) == (True, [50, 13])


def test_the_unit_of_a_file_that_is_numbered_by_prn_is_found_too(known):
    text = "ODTK.V.6.4.0;\n" + "".join(
        f"{prn} {' '.join(map(str, row))}\n" for prn, row in by_prn(known, CURRENT).items()
    )
    labels = {
        fix.label for each in Validator(known).problems(Document(text)) if each.column for fix in each.fixes
    }
    assert labels == {"Read as steps"}
