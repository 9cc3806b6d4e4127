"""Counting what rode along in a record's source and has no place in another format."""

import re
from collections import Counter

from authority.marc.headings import KIND_OF_TAG
from authority.marc.reading import EXPLANATORY_TAGS, NOTE_TAGS
from thesaurus.relations import Relations
from thesaurus.skos import terms
from thesaurus.skos.reading import ORIGIN, known_terms
from thesaurus.text.messages import later
from thesaurus.vocabulary import DIALECTS, Vocabulary

_CARRIED_TAGS = {
    "001", "003", "005", "008", "024", "040", "065", "080", "682", "950", *NOTE_TAGS,
    *EXPLANATORY_TAGS, *(block + tag for block in "1457" for tag in KIND_OF_TAG),
}  # fmt: skip
_TAG = re.compile("\x1e(...)")
_PREDICATE = re.compile(r"^\S+ (\S+)", re.M)
_STRUCTURAL = {
    terms.TYPE, terms.IN_SCHEME, terms.TOP_OF, terms.DEPRECATED, terms.LITERAL_FORM, terms.VALUE,
    terms.PLUS_UF, terms.PLUS_USE, terms.ROLE_LINK, terms.TARGET, terms.LABEL,
}  # fmt: skip


class LeftBehind:
    def __init__(self, relations: Relations, losses: Counter[str]) -> None:
        self._carried = known_terms(relations) | _STRUCTURAL
        self._losses = losses

    def count(self, vocabulary: Vocabulary, origin: str, source: str) -> None:
        if origin in DIALECTS:
            what = later("MARC fields that this format has no place for")
            left = [tag for tag in _TAG.findall(source) if tag not in _CARRIED_TAGS]
        elif origin == ORIGIN:
            what = later("RDF statements that this format has no place for")
            foreign = (p for p in _PREDICATE.findall(source) if p not in self._carried)
            left = [predicate for predicate in foreign if predicate not in vocabulary.properties]
        else:
            return
        if left:
            self._losses[what] += len(left)
