"""Real processes, killed, starved and racing."""

import os
import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest

import authority
from authority.store import database
from tests.helpers import SAMPLE, content_of
from tests.killing import interrupted
from tests.serving import serving
from thesaurus import StoreError

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")


@pytest.mark.parametrize(
    ("arguments", "stride"), [(["import", SAMPLE], 5), (["merge", "kutya", "--into", "macska"], 4)]
)
def test_a_kill_leaves_the_file_as_it_was_or_as_it_should_be(oszk, location, arguments, stride):
    before = content_of(oszk), oszk.history()
    # More of the statements are counted there, and each run is slower.
    stride *= 4 if "://" in location else 1
    for _kill in interrupted(location, arguments, stride):
        if len(oszk.history()) == 2:
            break
        assert (content_of(oszk), oszk.history()) == before
    assert content_of(oszk) != before[0]
    oszk.undo()
    assert content_of(oszk) == before[0]


def test_a_kill_during_a_migration(location):
    for _kill in interrupted(location, ["add", "kutya", "--kind", "topic"], 11):
        pass
    with authority.connect(location) as file:
        assert file.stats()["records"] == 1


def test_a_killed_or_starved_export_leaves_the_earlier_file(oszk, location, write):
    path = write("out.xml", "earlier")
    for _kill in interrupted(location, ["export", "-o", path], 1):
        assert path.read_text() == "earlier"
    whole = path.read_bytes()

    def fill_the_disk():
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))

    oszk.import_files(SAMPLE)
    command = [sys.executable, "-m", "tui", "--db", location, "export", "-o", path]
    result = subprocess.run(command, preexec_fn=fill_the_disk, capture_output=True, text=True)
    assert (result.returncode, "cannot be written" in result.stderr, path.read_bytes()) == (
        2,
        True,
        whole,
    )


WRITER = """
import sys, authority, thesaurus
n = int(sys.argv[2])
with authority.connect(sys.argv[1]) as file:
    print(flush=True)
    sys.stdin.readline()
    for attempt in (lambda: file.add("verseny", "topic"), lambda: file.link(*["kor", "BTG", "kör"][:: 1 - n % 2 * 2])):
        try:
            attempt()
        except thesaurus.RefusedError:
            pass
    for turn in range(3):
        file.amend("kutya", add=[("UF", f"eb {n} {turn}")])
"""


def test_eight_writers_lose_nothing_and_make_no_fault(oszk, location):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    writers = [
        subprocess.Popen([sys.executable, "-c", WRITER, location, str(n)], **pipes)
        for n in range(8)
    ]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.close()
    assert [writer.wait() for writer in writers] == [0] * 8
    assert (len(oszk.record("kutya").variants), len(oszk.record("kor").links)) == (24, 1)
    assert [finding for finding in oszk.check() if finding.severity == "error"] == []


@contextmanager
def importing(location):
    """Another process, stopped in the middle of writing an import."""
    script = (
        "import sys, authority\n"
        "def wait(stage, *_):\n    if stage == 'Linking': print(flush=True); sys.stdin.read()\n"
        "authority.connect(sys.argv[1]).import_files(sys.argv[2], progress=wait)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script, location, SAMPLE],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as process:
        process.stdout.readline()
        yield


def test_readers_go_on_during_an_import_and_a_writer_is_told(
    oszk, location, other, monkeypatch, tmp_path
):
    monkeypatch.setattr(database, "LOCK_WAIT_SECONDS", 1)
    with serving(location) as url, importing(location), authority.connect(location) as file:
        assert [hit.heading for hit in file.lookup("eb")] == ["kutya"]
        assert "kutya" in httpx.get(f"{url}/sru?query=eb", trust_env=False).text
        file.backup(tmp_path / "backup")
        with pytest.raises(StoreError, match="someone else"):
            file.add("pumi", "topic")
    other.restore(tmp_path / "backup")
    assert (other.stats()["records"], oszk.stats()["records"]) == (33, 33 + 264)
