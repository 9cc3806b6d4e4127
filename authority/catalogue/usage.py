"""Where a heading may stand in a bibliographic record, and under which thesaurus."""

from functools import cache, lru_cache
from typing import NamedTuple

from authority.formats.marc.fields import MARC21, OSZK
from authority.formats.marc.record import MarcRecord
from authority.store import queries
from authority.store.loader import Loader
from authority.store.session import Session
from thesaurus.facts import NO_USE, NODE_LABEL, SUBDIVISION_FORM, USES, uses_of
from thesaurus.records import NAME_KINDS, SUBDIVISION_MARK, Brief
from thesaurus.text.messages import _

NAME, SUBJECT, SERIES, SUBDIVISION = "name", "subject", "series", "subdivision"


class Standing(NamedTuple):
    uses: tuple[str, ...]
    # The codes by which a field may name its thesaurus. The first is the one to write.
    codes: tuple[str, ...]
    # A place's pieces when it subdivides a subject: Hungary, Szeged.
    as_subdivision: tuple[str, ...]


class Usage:
    def __init__(self, session: Session) -> None:
        self._session, self._vocabularies = session, session.vocabularies
        self._is_carried = cache(lambda name, code: queries.has_thesaurus(session, name, code))
        self.of = lru_cache(maxsize=50_000)(self._of)

    def _of(self, brief: Brief) -> Standing:
        key, loader = self._session.key(brief.id or ""), Loader(self._session)
        record, vocabulary = loader.record(key, links=False), self._vocabularies[brief.vocabulary]
        uses = uses_of(record)
        if record.origin == OSZK and record.kind in NAME_KINDS and SUBJECT in uses:
            # A thesaurus's 008 calls all its names subjects only, and libraries use them for both.
            uses = list(dict.fromkeys([NAME, *uses, SERIES]))
        elif NAME in uses and not record.uses:
            # What is usual for a name says nothing of series, but a source's 008/16 may.
            source = loader.sources([key]).get(key, "") * (record.origin == MARC21)
            uses += [SERIES] * (MarcRecord.unpack(source).control("008")[16:17] != "b")
        if SUBDIVISION in uses and SUBDIVISION_MARK in brief.heading and record.origin != MARC21:
            # Köztaurusz keeps a whole subdivided heading in an 18X.
            uses.append(SUBJECT)
        # A vocabulary's code and name speak for all its records, unless some carry it as theirs.
        shared = [
            code
            for code in (vocabulary.code, vocabulary.name)
            if not (record.thesaurus and self._is_carried(vocabulary.name, code))
        ]
        codes = [*shared[:1] * (shared[:1] == [vocabulary.code]), record.thesaurus, *shared]
        form = next((fact.value for fact in record.facts if fact.type == SUBDIVISION_FORM), "")
        pieces = filter(None, form.split(SUBDIVISION_MARK))
        return Standing(tuple(uses), tuple(filter(None, codes)), tuple(pieces))

    def wrong_use(self, brief: Brief, use: str) -> str:
        """Why the heading cannot be used so; "" if it can. No `use` stands for any entry."""
        uses = self.of(brief).uses
        if use in uses or (not use and {NAME, SUBJECT, SERIES}.intersection(uses)):
            return ""
        if NODE_LABEL in uses:
            message = _("“{heading}” is a node label: it only groups terms. Use one under it.")
        elif NO_USE in uses:
            message = _("By its record, “{heading}” cannot be used in a description.")
        else:
            message = _("By its record, “{heading}” may only be used as: {uses}.")
        return message.format(heading=brief.heading, uses=", ".join(_(USES[x]) for x in uses))

    def wrong_thesaurus(self, brief: Brief, system: str) -> str:
        codes, vocabulary = self.of(brief).codes, self._vocabularies[brief.vocabulary]
        if not system or system.casefold() in map(str.casefold, codes):
            return ""
        if vocabulary.code or codes != (vocabulary.name,):
            message = _("The field names the thesaurus “{system}”, but “{heading}” is in “{code}”.")
        else:
            message = _(
                "The field names the thesaurus “{system}”, and the vocabulary of “{heading}” has "
                'no code. If it is that one: rendszo vocabulary "{code}" --code {system}'
            )
        return message.format(system=system, heading=brief.heading, code=codes[0])
