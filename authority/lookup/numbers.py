"""The records that a number names, in any usual spelling of it."""

import re

from authority.store import fact_targets, queries
from authority.store.session import Session
from thesaurus import identifiers

_LONGEST = 250
_CLASS_NUMBER = re.compile(r"[A-Za-z]{1,3} ?\d[\w. -]*")


def may_be_one(text: str) -> bool:
    return len(text) <= _LONGEST and (identifiers.is_uri(text) or any(map(str.isdigit, text)))


def numbered(session: Session, text: str) -> list[int]:
    """By id, URI, 001 or identifier. A cancelled one counts only if no record has it as current."""
    if not may_be_one(text):
        return []
    control = identifiers.prefixed(text)
    own = session.key(control.value) or (session.key_of_uri(text) if ":" in text else 0)
    if own and (keys := queries.with_value(session, "id", own)):
        return keys
    agency = "" if control.scheme == identifiers.LOCAL else control.scheme
    held = fact_targets.bearing(session, identifiers.readings(text))
    current = queries.with_control_number(session, text, control.value, agency)
    current += [key for cancelled, key in held if not cancelled]
    return list(dict.fromkeys(current or [key for _cancelled, key in held]))


def class_numbers(text: str) -> list[str]:
    """A class number as it was typed, and as the Library of Congress's are stored."""
    closed_up = [text.upper().replace(" ", "")] * bool(_CLASS_NUMBER.fullmatch(text))
    return list(dict.fromkeys([text, *closed_up]))
