"""Made-up tables of every shape: a plain one is read whole, and no other gives a wrong value."""

import csv
import io
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from iscedit.changes.table_import import tables_in
from iscedit.isc.loading import load_file
from iscedit.system.errors import IscError
from tests.builders import workbook_bytes
from tests.tables.test_every_figure import values_of

SIGNALS = ["L1CA", "L1Cp", "L1Cd", "L2C", "L1M", "L2M"]
PER_NANOSECOND = {"ns": 1, "ps": 1000, "1e-10 s": 10}
REMARKS = ["", "a", '"', '12"', '"open', "see L1M", "m", "two\nlines", "x, y; z", "2020", "in ps", "SVN 3"]
SPELLINGS = ["{}", "{}", "{} ± 0.05", "'{}", "{}*", "({})", "#####", "{}E+00", "{}×10^0", "", "-", "NA"]
UNREADABLE, MISSING = ("{}*", "({})", "#####"), ("", "-", "NA")
SHAPES = ["wide", "unit rows", "groups", "long", "transposed", "lists"]
OTHER_NAMES = ["PRN 18", "Results of SVN {}", "GPS III SV02", "Vehicle {}", "Magellan"]
ASIDES = ["Note: SVN 99 is not measured yet", "Compare with SVN 99", "As for PRN 4"]
FORMS = ["\t", ",", ";", "raw tabs", "workbook"]


@st.composite
def tables(draw, is_plain):
    """Gives rows of cells, and for each figure its nanoseconds, or None if it is spoilt."""
    svns = draw(st.lists(st.integers(48, 83), min_size=1, max_size=4, unique=True))
    signals = draw(st.lists(st.sampled_from(SIGNALS), min_size=1, max_size=3, unique=True))
    shape, units, meant = draw(st.sampled_from(SHAPES)), st.sampled_from(list(PER_NANOSECOND)), {}
    remarks = st.sampled_from(REMARKS if is_plain else ["final", "see below", "to be confirmed"])
    unit = draw(units)

    def figure(svn, signal):
        value = Decimal(draw(st.integers(-99, 99))) / 100
        spelling = draw(st.sampled_from(SPELLINGS if meant else ["{}"]))
        if spelling not in MISSING:
            meant[svn, signal] = None if spelling in UNREADABLE else value
        return spelling.format(f"{value * PER_NANOSECOND[unit]:.2f}")

    rows = [["Factory report"]] * draw(st.booleans())
    if shape == "transposed":
        rows.append([f"Signal ({unit})", *(f"SVN {svn}" for svn in svns), "Remark"])
        rows += [[signal, *(figure(svn, signal) for svn in svns), draw(remarks)] for signal in signals]
    elif shape == "lists":
        rows.append([f"Delays ({unit})"])
        for svn in svns:
            names = ["SVN {}"] if is_plain or svn == svns[0] else ["SVN {}", *OTHER_NAMES]
            block = [[signal, figure(svn, signal)] for signal in signals]
            label = draw(st.sampled_from(names)).format(svn)
            is_on_first_row = draw(st.booleans())
            rows += [[label, *block[0]], *block[1:]] if is_on_first_row else [[label], *block]
    elif shape == "long":
        rows.append(["SVN", "Signal", f"ISC ({unit})", "Remark"])
        place = 0 if is_plain else draw(st.integers(0, len(signals) - 1))
        for svn in svns:
            rows += [
                [str(svn) if at == place else "", each, figure(svn, each), draw(remarks)]
                for at, each in enumerate(signals)
            ]
    else:
        gap = [""] * (len(signals) - 1)
        rows += {
            "wide": [["SVN", *(f"{signal} ({unit})" for signal in signals), "Remark"]],
            "unit rows": [["SVN", *signals, "Remark"]],
            "groups": [
                ["SVN", "Sigma (ps)", *gap, f"ISC ({unit})", *gap, "Remark"],
                ["", *signals, *signals, ""],
            ],
        }[shape]
        for svn in svns:
            if shape == "unit rows" and (svn == svns[0] or draw(st.booleans())):
                unit = draw(units)
                rows.append(["", *[f"({unit})"] * len(signals), "text"])
            sigmas = ["7"] * len(signals) if shape == "groups" else []
            rows.append([str(svn), *sigmas, *(figure(svn, signal) for signal in signals), draw(remarks)])
    if not is_plain and draw(st.booleans()):
        first_figure = next(at for at, row in enumerate(rows) if any("." in cell for cell in row))
        rows.insert(draw(st.integers(first_figure + 1, len(rows))), [draw(st.sampled_from(ASIDES))])
    return rows, meant


def content_of(rows, form):
    if form == "workbook":
        return workbook_bytes(Data=rows)
    if form in ("raw tabs", "spaces"):  # as from a web page or a PDF, where nothing is quoted
        return "\n".join(("\t" if form == "raw tabs" else " ").join(row).replace("\n", " ") for row in rows)
    csv.writer(stream := io.StringIO(), delimiter=form).writerows(rows)
    return stream.getvalue()


@given(tables(is_plain=True), st.sampled_from(FORMS))
def test_a_plain_table_is_read_whole(write, gps, table, form):
    rows, meant = table
    (read,) = tables_in(load_file(write("table", content_of(rows, form))), gps.system).values()
    values, proposal = values_of(read, gps)
    assert values == {cell: value for cell, value in meant.items() if value is not None}
    spoilt = [f"SVN {svn}, {signal}:" for (svn, signal), value in meant.items() if value is None]
    assert len(proposal.skipped) == len(spoilt)
    assert all(any(name in reason for reason in proposal.skipped) for name in spoilt)


@given(tables(is_plain=False), st.sampled_from([*FORMS, "spaces", "spaces"]))
def test_no_table_gives_a_wrong_value_or_loses_one_in_silence(write, gps, table, form):
    rows, meant = table
    try:
        (read,) = tables_in(load_file(write("table", content_of(rows, form))), gps.system).values()
    except IscError:
        assert form == "spaces", "only a table that has lost its empty cells may be refused"
        return
    values, proposal = values_of(read, gps)
    assert values.items() <= meant.items()
    assert values == meant or proposal.skipped
