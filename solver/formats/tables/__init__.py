"""Rows of cells in CSV files and workbooks, read and written."""
