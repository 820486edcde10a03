"""Document to document: edits to cells, rows and lines, and the text that users type for them."""
