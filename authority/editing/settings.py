"""A vocabulary's settings, and user-defined relations."""

import re
from collections.abc import Mapping
from copy import deepcopy

from authority.editing import collections
from authority.editing.editor import Editor
from authority.formats.tables.fields import find_field
from authority.rules.check import DEFAULT_SEVERITIES
from authority.store import links
from thesaurus.choices import checked_tag, choice
from thesaurus.errors import RefusedError
from thesaurus.relations import BROADER, OWN, RELATED, pair
from thesaurus.rules.findings import SEVERITIES
from thesaurus.text.folding import printable, tidy
from thesaurus.text.messages import _
from thesaurus.vocabulary import (
    BRACKET_STYLES,
    DIALECTS,
    DUBLIN_CORE,
    FILING_ORDERS,
    TRADITIONS,
    Vocabulary,
)

_CHOICES = {
    "dialect": DIALECTS,
    "filing": FILING_ORDERS,
    "brackets": BRACKET_STYLES,
    "tradition": TRADITIONS,
}
_URI = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:[^\s<>\"{}|^`\\]+")
_CODE = re.compile(r"[A-Za-z][A-Za-z0-9-]*")


def checked_uri(uri: str) -> str:
    if not _URI.fullmatch(uri):
        raise RefusedError(_("“{uri}” is not a URI such as https://example.org/terms/.", uri=uri))
    return uri


def configure(
    editor: Editor,
    name: str,
    settings: Mapping[str, str | None],
    description: Mapping[str, str],
    severities: Mapping[str, str],
) -> None:
    vocabulary = deepcopy(editor.session.vocabularies.get(name)) or Vocabulary(name, "hu")
    for setting, value in settings.items():
        if value is not None:
            setattr(vocabulary, setting, _checked(setting, tidy(value)))
    for element, text in description.items():
        vocabulary.description[choice(element, DUBLIN_CORE, RefusedError)] = printable(text).strip()
    for rule, severity in severities.items():
        choice(rule, DEFAULT_SEVERITIES, RefusedError)
        vocabulary.severities[rule] = choice(severity, SEVERITIES, RefusedError)
    collections.rebase(
        editor, editor.session.vocabularies.get(name, vocabulary).base, vocabulary.base
    )
    editor.put_vocabulary(vocabulary)
    editor.change.subject = name


def _checked(setting: str, value: str) -> str:
    if setting in _CHOICES:
        return choice(value, _CHOICES[setting], RefusedError)
    if setting == "base_uri":
        return value and checked_uri(value) + "/" * value[-1].isalnum()
    if setting == "language":
        return checked_tag(value, RefusedError)
    if setting == "agency" and not re.fullmatch(r"[\w:/-]*", value):
        raise RefusedError(_("An agency code has only letters, digits and hyphens: HuBpOSK."))
    return value


def define_relation(editor: Editor, hierarchical: bool, *directions: tuple[str, ...]) -> None:
    """Each direction is (code, Hungarian label, English label, $w, URI)."""
    relations = editor.session.relations
    if hierarchical and len(directions) == 1:
        raise RefusedError(_("A hierarchical relation needs an inverse with a code of its own."))
    rows, taken = [], set[str]()
    for code, hungarian, english, w, uri in directions:
        if not _CODE.fullmatch(code):
            raise RefusedError(_("A relation's code has only plain letters, digits and hyphens."))
        if w and not re.fullmatch("[a-z]", w):
            raise RefusedError(_("A $w code is one lower-case letter."))
        uri = checked_uri(uri or OWN + code)
        claims = {code.casefold(): find_field(code, relations) or relations.get(code)}
        claims |= {uri: relations.by_uri.get(uri)} | (
            {f"$w {w}": relations.by_oszk.get(w)} if w else {}
        )
        for name, holder in claims.items():
            if holder or name in taken:
                raise RefusedError(_("“{name}” is in use already. Choose another.", name=name))
            taken.add(name)
        rows.append(
            (
                code,
                "",
                tidy(hungarian or english or code),
                tidy(english or hungarian or code),
                w,
                uri,
            )
        )
    family = BROADER if hierarchical else RELATED
    for relation in pair(family, rows[0], rows[1] if rows[1:] else None, built_in=False):
        editor.put_relation(relation)
    editor.change.subject = rows[0][0]


def remove_relation(editor: Editor, name: str) -> None:
    relations = editor.session.relations
    relation = relations.find(name)
    both = dict.fromkeys((relation, relations[relation.inverse]))
    if relation.built_in or any(links.is_used(editor.session, held.code) for held in both):
        raise RefusedError(_("Only a relation of your own that no link uses can be removed."))
    for held in both:
        editor.put_relation(held, removed=True)
    editor.change.subject = relation.code
