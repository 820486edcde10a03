"""Write a document's values for other programs: as text, or as a workbook."""
