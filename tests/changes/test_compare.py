from decimal import Decimal

from iscedit.changes import report
from iscedit.changes.compare import propose_comparison
from iscedit.changes.proposal import Action, applied
from iscedit.isc.document import Document
from iscedit.isc.syntax.quirks import Quirk
from tests.builders import NA, ROWS, isc_text, steps_of, token
from tests.isc.quirks import written_in

CLEAN = Document(isc_text())
SVN_74_L1M = token(33)


def test_spelling_is_no_difference(gps):
    text = written_in({Quirk.D_EXPONENT, Quirk.STRANDED_MINUS}).decode()
    text = text.replace("2.0663719624280D-09", "2.06637196242809296D-9")  # a value with more digits
    text = text.replace("1.1920928955080", "1.192")  # the n/a marker with fewer

    assert not propose_comparison(CLEAN, Document(text), gps).satellites


def test_a_factory_value_differs_by_less_than_a_step(gps):
    ours = Document(isc_text().replace(SVN_74_L1M, "1.230e-9"))
    theirs = Document(isc_text().replace(SVN_74_L1M, "1.231e-9"))

    (satellite,) = propose_comparison(ours, theirs, gps).satellites

    assert satellite.changes[0].difference == Decimal("1e-12")


def test_taking_everything_over_gives_the_other_values(gps):
    # The other file has SVN 48 in place of SVN 50, and another Tgd for SVN 62.
    other_rows = {48: ROWS[50], 62: [1, *ROWS[62][1:]], 74: ROWS[74]}

    proposal = propose_comparison(CLEAN, Document(isc_text(other_rows)), gps)

    actions = [satellite.action for satellite in proposal.satellites]
    assert actions == [Action.ADD, Action.REMOVE, Action.EDIT]
    assert steps_of(applied(CLEAN, proposal.satellites)) == other_rows


def test_an_error_is_never_taken_over(gps):
    out_of_range = Document(isc_text().replace(SVN_74_L1M, "0.96"))

    proposal = propose_comparison(CLEAN, out_of_range, gps)

    assert proposal.satellites == []
    assert len(proposal.skipped) == 1


def test_differing_comments_are_shown(gps):
    text = isc_text().replace("Delays", "Values")
    text = text.replace("62\t", "// checked\r\n62\t")
    text = text.replace("6.4", "7.0")

    proposal = propose_comparison(CLEAN, Document(text), gps)

    assert proposal.notes == [
        'The version record is "ODTK.V.6.4.0;" here, and "ODTK.V.7.0.0;" in the other file.',
        "Only in this file: // Delays, in seconds",
        "Only in the other file: // Values, in seconds",
        "Only in the other file, at SVN 62: // checked",
    ]


def test_a_value_in_place_of_the_marker_is_the_largest_change(gps):
    svn_74_without_l2c = [*ROWS[74][:4], NA, *ROWS[74][5:]]
    svn_62_with_another_tgd = [400, *ROWS[62][1:]]
    ours = Document(isc_text(ROWS | {74: svn_74_without_l2c}))
    theirs = Document(isc_text(ROWS | {62: svn_62_with_another_tgd}))

    changes = report.largest_first(propose_comparison(ours, theirs, gps).satellites)

    assert report.large_changes(changes) == ["SVN 74 L2C", "SVN 62 Tgd"]
