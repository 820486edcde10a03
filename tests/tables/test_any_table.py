"""Made-up tables of every shape: a plain one is read whole, and no other gives a wrong value."""

import csv
import io
from decimal import Decimal

from hypothesis import assume, given
from hypothesis import strategies as st

from iscedit.isc.loading import load_file
from iscedit.system.errors import IscError
from iscedit.tables.opening import open_tables
from iscedit.tables.roles import Choices, Column
from tests.builders import workbook_bytes
from tests.tables.test_every_figure import values_of

SIGNALS = ["L1CA", "L1Cp", "L1Cd", "L2C", "L1M", "L2M"]
PER_NANOSECOND = {"ns": 1, "ps": 1000, "1e-10 s": 10}

# How a figure is written in its cell. The bare number is there twice, to be drawn more often.
READABLE = ["{}", "{}", "{} ± 0.05", "'{}", "{}E+00", "{}×10^0"]
UNREADABLE = ["{}*", "({})", "#####"]
MISSING = ["", "-", "NA"]

# A plain table has remarks that look like quoting, units or names, but only in their own column.
AWKWARD_REMARKS = [
    "",
    "a",
    '"',
    '12"',
    '"open',
    "see L1M",
    "m",
    "two\nlines",
    "x, y; z",
    "2020",
    "in ps",
    "SVN 3",
]
# Any other table has simple remarks, but may name a satellite unclearly, or speak of another one.
SIMPLE_REMARKS = ["final", "see below", "to be confirmed"]
OTHER_NAMES = ["PRN 18", "Results of SVN {}", "GPS III SV02", "Vehicle {}", "Magellan"]
ASIDES = ["Note: SVN 99 is not measured yet", "Compare with SVN 99", "As for PRN 4"]

RIVALS = ["New ISC", "Old ISC", "ISC max", "ISC change", "Measured", "Final", "Value", "Cold"]

# How a table is stored: as CSV with one of three separators, or otherwise.
FORMS = ["\t", ",", ";", "raw tabs", "workbook"]


class TableMaker:
    """Draws the rows of one table, and notes what each figure in it means.

    Attributes:
        svns: The satellites of the table.
        signals: The signals that it gives for each.
        unit: The unit in which the next figure is written.
        meant: The nanoseconds of each figure so far, by SVN and signal; None if it is unreadable.
    """

    def __init__(self, draw, is_plain):
        self.draw = draw
        self.is_plain = is_plain
        self.svns = draw(st.lists(st.integers(48, 83), min_size=1, max_size=4, unique=True))
        self.signals = draw(st.lists(st.sampled_from(SIGNALS), min_size=1, max_size=3, unique=True))
        self.unit = self.one_of(PER_NANOSECOND)
        self.meant = {}

    def one_of(self, choices):
        return self.draw(st.sampled_from(list(choices)))

    def remark(self):
        return self.one_of(AWKWARD_REMARKS if self.is_plain else SIMPLE_REMARKS)

    def figure(self, svn, signal):
        """Return the text of a cell. The first is a bare number, so that every table has one."""
        nanoseconds = Decimal(self.draw(st.integers(-99, 99))) / 100
        spelling = self.one_of(READABLE + UNREADABLE + MISSING) if self.meant else "{}"
        if spelling in READABLE:
            self.meant[svn, signal] = nanoseconds
        elif spelling in UNREADABLE:
            self.meant[svn, signal] = None
        return spelling.format(f"{nanoseconds * PER_NANOSECOND[self.unit]:.2f}")

    def figures_of(self, svn):
        return [self.figure(svn, signal) for signal in self.signals]

    def wide(self):
        """Return a row for each satellite and a column for each signal."""
        rows = [["SVN", *(f"{signal} ({self.unit})" for signal in self.signals), "Remark"]]
        for svn in self.svns:
            rows.append([str(svn), *self.figures_of(svn), self.remark()])
        return rows

    def with_unit_rows(self):
        """Return a wide table in which rows of units stand above the figures, and may change the unit."""
        rows = [["SVN", *self.signals, "Remark"]]
        for svn in self.svns:
            if svn == self.svns[0] or self.draw(st.booleans()):
                self.unit = self.one_of(PER_NANOSECOND)
                units = [f"({self.unit})"] * len(self.signals)
                rows.append(["", *units, "text"])
            rows.append([str(svn), *self.figures_of(svn), self.remark()])
        return rows

    def with_groups(self):
        """Return a wide table with a group of columns for the sigmas, and another for the values."""
        rest_of_group = [""] * (len(self.signals) - 1)
        sigmas = ["7"] * len(self.signals)
        rows = [
            ["SVN", "Sigma (ps)", *rest_of_group, f"ISC ({self.unit})", *rest_of_group, "Remark"],
            ["", *self.signals, *self.signals, ""],
        ]
        for svn in self.svns:
            rows.append([str(svn), *sigmas, *self.figures_of(svn), self.remark()])
        return rows

    def long(self):
        """Return a row for each figure. One row of a satellite has its SVN: in a plain table, the first."""
        signal_with_svn = self.signals[0] if self.is_plain else self.one_of(self.signals)
        rows = [["SVN", "Signal", f"ISC ({self.unit})", "Remark"]]
        for svn in self.svns:
            for signal in self.signals:
                svn_cell = str(svn) if signal == signal_with_svn else ""
                rows.append([svn_cell, signal, self.figure(svn, signal), self.remark()])
        return rows

    def with_rival(self):
        """Return a long table with a second column that might be taken for the values, and its heading."""
        rows = self.long()
        heading = f"{self.one_of(RIVALS)} ({self.unit})"
        place = self.one_of([2, 3])  # before or after the values
        rows[0].insert(place, heading)
        for row in rows[1:]:
            row.insert(place, "7.77")
        return rows, heading

    def transposed(self):
        """Return a row for each signal and a column for each satellite."""
        rows = [[f"Signal ({self.unit})", *(f"SVN {svn}" for svn in self.svns), "Remark"]]
        for signal in self.signals:
            figures = [self.figure(svn, signal) for svn in self.svns]
            rows.append([signal, *figures, self.remark()])
        return rows

    def lists(self):
        """Return a list of signals for each satellite, with its name above or in the first row."""
        rows = [[f"Delays ({self.unit})"]]
        for svn in self.svns:
            is_named_clearly = self.is_plain or svn == self.svns[0]
            name = "SVN {}" if is_named_clearly else self.one_of(["SVN {}", *OTHER_NAMES])
            signal_rows = [[signal, self.figure(svn, signal)] for signal in self.signals]

            is_named_in_first_row = self.draw(st.booleans())
            if is_named_in_first_row:
                signal_rows[0].insert(0, name.format(svn))
            else:
                rows.append([name.format(svn)])
            rows += signal_rows
        return rows


