"""A printed list as plain text, or as one HTML file that needs nothing else."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

from thesaurus.displays.entry import as_text
from thesaurus.displays.lists import Row
from thesaurus.text.folding import printable
from thesaurus.text.messages import _, language
from thesaurus.vocabulary import DUBLIN_CORE, Vocabulary

_DEEPEST_INDENT = 30


class TitlePage(NamedTuple):
    title: str
    subtitle: str
    facts: list[tuple[str, str]]
    legend: list[tuple[str, str]]
    language: str


def title_page(
    vocabularies: Sequence[Vocabulary], subtitle: str, legend: list[tuple[str, str]], count: int
) -> TitlePage:
    facts: list[tuple[str, str]] = []
    for vocabulary in vocabularies:
        described = {"language": vocabulary.language} | vocabulary.description
        facts += [
            (_(name), described.get(element, ""))
            for element, name in DUBLIN_CORE.items()
            if element != "title"
        ]
        facts += [(_("Base URI"), vocabulary.base_uri), (_("Agency code"), vocabulary.agency)]
    facts += [(_("Records"), str(count)), (_("Printed"), date.today().isoformat())]
    title = " · ".join(vocabulary.title for vocabulary in vocabularies)
    own = vocabularies[0].language if len(vocabularies) == 1 else ""
    return TitlePage(title, subtitle, [fact for fact in facts if fact[1]], legend, own)


def text(page: TitlePage, rows: Iterable[Row]) -> Iterator[str]:
    front = [page.title, page.subtitle, "", *(f"{name}: {value}" for name, value in page.facts)]
    if page.legend:
        front += ["", *(f"{mark}  {meaning}" for mark, meaning in page.legend)]
    yield printable("\n".join(front)) + "\n"
    for row in rows:
        if row.depth:
            level = f"({row.depth}) " * (row.depth > _DEEPEST_INDENT)
            indent = "  " * min(row.depth, _DEEPEST_INDENT)
            yield f"{indent}{level}{row.mark}{' ' * bool(row.mark)}{as_text(row.head.text, ())}"
        else:
            yield "\n" + as_text(row.head.text, row.lines)


def html(page: TitlePage, rows: Iterable[Row], form: str) -> Iterator[str]:
    from thesaurus.displays.templates import environment

    rows = list(rows)
    sections = [(name, list(group)) for name, group in groupby(rows, lambda row: row.section)]
    return (
        environment(__package__)
        .get_template("list.html")
        .generate(
            page=page,
            form=form,
            sections=sections,
            anchors={row.anchor for row in rows if row.anchor},
            deepest=_DEEPEST_INDENT,
            language=language(),
        )
    )
