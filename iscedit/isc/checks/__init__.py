"""Find a document's problems, by rules on the file, on a record and on its values."""
