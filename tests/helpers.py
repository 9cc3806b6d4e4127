"""Fixtures' paths, and independent readers of our output."""

import csv
import gzip
import io
import json
import re
import shutil
from pathlib import Path

import pymarc
import pytest
import rdflib
from lxml import etree

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "tests" / "examples"
OSZK = EXAMPLES / "oszk.mrk"
SAMPLE = ROOT / "authority" / "sample.txt"
PREFIXES = """
@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://x.test/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix dct: <http://purl.org/dc/terms/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
@prefix iso: <http://purl.org/iso25964/skos-thes#> .
"""
FIXED = "008 000121n| azannaabn          |a aaa      "
X = rdflib.Namespace("http://x.test/")


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"needs ../shared/{name}")
    return path


class _Beside(etree.Resolver):
    """Schemas import each other by address; give each the copy in ../shared instead."""

    def resolve(self, url, public_id, context):
        found = (
            sorted(shared("schemas").rglob(url.rpartition("/")[2]))
            if url.startswith("http")
            else []
        )
        return self.resolve_filename(str(found[0]), context) if found else None


def xml_schema(*names):
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(_Beside())
    paths = [shared(f"schemas/{name}") for name in names]
    imports = "".join(
        f'<import namespace="{etree.parse(path).getroot().get("targetNamespace")}" schemaLocation="{path.as_uri()}"/>'
        for path in paths
    )
    return etree.XMLSchema(
        etree.fromstring(
            f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>', parser
        )
    )


def program(name):
    return shutil.which(name) or pytest.skip(f"needs {name}")


def table(name):
    with (EXAMPLES / name).open(encoding="utf-8") as rows:
        return list(csv.reader(rows, delimiter="\t"))[1:]


def mrk(*records, status="n"):
    """Mnemonic text from records given as "150 $akutya|550 $wg$aállat"."""
    text = ""
    for record in records:
        text += f"=LDR  00000{status}z  a2200000n  4500\n"
        for field in record.split("|"):
            tag, data = field[:3], field[4:]
            text += f"={tag}  {chr(92) * 2 if data.startswith('$') else ''}{data}\n"
        text += "\n"
    return text


def exported(file, format, **options):
    output = io.BytesIO()
    file.export(output, format=format, **options)
    return output.getvalue()


def _unpacked(data):
    data = data.read_bytes() if isinstance(data, Path) else data
    return gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data


def marc_of(data):
    """The records as pymarc reads them."""
    data = _unpacked(data).removeprefix(b"\xef\xbb\xbf")
    if data.startswith(b"<"):
        data = re.sub(rb'encoding="utf8"', b'encoding="utf-8"', data)
        records = pymarc.parse_xml_to_array(io.BytesIO(data), strict=b"OAI-PMH" in data[:400])
    elif data.startswith(b"="):
        records = pymarc.MARCMakerReader(io.StringIO(data.decode().replace("\r\n", "\n").strip()))
    elif data.startswith((b"{", b"[")):
        records = pymarc.JSONReader(io.StringIO(data.decode()))
    else:
        records = pymarc.MARCReader(data)
    return [record for record in records if record and record.fields]


def fields_of(record):
    def plain(text):
        return text.replace("\\", " ")

    return [plain(str(record.leader)[5:9])] + [
        (f.tag, plain(f.data))
        if f.is_control_field()
        else (f.tag, plain("".join(f.indicators)), [tuple(s) for s in f.subfields])
        for f in record.fields
    ]


def lines_of(record, *tags):
    return [
        str(field)[1:4] + " " + str(field)[8:]
        for field in record.fields
        if field.tag.startswith(tags)
    ]


