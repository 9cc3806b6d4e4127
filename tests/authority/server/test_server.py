"""Real clients against a running server."""

import json
import subprocess
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import httpx
import jsonschema
import pytest
import sruthi
from lxml import etree, html
from oaipmh_scythe import Scythe
from rdflib import SKOS
from referencing import Registry, Resource
from referencing.jsonschema import DRAFT7

import authority
from tests.helpers import (
    PREFIXES,
    SAMPLE,
    exported,
    graph_of,
    marc_of,
    mrk,
    program,
    shared,
    xml_schema,
)
from tests.serving import serving
from tests.tui.driving import workbench
from thesaurus import InputError

ODD = '[s.n.] <b> & "x"'
HIDDEN = ("mesterséges", "tartalmi feltárásról", "secret", "the-editor")


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    (folder / "más szótár.mrk").write_text(mrk("001 m1|150 $amarcos|667 $asecret"))
    (folder / "s.ttl").write_text(
        PREFIXES + ':a skos:prefLabel "skosos"; skos:editorialNote [ rdfs:label "secret" ] .'
    )
    with authority.connect(folder / "file", user="the-editor") as file:
        file.import_files(SAMPLE, vocabulary="minta")
        file.add(ODD, "topic", vocabulary="minta")
        file.add("gone", "topic", vocabulary="minta")
        for path in (folder / "más szótár.mrk", folder / "s.ttl"):
            file.import_files(path)
        ids = {brief.heading: brief.id for brief in file.browse(limit=1000)}
        file.merge("mudi", "pumi")
        file.delete("gone")
    with (
        serving(folder / "file", workers=2) as url,
        httpx.Client(base_url=url, trust_env=False) as client,
    ):
        yield SimpleNamespace(url=url, ids=ids, get=client.get, post=client.post)


@pytest.mark.parametrize("binding", ["soap 1.2", "get 1.1", "post 1.2", "get 2.0"])
def test_yaz_searches_shows_and_scans(served, binding):
    script = f'sru {binding}\nopen {served.url}/sru\nquerytype cql\nfind bath.personalName="kalman" and "mikszath"\nshow 1\nscan dc.subject=kutya\nquit\n'
    output = subprocess.run(
        [program("yaz-client")], input=script, capture_output=True, encoding="utf-8", timeout=60
    ).stdout
    for expected in (
        "Number of hits: 1",
        '<subfield code="a">Mikszáth Kálmán</subfield>',
        "kutyatenyésztés",
    ):
        assert expected in output


def test_sruthi_pages_and_reads_explain(served):
    records = sruthi.searchretrieve(
        f"{served.url}/sru",
        query='bath.geographicName any "budapest magyarorszag"',
        maximum_records=2,
        record_schema="dc",
    )
    assert len({record["title"] for record in records}) == records.count == 6
    assert "personalName" in sruthi.explain(f"{served.url}/sru").index["bath"]


@pytest.mark.parametrize("version", ["1.2", "2.0"])
def test_sru_replies_and_diagnostics_are_valid(served, version):
    schema = xml_schema("sru-1.x/srw-types.xsd" if version == "1.2" else "sru-2.0/sruResponse.xsd")
    search = {"operation": "searchRetrieve", "query": "eb"}
    for asked, diagnostic in [
        (search, None), (search | {"query": "s.n"}, None), (search | {"maximumRecords": 0}, None),
        ({"operation": "explain"}, None), ({"operation": "scan", "scanClause": "kor", "responsePosition": 3}, None),
        ({"operation": "update"}, 4), (search | {"startRecord": "x"}, 6), ({"operation": "searchRetrieve"}, 7),
        (search | {"query": "a and"}, 10), (search | {"query": "a" * 1001}, 12), (search | {"query": "(" * 99 + "a"}, 13),
        (search | {"query": "isbn=1"}, 16), (search | {"query": "dc.title>1"}, 19), (search | {"query": '""'}, 27),
        (search | {"query": "a prox b"}, 37), (search | {"query": "a" + " or a" * 50}, 38),
        (search | {"startRecord": 99}, 61), (search | {"recordSchema": "mods"}, 66),
    ]:  # fmt: skip
        reply = etree.fromstring(served.post("/sru", data=asked | {"version": version}).content)
        schema.assertValid(reply)
        assert reply.findtext(".//{*}diagnostic/{*}uri") == (
            diagnostic and f"info:srw/diagnostic/1/{diagnostic}"
        )
    explained = etree.fromstring(served.get("/sru").content).find(".//{*}explain")
    xml_schema("sru-2.0/explain.xsd").assertValid(explained)


