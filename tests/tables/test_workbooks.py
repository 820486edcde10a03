"""Excel's own files, through the command line."""

import io
import re
import zipfile
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from iscedit import IscFile
from iscedit.gnss.signals import Signal
from tests.builders import ROWS, STEP, workbook_bytes

HEADINGS = ["SVN", "L1M (ns)"]
TABLE = [HEADINGS, [74, 1.25]]

# Exit statuses
ALL_READ = 0
SOME_SKIPPED = 1
REFUSED = 2

# Parts of a workbook's archive
SHEET = "xl/worksheets/sheet1.xml"
STYLES = "xl/styles.xml"


class Outcome(NamedTuple):
    status: int
    l1m: dict[int, Decimal]  # what the file holds afterwards, in nanoseconds by SVN, without the zeros
    err: str


@pytest.fixture
def imported(run, write, isc_file):
    """Imports a workbook into the ISC file, and gives the outcome."""

    def imported(content, *options, name="book.xlsx"):
        status, _, err = run("import", isc_file, write(name, content), "--in-place", *options)
        isc = IscFile(isc_file)
        l1m = {svn: isc.get(svn, "L1M") * 10**9 for svn in isc.svns if isc.get(svn, "L1M")}
        return Outcome(status, l1m, err)

    return imported


def parts_of(workbook):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def workbook_of(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml)
    return stream.getvalue()


def rewritten(workbook, part, old, new):
    """Replace some XML in one part of a workbook, to make what openpyxl would not write."""
    parts = parts_of(workbook)
    parts[part] = parts[part].replace(old, new)
    return workbook_of(parts)


def with_rows(xml):
    """Return a workbook that holds `TABLE`, and below it these rows."""
    return rewritten(workbook_bytes(Data=TABLE), SHEET, b"</sheetData>", xml + b"</sheetData>")


def with_formats(rows, **formats):
    """Return a workbook in which the named cells have these number formats."""

    def set_formats(book):
        for address, number_format in formats.items():
            book["Data"][address].number_format = number_format

    return workbook_bytes(set_formats, Data=rows)


def with_fonts(rows, **fonts):
    """Return a workbook in which the named cells have these fonts."""

    def set_fonts(book):
        for address, font in fonts.items():
            book["Data"][address].font = font

    return workbook_bytes(set_fonts, Data=rows)


# Finding the table


@pytest.mark.parametrize("name", ["book.xlsx", "book.xlsm", "book"])
def test_the_sheet_that_holds_the_table_is_found(imported, name):
    table_at_c3 = [[], [], *([None, None, *row] for row in TABLE)]

    outcome = imported(workbook_bytes(Cover=[["Report", 2026]], Data=table_at_c3), name=name)

    assert outcome.status == ALL_READ
    assert outcome.l1m == {74: 1.25}


def test_of_several_sheets_one_must_be_named(imported):
    content = workbook_bytes(Old=[HEADINGS, [74, 2]], New=TABLE)

    unnamed = imported(content)
    assert unnamed.status == REFUSED
    assert '"Old", "New". Give --sheet' in unnamed.err

    misnamed = imported(content, "--sheet", "Newer")
    assert misnamed.status == REFUSED
    assert "no sheet" in misnamed.err

    named = imported(content, "--sheet", "new")
    assert named.status == ALL_READ
    assert named.l1m == {74: 1.25}


def test_a_large_sheet_of_raw_data_does_not_block_a_small_one(imported):
    raw_data = b"<row><c><v>1</v></c></row>" * 200_000
    content = workbook_bytes(Raw=[["Time"]], Data=TABLE)

    outcome = imported(rewritten(content, SHEET, b"</sheetData>", raw_data + b"</sheetData>"))

    assert outcome.status == ALL_READ
    assert outcome.l1m == {74: 1.25}
    assert 'Sheet "Raw" is not read' in outcome.err


def test_a_very_wide_sheet_does_not_block_a_small_one(imported):
    outcome = imported(workbook_bytes(Raw=[list(range(300))], Data=TABLE))

    assert outcome.status == ALL_READ
    assert outcome.l1m == {74: 1.25}
    assert 'Sheet "Raw" is not read. It has more than 256 cells in a row' in outcome.err


