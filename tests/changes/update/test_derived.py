"""An ordinary navigation file has only Tgd, and the ISCs follow from it."""

from collections import Counter
from datetime import date, datetime

import pytest

from iscedit.gnss.delays import to_steps
from iscedit.gnss.known import BROADCASTS, KnownBroadcasts
from iscedit.gnss.plausibility.expected import expected_row
from iscedit.gnss.signals import Signal, System
from iscedit.isc.loading import read_document
from tests.builders import current_rows, isc_text, marked, nav_text, steady, steps_of, token
from tests.changes.update.values import UNKNOWN_TIME
from tests.gui.user import notes
from tests.isc.checks.test_rows import DERIVED
from tests.isc.checks.test_values import CURRENT, changed

DECEMBER = datetime(2026, 12, 16, 12)  # after the last built-in day


def rows_in(path):
    return steps_of(read_document(path))


def steps_in(path, svn, signal):
    return rows_in(path)[svn][list(Signal).index(signal)]


@pytest.fixture
def lnav(write):
    """Writes a file with one satellite's LNAV. By default SVN 83's Tgd has stepped from -288 to -256."""

    def lnav(prn="G13", tgd=-256, epoch=DECEMBER):
        return write("day.rnx", nav_text(steady(prn, "LNAV", tgd=tgd, epoch=epoch, sent=UNKNOWN_TIME)))

    return lnav


# What is derived


def test_the_iscs_follow_are_called_derived_and_are_not_learnt(run, current_file, lnav):
    status, out, err = run("update", current_file, lnav(), "--built-in", "--in-place")

    assert status == 0
    assert rows_in(current_file) == DERIVED
    assert out.count("derived") == 3
    assert "DLR" in err
    assert "; ISCs derived from Tgd for SVN 83 (GPS, Tgd only)" in current_file.read_text()
    assert BROADCASTS.stored() is None

    check_status, _, _ = run("check", "--strict", current_file)
    assert check_status == 0

    _, second_out, _ = run("update", current_file, lnav(), "--built-in")
    assert second_out == "no changes\n"


def test_a_plain_update_changes_only_tgd_and_says_what_would_do_more(run, current_file, lnav):
    _, _, err = run("update", current_file, lnav(), "--in-place")

    assert "Add --built-in to derive" in err
    assert rows_in(current_file) == changed(CURRENT, 83, Tgd=-256)
    assert "derived" not in current_file.read_text()

    _, problems, _ = run("check", current_file)
    assert "Tgd does not match the ISCs" in problems


def test_the_window_offers_them_ticked(analyst, lnav):
    def review(dialog):
        (satellite,) = dialog.tree.chosen()
        assert [change.message for change in satellite.changes] == ["LNAV", "derived", "derived", "derived"]
        assert "--built-in" not in notes(dialog)

    analyst.will_apply(review)
    analyst.drop(lnav())

    assert analyst.steps == DERIVED
    assert analyst.session.problems == []
    assert "ISCs derived from Tgd for SVN 83" in analyst.saved()
    assert BROADCASTS.stored() is None


def test_the_known_row_with_the_days_tgd_is_preferred_to_the_nearer(run, write, lnav):
    """SVN 79's nearest known day, 2023-03-12, has a Tgd of -48. That of 2024-02-04 has -320."""
    file = write("a", isc_text({}))
    nav = lnav("G28", tgd=-320, epoch=datetime(2023, 4, 3))

    _, _, err = run("update", file, nav, "--built-in", "--date", "2023-04-03", "--in-place")

    assert rows_in(file)[79] == [-320, -12, 0, 0, 205, -26, -23, 0, 0]
    assert "over 1.5 ns from the known one" not in err
    assert "the known broadcasts before and after this day disagree" in err


def test_those_of_a_day_before_2022_are_called_unsure(run, current_file, lnav):
    nav = lnav("G25", tgd=176, epoch=datetime(2020, 6, 3))

    _, out, err = run("update", current_file, nav, "--built-in")

    assert "derived" in out
    assert "Nothing is known of the time before 2022" in err
    assert "DLR" not in err


def test_none_is_derived_for_qzss(run, write, lnav):
    file = write("qzss", isc_text(current_rows(System.QZSS)))

    _, out, _ = run("update", file, lnav("J09", tgd=32), "--built-in")

    assert "derived" not in out


def test_nothing_is_derived_from_an_impossible_tgd(run, current_file, lnav):
    _, out, err = run("update", current_file, lnav(tgd=1600), "--built-in")

    assert "derived" not in out
    assert "No ISC is derived" in err


# What replaces what


def test_older_known_values_do_not_replace_them_but_the_next_tgd_does(run, current_file, lnav):
    run("update", current_file, lnav(), "--built-in", "--in-place")

    _, out, _ = run("update", current_file, "--built-in")
    assert out == "no changes\n"

    run("update", current_file, lnav(tgd=-288, epoch=DECEMBER.replace(day=18)), "--built-in", "--in-place")
    assert rows_in(current_file) == CURRENT


def test_a_derived_value_leaves_a_near_one_and_a_kept_one(run, write, lnav):
    rows = changed(CURRENT, 83, L2C=161, L5I5=70)  # 160 and 32 are derived
    file = write("a", marked(isc_text(rows), f"keep SVN 83 L5I5 {token(70)}"))

    run("update", file, lnav(), "--built-in", "--in-place")

    assert rows_in(file) == changed(rows, 83, Tgd=-256, L5Q5=42)


