"""What `verify` found, by frequency."""

import json
from collections import Counter
from typing import IO, NamedTuple

from authority.catalogue.verdicts import VERDICTS
from authority.catalogue.verification import Checked
from authority.formats.tables import grids
from thesaurus.text.messages import _


class Frequent(NamedTuple):
    frequency: int
    status: str
    field: str
    heading: str
    candidates: tuple[str, ...]

    @property
    def verdict(self) -> str:
        return _(VERDICTS[self.status])


class Tally:
    """Counts the `Checked` headings of `verify` by frequency: `add` each, then read the `rows`."""

    def __init__(self) -> None:
        self.statuses: Counter[str] = Counter()
        self.unknown: dict[tuple[str, str], None] = {}
        self._headings: Counter[tuple[str, str, str, tuple[str, ...]]] = Counter()
        self._corrected = 0

    def add(self, checked: Checked) -> None:
        self.statuses[checked.status] += 1
        self._corrected += checked.corrected
        candidates = tuple(brief.name for brief in checked.candidates)
        self._headings[checked.status, checked.field, checked.heading, candidates] += 1
        if checked.status == "unknown":
            self.unknown[checked.main, checked.kind] = None

    def rows(self) -> list[Frequent]:
        return [Frequent(count, *heading) for heading, count in self._headings.most_common()]

    def summary(self) -> str:
        shares = ", ".join(
            f"{_(name)} {self.statuses[s]}" for s, name in VERDICTS.items() if self.statuses[s]
        )
        return _(
            "Headings checked: {count} ({shares}). Corrected: {corrected}.",
            count=self.statuses.total(),
            shares=shares or "–",
            corrected=self._corrected,
        )

    def write(self, output: IO[bytes], name: str) -> None:
        """As JSON, xlsx or CSV, by the name's ending."""
        if name.lower().endswith(".json"):
            output.write(
                json.dumps([row._asdict() for row in self.rows()], ensure_ascii=False).encode()
            )
            return
        table = [
            [_("frequency"), _("status"), _("field"), _("heading"), _("in the authority file")]
        ]
        table += [
            [str(r.frequency), r.verdict, r.field, r.heading, " | ".join(r.candidates)]
            for r in self.rows()
        ]
        if name.lower().endswith(".xlsx"):
            grids.write_xlsx(table, output)
        else:
            output.write(
                "".join(line for line, _first in grids.csv_lines(table, ";")).encode("utf-8-sig")
            )
