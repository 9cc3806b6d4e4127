"""MARCXML, with any prefix or none, in any wrapper."""

import re
from collections.abc import Callable, Iterator

from lxml import etree

from authority.formats import xml
from authority.formats.marc.record import (
    SUBFIELD,
    Block,
    Fault,
    MarcRecord,
    NotInBlocksError,
    at_line,
    bad_tag,
    full_leader,
    is_control,
    is_tag,
)
from authority.formats.source import Source
from thesaurus.errors import InputError
from thesaurus.text.messages import _

NAMESPACE = "http://www.loc.gov/MARC21/slim"
START = f'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="{NAMESPACE}">\n'
END = "</collection>\n"
_RECORD_START = re.compile(r"<(?:[\w.-]+:)?record[\s>]")
_RECORD_END = re.compile(r"</(?:[\w.-]+:)?record\s*>")
_FIELD_START = re.compile(r"<(?:[\w.-]+:)?(?:leader|controlfield|datafield)")
_PREFIXES = re.compile(r"(</?)[\w.-]+:|(?<=<record)\s[^>]*")
_COLLECTION = re.compile(r"\s*(?:<!--[^<>]*-->\s*)*(<((?:[\w.-]+:)?)collection(?:\s[^<>]*)?>)")
_SUBFIELD = re.compile(SUBFIELD + "(&[^;]+;|.?)([^" + SUBFIELD + "]*)", re.DOTALL)


def read(source: Source, block: Block | None = None) -> Iterator[MarcRecord | Fault]:
    """The source may be one `block` of a file."""
    _data, _records, before, lines, _legacy = block or Block(b"", 0, 0, 0)

    def place(number: int, line: int) -> str:
        return at_line(source.name, before + number, lines + line)

    number = 0
    try:
        for element in xml.elements(source, ["{*}record"]):
            _check_closed(element)
            if found := _record(element, place(number + 1, element.sourceline)):
                number += 1
                yield from found
            xml.release(element)
    except _UnclosedError as error:
        yield from _salvage(source, number, error, place, block is None)
    except InputError as error:
        # A block may have been cut inside a comment.
        if not isinstance(error.__cause__, etree.XMLSyntaxError) or (block and b"<!" in block.data):
            raise
        yield from _salvage(source, number, error, place, block is None)


class _UnclosedError(InputError):
    """A record lacks its end tag, which a parser finds out only at the end of the file."""


def _check_closed(record: xml.Element) -> None:
    before = record.getprevious()
    if before is not None and xml.local_name(before) in ("leader", "controlfield", "datafield"):
        raise _UnclosedError(_("The XML is damaged or cut off: {cause}.", cause="</record>"))


def blocks(source: Source) -> Iterator[Block]:
    """Runs of records, each as a document of its own. The file must be a plain collection."""
    number, lines, rest, start, end = 0, 0, "", "", ""
    for text in source.texts():
        if not start:
            root = _COLLECTION.match(text := xml.without_declaration(text))
            if root is None:
                raise NotInBlocksError
            start, end = " ".join(root[1].split()), f"</{root[2]}collection>"
            lines, text = root[0].count("\n"), text[root.end() :]
            last = f"</{root[2]}record>"
        run, cut, rest = (rest + text).rpartition(last)
        if cut:
            yield Block((start + run + cut + end).encode(), run.count(cut) + 1, number, lines)
            number, lines = number + run.count(cut) + 1, lines + run.count("\n")
        source.check_size(len(rest), lines + 1)
    if rest.strip() != end:
        raise NotInBlocksError


def _record(element: xml.Element, where: str) -> list[MarcRecord | Fault]:
    """The record after its warnings; nothing for a wrapper that is also called `record`."""
    leader, fields = None, []
    faults: list[MarcRecord | Fault] = []
    for child in element:
        # lxml finds an attribute sooner by a name in bytes.
        name, tag = xml.local_name(child), child.get(b"tag") or ""
        if name == "datafield":
            content = (child.get(b"ind1") or " ")[0] + (child.get(b"ind2") or " ")[0]
            for subfield in child[:]:
                text = "".join(subfield.itertext()) if len(subfield) else subfield.text or ""
                content += f"{SUBFIELD}{subfield.get(b'code') or ' '}{text}"
        elif name == "controlfield":
            content = child.text or ""
        else:
            leader = (child.text or "") if name == "leader" else leader
            continue
        if is_tag(tag):
            fields.append(tag + content)
        else:
            faults.append(bad_tag(where, tag, content.replace(SUBFIELD, " $").strip()))
    if leader is None and not fields:
        return []
    return [*faults, MarcRecord(full_leader(leader or ""), fields, where)]


def _salvage(
    source: Source, done: int, error: InputError, place: Callable[[int, int], str], is_whole: bool
) -> Iterator[MarcRecord | Fault]:
    """After a syntax error, parse each remaining record on its own."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
    number, damaged = 0, False
    for number, (line, text) in enumerate(_record_texts(source), 1):
        if number <= done:
            continue
        where = place(number, line)
        try:
            plain = _PREFIXES.sub(r"\1", _PREFIXES.sub(r"\1", text))
            yield from _record(etree.fromstring(plain.encode(), parser), where)
        except etree.XMLSyntaxError as fault:
            damaged = True
            yield Fault(where, xml.damage(fault), rejected=True)
    if not number or not (damaged or is_whole):
        raise error
    if not damaged:
        yield Fault(error.where, error.cause, rejected=True)


def _record_texts(source: Source) -> Iterator[tuple[int, str]]:
    for line, text in source.pieces(_RECORD_START):
        if _RECORD_START.match(text) and _FIELD_START.search(text):
            end = _RECORD_END.search(text)
            yield line, text[: end.end()] if end else text


def write(record: MarcRecord, standalone: bool = False) -> str:
    """One `record` element. It may hold characters that XML forbids: see `xml.legal`."""
    lines = [
        f'<record xmlns="{NAMESPACE}">' if standalone else "<record>",
        f"  <leader>{xml.escape(record.leader)}</leader>",
    ]
    for field in record.fields:
        tag = field[:3]
        if is_control(field):
            lines.append(f'  <controlfield tag="{tag}">{xml.escape(field[3:])}</controlfield>')
            continue
        one, two = xml.escape(field[3]), xml.escape(field[4])
        lines.append(f'  <datafield tag="{tag}" ind1="{one}" ind2="{two}">')
        for code, text in _SUBFIELD.findall(xml.escape(field[5:])):
            lines.append(f'    <subfield code="{code}">{text}</subfield>')
        lines.append("  </datafield>")
    return "\n".join(lines) + "\n</record>\n"
