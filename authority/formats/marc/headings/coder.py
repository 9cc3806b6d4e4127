"""Coding a heading: a new one as its vocabulary's tradition would, a changed one as it was."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from authority.formats.marc.fields import CODE_OF_SUBDIVISION, MARC21, OSZK, TAG_OF_KIND
from authority.formats.marc.headings.punctuation import shown, unpunctuated
from authority.formats.marc.headings.reader import (
    coded_tag,
    field_of,
    kind_of,
    parts_of,
    read_heading,
    with_coding,
)
from authority.formats.marc.headings.typed_fields import TypedField, typed_heading
from authority.formats.marc.headings.writer import non_filing_indicator, write_heading
from authority.formats.marc.record import (
    Subfield,
    data_field,
    heading_tag,
    indicator1,
    indicator2,
    overwrite,
    subfields,
    with_subfields,
)
from authority.formats.marc.syntaxes.mnemonic import displayed
from authority.names import rda
from authority.names.alignment import Aligned, Element, align
from authority.names.labels import (
    checked_parts,
    leading_article,
    msz_parts,
    rda_text,
    realigned_parts,
)
from authority.names.msz import split_outside_brackets
from authority.names.msz_punctuation import format_heading, style_of
from authority.names.parts import SUBDIVISIONS
from authority.names.readings import Precedents, Reading
from authority.names.subdivisions import subdivisions_of
from thesaurus.errors import RefusedError
from thesaurus.records import SUBDIVISION_MARK, Label, Part
from thesaurus.text.folding import NON_FILING_END, NON_FILING_START, split_non_filing, tidy
from thesaurus.text.messages import _
from thesaurus.vocabulary import GND, MSZ_PLAIN, RDA, Vocabulary

Heading = str | Sequence[Part]

_ONLY_RDA = {
    "person": re.compile(r"[^(]*(?:\([^()]*\))?[^(]*, (?:[a-z.]+ )?-?\d{3}"),
    "meeting": re.compile(r".*\(\d\w* : "),
}
_PLAIN = ("topic", "place")
_SPACED_DATES = re.compile(r"(?<=, \d{4}) – (?=\d{4}\b)")
_UNMARKED = str.maketrans("", "", NON_FILING_START + NON_FILING_END)


class Coded(NamedTuple):
    label: Label
    kind: str
    # The field, if the cataloguer gave one: it may hold more than the label does.
    typed: TypedField | None = None
    # A sentence for each other reading that the text allows.
    doubts: tuple[str, ...] = ()


class Coder:
    def __init__(self, vocabulary: Vocabulary, precedents: Precedents | None = None) -> None:
        self._vocabulary, self._precedents = vocabulary, precedents or Precedents()
        self._tradition = vocabulary.coding_tradition

    def code(self, heading: Heading, kind: str, language: str, was: Label | None = None) -> Coded:
        """`was` is the label that this one is an edit of."""
        if not isinstance(heading, str):
            return self._from_parts(checked_parts(heading), kind, language, was)
        if typed := typed_heading(heading, self._vocabulary):
            return self._from_field(typed, kind, language)
        text, skip = split_non_filing(tidy(heading))
        if not text:
            return Coded(Label("", language=language), kind)
        plain = Label(
            text, language=language, non_filing=skip or _article(text, kind, language, was)
        )
        reading = Reading(self._precedents)
        label = self._read(plain, kind, was, reading)
        others = (Reading(self._precedents, guess) for guess in range(reading.guesses))
        doubts = [self._doubt(label, self._read(plain, kind, was, one), kind) for one in others]
        if label.coding == data_field(TAG_OF_KIND[kind], "  ", [("a", text)]) and kind in _PLAIN:
            # As reading has it: the text alone says all of such a heading.
            label = label if SUBDIVISION_MARK in text else label._replace(coding="")
        return Coded(label, kind, None, tuple(dict.fromkeys(filter(None, doubts))))

    @property
    def is_msz(self) -> bool:
        return self._tradition not in (RDA, GND)

    def parts(self, text: str, kind: str, was: Label | None) -> tuple[Part, ...]:
        """The parts of a text that may still be half typed."""
        try:
            coded = self.code(text, kind, was.language if was else self._vocabulary.language, was)
        except RefusedError:
            return ()
        return parts_of(coded.label, coded.kind)

    def _doubt(self, label: Label, other: Label, kind: str) -> str:
        for dialect in (self._vocabulary.dialect or MARC21, OSZK):
            taken, left = (displayed(write_heading("1", x, kind, dialect)) for x in (label, other))
            if taken != left:
                return _(
                    "“{text}” is read as {taken}. If you mean {other}, type that as the heading.",
                    text=label.text,
                    taken=taken,
                    other=left,
                )
        return ""

    def _from_field(self, typed: TypedField, kind: str, language: str) -> Coded:
        dialect, field = typed
        # One tag may stand for two kinds, and only MARC 21 marks a family.
        unsaid = kind in ("family", "other") and (TAG_OF_KIND[kind], " ") == (
            heading_tag(field),
            indicator1(field),
        )
        kind = kind if unsaid else kind_of(field)
        label = read_heading(field, dialect, language)
        if dialect == MARC21 and heading_tag(field) in ("00", "10", "11", "30"):
            at = 4 if kind == "title" else 3
            usual = write_heading("1", self.code(label.text, kind, language).label, kind, MARC21)
            field = overwrite(field, at, field[at].strip() or usual[at])
        return Coded(coded_label(field, dialect, language), kind, TypedField(dialect, field))

    def _from_parts(
        self, parts: tuple[Part, ...], kind: str, language: str, was: Label | None
    ) -> Coded:
        text = self.text_of(parts, kind, was)
        if self._has_rda_punctuation(kind, was):
            label = self.code(text, kind, language, was).label
            return Coded(_with_subdivisions(label, parts), kind)
        label = Label(text, language=language, parts=parts)
        label = self._msz(label._replace(non_filing=_article(text, kind, language, was)), kind)
        if was and was.coding:
            field = write_heading("1", label, kind, MARC21)
            same_tag = coded_tag(was) if kind_of(field_of(was)) == kind else heading_tag(field)
            first = (
                indicator1(field_of(was))
                if same_tag == "10" == coded_tag(was)
                else indicator1(field)
            )
            label = with_coding(
                label, data_field("1" + same_tag, first + indicator2(field), subfields(field))
            )
        field = write_heading("1", label, kind, OSZK)
        return Coded(label, kind, TypedField(OSZK, field) if was else None)

    def text_of(self, parts: Sequence[Part], kind: str, was: Label | None = None) -> str:
        """The heading that some parts make, punctuated as the vocabulary or the old one is."""
        if not self._has_rda_punctuation(kind, was):
            return format_heading(parts, kind, self._vocabulary.brackets)
        return (
            rda_text(parts, kind, was.text, parts_of(was, kind)) if was else rda_text(parts, kind)
        )

    def _has_rda_punctuation(self, kind: str, was: Label | None) -> bool:
        foreign = was and was.coding and not style_of(was.text, parts_of(was, kind), kind)
        return bool(foreign) or not self.is_msz

    def _read(self, plain: Label, kind: str, was: Label | None, reading: Reading) -> Label:
        text, only_rda = plain.text, _ONLY_RDA.get(kind)
        if not self.is_msz or (only_rda and only_rda.match(text)):
            tag = coded_tag(was) if was and was.coding else TAG_OF_KIND[kind]
            first, parsed = _rda(plain, "event" if tag == "47" else kind, reading)
            if tag[0] == "8":
                parsed[0] = parsed[0]._replace(code=CODE_OF_SUBDIVISION[kind])
            label = self._new(plain, tag, " " if tag == "47" else first, parsed)
        else:
            parts = msz_parts(text, kind, plain.language, reading)
            label = self._msz(plain._replace(parts=parts), kind)
            field = write_heading("1", label, kind, MARC21)
            first, parsed = indicator1(field), elements_of(field, plain.language)
        if was is None:
            return label
        if was.parts and label.parts:
            parts = realigned_parts(text, label.parts, was.text, was.parts, kind)
            label = self._msz(label._replace(parts=parts, coding=""), kind)
        if not was.coding:
            return label
        if self._tradition == GND and coded_tag(was) != "00":
            parsed = [
                Element(*s, e.sure, e.never) for e in parsed for s in _with_additions([e[:2]])
            ]
        changed = self._changed(was, plain, first, parsed)
        keeps_parts = was.parts and changed.text == text
        return changed._replace(parts=label.parts) if keeps_parts else changed

    def _msz(self, label: Label, kind: str) -> Label:
        """Parts say all, but that a body is a jurisdiction or that no punctuation is stored."""
        field = write_heading("1", label, kind, MARC21)
        content = subfields(field)
        governs = kind == "corporate" and content[1:]
        if governs and self._precedents.is_jurisdiction(content[0][1].removesuffix(".")):
            label = with_coding(label, field := data_field("110", "1 ", content))
        if self._tradition == MSZ_PLAIN and content[1:]:
            content = unpunctuated(content, heading_tag(field), True, range(len(content)))
            label = with_coding(label, with_subfields(field, content))
        return label

    def _new(self, plain: Label, tag: str, first: str, parsed: Sequence[Element]) -> Label:
        content = [(e.code, _without_dash(e.text)) for e in parsed]
        if self._tradition == GND:
            content = content if tag == "00" else _with_additions(content)
            content = unpunctuated(content, tag, plain.language == "hu", range(len(content)))
        second = non_filing_indicator(plain.text[: plain.non_filing]) if tag == "30" else " "
        for attempt in (content, [(content[0][0], plain.text)]):
            label = coded_label(
                data_field("1" + tag, first + second, attempt), MARC21, plain.language
            )
            if label.text == plain.text:
                break
        return label._replace(non_filing=plain.non_filing)

    def _changed(self, was: Label, plain: Label, first: str, parsed: Sequence[Element]) -> Label:
        tag, hungarian = coded_tag(was), plain.language == "hu"
        stored, old = subfields(was.coding), elements_of(field_of(was), was.language)
        aligned = align(old, parsed, "vxyz")
        # Which of the old subfields left their punctuation to the display.
        bare = [_visible(e.text) != _visible(s[1]) for e, s in zip(old, stored, strict=True)]
        if any(bare) or (not old[1:] and self._tradition in (GND, MSZ_PLAIN)):
            bare = [
                own or s[1].rstrip()[-1] not in ",.:;" for own, s in zip(bare, stored, strict=True)
            ]
        places = [at for at, one in enumerate(aligned) if bare[-1 if one.was is None else one.was]]
        content = [(code, _without_dash(text)) for code, text, _place in aligned]
        content = unpunctuated(content, tag, hungarian, places)
        for at, (code, text, place) in enumerate(aligned):
            if place is not None:
                # Tidying the typed text must not reach subfields that the edit left alone.
                untouched = tidy(old[place].text) == text and tidy(was.text) != plain.text
                marked = _with_non_filing_marks(content[at][1], stored[place][1])
                content[at] = code, stored[place][1] if untouched else marked
        indicators = _first_indicator(was, old, aligned, first) + indicator2(field_of(was))
        if tag == "30" and plain.text[: plain.non_filing] != was.text[: was.non_filing]:
            is_marked = NON_FILING_START in content[0][1]
            article = "" if is_marked else plain.text[: plain.non_filing]
            indicators = indicators[0] + non_filing_indicator(article)
        return coded_label(data_field("1" + tag, indicators, content), MARC21, plain.language)


def elements_of(field: str, language: str) -> list[Element]:
    content = subfields(field)
    texts = shown(content, heading_tag(field), language == "hu")
    return [
        Element(code, text.translate(_UNMARKED), sure=code not in "xc")
        for (code, _stored), text in zip(content, texts, strict=True)
    ]


def fits(label: Label, kind: str) -> bool:
    """Whether the label has a coding or parts, and they give its text."""
    if label.coding:
        return read_heading(field_of(label), MARC21, label.language).text == label.text
    return bool(label.parts and style_of(label.text, label.parts, kind))


def coded_label(field: str, dialect: str, language: str) -> Label:
    """The field's label, with a coding even where reading leaves that to be understood."""
    label = read_heading(field, dialect, language)
    if dialect == OSZK:
        return label._replace(parts=label.parts or (Part("name", label.text),))
    return label if label.coding else with_coding(label, with_subfields(field, [("a", label.text)]))


