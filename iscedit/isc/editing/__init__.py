"""Make new documents by editing cells, rows and lines, and read the text that users type."""
