"""A controlled vocabulary as plain values. What this module exports is public and stable."""

from thesaurus.differences import Difference
from thesaurus.errors import (
    AmbiguousError,
    InputError,
    NotFoundError,
    RefusedError,
    RendszoError,
    StoreError,
)
from thesaurus.records import (
    KINDS,
    NOTE_TYPES,
    STATUSES,
    Brief,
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
    "KINDS",
    "NOTE_TYPES",
    "STATUSES",
    "AmbiguousError",
    "Brief",
    "Difference",
    "Finding",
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
    "set_language",
]