def test_a_harvester_gets_everything_and_the_deletions(served):
    with Scythe(f"{served.url}/oai") as scythe:
        assert [one.setName for one in scythe.list_sets()] == ["minta", "más szótár", "s"]
        records = list(scythe.list_records(metadata_prefix="marc21"))
        assert len(records) == len(served.ids) - 1
        assert {r.header.identifier.split(":")[-1] for r in records if r.deleted} == {
            served.ids["mudi"],
            served.ids["gone"],
        }
        assert len(list(scythe.list_identifiers(set_="s", from_="2020-01-01"))) == 1
        assert not any(word in record.raw for record in records for word in HIDDEN)


def test_oai_replies_are_valid(served):
    schema = xml_schema(
        "oai-pmh/xml.xsd", "oai-pmh/OAI-PMH.xsd", "oai-pmh/oai_dc.xsd", "MARC21slim.xsd"
    )
    listing = "verb=ListRecords&metadataPrefix="
    for query, error in [
        ("verb=Identify", None), ("verb=ListSets", None), ("verb=ListMetadataFormats", None), (listing + "oai_dc", None),
        (listing + "marc21", None), (f"verb=GetRecord&metadataPrefix=oai_dc&identifier={served.ids[ODD]}", None),
        ("verb=X", "badVerb"), ("verb=ListRecords", "badArgument"), (listing + "oai_dc&from=2020-13-01", "badArgument"),
        (listing + "oai_dc&resumptionToken=1", "badArgument"), ("verb=ListRecords&resumptionToken=1", "badResumptionToken"),
        (listing + "mods", "cannotDisseminateFormat"), (listing + "oai_dc&until=2000-01-01", "noRecordsMatch"),
        (f"verb=GetRecord&metadataPrefix=oai_dc&identifier={served.ids['mesterséges intelligencia']}", "idDoesNotExist"),
    ]:  # fmt: skip
        reply = etree.fromstring(served.get(f"/oai?{query}").content)
        schema.assertValid(reply)
        assert reply.xpath("*[local-name()='error']/@code") == [error] * bool(error)


def valid(name, value):
    folder = shared("schemas/reconciliation-0.2")
    registry = Registry(
        retrieve=lambda uri: Resource(json.loads((folder / uri.split("/")[-1]).read_text()), DRAFT7)
    )
    jsonschema.Draft7Validator(
        json.loads((folder / f"{name}.json").read_text()), registry=registry
    ).validate(value)
    return value


def test_reconciliation(served):
    reply = served.get("/reconcile")
    assert (
        valid("manifest", reply.json())["batchSize"],
        reply.headers["access-control-allow-origin"],
    ) == (50, "*")
    texts = [
        "eb",
        "kiejtés",
        "kutyatenyésztés",
        "legszenny",
        served.ids["puli"],
        "mesterséges intelligencia",
        "https://www.wikidata.org/wiki/Q905",
        "kutyák",
        "secret",
    ]
    queries = json.dumps({f"q{n}": {"query": text} for n, text in enumerate(texts)})
    results = valid(
        "reconciliation-result-batch", served.post("/reconcile", data={"queries": queries}).json()
    )
    assert [[c["name"] for c in one["result"] if c["match"]] for one in results.values()] == [
        ["kutya"],
        [],
        [],
        [],
        ["puli"],
        [],
        ["Kafka, Franz (1883-1924)"],
        [],
        [],
    ]
    assert (results["q7"]["result"][0]["name"], results["q8"]["result"]) == ("kutya", [])
    extend = json.dumps({"ids": [served.ids["puli"]], "properties": [{"id": "BTG"}, {"id": "uri"}]})
    rows = valid(
        "data-extension-response", served.post("/reconcile", data={"extend": extend}).json()
    )["rows"]
    assert rows[served.ids["puli"]]["BTG"][0]["name"] == "kutya"
    for what, schema in (("entity", "entities"), ("type", "types"), ("property", "properties")):
        assert valid(
            f"suggest-{schema}-response", served.get(f"/reconcile/suggest/{what}?prefix=p").json()
        )["result"]
    valid("data-extension-property-proposal", served.get("/reconcile/properties?type=topic").json())
    assert "Zsinóros" in served.get("/reconcile/preview", params={"id": served.ids["puli"]}).text
    for queries, status in (
        (json.dumps({n: {"query": "a"} for n in range(51)}), 413),
        ("x" * 2**21, 413),
        ("[" * 5000, 400),
        ("1", 400),
    ):
        assert served.post("/reconcile", data={"queries": queries}).status_code == status


