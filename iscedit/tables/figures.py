"""Read a grid's figures by its roles. Nothing is guessed: what is not clear is skipped, with its cause."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.signals import Signal
from iscedit.gnss.units import Scale
from iscedit.isc.numbering import svn_with_prn
from iscedit.system.errors import IscError
from iscedit.system.text import quoted
from iscedit.tables import words
from iscedit.tables.grid import Cell, Grid, Position, Row
from iscedit.tables.headings import is_unit_row, names_over_columns, units_in_heading
from iscedit.tables.prose import satellites_in
from iscedit.tables.roles import Column, OfSatellite, Roles, RowRole
from iscedit.tables.units import one_unit, unit_alone, units_in_prose


class Figure(NamedTuple):
    svn: int
    signal: Signal
    text: str
    unit: Scale | None  # that its row or column states; the text may have its own
    position: Position
    is_stored_number: bool
    prn: str = ""  # if the SVN was looked up by it


class Figures(NamedTuple):
    figures: list[Figure]
    skipped: list[str]


def read_figures(grid: Grid, roles: Roles, constellation: Constellation) -> Figures:
    """Read the table from the top down. Headings and labels hold for the rows below them."""
    units = _UnitsInForce(roles)
    owners = _OwnersInForce(roles, constellation)
    figures: dict[object, Figure] = {}
    skipped = []

    for role, run in groupby(range(len(grid.rows)), key=roles.rows.__getitem__):
        indexes = list(run)
        if role is RowRole.HEADING:
            units.take_headings([grid.rows[index] for index in indexes])

        for index in indexes:
            row = grid.rows[index]
            owners.take_row(row, role)
            if role is RowRole.LABEL:
                units.take_label(row)
            elif role is RowRole.DATA:
                of_row = _figures_in_row(grid, index, roles, units, owners)
                skipped += of_row.skipped
                for figure in of_row.figures:  # a merged cell counts once for each satellite and signal
                    figures.setdefault((grid.origin(figure.position), figure.svn, figure.signal), figure)
    return Figures(list(figures.values()), list(dict.fromkeys(skipped)))


def _figures_in_row(
    grid: Grid, index: int, roles: Roles, units: "_UnitsInForce", owners: "_OwnersInForce"
) -> Figures:
    row = grid.rows[index]
    value_columns = roles.value_columns
    value_column_numbers = [grid.column_number(column) for column in value_columns]

    figures = []
    skipped = []
    for column in value_columns:
        cell = row.cell(column)
        _, written_in_column = grid.origin((index, column))
        if words.is_blank(cell.text) or written_in_column not in value_column_numbers:
            continue  # the latter is, for example, a PRN that is merged over this cell

        try:
            svn, prn = owners.of_column(column)
            signal = _signal(row, column, roles)
        except IscError as error:
            skipped.append(f"{grid.row_location(index)}: {error}.")
            continue

        try:
            text = _text_of(cell)
            unit = units.of_cell(row, column)
        except IscError as error:
            skipped.append(f"{grid.cell_location((index, column))}, SVN {svn}, {signal}: {error}.")
            continue
        figures.append(Figure(svn, signal, text, unit, (index, column), cell.is_stored_number, prn))
    return Figures(figures, skipped)


def _text_of(cell: Cell) -> str:
    """Return what the cell says, or raise IscError if a person would not read it so."""
    defect = "it is struck through" if cell.is_struck else cell.defect
    if defect:
        raise IscError(f"{quoted(cell.text)} is not read, because {defect}")
    return cell.text


def _signal(row: Row, column: int, roles: Roles) -> Signal:
    role = roles.columns[column]
    if isinstance(role, Signal):
        return role

    name = _text_of(row.cell(roles.signal_column))
    signal = words.heading(name).signal
    if signal is None:
        raise IscError(f"{quoted(name)} names no signal")
    return signal


class _OwnersInForce:
    """Whose values the current row holds.

    Attributes:
        _owner: The last cell that named a satellite, in the column of satellites or as a label.
        _later_headings: For a column of one satellite's values, the cell that has since headed it anew.
    """

    def __init__(self, roles: Roles, constellation: Constellation) -> None:
        self._roles = roles
        self._constellation = constellation
        self._owner: Cell | None = None
        self._owner_is_prn = False
        self._later_headings: dict[int, str] = {}
        self._has_had_data = False

    def take_row(self, row: Row, role: RowRole) -> None:
        if role is RowRole.HEADING:
            if self._has_had_data:
                self._later_headings |= {
                    column: text for column, text in enumerate(row.texts) if words.is_satellite(text)
                }
            return
        self._has_had_data |= role is RowRole.DATA

        column = self._roles.satellite_column
        labels = satellites_in(row.text) if role is RowRole.LABEL else []
        if labels:
            self._owner = Cell(labels[0])
            self._owner_is_prn = False
        elif column is not None and not words.is_ditto(row.cell(column).text):
            # A row that is left out counts too, or the rows below it would go to the satellite above it.
            self._owner = row.cell(column)
            self._owner_is_prn = self._roles.columns[column] is Column.PRN

    def of_column(self, column: int) -> tuple[int, str]:
        """Return the SVN, and the PRN if the table gave that, or raise IscError."""
        system = self._constellation.system
        role = self._roles.columns[column]
        if isinstance(role, OfSatellite):
            later_heading = self._later_headings.get(column)
            return (words.read_satellite(later_heading, system) if later_heading else role.svn), ""

        if self._owner is None:
            if self._roles.svn is None or self._roles.satellite_column is not None:
                raise IscError("the SVN is missing")
            return self._roles.svn, ""
        if not self._owner_is_prn:
            return words.read_satellite(_text_of(self._owner), system), ""

        prn = words.read_prn(_text_of(self._owner), system)
        svn = svn_with_prn(prn, self._constellation)
        if svn is None:
            day = f"on {self._constellation.day}" if self._constellation.day else "today"
            raise IscError(f"no satellite has PRN {system.prn_name(prn)} {day}")
        return svn, system.prn_name(prn)


class _UnitsInForce:
    """The units that the rows above have stated. All that are stated for one cell must agree.

    Attributes:
        _in_headings: By column, the units in its headings, as in "L1M (ns)".
        _in_unit_row: By column, what the last row of units may mean for it.
        _general: The units in a label or over the signals' names, for the cells that have no other.
    """

    def __init__(self, roles: Roles) -> None:
        self._roles = roles
        self._value_columns = roles.value_columns
        self._in_headings: dict[int, list[str]] = {}
        self._in_unit_row: dict[int, list[str]] = {}
        self._general: list[str] = []

    def take_headings(self, rows: Sequence[Row]) -> None:
        name_rows = []
        for row in rows:
            if is_unit_row(row, self._value_columns):
                self._take_unit_row(row)
            elif self._is_prose(row):
                self._in_headings = {}  # by ticking the sentence, the user has chosen it over the headings
                self._take_unit_row(row)
            else:
                name_rows.append(row)

        key_columns = (self._roles.satellite_column, self._roles.signal_column)
        for column, names in enumerate(names_over_columns(name_rows, len(self._roles.columns))):
            units = [unit for name in names for unit in units_in_heading(name)]
            if units and column in key_columns:
                self._general = units
            elif units:
                self._in_headings[column] = units

    def take_label(self, row: Row) -> None:
        self._general = units_in_prose(row.text) or self._general

    def _is_prose(self, row: Row) -> bool:
        """Tell whether this is a sentence that the user has ticked, such as "Values below in ps"."""
        is_one_text = len([text for text in row.texts if text]) == 1 and bool(row.texts[0])
        is_sentence = (is_one_text or "in" in row.texts) and not any(map(words.is_signal, row.texts))
        return is_sentence and bool(units_in_prose(row.text))

    def _take_unit_row(self, row: Row) -> None:
        texts = [row.cell(column).text for column in self._value_columns]
        is_over_the_values = any(words.unit_over_values(text) for text in texts) and not self._is_prose(row)
        if not is_over_the_values:  # then each of its units may be meant for any column
            units = [unit for text in row.texts if (unit := unit_alone(text))] or units_in_prose(row.text)
            self._in_unit_row = dict.fromkeys(self._value_columns, units)
            return

        unit_on_the_left = ""
        table_unit = [str(self._roles.unit)] if self._roles.unit else []
        for column, text in zip(self._value_columns, texts, strict=True):
            if text:
                unit_on_the_left = "" if words.is_blank(text) else words.unit_over_values(text) or text
                self._in_unit_row[column] = [unit_on_the_left]
            elif column not in self._in_headings:
                # An empty cell is merged with its neighbour, or else leaves the unit as it was.
                self._in_unit_row[column] = [unit_on_the_left, *self._in_unit_row.get(column, table_unit)]

    def of_cell(self, row: Row, column: int) -> Scale | None:
        """Return the unit that the table states for the cell, if any, or raise IscError."""
        # One column of units is for all values. Of several, each is for its left neighbour.
        unit_columns = self._roles.columns_with(Column.UNIT)
        if len(unit_columns) > 1:
            unit_columns = [unit_column for unit_column in unit_columns if unit_column == column + 1]

        stated = [
            words.heading(row.cell(self._roles.signal_column).text).unit,
            words.unit_of_satellite(row.cell(self._roles.satellite_column).text),
            *self._in_headings.get(column, []),
            *self._in_unit_row.get(column, []),
        ]
        for unit_column in unit_columns:
            text = row.cell(unit_column).text
            stated.append("" if words.is_blank(text) else unit_alone(text) or text)
        return one_unit(stated) or one_unit(self._general)
