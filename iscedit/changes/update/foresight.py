"""Check a document as it would be after its default ticks, so that a review can warn before the checks do."""

from dataclasses import replace

from iscedit.changes.proposal import Proposal, applied
from iscedit.gnss.constellation import Constellation
from iscedit.isc.checks.problems import Problem
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.knowledge.learning import learnable
from iscedit.system.text import listed

_MAX_LISTED_SVNS = 30  # more than there are in service, so that each is named


def with_foreseen_warnings(proposal: Proposal, document: Document, constellation: Constellation) -> Proposal:
    """Add a caution if the update would bring a warning to a satellite that has none."""
    ticked = proposal.ticked()
    if not ticked:
        return proposal
    updated = applied(document, ticked, proposal.comment_on(ticked))

    # Saving teaches the checks the received values, and then they are no cause for a warning.
    learnt = learnable(updated, proposal.received)
    table = constellation.table
    for assignment in learnt.assignments:
        table = table.with_assignment(assignment)
    afterwards = constellation._replace(
        table=table, broadcasts=constellation.broadcasts.with_learnt(learnt.days)
    )

    warned_before = _warning_of_svn(document, constellation)
    new_warnings = {
        svn: warning
        for svn, warning in _warning_of_svn(updated, afterwards).items()
        if svn not in warned_before
    }
    if not new_warnings:
        return proposal

    svns = sorted(new_warnings)
    example = new_warnings[svns[0]].message
    caution = f"After this update, the checks will warn about SVN {listed(svns, _MAX_LISTED_SVNS)}. {example}"
    return replace(proposal, cautions=[*proposal.cautions, caution])


def _warning_of_svn(document: Document, constellation: Constellation) -> dict[int, Problem]:
    """Return the first problem of each satellite that has one."""
    warnings: dict[int, Problem] = {}
    for problem in Validator(constellation).problems(document):
        for row, _ in problem.cells:
            if svn := document.svns[row]:
                warnings.setdefault(svn, problem)
    return warnings