def test_a_records_page_is_negotiated(served):
    path = f"/id/{served.ids['kutya']}"
    for accept, format in (
        ("text/turtle", "turtle"),
        ("application/ld+json", "jsonld"),
        ("text/html;q=0.5, application/rdf+xml", "rdfxml"),
    ):
        assert (None, SKOS.broader, None) in graph_of(
            served.get(path, headers={"accept": accept}).content, format
        )
    assert (
        marc_of(served.get(path, headers={"accept": "application/marcxml+xml"}).content)[0]["150"][
            "a"
        ]
        == "kutya"
    )
    merged = served.get(f"/id/{served.ids['mudi']}")
    assert (merged.status_code, merged.headers["location"]) == (
        301,
        f"{served.url}/id/{served.ids['pumi']}",
    )
    retired = served.get(f"/id/{served.ids['kibernetikai gép']}").text
    assert ("is retired" in retired, ">számítógép</a>" in retired) == (True, True)
    assert [
        served.get(f"/id/{served.ids[name]}").status_code
        for name in ("gone", "mesterséges intelligencia")
    ] == [410, 404]


def test_nothing_internal_is_served(served):
    for name in ("katalogizálás", "informatika", "marcos", "skosos"):
        id = served.ids[name]
        paths = [f"/id/{id}?format={format}" for format in ("html", "turtle", "marcxml")]
        for path in (
            *paths,
            f"/sru?query=rec.id={id}",
            f"/sru?query=rec.id={id}&recordSchema=dc",
            "/?q=mesters",
            "/sru?scanClause=mesters",
        ):
            reply = served.get(path)
            assert (reply.status_code, [word for word in HIDDEN if word in reply.text]) == (
                200,
                [],
            ), path


def test_record_text_stays_text(served):
    page = html.fromstring(served.get("/?q=s.n.+<b>").text)
    assert (page.xpath("//li/a/text()")[0], page.xpath("//b")) == (ODD, [])


def test_copy_follows_paging_and_records_the_source(served, file, cli):
    url = f"{served.url}/sru"
    assert len({offer.record.number for offer in file.search_server(url, "k", limit=45)}) == 45
    assert "P. Howard" in cli("copy", "rejto", "--from", url).out
    assert cli("copy", "rejto", "--from", url, "--take", 1).status == 0
    assert url in marc_of(exported(file, "marc"))[0]["670"]["a"]
    assert "nothing changed" in cli("copy", "rejto", "--from", url, "--take", 1).err
    assert "--start 4" in cli("copy", "k", "--from", url, "--limit", 3).err
    assert cli("copy", "k", "--from", url, "--start", 4).out.split()[0] == "4"
    assert "Name its MARCXML" in cli("copy", "k", "--from", url, "--schema", "dc").err
    assert "no such index" in cli("copy", "a", "--from", url, "--index", "isbn").err
    assert "HTTP 404" in cli("copy", "a", "--from", f"{served.url}/absent").err
    file.undo()
    assert file.stats()["records"] == 0


def test_copy_gives_up_on_a_silent_server(file):
    done = threading.Event()

    class Silent(BaseHTTPRequestHandler):
        def do_GET(self):
            done.wait(10)

    with HTTPServer(("127.0.0.1", 0), Silent) as server:
        threading.Thread(target=server.handle_request).start()
        with pytest.raises(InputError, match="did not answer"):
            file.search_server(f"http://127.0.0.1:{server.server_port}/", "a", timeout=0.2)
        done.set()


async def test_copy_in_the_workbench(served, file):
    async with workbench(file) as user:
        await user.do("copy_record")
        await user.set("#url", f"{served.url}/sru")
        await user.set("#text", "s.n.")
        await user.press("enter", "enter", "enter")
        assert user.heading == file.record(ODD).heading


