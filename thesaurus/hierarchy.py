"""Walks over a hierarchy. All are iterative and finish on cyclic data."""

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def reachable(starts: Iterable[Node], step: Callable[[Node], Iterable[Node]]) -> set[Node]:
    """The starting nodes and all that can be reached from them."""
    seen = set(starts)
    waiting = list(seen)
    while waiting:
        for node in step(waiting.pop()):
            if node not in seen:
                seen.add(node)
                waiting.append(node)
    return seen


def path(start: Node, goal: Node, step: Callable[[Node], Iterable[Node]]) -> list[Node] | None:
    """A shortest path of one step or more, both ends included."""
    came_from: dict[Node, Node] = {}
    waiting = deque([start])
    while waiting:
        here = waiting.popleft()
        for node in step(here):
            if node == goal:
                trail = [goal, here]
                while trail[-1] != start:
                    trail.append(came_from[trail[-1]])
                return trail[::-1]
            if node != start and node not in came_from:
                came_from[node] = here
                waiting.append(node)
    return None


def paths_to_top(
    start: Node, broader: Callable[[Node], Sequence[Node]], limit: int
) -> list[list[Node]]:
    """Up to `limit` paths, each from a top term down to `start`."""
    found: list[list[Node]] = []
    trail: dict[Node, None] = {}
    waiting = [(start, 0)]
    while waiting and len(found) < limit:
        node, depth = waiting.pop()
        while len(trail) > depth:
            trail.popitem()
        trail[node] = None
        parents = [parent for parent in broader(node) if parent not in trail]
        waiting += [(parent, depth + 1) for parent in reversed(parents)]
        if not parents:
            found.append(list(trail)[::-1])
    return found


def components(edges: Mapping[Node, Sequence[Node]]) -> Iterator[list[Node]]:
    """Strongly connected components (Tarjan), each after all that it leads to."""
    index: dict[Node, int] = {}
    low: dict[Node, int] = {}
    stack: list[Node] = []
    for root in edges:
        walk = [] if root in index else [(root, iter(edges[root]), len(stack))]
        while walk:
            node, onward, height = walk[-1]
            if node not in index:
                index[node] = low[node] = len(index)
                stack.append(node)
            for other in onward:
                if other not in index:
                    walk.append((other, iter(edges.get(other, ())), len(stack)))
                    break
                if other in low:
                    low[node] = min(low[node], index[other])
            else:
                walk.pop()
                if walk:
                    low[walk[-1][0]] = min(low[walk[-1][0]], low[node])
                if low[node] == index[node]:
                    component, stack[height:] = stack[height:], []
                    for member in component:
                        del low[member]
                    yield component
