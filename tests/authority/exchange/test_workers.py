import io

import pyoxigraph
import pytest
from pyoxigraph import RdfFormat

import authority
from authority.exchange.workers import WORTHWHILE_BATCHES
from benchmarks.generate import generate
from tests.helpers import exported
from thesaurus.text.sources import CHUNK


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "large.mrc"
    generate(path, 20_000)
    assert path.stat().st_size > (WORTHWHILE_BATCHES - 1) * CHUNK
    return path


def test_work_spread_over_processes_keeps_order_links_and_one_state_of_the_file(file, large):
    file.import_files(large)
    assert file.stats()["unresolved"] == 0
    assert exported(file, "marc") == large.read_bytes()
    triples = pyoxigraph.parse(exported(file, "turtle"), RdfFormat.TURTLE)
    by_helpers = pyoxigraph.serialize(triples, None, RdfFormat.N_TRIPLES)

    def rename(stage, done, total):
        file.rename("B0019000", "közben átnevezett")

    # The helpers start after the rename, so they find another file and hand their work back.
    output = io.BytesIO()
    report = file.export(output, format="ntriples", progress=rename)
    assert (report.records, output.getvalue()) == (20_000, by_helpers)
    assert file.record("B0019000").heading == "közben átnevezett"


def test_damage_far_into_a_large_file_is_named_and_costs_no_other_record(large, tmp_path):
    records = large.read_bytes().split(b"\x1d")
    offset = sum(len(record) + 1 for record in records[:15_000])
    records[15_000] = records[15_000][:30] + b"??" + records[15_000][32:]
    (tmp_path / "damaged.mrc").write_bytes(b"\x1d".join(records))
    with authority.connect(tmp_path / "new") as file:
        report = file.import_files(tmp_path / "damaged.mrc", dry_run=True)
    assert (report.added, report.rejected) == (19_999, 1)
    assert report.warnings[0].where.endswith(f"record 15001, byte {offset}")


def test_a_cancelled_import_changes_nothing(oszk, large):
    def cancel(stage, done, total):
        if stage == "Storing":
            raise authority.CancelledError

    with pytest.raises(authority.CancelledError):
        oszk.import_files(large, progress=cancel)
    assert (oszk.stats()["records"], list(oszk.vocabularies())) == (33, ["oszk"])
