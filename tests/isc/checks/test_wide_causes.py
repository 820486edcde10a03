"""A cause that spoils many cells is one problem, with one fix, and all its cells are marked."""

from datetime import date
from itertools import combinations, pairwise

import pytest

from iscedit.gnss.delays import SPEED_OF_LIGHT
from iscedit.gnss.known import KnownBroadcasts
from iscedit.gnss.signals import Signal, System
from iscedit.isc.checks.problems import for_all
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.loading import read_document
from iscedit.system import folders
from tests.builders import NA, STEP, current_rows, isc_text, marked, steps_of, token
from tests.isc.checks.test_values import CURRENT, FULL_DAYS, changed

BROADCAST_SIGNALS = ["Tgd", "L1CA", "L2C", "L5I5", "L5Q5"]
MARCH_2023 = date(2023, 3, 12)


def column(rows, signal):
    return [row[list(Signal).index(signal)] for row in rows.values()]


def with_column(rows, signal, values):
    for svn, value in zip(list(rows), values, strict=True):
        rows = changed(rows, svn, **{signal: value})
    return rows


def flipped(rows, signal):
    return with_column(rows, signal, [value if value == NA else -value for value in column(rows, signal)])


def zeroed(rows, signal):
    return with_column(rows, signal, [value if value == NA else 0 for value in column(rows, signal)])


def slid_down(rows, signal):
    values = column(rows, signal)
    return with_column(rows, signal, [values[0], *values[:-1]])


def slid_up(rows, signal):
    values = column(rows, signal)
    return with_column(rows, signal, [*values[1:], values[-1]])


def swapped(rows, first, second):
    return with_column(with_column(rows, first, column(rows, second)), second, column(rows, first))


def differing_cells(wrong, right):
    return {
        (row, column)
        for row, svn in enumerate(right)
        for column, (wrong_value, right_value) in enumerate(zip(wrong[svn], right[svn], strict=True), start=1)
        if wrong_value != right_value
    }


@pytest.fixture
def problems(known):
    def problems(text, day=None):
        return Validator(known.as_of(day)).problems(Document(text))

    return problems


@pytest.mark.parametrize("day", [None, MARCH_2023, date(2026, 3, 9)], ids=str)
@pytest.mark.parametrize("signal", BROADCAST_SIGNALS)
@pytest.mark.parametrize(
    ("slip", "words"),
    [
        pytest.param(flipped, "column has the wrong sign", id="flipped"),
        pytest.param(zeroed, "column is zero", id="zero"),
        pytest.param(slid_down, "column has slid down by one row", id="slid down"),
        pytest.param(slid_up, "column has slid up by one row", id="slid up"),
    ],
)
def test_a_slip_in_a_column_is_one_problem_with_one_fix(problems, slip, words, signal, day):
    right = current_rows(day=day)
    wrong = slip(right, signal)

    (problem,) = problems(isc_text(wrong), day)

    assert f"The {signal} {words}" in problem.message
    assert set(problem.cells) == differing_cells(wrong, right)
    (fix,) = problem.fixes
    assert steps_of(fix.edit(Document(isc_text(wrong)))) == right


@pytest.mark.parametrize(
    ("first", "second"), [("Tgd", "L1CA"), ("Tgd", "L2C"), ("L1Cd", "L2C"), ("L2C", "L5I5"), ("L5I5", "L5Q5")]
)
def test_two_swapped_columns_are_one_problem(problems, first, second):
    text = isc_text(swapped(CURRENT, first, second))

    (problem,) = problems(text)

    assert f"The {first} and {second} columns are swapped" in problem.message
    assert steps_of(problem.fixes[0].edit(Document(text))) == CURRENT


@pytest.mark.parametrize("slip", [flipped, zeroed, slid_down])
def test_one_slip_in_several_columns_is_one_problem(problems, slip):
    wrong = CURRENT
    for signal in BROADCAST_SIGNALS[1:]:
        wrong = slip(wrong, signal)

    (problem,) = problems(isc_text(wrong))

    assert "L1CA, L2C, L5I5 and L5Q5 columns" in problem.message
    assert steps_of(problem.fixes[0].edit(Document(isc_text(wrong)))) == CURRENT


