"""Show a table that is imported, and let the user say what each of its columns and rows is."""
