"""Excel's own files, through the command line."""

import io
import re
import zipfile
from datetime import date
from decimal import Decimal

import pytest
from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from iscedit import IscFile
from iscedit.gnss.signals import Signal
from iscedit.isc.export.text import to_csv
from iscedit.isc.loading import read_document
from tests.builders import ROWS, STEP, isc_text, token, workbook_bytes

TABLE = [["SVN", "L1M (ns)"], [74, 1.25]]


def rewritten(data, name, change):
    with zipfile.ZipFile(io.BytesIO(data)) as source:
        parts = {each: source.read(each) for each in source.namelist()}
    with zipfile.ZipFile(result := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for each, content in (parts | {name: change(parts.get(name, b""))}).items():
            copy.writestr(each, content)
    return result.getvalue()


def with_rows(xml):
    data = workbook_bytes(Data=TABLE)
    return rewritten(
        data, "xl/worksheets/sheet1.xml", lambda old: old.replace(b"</sheetData>", xml + b"</sheetData>")
    )


@pytest.fixture
def imported(run, write, isc_file):
    def imported(content, *options, name="book.xlsx"):
        status, _, err = run("import", isc_file, write(name, content), "--in-place", *options)
        isc = IscFile(isc_file)
        return status, {svn: isc.get(svn, "L1M") * 10**9 for svn in isc.svns if isc.get(svn, "L1M")}, err

    return imported


@pytest.mark.parametrize("name", ["book.xlsx", "book.xlsm", "book"])
def test_the_sheet_that_holds_the_table_is_found(imported, name):
    content = workbook_bytes(Cover=[["Report", 2026]], Data=[[], [], *([None, None, *row] for row in TABLE)])
    assert imported(content, name=name)[:2] == (0, {74: 1.25})


def test_of_several_sheets_one_must_be_named(imported):
    content = workbook_bytes(Old=[TABLE[0], [74, 2]], New=TABLE)
    for options, words in (([], '"Old", "New". Give --sheet'), (["--sheet", "Newer"], "no sheet")):
        status, _, err = imported(content, *options)
        assert (status, words in err) == (2, True)
    assert imported(content, "--sheet", "new")[:2] == (0, {74: 1.25})


def test_the_stored_number_counts_and_what_is_none_is_skipped_by_name(imported):
    def adjust(book):
        for cell, shown in {"B2": "0.0", "B7": "0%", "B8": '0 "ns"'}.items():
            book["Sheet2"][cell].number_format = shown

    rows = [
        [74, 1.255],
        [75, "=B2*2"],
        [76, "#DIV/0!"],
        [77, date(2026, 5, 1)],
        [78, True],
        [79, 0.5],
        [80, 2],
    ]
    status, values, err = imported(workbook_bytes(adjust, Sheet2=[["SVN", "L1M (ps)"], *rows]))
    assert (status, values) == (1, {74: Decimal("0.001255"), 80: 2})
    causes = ["formula with no stored result", "error value", "a date", "not a number", "percentage"]
    skipped = [line for line in err.splitlines() if line.startswith("skipped")]
    for row, (cause, line) in enumerate(zip(causes, skipped, strict=True), 3):
        assert (f"Sheet2!B{row}," in line, cause in line) == (True, True)


def test_a_formula_gives_its_stored_result_whatever_the_stated_dimensions(imported):
    content = with_rows(
        b'<row r="9"><c r="A9"><v>75</v></c><c r="B9"><f>B2/2</f><v>0.6250000000000001</v></c></row>'
    )
    assert imported(content)[:2] == (0, {74: 1.25, 75: 0.625})


def test_what_is_hidden_is_left_out_but_still_says_whose_values_follow(imported):
    def hide(book):
        book["Data"].row_dimensions[3].hidden = True
        book["Old"].sheet_state = "hidden"

    rows = [["SVN", "Signal", "ISC (ns)"], [74, "L1M", 1.25], [75, "L2M", 9], [None, "L1M", 2]]
    status, values, err = imported(workbook_bytes(hide, Data=rows, Old=TABLE))
    assert (status, values) == (0, {74: 1.25, 75: 2})
    assert ("Hidden rows are left out: 3." in err, 'Hidden sheets are left out: "Old"' in err) == (True, True)


def test_merged_headings(imported):
    def merge(book):
        for cells in ("A1:A2", "B1:C1", "D1:E1"):
            book["Data"].merge_cells(cells)

    rows = [["SVN", "Sigma (ns)", None, "ISC (ns)"], [None, *["L2M", "L1M"] * 2], [74, 9, 9, 3, 1.25]]
    assert imported(workbook_bytes(merge, Data=rows))[:2] == (0, {74: 1.25})


def test_a_sheet_that_is_formatted_to_its_last_row_is_read(imported):
    rows = b"".join(
        b'<row r="%d" s="0" customFormat="1"><c r="A%d" s="0"/></row>' % (n, n) for n in range(3, 2**20 + 1)
    )
    assert imported(with_rows(rows))[:2] == (0, {74: 1.25})


@pytest.mark.parametrize(
    "make",
    [
        lambda: with_rows(b"<row><c><v>1</v></c></row>" * 200_000),
        lambda: with_rows(b" " * 21 * 2**20),
        lambda: with_rows(
            b"".join(
                b'<row r="%d">%b<c><v>1</v></c></row>' % (n, b"<c/>" * (n % 200)) for n in range(3, 9000)
            )
        ),
        lambda: rewritten(
            with_rows(b""), "xl/styles.xml", lambda old: old.replace(b"</cellXfs>", b"<xf/>" * 10**6)
        ),
    ],
    ids=["cells", "bytes", "scattered", "styles"],
)
def test_a_workbook_past_the_limits_is_refused(imported, make):
    status, _, err = imported(make())
    assert (status, "too large" in err) == (2, True)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "(.xlsx) or as CSV"),
        (lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password. Save a copy"),
        (lambda: b"PK\x03\x04mimetypeapplication/vnd.oasis.opendocument.spreadsheet", "(.ods). Save it as"),
        (lambda: with_rows(b"")[:-100], "damaged"),
        (lambda: with_rows(b"<row"), "damaged"),
        (
            lambda: rewritten(
                with_rows(b""), "xl/worksheets/sheet1.xml", b'<!DOCTYPE a [<!ENTITY b "c">]>'.__add__
            ),
            "damaged",
        ),
        (lambda: workbook_bytes(Data=[[1, 2]]), "no headings"),
        (lambda: workbook_bytes(Data=[["PRN", "L1M"], [4, 1]]), "a PRN will not do"),
    ],
    ids=range(8),
)
def test_what_cannot_be_read_says_what_to_do(imported, make, words):
    status, _, err = imported(make())
    assert (status, words in err) == (2, True)