@pytest.mark.parametrize(
    ("named_day", "epoch"),
    [
        pytest.param("2026-11-01", DECEMBER, id="after the known days"),
        pytest.param("2025-01-09", datetime(2025, 1, 10), id="between the known days"),
    ],
)
def test_the_row_of_a_nearer_broadcast_that_the_file_names_is_the_one_that_is_moved(
    run, write, lnav, named_day, epoch
):
    comment = f"// Updated on {named_day} from the broadcast of {named_day} in a (GPS, SVN 62)\r\n"
    rows = changed(CURRENT, 62, L1CA=-50, L2C=-150)
    file = write("a", isc_text(rows).replace("// SVN", comment + "// SVN"))

    run("update", file, lnav("G25", tgd=CURRENT[62][0], epoch=epoch), "--built-in", "--in-place")
    assert rows_in(file) == rows

    run("update", file, lnav("G25", tgd=208, epoch=epoch), "--built-in", "--in-place")
    assert rows_in(file) == changed(rows, 62, Tgd=208, L2C=-160, L5I5=-49, L5Q5=9)


def test_a_derived_zero_is_a_value_like_any_other(run, current_file, lnav):
    run("update", current_file, lnav("G11", tgd=-288), "--built-in", "--in-place")
    assert steps_in(current_file, 78, "L5I5") == 0

    _, out, _ = run("update", current_file, "--built-in")
    assert out == "no changes\n"


def test_rows_that_the_tgds_confirmed_are_protected_like_those_that_they_changed(run, write, current_file):
    epoch = datetime(2024, 4, 3, 12)
    from_svn_70 = steady("G32", "LNAV", tgd=32, epoch=epoch)
    from_svn_50 = steady("G05", "LNAV", tgd=-384, epoch=epoch)
    nav = write("a", nav_text(from_svn_70, from_svn_50))
    run("update", current_file, nav, "--built-in", "--date", epoch.date(), "--in-place")

    run("update", current_file, "--built-in", "--in-place")

    assert rows_in(current_file)[70] == CURRENT[70]
    assert steps_in(current_file, 50, "Tgd") == -384


# Cautions

AFTER_A_LARGE_STEP = "These ISCs are estimates, and may be 20 cm off: Tgd is over 1.5 ns from the known one"


@pytest.mark.parametrize(
    ("source", "caution"),
    [
        pytest.param({"tgd": -208}, f"SVN 83: {AFTER_A_LARGE_STEP}", id="Tgd is 80 steps up"),
        pytest.param({"tgd": -368}, f"SVN 83: {AFTER_A_LARGE_STEP}", id="Tgd is 80 steps down"),
        pytest.param(
            {"prn": "G25", "tgd": 176, "epoch": datetime(2024, 2, 21)},
            "SVN 62: These ISCs are estimates, and may be 32 cm off",
            id="during the recalibration",
        ),
    ],
)
def test_the_less_sure_cases_are_pointed_out(run, current_file, lnav, source, caution):
    _, _, err = run("update", current_file, lnav(**source), "--built-in")

    assert caution in err


def test_an_ordinary_case_gets_no_such_caution(run, current_file, lnav):
    _, _, err = run("update", current_file, lnav("G25", tgd=176, epoch=datetime(2025, 2, 21)), "--built-in")

    assert "over 1.5 ns from" not in err
    assert "estimates" not in err


def test_an_older_source_is_cautioned_against(run, current_file, lnav):
    run("update", current_file, lnav(), "--built-in", "--in-place")

    _, _, err = run("update", current_file, lnav(tgd=-288, epoch=datetime(2026, 9, 2)))

    assert "is older than" in err


# Against real values


def test_a_station_file_makes_a_right_file_for_its_day(run, write, real_data):
    file = write("a", isc_text({}))
    (nav,) = (real_data / "nav").glob("HERT*")

    status, _, _ = run("update", file, nav, "--built-in", "--date", "2024-092", "--in-place")
    assert status == 0
    assert steps_in(file, 79, "L2C") == 205

    status, problems, _ = run("check", "--strict", file)
    assert status == 0
    assert problems == ""


def event_between(constellation, svn, day, other_day):
    """Name what may have moved a satellite's ISCs against its Tgd between two days."""
    first, last = sorted((day, other_day))
    spans_recalibration = first < date(2024, 10, 31) and last > date(2023, 3, 12)
    if spans_recalibration and constellation.block(svn).name != "III":
        return "recalibration"
    if svn == 79 and first.year == 2023:
        return "SVN 79's jump"
    return "ordinary"


def test_each_known_day_can_be_derived_from_its_tgd_and_the_other_days(known):
    # For each event, how many rows have each largest error, in steps.
    errors = {"ordinary": Counter(), "recalibration": Counter(), "SVN 79's jump": Counter()}
    built_in = known.broadcasts.built_in
    for judged in built_in:
        if judged.system is not System.GPS:
            continue
        other_days = KnownBroadcasts([daily for daily in built_in if daily.day != judged.day])
        constellation = known._replace(broadcasts=other_days, day=judged.day)
        derived, uncertainty = expected_row(constellation, judged.svn, judged.values[Signal.TGD])

        largest_error = max(
            abs(to_steps(value - derived.values[signal])) for signal, value in judged.values.items()
        )
        assert largest_error <= 1 or uncertainty, (judged.svn, judged.day)
        errors[event_between(known, judged.svn, judged.day, derived.day)][largest_error] += 1

    for event, counts in errors.items():
        print(f"{event}: {counts.total()} rows, {counts[0] + counts[1]} within a step, worst {max(counts)}")
    assert max(errors["ordinary"]) == 1
    assert max(errors["recalibration"]) == 34
    assert max(errors["SVN 79's jump"]) == 20
