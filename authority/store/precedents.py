"""What a vocabulary's own records say of how a new heading is divided."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

from authority.formats.marc.fields import MARC21
from authority.formats.marc.headings.coder import elements_of
from authority.formats.marc.headings.reader import field_of, parts_of
from authority.formats.marc.headings.writer import write_heading
from authority.formats.marc.record import indicator1
from authority.names.alignment import Element
from authority.names.parts import SUBDIVISIONS
from authority.names.readings import Precedents
from authority.store import queries
from authority.store.loader import Loader
from authority.store.queries import Filter
from authority.store.search import Search
from authority.store.session import Session
from thesaurus.records import HEADING, RETIRED, SUBDIVISION_MARK, Brief, Label, Part
from thesaurus.text.folding import fold

_SAMPLE = 40
_AS_SUBDIVISION = {type.removesuffix("-subdivision"): type for type in SUBDIVISIONS[1:3]} | {
    "genre": "form-subdivision"
}


class FilePrecedents(Precedents):
    def __init__(self, session: Session, vocabulary: str, was: Sequence[Part] = ()) -> None:
        """`was` are the parts of the heading that is being changed. They count first."""
        self._session, self._vocabulary = session, vocabulary
        self._own = {value: type for type, value in was if type in SUBDIVISIONS}
        self._named, self._used_as = cache(self._find_named), cache(self._find_used_as)

    def _briefs(self, keys: Sequence[int]) -> list[Brief]:
        found = Loader(self._session).briefs(keys)
        return [b for b in found if b.vocabulary == self._vocabulary and b.status != RETIRED]

    def _find_named(self, text: str) -> dict[str, Label]:
        found = self._briefs(queries.with_heading(self._session, text))
        return {brief.kind: brief.label for brief in found if brief.label}

    def name(self, text: str, kind: str) -> tuple[str, Sequence[Element]] | None:
        label = self._named(text).get(kind)
        if label is None or not label.coding:
            return None
        return indicator1(field_of(label)), elements_of(field_of(label), label.language)

    def parts(self, text: str, kind: str) -> Sequence[Part]:
        label = self._named(text).get(kind)
        return parts_of(label, kind) if label else ()

    def is_jurisdiction(self, text: str) -> bool | None:
        if "place" in self._named(text):
            return True
        units = queries.headings_from(self._session, text.removesuffix(".") + ". ", _SAMPLE)
        indicators = Counter(
            indicator1(write_heading("1", brief.label, brief.kind, MARC21))
            for brief in self._briefs(units)
            if brief.kind == "corporate" and brief.label and brief.label.coding
        )
        if indicators:
            return indicators["1"] * 2 > indicators.total()
        return False if "corporate" in self._named(text) else None

    def subdivision(self, text: str) -> str | None:
        kinds = self._named(text)
        declared = [kind for kind in kinds if kind in SUBDIVISIONS]
        implied = [_AS_SUBDIVISION[kind] for kind in kinds if kind in _AS_SUBDIVISION]
        if text in self._own or len(declared) == 1:
            return self._own.get(text) or declared[0]
        return self._used_as(text) or next(iter(declared + implied), None)

    def _find_used_as(self, text: str) -> str | None:
        keys = subdivided_by(self._session, self._vocabulary, text, _SAMPLE)
        held = [(brief.label, brief.kind) for brief in self._briefs(keys) if brief.label]
        # Parts may have been guessed from text, so they count only where there are no subfields.
        divided = [x for x in held if x[0].coding] or [x for x in held if x[0].parts]
        types = Counter(
            part.type
            for label, kind in divided
            for part in parts_of(label, kind)
            if part.type in SUBDIVISIONS and part.value == text
        )
        return types.most_common(1)[0][0] if types else None


def subdivided_by(session: Session, vocabulary: str, text: str, limit: int) -> list[int]:
    """Records whose heading has the text after a dash, among the first that have its words."""
    words = fold(text).split()
    found = Search(session, Filter(vocabulary)).with_words(words, limit) if words else []
    inner = SUBDIVISION_MARK + text + SUBDIVISION_MARK
    return [c.key for c in found if c.role == HEADING and inner in c.text + SUBDIVISION_MARK]
