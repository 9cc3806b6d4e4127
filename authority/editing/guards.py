"""Whether an edit would make a new fault. Import accepts faults; editing does not add to them."""

from typing import NamedTuple

from authority.rules.msz_3440 import MSZ_3440
from authority.store import queries
from authority.store.loader import Loader
from authority.store.session import Session
from thesaurus.errors import RefusedError
from thesaurus.records import REFERENCE, RETIRED, Record
from thesaurus.rules import contents, evidence
from thesaurus.rules.findings import ERROR, OFF
from thesaurus.text.messages import _


class Objection(NamedTuple):
    reason: str
    keys: list[int]


def refuse(objection: Objection | None) -> None:
    if objection:
        raise RefusedError(objection.reason)


def namesake(session: Session, record: Record, text: str) -> int | None:
    """Another live record of the same vocabulary and kind with this heading."""
    own = session.key(record.id)
    keys = [key for key in queries.with_same_heading(session, text) if key != own]
    for key, other in zip(keys, Loader(session).briefs(keys), strict=True):
        alike = (other.vocabulary, other.kind) == (record.vocabulary, record.kind)
        if alike and other.status != RETIRED:
            return key
    return None


def duplicate_objection(session: Session, record: Record) -> Objection | None:
    live = record.status != RETIRED and not record.deleted
    if live and (key := namesake(session, record, record.heading)):
        reason = _(
            "“{heading}” is already in the file as {id}. Add a qualifier to tell the two apart.",
            heading=record.heading,
            id=session.public(key),
        )
        return Objection(reason, [key])
    return None


def content_faults(session: Session, old: Record | None, new: Record) -> list[str]:
    """The errors that `new` has and `old` did not. A new heading must also follow MSZ 3440."""
    severities = session.all_vocabularies[new.vocabulary].severities
    found = []
    for rule in (*contents.RULES, *evidence.RULES, MSZ_3440):
        severity = severities.get(rule.name, ERROR if rule is MSZ_3440 else rule.severity)
        faults = list(rule.faults(new)) if severity == ERROR else []
        known = list(rule.faults(old)) if old and faults else []
        if len(faults) > len(known):
            found += [fault.message for fault in faults if fault not in known]
    return found


def check_contents(session: Session, old: Record | None, new: Record) -> None:
    if faults := content_faults(session, old, new):
        raise RefusedError(faults[0])
    was = old and (old.heading, old.kind, old.status == RETIRED)
    if was != (new.heading, new.kind, new.status == RETIRED):
        refuse(duplicate_objection(session, new))


def check_new_variants(session: Session, old: Record | None, new: Record) -> None:
    if session.vocabulary(new.vocabulary).severities.get("variant-is-heading") == OFF:
        return
    for text in new.variants:
        if (old is None or text not in old.variants) and (key := namesake(session, new, text)):
            is_reference = Loader(session).briefs([key])[0].status == REFERENCE
            message = (
                _("“{text}” is a non-descriptor with a record of its own. Link it with use.")
                if is_reference
                else _("“{text}” is the heading of another record. Merge the two, or demote it.")
            )
            raise RefusedError(message.format(text=text))