def test_an_exported_workbook_gives_every_value_back(run, write, tmp_path):
    text = isc_text().replace("62\t", "// =1+1\r\n// L1M \x02 in ps\r\n62\t")
    text = text.replace(token(21), "6.1000000000000006E-10").replace(token(33), "1.23456789012345678901E-09")
    file, new, book = write("a", text), write("new", isc_text({})), tmp_path / "out.XLSX"
    assert run("export", file, "-o", book)[:2] == (0, "")
    sheet = load_workbook(book).active
    assert [cell.value for cell in sheet[1]][:5] == ["SVN", "PRN", "Block", "Tgd (s)", "L1CA (s)"]
    assert [cell.value for cell in sheet[2]][:10] == [
        50,
        "G05",
        "IIR-M",
        *(float(token(each)) for each in ROWS[50][:5]),
        "n/a",
        "n/a",
    ]
    assert (sheet["M3"].value[:5], sheet["M3"].data_type, sheet.freeze_panes) == ("=1+1\n", "s", "B2")
    assert run("import", file, book)[:2] == (0, "no changes\n")
    assert run("import", new, book, "--in-place")[0] == 0
    assert to_csv(read_document(new)) == to_csv(read_document(file))


def test_export_writes_by_the_suffix_and_never_over_its_source(run, isc_file, tmp_path):
    printed = run("export", isc_file)[1]
    for name, text in (("a.csv", printed), ("a.tsv", printed.replace(",", "\t"))):
        run("export", isc_file, "-o", tmp_path / name)
        assert (tmp_path / name).read_bytes() == text.encode()
    assert [run("export", isc_file, "-o", path)[0] for path in (isc_file, tmp_path / "a.xls")] == [2, 2]
    assert isc_file.read_bytes() == isc_text().encode()


