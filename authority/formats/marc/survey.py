"""What only a whole file can tell: its dialect, its language, and whose URIs its 024s hold."""

import re
from collections import Counter

from authority.formats.marc.fields import MARC21, OSZK
from authority.formats.marc.fixed_data import SYSTEMS
from authority.formats.marc.record import MarcRecord, value
from thesaurus.text.languages import language_tag
from thesaurus.text.messages import _, later
from thesaurus.vocabulary import DEFAULT_AGENCY, GND, MSZ, MSZ_PLAIN, RDA, Vocabulary

_OWN = "[^\x1d\x1e]*?"
_CODE = re.compile(f"\x1e([45])\\d\\d{_OWN}\x1fw([j-y]) *(?![^\x1d-\x1f])")
_ANY_CODE = re.compile("\x1fw([j-y]) *(?![^\x1d-\x1f])")
_CATALOGUER = re.compile("\x1e(?:003|040)[^\x1d\x1e]*")
_HUNGARIAN = re.compile(
    f"(?:^\x1e003|\x1f[acd])(?:hu|oszk|{DEFAULT_AGENCY})|\x1fbhun?(?:\x1f|$)", re.IGNORECASE
)
_HUNMARC = re.compile(f"\x1e750{_OWN}\x1f2eto|\x1e[145]00{_OWN}\x1fj")
_FIRST_URI = re.compile(
    f"\x1e024{_OWN}\x1f[a0]([a-z]+:(?://[^/\x1d-\x1f]+)?)([^\x1d-\x1f]*)[^\x1d]*"
)
_PAIRS = (("4x", "4y"), ("4s", "4t"), ("4u", "4v"), ("5j", "5k"), ("5p", "5r"))
# $w r is MARC 21 too, so alone it proves nothing.
_OSZK_ONLY = {code for pair in _PAIRS for code in pair} - {"5r"} | {"5m"}
_HUBS = re.compile(r"viaf\.org|wikidata\.org|isni\.org|orcid\.org|geonames\.org|dbpedia\.org")
_SYSTEM = re.compile("\x1e008.{11}(.)")
_NEARLY_ALL = 0.9
# How a person's dates follow the name tells the traditions apart. So do leader/18 and 008/10.
_TRADITIONS = {
    RDA: re.compile(f"\x1e100{_OWN}, ?\x1fd| :\x1f[dc]|\x1e008.{{10}}[cd]"),
    MSZ: re.compile(f"\x1e100{_OWN}\x1fd\\("),
    GND: re.compile(f"\x1e100{_OWN}[^,( ]\x1fd[^(]|(?:^|\x1d).{{18}}[cn].{{5}}\x1e"),
}
_ENOUGH_RECORDS = 4000
# UNIMARC has its heading in a 2XX, and a date and codes where MARC 21 has a person.
_UNIMARC = re.compile("100..\x1fa\\d{8}[^\x1f]{4}")


class Survey:
    def __init__(self) -> None:
        self._records = 0
        self._codes: set[str] = set()
        self._cataloguers: Counter[str] = Counter()
        self._systems: Counter[str] = Counter()
        self._hunmarc = False
        self._traditions: Counter[str] = Counter()
        self._hosts: Counter[str] = Counter()
        self._paths: dict[str, str] = {}

    def see(self, packed: list[str]) -> None:
        """Take in a batch of packed records."""
        text = "\x1d".join(packed)
        for name, sign in _TRADITIONS.items() if self._records < _ENOUGH_RECORDS else ():
            self._traditions[name] += len(sign.findall(text))
        self._records += len(packed)
        # Finding the codes with their tags is slow, and LC's files are full of $w r.
        if not self._paired and {*_ANY_CODE.findall(text)} - {"r" * ("5r" in self._codes)}:
            self._codes.update(block + code for block, code in set(_CODE.findall(text)))
        self._cataloguers.update(_CATALOGUER.findall(text))
        self._systems.update(_SYSTEM.findall(text))
        if not self._hunmarc and ("\x1f2eto" in text or "\x1fj" in text):
            self._hunmarc = _HUNMARC.search(text) is not None
        for host, path in _FIRST_URI.findall(text):
            self._hosts[host] += 1
            shared = self._paths.get(host, path[: path.rfind("/") + 1])
            while not path.startswith(shared):
                shared = shared[: shared.rfind("/", 0, -1) + 1]
            self._paths[host] = shared

    @property
    def _paired(self) -> bool:
        return any(one in self._codes and other in self._codes for one, other in _PAIRS)

    @property
    def dialect(self) -> str:
        marked = any(value(field, "e") == OSZK for field in self._cataloguers)
        hungarian = any(map(_HUNGARIAN.search, self._cataloguers))
        hinted = hungarian and (self._hunmarc or self._codes & _OSZK_ONLY)
        return OSZK if self._paired or marked or hinted else MARC21

    @property
    def language(self) -> str:
        languages: Counter[str] = Counter()
        for field, count in self._cataloguers.items():
            languages[language_tag(value(field, "b"))] += count
        del languages[""]
        return languages.most_common(1)[0][0] if languages else ""

    def tradition(self, vocabulary: Vocabulary) -> str:
        """Records in another language do not speak for the vocabulary that they are added to."""
        is_own = vocabulary.dialect != OSZK and self.language in ("", vocabulary.language)
        if vocabulary.tradition or not is_own:
            return vocabulary.tradition
        found = next((name for name, count in self._traditions.most_common(1) if count), "")
        if found == GND and vocabulary.language == "hu":
            return MSZ_PLAIN
        return found or RDA * (self.code in SYSTEMS.values())

    @property
    def code(self) -> str:
        """The subject system that most records name, in 040 $f or 008/11."""
        codes = Counter({SYSTEMS.get(letter, ""): n for letter, n in self._systems.items()})
        for field, count in self._cataloguers.items():
            codes[value(field, "f")] += count
        del codes[""]
        return next((code for code, n in codes.most_common(1) if n * 2 > self._records), "")

    @property
    def uri_base(self) -> str:
        for host, count in self._hosts.most_common(1):
            if count >= self._records * _NEARLY_ALL and not _HUBS.search(host):
                return host + (self._paths[host] if "//" in host else "")
        return ""


def is_bibliographic(record: MarcRecord) -> bool:
    return record.leader[6] != "z" and bool(record.tagged("245"))


def other_format(record: MarcRecord) -> str | None:
    """What the record is, if it is neither a MARC 21 authority nor a bibliographic one."""
    if any(map(_UNIMARC.match, record.fields)) and record.tagged("2"):
        return later("UNIMARC")
    if record.leader[6] in "uvxy" and (record.tagged("004", "85", "86") or not record.tagged("1")):
        return later("MARC 21 holdings")
    others = {"w": later("MARC 21 classification"), "q": later("MARC 21 community information")}
    return others.get(record.leader[6])


def other_format_message(name: str) -> str:
    return _("This is {format} data, not MARC 21 or HUNMARC authority data.", format=_(name))
