"""How much a file holds."""

from collections import Counter
from typing import Any

from authority.store import queries, translations
from authority.store.session import Session
from thesaurus.records import AUTHORISED, VARIANT

_TOTALS = ("records", "variants", "links", "unresolved")
_BREAKDOWNS = ("statuses", "kinds", "relations")


def counts(session: Session) -> dict[str, Any]:
    whole = _empty()
    each = {key: _empty() for key in session.settings.live.values()}

    def count(vocabulary: int, total: str, number: int, **breakdowns: str) -> None:
        for tally in (whole, each[vocabulary]):
            tally[total] += number
            for breakdown, name in breakdowns.items():
                tally[breakdown][name] += number

    for vocabulary, status, kind, number in queries.record_counts(session):
        count(vocabulary, "records", number, statuses=status, kinds=kind)
    labels, links = queries.content_counts(session)
    for vocabulary, role, number in labels:
        count(vocabulary, "variants", number * (role == VARIANT))
    for vocabulary, relation, number, resolved in links:
        count(vocabulary, "links", number, relations=relation)
        count(vocabulary, "unresolved", number - resolved)
    named = [{"name": name, **each[key]} for name, key in sorted(session.settings.live.items())]
    for held in named:
        own = held["languages"] = translations.counts(session, held["name"])
        held["lacking"] = {tag: held["statuses"][AUTHORISED] - count for tag, count in own.items()}
    return whole | {"vocabularies": named}


def _empty() -> dict[str, Any]:
    return dict.fromkeys(_TOTALS, 0) | {name: Counter() for name in _BREAKDOWNS}
