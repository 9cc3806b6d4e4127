import pytest

import authority
from authority.exchange.workers import WORTHWHILE_BATCHES
from authority.store.session import BATCH
from benchmarks.generate import generate
from tests.helpers import exported


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "large.mrc"
    generate(path, WORTHWHILE_BATCHES * BATCH)
    return path


def test_an_import_spread_over_processes_keeps_order_and_links(file, large):
    file.import_files(large)
    assert file.stats()["unresolved"] == 0
    assert exported(file, "marc") == large.read_bytes()


def test_a_cancelled_import_changes_nothing(oszk, large):
    def cancel(stage, done, total):
        if stage == "Storing":
            raise authority.CancelledError

    with pytest.raises(authority.CancelledError):
        oszk.import_files(large, progress=cancel)
    assert (oszk.stats()["records"], list(oszk.vocabularies())) == (33, ["oszk"])
