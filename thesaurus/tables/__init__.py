"""Spreadsheets and tagged text."""
