"""MARC 21 and MSZ 3440 rules, and running them with the thesaurus rules."""
