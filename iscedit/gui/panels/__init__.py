"""The panels around the table. Each is another view of the open document."""
