"""Runs inside the transaction that `authority.store.migrate` opens."""

from alembic import context

context.configure(
    connection=context.config.attributes["connection"],
    version_table="rendszo_version",
    render_as_batch=True,
)
context.run_migrations()
