"""Document to problems: rules on the file, on a record and on its values."""
