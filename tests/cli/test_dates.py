"""Dated, partial and deliberate files on the command line."""

from datetime import date, datetime, timedelta

import pytest

from iscedit.changes.compare import propose_other
from iscedit.isc.document import Document
from iscedit.isc.loading import read_document
from tests.builders import current_rows, isc_text, marked, nav_text, steady, steps_of, token

DAY = date(2023, 3, 12)
CURRENT, THEN = current_rows(), current_rows(day=DAY)


def steps(path):
    return steps_of(read_document(path))


def g25_on(day, l2c=-170):
    return nav_text(
        steady(
            "G25", tgd=192, iscs=(-70, l2c, -16, 35), epoch=datetime(*day.timetuple()[:3], 12), sent=9.999e8
        )
    )


def test_the_option_overrules_the_files_date(run, write):
    undated, dated = write("a", isc_text(THEN)), write("b", marked(isc_text(THEN), f"date {DAY}"))
    commands = [[undated], [undated, "--date", "2023-071"], [dated], [dated, "--date", "today"]]
    assert [run("check", "--strict", *each)[0] for each in commands] == [1, 0, 0, 1]
    assert run("check", dated, "--date", "03/12/2023")[0] == 2


def test_an_update_writes_and_removes_the_date_only_when_told_to(run, write):
    file = write("a", isc_text({}))
    assert run("update", file, "--built-in", "--date", DAY, "--in-place")[0] == 0
    assert (steps(file), read_document(file).day, run("check", "--strict", file)) == (THEN, DAY, (0, "", ""))
    assert run("update", file, "--built-in", "--in-place")[1] == "no changes\n"
    run("update", file, "--built-in", "--date", "today", "--in-place")
    assert (steps(file), read_document(file).marks) == (THEN | CURRENT, {})
    assert "--date 2023-03-12" in run("update", file, write("nav", g25_on(DAY)), "--in-place")[2]
    assert read_document(file).marks == {}


def test_the_date_is_written_even_if_no_value_changes(run, write):
    file = write("a", isc_text(THEN))
    run("update", file, write("nav", g25_on(DAY, -183)), "--date", DAY, "--in-place")
    assert file.read_bytes().decode() == marked(isc_text(THEN), f"date {DAY}")


def test_a_day_between_two_known_ones_says_what_cannot_be_known(run, write):
    file = write("a", isc_text({}))
    status, out, err = run("update", file, "--built-in", "--date", "2023-08-01", "--in-place")
    assert (status, steps(file)[79], "built-in 2023-03-12" in out) == (0, THEN[79], True)
    assert "SVN 79: the known values before and after 2023-08-01" in err
    assert run("check", "--strict", file) == (0, "", "")
    assert "over a year from 2020-06-01" in run("check", file, "--date", "2020-06-01")[2]


def test_svn_79_has_its_settled_values_in_2024(run, write):
    file = write("a", isc_text({79: CURRENT[79]}))
    run("update", file, "--built-in", "--date", "2024-09-01", "--in-place")
    assert steps(file)[79] == [-320, -12, 0, 0, 205, -26, -23, 0, 0]


def test_a_satellite_that_was_not_launched_yet_is_left_alone(run, current_file):
    err = run("update", current_file, "--built-in", "--date", "2024-09-01", "--in-place")[2]
    assert (steps(current_file)[82], "not launched by then: SVN 80, 81, 82, 83" in err) == (CURRENT[82], True)


def test_the_built_in_values_do_not_replace_those_of_the_days_own_download(run, write, home):
    file, day = write("a", isc_text(THEN)), date(2024, 2, 1)
    run("update", file, write("nav", g25_on(day)), "--date", day, "--in-place")
    run("learnt", "--forget", "all")
    assert "nearer broadcast (2024-02-01)" in run("update", file, "--built-in", "--in-place")[2]
    assert steps(file)[62][4] == -170
    run("update", file, "--built-in", "--date", "today", "--in-place")
    assert steps(file)[62] == CURRENT[62]


@pytest.mark.parametrize(("days", "l2c"), [(7, -170), (8, -183)])
def test_records_over_a_week_after_the_date_are_ignored(run, write, days, l2c):
    file = write("a", marked(isc_text(THEN), f"date {DAY}"))
    status, _, err = run("update", file, write("nav", g25_on(DAY + timedelta(days))), "--in-place")
    assert (status, steps(file)[62][4], "change or clear its date" in err) == (0, l2c, l2c == -183)


def test_updates_leave_kept_cells_and_unwanted_satellites_alone(run, write):
    rows = {50: [*THEN[50][:4], 300, *THEN[50][5:]], 64: [0] * 9}
    marks = "only these satellites", f"keep SVN 50 L2C {token(300)} ours", "keep SVN 64"
    file = write("a", marked(isc_text(rows), *marks))
    status, out, err = run("update", file, "--built-in", "--in-place")
    assert (status, out.splitlines()[-1]) == (0, "2 changed values")
    assert steps(file) == rows | {50: [*CURRENT[50][:4], 300, *CURRENT[50][5:]]}
    assert ("it is kept (ours): SVN 50 L2C." in err, "only these satellites: SVN 48" in err) == (True, True)
    assert run("check", "--strict", file)[:2] == (0, "")


def test_marks_are_found_by_diff(run, write, current_file):
    dated = write("b", marked(isc_text(CURRENT), "date 2026-08-20"))
    assert "iscedit: date 2026-08-20" in run("diff", current_file, dated)[2]


def test_a_source_long_before_the_date_is_cautioned_against(run, write, current_file):
    assert "long before" in run("update", current_file, write("nav", g25_on(DAY)), "--date", "2026-08-20")[2]


def test_an_import_and_a_comparison_honour_the_marks_too(run, write, gps):
    text = marked(
        isc_text({74: [*CURRENT[74][:7], 33, 0]}),
        "only these satellites",
        f"keep SVN 74 L1M {token(33)} ours",
    )
    file, table = write("a", text), write("t", "SVN,L1M (ns),L2M (lsb)\n74,1.25,5\n75,1,1")
    status, _, err = run("import", file, table, "--in-place")
    assert (status, steps(file), len(read_document(file).kept)) == (0, {74: [*CURRENT[74][:7], 33, 5]}, 1)
    assert ("it is kept (ours): SVN 74 L1M." in err, "only these satellites: SVN 75" in err) == (True, True)
    comparison = propose_other(Document(text), Document(isc_text(CURRENT)), gps)
    assert (len(comparison.satellites), comparison.ticked()) == (len(CURRENT), [])


def test_a_file_is_not_dated_by_a_source_that_gives_nothing(run, write, current_file):
    nav = write("nav", g25_on(date(2026, 3, 9)))
    status, _, err = run("update", current_file, nav, "--date", DAY, "--in-place")
    assert (status, "over a week earlier" in err) == (2, True)
    assert current_file.read_bytes().decode() == isc_text(CURRENT)


@pytest.mark.parametrize(("days", "status"), [(365, 0), (400, 1)])
def test_a_date_may_be_a_year_ahead_but_no_more(run, write, current_file, days, status):
    day = date.today() + timedelta(days)
    for arguments in ([write("a", marked(isc_text(CURRENT), f"date {day}"))], [current_file, "--date", day]):
        found, out, _ = run("check", "--strict", *arguments)
        assert (found, "over a year ahead" in out) == (status, bool(status))
