"""Work out the points of the plot, in series for each signal: the file's, the saved and the known values."""

from decimal import Decimal
from typing import NamedTuple

from iscedit.gnss.delays import is_not_available, is_not_set
from iscedit.gnss.known import Values
from iscedit.gnss.signals import Block, Signal
from iscedit.gui.session import Session
from iscedit.isc.columns import COLUMN_OF, SIGNAL_IN
from iscedit.isc.syntax.entries import Entry

# Each signal stands a little to the side of the next, so that equal values do not hide each other.
_SHIFT_PER_COLUMN = 0.07  # in SVNs
_MIDDLE_COLUMN = 5  # its points stand right above their SVN

_LARGEST_Y = 1e12  # an absurd value still stands out here, without overflowing the axis
_MAX_CACHED_RECORDS_PER_ROW = 4  # every edit leaves an old record behind


class Series(NamedTuple):
    """The name of a series. With neither flag, it holds the file's present values."""

    column: int
    is_saved: bool = False  # the saved values of changed cells
    is_known: bool = False  # what the satellites are known to broadcast


class Point(NamedTuple):
    x: float
    y: float  # in the table's unit
    block: str  # decides the symbol


Points = list[Point | None]  # by row, with None where a row has nothing to show
_RowPoints = dict[int, Point]  # by column


class PlotData:
    """The points are cached, so that an edit costs only those of the record that it changes."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._record_points: dict[Entry, _RowPoints] = {}
        self._known_points: dict[int, Points] = {}  # by column

        # What the caches were filled for.
        self._unit = session.unit
        self._constellation = session.constellation
        self._known_svns: list[int | None] = []

    def series(self, columns: list[int]) -> dict[Series, Points]:
        """Return the series of the columns. A saved or known one is left out if it has no point."""
        self._drop_stale_points()
        self._renew_known_points()
        file_points = [self._points_of(record) for record in self._session.document.records]
        saved_points = self._saved_points_of_edited_rows()

        series: dict[Series, Points] = {}
        for column in columns:
            known = self._known_points.get(column, [])
            if any(known):
                series[Series(column, is_known=True)] = known

            present = [row_points.get(column) for row_points in file_points]
            series[Series(column)] = present

            saved: Points = [None] * len(present)
            for row, row_points in saved_points.items():
                if row_points.get(column) != present[row]:
                    saved[row] = row_points.get(column)
            if any(saved):
                series[Series(column, is_saved=True)] = saved
        return series

    def _drop_stale_points(self) -> None:
        """Empty the caches if they are for another unit or constellation, or have grown too large."""
        session = self._session
        is_stale = session.unit != self._unit or session.constellation != self._constellation
        is_too_large = len(self._record_points) > _MAX_CACHED_RECORDS_PER_ROW * len(session.document.records)
        if is_stale or is_too_large:
            self._record_points = {}
            self._known_points = {}
            self._known_svns = []
            self._unit = session.unit
            self._constellation = session.constellation

    def _renew_known_points(self) -> None:
        svns = self._session.document.svns
        if svns == self._known_svns:
            return

        constellation = self._session.constellation
        rows = [self._as_points(svn, constellation.nearest_values(svn)) for svn in svns]
        for column in SIGNAL_IN:
            self._known_points[column] = [row_points.get(column) for row_points in rows]
        self._known_svns = svns

    def _saved_points_of_edited_rows(self) -> dict[int, _RowPoints]:
        records = self._session.document.records
        return {
            row: self._points_of(saved_record)
            for row, saved_record in enumerate(self._session.saved_rows)
            if saved_record is not None and saved_record is not records[row]
        }

    def _points_of(self, record: Entry) -> _RowPoints:
        if record not in self._record_points:
            block = self._session.constellation.block(record.svn)
            self._record_points[record] = self._as_points(record.svn, _values_to_plot(record, block))
        return self._record_points[record]

    def _as_points(self, svn: int | None, values: Values) -> _RowPoints:
        if not svn:
            return {}

        block = self._session.constellation.block(svn)
        block_name = block.name if block else "unknown"
        points = {}
        for signal, value in values.items():
            column = COLUMN_OF[signal]
            x = svn + (column - _MIDDLE_COLUMN) * _SHIFT_PER_COLUMN
            amount = float(self._session.unit.from_seconds(value))
            y = max(-_LARGEST_Y, min(amount, _LARGEST_Y))
            points[column] = Point(x, y, block_name)
        return points


def _values_to_plot(record: Entry, block: Block | None) -> dict[Signal, Decimal]:
    """Return the record's values, leaving out n/a and the zeros that only fill a column.

    For example, a Block IIF has no L1C. A zero there is left out, but any other value shows.
    """
    values = {}
    for column, signal in SIGNAL_IN.items():
        value = record.sure_value(column)
        if value is None or is_not_available(value) or is_not_set(signal, value):
            continue
        lacks_signal = block is not None and signal not in block.signals
        if value == 0 and lacks_signal:
            continue
        values[signal] = value
    return values
