"""A roster as an Excel workbook."""