def test_a_figure_in_brackets_in_the_wrong_column_is_not_lost(imported):
    outcome = imported(workbook_bytes(Data=[["SVN 74", "L1M", "1.25 ns"], ["SVN 75"], ["L2M", "(0.42)"]]))

    assert outcome.status == SOME_SKIPPED


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param(
            [["SVN", "Signal", "ISC (ns)"], [74, "L1M", 1.25], ["L2M", "0.9 ns"]],
            id="a signal in the column of SVNs",
        ),
        pytest.param(
            [["Signal (ns)", "SVN 74"], ["L2M", 0.9], ["Approved: QA"], ["L1M", 1.25]],
            id="a remark under a satellite's heading",
        ),
        pytest.param(
            [["Delays in 1e-10 s"], ["SVN", "Signal", "ISC"], [74, "L1M", 12.5], ["L2M", "0.9 ns"]],
            id="a unit in the column of signals",
        ),
    ],
)
def test_one_stray_line_does_not_spoil_a_sheet(imported, rows):
    assert imported(workbook_bytes(Data=rows)).l1m == {74: 1.25}


def test_the_rows_below_a_struck_label_do_not_go_to_the_satellite_above(imported):
    book = openpyxl.Workbook()
    for row in (["SVN 74", "ns"], ["L2M", 0.5], ["SVN 75", "ns"], ["L1M", 1.25]):
        book.active.append(row)
    book.active["A3"].font = Font(strike=True)
    stream = io.BytesIO()
    book.save(stream)

    outcome = imported(stream.getvalue(), "--unit", "ns")

    assert outcome.status == SOME_SKIPPED
    assert 1.25 not in outcome.l1m.values()


def test_a_sheets_name_may_be_its_satellite(imported):
    outcome = imported(workbook_bytes(**{"SVN 75": [["Signal", "ISC (ns)"], ["L1M", 1.25]]}))

    assert outcome.status == ALL_READ
    assert outcome.l1m[75] == 1.25


def test_a_sheet_that_is_formatted_to_its_last_row_is_read(imported):
    last_row = 2**20
    empty_row = b'<row r="%d" s="0" customFormat="1"><c r="A%d" s="0"/></row>'
    rows = b"".join(empty_row % (number, number) for number in range(3, last_row + 1))

    outcome = imported(with_rows(rows))

    assert outcome.status == ALL_READ
    assert outcome.l1m == {74: 1.25}


def test_an_empty_row_without_an_address_keeps_its_place(imported):
    outcome = imported(with_rows(b'<row/><row><c><v>75</v></c><c t="e"><v>#REF!</v></c></row>'))

    assert outcome.status == SOME_SKIPPED
    assert "Data!B4" in outcome.err


# Numbers and formulas


def test_the_stored_number_counts_and_what_is_none_is_skipped_by_name(imported):
    def set_formats(book):
        book["Sheet2"]["B2"].number_format = "0.0"
        book["Sheet2"]["B7"].number_format = "0%"
        book["Sheet2"]["B8"].number_format = '0 "ns"'

    rows = [
        ["SVN", "L1M (ps)"],
        [74, 1.255],
        [75, "=B2*2"],
        [76, "#DIV/0!"],
        [77, date(2026, 5, 1)],
        [78, True],
        [79, 0.5],
        [80, 2],
    ]
    causes = {
        "B3": "formula with no stored result",
        "B4": "error value",
        "B5": "a date",
        "B6": "not a number",
        "B7": "percentage",
    }

    outcome = imported(workbook_bytes(set_formats, Sheet2=rows))

    assert outcome.status == SOME_SKIPPED
    assert outcome.l1m == {74: Decimal("0.001255"), 80: 2}
    skipped = [line for line in outcome.err.splitlines() if line.startswith("skipped")]
    for address, line in zip(causes, skipped, strict=True):
        assert f"Sheet2!{address}," in line
        assert causes[address] in line


