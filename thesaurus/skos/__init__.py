"""A subject's triples to a record, and back."""
