"""Z39.50 in both directions, with YAZ and Zebra as the peers."""

import random
import select
import socket
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from types import SimpleNamespace

import pytest

import authority
from authority.server import z3950
from authority.store.database import Database
from authority.z3950 import messages
from authority.z3950.connection import Connection
from tests.helpers import OSZK, SAMPLE, exported, fields_of, marc_of, program
from tests.serving import free_port, serving
from thesaurus import InputError


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    path, port = tmp_path_factory.mktemp("z3950") / "file", free_port()
    with authority.connect(path) as file:
        file.import_files(SAMPLE, vocabulary="minta")
        file.import_files(OSZK, vocabulary="oszk")
        file.amend("Kafka, Franz (1883-1924)", add=[("INTERNAL", "secret")])
    with serving(path, "--z3950", str(port)):
        yield SimpleNamespace(port=port, path=path)


def zoomsh(served, *commands, database="minta"):
    connect = f"connect 127.0.0.1:{served.port}/{database}"
    done = subprocess.run(
        [program("zoomsh"), connect, *commands, "quit"], capture_output=True, timeout=60
    )
    return (done.stdout + done.stderr).decode()


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("@attr 1=1 kafka", "1 hits"),
        ("@attr 1=21 kafka", "0 hits"),
        ("@and @attr 1=1003 petőfi sándor", "1 hits"),
        ("@not @or puli pumi puli", "1 hits"),
        ("@attr 5=2 omondor", "1 hits"),
        ("@attr 6=3 petőfi", "0 hits"),
        ('@attr 3=1 "sándor"', "0 hits"),
        ("@attr 1=12 Q905", "1 hits"),
        ("mesterséges", "0 hits"),
        ("@attr 1=7 x", "Bib-1:114"),
        ("@attr 2=1 x", "Bib-1:117"),
        ("@prox 0 1 1 2 k 2 a b", "Bib-1:110"),
        ("@or puli " * 12 + "pumi", "2 hits"),
        ("@or a " * 20 + "b", "Bib-1:6"),
    ],
)
def test_zoomsh_searches(served, query, said):
    assert said in zoomsh(served, f"search {query}")


def test_a_database_is_a_vocabulary_and_records_come_in_each_syntax(served):
    counts = [
        zoomsh(served, "search @attr 6=3 puli", database=x) for x in ("oszk", "Default", "no")
    ]
    assert ("1 hits" in counts[0], "2 hits" in counts[1], "235" in counts[2]) == (True,) * 3
    for syntax, said in (
        ("usmarc", "$a Kafka, Franz"),
        ("hunmarc", "$j Franz"),
        ("xml", "<datafield"),
        ("sutrs", "239"),
    ):
        shown = zoomsh(served, f"set preferredRecordSyntax {syntax}", "search kafka", "show 0 1")
        assert (said in shown, "secret" in shown) == (True, False), syntax


def test_yaz_client_searches_presents_scans_and_closes(served, tmp_path):
    script = f"open 127.0.0.1:{served.port}/minta\nfind k\nshow 1+30\nshow 9999\nfind @and @set 1 kafka\nscan kutya\nclose\nquit\n"
    done = subprocess.run(
        [program("yaz-client"), "-m", tmp_path / "got.mrc"], input=script.encode(), capture_output=True, cwd=tmp_path, timeout=60
    )  # fmt: skip
    for said in (
        "accepted by v3",
        "[13]",
        "Number of hits: 1, setno 2",
        "* kutya (1)",
        "Reason: finished",
    ):
        assert said in done.stdout.decode()
    assert len(marc_of(tmp_path / "got.mrc")) == 30


def test_copy_from_a_saved_server(served, cli, file):
    assert cli("server", "next", f"z3950://me:pass@127.0.0.1:{served.port}/minta").status == 0
    assert "pass" not in cli("server").out
    assert cli("copy", "rejtő jenő", "--from", "next", "--index", 1003, "--take", 1).status == 0
    assert "pass" not in file.entry("Rejtő Jenő (1905-1943)")
    assert len(file.search_server("next", "k", limit=45)) == 45
    assert "no such index" in cli("copy", "a", "--from", "next", "--index", 7).err
    cli("server", "next", "--remove")
    assert "saved with" in cli("copy", "a", "--from", "next").err


@contextmanager
def running(name, folder):
    port = free_port()
    command = [program(name), "-l", folder / "log", f"tcp:127.0.0.1:{port}"]
    with subprocess.Popen(command, cwd=folder) as server:
        try:
            for _try in range(600):
                with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.05)
            yield f"z3950://127.0.0.1:{port}/Default"
        finally:
            server.terminate()


