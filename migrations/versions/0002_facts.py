"""Facts, identifiers, uses, the forms of edited statements, the indexes of inner parts and
descriptions, collections, judgements, and the records that a restore took away."""

from typing import Any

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


def _texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.Text(), nullable=False) for name in names]


def _key(name: str) -> sa.Column[str]:
    type = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
    return sa.Column(name, type, nullable=False)


def _id(name: str = "id") -> sa.Column[int]:
    return sa.Column(name, sa.Integer(), primary_key=True, autoincrement=False)


def _refers(name: str, table: str, **options: Any) -> sa.Column[int]:
    return sa.Column(name, sa.Integer(), sa.ForeignKey(f"{table}.id"), **options)


def _table(name: str, *columns: Any, **options: Any) -> None:
    op.create_table(name, *columns, **options)
    if op.get_bind().dialect.name == "postgresql":
        op.execute(_SAME_GRANTS.format(table=name))


def _of_record(name: str, *columns: sa.Column[Any]) -> None:
    _table(
        name,
        sa.Column("record_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        *columns,
        sa.ForeignKeyConstraint(["record_id"], ["record.id"]),
        sa.PrimaryKeyConstraint("record_id", "position"),
        sqlite_with_rowid=False,
    )


def upgrade() -> None:
    _of_record(
        "form",
        *_texts("origin"),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.Column("replaces", sa.LargeBinary(), nullable=False),
    )
    _of_record(
        "fact", *_texts("type", "value", "target", "period"), sa.Column("digest", sa.BigInteger())
    )
    pointing = sa.text("digest IS NOT NULL")
    op.create_index(
        "fact_by_digest", "fact", ["digest"], sqlite_where=pointing, postgresql_where=pointing
    )
    _of_record(
        "identifier",
        *_texts("scheme", "value"),
        sa.Column("cancelled", sa.Boolean(), nullable=False),
        sa.Column("implied", sa.Boolean(), nullable=False),
        _key("key"),
    )
    op.create_index("identifier_by_key", "identifier", ["key"])
    op.add_column("mapping", sa.Column("label", sa.Text(), nullable=False, server_default=""))
    for name in ("uses", "thesaurus", "source_created", "source_modified"):
        op.add_column("record", sa.Column(name, sa.Text(), nullable=False, server_default=""))
    op.drop_index("link_by_source", "link")
    op.create_index("link_by_source", "link", ["source_id", "target_id"])
    _table("word_part", _key("part"), *_texts("words"))
    op.create_index("word_part_by_part", "word_part", ["part"])
    in_notes: sa.Column[bool] = sa.Column("in_notes", sa.Boolean(), nullable=False)
    _table("mention", _key("word"), in_notes, *_texts("records"))
    op.create_index("mention_by_word", "mention", ["word", "in_notes"])
    _table("vanished", _id(), *_texts("record", "vocabulary", "time"))
    _table(
        "collection",
        _id(),
        _refers("vocabulary_id", "vocabulary", nullable=False),
        *_texts("uri", "type", "name", "labels"),
        _refers("above", "record"),
    )
    _table(
        "member",
        _refers("collection_id", "collection", primary_key=True),
        _id("position"),
        _refers("record_id", "record"),
        _refers("part_id", "collection"),
    )
    op.create_index("member_by_record", "member", ["record_id"])
    op.create_index("member_by_part", "member", ["part_id"])
    _table(
        "judgement",
        sa.Column("question", sa.Text(), primary_key=True),
        _refers("record_id", "record", primary_key=True),
        _refers("other_id", "record", primary_key=True),
    )
