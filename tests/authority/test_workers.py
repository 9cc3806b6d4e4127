import io

import pyoxigraph
import pytest
from pyoxigraph import RdfFormat

import authority
from authority import workers
from authority.formats import source
from authority.formats.marc import record_filter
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


def _spoiled(data, old, new, every):
    first, *rest = data.split(old)
    return first + b"".join((old if n % every else new) + piece for n, piece in enumerate(rest, 1))


@pytest.mark.parametrize(
    ("format", "encoding", "old", "new", "by_helpers"),
    [
        ("marc", "marc-8", b"\x1d", b"\x1d", True),
        ("marc", "cp1250", b"\x1d", b"\x1d\r\n", True),
        ("marc", None, b"4500001", b"4500001??", True),
        ("marc", None, b"\x1d", b"", None),
        ("marcxml", None, b"</record>", b"</record>", True),
        ("marcxml", None, b"<leader>", b"<leader>&", True),
        ("marcxml", None, b"</record>", b"</record><!-- </record> -->", False),
        ("marcxml", None, b"</record>", b"", None),
    ],
)
def test_a_file_read_in_blocks_gives_what_it_gives_read_whole(
    oszk, monkeypatch, format, encoding, old, new, by_helpers
):
    data = _spoiled(exported(oszk, format, encoding=encoding), old, new, every=7)
    whole_reads = []

    def read(chunk):
        monkeypatch.setattr(source, "CHUNK", chunk)
        monkeypatch.setattr(record_filter, "CHUNK", chunk)
        whole_reads.clear()
        report = authority.ImportReport()
        with source.Source("file", data=data) as opened:
            reads = [
                x
                for batch in record_filter.RecordFilter(report).batches(opened, format)
                for x in batch
            ]
            return reads, report.warnings, report.rejected, opened.encoding

    read_marc = record_filter.read_marc
    monkeypatch.setattr(
        record_filter, "read_marc", lambda *x: whole_reads.append(x) or read_marc(*x)
    )
    monkeypatch.setattr(workers, "WORTHWHILE_BATCHES", 1000)
    whole = read(len(data))
    assert len(whole[0]) > 20
    assert read(1500) == whole
    assert len({text for text, _where in whole[0]}) == len(whole[0]) == 33 - whole[2]
    assert by_helpers in (None, not whole_reads)
