"""Heading fields: 1XX, and the headings in 4XX, 5XX and 7XX."""