def _rda(plain: Label, kind: str, reading: Reading) -> rda.Divided:
    protected = _SPACED_DATES.sub("\0", plain.text) if kind == "person" else plain.text
    main, *tail = (
        piece.replace("\0", " – ") for piece in split_outside_brackets(protected, SUBDIVISION_MARK)
    )
    first, found = rda.divide(main, kind, reading)
    for type, text, sure, never in subdivisions_of(tail, plain.language or "en", reading):
        found[-1] = found[-1]._replace(text=found[-1].text + SUBDIVISION_MARK.rstrip())
        code, *others = (CODE_OF_SUBDIVISION[one] for one in (type, *never))
        found.append(Element(code, text, sure, tuple(others)))
    whole = " ".join(element.text for element in found) == plain.text
    return first, found if whole else [Element("a", plain.text)]


def _article(text: str, kind: str, language: str, was: Label | None) -> int:
    """How much of the text does not file. What its cataloguer decided for the old one stands."""
    if was and len(text.split()) == len(was.text.split()):
        skip = was.non_filing
        if not skip or text[skip - 1 : skip] == was.text[skip - 1] or " " not in text:
            return skip
        if was.text[skip - 1] == " ":
            return text.index(" ") + 1
    if was and text.startswith(was.text[: was.non_filing] or was.text.partition(" ")[0] + " "):
        return was.non_filing
    return leading_article(text, kind, language)


