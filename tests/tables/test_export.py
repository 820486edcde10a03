"""Exporting a file as a table, through the command line."""

import pytest
from openpyxl import load_workbook

from iscedit.isc.export.text import to_csv
from iscedit.isc.loading import read_document
from tests.builders import ROWS, isc_text, token


@pytest.fixture
def awkward_file(write):
    """A file with a note that looks like a formula and a unit, and with values that a float cannot hold."""
    text = isc_text().replace("62\t", "// =1+1\r\n// L1M \x02 in ps\r\n62\t")
    text = text.replace(token(21), "6.1000000000000006E-10")
    text = text.replace(token(33), "1.23456789012345678901E-09")
    return write("a", text)


@pytest.fixture
def exported_workbook(run, awkward_file, tmp_path):
    path = tmp_path / "out.XLSX"
    status, out, _ = run("export", awkward_file, "-o", path)
    assert status == 0
    assert out == ""
    return path


def test_an_exported_workbook_has_headings_numbers_and_notes_as_text(exported_workbook):
    sheet = load_workbook(exported_workbook).active

    headings = [cell.value for cell in sheet[1]]
    assert headings[:5] == ["SVN", "PRN", "Block", "Tgd (s)", "L1CA (s)"]
    assert sheet.freeze_panes == "B2"

    first_row = [cell.value for cell in sheet[2]]
    seconds = [float(token(steps)) for steps in ROWS[50][:5]]
    assert first_row[:10] == [50, "G05", "IIR-M", *seconds, "n/a", "n/a"]

    note = sheet["M3"]
    assert note.value.startswith("=1+1\n")
    assert note.data_type == "s"  # a string, and no formula


def test_an_exported_workbook_gives_every_value_back(run, write, awkward_file, exported_workbook):
    status, out, _ = run("import", awkward_file, exported_workbook)
    assert status == 0
    assert out == "no changes\n"

    new_file = write("new", isc_text({}))
    status, _, _ = run("import", new_file, exported_workbook, "--in-place")
    assert status == 0
    assert to_csv(read_document(new_file)) == to_csv(read_document(awkward_file))


@pytest.mark.parametrize(
    ("name", "separator"), [pytest.param("a.csv", ",", id="csv"), pytest.param("a.tsv", "\t", id="tsv")]
)
def test_export_writes_by_the_suffix(run, isc_file, tmp_path, name, separator):
    _, printed, _ = run("export", isc_file)

    run("export", isc_file, "-o", tmp_path / name)

    assert (tmp_path / name).read_bytes() == printed.replace(",", separator).encode()
    assert isc_file.read_bytes() == isc_text().encode()


def test_export_writes_neither_over_its_source_nor_an_xls_file(run, isc_file, tmp_path):
    over_source_status, _, _ = run("export", isc_file, "-o", isc_file)
    xls_status, _, _ = run("export", isc_file, "-o", tmp_path / "a.xls")

    assert over_source_status == 2
    assert xls_status == 2
    assert isc_file.read_bytes() == isc_text().encode()
