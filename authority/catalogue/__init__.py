"""The headings of bibliographic records."""
