"""Make new documents by editing cells, rows, lines, marks and notes."""
