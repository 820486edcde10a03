import re
from decimal import Decimal

import pytest

from iscedit.changes.compare import propose_other
from iscedit.changes.csv_import import propose_csv
from iscedit.changes.proposal import Action, applied
from iscedit.gnss.signals import System
from iscedit.isc.document import Document
from iscedit.isc.export import to_csv
from iscedit.isc.storage import read_document
from iscedit.isc.syntax.forms import Form
from iscedit.system.errors import IscError
from tests.builders import NA, ROWS, isc_text, steps_of, token
from tests.isc.forms import written_in

CLEAN = Document(isc_text())
CSV = to_csv(CLEAN)


def test_spelling_is_no_difference(table):
    text = written_in({Form.D_EXPONENT, Form.STRANDED_MINUS}).decode()
    text = text.replace("2.0663719624280D-09", "2.06637196242809296D-9").replace("1.1920928955080", "1.192")
    assert not propose_other(CLEAN, Document(text), System.GPS, table).satellites


def test_a_factory_value_differs_by_less_than_a_step(table):
    first, second = (Document(isc_text().replace(token(33), value)) for value in ("1.230e-9", "1.231e-9"))
    (satellite,) = propose_other(first, second, System.GPS, table).satellites
    assert satellite.changes[0].difference == Decimal("1e-12")


def test_taking_everything_over_gives_the_other_values(table):
    other = {48: ROWS[50], 62: [1, *ROWS[62][1:]], 74: ROWS[74]}
    proposal = propose_other(CLEAN, Document(isc_text(other)), System.GPS, table)
    assert [each.action for each in proposal.satellites] == [Action.ADD, Action.REMOVE, Action.EDIT]
    assert steps_of(applied(CLEAN, proposal.satellites)) == other


def test_an_error_is_never_taken_over(table):
    proposal = propose_other(CLEAN, Document(isc_text().replace(token(33), "0.96")), System.GPS, table)
    assert (proposal.satellites, len(proposal.skipped)) == ([], 1)


@pytest.fixture
def imported(write, table):
    def imported(content, document=CLEAN):
        proposal = propose_csv(document, read_document(write("a.csv", content)).text(), System.GPS, table)
        return proposal, applied(document, proposal.satellites)

    return imported


SAVED_AGAIN = {
    "as exported": CSV,
    "BOM": CSV.encode("utf-8-sig"),
    "Unicode text": CSV.replace(",", "\t").encode("utf-16"),
    "German": CSV.replace(",", ";").replace(".", ","),
    "quoted decimal commas": re.sub(r"[^,\n]+", lambda cell: f'"{cell[0].replace(".", ",")}"', CSV),
    "title and empty rows": "sep=,\nISC values, by SVN\n,,\n" + CSV.replace("\n", "\r\n,,,\r\n"),
    "reversed, lower case": "\n".join(
        ",".join(reversed(line.split(","))) for line in CSV.lower().splitlines()
    ),
    "extra column": CSV.replace("\n", ",note\n"),
}


@pytest.mark.parametrize("form", SAVED_AGAIN)
def test_import_reads_what_export_wrote(imported, form):
    proposal, document = imported(SAVED_AGAIN[form], Document.new())
    assert (to_csv(document), proposal.skipped) == (CSV, [])


@pytest.mark.parametrize(
    "text",
    [
        "SVN,L2M [ps],L1Cp (ns)\n74,-500,1.25\n62,,",
        "SVN;L2M;ISC_L1Cp\n;ps;ns\n74.0;-500;1,25",
        "svn,L2M_ps,L1Cp\n7.4E+01,-500,1.25 ns",
    ],
)
def test_some_columns_with_their_units(imported, text):
    expected = (
        isc_text().replace(token(21), "1.2500000000000E-09").replace(token(-34), "-5.0000000000000E-10")
    )
    assert imported(text)[1].text() == expected


def test_a_spreadsheets_rounding_changes_nothing(imported):
    rounded = re.sub(r"-?\d\.\d+E.\d\d", lambda number: f"{float(number[0]):.2E}", CSV)
    proposal, document = imported(rounded)
    assert document == CLEAN
    assert "rounded" in proposal.notes[0]
    assert steps_of(imported(rounded, Document.new())[1])[50][5] == NA


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("SVN,L1M\n74,1.25", 'add "ns"'),
        ("SVN,L1M (ns)\n74,1.25e-9", "looks like seconds"),
        ("SVN,L1M (ns)\n74,1,25", "wrong columns"),
        ("SVN,L1M (ns),L2M (ns)\n74,1", "wrong columns"),
        ("SVN,L1M (ns),L2M (ns)\n74,0,61,", "wrong columns"),
        ("SVN,L1Cp (ns)\nSVN,L1M (m)\n74,0.1", "second table"),
        ("SVN,L1M (ns)\n,ps\n74,1", "ns or ps"),
        ("SVN;L1M (ps)\n74;1,250", "thousands"),
        ("SVN,L1M (us)\n74,0.001", "not a unit"),
        ("SVN,L1M (ns),l1m (ns)\n74,1,2", "more than one column"),
        ("SVN,L1M (ns)\n74,1\n74,2", "both line 2 and line 3"),
        ("SVN,L1M (ns)\nG04,1", "not a positive whole"),
        ("SVN,L1M (ns)\n74,#REF!", "not a number"),
    ],
)
def test_what_is_ambiguous_is_skipped(imported, text, cause):
    proposal, document = imported(text)
    assert document == CLEAN
    assert cause in proposal.skipped[0]


def test_a_table_by_prn_is_refused(imported):
    with pytest.raises(IscError, match="names SVN"):
        imported("PRN,L1M\n4,1e-9")
