"""Which record a REF names: by id, URI, source number or exact heading; else by another number."""

from authority.lookup import numbers
from authority.store import queries
from authority.store.loader import Loader
from authority.store.session import Session
from thesaurus.errors import AmbiguousError, NotFoundError
from thesaurus.records import KINDS, RETIRED, STATUSES, VARIANT, Brief
from thesaurus.text.folding import printable, tidy
from thesaurus.text.messages import _


def find(session: Session, ref: str, deleted: bool = False) -> int:
    keys = candidates(session, ref, deleted)
    if len(keys) == 1:
        return keys[0]
    loader = Loader(session)
    if keys:
        briefs = loader.briefs(keys)
        lines = [_("“{ref}” names several records. Give the id of one:", ref=ref)]
        raise AmbiguousError("\n  ".join([*lines, *map(listed, briefs)]), briefs)
    message = _("There is no record “{ref}”.", ref=ref)
    for owner in loader.briefs(queries.with_label(session, printable(tidy(ref)), VARIANT)[:3]):
        message += " " + _("It is a variant of “{heading}”.", heading=owner.heading)
    raise NotFoundError(message)


def candidates(session: Session, ref: str, deleted: bool = False) -> list[int]:
    ref = ref.replace("\0", "").encode(errors="replace").decode().strip()
    if not ref:
        return []
    own = session.key(ref) or (session.key_of_uri(ref) if ":" in ref else 0)
    if keys := (own and queries.with_value(session, "id", own, deleted)) or queries.with_value(
        session, "uri", ref
    ):
        return keys
    headed = queries.with_heading(session, ref) or _with_heading(session, tidy(ref))
    briefs = dict(zip(headed, Loader(session).briefs(headed), strict=True))
    live = [key for key in headed if briefs[key].status != RETIRED]
    headed = live or [found for key in headed for found in queries.with_value(session, "id", key)]
    found = list(dict.fromkeys(queries.with_value(session, "number", ref) + headed))
    if found or not numbers.may_be_one(ref):
        return found
    return numbers.numbered(session, ref) or queries.with_notation(
        session, numbers.class_numbers(ref)
    )


def _with_heading(session: Session, text: str) -> list[int]:
    if text[:4].lstrip("=")[:3].isdigit():
        # Only then: a look-up has no time to load the MARC modules.
        from authority.formats.marc.headings.typed_fields import heading_text

        texts = {heading_text(text, held) for held in session.vocabularies.values()}
        return [key for one in sorted(texts) for key in queries.with_same_heading(session, one)]
    return queries.with_heading(session, text) or queries.with_same_heading(session, text)


def listed(brief: Brief) -> str:
    facts = ", ".join((_(KINDS[brief.kind]), _(STATUSES[brief.status]), brief.vocabulary))
    return f"{brief.id}  {brief.heading}  ({facts})"
