"""Making a label from what a cataloguer types: text, or parts."""

import re
from collections.abc import Sequence

from authority.names.formatting import format_heading
from authority.names.parsing import parse_heading
from authority.names.parts import NAME, PART_TYPES
from thesaurus.records import HEADING, Label, Part
from thesaurus.text.errors import RefusedError
from thesaurus.text.folding import split_non_filing, tidy
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary

_ARTICLES = {
    "hu": re.compile(r"Az? "),
    "en": re.compile(r"(?:The|An?) "),
    "de": re.compile(r"(?:Der|Die|Das) "),
    "fr": re.compile(r"(?:Les?|La) |L['’]"),
}


def make_label(
    heading: str | Sequence[Part], kind: str, vocabulary: Vocabulary, role: str = HEADING
) -> Label:
    if isinstance(heading, str):
        # The asterisk of a subject entry is no part of the heading.
        text, skip = split_non_filing(re.sub(r"^\* ?(?=\w)", "", tidy(heading)))
        parts = parse_heading(text, kind)
    else:
        parts = _checked(heading)
        text, skip = format_heading(parts, kind, vocabulary.brackets), 0
    skip = skip or leading_article(text, kind, vocabulary.language)
    return Label(text, role, vocabulary.language, parts, non_filing=skip)


def leading_article(text: str, kind: str, language: str) -> int:
    articles = _ARTICLES.get(language or "hu") if kind == "title" else None
    found = articles.match(text) if articles else None
    return found.end() if found else 0


def _checked(given: Sequence[Part]) -> tuple[Part, ...]:
    parts = tuple(Part(type, tidy(value)) for type, value in given if value.strip())
    for part in parts:
        if part.type not in PART_TYPES:
            known = ", ".join(PART_TYPES)
            raise RefusedError(
                _("There is no part “{name}”. The parts are: {known}.", name=part.type, known=known)
            )
    if not parts or parts[0].type != NAME:
        raise RefusedError(_("A heading starts with its entry element (the part “name”)."))
    return parts
