"""The heading fields of a MARC bibliographic record, judged and corrected."""

from typing import NamedTuple

from authority.catalogue.fields import heading_field, identifier
from authority.catalogue.heading_parts import NAME_TAGS, TAGS, Parts, parts_of
from authority.catalogue.punctuation import Style
from authority.catalogue.verdicts import (
    CORRECTABLE,
    Judge,
    Used,
    Verdict,
    match_key,
    without_closing_mark,
)
from authority.formats.marc.fields import OSZK
from authority.formats.marc.record import (
    MarcRecord,
    Subfield,
    block_of,
    data_field,
    heading_tag,
    indicator1,
    indicator2,
    subfields,
    tag_of,
    value,
    with_subfields,
)
from authority.formats.marc.unicode_form import as_the_source_spells
from thesaurus.records import SUBDIVISION_MARK, Brief
from thesaurus.text.messages import _
from thesaurus.vocabulary import RDA, Vocabulary

# A corrected name may make its title a variant, and so on. No real heading needs more turns.
_MOST_TURNS = 8


class Outcome(NamedTuple):
    used: Used
    verdict: Verdict
    # The fields in its place.
    fields: list[str]


class Corrector:
    def __init__(
        self, judge: Judge, vocabularies: dict[str, Vocabulary], dialect: str, link: bool
    ) -> None:
        self._judge, self._vocabularies = judge, vocabularies
        self._dialect, self._link = dialect, link
        self._style = Style(dialect, None, False)

    def outcomes(self, record: MarcRecord) -> dict[int, Outcome]:
        """By the places of the fields."""
        self._style, found = Style.of(record, self._dialect), {}
        for at, field in enumerate(record.fields):
            if tag_of(field) in TAGS and (parts := parts_of(field)):
                found[at] = Outcome(
                    parts.used, self._reported(field, parts), self._corrected(field)
                )
        names = [
            (record.fields[at], x.fields[0])
            for at, x in found.items()
            if record.fields[at][0] == "1"
        ]
        for at, field in enumerate(record.fields) if len(names) == 1 else ():
            if tag_of(field) == "240" and (outcome := self._uniform_title(field, *names[0])):
                found[at] = outcome
        unchanged = [x.fields[0] for at, x in found.items() if x.fields == [record.fields[at]]]
        seen = set(map(_sameness, unchanged))
        for at, outcome in found.items():
            if outcome.fields != [record.fields[at]]:
                # A correction leaves no field twice. What was twice before is not its business.
                was = _sameness(record.fields[at])
                new = [x for x in outcome.fields if _sameness(x) not in seen - {was}]
                seen.update(map(_sameness, new))
                outcome.fields[:] = as_the_source_spells(new, record.fields)
        return dict(sorted(found.items()))

    def _reported(self, field: str, parts: Parts) -> Verdict:
        main, subdivision = self._judge.judge(parts.used), self._judge.subdivision(parts.used)
        verdict = subdivision if subdivision and main.status == "authorised" else main
        if verdict.status in CORRECTABLE and not self._applied(field, parts, verdict):
            reason = _("This field cannot hold that, so correct it by hand.")
            return verdict._replace(reason=f"{verdict.reason} {reason}")
        if subdivision and verdict is main:
            return verdict._replace(reason=f"{verdict.reason} {subdivision.reason}")
        return verdict

    def _corrected(self, field: str, turns: int = _MOST_TURNS) -> list[str]:
        parts = parts_of(field)
        if parts is None or not turns:
            return [field]
        main = self._judge.judge(parts.used)
        for verdict in (main, main.status != "ambiguous" and self._judge.subdivision(parts.used)):
            if verdict and (fields := self._applied(field, parts, verdict)) and fields != [field]:
                return [last for one in fields for last in self._corrected(one, turns - 1)]
        if self._link and main.status == "authorised" and main.pieces:
            return [self._linked(field, main.candidates[0], ())]
        return [field]

    def _applied(self, field: str, parts: Parts, verdict: Verdict) -> list[str]:
        """Nothing if the verdict calls for no correction, or for one that the field cannot take."""
        if verdict.status not in CORRECTABLE:
            return []
        span, targets = verdict.pieces, verdict.candidates
        places = [at for n in span for at in parts.pieces[n]] or parts.starts[verdict.start]
        if span.start:
            return self._subdivided(field, places, len(span), targets)
        block, tag = block_of(field), tag_of(field)
        headings = [heading_field(block, brief, self._dialect) for brief in targets]
        if "place" in parts.used.kinds[1:] and heading_tag(headings[0]) == "51":
            headings = [data_field(tag, "1 ", subfields(headings[0])), *headings[1:]]
        if _says_too_much(field, parts, places, headings[0]):
            return []
        # Only a whole subject can become several fields, or change its kind.
        if block != "6" or not span:
            is_a_work = "\x1ft" in headings[0] and not any(c == "t" for c, _t in subfields(field))
            if targets[1:] or tag_of(headings[0]) != tag or is_a_work:
                return []
        elif not TAGS.issuperset(map(tag_of, headings)):
            return []
        return [
            self._linked(new, brief, parts.used.identifiers) if span else new
            for heading, brief in zip(headings, targets, strict=True)
            for new in [self._with_heading(field, places, heading, brief)]
        ]

    def _with_heading(self, field: str, places: list[int], heading: str, brief: Brief) -> str:
        hungarian = bool(brief.label and brief.label.language == "hu")
        content = self._style.heading(subfields(heading), heading_tag(heading), hungarian)
        first, second = indicator1(field), indicator2(field)
        # An indicator is the heading's if it tells the form of a name, or the length of an article.
        if tag_of(heading) == "830":
            second = indicator2(heading)
        elif tag_of(heading) != tag_of(field) or heading_tag(field) == "30":
            first = indicator1(heading)
        elif heading_tag(field) in NAME_TAGS and self._dialect != OSZK:
            first = indicator1(heading).strip() or first
        return data_field(tag_of(heading), first + second, self._replaced(field, places, content))

    def _replaced(self, field: str, places: list[int], new: list[Subfield]) -> list[Subfield]:
        old, (code, last) = subfields(field), new[-1]
        title = next((n for n, at in enumerate(places) if old[at][0] == "t"), 0)
        work = next((n for n, subfield in enumerate(new) if subfield[0] == "t"), 0)
        if title and work and places[title] > places[title - 1] + 1:
            # A relator stands between the name and the title, and stays there.
            field = with_subfields(field, self._replaced(field, places[title:], new[work:]))
            name = [*new[: work - 1], (new[work - 1][0], without_closing_mark(new[work - 1][1]))]
            return self._replaced(field, places[:title], name)
        new = [*new[:-1], (code, last + self._style.mark_after(field, places[-1], last))]
        rest = (subfield for at, subfield in enumerate(old) if at > places[0] and at not in places)
        return [*old[: places[0]], *new, *rest]

    def _subdivided(
        self, field: str, places: list[int], length: int, targets: tuple[Brief, ...]
    ) -> list[str]:
        code, target = subfields(field)[places[0]][0], targets[0]
        pieces = self._judge.usage.of(target).as_subdivision
        is_rda = self._vocabularies[target.vocabulary].coding_tradition == RDA
        # "Szeged (Hungary)" subdivides as Hungary, then Szeged: only its record can say so.
        is_indirect = target.kind == "place" and (length > 1 or (is_rda and "(" in target.heading))
        is_there = match_key(target.heading) in (_key([one]) for one in subfields(field))
        if targets[1:] or is_there or (is_indirect and not pieces):
            return []
        new = [(code, piece) for piece in pieces or target.heading.split(SUBDIVISION_MARK)]
        if target.kind.endswith("-subdivision") and new[1:]:
            new[1:] = subfields(heading_field("6", target, self._dialect))[1:]
        return [with_subfields(field, self._replaced(field, places, new))]

    def _linked(self, field: str, brief: Brief, of_old_heading: tuple[str, ...]) -> str:
        """With the record's $0. Those that it has outlived go; any others stay."""
        content, is_linked = [], False
        for code, text in subfields(field):
            named = self._judge.numbers.named(text.strip()) if code == "0" else None
            if named and named.is_control_number:
                is_its = named.successor.id == brief.id
                is_linked = is_linked or (is_its and named.is_current)
                is_outlived = text.strip() in of_old_heading and named.record.status != "authorised"
                if (is_its and not named.is_current) or (is_outlived and not is_its):
                    continue
            elif code == "0" and self._judge.numbers.is_of_another(text.strip(), brief):
                # It may number the whole of a heading that the file has only the start of.
                is_linked = True
            content.append((code, text))
        if not is_linked:
            number = identifier(brief, self._vocabularies[brief.vocabulary], self._dialect)
            last = max(at for at, (code, _text) in enumerate(content) if code.isalpha())
            after = (at for at, (code, _text) in enumerate(content) if code == "2" and at > last)
            content.insert(next(after, len(content)), ("0", number))
        return with_subfields(field, content)

    def _uniform_title(self, title: str, *names: str) -> Outcome | None:
        """A 240 is the title of a work whose name is in the 1XX, corrected or not."""
        for name in dict.fromkeys(names[::-1]) if heading_tag(names[0]) in NAME_TAGS else ():
            own = _main(name)
            work = [("t" if code == "a" else code, text) for code, text in subfields(title)]
            parts = parts_of(whole := data_field("7" + name[1:5], "", [*own, *work]))
            verdict = self._judge.judge(parts.used) if parts else None
            if not (parts and verdict and verdict.candidates):
                continue
            if not verdict.pieces and len(parts.starts[verdict.start]) <= len(own):
                continue
            (new, *others) = self._corrected(whole)
            content = subfields(new)
            at = next((at for at, (code, _text) in enumerate(content) if code == "t"), 0)
            if others or not at or _key(content[:at]) != _key(_main(names[1])):
                reason = _("The work is entered under another name. Correct it by hand.")
                return Outcome(
                    parts.used, verdict._replace(status="ambiguous", reason=reason), [title]
                )
            before = [subfield for subfield in content[:at] if subfield[0] in "68"]
            field = with_subfields(title, [*before, ("a", content[at][1]), *content[at + 1 :]])
            article = dict(work)["t"][
                : int(indicator2(title)) if indicator2(title).isdigit() else 0
            ]
            if not content[at][1].startswith(article):
                # The article that the indicator counted has gone with the old title.
                field = data_field(tag_of(title), indicator1(title) + "0", subfields(field))
            return Outcome(parts.used, verdict, [field])
        return None


def _says_too_much(field: str, parts: Parts, places: list[int], heading: str) -> bool:
    """A variant of one translation, or of one meeting of a series, may be written without its
    language or number. That does not make every field with that text the same one."""
    content = subfields(field)
    rest = [content[at] for at in parts.pieces[0] if at > places[-1]]
    had = {content[at][0] for at in places}
    added = [subfield for subfield in subfields(heading) if subfield[0] not in had]
    telling = "l" + "nd" * (heading_tag(field) in ("10", "11") and "t" not in had)
    repeats = any(code in "kfso" and code in dict(rest) for code, _text in added)
    repeats = repeats or any(_key([one]) == _key([other]) for one in rest for other in added)
    return repeats or any(code in telling for code, _text in added)


def _main(field: str) -> list[Subfield]:
    parts = parts_of(field)
    return [subfields(field)[at] for at in parts.pieces[0]] if parts else []


def _key(content: list[Subfield]) -> tuple[str, ...]:
    return match_key(" ".join(text for code, text in content if code not in "0168"))


def _sameness(field: str) -> tuple[object, ...]:
    """A field with a link to another script is never the same as another."""
    return field[:5], _key(subfields(field)), value(field, "6")
