"""vocabulary, relation."""

from dataclasses import asdict, replace
from typing import Any

import click

from thesaurus.errors import RefusedError
from thesaurus.text.messages import _, later
from thesaurus.vocabulary import BRACKET_STYLES, DUBLIN_CORE, FILING_ORDERS, TRADITIONS
from tui.commands.headings import report
from tui.commands.options import Function, dialect_option, flag, json_option, option
from tui.commands.support import command, database, say, say_json

_ELEMENTS = [element for element in DUBLIN_CORE if element != "language"]
_SETTINGS = ("language", "base_uri", "agency", "code", "dialect", "filing", "brackets", "tradition")


def _description_options(function: Function) -> Function:
    for element in reversed(_ELEMENTS):
        function = click.option(f"--{element}", metavar="TEXT", help=DUBLIN_CORE[element])(function)
    return function


@command("vocabulary", later("List the vocabularies, or set one's description and settings."))
@click.argument("name", required=False)
@option("--language L", later("The language of the headings, such as hu."))
@option("--base-uri U", later("The start of the URIs that are made here."))
@option("--agency CODE", later("The library's code, for MARC 003 and 040."))
@option("--code CODE", later("What bibliographic records call it in $2."))
@dialect_option
@option("--filing", later("The Hungarian filing order."), choices=FILING_ORDERS)
@option(
    "--brackets",
    later("Qualifiers each in its own brackets, or joined in one pair."),
    choices=BRACKET_STYLES,
)
@option(
    "--tradition",
    later("How new headings are divided into subfields. It is told from the file otherwise."),
    choices=TRADITIONS,
)
@option(
    "--severity severities RULE=LEVEL...", later("A rule's severity: error, warning, info or off.")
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
@option("--label TEXT", later("Its Hungarian label."), default="")
@option("--inverse-label TEXT", later("The same for the inverse."), default="")
@option("--english TEXT", later("Its English label."), default="")
@option("--inverse-english TEXT", later("The same for the inverse."), default="")
@option("--w LETTER", later("Its $w code in the OSZK dialect."), default="")
@option("--inverse-w LETTER", later("The same for the inverse."), default="")
@option("--uri U", later("Its URI in SKOS and in MARC $4."), default="")
@option("--inverse-uri U", later("The same for the inverse."), default="")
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
