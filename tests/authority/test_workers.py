import io

import pyoxigraph
import pytest
from pyoxigraph import RdfFormat

import authority
from authority import workers
from benchmarks.generate import generate
from tests.helpers import exported


@pytest.fixture(autouse=True)
def helpers_for_a_few_batches(monkeypatch):
    monkeypatch.setattr(workers, "WORTHWHILE_BATCHES", 2)


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "large.mrc"
    generate(path, 5000)
    return path


def test_work_spread_over_processes_keeps_order_links_and_one_state_of_the_file(file, large):
    file.import_files(large)
    assert file.stats()["unresolved"] == 0
    assert exported(file, "marc") == large.read_bytes()
    triples = pyoxigraph.parse(exported(file, "turtle"), RdfFormat.TURTLE)
    by_helpers = pyoxigraph.serialize(triples, None, RdfFormat.N_TRIPLES)

    def rename(stage, done, total):
        file.rename("B0004500", "közben átnevezett")

    # The helpers start after the rename, so they find another file and hand their work back.
    output = io.BytesIO()
    report = file.export(output, format="ntriples", progress=rename)
    assert (report.records, output.getvalue()) == (5000, by_helpers)
    assert file.record("B0004500").heading == "közben átnevezett"


def test_damage_far_into_a_large_file_is_named_and_costs_no_other_record(large, tmp_path):
    records = large.read_bytes().split(b"\x1d")
    offset = sum(len(record) + 1 for record in records[:4000])
    records[4000] = records[4000][:30] + b"??" + records[4000][32:]
    (tmp_path / "damaged.mrc").write_bytes(b"\x1d".join(records))
    with authority.connect(tmp_path / "new") as file:
        report = file.import_files(tmp_path / "damaged.mrc", dry_run=True)
    assert (report.added, report.rejected) == (4999, 1)
    assert report.warnings[0].where.endswith(f"record 4001, byte {offset}")


def test_a_cancelled_import_changes_nothing(oszk, large):
    def cancel(stage, done, total):
        if stage == "Storing":
            raise authority.CancelledError

    with pytest.raises(authority.CancelledError):
        oszk.import_files(large, progress=cancel)
    assert (oszk.stats()["records"], list(oszk.vocabularies())) == (33, ["oszk"])