def test_the_files_own_values_at_three_decimals_change_nothing(run, write, isc_file):
    rows = [["SVN", *(f"{signal} (ns)" for signal in Signal)]]
    for svn, row in ROWS.items():
        nanoseconds = [round(steps * STEP * 1e9, 3) for steps in row]
        rows.append([svn, *nanoseconds])

    status, out, _ = run("import", isc_file, write("a.xlsx", workbook_bytes(Data=rows)))

    assert status == ALL_READ
    assert out == "no changes\n"


def test_a_formula_gives_its_stored_result_whatever_the_stated_dimensions(imported):
    row = b'<row r="9"><c r="A9"><v>75</v></c><c r="B9"><f>B2/2</f><v>0.6250000000000001</v></c></row>'

    outcome = imported(with_rows(row))

    assert outcome.status == ALL_READ
    assert outcome.l1m == {74: 1.25, 75: 0.625}


def test_the_zero_of_a_formula_that_was_never_calculated_is_no_result(imported):
    outcome = imported(with_rows(b'<row r="3"><c r="A3"><v>75</v></c><c r="B3"><f>B2</f><v>0</v></c></row>'))

    assert outcome.status == SOME_SKIPPED
    assert "no stored result" in outcome.err


def test_the_zeros_that_pad_an_array_formula_are_no_results(imported):
    first = (
        b'<row r="3"><c r="A3"><v>75</v></c><c r="B3"><f t="array" ref="B3:B4">D1:D2</f><v>0</v></c></row>'
    )
    padding = b'<row r="4"><c r="A4"><v>76</v></c><c r="B4"><v>0</v></c></row>'

    outcome = imported(with_rows(first + padding))

    assert outcome.status == SOME_SKIPPED
    assert "Data!B4" in outcome.err


def with_text_formula(xml):
    return with_rows(b'<row r="3"><c r="A3"><v>75</v></c><c r="B3" t="str">%b</c></row>' % xml)


@pytest.mark.parametrize(
    "xml", [pytest.param(b"<f>B2</f>", id="no value"), pytest.param(b"<f>B2</f><v/>", id="empty value")]
)
def test_a_text_formula_without_a_result_is_named(imported, xml):
    outcome = imported(with_text_formula(xml))

    assert outcome.status == SOME_SKIPPED
    assert "no stored result" in outcome.err


def test_a_text_formula_with_an_empty_result_is_blank(imported):
    outcome = imported(with_text_formula(b'<f>IF(1,"")</f><v></v>'))

    assert outcome.status == ALL_READ
    assert "no stored result" not in outcome.err


# Number formats


@pytest.mark.parametrize(
    "number_format",
    [
        pytest.param('0.0"E-10 s"', id="an exponent as text"),
        pytest.param('0.000," ns"', id="thousands with a unit"),
        pytest.param("0.000,", id="thousands"),
        pytest.param('[>=1000]0.00," ns";0" ps"', id="a unit for large numbers"),
        pytest.param('[<1]0" ps";0" ns"', id="a unit for small numbers"),
        pytest.param('0" ×10⁻¹⁰"', id="a power as text"),
    ],
)
def test_a_format_that_scales_its_number_is_skipped_by_name(imported, number_format):
    outcome = imported(with_formats([*TABLE, [75, 12]], B3=number_format))

    assert outcome.status == SOME_SKIPPED
    assert outcome.l1m == {74: 1.25}
    assert "Data!B3" in outcome.err
    assert "number format" in outcome.err


@pytest.mark.parametrize(
    "number_format",
    [
        pytest.param('#,##0" ps"', id="grouped digits"),
        pytest.param("0\\ \\p\\s", id="escaped letters"),
        pytest.param('0.00E+00" ps"', id="scientific"),
        pytest.param('0" ps";[Red]-0" ps"', id="red negatives"),
        pytest.param("0 [$ps]", id="as a currency"),
        pytest.param('0" ps";-0" ps";"n/a"', id="a text for zero"),
    ],
)
def test_a_plain_format_gives_its_unit(imported, number_format):
    outcome = imported(with_formats([HEADINGS, [74, 1250]], B2=number_format))

    assert outcome.status == ALL_READ
    assert outcome.l1m == {74: 1.25}


ACCOUNTING = '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)'


