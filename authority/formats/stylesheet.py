"""The user's own XSLT over an XML export. It can reach neither files nor the network."""

from lxml import etree

from authority.formats import xml
from authority.formats.source import Source
from thesaurus.errors import InputError
from thesaurus.text.messages import _

_XSL = "{http://www.w3.org/1999/XSL/Transform}"


class Stylesheet:
    def __init__(self, path: str) -> None:
        self._path = path
        with Source(path) as source:
            root = xml.document(source)
            # These are loaded while compiling, before the access control applies.
            for element in root.iter(_XSL + "include", _XSL + "import"):
                cause = _("A stylesheet cannot include or import other files.")
                raise InputError(cause, source.at_line(element.sourceline))
        try:
            self._transform = etree.XSLT(root, access_control=etree.XSLTAccessControl.DENY_ALL)
        except etree.XSLTError as error:
            raise self._failure(error) from error

    def apply(self, document: bytes) -> bytes:
        parser = etree.XMLParser(huge_tree=True, resolve_entities=False)
        try:
            return bytes(self._transform(etree.fromstring(document, parser)))
        except etree.XSLTError as error:
            raise self._failure(error) from error

    def _failure(self, error: Exception) -> InputError:
        return InputError(_("The stylesheet failed: {cause}", cause=error), self._path)
