"""Naming blank nodes by what they hold, so that one graph gives the same text in any syntax."""

from collections import Counter
from hashlib import blake2b

from authority.formats.rdf.spooled_graph import SpooledGraph

_ROUNDS = 3


def _hash(text: str) -> str:
    return blake2b(text.encode(), digest_size=10).hexdigest()


def _blank_object(statement: str) -> str | None:
    value = statement.partition(" ")[2]
    return value if value.startswith("_:") else None


def rename_blank_nodes(graph: SpooledGraph, holders: set[str]) -> None:
    """The `holders` are the subjects that have blank objects."""
    incoming: dict[str, list[tuple[str, str]]] = {s: [] for s in graph if s.startswith("_:")}
    for subject in holders:
        for statement in graph[subject]:
            if node := _blank_object(statement):
                incoming.setdefault(node, []).append((subject, statement.partition(" ")[0]))
    names = dict.fromkeys(incoming, "_:")

    def renamed(statement: str) -> str:
        node = _blank_object(statement)
        return f"{statement.partition(' ')[0]} {names[node]}" if node else statement

    for _round in range(_ROUNDS):
        names = {
            node: "_:b" + _hash(
                "\n".join(sorted(map(renamed, graph.get(node, ()))))
                + "\n".join(sorted(f"{names.get(owner, owner)} {way}" for owner, way in owners))
            )
            for node, owners in incoming.items()
        }  # fmt: skip
    seen: Counter[str] = Counter()
    for node, name in names.items():
        seen[name] += 1
        names[node] = name if seen[name] == 1 else f"{name}n{seen[name]}"
    for subject in holders | names.keys():
        if statements := graph.get(subject):
            graph.replace(subject, names.get(subject, subject), list(map(renamed, statements)))
