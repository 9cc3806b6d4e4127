"""The forms of edited and moved statements."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

# A new table has no grants, and the roles that could use the file must still be able to.
_SAME_GRANTS = """
DO $$ DECLARE granted record; BEGIN
    FOR granted IN
        SELECT acl.privilege_type, acl.grantee FROM pg_class, aclexplode(relacl) AS acl
        WHERE oid = 'label'::regclass
    LOOP
        EXECUTE 'GRANT ' || granted.privilege_type || ' ON {table} TO '
            || CASE granted.grantee WHEN 0 THEN 'PUBLIC' ELSE granted.grantee::regrole::text END;
    END LOOP;
END $$
"""


def upgrade() -> None:
    op.create_table(
        "form",
        sa.Column("record_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("origin", sa.Text(), nullable=False),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.Column("replaces", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["record_id"], ["record.id"]),
        sa.PrimaryKeyConstraint("record_id", "position"),
        sqlite_with_rowid=False,
    )
    if op.get_bind().dialect.name == "postgresql":
        op.execute(_SAME_GRANTS.format(table="form"))
