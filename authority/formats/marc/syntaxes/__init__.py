"""The ways to write a MARC record down. They know nothing of what its fields mean."""
