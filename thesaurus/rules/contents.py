"""Rules about what one record holds, apart from its links."""

import re
from collections.abc import Iterator
from contextlib import suppress

from thesaurus.records import EQUIVALENT, FORMER, HEADING, RETIRED, Label, Record
from thesaurus.rules.findings import ERROR, WARNING, Fault, Repair, Rule
from thesaurus.text.folding import nfc, printable, tidy
from thesaurus.text.languages import language_tag, well_formed
from thesaurus.text.messages import _

_HATS = str.maketrans("õôûÕÔÛ", "őőűŐŐŰ")
# How a code page shows the first two bytes of a Latin letter, a dash, or a Greek or Cyrillic word.
_SECOND = "[\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸŚŤŹśťźˇ˘ŁĄŞŻ˛łąşĽ˝ľż]"
_MISREAD = re.compile(
    f"[ÂÃĂ]{_SECOND}|[ÄÅĹ](?![ŠŽšžŁłŚśŻżŤť]){_SECOND}|â[€\x80]|(?:[ÎÏÐÑ]{_SECOND}){{2}}"
)
_HAT = re.compile("[õôûÕÔÛ]")


def _labels(record: Record) -> list[Label]:
    return [label for label in record.labels if label.role != FORMER]


def missing_label(record: Record) -> Iterator[Fault]:
    if record.uri and record.heading == record.uri and record.status != RETIRED:
        message = _("{uri} has no preferred label. Give it a heading.", uri=record.uri)
        yield Fault(message, (record.id,))


def empty_label(record: Record) -> Iterator[Fault]:
    for label in record.labels:
        if not label.text.strip():
            message = _("A heading or variant cannot be empty.")
            yield Fault(message, (record.id,), None if label.role == HEADING else Repair(label))


def several_preferred_labels(record: Record) -> Iterator[Fault]:
    """SKOS S14. MARC's untagged 7XX forms belong to other systems, and are not counted."""
    if len(record.labels) < 2:
        return
    seen: dict[str, Label] = {}
    for label in record.labels:
        untagged = not label.language and record.origin != "skos"
        if label.role == HEADING or (label.role == EQUIVALENT and not untagged):
            first = seen.setdefault(language_tag(label.language), label)
            if first.text != label.text:
                message = _(
                    "“{one}” and “{other}” are both preferred in one language. "
                    "Make one of them a variant.",
                    one=first.text,
                    other=label.text,
                )
                yield Fault(message, (record.id,))


def label_overlap(record: Record) -> Iterator[Fault]:
    """SKOS S13."""
    if len(record.labels) < 2:
        return
    seen: dict[tuple[str, str], Label] = {}
    for label in sorted(_labels(record), key=lambda x: x.role not in (HEADING, EQUIVALENT)):
        first = seen.setdefault((label.text, label.language), label)
        if first.role != label.role and label.role != EQUIVALENT:
            message = _(
                "“{heading}” has “{text}” as two kinds of label. Remove one.",
                heading=record.heading,
                text=label.text,
            )
            yield Fault(message, (record.id,), Repair(label))


def unprintable_character(record: Record) -> Iterator[Fault]:
    for label in record.labels:
        text = label.text
        if label.role == FORMER or text.isprintable() or _MISREAD.search(text):
            continue
        odd = next((c for c in text if c in "\t\n" or not printable(c)), None)
        if odd:
            clean = tidy(printable(text))
            message = _(
                "“{text}” holds the unprintable character U+{code}. Remove it.",
                text=clean,
                code=format(ord(odd), "04X"),
            )
            mended = label._replace(text=clean, parts=(), coding="")
            yield Fault(message, (record.id,), Repair(label, mended) if clean else None)


def wrong_encoding(record: Record) -> Iterator[Fault]:
    """UTF-8 that was once read as a code page: "Ã¤" for "ä". Its odd characters are not to go."""
    for label in record.labels:
        if label.role != FORMER and not label.text.isascii() and _MISREAD.search(label.text):
            right = _decoded(label.text)
            if right:
                message = _("“{text}” is wrongly encoded. It should be “{right}”.")
            elif not label.text.isprintable():
                message = _("“{text}” is wrongly encoded, and part of it is lost. Type it anew.")
            else:
                continue
            mended = label._replace(text=right, parts=(), coding="")
            repair = Repair(label, mended) if right else None
            yield Fault(
                message.format(text=printable(label.text), right=right), (record.id,), repair
            )


def _decoded(text: str) -> str:
    for code_page in ("cp1252", "cp1250"):
        with suppress(UnicodeError):
            pieces = (c.encode("latin-1" if "\x80" <= c <= "\x9f" else code_page) for c in text)
            right = nfc(b"".join(pieces).decode())
            return _decoded(right) or right if _MISREAD.search(right) else right
    return ""


def bad_language_tag(record: Record) -> Iterator[Fault]:
    for label in record.labels:
        tag = label.language
        if len(tag) in (0, 2) and (not tag or tag.isalpha()):
            continue
        right = language_tag(tag)
        if label.role != FORMER and (not well_formed(tag) or right != tag.lower()):
            message = _(
                "“{text}” has the language tag “{tag}”. Use a tag such as “{right}”.",
                text=label.text,
                tag=tag,
                right=right or "hu",
            )
            repair = Repair(label, label._replace(language=right)) if right else None
            yield Fault(message, (record.id,), repair)


def wrong_accent(record: Record) -> Iterator[Fault]:
    """Old fonts had õ and û for ő and ű. A foreign name may be right, so it is not repaired."""
    label = record.labels[0]
    if _HAT.search(label.text) and language_tag(label.language) == "hu":
        message = _(
            "“{text}” has a letter that Hungarian lacks. Is it “{right}”?",
            text=label.text,
            right=label.text.translate(_HATS),
        )
        yield Fault(message, (record.id,))


def mapping_clash(record: Record) -> Iterator[Fault]:
    """SKOS S46."""
    for mapping in record.mappings:
        exact = (other.uri for other in record.mappings if other.match == "exact")
        if mapping.match in ("broad", "narrow", "related") and mapping.uri in exact:
            message = _(
                "“{heading}” maps to {uri} both exactly and otherwise. Keep one mapping.",
                heading=record.heading,
                uri=mapping.uri,
            )
            yield Fault(message, (record.id,))


RULES: tuple[Rule[Record], ...] = (
    Rule("missing-label", ERROR, missing_label),
    Rule("empty-label", ERROR, empty_label),
    Rule("several-preferred-labels", ERROR, several_preferred_labels),
    Rule("label-overlap", ERROR, label_overlap),
    Rule("unprintable-character", ERROR, unprintable_character),
    Rule("mapping-clash", ERROR, mapping_clash),
    Rule("bad-language-tag", WARNING, bad_language_tag),
    Rule("wrong-encoding", WARNING, wrong_encoding),
    Rule("wrong-accent", WARNING, wrong_accent),
)
