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
from tests.builders import current_rows, isc_text, marked, record, steps_of, token
from tests.isc.checks.test_values import CURRENT, FULL_DAYS, changed

DAY = date(2023, 3, 12)
THEN = current_rows(day=DAY)
CALIBRATED = isc_text(CURRENT).replace(token(187), "7.5E-09")


@pytest.fixture
def problems(known):
    def problems(text):
        document = Document(text) if isinstance(text, str) else text
        return Validator(constellation_for(document, None, known)).problems(document)

    return problems


@pytest.mark.parametrize("system", System)
@pytest.mark.parametrize("day", FULL_DAYS, ids=str)
def test_a_correct_file_of_a_known_day_has_no_warning(problems, system, day):
    assert problems(marked(isc_text(current_rows(system, day)), f"date {day}")) == []


@pytest.mark.parametrize(
    "comment",
    [
        "// iscedit: date 2023-03-12",
        "//ISCEDIT :  Date  2023-071",
        "// iscedit:date 2023/03/12  ",
        '"// iscedit: date 2023-3-12",,,',
    ],
)
def test_a_date_is_read_in_any_plain_spelling_and_anywhere(comment):
    for text in (isc_text() + comment, comment + "\n" + isc_text()):
        assert Document(text).day == tidied(Document(text)).day == DAY


@pytest.mark.parametrize(
    ("marks", "words"),
    [
        (["date 03/12/2023"], '"// iscedit: date 2023-03-12"'),
        (["date 2023-02-30"], "cannot be read"),
        (["date 2023-366"], "cannot be read"),
        (["date 2026-08-20", "date 2023-03-12"], "second date"),
        (["only those"], '"// iscedit: only these satellites"'),
        (["keep SVN 50 L2C"], "keep SVN 50 L2C 7.5E-09"),
        (["keep SVN 50 L2X 7.5E-09"], "cannot be read"),
        (["keep SVN 50 7.5E-09 L2C"], "cannot be read"),
        (["keep 50"], "cannot be read"),
        (["hello"], "only these satellites"),
        (["keep SVN 99"], "SVN 99 is not in the file"),
        (["keep SVN 50 L2C 7.5E-09"], "no longer matches: SVN 50, L2C is 5.44"),
    ],
)
def test_a_mark_without_effect_gets_a_warning_and_can_be_removed(problems, marks, words):
    document = Document(marked(isc_text(CURRENT), *marks))
    (problem,) = problems(document)
    assert (words in problem.message, problem.severity) == (True, "warning")
    assert problem.fixes[0].edit(document).text() == marked(isc_text(CURRENT), *marks[:-1])


@pytest.mark.parametrize(
    ("day", "l5", "warns"),
    [
        ("2023-08-01", -120, False),
        ("2023-08-01", -300, False),
        ("2023-08-01", -330, True),
        ("2023-08-01", 256, True),
        ("2023-03-12", -120, True),
        ("2023-02-15", -120, True),
    ],
)
def test_between_two_known_days_any_value_between_theirs_is_in_order(problems, day, l5, warns):
    rows = changed({79: THEN[79]}, 79, L5I5=l5, L5Q5=l5)
    assert bool(problems(marked(isc_text(rows), f"date {day}", "only these satellites"))) == warns


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ({"L5I5": 100, "L5Q5": 110}, None),
        ({"L2C": 183}, "sign looks flipped"),
        ({"L5Q5": 300}, "does not fit"),
    ],
)
def test_long_before_the_first_known_day_distance_says_nothing(problems, steps, words):
    text = marked(isc_text(changed({62: THEN[62]}, 62, **steps)), "date 2015-06-01", "only these satellites")
    assert [words in each.message for each in problems(text)] == [True] * bool(words)


@pytest.mark.parametrize("day", FULL_DAYS[:3], ids=str)
def test_an_undated_file_of_an_earlier_day_gets_one_warning(problems, day):
    document = Document(isc_text(current_rows(day=day)))
    (problem,) = problems(document)
    assert (f"the values of {day}" in problem.message, problem.needs_update) == (True, True)
    dated = problem.fixes[0].edit(document)
    assert (dated.text(), problems(dated)) == (marked(document.text(), f"date {day}"), [])


def test_a_slip_in_such_a_file_is_still_named_and_mended_to_its_own_day(problems):
    document = Document(isc_text(changed(THEN, 79, L5I5=256)))
    day, slip = problems(document)
    assert (str(DAY) in day.message, "sign looks flipped" in slip.message) == (True, True)
    assert steps_of(slip.fixes[0].edit(document)) == THEN


@pytest.mark.parametrize(
    "rows", [CURRENT | {79: THEN[79]}, THEN | {79: CURRENT[79]}, THEN | {83: CURRENT[83]}], ids=range(3)
)
def test_a_mixture_of_days_is_not_taken_for_one(problems, rows):
    found = problems(isc_text(rows))
    assert (bool(found), any(each.needs_update for each in found)) == (True, False)


