"""What `verify` found, by frequency."""

import json
from collections import Counter
from typing import IO, NamedTuple

from authority.batches import batches
from authority.catalogue.verdicts import VERDICTS
from authority.catalogue.verification import Checked
from authority.formats.tables import grids
from thesaurus.text.messages import _

_Heading = tuple[str, str, str, tuple[str, ...]]
_RECORDS_IN_A_CELL = 200


class _Frequent(NamedTuple):
    frequency: int
    status: str
    field: str
    heading: str
    candidates: tuple[str, ...]


class Frequent(_Frequent):
    # The first use of the heading.
    checked: Checked

    @property
    def reason(self) -> str:
        return self.checked.reason

    @property
    def verdict(self) -> str:
        return _(VERDICTS[self.status])


class Tally:
    """Counts the `Checked` headings of `verify` by frequency: `add` each, then read the `rows`."""

    def __init__(self) -> None:
        self.statuses: Counter[str] = Counter()
        self.unknown: dict[tuple[str, str], None] = {}
        self._headings: Counter[_Heading] = Counter()
        self._first: dict[_Heading, Checked] = {}
        # The records in which each field was changed, by the field before and after.
        self._changed: dict[_Heading, dict[tuple[str, str], list[str]]] = {}
        self._changes: Counter[str] = Counter()

    def add(self, checked: Checked) -> None:
        self.statuses[checked.status] += 1
        candidates = tuple(brief.name for brief in checked.candidates)
        heading = checked.status, checked.field, checked.heading, candidates
        self._headings[heading] += 1
        self._first.setdefault(heading, checked)
        if checked.corrected:
            is_linked = checked.new_heading == checked.heading
            change = "+ $0" if is_linked else f"→ {checked.new_heading}"
            self._changes[f"{checked.heading} {change}"] += 1
            fields = self._changed.setdefault(heading, {})
            fields.setdefault((checked.before, checked.after), []).append(checked.record)
        if checked.status == "unknown":
            self.unknown[checked.main, checked.kind] = None

    def rows(self) -> list[Frequent]:
        found = [Frequent(count, *heading) for heading, count in self._headings.most_common()]
        for row in found:
            row.checked = self._first[row[1:]]
        return found

    def changes(self) -> list[tuple[int, str]]:
        """How many fields of each heading were changed and into what, the most frequent first."""
        return [(count, text) for text, count in self._changes.most_common()]

    def summary(self) -> str:
        shares = ", ".join(
            f"{_(name)} {self.statuses[s]}" for s, name in VERDICTS.items() if self.statuses[s]
        )
        return _(
            "Headings checked: {count} ({shares}). Corrected: {corrected}.",
            count=self.statuses.total(),
            shares=shares or "–",
            corrected=self._changes.total(),
        )

    def write(self, output: IO[bytes], name: str) -> None:
        """As JSON, xlsx or CSV, by the name's ending."""
        listed = [(row, self._changed.get(row[1:], {})) for row in self.rows()]
        if name.lower().endswith(".json"):
            rows = [
                row._asdict()
                | {"reason": row.reason}
                | {
                    "changes": [
                        {"before": a, "after": b, "records": x} for (a, b), x in fields.items()
                    ]
                }
                for row, fields in listed
            ]
            output.write(json.dumps(rows, ensure_ascii=False).encode())
            return
        table = [
            [_("frequency"), _("status"), _("field"), _("heading"), _("in the authority file")]
        ]
        table[0] += [_("reason"), _("before"), _("after"), _("records")]
        for row, fields in listed:
            said = [row.verdict, row.field, row.heading, " | ".join(row.candidates), row.reason]
            for (before, after), records in fields.items():
                # A cell holds 32,767 characters.
                for some in batches(records, _RECORDS_IN_A_CELL):
                    table.append([str(len(some)), *said, before, after, " | ".join(some)])
            if rest := row.frequency - sum(map(len, fields.values())):
                table.append([str(rest), *said, "", "", ""])
        grids.write(table, output, name)
