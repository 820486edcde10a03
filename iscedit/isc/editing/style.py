"""Find out how a file writes its numbers and rows, so that new ones can look the same."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import islice, pairwise
from typing import NamedTuple, TypeVar

from iscedit.gnss.delays import EXACT
from iscedit.isc.columns import COLUMNS, SVN
from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry

_SAMPLE_ROWS = 24
# "-1.50E-09", "1,5d-9" or "1e-9"
_SCIENTIFIC = r"\D?\d(?:(?P<point>[.,])(?P<decimals>\d*))?(?P<letter>[EeDd])\D?(?P<exponent>\d{1,3})"
_TAB_GAPS = ("", *["\t"] * (len(COLUMNS) - 1), "")
T = TypeVar("T")


class Style(NamedTuple):
    """A file's way of writing numbers and rows. The defaults are those of ODTK's example."""

    decimals: int = 13  # the fewest digits after the point
    point: str = "."  # or a decimal comma
    exponent_letter: str = "E"
    exponent_digits: int = 2
    zero: str = "0.000000000000E+00"  # which is often written unlike the other numbers
    gaps: Sequence[str] = _TAB_GAPS  # the text before, between and after the fields
    widths: Sequence[int] = ()  # of each gap with the field after it, if spaces align the columns

    def spell(self, delay: Decimal) -> str:
        """Write the number, padded to the file's decimals and never rounded."""
        if delay == 0:
            return self.zero.replace(",", self.point)

        sign = "-" if delay < 0 else ""
        first_digit, *other_digits = delay.normalize(EXACT).as_tuple().digits
        decimals = "".join(map(str, other_digits)).ljust(self.decimals, "0")
        point = self.point if decimals else ""

        exponent_width = self.exponent_digits + 1  # with its sign
        exponent = f"{delay.adjusted():+0{exponent_width}d}"
        return f"{sign}{first_digit}{point}{decimals}{self.exponent_letter}{exponent}"

    def between(self, gaps: Sequence[str]) -> "Style":
        """Return the style to use between these gaps, where a decimal comma may split a number in two."""
        return self._replace(point=".") if any("," in gap for gap in gaps) else self

    def row(self, tokens: Sequence[str]) -> str:
        """Join the tokens into the line of a record, without a line ending."""
        gaps = list(self.gaps)
        for column, width in enumerate(self.widths):
            fewest_spaces = 0 if column == SVN else 1
            gaps[column] = " " * max(width - len(tokens[column]), fewest_spaces)

        *gaps_before_tokens, last_gap = gaps
        return "".join(gap + token for gap, token in zip(gaps_before_tokens, tokens, strict=True)) + last_gap


def style_of(document: Document) -> Style:
    """Return the style that is commonest in the file's first complete records."""
    complete_records = (record for record in document.records if record.is_complete)
    return _style_of(tuple(islice(complete_records, _SAMPLE_ROWS)))


@lru_cache(maxsize=1)  # asked for at every keystroke
def _style_of(records: tuple[Entry, ...]) -> Style:
    style = _number_style(records)
    unwrapped = [record for record in records if record.height == 1]
    if not unwrapped:
        return style

    gaps = _commonest(tuple(record.gaps()) for record in unwrapped)
    return style._replace(gaps=gaps, widths=_column_widths(unwrapped, gaps)).between(gaps)


def _column_widths(records: Sequence[Entry], gaps: Sequence[str]) -> Sequence[int]:
    """Return the width of each column if spaces align them all on the right, or else no widths."""
    has_only_spaces = not "".join(gaps).strip(" ")
    is_padded = any(len(gap) > 1 for gap in gaps[:-1])
    field_ends = [[field.end for field in record.fields] for record in records]
    is_aligned = all(ends == field_ends[0] for ends in field_ends)
    if not (has_only_spaces and is_padded and is_aligned):
        return ()
    return [end - start for start, end in pairwise([0, *field_ends[0]])]


def _number_style(records: Sequence[Entry]) -> Style:
    zeros = []
    other_numbers = []
    for record in records:
        for token, value in zip(record.tokens, record.values, strict=False):
            if value is None:
                continue
            if value != 0:
                other_numbers.append(token)
            elif token.startswith("0"):  # "-0.0" is no model for a new zero
                zeros.append(token)

    # If no other number shows the style, the zeros do. ODTK's own zero would mislead: it lacks a decimal.
    examples = _scientific_numbers(other_numbers)
    if not examples and zeros and zeros[0] != Style().zero:
        examples = _scientific_numbers(zeros)

    style = _style_of_examples(examples) if examples else Style()
    return style._replace(zero=_commonest(zeros)) if zeros else style


def _scientific_numbers(tokens: Iterable[str]) -> list[re.Match[str]]:
    matches = (re.fullmatch(_SCIENTIFIC, token) for token in tokens)
    return [match for match in matches if match]


def _style_of_examples(examples: Sequence[re.Match[str]]) -> Style:
    """Return the commonest way of writing these numbers, with a zero to match."""
    points = [example["point"] for example in examples if example["point"]]
    style = Style(
        decimals=_commonest(len(example["decimals"] or "") for example in examples),
        point=_commonest(points) if points else ".",
        exponent_letter=_commonest(example["letter"] for example in examples),
        exponent_digits=min(len(example["exponent"]) for example in examples),
    )
    if style == Style():  # ODTK's numbers go with ODTK's zero
        return style

    decimals = "0" * max(style.decimals, 1)
    exponent = "0" * style.exponent_digits
    return style._replace(zero=f"0{style.point}{decimals}{style.exponent_letter}+{exponent}")


def _commonest(items: Iterable[T]) -> T:
    [(item, _count)] = Counter(items).most_common(1)
    return item