@pytest.mark.parametrize(
    "number_format",
    [
        pytest.param(ACCOUNTING, id="a dash"),
        pytest.param("0.00;-0.00;", id="nothing"),
        pytest.param('0.00;-0.00;"none"', id="a word"),
        pytest.param("#.##", id="no digit"),
        pytest.param('[=0]"";0.00', id="a condition"),
    ],
)
def test_a_zero_that_its_format_hides_overwrites_nothing(imported, number_format):
    outcome = imported(with_formats([HEADINGS, [74, 0]], B2=number_format))

    assert outcome.status == SOME_SKIPPED
    assert "Data!B2" in outcome.err
    assert 74 in outcome.l1m


def test_a_zero_that_its_sheet_hides_overwrites_nothing(imported):
    def hide_zeros(book):
        book["Data"].sheet_view.showZeros = False

    outcome = imported(workbook_bytes(hide_zeros, Data=[HEADINGS, [74, 0]]))

    assert outcome.status == SOME_SKIPPED
    assert 74 in outcome.l1m


def test_a_zero_that_is_shown_is_a_value(imported):
    outcome = imported(with_formats([HEADINGS, [74, 0]], B2="0.00"))

    assert outcome.status == ALL_READ
    assert outcome.l1m == {}


def test_an_east_asian_date_is_no_number(imported):
    """Of Excel's built-in formats, number 2 is "0.00" and number 56 is a Japanese date."""
    content = with_formats([*TABLE, [75, 12]], B3="0.00")

    outcome = imported(rewritten(content, STYLES, b'Id="2"', b'Id="56"'))

    assert outcome.status == SOME_SKIPPED
    assert outcome.l1m == {74: 1.25}
    assert "a date" in outcome.err


# Fonts

STRUCK = Font(strike=True)


def test_raised_digits_are_an_exponent_or_a_footnote_and_never_a_decimal(imported):
    def raised(text, superscript):
        return CellRichText(text, TextBlock(InlineFont(vertAlign="superscript"), superscript))

    rows = [["SVN", "L1M_x000D_\n(s)"], [74, raised("1.25×10", "-9")], [75, raised("0.61", "2")]]

    outcome = imported(workbook_bytes(Data=rows))

    assert outcome.status == SOME_SKIPPED
    assert outcome.l1m == {74: 1.25}
    assert "footnote" in outcome.err


def test_struck_figures_are_not_read(imported):
    with_struck_minus = CellRichText(TextBlock(InlineFont(strike=True), "-"), "1.25")
    rows = [HEADINGS, [74, 2], [74, 1.25], [75, 3], [76, with_struck_minus], [77, 4]]

    outcome = imported(with_fonts(rows, A2=STRUCK, B2=STRUCK, B4=STRUCK, B6=Font(strike=False)))

    assert outcome.status == SOME_SKIPPED
    assert outcome.l1m == {74: 1.25, 77: 4}
    assert outcome.err.count("struck through") == 3


def test_a_struck_title_names_no_satellite_and_a_struck_row_ends_no_block(imported):
    rows = [["SVN 75"], ["SVN 74"], ["L2M", "1 ns"], ["L1M", "2 ns"], ["L1M", "1.25 ns"]]

    outcome = imported(with_fonts(rows, A1=STRUCK, A4=STRUCK, B4=STRUCK))

    assert outcome.status == SOME_SKIPPED
    assert outcome.l1m == {74: 1.25}


# Hidden and merged cells


def test_what_is_hidden_is_left_out_but_still_says_whose_values_follow(imported):
    def hide(book):
        book["Data"].row_dimensions[3].hidden = True
        book["Old"].sheet_state = "hidden"

    rows = [["SVN", "Signal", "ISC (ns)"], [74, "L1M", 1.25], [75, "L2M", 9], [None, "L1M", 2]]

    outcome = imported(workbook_bytes(hide, Data=rows, Old=TABLE))

    assert outcome.status == ALL_READ
    assert outcome.l1m == {74: 1.25, 75: 2}
    assert "Hidden rows are left out: 3." in outcome.err
    assert 'Hidden sheets are left out: "Old"' in outcome.err


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param([["SVN", "L1M"], [None, "ns"], [74, 1.25], [None, "ps"], [75, 5]], id="unit"),
        pytest.param(
            [["SVN 74"], ["L1M", "1.25 ns"], ["L2M", "1 ns"], ["SVN 75"], ["L1M", "5 ns"]], id="label"
        ),
    ],
)
def test_a_hidden_unit_or_label_leaves_the_rows_below_it_in_doubt(imported, rows):
    def hide(book):
        book["Data"].row_dimensions[4].hidden = True

    outcome = imported(workbook_bytes(hide, Data=rows))

    assert outcome.status == SOME_SKIPPED
    assert outcome.l1m == {74: 1.25}


