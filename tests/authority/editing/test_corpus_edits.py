"""Edits of real records, compared with their source by independent readers."""

import random
import unicodedata
from collections import Counter

import pytest
from rdflib import DCTERMS, RDF, SKOS, BNode, Literal, URIRef

from tests.helpers import exported, graph_of, marc_of, shared, shown
from thesaurus import RefusedError

pytestmark = pytest.mark.corpus
LC = ["lc-names.mrc", "lc-subjects.mrc"]


def corpus(name, write):
    """Of the two largest files every fifth record, to keep the tests quick."""
    path = shared(f"corpus/{name}")
    if path.name not in LC:
        return path
    return write(path.name, b"".join(x + b"\x1d" for x in path.read_bytes().split(b"\x1d")[:-1:5]))


def heading_of(record):
    return next(field for field in record.fields if field.tag[0] == "1")


def shape(field):
    return field.tag, *field.indicators, [code for code, _text in field.subfields]


def with_a_typo(text, chance):
    at = chance.choice([at for at, char in enumerate(text) if char.isalpha()])
    return text[:at] + ("x" if text[at] in "qQ" else "q") + text[at + 1 :]


def shape_of_typed(field):
    return field[:3], *field[4:6].replace("#", " "), [piece[0] for piece in field.split("$")[1:]]


@pytest.mark.parametrize("name", LC)
def test_one_changed_letter_changes_no_coding(file, write, name):
    """All of the file's headings at once, through tagged text."""
    path, chance = corpus(f"marc/{name}", write), random.Random(12)
    file.import_files(path)
    entries = [
        entry.partition("\n") for entry in exported(file, "text").decode().split("\n\n") if entry
    ]
    text = "\n\n".join(
        with_a_typo(heading, chance) + "\n" + rest for heading, _break, rest in entries
    )
    assert file.import_files(write("back.txt", text)).updated == 1000
    for before, after in zip(marc_of(path), marc_of(exported(file, "marc")), strict=True):
        old, new = heading_of(before), heading_of(after)
        assert (shape(new), new.subfields != old.subfields) == (shape(old), True)


@pytest.mark.parametrize("name", LC)
def test_headings_typed_anew_get_the_librarys_own_coding(file, other, name):
    """Into an empty vocabulary, where no record of the file's own can help."""
    path = shared(f"corpus/marc/{name}")
    file.import_files(path)
    other.set_vocabulary("rda", language="en")
    briefs = {brief.number: brief for brief in file.browse(limit=5000)}
    right = 0
    for record in marc_of(path):
        brief, (tag, first, _second, codes) = (
            briefs[record["001"].data.strip()],
            shape(heading_of(record)),
        )
        got = shape_of_typed(other.coding(brief.heading, brief.kind).field)
        right += (got[0], got[1], got[3]) == (tag, first, codes)
    assert right / 5000 > 0.95


CORPUS = [
    "marc/canadian-subjects.mrk", "marc/concerto-authorities.xml", "marc/every-heading-kind.mrc",
    "marc/finto-no-001.mrcx", "marc/gnd-in-oai-envelope.xml", "marc/gnd-persons.mrc.gz",
    "marc/human-rights.xml", "marc/lc-names.mrc", "marc/lc-subjects.mrc", "marc/libris.json",
    "marc/reference-records.xml", "marc/several-thesauri.xml",
    "skos/gemet-structure.rdf skos/gemet-labels-hu.rdf", "skos/human-rights.ttl",
    "skos/lc-mads-name.rdf", "skos/lc-mads-subject.rdf", "skos/musa.ttl", "skos/physh.ttl",
    "skos/skos-xl.ttl", "skos/stw.ttl", "skos/yso-archaeology.rdf", "skos/yso-places-partitive.rdf",
    "tables/opentheso.csv", "tables/uat-levels.csv",
]  # fmt: skip


@pytest.mark.parametrize("names", CORPUS)
def test_d10_a_table_that_comes_back_unchanged_changes_nothing(file, write, names):
    added = file.import_files(*(corpus(name, write) for name in names.split())).added
    formats = ["xlsx", "csv", "text"]
    for format in formats if added <= 1000 else [formats[CORPUS.index(names) % 3]]:
        report = file.import_files(write("back", exported(file, format)))
        assert (report.added, report.updated, report.rejected, report.change) == (0, 0, 0, 0)


def operate(file, briefs, chance):
    """One operation on random records. Gives the texts and the links that it may take away."""
    brief = chance.choice(briefs)
    record, other = (
        file.record(brief.id),
        chance.choice([b for b in briefs if b.kind == brief.kind]),
    )
    text = with_a_typo(record.heading, chance)
    operations = [
        lambda: file.rename(record.id, text),
        lambda: file.merge(record.id, other.id),
        lambda: file.split(record.id, [text, text + "s"]),
        lambda: file.demote(record.id, other.id),
        lambda: file.retire(record.id, other.id),
        lambda: file.link(record.id, "RT", other.id),
        *[lambda: file.swap(record.id, chance.choice(record.variants))] * bool(record.variants),
    ]
    try:
        return chance.choice(operations)()
    except RefusedError:
        return None


