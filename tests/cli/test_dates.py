"""Dated, partial and deliberate files on the command line."""

from datetime import date, datetime, time, timedelta

import pytest

from iscedit.changes.compare import propose_comparison
from iscedit.isc.document import Document
from iscedit.isc.loading import read_document
from tests.builders import current_rows, isc_text, marked, nav_text, steady, steps_of, token

DAY = date(2023, 3, 12)
# The built-in values of today, and of that day.
CURRENT = current_rows()
THEN = current_rows(day=DAY)
SVN_62_L2C_THEN = -183

# Where a row of steps has these signals.
L2C = 4
L1M = 7
UNKNOWN_TIME = 9.999e8


def steps_in(path):
    return steps_of(read_document(path))


def with_l2c(row, steps):
    return [*row[:L2C], steps, *row[L2C + 1 :]]


def with_m_code(row, l1m, l2m):
    return [*row[:L1M], l1m, l2m]


def g25_on(day, l2c=-170):
    """A navigation file of G25, which is SVN 62."""
    noon = datetime.combine(day, time(12))
    return nav_text(steady("G25", tgd=192, iscs=(-70, l2c, -16, 35), epoch=noon, sent=UNKNOWN_TIME))


def assert_passes_in_silence(run, file):
    status, out, err = run("check", "--strict", file)
    assert status == 0
    assert out == ""
    assert err == ""


@pytest.mark.parametrize(
    ("marks", "options", "expected_status"),
    [
        pytest.param([], [], 1, id="no date"),
        pytest.param([], ["--date", "2023-071"], 0, id="the option alone"),
        pytest.param([f"date {DAY}"], [], 0, id="the file's date alone"),
        pytest.param([f"date {DAY}"], ["--date", "today"], 1, id="both"),
    ],
)
def test_the_option_overrules_the_files_date(run, write, marks, options, expected_status):
    file = write("a", marked(isc_text(THEN), *marks))

    status, _, _ = run("check", "--strict", file, *options)

    assert status == expected_status


def test_an_ambiguous_date_is_refused(run, write):
    file = write("a", marked(isc_text(THEN), f"date {DAY}"))

    status, _, _ = run("check", file, "--date", "03/12/2023")

    assert status == 2


def test_an_update_writes_and_removes_the_date_only_when_told_to(run, write):
    file = write("a", isc_text({}))

    # The option writes the date.
    status, _, _ = run("update", file, "--built-in", "--date", DAY, "--in-place")
    assert status == 0
    assert steps_in(file) == THEN
    assert read_document(file).day == DAY
    assert_passes_in_silence(run, file)

    # Without the option, the file's date holds.
    _, out, _ = run("update", file, "--built-in", "--in-place")
    assert out == "no changes\n"

    # "today" removes it.
    run("update", file, "--built-in", "--date", "today", "--in-place")
    assert steps_in(file) == THEN | CURRENT
    assert read_document(file).marks == {}

    # An old source only suggests a date.
    _, _, err = run("update", file, write("nav", g25_on(DAY)), "--in-place")
    assert "--date 2023-03-12" in err
    assert read_document(file).marks == {}


def test_the_date_is_written_even_if_no_value_changes(run, write):
    file = write("a", isc_text(THEN))
    nav = write("nav", g25_on(DAY, l2c=SVN_62_L2C_THEN))

    run("update", file, nav, "--date", DAY, "--in-place")

    assert file.read_bytes().decode() == marked(isc_text(THEN), f"date {DAY}")


def test_a_day_between_two_known_ones_says_what_cannot_be_known(run, write):
    file = write("a", isc_text({}))

    status, out, err = run("update", file, "--built-in", "--date", "2023-08-01", "--in-place")
    assert status == 0
    assert steps_in(file)[79] == THEN[79]
    assert "built-in 2023-03-12" in out
    assert "SVN 79: The known values before and after 2023-08-01" in err
    assert_passes_in_silence(run, file)

    _, _, err = run("check", file, "--date", "2020-06-01")
    assert "over a year older or newer than 2020-06-01" in err


def test_svn_79_has_its_settled_values_in_2024(run, write):
    file = write("a", isc_text({79: CURRENT[79]}))

    run("update", file, "--built-in", "--date", "2024-09-01", "--in-place")

    assert steps_in(file)[79] == [-320, -12, 0, 0, 205, -26, -23, 0, 0]


def test_a_satellite_that_was_not_launched_yet_is_left_alone(run, current_file):
    _, _, err = run("update", current_file, "--built-in", "--date", "2024-09-01", "--in-place")

    assert steps_in(current_file)[82] == CURRENT[82]
    assert "SVN 80, 81, 82, 83 had not been launched by then" in err


