"""What a file is meant for: its date, its satellites and its deliberate values."""

from datetime import date

import pytest

from iscedit import IscError, IscFile
from iscedit.gnss.signals import System
from iscedit.gnss.units import Unit
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.editing.cells import with_typed
from iscedit.isc.editing.marks import with_date, with_kept, without_kept
from iscedit.isc.editing.notes import notes_by_row
from iscedit.isc.editing.rows import without_satellites
from iscedit.isc.editing.tidy import tidied
from iscedit.isc.provenance import constellation_for
from tests.builders import NA, current_rows, isc_text, marked, record, steps_of, token
from tests.isc.checks.test_values import CURRENT, FULL_DAYS, changed

DAY = date(2023, 3, 12)
THEN = current_rows(day=DAY)  # the right rows for that day
CALIBRATED = isc_text(CURRENT).replace(token(187), "7.5E-09")  # SVN 50's L2C is the user's own value

# Cells of the current file, by row and column.
SVN_OF_48 = (0, 0)
L1CA_OF_50 = (1, 2)
L2C_OF_50 = (1, 5)


@pytest.fixture
def problems(known):
    """Gives the problems of a text or a document, for the system and the day that it names."""

    def problems(content):
        document = Document(content) if isinstance(content, str) else content
        return Validator(constellation_for(document, None, known)).problems(document)

    return problems


# The date


@pytest.mark.parametrize("system", System)
@pytest.mark.parametrize("day", FULL_DAYS, ids=str)
def test_a_correct_file_of_a_known_day_has_no_warning(problems, system, day):
    text = marked(isc_text(current_rows(system, day)), f"date {day}")

    assert problems(text) == []


@pytest.mark.parametrize(
    "comment",
    [
        pytest.param("// iscedit: date 2023-03-12", id="as it is written"),
        pytest.param("//ISCEDIT :  Date  2023-071", id="capitals and day of the year"),
        pytest.param("// iscedit:date 2023/03/12  ", id="slashes"),
        pytest.param('"// iscedit: date 2023-3-12",,,', id="quoted by a spreadsheet"),
    ],
)
def test_a_date_is_read_in_any_plain_spelling_and_anywhere(comment):
    at_the_end = Document(isc_text() + comment)
    at_the_start = Document(comment + "\n" + isc_text())

    for document in (at_the_end, at_the_start):
        assert document.day == DAY
        assert tidied(document).day == DAY


def test_no_day_lies_before_gps_time():
    assert Document("// iscedit: date 1980-01-05").day is None
    assert Document("// iscedit: date 1980-01-06").day == date(1980, 1, 6)


@pytest.mark.parametrize(
    ("day", "l5", "warns"),
    [
        pytest.param("2023-08-01", -120, False, id="between the values"),
        pytest.param("2023-08-01", -300, False, id="a little below both"),
        pytest.param("2023-08-01", -330, True, id="far below both"),
        pytest.param("2023-08-01", 256, True, id="far above both"),
        pytest.param("2023-03-12", -120, True, id="on the first day"),
        pytest.param("2023-02-15", -120, True, id="before the first day"),
    ],
)
def test_between_two_known_days_any_value_between_theirs_is_in_order(problems, day, l5, warns):
    """SVN 79's L5I5 was -256 steps on 2023-03-12, and -26 on the next known day."""
    rows = changed({79: THEN[79]}, 79, L5I5=l5, L5Q5=l5)

    found = problems(marked(isc_text(rows), f"date {day}", "only these satellites"))

    assert bool(found) == warns


def svn_62_in_2015(**steps):
    rows = changed({62: THEN[62]}, 62, **steps)
    return marked(isc_text(rows), "date 2015-06-01", "only these satellites")


def test_long_before_the_first_known_day_distance_says_nothing(problems):
    assert problems(svn_62_in_2015(L5I5=100, L5Q5=110)) == []


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        pytest.param({"L2C": 183}, "sign looks flipped", id="sign"),
        pytest.param({"L5Q5": 300}, "does not fit", id="L5Q5 against L5I5"),
    ],
)
def test_long_before_the_first_known_day_a_slip_is_still_named(problems, steps, words):
    (problem,) = problems(svn_62_in_2015(**steps))

    assert words in problem.message


