"""BIBFRAME 2. It has no access points of its own: they are `rdfs:label` and MADS/RDF's."""

from collections.abc import Iterator
from typing import IO

from authority.formats.exporter import Export
from authority.formats.marc.headings.reader import parts_of
from authority.formats.rdf import terms
from authority.formats.rdf.mads import Description, add_outside, variant_node
from authority.formats.rdf.skos.definitions import with_definitions
from authority.formats.rdf.syntaxes import write_rdf
from authority.formats.rdf.terms import BF, LABEL, MADS, TYPE, literal, mads
from thesaurus.matching import AS_VARIANTS
from thesaurus.records import EQUIVALENT, REFERENCE, RETIRED, VARIANT, Label, Record
from thesaurus.text.messages import later

CLASSES = {
    "person": ("Person", "Agent"), "family": ("Family", "Agent"),
    "corporate": ("Organization", "Agent"), "meeting": ("Meeting", "Agent"), "title": ("Hub",),
    "place": ("Place",), "place-subdivision": ("Place",), "period": ("Temporal",),
    "period-subdivision": ("Temporal",), "genre": ("GenreForm",),
    "form-subdivision": ("GenreForm",),
}  # fmt: skip


def _describe(export: Export, record: Record) -> str:
    on, heading = Description(record), record.labels[0]
    types = {part.type for part in parts_of(heading, record.kind)}
    kind = "title" if "work" in types else record.kind
    for name in CLASSES.get(kind, ("Topic",)):
        on.state(TYPE, f"<{BF}{name}>")
    on.state(TYPE, mads("Authority"))
    for predicate in (LABEL, mads("authoritativeLabel")):
        on.state(predicate, literal(heading.text, heading.language))
    number = on.node((TYPE, f"<{BF}Local>"), (terms.VALUE, literal(record.id)))
    on.state(f"<{BF}identifiedBy>", number)
    variants = [label for label in record.labels if label.role in (VARIANT, EQUIVALENT)]
    variants += [link.target.label or Label(link.heading) for link in record.related(*AS_VARIANTS)]
    for label in variants:
        on.state(mads("hasVariant"), variant_node(on, label))
    notes = record.public_notes
    for note in notes:
        text = literal(note.text, note.language)
        on.state(f"<{BF}note>", on.node((TYPE, f"<{BF}Note>"), (LABEL, text)))
    add_outside(export.losses, on, record)
    export.lose(later("internal notes left out"), len(record.notes) - len(notes))
    export.lose(later("links left out"), len(record.links) - len(record.related(*AS_VARIANTS)))
    return on.text()


def write(export: Export, output: IO[bytes]) -> None:
    def texts() -> Iterator[str]:
        for record in export.records():
            if record.status in (REFERENCE, RETIRED):
                export.leave_out(later("non-descriptors and retired records left out"))
            else:
                export.mints(record)
                yield _describe(export, record)

    prefixes = {"bf": BF, "madsrdf": MADS, "rdf": terms.RDF, "rdfs": terms.RDFS}
    write_rdf(export, with_definitions(texts(), export.relations), output, prefixes)