def test_the_built_in_values_do_not_replace_those_of_the_days_own_download(run, write):
    day = date(2024, 2, 1)
    file = write("a", isc_text(THEN))
    run("update", file, write("nav", g25_on(day, l2c=-170)), "--date", day, "--in-place")
    run("learnt", "--forget", "all")

    _, _, err = run("update", file, "--built-in", "--in-place")
    assert "nearer broadcast (2024-02-01)" in err
    assert steps_in(file)[62][L2C] == -170

    run("update", file, "--built-in", "--date", "today", "--in-place")
    assert steps_in(file)[62] == CURRENT[62]


@pytest.mark.parametrize(
    ("days_later", "l2c", "is_ignored"),
    [
        pytest.param(7, -170, False, id="a week"),
        pytest.param(8, SVN_62_L2C_THEN, True, id="over a week"),
    ],
)
def test_records_over_a_week_after_the_date_are_ignored(run, write, days_later, l2c, is_ignored):
    file = write("a", marked(isc_text(THEN), f"date {DAY}"))
    nav = write("nav", g25_on(DAY + timedelta(days=days_later), l2c=-170))

    status, _, err = run("update", file, nav, "--in-place")

    assert status == 0
    assert steps_in(file)[62][L2C] == l2c
    assert ("change its date" in err) == is_ignored


def test_updates_leave_kept_cells_and_unwanted_satellites_alone(run, write):
    rows = {50: with_l2c(THEN[50], 300), 64: [0] * 9}
    marks = ["only these satellites", f"keep SVN 50 L2C {token(300)} ours", "keep SVN 64"]
    file = write("a", marked(isc_text(rows), *marks))

    status, out, err = run("update", file, "--built-in", "--in-place")
    assert status == 0
    assert out.splitlines()[-1] == "2 changed values"
    assert steps_in(file) == rows | {50: with_l2c(CURRENT[50], 300)}
    assert "it is kept (ours): SVN 50 L2C." in err
    assert '"only these satellites": SVN 48' in err

    status, out, _ = run("check", "--strict", file)
    assert status == 0
    assert out == ""


def test_marks_are_found_by_diff(run, write, current_file):
    dated = write("b", marked(isc_text(CURRENT), "date 2026-08-20"))

    _, _, err = run("diff", current_file, dated)

    assert "iscedit: date 2026-08-20" in err


def test_a_source_long_before_the_date_is_cautioned_against(run, write, current_file):
    _, _, err = run("update", current_file, write("nav", g25_on(DAY)), "--date", "2026-08-20")

    assert "long before" in err


ONLY_SVN_74_WITH_KEPT_L1M = marked(
    isc_text({74: with_m_code(CURRENT[74], l1m=33, l2m=0)}),
    "only these satellites",
    f"keep SVN 74 L1M {token(33)} ours",
)


def test_an_import_honours_the_marks(run, write):
    file = write("a", ONLY_SVN_74_WITH_KEPT_L1M)
    table = write("t", "SVN,L1M (ns),L2M (lsb)\n74,1.25,5\n75,1,1")

    status, _, err = run("import", file, table, "--in-place")

    assert status == 0
    assert steps_in(file) == {74: with_m_code(CURRENT[74], l1m=33, l2m=5)}
    assert len(read_document(file).kept) == 1
    assert "it is kept (ours): SVN 74 L1M." in err
    assert '"only these satellites": SVN 75' in err


def test_a_comparison_honours_the_marks(gps):
    comparison = propose_comparison(Document(ONLY_SVN_74_WITH_KEPT_L1M), Document(isc_text(CURRENT)), gps)

    assert len(comparison.satellites) == len(CURRENT)
    assert comparison.ticked() == []


def test_a_file_is_not_dated_by_a_source_that_gives_nothing(run, write, current_file):
    nav = write("nav", g25_on(date(2026, 3, 9)))

    status, _, err = run("update", current_file, nav, "--date", DAY, "--in-place")

    assert status == 2
    assert "over a week earlier" in err
    assert current_file.read_bytes().decode() == isc_text(CURRENT)


@pytest.mark.parametrize(
    ("days_ahead", "expected_status", "is_too_far"),
    [pytest.param(365, 0, False, id="a year"), pytest.param(400, 1, True, id="over a year")],
)
def test_a_date_may_be_a_year_ahead_but_no_more(
    run, write, current_file, days_ahead, expected_status, is_too_far
):
    day = date.today() + timedelta(days=days_ahead)
    dated_by_mark = [write("a", marked(isc_text(CURRENT), f"date {day}"))]
    dated_by_option = [current_file, "--date", day]

    for arguments in (dated_by_mark, dated_by_option):
        status, out, _ = run("check", "--strict", *arguments)
        assert status == expected_status
        assert ("over a year ahead" in out) == is_too_far