@pytest.mark.parametrize("day", FULL_DAYS[:3], ids=str)
def test_an_undated_file_of_an_earlier_day_gets_one_warning(problems, day):
    document = Document(isc_text(current_rows(day=day)))

    (problem,) = problems(document)
    assert f"the values of {day}" in problem.message
    assert problem.needs_update

    dated = problem.fixes[0].edit(document)
    assert dated.text() == marked(document.text(), f"date {day}")
    assert problems(dated) == []


def test_a_slip_in_such_a_file_is_still_named_and_mended_to_its_own_day(problems):
    document = Document(isc_text(changed(THEN, 79, L5I5=256)))

    undated, slip = problems(document)

    assert str(DAY) in undated.message
    assert "sign looks flipped" in slip.message
    assert steps_of(slip.fixes[0].edit(document)) == THEN


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param(CURRENT | {79: THEN[79]}, id="one old row"),
        pytest.param(THEN | {79: CURRENT[79]}, id="one current row"),
        pytest.param(THEN | {83: CURRENT[83]}, id="a satellite that was launched later"),
    ],
)
def test_a_mixture_of_days_is_not_taken_for_one(problems, rows):
    found = problems(isc_text(rows))

    assert found
    assert not any(problem.needs_update for problem in found)


# The satellites


def test_a_partial_file_can_say_so(problems):
    document = Document(isc_text({50: CURRENT[50]}))
    (problem,) = problems(document)

    partial = problem.fixes[1].edit(document)

    assert partial.text() == marked(document.text(), "only these satellites")
    assert problems(partial) == []


# Kept values


@pytest.mark.parametrize(
    "value",
    [
        pytest.param("7.5E-09 ours", id="as in the cell"),
        pytest.param("7.50d-9", id="Fortran exponent"),
        pytest.param("7.5 ns, ours", id="nanoseconds"),
    ],
)
def test_a_kept_value_gets_no_warning(problems, value):
    assert len(problems(CALIBRATED)) == 1
    assert problems(marked(CALIBRATED, f"KEEP svn50 l2c {value}")) == []


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param(CURRENT | {64: [0] * 9}, id="zero row"),
        pytest.param(CURRENT | {99: CURRENT[50]}, id="unknown SVN"),
        pytest.param(CURRENT | {50: CURRENT[52], 52: CURRENT[50]}, id="swapped rows"),
        pytest.param(CURRENT | current_rows(System.QZSS), id="two systems"),
        pytest.param(changed(CURRENT, 62, L1CA=22, L5Q5=-65), id="swapped columns"),
        pytest.param(changed(CURRENT, 62, L2C=NA), id="marked not available"),
    ],
)
@pytest.mark.parametrize(
    "reason",
    [
        pytest.param("", id="no reason"),
        pytest.param("L2C 1e-9 is unused", id="starts like a cell"),
        pytest.param("s band\ntest <b>", id="starts like a unit, in two lines"),
        pytest.param("T 5", id="a letter and a number"),
        pytest.param("till 2027", id="a word and a number"),
        pytest.param("1e-9 off", id="starts like a value"),
    ],
)
def test_every_warning_about_a_value_can_be_kept_and_brought_back(problems, rows, reason):
    document = Document(isc_text(rows))

    for problem in problems(document):
        document = with_kept(document, problem.cells, reason)

    assert problems(document) == []
    assert notes_by_row(document) == {}
    assert {mark.reason for mark in document.kept.values()} == {reason.replace("\n", " ")}
    assert without_kept(document, list(document.kept)).text() == isc_text(rows)


@pytest.mark.parametrize("kept", [pytest.param(0, id="first"), pytest.param(1, id="second")])
def test_a_warning_about_two_cells_stays_until_both_are_kept(problems, kept):
    document = Document(isc_text(changed(CURRENT, 62, L1CA=22, L5Q5=-65)))
    (swap,) = problems(document)

    one_kept = with_kept(document, [swap.cells[kept]], "")
    both_kept = with_kept(document, swap.cells, "")

    (remaining,) = problems(one_kept)
    assert "swapped" in remaining.message
    assert problems(both_kept) == []


def test_an_error_cannot_be_kept(problems):
    text = marked(CALIBRATED.replace("7.5E-09", "7.5"), "keep SVN 50 L2C 7.5", "keep SVN 50")

    about_mark, about_value = problems(text)

    assert about_mark.severity == "warning"
    assert "cannot be kept" in about_mark.message
    assert about_value.severity == "error"
    assert "cannot be kept" not in about_value.message


