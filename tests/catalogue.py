"""The messages in the source, and the Hungarian catalogue. Run it to bring that up to date."""

import ast
import io
import re
from pathlib import Path

import click
from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).parents[1]
PO = ROOT / "thesaurus/locale/hu/LC_MESSAGES/rendszo.po"
MO = PO.with_suffix(".mo")


def messages_in(folder):
    """By the syntax tree, since Babel's extractor does not see into f-strings before Python 3.12."""
    for path in sorted(folder.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            name = getattr(getattr(node, "func", None), "id", "")
            texts = (
                [a.value for a in getattr(node, "args", []) if isinstance(a, ast.Constant)]
                if name
                else []
            )
            if texts and name in ("_", "later", "ngettext"):
                yield tuple(texts[:2]) if name == "ngettext" else texts[0]
    for path in sorted(folder.rglob("*.html")):
        yield from re.findall(r'\b_\("([^"]+)"', path.read_text("utf-8"))


def our_messages():
    return dict.fromkeys(
        m for name in ("thesaurus", "authority", "tui") for m in messages_in(ROOT / name)
    )


def catalogue():
    with PO.open("rb") as file:
        return read_po(file)


def compiled(messages):
    output = io.BytesIO()
    write_mo(output, messages)
    return output.getvalue()


def update(old: Catalog):
    """Click's messages come from the same catalogue; those that are translated stay."""
    new = Catalog("hu")
    clicks = [m for m in messages_in(Path(click.__file__).parent) if old.get(m)]
    for message in dict.fromkeys([*our_messages(), *clicks]):
        known = old.get(message)
        new.add(message, known.string if known else "")
    output = io.BytesIO()
    write_po(output, new, width=100, omit_header=True)
    PO.write_bytes(HEADER.encode() + output.getvalue().rstrip() + b"\n")
    MO.write_bytes(compiled(catalogue()))


HEADER = """# Rendszó in Hungarian. After an edit, run `make messages`.
msgid ""
msgstr ""
"Project-Id-Version: rendszo\\n"
"POT-Creation-Date: 2026-12-21 00:00+0000\\n"
"PO-Revision-Date: 2026-12-21 00:00+0000\\n"
"Last-Translator: \\n"
"Language-Team: \\n"
"Language: hu\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Plural-Forms: nplurals=2; plural=(n != 1);\\n"

"""

if __name__ == "__main__":
    update(catalogue())
