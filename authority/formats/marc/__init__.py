"""MARC authority records, in the MARC 21 and OSZK dialects."""
