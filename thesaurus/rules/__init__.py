"""Thesaurus and SKOS rules: pure functions that return findings."""
