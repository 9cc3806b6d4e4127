"""A vocabulary's own description and settings."""

from dataclasses import dataclass, field
from urllib.parse import quote

from thesaurus.text.messages import later

DUBLIN_CORE = {
    "title": later("Title"), "creator": later("Creator"), "subject": later("Subject"),
    "description": later("Description"), "publisher": later("Publisher"),
    "contributor": later("Contributor"), "date": later("Date"), "type": later("Type"),
    "format": later("Format"), "identifier": later("Identifier"), "source": later("Source"),
    "language": later("Language"), "relation": later("Relation"), "coverage": later("Coverage"),
    "rights": later("Rights"),
}  # fmt: skip
DIALECTS = ("marc21", "oszk")
FILING_ORDERS = ("library", "dictionary")
BRACKET_STYLES = ("separate", "joined")
# How headings are coded: by MSZ 3440 or by AACR2 and RDA, each with or without stored punctuation.
MSZ, MSZ_PLAIN, RDA, GND = TRADITIONS = ("msz", "msz-plain", "rda", "gnd")
DEFAULT_AGENCY = "Rendszo"
# The vocabulary that an empty file gets with its first heading.
LOCAL = "local"


@dataclass(slots=True)
class Vocabulary:
    """A named set of records, and how they are filed, coded and exported."""

    name: str
    language: str = ""
    base_uri: str = ""
    agency: str = ""
    dialect: str = ""
    filing: str = "library"
    brackets: str = "separate"
    description: dict[str, str] = field(default_factory=dict)
    severities: dict[str, str] = field(default_factory=dict)
    # What a bibliographic record calls it in $2.
    code: str = ""
    # What its source files showed, kept so that their records can be read again the same way:
    # the concept scheme, the base of the URIs in 024, the publisher's own sub-properties.
    scheme: str = ""
    source_base: str = ""
    properties: dict[str, str] = field(default_factory=dict)
    # As its MARC records showed it, or as it was set. Empty if neither.
    tradition: str = ""

    @property
    def coding_tradition(self) -> str:
        hungarian = self.dialect == "oszk" or self.language.partition("-")[0] in ("hu", "")
        return self.tradition or (MSZ if hungarian else RDA)

    @property
    def base(self) -> str:
        return self.base_uri or f"http://example.org/{quote(self.name, safe='')}/"

    @property
    def agency_code(self) -> str:
        return self.agency or DEFAULT_AGENCY

    @property
    def source_code(self) -> str:
        return self.code or self.name

    @property
    def title(self) -> str:
        return self.description.get("title") or self.name
