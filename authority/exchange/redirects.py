"""A publisher may tell of a merge only by listing the old number as cancelled in the survivor."""

from collections.abc import Container

from authority.editing.editor import Editor
from authority.store import fact_targets, queries
from authority.store.loader import Loader
from authority.store.rows import SOURCE, LinkRow
from thesaurus.identifiers import OF_THINGS, comparable, is_own_number
from thesaurus.records import RETIRED, Identifier
from thesaurus.relations import REPLACED_BY


def follow(
    editor: Editor, cancelled: list[tuple[int, Identifier]], first_new: int, resent: Container[int]
) -> int:
    """Retire the held records whose numbers have just been cancelled, and count them.

    `cancelled` has each number with its survivor. A record that was `resent` live stays so.
    """
    session, retired = editor.session, 0
    held = fact_targets.holders(session, (number for _key, number in cancelled))
    numbered = queries.held(session, "number", {number.value for _key, number in cancelled})
    for heir, number in cancelled:
        keys = {key for gone, key, _heir in held.get(comparable(number), ()) if not gone}
        keys |= {
            one.key
            for one in numbered.get(number.value, ())
            if comparable(number._replace(scheme=one.agency or number.scheme)) == comparable(number)
        }
        for key in sorted(key for key in keys if key < first_new and key != heir):
            old, survivor = Loader(session).records([key, heir])
            # Two records may share the number of a thing, such as a name and a pseudonym.
            is_its_own = is_own_number(number, old) or comparable(number)[0] not in OF_THINGS
            stands = (
                old.deleted or old.related(REPLACED_BY) or (key in resent and old.status != RETIRED)
            )
            if (
                is_its_own
                and not stands
                and old.vocabulary == survivor.vocabulary
                and survivor.status != RETIRED
            ):
                retired += old.status != RETIRED
                old.status = RETIRED
                editor.save(old)
                editor.add_link(LinkRow(key, REPLACED_BY, heir, stated=SOURCE))
    return retired
