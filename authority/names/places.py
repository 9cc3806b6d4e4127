"""Whether a text looks like the name of a place."""

import re
from functools import cache

# The states and provinces that AACR2 and RDA let stand without a qualifier, and former countries.
_DIVISIONS = frozenset(
    """Alabama|Alaska|Arizona|Arkansas|California|Colorado|Connecticut|Delaware|Florida|Hawaii|Idaho|
    Illinois|Indiana|Iowa|Kansas|Kentucky|Louisiana|Maine|Maryland|Massachusetts|Michigan|Minnesota|
    Mississippi|Missouri|Montana|Nebraska|Nevada|New Hampshire|New Jersey|New Mexico|North Carolina|
    North Dakota|Ohio|Oklahoma|Oregon|Pennsylvania|Rhode Island|South Carolina|South Dakota|
    Tennessee|Texas|Utah|Vermont|Virginia|West Virginia|Wisconsin|Wyoming|District of Columbia|
    Alberta|British Columbia|Manitoba|New Brunswick|Newfoundland and Labrador|Nova Scotia|Nunavut|
    Northwest Territories|Ontario|Prince Edward Island|Québec|Saskatchewan|Yukon|New South Wales|
    Queensland|South Australia|Tasmania|Victoria|Western Australia|Northern Territory|England|
    Scotland|Wales|Northern Ireland|Great Britain|Soviet Union|Czechoslovakia|Czech Republic|
    Yugoslavia|Turkey|Burma|Korea|Congo|Rome|Palestine|America|Middle East""".replace(
        "\n    ", ""
    ).split("|")
)
_FEATURE = re.compile(
    r"\b(?:countries|[Rr]egions?|\w+ States|Area|Valley|County|Watershed|Islands?)$"
)
# CLDR lists these among its territories: the world, two organisations, test and unknown regions.
_NOT_PLACES = ("001", "EU", "EZ", "UN", "XA", "XB", "ZZ")


@cache
def _countries(language: str) -> frozenset[str]:
    # Not at the top: a look-up has no time to load it.
    from babel import Locale, localedata

    language = language.partition("-")[0]
    names = Locale(language if localedata.exists(language) else "en").territories
    return frozenset(names[code].replace(" & ", " and ") for code in names.keys() - _NOT_PLACES)


def is_known_place(text: str, language: str) -> bool:
    """A country, continent or state, with any qualifier: "Korea (South)", "Europe, Eastern"."""
    name = re.split(r" \(|, ", text)[0]
    known = _countries("en") | _countries(language or "hu")
    return name in known or name in _DIVISIONS or text.endswith(("(State)", "(Province)"))


def looks_like_a_place(text: str) -> bool:
    """Subject words are in sentence case, so capitals after the first word mark a proper name."""
    name, bracket, _qualifier = text.partition(" (")
    words = re.findall(r"[^\W\d_]{3,}", name)
    proper = all(word[0].isupper() for word in words) and ", " not in name
    return bool(_FEATURE.search(name)) or (proper and bool(bracket or words[1:]))
