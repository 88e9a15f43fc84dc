"""The exported workbook."""
