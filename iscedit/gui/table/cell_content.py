"""Decide what a cell shows: its texts, its tooltip, and the style that it is painted in."""

from decimal import Decimal
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_in_range, is_not_available, is_not_set
from iscedit.gnss.signals import Signal
from iscedit.gnss.units import Unit
from iscedit.gui import theme
from iscedit.gui.table.rows import RowState
from iscedit.isc.checks.problems import Severity
from iscedit.isc.columns import COLUMN_OF, SIGNAL_IN, SVN
from iscedit.isc.document import cell_name
from iscedit.isc.values.typed import editable_text
from iscedit.system.text import shortened

# These stand in the place of the PRN if the satellite has none on the file's day.
RETIRED = "retired"
_NOT_YET = "not yet"

_TGD_COLUMN = COLUMN_OF[Signal.TGD]
_AFTER_ALL_NUMBERS = 1e300  # the sort key of n/a and of what is no number
_MAX_EDITED_CHARACTERS = 120
_MAX_TOOLTIP_LINE_LENGTH = 300
_MAX_TOOLTIP_NOTE_LINES = 20


class SatelliteLabels(NamedTuple):
    """The two labels beside an SVN, such as "G25" and "IIF"."""

    prn: str  # or why there is none
    block: str


class CellStyle(NamedTuple):
    """The text, colours and marks that a cell is painted with."""

    text: str
    labels: SatelliteLabels | tuple[()]  # empty except for an SVN that is in the satellite table
    has_note: bool  # shown by an icon in the SVN's cell
    is_svn: bool  # set against the left edge
    is_number: bool  # lined up at the decimal point
    is_muted: bool  # painted in grey, since it is of little interest
    is_changed: bool  # not as in the saved file
    is_kept: bool  # the user has said that the value is meant to be so
    mark: Severity | None  # the icon of the cell's worst problem
    tint: Severity | None  # the background: as the mark, or red all along a record of the wrong length


class CellContent:
    """One cell as the user meets it, in the given unit and as of the constellation's day."""

    def __init__(self, row: RowState, column: int, unit: Unit, constellation: Constellation) -> None:
        self._row = row
        self._column = column
        self._unit = unit
        self._constellation = constellation
        self._record = row.record
        self._value = row.record.value(column)  # None for the SVN and for what is no number

    def shown_text(self) -> str:
        value = self._value
        if value is None or self._keeps_file_spelling(value):
            return shortened(self._token())
        return self._unit.shown(value)

    def text_to_edit(self) -> str:
        """Return the text that the cell's editor opens with."""
        value = self._value
        if value is None or self._keeps_file_spelling(value):
            return shortened(self._token(), _MAX_EDITED_CHARACTERS)
        return editable_text(value, self._unit)

    def spoken_text(self) -> str:
        """Return what a screen reader says, such as "SVN 50, L1CA: −0.320 ns"."""
        text = self.shown_text() if self._value is None else self._unit.labelled(self._value)
        return f"{cell_name(self._record, self._column)}: {text}"

    def sort_key(self) -> float:
        number = self._record.svn if self._column == SVN else self._value
        if number is None or is_not_available(Decimal(number)):
            return _AFTER_ALL_NUMBERS
        return float(number)

    def style(self) -> CellStyle:
        is_svn = self._column == SVN
        labels = self._satellite_labels() if is_svn else None
        mark = self._worst_severity()

        # What recedes: zeros and n/a, satellites out of service, and Tgd, which ODTK ignores.
        value = self._value
        is_filler = value is not None and (value == 0 or is_not_available(value))
        is_out_of_service = labels is not None and labels.prn in (RETIRED, _NOT_YET)
        is_of_little_interest = is_filler or is_out_of_service or self._column == _TGD_COLUMN

        return CellStyle(
            text=self.shown_text(),
            labels=labels or (),
            has_note=is_svn and self._row.note is not None,
            is_svn=is_svn,
            is_number=value is not None,
            is_muted=is_of_little_interest and mark is None,
            is_changed=self._is_changed(),
            is_kept=self._column in self._row.kept_reasons,
            mark=mark,
            tint=mark if self._record.is_complete else Severity.ERROR,
        )

    def tooltip(self) -> str | None:
        remarks = self.remarks()
        return theme.tooltip(remarks) if remarks else None

    def remarks(self) -> str:
        """Explain in plain text each mark and colour that the cell has."""
        problems = self._row.problems.get(self._column, [])
        remarks = [f"{problem.severity.title()}: {problem.message}" for problem in problems]
        remarks.append(self._note_remark() if self._column == SVN else self._not_set_remark())
        remarks.append(self._kept_remark())
        remarks.append(self._unsaved_remark())
        return "\n".join(remark for remark in remarks if remark)

    def _note_remark(self) -> str:
        if self._row.note is None:
            return ""
        lines = self._row.note.split("\n")[:_MAX_TOOLTIP_NOTE_LINES]
        return "Note: " + "\n".join(shortened(line, _MAX_TOOLTIP_LINE_LENGTH) for line in lines)

    def _not_set_remark(self) -> str:
        signal = SIGNAL_IN[self._column]
        if not is_not_set(signal, self._value):
            return ""
        block = self._constellation.block(self._record.svn)
        if block is not None and signal not in block.signals:
            return "This satellite has no such signal, so the zero only fills the column."
        return "No value has been entered yet."

    def _kept_remark(self) -> str:
        reason = self._row.kept_reasons.get(self._column)
        if reason is None:
            return ""
        kept = f"Kept: {shortened(reason, _MAX_TOOLTIP_LINE_LENGTH)}" if reason else "Kept."
        return f"{kept}\nIt gets no warning, and updates leave it alone. Right-click to stop keeping it."

    def _unsaved_remark(self) -> str:
        saved_record = self._row.saved_record
        if saved_record is None:
            return "New, not saved yet"
        if not self._is_changed():
            return ""

        saved_text = shortened(saved_record.token(self._column) or "nothing")
        saved_value = saved_record.value(self._column)
        if saved_value is not None and self._unit is not Unit.SECONDS:
            saved_text = f"{self._unit.labelled(saved_value)} ({saved_text})"
        return f"Changed, not saved yet: was {saved_text}"

    def _token(self) -> str:
        """Return the cell's text in the file, which is empty if the record ends before this column."""
        return self._record.token(self._column) or ""

    def _keeps_file_spelling(self, value: Decimal) -> bool:
        """Tell whether to show the file's own text.

        Seconds are shown so, except for the n/a marker. So is a number that is no possible delay: -10.7
        would otherwise be shown as -1.1e+10 ns.
        """
        if not is_in_range(value):
            return True
        return self._unit is Unit.SECONDS and not is_not_available(value)

    def _is_changed(self) -> bool:
        saved_record = self._row.saved_record
        if saved_record is None:
            return True
        return saved_record.token(self._column) != self._record.token(self._column)

    def _worst_severity(self) -> Severity | None:
        problems = self._row.problems.get(self._column)
        if not problems:
            return None
        has_error = any(problem.severity is Severity.ERROR for problem in problems)
        return Severity.ERROR if has_error else Severity.WARNING

    def _satellite_labels(self) -> SatelliteLabels | None:
        satellite = self._constellation.satellite(self._record.svn)
        if satellite is None:
            return None

        day = self._constellation.day
        prn = satellite.prn_on(day)
        if not prn:
            prn = RETIRED if satellite.is_retired(day) else _NOT_YET
        return SatelliteLabels(prn, satellite.block.name)