def index_of_first_figure(rows):
    return next(index for index, row in enumerate(rows) if any("." in cell for cell in row))


@st.composite
def tables(draw, is_plain):
    """Gives rows of cells, and for each figure its nanoseconds, or None if it is unreadable."""
    maker = TableMaker(draw, is_plain)
    shape = maker.one_of(["wide", "with_unit_rows", "with_groups", "long", "transposed", "lists"])
    rows = getattr(maker, shape)()

    has_title = draw(st.booleans())
    if has_title:
        rows.insert(0, ["Factory report"])

    has_aside = not is_plain and draw(st.booleans())
    if has_aside:
        index = draw(st.integers(index_of_first_figure(rows) + 1, len(rows)))
        rows.insert(index, [maker.one_of(ASIDES)])
    return rows, maker.meant


def has_shifted_rows(rows):
    """Tell whether a name before some rows has put their signal where others have their value."""
    return len({column for row in rows for column, cell in enumerate(row[:-1]) if cell in SIGNALS}) > 1


def content_of(rows, form):
    if form == "workbook":
        return workbook_bytes(Data=rows)

    if form in ("raw tabs", "spaces"):  # as from a web page or a PDF, where nothing is quoted
        separator = "\t" if form == "raw tabs" else " "
        return "\n".join(separator.join(row).replace("\n", " ") for row in rows)

    stream = io.StringIO()
    csv.writer(stream, delimiter=form).writerows(rows)
    return stream.getvalue()


@given(tables(is_plain=True), st.sampled_from(FORMS))
def test_a_plain_table_is_read_whole(write, gps, made_up, form):
    rows, meant = made_up
    assume(not (form == "workbook" and has_shifted_rows(rows)))  # in a sheet, that is no plain table
    readable = {cell: value for cell, value in meant.items() if value is not None}
    unreadable = meant.keys() - readable.keys()

    table = open_tables(load_file(write("table", content_of(rows, form))))
    values, proposal = values_of(table, gps)

    assert values == readable
    assert len(proposal.skipped) == len(unreadable)
    for svn, signal in unreadable:
        assert any(f"SVN {svn}, {signal}:" in cause for cause in proposal.skipped)


# Spaces lose the empty cells and are the hardest form, so they are drawn more often.
@given(tables(is_plain=False), st.sampled_from([*FORMS, "spaces", "spaces"]))
def test_no_table_gives_a_wrong_value_or_loses_one_in_silence(write, gps, made_up, form):
    rows, meant = made_up

    try:
        table = open_tables(load_file(write("table", content_of(rows, form))))
    except IscError:
        assert form == "spaces", "only a table that has lost its empty cells may be refused"
        return
    values, proposal = values_of(table, gps)

    assert values.items() <= meant.items()
    if proposal.question:
        assert values == {}
    elif values != meant:
        assert proposal.skipped


@given(st.data(), st.sampled_from(FORMS))
def test_between_rival_columns_only_the_user_chooses(write, gps, data, form):
    maker = TableMaker(data.draw, is_plain=True)
    rows, rival = maker.with_rival()
    values_column = 3 if rows[0][2] == rival else 2
    table = open_tables(load_file(write("table", content_of(rows, form))))

    unasked, proposal = values_of(table, gps)
    chosen, _ = values_of(table, gps, Choices(columns={values_column: Column.VALUES}))

    assert unasked == {}
    assert proposal.question == "Which column holds the values?"
    assert chosen == {cell: value for cell, value in maker.meant.items() if value is not None}