def sru_headings(served, query):
    reply = etree.fromstring(served.get("/sru", params={"query": query}).content)
    if (uri := reply.findtext(".//{*}diagnostic/{*}uri")) is not None:
        return int(uri.rpartition("/")[2])
    return reply.xpath("//*[starts-with(@tag, '1')]/*[1]/text()")


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("*omondor", ["komondor"]),
        ("kom?ndor", ["komondor"]),
        ('"^sándor"', []),
        ('"^petőfi sándor"', ["Petőfi Sándor"]),
        ('"kutya^" and komondor', []),
        ("puli or komondor sortBy dc.title", ["komondor", "puli"]),
        ("komondor or puli sortBy dc.title/sort.descending", ["puli", "komondor"]),
        ("cql.allRecords=1 and puli", ["puli"]),
        ("rec.identifier=Q905", ["Kafka, Franz"]),
        ("*a", 29),
        ("ku^tya", 32),
        ("puli sortBy dc.date", 88),
        ("dc.subject =/phonetic puli", 20),
    ],
)
def test_v11_cql_is_done_or_diagnosed(served, query, expected):
    assert sru_headings(served, query) == expected


def test_v11_a_long_cell_fails_alone_and_facts_extend_a_column(served):
    queries = json.dumps({"a": {"query": "x" * 2000}, "b": {"query": "Bartók"}})
    results = served.post("/reconcile", data={"queries": queries}).json()
    assert valid("reconciliation-result-batch", results)["a"] == {"result": []}
    id = results["b"]["result"][0]["id"]
    asked = json.dumps({"ids": [id], "properties": [{"id": "born"}, {"id": "wikidata"}]})
    assert served.post("/reconcile", data={"extend": asked}).json()["rows"][id] == {
        "born": [{"str": "1881-03-25"}], "wikidata": [{"str": "Q83326"}],
    }  # fmt: skip


@contextmanager
def answering(reply):
    """An SRU server that answers each query string with what a function gives."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            text = f"<searchRetrieveResponse>{reply(self.path)}</searchRetrieveResponse>"
            self.wfile.write(text.encode())

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


DIAGNOSTIC = "<diagnostic><uri>info:srw/diagnostic/1/{}</uri><message>No way</message></diagnostic>"
ONE_HIT = "<numberOfRecords>1</numberOfRecords><record><recordData>{}</recordData></record>"
DOGS = '<record><leader>00000nz  a2200000n  4500</leader><controlfield tag="001">1</controlfield><datafield tag="150" ind1=" " ind2=" "><subfield code="a">{}</subfield></datafield></record>'


def test_v9_a_diagnostic_in_the_place_of_a_record_is_told(file):
    with (
        answering(lambda _query: ONE_HIT.format(DIAGNOSTIC.format(64))) as url,
        pytest.raises(InputError, match="No way"),
    ):
        file.search_server(url, "a")


def test_v9_an_older_version_is_tried_and_a_second_copy_updates(file):
    headings = iter(("Dogs", "Canines"))

    def reply(query):
        is_old = "version=1.1" in query
        return ONE_HIT.format(DOGS.format(next(headings))) if is_old else DIAGNOSTIC.format(5)

    with answering(reply) as url:
        for _turn in range(2):
            file.take_over(*file.search_server(url, "a"))
    assert [brief.heading for brief in file.browse()] == ["Canines"]


def test_v10_a_harvest_learns_of_a_restore_and_of_a_new_agency(oszk, location, tmp_path):
    oszk.backup(tmp_path / "backup")
    id = oszk.add("pumi", "topic").id
    total = oszk.stats()["records"]
    with serving(location) as url, Scythe(f"{url}/oai") as harvester:
        for step in (
            lambda: oszk.restore(tmp_path / "backup", replace=True),
            lambda: oszk.set_vocabulary("oszk", agency="HuX"),
        ):
            time.sleep(1.01 - time.time() % 1)
            since = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
            step()
            headers = [record.header for record in harvester.list_records(from_=since)]
            gone = [header.identifier.rpartition(":")[2] for header in headers if header.deleted]
            assert len(headers) - len(gone) == total - 1
            assert gone == [id] * (oszk.vocabulary("oszk").agency == "")
            assert min(header.datestamp for header in headers) >= since
