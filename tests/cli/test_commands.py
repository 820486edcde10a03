"""The subcommands check, export, diff, import and tidy."""

import pytest

from iscedit import IscFile
from iscedit.gnss.signals import System
from iscedit.isc.syntax.quirks import Quirk
from tests.builders import NA, ROWS, current_rows, isc_text, token
from tests.isc.quirks import written_in

SVN_62_L1CA = token(-71)
SVN_74_L1M = token(33)


@pytest.fixture
def broken_file(write):
    """The current values, with an x for SVN 50's L1CA."""
    return write("broken", isc_text(current_rows()).replace(token(-13), "x", 1))


def test_check_passes_a_good_file_in_silence(run, current_file):
    status, out, _ = run("check", "--strict", current_file)

    assert status == 0
    assert out == ""


def test_check_fails_on_a_warning_only_if_strict(run, write):
    warned = write("warned", isc_text({999: [1] * 9}))

    status, _, _ = run("check", warned)
    strict_status, _, _ = run("check", "--strict", warned)

    assert status == 0
    assert strict_status == 1


def test_check_locates_an_error(run, broken_file, current_file):
    status, out, _ = run("check", broken_file, current_file)

    assert status == 1
    assert out == f'{broken_file}:5:25: error: SVN 50, L1CA: "x" is not a number\n'


def test_check_goes_on_after_a_file_that_cannot_be_opened(run, broken_file, tmp_path):
    status, out, err = run("check", tmp_path / "absent", broken_file)

    assert status == 2
    assert "broken" in out
    assert "does not exist" in err


def test_a_qzss_file_is_known_under_any_name(run, write):
    file = write("michibiki.txt", isc_text(current_rows(System.QZSS)))

    status, out, _ = run("check", "--strict", file)
    assert status == 0
    assert out == ""

    _, out, _ = run("update", file, "--built-in")
    assert out == "no changes\n"

    _, out, _ = run("check", file, "--system", "gps")
    assert "one system" in out

    _, _, err = run("update", file, "--built-in", "--system", "gps")
    assert "would mix the two" in err


def test_export_prints_csv(run, isc_file):
    status, out, _ = run("export", isc_file)

    assert status == 0
    headings, svn_50, *_ = out.splitlines()
    assert headings == "SVN,Tgd,L1CA,L1Cp,L1Cd,L2C,L5I5,L5Q5,L1M,L2M"
    cells = dict(zip(headings.split(","), svn_50.split(","), strict=True))
    assert cells["L5I5"] == token(NA)


def test_export_reports_an_error_that_leaves_the_values_certain(run, write, isc_file):
    _, clean_csv, _ = run("export", isc_file)

    status, out, err = run("export", write("titled", "A title\n" + isc_text()))

    assert status == 0
    assert out == clean_csv
    assert "error" in err


def test_export_leaves_an_unreadable_value_blank(run, write, isc_file):
    _, clean_csv, _ = run("export", isc_file)

    status, out, _ = run("export", write("bad", isc_text().replace(SVN_62_L1CA, "=1+1")))

    assert status == 1
    assert out == clean_csv.replace(SVN_62_L1CA, "")


def test_diff_ignores_spelling(run, write, isc_file):
    status, out, err = run("diff", isc_file, write("same", isc_text().replace("E-", "d-")))

    assert status == 0
    assert out == ""
    assert err == ""


def test_diff_lists_changed_values_and_removed_satellites(run, write, isc_file):
    other = write("other", isc_text({50: ROWS[50], 62: [-192, *ROWS[62][1:]]}))

    status, out, _ = run("diff", isc_file, other)

    assert status == 1
    first_words = [line.split()[:3] for line in out.splitlines()]
    assert first_words == [["SVN", "62", "Tgd"], ["SVN", "74", "removed"]]


def test_diff_with_an_unreadable_value_is_trouble(run, write, isc_file):
    status, _, _ = run("diff", isc_file, write("bad", isc_text().replace(SVN_62_L1CA, "x")))

    assert status == 2


def test_diff_with_a_folder_is_trouble(run, isc_file, tmp_path):
    status, _, _ = run("diff", isc_file, tmp_path)

    assert status == 2


def test_import_needs_a_unit_and_writes_only_when_told_to(run, write, isc_file):
    table = write("table.txt", "SVN L1M\nSVN74 1.25\n")

    status, out, err = run("import", isc_file, table, "--in-place")
    assert status == 2
    assert out == ""
    assert "--unit" in err

    _, out, _ = run("import", isc_file, table, "--unit", "ns")
    assert out.endswith("1 changed value\n")
    assert isc_file.read_bytes().decode() == isc_text()

    status, _, _ = run("import", isc_file, table, "--unit", "NS", "--in-place")
    assert status == 0
    assert isc_file.read_bytes().decode() == isc_text().replace(SVN_74_L1M, "1.2500000000000E-09")


def test_import_skips_a_bad_cell_and_takes_the_rest(run, write, isc_file, tmp_path):
    table = write("bad", "SVN,L1M (ns)\n74,x\n62,1")
    output = tmp_path / "out"

    status, _, _ = run("import", isc_file, table, "-o", output)

    assert status == 1
    assert IscFile(output).get(62, "L1M") * 10**9 == 1


def test_tidy_prints_or_writes(run, write):
    untidy = written_in({Quirk.WRAPPED}, "utf-16")
    file = write("a", untidy)

    status, out, _ = run("tidy", file)
    assert status == 0
    assert "UTF-16" in out
    assert "wrapped" in out
    assert file.read_bytes() == untidy

    status, _, _ = run("tidy", file, "--in-place")
    assert status == 0
    assert file.read_bytes().decode() == isc_text()

    _, out, _ = run("tidy", file)
    assert out == "no changes\n"


def test_tidy_skips_an_incomplete_record(run, write, tmp_path):
    status, _, _ = run("tidy", write("b", isc_text() + "75,1,2"), "-o", tmp_path / "out")

    assert status == 1


def test_tidy_of_an_absent_file_is_trouble(run, tmp_path):
    status, _, _ = run("tidy", tmp_path / "absent")

    assert status == 2


def test_tidy_moves_notes_up_only_when_asked_to(run, write):
    text = isc_text().replace("62\t", "// mine\r\n62\t")
    file = write("a", text)

    status, _, err = run("tidy", file, "--in-place")
    assert status == 0
    assert "--move-notes" in err
    assert file.read_bytes() == text.encode()

    run("tidy", file, "--in-place", "--move-notes")
    assert file.read_bytes().decode() == isc_text().replace("// SVN", "// SVN 62: mine\r\n// SVN")
