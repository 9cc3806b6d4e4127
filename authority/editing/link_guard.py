"""Whether a link would be a new fault."""

from collections.abc import Sequence

from authority.editing.guards import Objection
from authority.store import links
from authority.store.journal import Step
from authority.store.loader import Loader
from authority.store.rows import LinkRow
from authority.store.session import Session
from thesaurus import hierarchy
from thesaurus.records import Brief
from thesaurus.relations import BROADER, RELATED, USE
from thesaurus.rules import link_ends
from thesaurus.text.messages import _


class LinkGuard:
    """Remembers what it reads, since one record's thousands of links share their ancestors.

    `steps` is the growing list of a change, by which it forgets what is no longer so.
    """

    def __init__(self, session: Session, steps: Sequence[Step] = ()) -> None:
        self._session, self._steps, self._seen = session, steps, len(steps)
        self._upward, self._sideways = map(session.relations.codes, (BROADER, RELATED))
        self.loader = Loader(session)
        self._forget_hierarchy()

    def _forget_hierarchy(self) -> None:
        self._parents: dict[int, list[int]] = {}
        self._ancestors: dict[int, set[int]] = {}
        self._walked: set[int] = set()
        self._clashes: dict[int, dict[int, tuple[int, int]]] = {}

    def _catch_up(self) -> None:
        for step in self._steps[self._seen :]:
            if step.topic == "record":
                self.loader.forget(step.record or 0)
            elif step.topic == "link":
                source, code, target = (step.after or step.before)[:3]
                if (code in self._upward and source in self._parents) or (
                    code in self._sideways and not self._walked.isdisjoint((source, target))
                ):
                    self._forget_hierarchy()
        self._seen = len(self._steps)

    def brief(self, key: int) -> Brief:
        self._catch_up()
        return self.loader.briefs([key])[0]

    def faulty(self, rows: Sequence[LinkRow]) -> set[LinkRow]:
        self.loader.briefs(links.ends(rows))
        return {row for row in rows if self.objection(row)}

    def objection(self, row: LinkRow) -> Objection | None:
        row = links.forward(row, self._session.relations)
        if row.target is None:
            return None
        self._catch_up()
        relation = self._session.relations[row.relation]
        source, target = self.loader.briefs([row.source, row.target])
        if fault := link_ends.end_fault(source, relation, target):
            return Objection(fault[1], [row.source, row.target])
        if relation.family == USE:
            return self._of_use(row, source.heading)
        if relation.family == RELATED:
            ways = (row.source, row.target), (row.target, row.source)
            trail = next(filter(None, (hierarchy.path(*way, self._broader) for way in ways)), None)
            return self._clash(trail) if trail else None
        return self._of_broader(row.source, row.target) if relation.family == BROADER else None

    def _of_use(self, row: LinkRow, heading: str) -> Objection | None:
        for held in links.outgoing(self._session, row.source):
            if self._session.relations[held.relation].family != USE:
                continue
            same = (held.relation, held.target) == (row.relation, row.target)
            if not same and "use" in (held.relation, row.relation):
                reason = _(
                    "“{heading}” already leads elsewhere. "
                    "For several headings use use-and or use-or."
                )
            elif held.relation != row.relation:
                reason = _("“{heading}” cannot have both use-and and use-or.")
            else:
                continue
            return Objection(reason.format(heading=heading), [row.source])
        return None

    def _of_broader(self, source: int, target: int) -> Objection | None:
        """Cycles and SKOS S27, on the graph with all its relation types folded together."""
        if target not in self._ancestors:
            self._walk_up(target)
        if source in self._ancestors[target]:
            trail = hierarchy.path(target, source, self._broader) or []
            circle = [brief.heading for brief in self.loader.briefs([source, *trail])]
            message = _("The hierarchy would run in a circle: {path}.")
            return Objection(message.format(path=link_ends.path_text(circle)), trail)
        if source in self._clashes[target]:
            other, upper = self._clashes[target][source]
            return self._clash([other, source, target, upper])
        return None

    def _walk_up(self, key: int) -> None:
        """Find what cannot come under the record: all at or above a term related to one above."""
        self._ancestors[key] = hierarchy.reachable([key], self._broader)
        self._walked |= self._ancestors[key]
        clashes = self._clashes[key] = {}
        for upper in self._ancestors[key]:
            for other in links.neighbours(self._session, upper, self._sideways):
                for barred in hierarchy.reachable([other], self._broader):
                    clashes.setdefault(barred, (other, upper))

    def _broader(self, key: int) -> list[int]:
        if key not in self._parents:
            self._parents[key] = links.neighbours(self._session, key, self._upward)
        return self._parents[key]

    def _clash(self, trail: list[int]) -> Objection:
        lower, upper = self.loader.briefs([trail[0], trail[-1]])
        message = link_ends.related_in_hierarchy_message(lower.heading, upper.heading)
        return Objection(message, trail)
