"""All that programs may rely on, a line a promise. Run it to add the new ones to the list."""

import contextlib
import inspect
import io
import json
import os
import re
import tempfile
from pathlib import Path

import click

import authority
import thesaurus
from authority.server import app
from authority.store import schema
from tui import commands

LIST = Path(__file__).with_name("promises.txt")
EXAMPLE = Path(__file__).with_name("examples") / "oszk.mrk"
BIBLIOGRAPHIC = "=LDR  00000nam a2200000   4500\n=245  00$aT\n=650  \\4$aeb\n"
# Each command that prints JSON, in an order in which all of its lists have an item.
SCRIPT = [
    f"import|{EXAMPLE}", "lookup|eb", "edit|kutya|--add|wikidata=Q144|--add|prefLabel@en=dog|--add|SN=Ugat.",
    "show|kutya", "add|Rejtő Jenő (1905-)|--kind|person", "link|puli|RT|kor", "unlink|puli|RT|kor",
    "rename|kor|korszak", "swap|korszak|kor", "demote|macska|--use|kutya|--dry-run",
    "merge|puli|--into|kutya|--dry-run", "split|kor|egy|kettő|--dry-run", "retire|puli", "approve|puli",
    "delete|kór|--dry-run", "undo", "history", "check", "duplicates", "stats", "vocabulary", "relation",
    "export|-o|out.ttl", "export|-o|out.csv", "edit|kutya|--remove|ETO=", "import|changed.csv", "conflicts",
    "verify|bib.mrk",
]  # fmt: skip
# The keys of these are the user's data, or codes that the Python lines list.
TALLIES = ("statuses", "kinds", "relations", "losses", "description", "severities")


def of_callable(name, function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for at, parameter in enumerate(parameters):
        place = "keyword" if parameter.kind == parameter.KEYWORD_ONLY else f"position {at}"
        yield f"python {name}({parameter.name}) {place}"
        if parameter.default is not parameter.empty:
            default = getattr(parameter.default, "__name__", None) or repr(parameter.default)
            yield f"python {name}({parameter.name}) default {default}"
        elif parameter.kind != parameter.VAR_POSITIONAL:
            yield f"python {name}({parameter.name}) required"


def of_class(name, cls):
    yield from (
        f"python {name} is a {base.__name__}"
        for base in cls.__mro__[1:]
        if issubclass(base, Exception)
    )
    if hasattr(cls, "_fields"):
        # Programs unpack these, so they cannot even grow.
        yield f"python {name} unpacks as {' '.join(cls._fields)}"
    if hasattr(cls, "_fields") or inspect.isfunction(cls.__init__):
        yield from of_callable(name, cls)
    for member, value in inspect.getmembers(cls):
        if not member.startswith("_") and not any(
            hasattr(base, member) for base in (tuple, Exception)
        ):
            yield f"python {name}.{member}"
            if inspect.isfunction(value) or inspect.ismethod(value):
                yield from of_callable(f"{name}.{member}", value)


def of_python():
    for package in (authority, thesaurus):
        for short in package.__all__:
            name, value = f"{package.__name__}.{short}", getattr(package, short)
            yield f"python {name}"
            if isinstance(value, dict):
                yield from (f"python {name}[{key}]" for key in value)
            else:
                yield from (of_class if inspect.isclass(value) else of_callable)(name, value)


def of_commands():
    group = commands.rendszo
    found = {name: group.get_command(click.Context(group), name) for name in commands.COMMANDS}
    for name, command in {"": group, **found}.items():
        line = f"command rendszo {name}".strip()
        yield line
        arguments = [p for p in command.params if isinstance(p, click.Argument)]
        yield from (f"{line} argument {at}" for at in range(len(arguments)))
        for parameter in command.params:
            words = (
                parameter.opts
                if parameter not in arguments
                else [f"argument {arguments.index(parameter)}"]
            )
            for word in words:
                yield f"{line} {word}"
                yield from (
                    f"{line} {word} {choice}" for choice in getattr(parameter.type, "choices", ())
                )
                yield from [f"{line} {word} required"] * parameter.required


def keys_of(value, path):
    if isinstance(value, list):
        for item in value:
            yield from keys_of(item, path + "[]")
    elif isinstance(value, dict) and not path.endswith(TALLIES):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from keys_of(item, f"{path}.{key}")


def of_json():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("bib.mrk").write_text(BIBLIOGRAPHIC)
        for line in SCRIPT:
            arguments = line.split("|")
            if arguments[-1] == "changed.csv":
                # An edited row of an unknown version makes a conflict.
                table = Path("out.csv").read_bytes().replace(b"636.7", b"636.8")
                Path("changed.csv").write_bytes(re.sub(rb'"\d{4}-[^"]*Z[^"]*"', b'"old"', table))
            with (
                contextlib.redirect_stdout(io.StringIO()) as out,
                contextlib.redirect_stderr(io.StringIO()) as err,
            ):
                status = commands.run(["--db", "file", *arguments, "--json"])
            assert status < 2, (line, err.getvalue())
            yield from keys_of(json.loads(out.getvalue()), f"json {arguments[0]} ")
        with authority.connect("file") as file:
            yield from (f"rule {rule}" for rule in file.rules())
            yield from (f"relation {relation.code}" for relation in file.relations())
        before = os.environ.copy()
        os.environ.update(RENDSZO_DB="file", RENDSZO_ADMIN_EMAIL="keeper@example.org")
        server = app.create_app()
        server.state.database.close()
        os.environ.clear()
        os.environ.update(before)
        yield from (
            f"route {method} {route.path}" for route in server.routes for method in route.methods
        )


def surface():
    tables = (f"sql {column}" for table in schema.metadata.tables.values() for column in table.c)
    return {*of_python(), *of_commands(), *of_json(), *tables}


def promised():
    return set(LIST.read_text("utf-8").splitlines()) if LIST.exists() else set()


def broken(promises, present):
    """What is gone, and what is now required of callers that never had to give it."""
    demands = {line for line in present - promises if line.endswith(" required")}
    owners = {
        line: line.split("(")[0] if "(" in line else " ".join(line.split()[:3]) for line in demands
    }
    gone = {line for line in promises - present if not line.endswith(" required")}
    return sorted(gone | {line for line in demands if owners[line] in promises})


if __name__ == "__main__":
    kept, present = promised(), surface()
    lines = kept | (present - set(broken(kept, present)))
    LIST.write_text("".join(f"{line}\n" for line in sorted(lines)), "utf-8")
