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
PLACES = st.tuples(st.integers(0, 9), st.integers(1, 9))
VALUES = st.sampled_from(["0", "n/a", "-5.442", "1.25", "187 lsb", "-65 lsb", "40"])
DAY = nav_text(steady("G25", tgd=192, iscs=(-65, -100, -36, 22), epoch=datetime(2026, 12, 2, 12)))


def test_the_table_the_problems_and_the_bytes_agree_after_every_step(launch, write):
    user, day = launch(write("a.txt", "")), write("day.rnx", DAY)
    session, table = user.session, user.table
    has_rows = precondition(lambda _: table.model().rowCount())

    def go_to(place):
        table.select(table.model().index(place[0] % table.model().rowCount(), place[1]))
        table.setFocus()

    class Window(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.path = write("a.txt", isc_text(ROWS))
            session.open(Document(isc_text(ROWS)), self.path, session.system)
            self.history, self.undone = [user.text], []

        def note_step(self):
            if user.text != self.history[-1]:
                self.history, self.undone = [*self.history, user.text], []

        @has_rows
        @rule(place=PLACES, text=VALUES)
        def type(self, place, text):
            go_to(place)
            user.enter(text)
            self.note_step()

        @has_rows
        @rule(place=PLACES, texts=st.tuples(VALUES, VALUES), between=st.sampled_from("\t\n"))
        def paste(self, place, texts, between):
            go_to(place)
            user.paste(between.join(texts))
            self.note_step()

        @has_rows
        @rule(place=PLACES)
        def sort(self, place):
            go_to(place)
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
        @rule(place=PLACES)
        def remove(self, place):
            go_to(place)
            user.press("Ctrl+Del")
            self.note_step()

        @precondition(lambda _: user.steps.get(62, [0] * 9)[4] != -100)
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
            fresh, on_disk = Document(user.text), Document.from_bytes(self.path.read_bytes())
            assert user.window.isWindowModified() == (fresh != on_disk)
            problems = Validator(session.constellation).problems(fresh)
            listed = user.tabs.problems.model()
            assert [listed.index(row, 1).data() for row in range(listed.rowCount())] == [
                capitalised(each.message) for each in problems
            ]
            marked = {cell for each in problems for cell in each.cells}
            saved = {record.svn: record.tokens for record in on_disk.records}
            for shown, row in enumerate(table.shown_rows()):
                record = fresh.records[row]
                for column in range(len(COLUMNS)):
                    style = table.source.cell_style(row, column)
                    text = Unit.NANOSECONDS.shown(record.value(column)) if column else str(record.svn)
                    assert (user.shown(shown, column), style.text) == (text, text)
                    assert bool(style.mark) == ((row, column) in marked)
                    if record.svn in saved:
                        assert style.is_changed == (record.tokens[column] != saved[record.svn][column])
            if not user.panels.controls.filter.text():
                assert sorted(table.shown_rows()) == list(range(len(fresh.records)))

    run_state_machine_as_test(Window, settings=settings(max_examples=12, stateful_step_count=25))