@pytest.mark.parametrize(
    ("dialect", "encoding"), [("marc21", "utf-8"), ("marc21", "marc-8"), ("oszk", "latin2")]
)
def test_copy_from_zebra(oszk, other, tmp_path, dialect, encoding):
    (tmp_path / "all.mrc").write_bytes(exported(oszk, "marc", dialect=dialect, encoding=encoding))
    (tmp_path / "zebra.cfg").write_text(
        "profilePath: .:/usr/share/idzebra-2.0/tab\nattset: bib1.att\nrecordType: grs.marcxml.a\n"
    )
    (tmp_path / "a.abs").write_text(
        "attset bib1.att\nesetname F @\nmarc usmarc.mar\nmelm 100 Any\nmelm 150 Any\nmelm 400 Any\nmelm 450 Any\n"
    )
    subprocess.run(
        [program("zebraidx"), "update", "all.mrc"], cwd=tmp_path, check=True, capture_output=True
    )
    with running("zebrasrv", tmp_path) as url:
        (offer,) = other.search_server(url, "P. Howard")
        with pytest.raises(InputError, match="no such database"):
            other.search_server(url + "x", "a")
    other.take_over(offer)
    (source,) = marc_of(oszk.export_record("Rejtő Jenő", "marc", dialect=dialect))
    (taken,) = marc_of(other.export_record("Rejtő Jenő", "marc", dialect=dialect))
    assert [f for f in fields_of(source)[1:] if f not in fields_of(taken) and f[0] != "005"] == []


def test_yaz_ztest_has_only_bibliographic_records(file, tmp_path):
    with running("yaz-ztest", tmp_path) as url, pytest.raises(InputError, match="bibliographic"):
        file.search_server(url, "3")


INIT = {"version": "111", "options": "11", "message_size": 9000, "record_size": 9000}
TERM = {"attributes": [{"type": 1, "value": {"numeric": 1016}}], "term": {"general": b"puli"}}
SIDE = messages.encode({"operand": {"term": TERM}}, messages.QUERY)
QUERY = {"operation": {"left": SIDE, "right": SIDE, "operator": {"and": b""}}}
REQUESTS = [
    {"init": INIT},
    {"search": {"small": 1, "large": 2, "medium": 0, "replace": True, "result_set": b"1", "databases": [b"minta"],
                "query": {"type_1": {"attribute_set": messages.BIB1, "query": QUERY}}}},
    {"present": {"result_set": b"1", "start": 1, "count": 1}},
    {"scan": {"databases": [b"minta"], "start": TERM, "count": 3}},
]  # fmt: skip


def damaged(data, chance):
    at = chance.randrange(len(data))
    middle = chance.choice(
        [b"", chance.randbytes(1), chance.randbytes(3), b"\x80", b"\x84\x7f\xff\xff\xff"]
    )
    return data[:at] + middle + data[at + 1 :] * (chance.random() < 0.8)


@contextmanager
def in_a_thread(server):
    threading.Thread(target=server.serve_forever, args=(0.01,)).start()
    with server:
        try:
            yield server.socket.getsockname()
        finally:
            server.shutdown()


@pytest.fixture
def inside(served):
    """A server in this process, whose limits can be set and whose errors are seen."""
    database = Database(served.path)
    server = z3950.Server(database, socket.create_server(("127.0.0.1", 0)))
    errors = []
    server.handle_error = lambda *request: errors.append(request)
    with in_a_thread(server) as address:
        yield address
    database.close()
    assert errors == []


def talk(address, data):
    with socket.create_connection(address, 30) as peer, suppress(ConnectionError):
        peer.sendall(data)
        peer.shutdown(socket.SHUT_WR)
        return b"".join(iter(lambda: peer.recv(65536), b""))


def test_damaged_requests_get_an_answer_or_a_closed_connection(inside):
    chance, whole = random.Random(3950), b"".join(map(messages.encode, REQUESTS))
    for _turn in range(300):
        talk(inside, damaged(whole, chance))
    assert b"puli" in talk(inside, whole)


def test_the_limits_of_size_time_and_connections(inside, monkeypatch):
    def reason(peer):
        return Connection(peer, 99, 30).receive()["close"]["reason"]

    with socket.create_connection(inside) as peer:
        peer.sendall(b"\xb4\x84\x7f\xff\xff\xff")
        assert reason(peer) == 6
    with monkeypatch.context() as patch:
        patch.setattr(z3950, "IDLE_SECONDS", 0.05)
        with socket.create_connection(inside) as peer:
            assert reason(peer) == 7
    peers = [socket.create_connection(inside) for _place in range(z3950.MOST_CONNECTIONS + 1)]
    assert reason(select.select(peers, [], [], 30)[0][0]) == 4
    for peer in peers:
        peer.close()


def test_damaged_answers_give_a_clear_error(inside, file):
    chance, whole = random.Random(210), talk(inside, b"".join(map(messages.encode, REQUESTS[:3])))
    outcomes = set()
    with socket.create_server(("127.0.0.1", 0)) as listening:

        def answer(data):
            with listening.accept()[0] as peer, suppress(OSError):
                peer.sendall(data)
                peer.shutdown(socket.SHUT_WR)
                while peer.recv(65536):
                    pass

        for _turn in range(200):
            thread = threading.Thread(target=answer, args=(damaged(whole, chance),))
            thread.start()
            try:
                outcomes.add(
                    len(file.search_server(f"z3950://127.0.0.1:{listening.getsockname()[1]}/", "a"))
                )
            except InputError as error:
                outcomes.add(error.cause[:20])
            thread.join()
    assert {1, "The server hung up b", "The answer is not Z3"} <= outcomes
