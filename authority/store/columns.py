"""Many rows of one table, in the shape that is cheapest to send to a process and to insert.

A column that is the same in every row is held once. With many rows to a statement, that halves
the time that SQLite takes to insert them.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import Any, NamedTuple

Row = tuple[Any, ...]
# An older SQLite takes 999 parameters, and the widest table has 19 columns.
_ROWS_PER_STATEMENT = (52, 8, 1)


class Packed(NamedTuple):
    width: int
    # By column number. The first column always counts as varying.
    constants: dict[int, Any]
    # The other columns' values, row after row.
    values: list[Any]

    @classmethod
    def of(cls, rows: Sequence[Sequence[Any]]) -> "Packed":
        columns = list(zip(*rows, strict=True))
        constants = {
            at: column[0]
            for at, column in enumerate(columns)
            if at and column[0] == column[-1] and column.count(column[0]) == len(column)
        }
        varying = (column for at, column in enumerate(columns) if at not in constants)
        return cls(len(columns), constants, list(chain.from_iterable(zip(*varying, strict=True))))

    def rows(self) -> Iterator[Row]:
        values = iter(self.values)
        columns = (
            repeat(self.constants[at]) if at in self.constants else values
            for at in range(self.width)
        )
        return zip(*columns, strict=False)

    def sqlite_inserts(self, table: str) -> Iterator[tuple[str, list[Row]]]:
        """Statements, each with the parameters to run it with."""
        varying, constants = self.width - len(self.constants), list(self.constants.values())
        names = (f"column{number}" for number in range(1, varying + 1))
        chosen = ",".join("?" if at in self.constants else next(names) for at in range(self.width))
        marks, done = f"({','.join('?' * varying)})", 0
        for count in _ROWS_PER_STATEMENT if self.values else ():
            size = count * varying
            starts = range(done, len(self.values) - size + 1, size)
            done += size * len(starts)
            if starts:
                given = ",".join([marks] * count)
                yield (
                    f'INSERT INTO "{table}" SELECT {chosen} FROM (VALUES {given})',
                    [(*constants, *self.values[at : at + size]) for at in starts],
                )