def graph_of(data, format="turtle"):
    """The graph as rdflib reads it, by the equality of RDF 1.1."""
    rdflib.NORMALIZE_LITERALS = False
    syntax = {"rdfxml": "xml", "ntriples": "nt", "jsonld": "json-ld"}.get(format, format)
    base = data.as_uri() if isinstance(data, Path) else None
    graph = rdflib.Graph()
    for subject, predicate, value in rdflib.Graph().parse(
        data=_unpacked(data), format=syntax, publicID=base
    ):
        if isinstance(value, rdflib.Literal):
            datatype = None if value.datatype == rdflib.XSD.string else value.datatype
            value = rdflib.Literal(str(value), value.language and value.language.lower(), datatype)
        graph.add((subject, predicate, value))
    return graph


def triples_of(graph):
    """The triples with each blank node spelt out as what it holds."""

    def spelt(term, depth=0):
        if not isinstance(term, rdflib.BNode) or depth > 8:
            return "[]" if isinstance(term, rdflib.BNode) else term
        return frozenset((p, spelt(o, depth + 1)) for p, o in graph.predicate_objects(term))

    return {tuple(map(spelt, triple)) for triple in graph}


def everything(file):
    return [file.record(brief.id) for brief in file.browse(limit=100_000)]


def links_of(file):
    return {(r.heading, x.relation, x.heading) for r in everything(file) for x in r.links}


def content_of(file):
    """What must survive any conversion."""
    return {
        (record.heading, record.kind, record.status): (
            sorted(record.variants),
            sorted((x.relation, x.heading, x.phrase, x.id is None) for x in record.links),
            sorted((note.type, note.text) for note in record.notes),
            sorted(record.notations),
            sorted(record.mappings),
            *sorted(fact[:2] for fact in record.facts),
        )
        for record in everything(file)
    }


def marc21_faults(record):
    """Where a record departs from the Library of Congress's format, as Avram describes it."""
    definitions = json.loads(shared("schemas/marc21-authority.avram.json").read_text())["fields"]
    faults = [] if len(record["008"].data) == 40 else ["008 length"]
    for field in record.fields:
        definition = definitions.get(field.tag)
        if field.tag == "950" or field.is_control_field():
            continue
        if not definition["repeatable"] and len(record.get_fields(field.tag)) > 1:
            faults.append(f"{field.tag} repeated")
        for name, indicator in zip(("indicator1", "indicator2"), field.indicators, strict=True):
            if indicator not in definition[name]["codes"]:
                faults.append(f"{field} {name}")
        for code, _value in field.subfields:
            known = definition["subfields"].get(code)
            if not known or (not known["repeatable"] and len(field.get_subfields(code)) > 1):
                faults.append(f"{field} ${code}")
    return faults


def marc21(*records, status="n"):
    """Mnemonic text from records written as in a cataloguing manual, with " / " between fields."""
    text = ""
    for number, record in enumerate(records, 1):
        fields = record.split(" / ")
        usual = (f"001 r{number}", "003 XX", "040 ## $beng")
        fields += [field for field in usual if field[:3] not in [own[:3] for own in fields]]
        text += f"=LDR  00000{status}z  a2200000n  4500\n"
        for field in sorted(fields, key=lambda field: field[0] + field[1:3] * (field[0] == "0")):
            data = field[4:] if field.startswith("00") else field[4:6] + field[7:]
            text += f"={field[:3]}  {data[:2].replace('#', chr(92))}{data[2:]}\n"
        text += "\n"
    return text


def shown(field):
    """A pymarc field as `marc21` takes it."""
    indicators = "".join(field.indicators).replace(" ", "#").replace("\\", "#")
    return f"{field.tag} {indicators} " + "".join(
        f"${code}{text}" for code, text in field.subfields
    )


def marc_fields(file, ref, blocks="123456789", dialect=None):
    """A record's exported data fields, as pymarc reads them."""
    (record,) = marc_of(file.export_record(ref, "marc", dialect=dialect))
    return [
        shown(field)
        for field in record.fields
        if field.tag.startswith(tuple(blocks)) and field.tag > "009"
    ]
