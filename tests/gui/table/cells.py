"""Names for the cells of the usual test file, and ways to look at them.

The file has SVNs 50, 62 and 74 in rows 0, 1 and 2. It opens with the cursor on SVN 50's L1CA.
"""

from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocumentFragment

from tests.builders import ROWS, isc_text

SVN, TGD, L1CA, L1CP, L1CD, L2C, L5I5, L5Q5, L1M, L2M = range(10)
VALUE_COLUMNS = range(TGD, L2M + 1)

# The keys that choose the table's unit.
IN_NANOSECONDS = "Ctrl+1"
IN_SECONDS = "Ctrl+2"
IN_METRES = "Ctrl+3"
IN_STEPS = "Ctrl+4"

# The keys that open the panels below the table.
PROBLEMS_TAB = "Alt+1"
SOURCE_TAB = "Alt+2"
PLOT_TAB = "Alt+3"


def with_cells(**changes):
    """Return the test file with other values, in steps. For example, `with_cells(svn50={L1CA: 5})`."""
    rows = {}
    for svn, row in ROWS.items():
        steps_by_column = dict(zip(VALUE_COLUMNS, row, strict=True))
        steps_by_column.update(changes.get(f"svn{svn}", {}))
        rows[svn] = list(steps_by_column.values())
    return isc_text(rows)


def steps_in_cell(user, svn, column):
    return user.steps[svn][column - TGD]


def steps_in_column(user, column):
    return [steps_in_cell(user, svn, column) for svn in user.steps]


def shown_svns(user):
    return [user.shown(row, SVN) for row in range(user.table.model().rowCount())]


def style_of(user, row, column):
    return user.table.source.cell_style(row, column)


def tooltip_of(user, row, column):
    """Return the tooltip as the user reads it, without its markup."""
    markup = user.shown(row, column, Qt.ItemDataRole.ToolTipRole)
    return QTextDocumentFragment.fromHtml(markup).toPlainText()