def test_raised_digits_are_an_exponent_or_a_footnote_and_never_a_decimal(imported):
    def raised(text, above):
        return CellRichText(text, TextBlock(InlineFont(vertAlign="superscript"), above))

    rows = [["SVN", "L1M_x000D_\n(s)"], [74, raised("1.25×10", "-9")], [75, raised("0.61", "2")]]
    status, values, err = imported(workbook_bytes(Data=rows))
    assert (status, values, "footnote" in err) == (1, {74: 1.25}, True)


def test_the_zero_of_a_formula_that_was_never_calculated_is_no_result(imported):
    status, _, err = imported(
        with_rows(b'<row r="3"><c r="A3"><v>75</v></c><c r="B3"><f>B2</f><v>0</v></c></row>')
    )
    assert (status, "no stored result" in err) == (1, True)


def test_an_empty_row_without_an_address_keeps_its_place(imported):
    status, _, err = imported(with_rows(b'<row/><row><c><v>75</v></c><c t="e"><v>#REF!</v></c></row>'))
    assert (status, "Data!B4" in err) == (1, True)


def styled(rows, **styles):
    """A workbook in which each named cell has a number format, or is struck through."""

    def adjust(book):
        for cell, style in styles.items():
            setattr(book["Data"][cell], "number_format" if isinstance(style, str) else "font", style)

    return workbook_bytes(adjust, Data=rows)


STRUCK = Font(strike=True)


def test_struck_figures_are_not_read(imported):
    minus = CellRichText(TextBlock(InlineFont(strike=True), "-"), "1.25")
    rows = [["SVN", "L1M (ns)"], [74, 2], [74, 1.25], [75, 3], [76, minus], [77, 4]]
    status, values, err = imported(styled(rows, A2=STRUCK, B2=STRUCK, B4=STRUCK, B6=Font(strike=False)))
    assert (status, values, err.count("struck through")) == (1, {74: 1.25, 77: 4}, 3)


def test_a_struck_title_names_no_satellite_and_a_struck_row_ends_no_block(imported):
    rows = [["SVN 75"], ["SVN 74"], ["L2M", "1 ns"], ["L1M", "2 ns"], ["L1M", "1.25 ns"]]
    assert imported(styled(rows, A1=STRUCK, A4=STRUCK, B4=STRUCK))[:2] == (1, {74: 1.25})


def merged(rows, *ranges):
    """As LibreOffice merges cells: those under the first keep their values."""
    xml = b"".join(b'<mergeCell ref="%b"/>' % each.encode() for each in ranges)
    return rewritten(
        workbook_bytes(Data=rows),
        "xl/worksheets/sheet1.xml",
        lambda old: old.replace(b"</sheetData>", b"</sheetData><mergeCells>%b</mergeCells>" % xml),
    )


@pytest.mark.parametrize(
    ("rows", "cells", "right"),
    [
        ([["SVN", "L1M (ns)"], [74, 1.25], [75, 9]], "B2:B3", {74: 1.25, 75: 1.25}),
        ([["SVN", "L2M (ns)", "L1M (ns)"], [74, 1.25, None]], "B2:C2", {74: 1.25}),
        ([["SVN", "Signal", "ISC (ns)"], [74, "L2M", 1], [75, "L1M", 1.25]], "A2:A3", {74: 1.25}),
        ([["SVN", "L1M (ns)", "By"], [74, 1.25, "a"], [None, 9, "b"]], "A2:A3 B2:B3", {74: 1.25}),
        ([["SVN", "L1M (ns)", None], [74, 1.25, 9]], "B1:C1 B2:C2", {74: 1.25}),
        ([["SVN", "PRN", "L1M (ns)"], [74, 4, 1.25], [75, 18, None]], "B3:C3", {74: 1.25}),
        ([["(ns)"], ["SVN", "L1M", "Unit"], [74, 1250, "ps"], [75, 1250]], "C3:C4", {74: 1.25, 75: 1.25}),
        (
            [["2024 calibration of SVN 74 (ns)"], ["L1M", 1.25], [None, None, "Rev B"]],
            "A1:C1 B2:C2",
            {74: 1.25},
        ),
        ([["SVN", "L1M (ns)"], [74, 1.25], [75, None]], "A3:B3", {74: 1.25}),
    ],
)
def test_a_merged_figure_holds_for_each_cell_and_hides_what_is_under_it(imported, rows, cells, right):
    assert imported(merged(rows, *cells.split()))[:2] == (0, right)