@pytest.mark.parametrize("day", [date(2022, 1, 1), MARCH_2023, date(2026, 3, 9)], ids=str)
def test_a_tgd_column_of_an_earlier_day_is_not_offered_to_move_the_iscs(problems, day):
    then = current_rows(day=day)
    old_tgds = [then.get(svn, row)[0] for svn, row in CURRENT.items()]
    text = isc_text(with_column(CURRENT, "Tgd", old_tgds))

    (problem,) = problems(text)

    assert f"The Tgd column holds values like those of {day}" in problem.message
    (fix,) = problem.fixes
    assert steps_of(fix.edit(Document(text))) == CURRENT


def test_a_tgd_column_of_a_day_between_the_known_ones_is_one_problem(problems):
    tgds_of_2024_04_01 = {48: -384, 50: -368, 52: -448, 53: -384, 58: -432, 66: 64}
    tgds_of_2024_04_01 |= {67: 144, 68: 32, 69: 64, 71: 240, 78: -288}
    old_tgds = [tgds_of_2024_04_01.get(svn, row[0]) for svn, row in CURRENT.items()]
    text = isc_text(with_column(CURRENT, "Tgd", old_tgds))

    (problem,) = problems(text)

    assert problem.message.startswith("The Tgd column holds values like those of 2024-")
    (fix,) = problem.fixes
    assert steps_of(fix.edit(Document(text))) == CURRENT


@pytest.mark.parametrize(("last_known_day", "newer_day"), list(pairwise(FULL_DAYS)), ids=str)
def test_a_newer_tgd_column_is_not_taken_for_an_old_one(known, last_known_day, newer_day):
    known_then = [daily for daily in known.broadcasts.built_in if daily.day <= last_known_day]
    validator = Validator(known._replace(broadcasts=KnownBroadcasts(known_then)))
    rows = current_rows(day=last_known_day)
    newer_rows = current_rows(day=newer_day)
    new_tgds = [newer_rows.get(svn, row)[0] for svn, row in rows.items()]

    found = validator.problems(Document(isc_text(with_column(rows, "Tgd", new_tgds))))

    assert [problem.message for problem in found if "Tgd column" in problem.message] == []


@pytest.mark.parametrize("slide", [slid_down, slid_up])
@pytest.mark.parametrize("signal", ["Tgd", "L2C"])
@pytest.mark.parametrize(
    "part",
    [
        pytest.param(slice(0, 10), id="top"),
        pytest.param(slice(8, 18), id="middle"),
        pytest.param(slice(18, None), id="bottom"),
    ],
)
def test_a_part_of_a_column_that_has_slid_is_one_problem(problems, slide, signal, part):
    rows_that_slide = dict(list(CURRENT.items())[part])
    text = isc_text(CURRENT | slide(rows_that_slide, signal))

    (problem,) = problems(text)

    assert f"The {signal} column has slid" in problem.message
    (fix,) = problem.fixes
    assert steps_of(fix.edit(Document(text))) == CURRENT


@pytest.mark.parametrize("day", FULL_DAYS[:3], ids=str)
def test_swapped_rows_of_qzss_are_not_taken_for_a_slip_in_a_column(known, day):
    right = current_rows(System.QZSS, day)
    validator = Validator(known._replace(system=System.QZSS))

    for first, second in combinations(right, 2):
        found = validator.problems(Document(isc_text(right | {first: right[second], second: right[first]})))

        assert [problem.message for problem in found if "column" in problem.message] == []


def test_a_flipped_column_in_an_old_file_of_qzss_is_not_blamed_on_its_age(known):
    right = current_rows(System.QZSS, MARCH_2023)
    document = Document(marked(isc_text(flipped(right, "L5Q5")), "only these satellites"))

    found = Validator(known._replace(system=System.QZSS)).problems(document)

    (problem,) = (problem for problem in found if problem.cells)
    assert problem.message.startswith("The L5Q5 column has the wrong sign.")
    assert steps_of(problem.fixes[0].edit(document)) == right


