from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from iscedit.gnss.units import Unit
from iscedit.isc.checks.problems import Severity
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.editing.cells import with_typed, with_values
from iscedit.isc.editing.revert import reverted
from iscedit.isc.editing.tidy import quirks_in, tidied
from iscedit.isc.export.text import to_csv
from iscedit.isc.syntax.quirks import Quirk
from tests.builders import ROWS, isc_lines, isc_text, steps_of
from tests.fuzz.targets import check_isc
from tests.isc.quirks import ENCODINGS, REWRITES, can_combine, written_in

combinations = st.sets(st.sampled_from(list(REWRITES))).filter(can_combine)
files = st.builds(
    written_in, combinations, st.sampled_from(list(ENCODINGS.values())), st.sampled_from(["\r\n", "\n", "\r"])
)
delays = st.decimals(-119, 119, places=16).map(lambda amount: amount.scaleb(-9))
PIECES = [
    *isc_lines(),
    "\r",
    "\n",
    "\r\n",
    "\t",
    " ",
    ",",
    ";",
    '"',
    "-",
    "//",
    "7",
    "1,5e-9",
    "\u2212",
    "\xa0",
    "L1M",
]


@given(
    st.binary(max_size=200),
    st.sampled_from([b"", b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff", b"\xff\xfe\0\0"]),
)
def test_any_bytes_come_back(data, bom):
    assert Document.from_bytes(bom + data).to_bytes() == bom + data


@given(st.lists(st.sampled_from(PIECES), max_size=40))
def test_any_jumble_is_read_checked_tidied_and_fixed_without_loss(pieces):
    check_isc("".join(pieces).encode())


@pytest.mark.parametrize("form", [*REWRITES, Quirk.BOM, Quirk.UTF_16, Quirk.UTF_32])
def test_each_form_is_named_and_read(form, gps):
    document = Document.from_bytes(written_in({form}, ENCODINGS.get(form, "utf-8")))
    problems = Validator(gps).problems(document)
    assert steps_of(document) == ROWS
    assert {problem.severity for problem in problems} == {Severity.WARNING}
    assert any(form.value in problem.message for problem in problems)


@given(files)
def test_combined_forms_read_as_the_clean_file(gps, data):
    document = Document.from_bytes(data)
    assert document.to_bytes() == data
    assert to_csv(document) == to_csv(Document(isc_text()))
    assert Severity.ERROR not in {problem.severity for problem in Validator(gps).problems(document)}


@given(files)
def test_tidy_leaves_no_form_and_loses_nothing(data):
    document = Document.from_bytes(data)
    tidy = tidied(document)
    assert not quirks_in(tidy)
    assert to_csv(tidy) == to_csv(document)
    assert tidy.to_bytes().isascii()
    for comment in ("// Delays, in seconds", "// checked; twice, 5", "// from the e-mail", "L5Q5"):
        assert tidy.text().count(comment) == document.text().count(comment)
    assert tidied(tidy) == tidy


@given(files, st.integers(0, 2), st.integers(1, 9), delays)
def test_an_edit_touches_one_token_and_revert_restores_it(data, row, column, value):
    document = Document.from_bytes(data)
    edited = with_values(document, {(row, column): value})
    field, index = document.records[row].fields[column], document.record_indexes[row]
    before, after = document.entries[index].text, edited.entries[index].text
    assert edited.records[row].value(column) == value
    assert after.startswith(before[: field.start if field.sign_at is None else field.sign_at])
    assert after.endswith(before[field.end :])
    assert edited.line_count == document.line_count
    assert edited.texts() == [*document.texts()[:index], after, *document.texts()[index + 1 :]]
    assert reverted(edited, [(row, column)], document).to_bytes() == data


@pytest.mark.parametrize(
    "text", ["-11 lsb", "-3.201421350241e-10", "-0.3201421350241 ns", "-320,1421350241 ps"]
)
def test_entering_the_same_value_keeps_its_spelling(text):
    document = Document(isc_text().replace("-3.2014213502410E-10", "-.3201421350241d-9"))
    assert with_typed(document, {(0, 2): text}, Unit.NANOSECONDS) == document


def test_untouched_lines_are_shared():
    document = Document(isc_text())
    assert with_values(document, {(0, 2): Decimal("1e-9")}).records[1] is document.records[1]


@pytest.mark.parametrize(
    "comment",
    [
        "Zürich".encode("cp1252"),
        "Задержки".encode("cp1251"),
        "遅延 表".encode("cp932"),
        b"\x81\x8d\xff\xfe",
        "Ω\x85 \u2028 \f \v \x1c 1 2 3".encode(),
        "été".encode() + b"\xe9\0\x1b[0m",
    ],
)
def test_comments_survive_in_any_encoding(comment):
    data = isc_text().encode().replace(b"Delays", comment)
    document = Document.from_bytes(data)
    assert (steps_of(document), document.line_count) == (ROWS, 6)
    edited = with_values(document, {(0, 2): Decimal("1e-9")})
    assert edited.to_bytes() == data.replace(b"-3.2014213502410E-10", b"1.0000000000000E-09")


@pytest.mark.parametrize(
    "data",
    [
        isc_text().encode("utf-16-le"),
        isc_text().encode("utf-16-be"),
        isc_text().replace("\t", "\xa0").replace("-", "–").encode("cp1252"),
        isc_text().replace("\t-", "\t\u2212", 1).encode().replace(b"Delays", "Задержки".encode("cp1251")),
        "".join(f'"{line}"\n' for line in isc_lines()).encode(),
        "".join(line.replace("\t", ";") + ";;;\n" for line in [*isc_lines(), ""]).encode(),
        written_in({Quirk.STRANDED_MINUS}).replace(b"-\r\n", b"-\r\n\r\n\f"),
    ],
    ids=["unmarked LE", "unmarked BE", "code page", "two encodings", "one column", "padded", "page break"],
)
def test_other_saved_forms(data):
    document = Document.from_bytes(data)
    assert (steps_of(document), document.to_bytes()) == (ROWS, data)
    assert quirks_in(document)
    assert (quirks_in(tidied(document)), steps_of(tidied(document))) == ({}, ROWS)


def test_mixed_spacing_and_endings_are_ordinary(gps):
    text = "ODTK.V.12.1.0;\r\r\n  // note\n" + "\r".join(
        "  " + line.replace("\t", " \t ") for line in isc_lines()[3:]
    )
    assert steps_of(Document(text)) == ROWS
    assert Validator(gps).problems(Document(text)) == []


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(
            b"\xef\xbb\xbf// \xed\xb2\xbe\n" + isc_text().replace("62\t", "62\ufeff").encode(),
            id="without its BOM the file was taken for a code page",
        ),
        pytest.param(b"\xef\xbb\xbf\xb9", id="a superscript was taken for a digit"),
    ],
)
def test_what_fuzzing_found(data):
    check_isc(data)
