"""An ordinary navigation file has only Tgd, and the ISCs follow from it."""

from collections import Counter
from datetime import date, datetime

import pytest

from iscedit.gnss.delays import to_steps
from iscedit.gnss.known import BROADCASTS, History
from iscedit.gnss.plausibility.references import derived_row
from iscedit.gnss.signals import Signal, System
from iscedit.isc.loading import read_document
from tests.builders import current_rows, isc_text, marked, nav_text, steady, steps_of, token
from tests.gui.user import notes
from tests.isc.checks.test_rows import DERIVED
from tests.isc.checks.test_values import CURRENT, changed

DECEMBER = datetime(2026, 12, 16, 12)


def steps(path):
    return steps_of(read_document(path))


@pytest.fixture
def lnav(write):
    def lnav(tgd=-256, prn="G13", epoch=DECEMBER):
        return write("day.rnx", nav_text(steady(prn, "LNAV", tgd=tgd, epoch=epoch, sent=9.999e8)))

    return lnav


def test_the_iscs_follow_are_called_derived_and_are_not_learnt(run, current_file, lnav):
    status, out, err = run("update", current_file, lnav(), "--built-in", "--in-place")
    assert (status, steps(current_file), out.count("derived"), "DLR" in err) == (0, DERIVED, 3, True)
    assert "; ISCs derived from Tgd for SVN 83 (GPS, Tgd only)" in current_file.read_text()
    assert (run("check", "--strict", current_file)[0], BROADCASTS.stored()) == (0, None)
    assert run("update", current_file, lnav(), "--built-in")[1] == "no changes\n"


def test_older_known_values_do_not_replace_them_but_the_next_tgd_does(run, current_file, lnav):
    run("update", current_file, lnav(), "--built-in", "--in-place")
    assert run("update", current_file, "--built-in")[1] == "no changes\n"
    run("update", current_file, lnav(-288, epoch=DECEMBER.replace(day=18)), "--built-in", "--in-place")
    assert steps(current_file) == CURRENT


def test_a_plain_update_changes_only_tgd_and_says_what_would_do_more(run, current_file, lnav):
    assert "--built-in also derives" in run("update", current_file, lnav(), "--in-place")[2]
    assert (steps(current_file), "derived" in current_file.read_text()) == (
        changed(CURRENT, 83, Tgd=-256),
        False,
    )
    assert "without its ISCs" in run("check", current_file)[1]


def test_the_window_offers_them_ticked(analyst, lnav):
    def review(dialog):
        (satellite,) = dialog.tree.chosen()
        assert [each.message for each in satellite.changes] == ["LNAV", *["derived"] * 3]
        assert "--built-in" not in notes(dialog)

    analyst.will_apply(review)
    analyst.drop(lnav())
    assert (analyst.steps, analyst.session.problems) == (DERIVED, [])
    assert ("ISCs derived from Tgd for SVN 83" in analyst.saved(), BROADCASTS.stored()) == (True, None)


def test_a_derived_value_leaves_a_near_one_and_a_kept_one(run, write, lnav):
    rows = changed(CURRENT, 83, L2C=161, L5I5=70)
    file = write("a", marked(isc_text(rows), f"keep SVN 83 L5I5 {token(70)}"))
    run("update", file, lnav(), "--built-in", "--in-place")
    assert steps(file) == changed(rows, 83, Tgd=-256, L5Q5=42)


@pytest.mark.parametrize(
    ("named", "epoch"), [("2026-11-01", DECEMBER), ("2025-01-09", datetime(2025, 1, 10))]
)
def test_a_nearer_broadcast_that_the_file_names_is_left_alone(run, write, lnav, named, epoch):
    comment = f"// Updated on {named} from the broadcast of {named} in a (GPS, SVN 62)\r\n"
    rows = changed(CURRENT, 62, L1CA=-50, L2C=-150)
    file = write("a", isc_text(rows).replace("// SVN", comment + "// SVN"))
    assert (
        f"broadcast ({named})" in run("update", file, lnav(192, "G25", epoch), "--built-in", "--in-place")[2]
    )
    assert steps(file) == rows


