"""Works the real window at random. After each step, all that it shows must agree with a fresh reading."""

from datetime import datetime

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from iscedit.gnss.units import Unit
from iscedit.isc.checks.validator import Validator
from iscedit.isc.columns import COLUMNS
from iscedit.isc.document import Document
from iscedit.system.text import capitalised
from tests.builders import current_rows, isc_text, nav_text, steady

ROWS = {svn: row for svn, row in current_rows().items() if svn in (50, 62, 68, 74, 79)}
CELLS = st.tuples(st.integers(0, 9), st.integers(1, 9))  # a row, and the column of a signal
VALUES = st.sampled_from(["0", "n/a", "-5.442", "1.25", "187 lsb", "-65 lsb", "40"])
DAY = nav_text(steady("G25", tgd=192, iscs=(-65, -100, -36, 22), epoch=datetime(2026, 12, 2, 12)))
MESSAGE_COLUMN = 1  # in the list of problems


def assert_the_problems_are_listed(user, problems):
    model = user.tabs.problems.model()
    listed = [model.index(row, MESSAGE_COLUMN).data() for row in range(model.rowCount())]
    assert listed == [capitalised(problem.message) for problem in problems]


def assert_the_cells_agree(user, document, problems, on_disk):
    """Each cell has the document's value, is marked if it has a problem, and shows whether it is changed."""
    cells_with_problems = {cell for problem in problems for cell in problem.cells}
    saved_tokens = {record.svn: record.tokens for record in on_disk.records}

    for shown_row, row in enumerate(user.table.shown_rows()):
        record = document.records[row]
        for column in range(len(COLUMNS)):
            is_svn = COLUMNS[column] == "SVN"
            text = str(record.svn) if is_svn else Unit.NANOSECONDS.shown(record.value(column))
            style = user.table.source.cell_style(row, column)

            assert user.shown(shown_row, column) == text
            assert style.text == text
            assert bool(style.mark) == ((row, column) in cells_with_problems)
            if record.svn in saved_tokens:
                assert style.is_changed == (record.tokens[column] != saved_tokens[record.svn][column])


def test_the_table_the_problems_and_the_bytes_agree_after_every_step(launch, write):
    user = launch(write("a.txt", ""))
    day = write("day.rnx", DAY)
    session = user.session
    table = user.table
    has_rows = precondition(lambda _: table.model().rowCount() > 0)

    def go_to(cell):
        row, column = cell
        table.select(table.model().index(row % table.model().rowCount(), column))
        table.setFocus()

    def differs_from_the_day(_):
        return 62 not in user.steps or user.steps_in(62, "L2C") != -100

    class Window(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.path = write("a.txt", isc_text(ROWS))
            session.open(Document(isc_text(ROWS)), self.path, session.system)
            self.history = [user.text]  # the text after each step that can be undone; the last is current
            self.undone = []  # the texts that redo brings back, the next one last

        def note_step(self):
            if user.text != self.history[-1]:
                self.history.append(user.text)
                self.undone.clear()

        @has_rows
        @rule(cell=CELLS, text=VALUES)
        def type(self, cell, text):
            go_to(cell)
            user.enter(text)
            self.note_step()

        @has_rows
        @rule(cell=CELLS, texts=st.tuples(VALUES, VALUES), separator=st.sampled_from("\t\n"))
        def paste(self, cell, texts, separator):
            go_to(cell)
            user.paste(separator.join(texts))
            self.note_step()

        @has_rows
        @rule(cell=CELLS)
        def sort(self, cell):
            go_to(cell)
            user.press("Ctrl+Shift+O")

        @rule(text=st.sampled_from(["", "", "IIF", "G0", "7"]))
        def filter(self, text):
            user.panels.controls.filter.setText(text)

        @rule(svn=st.sampled_from([48, 63, 83, 99]))
        def add(self, svn):
            if svn not in user.steps:
                user.will_type(svn)
                user.menu("Add Satellite")
                self.note_step()

        @has_rows
        @rule(cell=CELLS)
        def remove(self, cell):
            go_to(cell)
            user.press("Ctrl+Del")
            self.note_step()

        @precondition(differs_from_the_day)
        @rule()
        def update(self):
            user.will_apply()
            user.drop(day)
            self.note_step()

        @precondition(lambda self: len(self.history) > 1)
        @rule()
        def undo(self):
            table.setFocus()
            user.press("Ctrl+Z")
            self.undone.append(self.history.pop())

        @precondition(lambda self: self.undone)
        @rule()
        def redo(self):
            table.setFocus()
            user.press("Ctrl+Y")
            self.history.append(self.undone.pop())

        @rule()
        def save(self):
            assert user.saved() == self.history[-1]

        @invariant()
        def agrees(self):
            assert user.text == self.history[-1]

            fresh = Document(user.text)
            on_disk = Document.from_bytes(self.path.read_bytes())
            assert user.window.isWindowModified() == (fresh != on_disk)

            problems = Validator(session.constellation).problems(fresh)
            assert_the_problems_are_listed(user, problems)
            assert_the_cells_agree(user, fresh, problems, on_disk)
            if not user.panels.controls.filter.text():
                assert sorted(table.shown_rows()) == list(range(len(fresh.records)))

    run_state_machine_as_test(Window, settings=settings(max_examples=12, stateful_step_count=25))
