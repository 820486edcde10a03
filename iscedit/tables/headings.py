"""Read rows of headings: what stands over each column, and which units it states."""

from collections.abc import Sequence

from iscedit.tables import words
from iscedit.tables.grid import Row
from iscedit.tables.prose import speaks_of_a_satellite
from iscedit.tables.units import speaks_of_a_scale, unit_alone, units_in_prose


def names_over_columns(rows: Sequence[Row], width: int) -> list[list[str]]:
    """Return each column's headings, from the top down.

    A merged cell comes as its first one, followed by empty ones. So a heading also covers the empty cells on
    its right that have a heading below them: "ISC (ns)" over "L1M" and "L2M" is a name of both columns.
    """
    texts_by_row = [(row.texts + [""] * width)[:width] for row in rows]
    names: list[list[str]] = [[] for _ in range(width)]
    for level, texts in enumerate(texts_by_row):
        group = ""
        for column, text in enumerate(texts):
            below = [lower[column] for lower in texts_by_row[level + 1 :] if lower[column]]
            starts_group_above = any(upper[column] for upper in texts_by_row[:level] if column > 0)
            if text or not below or starts_group_above:
                group = text

            if group and group not in names[column]:
                names[column].append(group)
            if not below or words.heading(group).is_svn:  # such a heading is its own column's alone
                group = ""
    return names


def units_in_heading(name: str) -> list[str]:
    """List the units that one heading states. Talk of a scale is listed as it is, so as to be refused."""
    if words.is_satellite(name):
        unit = words.unit_of_satellite(name)
    else:
        unit = words.unit_over_values(name) or words.heading(name).unit
    if unit:
        return [unit]
    return units_in_prose(name) or ([name] if speaks_of_a_scale(name) else [])


def is_unit_row(row: Row, value_columns: Sequence[int]) -> bool:
    """Tell whether the row gives units in the place of figures, or is mostly units wherever they stand."""
    texts = row.texts
    over_values = [texts[column] for column in value_columns if column < len(texts)]
    others = [text for text in over_values if not words.unit_over_values(text)]
    has_name = any(map(words.is_signal, texts)) or speaks_of_a_satellite(row.text)
    if len(others) < len(over_values) and not has_name and not any(map(words.is_figure, others)):
        return "in" not in texts  # as "All values in ps" has, when it is split by spaces

    other_words = [text for text in texts if not unit_alone(text) and not words.is_blank(text)]
    if has_name or "in" in other_words or any(map(words.resembles_figure, other_words)):
        return False
    units = [text for text in texts if unit_alone(text) and (text != "M" or not other_words)]  # not "M code"
    return len(units) >= max(len(other_words), 1)