def test_the_known_row_with_the_days_tgd_is_preferred_to_the_nearer(run, write, lnav):
    file, day = write("a", isc_text({})), datetime(2023, 4, 3)
    err = run("update", file, lnav(-320, "G28", day), "--built-in", "--date", day.date(), "--in-place")[2]
    assert (steps(file)[79], "SVN 79" in err) == ([-320, -12, 0, 0, 205, -26, -23, 0, 0], False)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ((-208,), "SVN 83: Tgd is over 1.5 ns"),
        ((-288, "G01", datetime(2025, 2, 3)), None),
        ((176, "G25", datetime(2025, 2, 21)), "SVN 62: the ISCs are derived from a day that is over a year"),
    ],
)
def test_the_less_sure_cases_are_pointed_out(run, current_file, lnav, source, words):
    err = run("update", current_file, lnav(*source), "--built-in")[2]
    assert (words in err) if words else ("over 1.5 ns from" not in err and "over a year" not in err)


def test_none_is_derived_for_qzss_nor_long_before_the_first_known_day(run, write, current_file, lnav):
    assert (
        "derived" not in run("update", current_file, lnav(176, "G25", datetime(2020, 6, 3)), "--built-in")[1]
    )
    qzss = write("qzss", isc_text(current_rows(System.QZSS)))
    assert "derived" not in run("update", qzss, lnav(32, "J09"), "--built-in")[1]


def test_a_station_file_makes_a_right_file_for_its_day(run, write, real_data):
    file, (nav,) = write("a", isc_text({})), (real_data / "nav").glob("HERT*")
    assert run("update", file, nav, "--built-in", "--date", "2024-092", "--in-place")[0] == 0
    assert (steps(file)[79][4], run("check", "--strict", file)[:2]) == (205, (0, ""))


def test_each_known_day_can_be_derived_from_its_tgd_and_the_other_days(known):
    errors = {"ordinary": Counter(), "recalibration": Counter(), "SVN 79's jump": Counter()}
    for svn, history in known.broadcasts.histories(System.GPS).items():
        for day, values in history.days.items():
            others = History({each: row for each, row in history.days.items() if each != day})
            if not (row := derived_row(others, day, values[Signal.TGD])):
                assert day == date(2022, 1, 1)  # over a year before the others
                continue
            first, last = sorted((day, row.day))
            kind = "SVN 79's jump" if svn == 79 and first.year == 2023 else "ordinary"
            if known.block(svn).name != "III" and first < date(2024, 10, 31) and last > date(2023, 3, 12):
                kind = "recalibration"
            errors[kind][max(abs(to_steps(values[each] - row.values[each])) for each in values)] += 1
    print(
        {
            kind: f"{each.total()} rows, {each[0] + each[1]} within a step, worst {max(each)}"
            for kind, each in errors.items()
        }
    )
    assert [max(each) for each in errors.values()] == [1, 34, 20]


def test_a_derived_zero_is_a_value_like_any_other(run, current_file, lnav):
    run("update", current_file, lnav(-288, "G11"), "--built-in", "--in-place")
    assert (steps(current_file)[78][5], run("update", current_file, "--built-in")[1]) == (0, "no changes\n")


def test_rows_that_the_tgds_confirmed_are_protected_like_those_that_they_changed(run, write, current_file):
    day = datetime(2024, 4, 3, 12)
    records = (steady(prn, "LNAV", tgd=tgd, epoch=day) for prn, tgd in (("G32", 32), ("G05", -384)))
    run(
        "update",
        current_file,
        write("a", nav_text(*records)),
        "--built-in",
        "--date",
        day.date(),
        "--in-place",
    )
    run("update", current_file, "--built-in", "--in-place")
    assert (steps(current_file)[70], steps(current_file)[50][0]) == (CURRENT[70], -384)


def test_an_older_source_is_cautioned_against(run, current_file, lnav):
    run("update", current_file, lnav(), "--built-in", "--in-place")
    assert "is older than" in run("update", current_file, lnav(-288, epoch=datetime(2026, 9, 2)))[2]


def test_nothing_is_derived_from_an_impossible_tgd(run, current_file, lnav):
    _, out, err = run("update", current_file, lnav(1600), "--built-in")
    assert ("derived" in out, "no ISC is derived" in err) == (False, True)


@pytest.mark.parametrize("step", [pytest.param(80, id="up"), pytest.param(-80, id="down")])
def test_a_large_step_of_tgd_is_pointed_out_in_either_direction(run, current_file, lnav, step):
    known_tgd = CURRENT[83][0]

    _, _, err = run("update", current_file, lnav(tgd=known_tgd + step), "--built-in")

    assert "SVN 83: Tgd is over 1.5 ns from the known one" in err
