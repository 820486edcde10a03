"""A file in any form is read, edited, tidied and written back without loss."""

import codecs
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from iscedit.gnss.signals import Signal
from iscedit.gnss.units import Unit
from iscedit.isc.checks.problems import Severity
from iscedit.isc.checks.validator import Validator
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.editing.cells import with_typed, with_values
from iscedit.isc.editing.revert import reverted
from iscedit.isc.editing.tidy import quirks_in, tidied
from iscedit.isc.export.text import to_csv
from iscedit.isc.syntax.quirks import Quirk
from tests.builders import ROWS, isc_lines, isc_text, steps_of
from tests.fuzz.targets import check_isc
from tests.isc.quirks import ENCODINGS, REWRITES, can_combine, written_in

L1CA = COLUMN_OF[Signal.L1CA]
BOMS = [b"", codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_LE]
SEPARATORS = ["\r", "\n", "\r\n", "\t", " ", ",", ";"]
FRAGMENTS = ['"', "-", "//", "7", "1,5e-9", "\u2212", "\xa0", "L1M"]
PIECES = [*isc_lines(), *SEPARATORS, *FRAGMENTS]

files = st.builds(
    written_in,
    forms=st.sets(st.sampled_from(list(REWRITES))).filter(can_combine),
    encoding=st.sampled_from(list(ENCODINGS.values())),
    ending=st.sampled_from(["\r\n", "\n", "\r"]),
)
delays = st.decimals(-119, 119, places=16).map(lambda nanoseconds: nanoseconds.scaleb(-9))


@given(data=st.binary(max_size=200), bom=st.sampled_from(BOMS))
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
    assert any(form.value.lower() in problem.message.lower() for problem in problems)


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


@given(data=files, row=st.integers(0, 2), column=st.integers(1, 9), value=delays)
def test_an_edit_touches_one_token_and_revert_restores_it(data, row, column, value):
    document = Document.from_bytes(data)

    edited = with_values(document, {(row, column): value})

    assert edited.records[row].value(column) == value

    # The rest of the record is as it was.
    index = document.record_indexes[row]
    old_text = document.entries[index].text
    new_text = edited.entries[index].text
    field = document.records[row].fields[column]
    field_start = field.start if field.sign_at is None else field.sign_at
    assert new_text.startswith(old_text[:field_start])
    assert new_text.endswith(old_text[field.end :])

    # So is the rest of the file.
    assert edited.line_count == document.line_count
    assert edited.texts() == [*document.texts()[:index], new_text, *document.texts()[index + 1 :]]

    assert reverted(edited, [(row, column)], document).to_bytes() == data


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("-11 lsb", id="steps"),
        pytest.param("-3.201421350241e-10", id="seconds"),
        pytest.param("-0.3201421350241 ns", id="nanoseconds"),
        pytest.param("-320,1421350241 ps", id="picoseconds"),
    ],
)
def test_entering_the_same_value_keeps_its_spelling(text):
    document = Document(isc_text().replace("-3.2014213502410E-10", "-.3201421350241d-9"))

    assert with_typed(document, {(0, L1CA): text}, Unit.NANOSECONDS) == document


def test_untouched_lines_are_shared():
    document = Document(isc_text())

    edited = with_values(document, {(0, L1CA): Decimal("1e-9")})

    assert edited.records[1] is document.records[1]


@pytest.mark.parametrize(
    "comment",
    [
        pytest.param("Zürich".encode("cp1252"), id="Western"),
        pytest.param("Задержки".encode("cp1251"), id="Cyrillic"),
        pytest.param("遅延 表".encode("cp932"), id="Japanese"),
        pytest.param(b"\x81\x8d\xff\xfe", id="bytes of no code page"),
        pytest.param("Ω\x85 \u2028 \f \v \x1c 1 2 3".encode(), id="what Python takes for line breaks"),
        pytest.param("été".encode() + b"\xe9\0\x1b[0m", id="UTF-8 mixed with other bytes"),
    ],
)
def test_comments_survive_in_any_encoding(comment):
    data = isc_text().encode().replace(b"Delays", comment)

    document = Document.from_bytes(data)
    assert steps_of(document) == ROWS
    assert document.line_count == 6

    edited = with_values(document, {(0, L1CA): Decimal("1e-9")})
    assert edited.to_bytes() == data.replace(b"-3.2014213502410E-10", b"1.0000000000000E-09")


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(isc_text().encode("utf-16-le"), id="unmarked LE"),
        pytest.param(isc_text().encode("utf-16-be"), id="unmarked BE"),
        pytest.param(isc_text().replace("\t", "\xa0").replace("-", "–").encode("cp1252"), id="code page"),
        pytest.param(
            isc_text().replace("\t-", "\t\u2212", 1).encode().replace(b"Delays", "Задержки".encode("cp1251")),
            id="two encodings",
        ),
        pytest.param("".join(f'"{line}"\n' for line in isc_lines()).encode(), id="one column"),
        pytest.param(
            "".join(line.replace("\t", ";") + ";;;\n" for line in [*isc_lines(), ""]).encode(), id="padded"
        ),
        pytest.param(written_in({Quirk.STRANDED_MINUS}).replace(b"-\r\n", b"-\r\n\r\n\f"), id="page break"),
    ],
)
def test_other_saved_forms(data):
    document = Document.from_bytes(data)
    assert steps_of(document) == ROWS
    assert document.to_bytes() == data
    assert quirks_in(document)

    tidy = tidied(document)
    assert quirks_in(tidy) == {}
    assert steps_of(tidy) == ROWS


def test_mixed_spacing_and_endings_are_ordinary(gps):
    records = ["  " + line.replace("\t", " \t ") for line in isc_lines()[3:]]
    document = Document("ODTK.V.12.1.0;\r\r\n  // note\n" + "\r".join(records))

    assert steps_of(document) == ROWS
    assert Validator(gps).problems(document) == []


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
