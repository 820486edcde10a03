"""Read a table of delays from a spreadsheet, a CSV file or a PDF, for Import and Paste alike.

The program never chooses between two readings of a table. It reads in three steps, each with a plain result:

1. **Cells.** `opening.py` turns text or a sheet into a `Grid`. Nothing is interpreted yet.
2. **Roles.** `suggesting/` gives each column and row its role where there is only one candidate, and
   otherwise asks. The user's `Choices` go before all suggestions.
3. **Figures.** `figures.py` reads the grid by its `Roles`. It guesses nothing.

A table that is not recognised goes to the dialog, where the user gives the roles. So add no cleverness here.
"""