def test_a_kept_row_is_still_held_within_the_bounds(problems):
    rows = changed(CURRENT | {50: CURRENT[52]}, 50, L1M=3400)

    (problem,) = problems(marked(isc_text(rows), "keep SVN 50"))

    assert "beyond the ±15 ns" in problem.message


def test_an_edit_removes_the_mark_of_its_own_cell_only():
    document = Document(marked(CALIBRATED, "keep SVN 50 L2C 7.5E-09", "keep SVN 48"))

    other_cell_edited = with_typed(document, {L1CA_OF_50: "1"}, Unit.STEPS)
    kept_cell_edited = with_typed(document, {L2C_OF_50: "187"}, Unit.STEPS)

    assert other_cell_edited.kept.keys() == {L2C_OF_50, SVN_OF_48}
    assert kept_cell_edited.marks.keys() == {2}  # one mark is left, on the third line


def test_a_reason_that_would_read_as_a_column_header_is_refused():
    document = Document(isc_text(CURRENT))

    with pytest.raises(IscError, match="column header"):
        with_kept(document, [SVN_OF_48], "SVN L2M L1M L5Q5 L5I5 L2C L1Cd L1Cp L1CA Tgd")


# Marks of any kind


@pytest.mark.parametrize(
    ("marks", "words"),
    [
        pytest.param(["date 03/12/2023"], '"// iscedit: date 2023-03-12"', id="ambiguous date"),
        pytest.param(["date 2023-02-30"], "cannot be read", id="no such day of the month"),
        pytest.param(["date 2023-366"], "cannot be read", id="no such day of the year"),
        pytest.param(["date 2026-08-20", "date 2023-03-12"], "second date", id="two dates"),
        pytest.param(["only those"], '"// iscedit: only these satellites"', id="misworded"),
        pytest.param(["keep SVN 50 L2C"], "keep SVN 50 L2C 7.5E-09", id="no value"),
        pytest.param(["keep SVN 50 L2X 7.5E-09"], "cannot be read", id="unknown signal"),
        pytest.param(["keep SVN 50 7.5E-09 L2C"], "cannot be read", id="value before signal"),
        pytest.param(["keep 50"], "cannot be read", id="no word SVN"),
        pytest.param(["hello"], "only these satellites", id="unknown mark"),
        pytest.param(["keep SVN 99"], "SVN 99 is not in the file", id="absent satellite"),
        pytest.param(
            ["keep SVN 50 L2C 7.5E-09"],
            "so it has no effect. SVN 50, L2C is 5.44",
            id="changed value",
        ),
    ],
)
def test_a_mark_without_effect_gets_a_warning_and_can_be_removed(problems, marks, words):
    document = Document(marked(isc_text(CURRENT), *marks))

    (problem,) = problems(document)

    assert words in problem.message
    assert problem.severity == "warning"
    assert problem.fixes[0].edit(document).text() == marked(isc_text(CURRENT), *marks[:-1])


def test_a_mark_after_a_record_leaves_the_record_when_it_goes():
    line = record(50, CURRENT[50])
    document = Document(isc_text(CURRENT).replace(line, f"{line} // iscedit: date {DAY}"))

    assert notes_by_row(document) == {}
    assert with_date(document, None).text() == isc_text(CURRENT)


def test_a_mark_after_a_record_outlives_tidying_and_the_row():
    line = record(48, CURRENT[48])
    document = Document(isc_text(CURRENT).replace(line, f"// mine\r\n{line} // iscedit: date {DAY}"))

    tidy = tidied(document)
    assert tidy.day == DAY
    assert notes_by_row(tidy) == {0: "mine"}

    assert without_satellites(document, [0], keep_notes=False).day == DAY
    assert without_satellites(document, [0], keep_notes=True).day == DAY


def test_scripts_see_the_marks(write):
    rows = changed(THEN, 50, L2C=300)
    path = write("a", marked(isc_text(rows), f"date {DAY}", f"keep SVN 50 L2C {token(300)}"))

    isc = IscFile(path)
    assert isc.problems() == []

    isc.remove(50)
    isc.write(path)
    assert "keep" not in path.read_text()
