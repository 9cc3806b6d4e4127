"""Alembic migrations. They ship inside `authority`; a released one is never edited."""