def test_a_slip_that_the_column_does_not_explain_is_named_by_itself(problems):
    text = isc_text(changed(flipped(CURRENT, "L2C"), 74, L5I5=300))

    of_column, of_cell = problems(text)

    assert "wrong sign" in of_column.message
    assert of_cell.message.startswith("SVN 74, L5I5:")


def test_a_columns_fix_leaves_right_and_kept_cells_alone(problems):
    wrong = changed(flipped(CURRENT, "L2C"), 50, L2C=CURRENT[50][4])
    text = marked(isc_text(wrong), f"keep SVN 62 L2C {token(wrong[62][4])}")

    (problem,) = problems(text)

    assert steps_of(problem.fixes[0].edit(Document(text))) == changed(CURRENT, 62, L2C=wrong[62][4])


def in_unit(rows, per_second):
    """Write the rows as a spreadsheet would, with each value times the factor."""
    lines = [
        " ".join([str(svn), *(f"{value * STEP * per_second:.10g}" for value in row)])
        for svn, row in rows.items()
    ]
    return "\n".join(["ODTK.V.6.4.0;", *lines, ""])


@pytest.mark.parametrize(
    ("unit", "per_second"), [("nanoseconds", 1e9), ("metres", SPEED_OF_LIGHT), ("steps", 2**35)]
)
def test_a_file_in_another_unit_is_one_error(problems, unit, per_second):
    text = in_unit(CURRENT, per_second)

    (problem,) = problems(text)

    assert problem.severity == "error"
    assert problem.message == f"This file is in {unit}, but ODTK reads seconds."
    assert len(problem.cells) == sum(value != 0 for row in CURRENT.values() for value in row)
    (fix,) = problem.fixes
    assert fix.label == "Convert to Seconds"
    assert steps_of(fix.edit(Document(text))) == CURRENT


def test_a_slip_in_a_file_in_nanoseconds_is_still_named(problems):
    of_file, of_cell = problems(in_unit(changed(CURRENT, 83, L2C=-181), 1e9))

    assert "nanoseconds" in of_file.message
    assert of_cell.message.startswith("SVN 83, L2C: The sign looks flipped.")


def test_one_row_in_nanoseconds_is_not_called_the_file(problems):
    row_in_ns = in_unit({83: CURRENT[83]}, 1e9).splitlines()[1]
    others = {svn: row for svn, row in CURRENT.items() if svn != 83}

    (problem,) = problems(isc_text(others) + row_in_ns)

    assert problem.message == "5 values are in nanoseconds, but ODTK reads seconds."


def test_markers_that_are_left_in_metres_become_markers_again(problems):
    marker_in_metres = f"{NA * STEP * SPEED_OF_LIGHT:.6f}"
    text = isc_text(CURRENT).replace(token(NA), marker_in_metres)

    (problem,) = problems(text)

    assert problem.message == "14 values are in metres, but ODTK reads seconds."
    assert steps_of(problem.fixes[0].edit(Document(text))) == CURRENT


def test_each_row_of_the_sample_has_one_problem_at_most(known):
    sample = read_document(folders.resources() / "sample.txt")

    found = [problem for problem in Validator(known).problems(sample) if problem.row is not None]

    assert len({problem.row for problem in found}) == len(found)
    (of_svn_63,) = (problem for problem in found if problem.subject == "SVN 63")
    assert len(of_svn_63.cells) == 5


@pytest.mark.parametrize("count", [2, 3])
def test_removing_all_marks_removes_nothing_else(problems, count):
    text = isc_text(CURRENT).replace(
        "// SVN", "// iscedit: date 2032-03-12\r\n" * count + "// ours\r\n// SVN"
    )
    found = problems(text, day=date(2032, 3, 12))

    fix = for_all(found[0].fixes[0], found)

    assert fix.label == f"Remove the Mark (all {count})"
    assert fix.edit(Document(text)).text() == isc_text(CURRENT).replace("// SVN", "// ours\r\n// SVN")