@pytest.mark.parametrize(
    "shown",
    ['0.0"E-10 s"', '0.000," ns"', "0.000,", '[>=1000]0.00," ns";0" ps"', '[<1]0" ps";0" ns"', '0" ×10⁻¹⁰"'],
)
def test_a_format_that_scales_its_number_is_skipped_by_name(imported, shown):
    status, values, err = imported(styled([*TABLE, [75, 12]], B3=shown))
    assert (status, values, "Data!B3" in err, "number format" in err) == (1, {74: 1.25}, True, True)


@pytest.mark.parametrize(
    "shown",
    ['#,##0" ps"', "0\\ \\p\\s", '0.00E+00" ps"', '0" ps";[Red]-0" ps"', "0 [$ps]", '0" ps";-0" ps";"n/a"'],
)
def test_a_plain_format_gives_its_unit(imported, shown):
    assert imported(styled([TABLE[0], [74, 1250]], B2=shown))[:2] == (0, {74: 1.25})


def test_an_east_asian_date_is_no_number(imported):
    data = styled([*TABLE, [75, 12]], B3="0.00")
    status, values, err = imported(
        rewritten(data, "xl/styles.xml", lambda old: old.replace(b'Id="2"', b'Id="56"'))
    )
    assert (status, values, "a date" in err) == (1, {74: 1.25}, True)


def test_the_files_own_values_at_three_decimals_change_nothing(run, write, isc_file):
    rows = [[svn, *(round(steps * STEP * 1e9, 3) for steps in row)] for svn, row in ROWS.items()]
    book = write("a.xlsx", workbook_bytes(Data=[["SVN", *(f"{each} (ns)" for each in Signal)], *rows]))
    assert run("import", isc_file, book)[:2] == (0, "no changes\n")


def as_strict(xml):
    xml = xml.replace(b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml")
    return xml.replace(
        b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument"
    )


PRINT_TITLES = (
    b'<definedNames><definedName name="_xlnm.Print_Titles" localSheetId="0">#N/A</definedName></definedNames>'
)


@pytest.mark.parametrize(
    "change",
    [
        as_strict,
        lambda xml: xml.replace(b"</fills>", b"<fill/></fills>"),
        lambda xml: re.sub(rb'<family val="\d+"', b'<family val="34"', xml),
        lambda xml: re.sub(rb"<definedNames ?/>", PRINT_TITLES, xml),
    ],
    ids=["strict", "empty fill", "font family", "print titles"],
)
def test_a_sound_workbook_is_not_refused(imported, change):
    data = before = workbook_bytes(Data=TABLE)
    with zipfile.ZipFile(io.BytesIO(before)) as source:
        changed = [name for name in source.namelist() if change(source.read(name)) != source.read(name)]
    for name in changed:
        data = rewritten(data, name, change)
    assert (bool(changed), imported(data)[:2]) == (True, (0, {74: 1.25}))


@pytest.mark.parametrize(
    ("cell", "status"), [(b"<f>B2</f>", 1), (b"<f>B2</f><v/>", 1), (b'<f>IF(1,"")</f><v></v>', 0)]
)
def test_a_text_formula_without_a_result_is_named_and_an_empty_result_is_blank(imported, cell, status):
    found, _, err = imported(
        with_rows(b'<row r="3"><c r="A3"><v>75</v></c><c r="B3" t="str">%b</c></row>' % cell)
    )
    assert (found, "no stored result" in err) == (status, bool(status))


@pytest.mark.parametrize("start", ["<html><body>", ""])
def test_an_html_table_named_xls_is_told_what_it_is(imported, start):
    status, _, err = imported(f"{start}<table><tr><td>SVN</td><td>L1M</td></tr></table>", name="a.xls")
    assert (status, "web page (HTML)" in err) == (2, True)


@pytest.mark.parametrize(
    "rows",
    [
        [["SVN", "L1M"], [None, "ns"], [74, 1.25], [None, "ps"], [75, 5]],
        [["SVN 74"], ["L1M", "1.25 ns"], ["L2M", "1 ns"], ["SVN 75"], ["L1M", "5 ns"]],
    ],
)
def test_a_hidden_unit_or_label_leaves_the_rows_below_it_in_doubt(imported, rows):
    def hide(book):
        book["Data"].row_dimensions[4].hidden = True

    assert imported(workbook_bytes(hide, Data=rows))[:2] == (1, {74: 1.25})