def test_a_hidden_column_is_never_suggested(imported):
    def hide(book):
        book["Data"].column_dimensions["C"].hidden = True

    rows = [["SVN", "Signal", "ISC (ns)", "Final (ns)"], [74, "L1M", 9, 1.25]]

    outcome = imported(workbook_bytes(hide, Data=rows))

    assert outcome.status == ALL_READ
    assert outcome.l1m == {74: 1.25}
    assert 'Column "ISC (ns)" is hidden' in outcome.err


def test_merged_headings(imported):
    def merge(book):
        for cells in ("A1:A2", "B1:C1", "D1:E1"):
            book["Data"].merge_cells(cells)

    rows = [
        ["SVN", "Sigma (ns)", None, "ISC (ns)"],
        [None, "L2M", "L1M", "L2M", "L1M"],
        [74, 9, 9, 3, 1.25],
    ]

    outcome = imported(workbook_bytes(merge, Data=rows))

    assert outcome.status == ALL_READ
    assert outcome.l1m == {74: 1.25}


def merged(rows, ranges):
    """Merge cells as LibreOffice does: those under the first keep their values."""
    xml = b"".join(b'<mergeCell ref="%b"/>' % cells.encode() for cells in ranges)
    return rewritten(
        workbook_bytes(Data=rows), SHEET, b"</sheetData>", b"</sheetData><mergeCells>%b</mergeCells>" % xml
    )


@pytest.mark.parametrize(
    ("rows", "ranges", "l1m"),
    [
        pytest.param(
            [["SVN", "L1M (ns)"], [74, 1.25], [75, 9]],
            "B2:B3",
            {74: 1.25, 75: 1.25},
            id="a figure for two satellites",
        ),
        pytest.param(
            [["SVN", "L2M (ns)", "L1M (ns)"], [74, 1.25, None]],
            "B2:C2",
            {74: 1.25},
            id="a figure for two signals",
        ),
        pytest.param(
            [["SVN", "Signal", "ISC (ns)"], [74, "L2M", 1], [75, "L1M", 1.25]],
            "A2:A3",
            {74: 1.25},
            id="an SVN for two rows",
        ),
        pytest.param(
            [["SVN", "L1M (ns)", "By"], [74, 1.25, "a"], [None, 9, "b"]],
            "A2:A3 B2:B3",
            {74: 1.25},
            id="a row of double height",
        ),
        pytest.param(
            [["SVN", "L1M (ns)", None], [74, 1.25, 9]],
            "B1:C1 B2:C2",
            {74: 1.25},
            id="a column of double width",
        ),
        pytest.param(
            [["SVN", "PRN", "L1M (ns)"], [74, 4, 1.25], [75, 18, None]],
            "B3:C3",
            {74: 1.25},
            id="a PRN over a figure's cell",
        ),
        pytest.param(
            [["(ns)"], ["SVN", "L1M", "Unit"], [74, 1250, "ps"], [75, 1250]],
            "C3:C4",
            {74: 1.25, 75: 1.25},
            id="a unit for two rows",
        ),
        pytest.param(
            [["2024 calibration of SVN 74 (ns)"], ["L1M", 1.25], [None, None, "Rev B"]],
            "A1:C1 B2:C2",
            {74: 1.25},
            id="a title and a figure",
        ),
        pytest.param(
            [["SVN", "L1M (ns)"], [74, 1.25], [75, None]],
            "A3:B3",
            {74: 1.25},
            id="an SVN over a figure's cell",
        ),
    ],
)
def test_a_merged_figure_holds_for_each_cell_and_hides_what_is_under_it(imported, rows, ranges, l1m):
    outcome = imported(merged(rows, ranges.split()))

    assert outcome.status == ALL_READ
    assert outcome.l1m == l1m


