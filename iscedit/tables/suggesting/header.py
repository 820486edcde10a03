"""Find the rows that head a table, among its titles and remarks."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from iscedit.tables import prose, words
from iscedit.tables.grid import Grid, Row
from iscedit.tables.headings import names_over_columns
from iscedit.tables.units import unit_alone

_SEARCHED_ROWS = 1000  # a table starts near the top, and a sheet of raw data is not worth going through
_ROWS_TO_FIRST_FIGURE = 6  # between the headings and the figures there may be units, labels and remarks
_MOST_HEADING_ROWS = 4
_KEY_OF_A_LABEL = rf"(?i)(space )?({words.SATELLITE_WORDS})( name| number)?:?|.*:"  # "Space Vehicle:"
_UNREADABLE_FIGURE = r"\W{0,2}\d+[.,]\d+[*†)]+|###+"  # "0.61*", "(0.42)" or "#####"


class Header(NamedTuple):
    rows: range  # empty for a list that has no headings
    names: list[list[str]]  # over each column, from the top down
    width: int  # the number of cells in a whole row of this table
    is_recognised: bool  # as a table of delays, by its headings or by the signals in its rows

    def title(self, column: int) -> str:
        return " ".join(self.names[column])

    def fits(self, row: Row) -> bool:
        """Tell whether the row has as many cells as the table. In a list, empty ones may follow."""
        return len(row.cells) == self.width or (not self.rows and _filled_width(row) == self.width)


def find_header(grid: Grid) -> Header:
    """Find headings that we know; or else those of a list of signals; or else any that stand over figures."""
    rows = grid.rows[:_SEARCHED_ROWS]
    list_rows = [index for index, row in enumerate(rows) if _is_list_row(row)]

    known = _index_of_known_headings(rows, list_rows, grid.is_split_by_spaces)
    if known is not None:
        return _header_around(known, grid, is_recognised=True)

    # The table starts at the first row that is as wide as most rows with figures are.
    data_rows = list_rows or [index for index, row in enumerate(rows) if _has_figure_beside_a_cell(row)]
    widths = Counter(len(rows[index].cells) for index in data_rows)
    top_count = max(widths.values(), default=0)
    first = next((index for index in data_rows if widths[len(rows[index].cells)] == top_count), 0)

    # Its headings stand just above that, or above its label.
    above = first - 1
    while above > 0 and is_label(rows[above]) and not _heads_values(rows[above]):
        above -= 1
    if above >= 0 and _may_head_unknown_table(rows[above], rows[first], grid.is_split_by_spaces):
        return _header_around(above, grid, is_recognised=bool(list_rows))

    filled_widths = Counter(_filled_width(rows[index]) for index in data_rows)
    width = filled_widths.most_common(1)[0][0] if data_rows else 0
    return Header(range(0), [[] for _ in range(grid.width)], width, is_recognised=bool(list_rows))


def _index_of_known_headings(
    rows: Sequence[Row], list_rows: Sequence[int], is_split_by_spaces: bool
) -> int | None:
    for index, row in enumerate(rows):
        below = rows[index + 1 : index + 1 + _ROWS_TO_FIRST_FIGURE]
        if not _heads_known_table(row, below, is_split_by_spaces):
            continue

        # Below the start of a list, words such as "Military signals" are only a remark in it.
        is_inside_a_list = bool(list_rows) and index > list_rows[0]
        is_more_than_a_remark = _names_svn(row) or _names_signal(row) or len(satellites_over(row)) > 1
        if is_more_than_a_remark or not is_inside_a_list:
            return index

    # Headings that name the SVN and a signal count even if no row fits them.
    for index, row in enumerate(rows):
        if not list_rows and may_head(row) and _names_svn(row) and _names_signal(row):
            return index
    return None


def has_figure(row: Row) -> bool:
    return any(words.resembles_figure(cell.text) for cell in row.cells)


def satellites_over(row: Row) -> dict[int, str]:
    """Return the cells that name a satellite and nothing else, by column. After "SVN", bare numbers do."""
    first, *rest = row.texts
    only_numbers_follow = all(text.isdecimal() or not text or unit_alone(text) for text in rest)
    has_bare_svns = words.heading(first).is_svn and only_numbers_follow
    return {
        column: text
        for column, text in enumerate(row.texts)
        if words.is_satellite(text) or (has_bare_svns and text.isdecimal())
    }


def may_head(row: Row) -> bool:
    """Tell whether the row has no figure. "1σ", "25 °C", "1e-9 s" and bare SVNs can be headings."""
    svn_columns = satellites_over(row)
    return not any(
        _is_plainly_a_figure(text) and column not in svn_columns for column, text in enumerate(row.texts)
    )


def _is_plainly_a_figure(text: str) -> bool:
    if words.is_figure(text):
        return not words.unit_over_values(text)
    return re.fullmatch(_UNREADABLE_FIGURE, text) is not None


def is_label(row: Row) -> bool:
    """Tell whether the row names one satellite and nothing else, as "SVN 74" or "Space Vehicle:, SVN 74"."""
    if len(prose.satellites_in(row.text)) != 1:
        return False
    first, *rest = [text for text in row.texts if text and not unit_alone(text)]
    if not rest:
        return words.is_satellite(first)
    is_satellite = words.is_satellite(rest[0]) or words.is_satellite(f"{first} {rest[0]}")
    return len(rest) == 1 and is_satellite and re.fullmatch(_KEY_OF_A_LABEL, first) is not None


def _heads_values(row: Row) -> bool:
    return any(row.texts[1:]) and not _has_satellites_over_values(row)


def _filled_width(row: Row) -> int:
    return max((column for column, cell in enumerate(row.cells, start=1) if cell.text), default=0)


def _names_svn(row: Row) -> bool:
    return any(words.heading(text).is_svn or words.heads_prns(text) for text in row.texts)


def _names_signal(row: Row) -> bool:
    return any(map(words.is_signal, row.texts))


def _has_satellites_over_values(row: Row) -> bool:
    return any(column > 0 for column in satellites_over(row))


def _has_figure_beside_a_cell(row: Row) -> bool:
    return not may_head(row) and len(row.cells) > 1


def _is_sentence(texts: Iterable[str], is_split_by_spaces: bool) -> bool:
    """Tell whether these are the words of a title such as "Measured L1M by SVN", which fell into cells."""
    return is_split_by_spaces and any(_is_word_of_a_sentence(text) for text in texts)


def _is_word_of_a_sentence(text: str) -> bool:
    return text.islower() and text[0].isalpha() and not words.is_known(text)


def _is_list_row(row: Row) -> bool:
    """Tell whether the row has a signal's name and a figure side by side."""
    texts = [cell.text for cell in row.cells]
    return any(map(words.is_signal, texts)) and any(map(words.resembles_figure, texts))


