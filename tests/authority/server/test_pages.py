"""The published pages, as a visitor follows them."""

import os
import subprocess
from types import SimpleNamespace

import httpx
import pytest
from lxml import html

import authority
from tests.helpers import SAMPLE, graph_of, marc_of, program
from tests.serving import serving

NAME = "minta & <más>"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    path = tmp_path_factory.mktemp("pages") / "file"
    with authority.connect(path) as file:
        file.import_files(SAMPLE, vocabulary=NAME)
        file.set_vocabulary(NAME, description={"description": "Próba"})
        file.amend("puli", add=[("prefLabel@en", "Hungarian water dog"), ("INTERNAL", "secret")])
        file.collect("terelő", add=["puli", "pumi"])
        dog = file.record("kutya").id
    with serving(path) as url, httpx.Client(base_url=url, trust_env=False) as client:

        def visit(address, **headers):
            reply = client.get(address, headers=headers)
            assert (reply.status_code, "secret" in reply.text) == (200, False)
            page = html.fromstring(reply.text)
            page.make_links_absolute(str(reply.url))
            return page

        yield SimpleNamespace(url=url, dog=f"/id/{dog}", visit=visit, get=client.get)


def link(page, text):
    return page.xpath("//a[normalize-space()=$text]/@href", text=text)[0]


def test_from_the_front_page_to_an_entry_and_the_downloads(site):
    front = site.visit(link(site.visit("/"), NAME))
    assert "Próba" in front.text_content()
    assert len(marc_of(site.get(link(front, "MARCXML")).content)) == 263
    turtle = site.get(link(front, "SKOS (Turtle)")).content
    assert (len(graph_of(turtle)) > 1000, b"secret" in turtle) == (True, False)
    letter = site.visit(link(site.visit(link(front, "A to Z")), "K"))
    assert link(letter, "kutya").endswith(site.dog)
    assert site.visit(link(front, "terelő")).xpath("//main//li/a/text()") == ["puli", "pumi"]


def test_an_entry_has_its_paths_its_mappings_by_name_and_its_neighbours(site):
    page = site.visit(site.dog)
    assert "háziállat" in page.xpath("//nav[@aria-label='Paths to the top']//a/text()")
    assert link(page, "Wikidata Q144").endswith("/Q144")
    assert set(page.xpath("//figure/svg/path/@class")) >= {"generic", "causal"}
    assert "kuvasz" in page.xpath("//svg/a/text/text()")
    assert page.xpath("//@src") == [f"{site.url}/suggest.js"]


def test_the_tree_opens_at_a_record_with_its_guide_terms(site):
    tree = site.visit(link(site.visit(site.dog), "Hierarchy"))
    assert tree.xpath("//li[span='<terelő>']//a/text()") == ["puli", "pumi"]
    closed = site.visit(tree.xpath("//li[@id='here']/a[@aria-expanded='true']/@href")[0])
    assert "puli" not in closed.xpath("//a/text()")


def test_both_choices_of_language_are_kept(site):
    page = site.visit(link(site.visit(site.dog, **{"Accept-Language": "hu-HU"}), "en"))
    page = site.visit(link(site.visit(link(page, "Magyar")), "Hungarian water dog"))
    assert (page.get("lang"), page.findtext(".//h1")) == ("hu", "Hungarian water dog")
    assert "háziállat [hu]" in page.xpath("//a/text()")


@pytest.mark.parametrize(
    "address", ["/tree?v=x", "/a-z", "/download?v=x", "/collection?uri=x", "/?q=a&v=x"]
)
def test_what_is_not_there_is_not_found(site, address):
    assert site.get(address).status_code == 404


def test_suggestions(site):
    (first, *_rest) = site.get("/suggest", params={"q": "eb"}).json()
    assert first == {"text": "eb → kutya", "hint": "háziállat", "href": site.url + site.dog}


def test_the_script_runs_in_a_browser(site, tmp_path):
    quiet = ["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking", "--disable-component-update",
             "--disable-sync", "--disable-quic", f"--user-data-dir={tmp_path}", *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)]  # fmt: skip
    command = [program("chromium"), *quiet, "--dump-dom", f"{site.url}/?q=<b>+kutya"]
    page = html.fromstring(subprocess.run(command, capture_output=True, timeout=120).stdout)
    assert (page.xpath("//input[@id='q']/@role"), page.xpath("//b")) == (["combobox"], [])
