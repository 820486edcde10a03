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
    """Add a caution if the update would bring a warning to a satellite that has none, or to the file.

    The constellation's day is the one that the file will have, which need not be the one that it has.
    """
    ticked = proposal.ticked()
    if not ticked and constellation.day == document.day:
        return proposal
    updated = applied(document, ticked, proposal.comment_on(ticked))

    problems_before = Validator(constellation.as_of(document.day)).problems(document)
    problems_after = Validator(_after_saving(updated, proposal, constellation)).problems(updated)
    cautions = _satellite_cautions(_by_svn(problems_before, document), _by_svn(problems_after, updated))
    cautions += _file_cautions(problems_before, problems_after)
    return replace(proposal, cautions=proposal.cautions + cautions)


def _after_saving(updated: Document, proposal: Proposal, constellation: Constellation) -> Constellation:
    """Add what saving will teach the checks. The received values are then no cause for a warning."""
    learnt = learnable(updated, proposal.received)
    table = constellation.table
    for assignment in learnt.assignments:
        table = table.with_assignment(assignment)
    return constellation._replace(table=table, broadcasts=constellation.broadcasts.with_learnt(learnt.days))


def _by_svn(problems: list[Problem], document: Document) -> dict[int, Problem]:
    """Return the first problem of each satellite that has one."""
    first_problems: dict[int, Problem] = {}
    for problem in problems:
        for row, _ in problem.cells:
            if svn := document.svns[row]:
                first_problems.setdefault(svn, problem)
    return first_problems


def _satellite_cautions(before: dict[int, Problem], after: dict[int, Problem]) -> list[str]:
    svns = sorted(after.keys() - before.keys())
    if not svns:
        return []
    which = "The warning" if len(svns) == 1 else "The first warning"
    return [
        f"After this update, the checks will warn about SVN {listed(svns, _MAX_LISTED_SVNS)}. "
        f'{which} is: "{after[svns[0]].message}"'
    ]


def _file_cautions(before: list[Problem], after: list[Problem]) -> list[str]:
    """Foresee a problem of the whole file, such as a satellite that it lacks on its new day."""
    if any(problem.is_general for problem in before):
        return []
    return [
        f'After this update, the checks will warn about the file: "{problem.message}"'
        for problem in after
        if problem.is_general
    ]
