"""A controlled vocabulary as plain values. What this module exports is public and stable."""

from thesaurus.collections import Collection
from thesaurus.differences import Difference
from thesaurus.errors import (
    AmbiguousError,
    InputError,
    NotFoundError,
    RefusedError,
    RendszoError,
    StoreError,
)
from thesaurus.facts import FACT_TYPES, uses_of
from thesaurus.identifiers import identifiers_of
from thesaurus.records import (
    KINDS,
    NOTE_TYPES,
    STATUSES,
    Brief,
    Fact,
    Identifier,
    Label,
    Link,
    Mapping,
    Notation,
    Note,
    Part,
    Record,
)
from thesaurus.relations import Relation, Relations
from thesaurus.rules.findings import Finding
from thesaurus.text.messages import set_language
from thesaurus.vocabulary import Vocabulary

__all__ = [
    "FACT_TYPES",
    "KINDS",
    "NOTE_TYPES",
    "STATUSES",
    "AmbiguousError",
    "Brief",
    "Collection",
    "Difference",
    "Fact",
    "Finding",
    "Identifier",
    "InputError",
    "Label",
    "Link",
    "Mapping",
    "NotFoundError",
    "Notation",
    "Note",
    "Part",
    "Record",
    "RefusedError",
    "Relation",
    "Relations",
    "RendszoError",
    "StoreError",
    "Vocabulary",
    "identifiers_of",
    "set_language",
    "uses_of",
]