# What is refused, and what is not


def with_scattered_cells():
    row = b'<row r="%d">%b<c><v>1</v></c></row>'
    return with_rows(b"".join(row % (number, b"<c/>" * (number % 200)) for number in range(3, 9000)))


def with_a_million_styles():
    return rewritten(workbook_bytes(Data=TABLE), STYLES, b"</cellXfs>", b"<xf/>" * 10**6)


@pytest.mark.parametrize(
    "make",
    [
        pytest.param(lambda: with_rows(b"<row><c><v>1</v></c></row>" * 200_000), id="cells"),
        pytest.param(lambda: with_rows(b" " * 21 * 2**20), id="bytes"),
        pytest.param(with_scattered_cells, id="scattered"),
        pytest.param(with_a_million_styles, id="styles"),
    ],
)
def test_a_workbook_past_the_limits_is_refused(imported, make):
    outcome = imported(make())

    assert outcome.status == REFUSED
    assert "too large" in outcome.err


OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"  # starts an .xls file, and an encrypted workbook


def with_an_xml_entity():
    parts = parts_of(workbook_bytes(Data=TABLE))
    parts[SHEET] = b'<!DOCTYPE a [<!ENTITY b "c">]>' + parts[SHEET]
    return workbook_of(parts)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        pytest.param(lambda: OLE_SIGNATURE + bytes(600), "(.xlsx) or as CSV", id="xls"),
        pytest.param(
            lambda: OLE_SIGNATURE + "EncryptedPackage".encode("utf-16-le"),
            "password. Save a copy",
            id="encrypted",
        ),
        pytest.param(
            lambda: b"PK\x03\x04mimetypeapplication/vnd.oasis.opendocument.spreadsheet",
            "(.ods). Save it as",
            id="ods",
        ),
        pytest.param(lambda: with_rows(b"")[:-100], "damaged", id="truncated"),
        pytest.param(lambda: with_rows(b"<row"), "damaged", id="broken XML"),
        pytest.param(with_an_xml_entity, "damaged", id="XML entity"),
        pytest.param(lambda: workbook_bytes(Data=[[1, 2]]), "--column 1=", id="only numbers"),
        pytest.param(lambda: workbook_bytes(Data=[["PRN", "L1M"], [4, 1]]), "PRN=prn", id="by PRN"),
    ],
)
def test_what_cannot_be_read_says_what_to_do(imported, make, words):
    outcome = imported(make())

    assert outcome.status == REFUSED
    assert words in outcome.err


@pytest.mark.parametrize(
    "start", [pytest.param("<html><body>", id="a whole page"), pytest.param("", id="only the table")]
)
def test_an_html_table_named_xls_is_told_what_it_is(imported, start):
    outcome = imported(f"{start}<table><tr><td>SVN</td><td>L1M</td></tr></table>", name="a.xls")

    assert outcome.status == REFUSED
    assert "web page (HTML)" in outcome.err


def as_strict(xml):
    """Give the XML the namespaces of Excel's "Strict Open XML Spreadsheet"."""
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
        pytest.param(as_strict, id="strict"),
        pytest.param(lambda xml: xml.replace(b"</fills>", b"<fill/></fills>"), id="empty fill"),
        pytest.param(lambda xml: re.sub(rb'<family val="\d+"', b'<family val="34"', xml), id="font family"),
        pytest.param(lambda xml: re.sub(rb"<definedNames ?/>", PRINT_TITLES, xml), id="print titles"),
    ],
)
def test_a_sound_workbook_is_not_refused(imported, change):
    parts = parts_of(workbook_bytes(Data=TABLE))
    changed_parts = {name: change(xml) for name, xml in parts.items()}
    assert changed_parts != parts

    outcome = imported(workbook_of(changed_parts))

    assert outcome.status == ALL_READ
    assert outcome.l1m == {74: 1.25}