def _first_indicator(
    was: Label, old: Sequence[Element], new: Sequence[Aligned], parsed: str
) -> str:
    """The old one, unless the entry element is another or a name was turned round."""
    held = indicator1(field_of(was))
    if coded_tag(was) not in ("00", "10") or held == "3":
        return held
    inverted = (", " in old[0].text) != (", " in new[0].text) and coded_tag(was) == "00"
    governs = coded_tag(was) == "10" and len(old) == 1 < len(new)
    return parsed if inverted or governs or new[0].was != 0 else held


def _with_subdivisions(label: Label, parts: Sequence[Part]) -> Label:
    types = {
        part.value: CODE_OF_SUBDIVISION[part.type] for part in parts if part.type in SUBDIVISIONS
    }
    first, *rest = subfields(label.coding)
    content = [(types.get(text, code) if code in "vxyz" else code, text) for code, text in rest]
    return with_coding(label, with_subfields(field_of(label), [first, *content]))


def _with_additions(content: list[Subfield]) -> list[Subfield]:
    """The GND has a qualifier in a $g of its own."""
    divided: list[Subfield] = []
    for code, text in content:
        found = re.fullmatch(r"([^()]+) (\([^()]+\)\.?)", text) if code in "abt" else None
        divided += [(code, found[1]), ("g", found[2])] if found else [(code, text)]
    return divided


def _without_dash(text: str) -> str:
    return text.removesuffix(SUBDIVISION_MARK.rstrip())


def _visible(text: str) -> str:
    return tidy(_without_dash(text).translate(_UNMARKED))


def _with_non_filing_marks(text: str, stored: str) -> str:
    for skipped in re.findall(f"{NON_FILING_START}(.+?){NON_FILING_END}", stored):
        word = rf"(?<![\w{NON_FILING_START}]){re.escape(skipped)}" + r"\b" * skipped[-1].isalpha()
        text = re.sub(word, rf"{NON_FILING_START}\g<0>{NON_FILING_END}", text, count=1)
    return text
