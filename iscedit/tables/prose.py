"""Tell what a title or a remark says about the figures near it. Most of these are rules of thumb."""

import re

from iscedit.tables import words
from iscedit.tables.units import is_about_precision, speaks_of_a_scale, unit_alone, without_scales

_ANY_SATELLITE = re.compile(
    rf"""\b (?i:{words.SATELLITE_WORDS}|NAVSTAR|USA|QZS)s? (\ [a-z]+)? [\W_]{{0,3}}
         (\d+|[A-Z][a-z]*\b)                                                   # "PRN code 18", "Vehicle B"
       | \b ([GJ]|II[A-Z]*)[-\ ]?\d\d?\d?\b                                    # "G18", "GPS III-2"
       | \b (?i:(next|second|third|(an)?other)\ (space\ )?({words.SATELLITE_WORDS}))   # "next vehicle"
    """,
    re.VERBOSE,
)
_AND_ANOTHER = r"(?=(?:(?: and | or | to | & |[-/])(?P<next>\d\d)\b)?)"  # the 75 of "SVN 74 and 75"

# The words of ordinary headings and remarks, as against a satellite's nickname such as "Magellan".
_USUAL_WORD = re.compile(
    r"""signal|code|civil|military|legacy|modern|band|value|delay|\bISC|correction|parameter|unit|group
      | measur|prelim|final|result|data|table|factory|calibr|launch|\bcont|^(name|SVN|see|end|all)$""",
    re.VERBOSE | re.IGNORECASE,
)
_SHORT_LINE = 3  # words
_ABOUT_FIGURES = r"(?i)\W*(notes?\W+)?(all |the |following )*(values|figures|delays|ISC|unit|table|in |ns\b)"
_OTHER_QUANTITY = r"(?i)uncertaint|sigma|σ|toleran|deviation|\berrors?\b|\blimits\b"


def satellites_in(line: str) -> list[str]:
    """List the satellites that a line names by SVN, as "SVN 74 and 75" does two."""
    labels = []
    for match in re.finditer(words.SATELLITE + _AND_ANOTHER, line):
        labels.append(match[0])
        if match["next"]:
            labels.append(match["next"])
    return labels


def speaks_of_a_satellite(line: str) -> bool:
    return _ANY_SATELLITE.search(line) is not None


def may_be_a_nickname(line: str) -> bool:
    """Tell whether a short line has an unusual capitalised word, as "Magellan" or "Results for Magellan"."""
    before_any_figure = re.split(rf"{words.SIGNAL_IN_PROSE} \W?[\d#]", line)[0]
    is_short = len(before_any_figure.split()) <= _SHORT_LINE
    names = re.findall(r"\b[A-Z][a-z]+" if is_short else r"(?<=\bfor )[A-Z][a-z]+", before_any_figure)
    return any(not is_usual_word(name) and not words.heads_no_delays(name) for name in names)


def is_usual_word(text: str) -> bool:
    return _USUAL_WORD.search(text) is not None


def is_about_the_figures(line: str) -> bool:
    """Tell whether a line is on the table, as "All values in ns" is and "Offsets in metres" is not."""
    return re.match(_ABOUT_FIGURES, line) is not None


def announces_uncertainties(line: str) -> bool:
    """Tell whether the figures below this line are no delays, as below "Uncertainties:"."""
    is_short = len(re.sub(words.SATELLITE, "", line).split()) <= _SHORT_LINE + 1
    has_number = holds_number(re.sub(r"(?i)\d\W?(σ|sigma)", "", line))
    return is_short and not has_number and is_about_precision(line) and bool(re.search(_OTHER_QUANTITY, line))


def holds_number(line: str) -> bool:
    """Tell whether the line has a number that is no part of a signal, a satellite or a unit."""
    has_figure_in_brackets = words.is_figure(words.heading(line).unit)  # as "L1M (0.42)" has
    if (words.is_signal(line) and not has_figure_in_brackets) or unit_alone(line):
        return False
    rest = without_scales(re.sub(words.SATELLITE, "", line))
    return re.search(r"(?<![\w.])\.?\d|##", rest) is not None


def seems_to_give_a_delay(line: str) -> bool:
    """Tell whether a line seems to give a delay, however it is split. It must not be dropped in silence."""
    # It may be a row: a signal or an SVN, and then a decimal figure, or mostly figures.
    first, *rest = re.split(r"[\s;|,]+", re.sub(words.SATELLITE, "1", line).removeprefix("ISC "))
    starts_with_key = bool(words.signal_mentioned(first)) or words.is_figure(first.strip("*†"))
    figure_count = sum(words.is_figure(word.strip("*†()")) for word in rest)
    word_count = sum(not unit_alone(word) for word in rest)
    is_decimal_next = bool(rest) and re.match(r"\W{0,2}\d+\.\d", rest[0]) is not None
    if starts_with_key and (is_decimal_next or figure_count > word_count / 2):
        return True

    # Or it may be a sentence, such as "PRN 18 L1M 1250" or "The offset is 0.5 ns".
    if "Hz" in line:
        return False
    signal = words.signal_mentioned(line)
    if signal and re.search(rf"{signal} \W?[\d#]", line):
        return True
    has_delay = re.search(r"\d[.,]\d|\d ?[np]s" if signal else r"\d ?[np]s", line) is not None
    return has_delay and not is_about_precision(line) and not speaks_of_a_scale(line)
