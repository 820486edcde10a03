"""Review an import: the source table with the user's choices, and below it the changes that follow."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from iscedit.changes.table_import import TableReading, read_table
from iscedit.gnss import signals as gnss
from iscedit.gnss.units import Scale, Unit
from iscedit.gui import theme
from iscedit.gui.dialogs.importing.source_model import TICK_COLUMN
from iscedit.gui.dialogs.importing.source_view import DropDown, SourceView
from iscedit.gui.dialogs.review import ReviewDialog
from iscedit.gui.session import Session
from iscedit.system.text import quoted
from iscedit.tables.grid import Grid
from iscedit.tables.opening import Tables
from iscedit.tables.roles import Choices, Column, ColumnRole, Topic

_UNITS = {
    Scale(Unit.NANOSECONDS): "nanoseconds",
    Scale(Unit.PICOSECONDS): "picoseconds",
    Scale(Unit.SECONDS): "seconds",
    Scale(Unit.SECONDS, -10): "tenths of a nanosecond",
    Scale(Unit.SECONDS, -11): "hundredths of a nanosecond",
    Scale(Unit.METRES): "metres",
    Scale(Unit.CENTIMETRES): "centimetres",
    Scale(Unit.MILLIMETRES): "millimetres",
    Scale(Unit.STEPS): "broadcast steps",
}
_ROLES_OF_MANY_COLUMNS = (Column.IGNORED, Column.UNIT)
_HOW_TO = "Only highlighted numbers are taken. To change that, say what a column holds, or untick a row."


class _LabelledBox(QWidget):
    """A drop-down with its label. Each of its items stands for a value."""

    def __init__(self, label: str) -> None:
        super().__init__()
        self.box = DropDown()
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        caption = QLabel(label)
        caption.setBuddy(self.box)

        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 8, 0)
        layout.addWidget(caption)
        layout.addWidget(self.box)

    def show_items(self, titles: Sequence[str], current: int | None, is_asked_about: bool) -> None:
        if list(titles) != [self.box.itemText(index) for index in range(self.box.count())]:
            self.box.clear()
            self.box.addItems(titles)
        self.box.setCurrentIndex(-1 if current is None else current)
        self.box.set_asked_about(is_asked_about)


class ImportDialog(ReviewDialog):
    """Every choice reads the table anew, and the changes follow at once.

    Attributes:
        reading: The table as it is read with the choices so far.
        _choices: What the user has chosen for the sheet that is shown.
        _svns: The satellites that the drop-down offers, in its order.
        _units: The same for the units.
    """

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        tables: Tables,
        *,
        title: str,
        source: str,
        selected_svn: int | None,
    ) -> None:
        super().__init__(parent, session, title=title, subtitle="", source=source)
        self._tables = tables
        self._source_name = source
        self._selected_svn = selected_svn
        self._svns: list[int] = []
        self._units: list[Scale] = []

        self.sheet_choice = _LabelledBox("&Sheet:")
        self.satellite_choice = _LabelledBox("The &values are for:")
        self.unit_choice = _LabelledBox("&Unit:")
        self.sheet_choice.box.activated.connect(lambda index: self._open(tables.grids[index]))
        self.satellite_choice.box.activated.connect(self._choose_satellite)
        self.unit_choice.box.activated.connect(self._choose_unit)
        self.like_rows_button = theme.button("", self._toggle_like_rows)

        choices_row = QHBoxLayout()
        choices_row.addWidget(theme.plain_label(f"From {source}"), stretch=1)
        for widget in (self.like_rows_button, self.sheet_choice, self.satellite_choice, self.unit_choice):
            choices_row.addWidget(widget)

        panel = QWidget()
        self._panel_layout = QVBoxLayout(panel)
        self._panel_layout.setContentsMargins(0, 0, 0, 0)
        self._panel_layout.addLayout(choices_row)
        self._panel_layout.addWidget(theme.plain_label(_HOW_TO, wrap=True))
        self.add_above_notes(panel)
        self.tree.change_selected.connect(self._show_source_of)
        theme.size_in_lines(self, width=68, height=50)

        # Of several likely sheets, none is chosen for the user. The first is only shown.
        likely_grids = tables.likely_grids()
        self._open((likely_grids or tables.grids)[0], is_chosen=len(likely_grids) == 1)
        self._focus_on_question()

    def _open(self, grid: Grid, is_chosen: bool = True) -> None:
        self._grid = grid
        self._is_sheet_chosen = is_chosen
        self._choices = Choices()
        self.source = f"{self._source_name}, sheet {quoted(grid.sheet)}" if grid.sheet else self._source_name
        self.reading = self._read()

        if old_view := self.findChild(SourceView):
            old_view.setParent(None)
            old_view.deleteLater()
        self.source_view = SourceView(grid, self.reading, self._known_svns())
        self.source_view.role_chosen.connect(self._choose_role)
        self.source_view.source_model.ticked.connect(self._tick_rows)
        self.source_view.selectionModel().currentChanged.connect(self._name_like_rows)
        self._panel_layout.addWidget(self.source_view)

        boxes = [choice.box for choice in (self.sheet_choice, self.satellite_choice, self.unit_choice)]
        tab_order = [
            *boxes,
            *self.source_view.role_boxes,
            self.source_view,
            self.like_rows_button,
            self.notes.list,
            self.notes.notes_button,
        ]
        for first, second in pairwise([*tab_order, self.tree]):
            self.setTabOrder(first, second)
        self._show_reading()

    def _read(self) -> TableReading:
        session = self._session
        reading = read_table(
            session.document, self._grid, session.constellation, self._choices, self._selected_svn
        )
        if not self._is_sheet_chosen:
            reading.proposal.question = "Which sheet holds the values?"
        reading.proposal.notes += self._tables.notes
        return reading

    def _known_svns(self) -> set[int]:
        session = self._session
        return {*session.document.rows_of_svn, *session.constellation.in_service()}

    # What the user chooses

    def _choose(self, choices: Choices) -> None:
        self._choices = choices
        self._is_sheet_chosen = True
        self.reading = self._read()
        self._show_reading()

    def _choose_role(self, column: int, role: ColumnRole) -> None:
        # The role moves here from any column that was given it before, as from Measured to Max.
        columns = {
            other: other_role
            for other, other_role in self._choices.columns.items()
            if other_role != role or role in _ROLES_OF_MANY_COLUMNS
        }
        self._choose(self._choices._replace(columns={**columns, column: role}))

    def _choose_satellite(self, index: int) -> None:
        self._choose(self._choices._replace(svn=self._svns[index]))

    def _choose_unit(self, index: int) -> None:
        self._choose(self._choices._replace(unit=self._units[index]))

    def _tick_rows(self, rows: list[int], is_used: bool) -> None:
        self._choose(self._choices._replace(ticks={**self._choices.ticks, **dict.fromkeys(rows, is_used)}))

    def _toggle_like_rows(self) -> None:
        model = self.source_view.source_model
        current = self.source_view.currentIndex()
        self._tick_rows(list(model.rows_like(current)), is_used=not model.is_used(current.row()))

    # What is shown

    def _show_reading(self) -> None:
        self.source_view.show_reading(self.reading)
        self._show_sheets()
        self._show_satellites()
        self._show_units()
        self._name_like_rows()
        self.show_proposal(self.reading.proposal)

    def _is_asked(self, topic: Topic) -> bool:
        return self.reading.question is not None and self.reading.question.topic is topic

    def _show_sheets(self) -> None:
        grids = self._tables.grids
        titles = [f"{grid.sheet} (hidden)" if grid.is_hidden else grid.sheet for grid in grids]
        current = [grid.sheet for grid in grids].index(self._grid.sheet) if self._is_sheet_chosen else None
        self.sheet_choice.show_items(titles, current, is_asked_about=not self._is_sheet_chosen)
        self.sheet_choice.setVisible(len(grids) > 1 or not self._is_sheet_chosen)

    def _show_satellites(self) -> None:
        """Offer every satellite of the system, with those that the table speaks of first."""
        suggestion = self.reading.suggestion
        constellation = self._session.constellation
        others = self._known_svns() | {
            svn
            for svn in constellation.table.svns[constellation.system]
            if not constellation.is_launched(svn) or constellation.prn(svn)
        }
        self._svns = [*suggestion.svns_in_titles, *sorted(others - set(suggestion.svns_in_titles))]

        svn = suggestion.roles.svn
        current = self._svns.index(svn) if svn in self._svns else None
        self.satellite_choice.show_items(
            [f"SVN {svn}" for svn in self._svns], current, self._is_asked(Topic.SATELLITE)
        )
        self.satellite_choice.setVisible(suggestion.needs_satellite)

    def _show_units(self) -> None:
        in_title = self.reading.suggestion.title_units.unit
        self._units = [*_UNITS, in_title] if in_title and in_title not in _UNITS else list(_UNITS)

        # Without a question and without a unit, the numbers are so small that they can only be seconds.
        unit = self.reading.suggestion.roles.unit or Scale(Unit.SECONDS)
        is_asked = self._is_asked(Topic.UNIT)
        titles = [_UNITS.get(scale, str(scale)) for scale in self._units]
        self.unit_choice.show_items(titles, None if is_asked else self._units.index(unit), is_asked)
        self.unit_choice.setVisible(self.reading.needs_unit)

    def _name_like_rows(self) -> None:
        """Offer to tick or untick at once all rows that share the current cell's text, such as "Side B"."""
        model = self.source_view.source_model
        current = self.source_view.currentIndex()
        text = current.data() if current.isValid() and current.column() != TICK_COLUMN else ""
        count = len(model.rows_like(current)) if text else 0
        self.like_rows_button.setVisible(count > 1)
        if count > 1:
            verb = "Untick" if model.is_used(current.row()) else "Tick"
            self.like_rows_button.setText(
                f"{verb} the {count} &Rows with {quoted(text[:20]).replace('&', '&&')}"
            )

    def _show_source_of(self, svn: int, signal: gnss.Signal) -> None:
        for figure in self.reading.taken:
            if figure.svn == svn and figure.signal == signal:
                self.source_view.show_cell(figure.position)

    def _focus_on_question(self) -> None:
        question = self.reading.question
        if not self._is_sheet_chosen:
            self.sheet_choice.box.setFocus()
        elif question is None:
            self.tree.setFocus()
        elif question.topic is Topic.COLUMN:
            boxes = self.source_view.role_boxes
            column = next((column for column in question.columns if column < len(boxes)), 0)
            self.source_view.show_column(column)
            boxes[column].setFocus()
        else:
            choice = self.satellite_choice if question.topic is Topic.SATELLITE else self.unit_choice
            choice.box.setFocus()
