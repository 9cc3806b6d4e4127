"""XML input for every reader: decoded by us, streamed, and never fetching anything."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

from lxml import etree

from authority.formats import limits
from authority.formats.nesting import too_deep
from authority.formats.source import Source, too_large_record
from thesaurus.errors import InputError
from thesaurus.text.messages import _

Element = Any

_DECLARATION = re.compile(r"\A(\s*)<\?xml\s[^>]*\?>")
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"})


def elements(source: Source, tags: Sequence[str] | None, bounded: bool = True) -> Iterator[Element]:
    """Each complete element with one of the tags (`{*}name` for any namespace), or all."""
    parser = etree.XMLPullParser(
        ("end",), tag=tags, resolve_entities="internal", no_network=True, remove_comments=True
    )
    pending = 0
    try:
        for count, text in enumerate(source.texts()):
            parser.feed((text if count else without_declaration(text)).encode())
            pending += len(text)
            # libxml2 may go on past an error, and hand out an element with text missing.
            for entry in parser.feed_error_log.filter_from_errors():
                if entry.domain != etree.ErrorDomains.NAMESPACE:
                    raise etree.XMLSyntaxError(entry.message, entry.type, entry.line, entry.column)
            for _event, element in parser.read_events():
                pending = 0
                yield element
            if bounded and pending > limits.RECORD_BYTES:
                raise InputError(too_large_record(), source.name)
        parser.close()
        yield from (element for _event, element in parser.read_events())
    except etree.XMLSyntaxError as error:
        raise InputError(damage(error), source.at_line(error.lineno or 1)) from error


def without_declaration(text: str) -> str:
    """The text is decoded already, so its declaration could only mislead."""
    return _DECLARATION.sub(r"\1", text, count=1)


def document(source: Source) -> Element:
    """The root of a file that is read whole."""
    return deque(elements(source, None, bounded=False), maxlen=1)[0]


def check(source: Source) -> None:
    """Raise unless the file is well-formed. It is never all in memory."""
    for element in elements(source, None):
        release(element)


def damage(error: SyntaxError) -> str:
    if "Excessive depth" in error.msg:
        return too_deep()
    if re.search("XML_PARSE_HUGE|huge text|Huge input|too (?:long|big)", error.msg):
        size = limits.XML_TEXT_BYTES // 1_000_000
        return _("A text in the XML is larger than the limit of {size} MB.", size=size)
    return _("The XML is damaged or cut off: {cause}.", cause=error.msg.split(", line")[0].strip())


def release(element: Element) -> None:
    """Free an element that has been read, and those before it."""
    element.clear()
    while element.getprevious() is not None and element.getparent() is not None:
        del element.getparent()[0]


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def escape(text: str) -> str:
    return text.translate(_ESCAPES)


def legal(text: str) -> tuple[str, int]:
    """The text with U+FFFD for each character that XML cannot hold, and how many there were."""
    return _FORBIDDEN.subn("\ufffd", text)
