"""The links in the README and the manual."""

import re

import pytest

from iscedit.gui.dialogs.manual.pages import anchor_of
from tests.builders import ROOT

MANUAL = ROOT / "resources" / "manual"
USERS_PAGES = sorted(MANUAL.glob("*.md"))
ALL_PAGES = [ROOT / "README.md", *sorted(MANUAL.rglob("*.md"))]

LINK = re.compile(r"\]\(([^)#]*)#?([^)]*)\)")  # finds "terms.md" and "svn" in "[SVN](terms.md#svn)"
HEADING = re.compile(r"^#+ (.*)", re.MULTILINE)


def links_in(page):
    """Give the file that each link leads to, and its anchor, which may be empty."""
    links = LINK.findall(page.read_text("utf-8"))
    return [((page.parent / (name or page.name)).resolve(), anchor) for name, anchor in links]


def anchors_in(page):
    return [anchor_of(heading) for heading in HEADING.findall(page.read_text("utf-8"))]


@pytest.mark.parametrize("page", ALL_PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    broken = [
        (target.name, anchor)
        for target, anchor in links_in(page)
        if not target.is_file() or (anchor and anchor not in anchors_in(target))
    ]
    assert broken == []


@pytest.mark.parametrize("page", USERS_PAGES, ids=lambda page: page.name)
def test_a_page_in_help_links_only_to_pages_in_help(page):
    linked_pages = {target for target, _ in links_in(page) if target.suffix != ".png"}
    assert linked_pages <= set(USERS_PAGES)


@pytest.mark.parametrize("page", USERS_PAGES, ids=lambda page: page.name)
def test_no_heading_is_repeated(page):
    """Links and search results find a section by its heading."""
    anchors = anchors_in(page)
    assert len(anchors) == len(set(anchors))


def test_the_readme_links_to_every_page():
    readme, *pages = ALL_PAGES
    assert set(pages) <= {target for target, _ in links_in(readme)}
