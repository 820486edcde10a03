"""Tables of delays, from a spreadsheet, a CSV file or a PDF: read once, for Paste and Import alike."""
