"""MARC: the syntaxes, apart from what a record means in each dialect."""