def _heads_known_table(row: Row, below: Sequence[Row], is_split_by_spaces: bool) -> bool:
    """Tell whether these are headings that we know. A title may name signals too, so a row must fit them."""
    if not may_head(row) or is_label(row):
        return False
    with_figures = [other for other in below if not may_head(other) or _is_damaged_data(other)]
    fitting = [other for other in with_figures if len(other.cells) == len(row.cells)]
    if not fitting:
        return False

    # Signals stand either over the columns or in the rows, and the SVN's column holds none.
    svn_columns = [column for column, text in enumerate(row.texts) if words.heading(text).is_svn]
    signal_columns = [column for column, text in enumerate(row.texts) if words.is_signal(text)]
    if signal_columns:
        key_columns = svn_columns + signal_columns
        is_list = any(words.is_signal(fitting[0].cell(column).text) for column in key_columns)
        is_title = _is_sentence(row.texts, is_split_by_spaces) and fitting[0] is not below[0]
        return not is_list and not is_title

    if _has_satellites_over_values(row):
        satellites = satellites_over(row)
        others = [text for column, text in enumerate(row.texts) if column not in satellites]
        return not _is_sentence(others, is_split_by_spaces) and any(map(_is_list_row, fitting))

    names_key = _names_svn(row) or any(map(words.heads_signal_names, row.texts))
    is_svn_over_signals = any(words.is_signal(fitting[0].cell(column).text) for column in svn_columns)
    return names_key and len(row.cells) > 1 and not is_svn_over_signals


def _is_damaged_data(row: Row) -> bool:
    """Tell whether the row has a signal or a satellite beside what is left of a figure, such as "0.61*"."""
    has_key = any(words.is_signal(text) or words.is_satellite(text) for text in row.texts)
    return has_key and has_figure(row)


def _may_head_unknown_table(row: Row, first_data: Row, is_split_by_spaces: bool) -> bool:
    if len(row.cells) != len(first_data.cells) or not may_head(row) or not any(row.texts[1:]):
        return False
    if is_label(row) or row.texts[0].endswith(":") or _names_signal(row):
        return False
    return not _is_sentence(row.texts, is_split_by_spaces)


def _header_around(index: int, grid: Grid, is_recognised: bool) -> Header:
    """Add the rows just above and below this one that group its columns or give their units."""
    main = grid.rows[index]

    start = index
    while start > 0 and index - start + 1 < _MOST_HEADING_ROWS:
        above = grid.rows[start - 1]
        heads_another_table = _names_svn(above) and _names_svn(main) and above.texts != main.texts
        if grid.rows[start].follows_gap or heads_another_table or not _may_join(above, main, grid):
            break
        start -= 1

    end = index + 1
    while end < len(grid.rows) and end - start < _MOST_HEADING_ROWS:
        below = grid.rows[end]
        if below.follows_gap or not _may_join(below, main, grid) or _is_data_without_figures(below, main):
            break
        end += 1

    names = names_over_columns(grid.rows[start:end], grid.width)
    return Header(range(start, end), names, len(main.cells), is_recognised)


def _may_join(row: Row, main: Row, grid: Grid) -> bool:
    """Tell whether a row can be more headings, as ", ns, ps" can and "Subject:, Group delay" cannot."""
    if len(row.cells) != len(main.cells) or not any(row.texts[1:]) or row.is_hidden:
        return False
    is_statement = row.texts[0].endswith(":") or is_label(row) or _is_damaged_data(row)
    names_satellite_in_prose = bool(prose.satellites_in(row.text)) and not _has_satellites_over_values(row)
    if is_statement or names_satellite_in_prose or not may_head(row):
        return False
    return not grid.is_split_by_spaces or all(map(words.is_known, row.texts))


def _is_data_without_figures(row: Row, main: Row) -> bool:
    """Tell whether this is a row such as "L1M, see below", and not a second row of headings."""
    first_text = next((text for text in row.texts if text), "")
    is_in_key_column = row.texts[0] == first_text or any(map(words.heads_signal_names, main.texts))
    has_more_signals = any(map(words.is_signal, row.texts[2:]))
    return words.is_signal(first_text) and is_in_key_column and not has_more_signals