def test_a_partial_file_can_say_so(problems):
    document = Document(isc_text({50: CURRENT[50]}))
    (problem,) = problems(document)
    partial = problem.fixes[1].edit(document)
    assert (partial.text(), problems(partial)) == (marked(document.text(), "only these satellites"), [])


@pytest.mark.parametrize("value", ["7.5E-09 ours", "7.50d-9", "7.5 ns, ours"])
def test_a_kept_value_gets_no_warning(problems, value):
    assert (len(problems(CALIBRATED)), problems(marked(CALIBRATED, f"KEEP svn50 l2c {value}"))) == (1, [])


@pytest.mark.parametrize(
    "rows",
    [
        CURRENT | {64: [0] * 9},
        CURRENT | {99: CURRENT[50]},
        CURRENT | {50: CURRENT[52], 52: CURRENT[50]},
        CURRENT | current_rows(System.QZSS),
        changed(CURRENT, 62, L1CA=22, L5Q5=-65),
        changed(CURRENT, 62, L2C=-4096),
    ],
    ids=range(6),
)
@pytest.mark.parametrize(
    "reason", ["", "L2C 1e-9 is unused", "s band\ntest <b>", "T 5", "till 2027", "1e-9 off"]
)
def test_every_warning_about_a_value_can_be_kept_and_brought_back(problems, rows, reason):
    document = Document(isc_text(rows))
    for problem in problems(document):
        document = with_kept(document, problem.cells, reason)
    assert (problems(document), notes_by_row(document)) == ([], {})
    assert {mark.reason for mark in document.kept.values()} == {reason.replace("\n", " ")}
    assert without_kept(document, list(document.kept)).text() == isc_text(rows)


def test_an_error_cannot_be_kept(problems):
    text = marked(CALIBRATED.replace("7.5E-09", "7.5"), "keep SVN 50 L2C 7.5", "keep SVN 50")
    assert [(each.severity, "cannot be kept" in each.message) for each in problems(text)] == [
        ("warning", True),
        ("error", False),
    ]


def test_an_edit_removes_the_mark_of_its_own_cell_only():
    document = Document(marked(CALIBRATED, "keep SVN 50 L2C 7.5E-09", "keep SVN 48"))
    assert with_typed(document, {(1, 2): "1"}, Unit.STEPS).kept.keys() == {(1, 5), (0, 0)}
    assert with_typed(document, {(1, 5): "187"}, Unit.STEPS).marks.keys() == {2}


def test_a_mark_after_a_record_leaves_the_record_when_it_goes():
    line = record(50, CURRENT[50])
    document = Document(isc_text(CURRENT).replace(line, f"{line} // iscedit: date {DAY}"))
    assert (notes_by_row(document), with_date(document, None).text()) == ({}, isc_text(CURRENT))


def test_scripts_see_the_marks(write):
    path = write(
        "a", marked(isc_text(changed(THEN, 50, L2C=300)), f"date {DAY}", f"keep SVN 50 L2C {token(300)}")
    )
    isc = IscFile(path)
    assert isc.problems() == []
    isc.remove(50)
    isc.write(path)
    assert "keep" not in path.read_text()


def test_a_mark_after_a_record_outlives_tidying_and_the_row():
    line = record(48, CURRENT[48])
    document = Document(isc_text(CURRENT).replace(line, f"// mine\r\n{line} // iscedit: date {DAY}"))
    assert (tidied(document).day, notes_by_row(tidied(document))) == (DAY, {0: "mine"})
    assert [without_satellites(document, [0], keeps).day for keeps in (False, True)] == [DAY, DAY]


def test_a_kept_row_is_still_held_within_the_bounds(problems):
    (problem,) = problems(marked(isc_text(changed(CURRENT | {50: CURRENT[52]}, 50, L1M=3400)), "keep SVN 50"))
    assert "beyond the ±15 ns" in problem.message


def test_a_reason_that_would_read_as_a_column_header_is_refused():
    with pytest.raises(IscError, match="column header"):
        with_kept(Document(isc_text(CURRENT)), [(0, 0)], "SVN L2M L1M L5Q5 L5I5 L2C L1Cd L1Cp L1CA Tgd")


def test_no_day_lies_before_gps_time():
    assert [Document(f"// iscedit: date 1980-01-0{day}").day for day in (5, 6)] == [None, date(1980, 1, 6)]


@pytest.mark.parametrize("kept", [pytest.param(0, id="first"), pytest.param(1, id="second")])
def test_a_warning_about_two_cells_stays_until_both_are_kept(problems, kept):
    document = Document(isc_text(changed(CURRENT, 62, L1CA=22, L5Q5=-65)))
    (swap,) = problems(document)

    one_kept = with_kept(document, [swap.cells[kept]], "")
    both_kept = with_kept(document, swap.cells, "")

    (remaining,) = problems(one_kept)
    assert "swapped" in remaining.message
    assert problems(both_kept) == []
