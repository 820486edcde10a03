"""Read tables of delays from a spreadsheet, a CSV file or a PDF, for Paste and Import alike."""