def operated(file, seed):
    """The changes of some operations on the records that have most to lose."""
    chance = random.Random(seed)
    records = [file.record(brief.id) for brief in file.browse(limit=700, status="authorised")]
    records.sort(
        key=lambda record: -len(record.items()) - 5 * sum(bool(x.id) for x in record.links)
    )
    briefs = [record.brief() for record in records[:60]]
    changes = [change for _turn in range(40) if (change := operate(file, briefs, chance))]
    assert len({change.action for change in changes}) > 3
    return changes


def dropped_links(changes):
    """The headings at both ends of the links that the operations' differences list as removed."""
    gone, come = Counter(), Counter()
    for change in changes:
        for _id, _heading, field, before, after in change.differences:
            if field[0].isupper() or field in ("role", "role-of", "earlier", "later"):
                gone[change.number, field] += before is not None
                come[change.number, field] += after is not None
    return {
        text
        for change in changes
        for _id, heading, field, before, _after in change.differences
        if before and gone[change.number, field] > come[change.number, field]
        for text in (heading, before.rpartition(": ")[2], before)
    }


def words(text):
    return "".join(filter(str.isalnum, unicodedata.normalize("NFC", text)))


@pytest.mark.parametrize(
    "name",
    ["lc-names.mrc", "canadian-subjects.mrk", "gnd-persons.mrc.gz", "concerto-authorities.xml"],
)
def test_random_operations_lose_no_subfield(file, write, name):
    file.import_files(corpus(f"marc/{name}", write))
    source = exported(file, "marcxml")
    changes = operated(file, 12)
    dropped = set(map(words, dropped_links(changes)))
    swapped = {
        words(d.after)
        for c in changes
        for d in c.differences
        if c.action == "swap" and d.field == "heading"
    }
    retargeted = {words(c.subject.split("; ")[0]) for c in changes if c.action != "rename"}
    retargeted |= {
        words(d.before or "") for c in changes for d in c.differences if d.field == "heading"
    }
    after = {
        subfield
        for record in marc_of(exported(file, "marcxml"))
        for field in record.fields
        for subfield in field.subfields
    }
    for record in marc_of(source):
        for field in record.fields:
            text = words("".join(v for c, v in field.subfields if c.isalpha() and c not in "wie"))
            lost = {code for code, value in field.subfields if (code, value) not in after}
            if field.tag[0] == "5" and text in dropped:
                continue
            # A link to a record that has gone names another. A heading has no place for a tracing's controls.
            named = "01" * (field.tag[0] == "5" and text in retargeted) + "wie45" * (
                text in swapped
            )
            # A place's 781 is its own heading again.
            named += "z" * (field.tag == "781" and words(record["151"]["a"]) in retargeted)
            # The number of a record that was merged is a cancelled one of the survivor.
            named += "a" * (field.tag == "010" and ("z", field.get("a")) in after)
            # A fact follows the heading of the record that it names.
            named += "".join(
                c for c, v in field.subfields if field.tag[0] == "3" and words(v) in retargeted
            )
            assert lost <= set(named), shown(field)
    for change in reversed(changes):
        file.undo(change.number)
    assert exported(file, "marcxml") == source


@pytest.mark.parametrize("name", ["yso-archaeology.rdf", "skos-xl.ttl", "musa.ttl"])
def test_random_operations_lose_no_triple(file, name):
    file.import_files(shared(f"corpus/skos/{name}"))
    source = exported(file, "ntriples")
    changes = operated(file, 12)
    touched = {URIRef(file.record(d.id).uri) for c in changes for d in c.differences if d.id}
    touched |= {URIRef(brief.uri) for brief in file.browse(limit=5000, status="retired")}
    before, after = graph_of(source, "ntriples"), graph_of(exported(file, "ntriples"), "ntriples")
    links = {SKOS.broader, SKOS.narrower, SKOS.related, SKOS.topConceptOf, SKOS.hasTopConcept}
    # A record that is merged or retired leaves its collections.
    links.add(SKOS.member)
    links |= {
        URIRef(term[1:-1])
        for term, plain in file.vocabulary(name.split(".")[0]).properties.items()
        if URIRef(plain[1:-1]) in links
    }
    for subject, predicate, value in before - after:
        if isinstance(subject, BNode) or isinstance(value, BNode):
            assert isinstance(value, BNode) or (None, predicate, value) in after
        elif predicate in links:
            assert subject in touched or value in touched
        elif (predicate, value) != (RDF.type, SKOS.Concept) and predicate != DCTERMS.modified:
            # It has moved to another concept, and a preferred label may have become a variant.
            is_label = isinstance(value, Literal) and predicate in (SKOS.prefLabel, SKOS.altLabel)
            assert subject in touched
            assert (None, None if is_label else predicate, value) in after
    for change in reversed(changes):
        file.undo(change.number)
    assert set(exported(file, "ntriples").splitlines()) == set(source.splitlines())
