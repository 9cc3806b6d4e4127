"""What each released schema stored must open whole. These fixtures are never rewritten."""

import gzip
import json

import pytest

import authority
from tests.helpers import EXAMPLES, exported

RELEASED = ["0001", "0002"]
STORES = sorted((EXAMPLES / "stores").glob("*.rendszo.gz"))


def state_of(file):
    records = [file.record(brief.id) for brief in file.browse(limit=1000)]
    return {
        "records": [
            [r.id, r.uri, r.kind, r.status, [x[:3] for x in r.labels], [x[:3] for x in r.notes], r.notations,
             r.mappings, [[x.relation, x.heading, x.id] for x in r.links]]
            for r in records
        ],
        "facts": [[r.id, r.facts, r.identifiers, r.uses] for r in records],
        "collections": [[c.name, [b.id for b in file.members(c.name)[1]]] for c in file.collections()],
        "servers": file.servers(),
        "history": [[c.number, c.time, c.editor, c.action, c.subject, c.undone] for c in file.history()],
        "conflicts": [conflict[:6] for conflict in file.conflicts()],
        "marc": exported(file, "mrk", vocabulary="oszk").decode(),
    }  # fmt: skip


def test_there_is_a_store_of_each_released_schema():
    assert [path.name for path in STORES] == [f"{revision}.rendszo.gz" for revision in RELEASED]


@pytest.mark.parametrize("store", STORES, ids=lambda path: path.name)
def test_a_released_store_opens_whole_and_its_history_still_works(store, write):
    expected = json.loads(store.with_name(store.name.split(".")[0] + ".json").read_text("utf-8"))
    with authority.connect(write("store", gzip.decompress(store.read_bytes()))) as file:
        state = json.loads(json.dumps(state_of(file)))
        assert {topic: state[topic] for topic in expected} == expected
        for change in file.history():
            file.undo(change.number)
        assert file.stats()["records"] == 0
