"""vocabulary, relation."""

from dataclasses import asdict, replace
from typing import Any

import click

from thesaurus.text.errors import RefusedError
from thesaurus.text.messages import _, later
from thesaurus.vocabulary import BRACKET_STYLES, DUBLIN_CORE, FILING_ORDERS, TRADITIONS
from tui.commands.editing import report
from tui.commands.options import (
    Function,
    dialect_option,
    flag,
    json_option,
    pairs,
)
from tui.commands.support import command, database, say, say_json

_ELEMENTS = [element for element in DUBLIN_CORE if element != "language"]
_SETTINGS = ("language", "base_uri", "agency", "code", "dialect", "filing", "brackets", "tradition")


def _description_options(function: Function) -> Function:
    for element in reversed(_ELEMENTS):
        function = click.option(f"--{element}", metavar="TEXT", help=DUBLIN_CORE[element])(function)
    return function


@command("vocabulary", later("List the vocabularies, or set one's description and settings."))
@click.argument("name", required=False)
@click.option("--language", metavar="L", help=later("The language of the headings, such as hu."))
@click.option("--base-uri", metavar="U", help=later("The start of the URIs that are made here."))
@click.option("--agency", metavar="CODE", help=later("The library's code, for MARC 003 and 040."))
@click.option("--code", metavar="CODE", help=later("What bibliographic records call it in $2."))
@dialect_option
@click.option(
    "--filing", type=click.Choice(FILING_ORDERS), help=later("The Hungarian filing order.")
)
@click.option(
    "--brackets",
    type=click.Choice(BRACKET_STYLES),
    help=later("Qualifiers each in its own brackets, or joined in one pair."),
)
@click.option(
    "--tradition",
    type=click.Choice(TRADITIONS),
    help=later("How new headings are divided into subfields. It is told from the file otherwise."),
)
@click.option(
    "--severity",
    "severities",
    multiple=True,
    callback=pairs,
    metavar="RULE=LEVEL",
    help=later("A rule's severity: error, warning, info or off."),
)
@_description_options
@json_option
def vocabulary(name: str | None, as_json: bool, **given: Any) -> None:
    description = {e: text for e in _ELEMENTS if (text := given.pop(e)) is not None}
    given["severities"] = dict(given["severities"])
    changing = description or any(value not in (None, {}) for value in given.values())
    with database(create=bool(changing)) as file:
        held = file.vocabularies()
        if changing:
            if name is None and len(held) != 1:
                raise RefusedError(_("Name the vocabulary to change."))
            name = name or next(iter(held))
            report(file.set_vocabulary(name, description=description, **given), False, as_json)
            return
        shown = [file.vocabulary(name)] if name else list(held.values())
    shown = [replace(one, tradition=one.coding_tradition) for one in shown]
    if as_json:
        keys = ("name", *_SETTINGS, "description", "severities")
        values = [{key: asdict(one)[key] for key in keys} for one in shown]
        say_json(values[0] if name else values)
        return
    for one in shown:
        say(one.name)
        facts = {key.replace("_", "-"): getattr(one, key) for key in _SETTINGS}
        for key, value in (facts | one.description | one.severities).items():
            if value:
                say(f"  {key:<12} {value}")


@command("relation", later("List the relations, or define CODE and its INVERSE."))
@click.argument("code", required=False)
@click.argument("inverse", required=False)
@flag("--hierarchical", later("CODE leads to a broader term."))
@click.option("--label", default="", metavar="TEXT", help=later("Its Hungarian label."))
@click.option(
    "--inverse-label", default="", metavar="TEXT", help=later("The same for the inverse.")
)
@click.option("--english", default="", metavar="TEXT", help=later("Its English label."))
@click.option(
    "--inverse-english", default="", metavar="TEXT", help=later("The same for the inverse.")
)
@click.option("--w", default="", metavar="LETTER", help=later("Its $w code in the OSZK dialect."))
@click.option("--inverse-w", default="", metavar="LETTER", help=later("The same for the inverse."))
@click.option("--uri", default="", metavar="U", help=later("Its URI in SKOS and in MARC $4."))
@click.option("--inverse-uri", default="", metavar="U", help=later("The same for the inverse."))
@flag("--remove", later("Remove a relation of your own that no link uses."))
@json_option
def relation(
    code: str | None,
    inverse: str | None,
    hierarchical: bool,
    remove: bool,
    as_json: bool,
    **given: str,
) -> None:
    with database(create=bool(code)) as file:
        if code and remove:
            report(file.remove_relation(code), False, as_json)
        elif code:
            names = {"hungarian": "label", "english": "english", "w": "w", "uri": "uri"}
            both = {key: (given[name], given[f"inverse_{name}"]) for key, name in names.items()}
            report(
                file.define_relation(code, inverse, hierarchical=hierarchical, **both),
                False,
                as_json,
            )
        elif as_json:
            say_json([held._asdict() for held in file.relations()])
        else:
            for r in file.relations():
                w = f"$w{r.oszk}" if r.oszk else ""
                say(f"{r.code:<14} {r.symbol:<3} {w:<4} {r.name():<26} ↔ {r.inverse}")
