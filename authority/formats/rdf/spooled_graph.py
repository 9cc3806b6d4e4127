"""A graph in a temporary file, so that memory does not grow with what is read."""

from collections.abc import Iterable, Iterator, Mapping

from authority.formats.scratch import scratch_database

_ADD = """INSERT INTO node VALUES (?, ?)
ON CONFLICT (subject) DO UPDATE SET statements = statements || char(10) || excluded.statements"""


class SpooledGraph(Mapping[str, list[str]]):
    """Each subject's statements as "predicate object", the subjects in the order that they came."""

    def __init__(self) -> None:
        self._file = scratch_database("")
        self._file.execute("CREATE TABLE node (subject TEXT UNIQUE, statements TEXT)")

    def close(self) -> None:
        self._file.close()

    def add(self, nodes: Iterable[tuple[str, list[str]]]) -> None:
        self._file.executemany(_ADD, ((subject, "\n".join(said)) for subject, said in nodes))

    def replace(self, subject: str, name: str, statements: list[str]) -> None:
        """Give a node a name and statements, in its place."""
        change = "UPDATE node SET subject = ?, statements = ? WHERE subject = ?"
        self._file.execute(change, (name, "\n".join(statements), subject))

    def __getitem__(self, subject: str) -> list[str]:
        asked = self._file.execute("SELECT statements FROM node WHERE subject = ?", (subject,))
        for (text,) in asked:
            return str(text).split("\n")
        raise KeyError(subject)

    def __iter__(self) -> Iterator[str]:
        return (row[0] for row in self._file.execute("SELECT subject FROM node ORDER BY rowid"))

    def __len__(self) -> int:
        return int(self._file.execute("SELECT max(rowid) FROM node").fetchone()[0] or 0)

    def nodes(self) -> Iterator[tuple[str, list[str]]]:
        """`items`, in one pass over the file."""
        rows = self._file.execute("SELECT subject, statements FROM node ORDER BY rowid")
        return ((subject, text.split("\n")) for subject, text in rows)


def pairs(statements: Iterable[str]) -> list[tuple[str, str]]:
    return [(way, value) for way, _space, value in (text.partition(" ") for text in statements)]


class Subgraph(Mapping[str, list[tuple[str, str]]]):
    """Some subjects' predicates and objects. Only the subjects are held in memory."""

    def __init__(self, graph: SpooledGraph, subjects: Iterable[str]) -> None:
        self._graph, self.subjects = graph, dict.fromkeys(subjects)

    def __getitem__(self, subject: str) -> list[tuple[str, str]]:
        if subject not in self.subjects:
            raise KeyError(subject)
        return pairs(self._graph[subject])

    def __contains__(self, subject: object) -> bool:
        return subject in self.subjects

    def __iter__(self) -> Iterator[str]:
        return iter(self.subjects)

    def __len__(self) -> int:
        return len(self.subjects)
