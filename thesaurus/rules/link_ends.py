"""Which records can stand at the two ends of a relation. `link` and `check` both ask here."""

from thesaurus.records import REFERENCE, RETIRED, Brief
from thesaurus.relations import BROADER, EXPLANATION, SUCCESSION, USE, Relation
from thesaurus.text.messages import _

_RENAMEABLE = ("corporate", "meeting", "place", "title", "family")


def end_fault(source: Brief, relation: Relation, target: Brief) -> tuple[str, str] | None:
    """The rule that a link in its forward direction breaks, and why."""
    family = relation.family
    if source.id == target.id:
        return "self-link", _("“{heading}” cannot be linked to itself.", heading=source.heading)
    if family == EXPLANATION:
        return None
    if family == SUCCESSION:
        if source.status == RETIRED:
            return None
        message = _("“{heading}” has a successor but is not retired. Use retire for that.")
        return "successor-of-live-record", message.format(heading=source.heading)
    if RETIRED in (source.status, target.status):
        retired, other = (target, source) if target.status == RETIRED else (source, target)
        message = _("“{retired}” is retired, so “{other}” should not be linked to it.")
        both = source.status == target.status
        return None if both else (
            "link-to-retired", message.format(retired=retired.heading, other=other.heading)
        )  # fmt: skip
    if family == USE:
        return _use_fault(source, target)
    for end in (source, target):
        if end.status == REFERENCE:
            message = _(
                "“{heading}” is a non-descriptor: it has no broader, narrower or related terms. "
                "Link the descriptor that it leads to."
            )
            return "reference-in-hierarchy", message.format(heading=end.heading)
    return _kind_fault(source, relation, target)


def _use_fault(source: Brief, target: Brief) -> tuple[str, str] | None:
    if target.status == REFERENCE:
        message = _(
            "“{source}” must lead to a descriptor, but “{target}” is a non-descriptor too.",
            source=source.heading,
            target=target.heading,
        )
        return "reference-to-reference", message
    if source.status != REFERENCE:
        message = _(
            "“{heading}” is a descriptor with links or variants of its own. "
            "Use demote to make it a non-descriptor.",
            heading=source.heading,
        )
        return "descriptor-with-use", message
    return None


def _kind_fault(source: Brief, relation: Relation, target: Brief) -> tuple[str, str] | None:
    if relation.family == BROADER and relation.code in ("BTG", "BTI") and target.kind == "person":
        message = _("“{heading}” is a person, and a person has no kinds or instances.")
        return "relation-of-wrong-kind", message.format(heading=target.heading)
    if relation.code == "earlier":
        for end in (source, target):
            if end.kind not in _RENAMEABLE:
                message = _(
                    "Only bodies, meetings, places, titles and families have earlier and later "
                    "names; “{heading}” is none of these."
                )
                return "relation-of-wrong-kind", message.format(heading=end.heading)
    return None


def path_text(headings: list[str]) -> str:
    return " → ".join(headings if len(headings) <= 12 else [*headings[:8], "…", *headings[-3:]])


def related_in_hierarchy_message(lower: str, upper: str) -> str:
    """SKOS S27."""
    return _(
        "“{lower}” stands below “{upper}”, so the two cannot also be related. Keep one link.",
        lower=lower,
        upper=upper,
    )
