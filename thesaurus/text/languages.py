"""Language tags (BCP 47) and the three-letter codes that MARC uses."""

import re
from functools import cache

# MARC follows ISO 639-2/B; ICU knows the /T codes. These are the ones that differ.
_BIBLIOGRAPHIC = {
    "sq": "alb", "hy": "arm", "eu": "baq", "my": "bur", "zh": "chi", "cs": "cze", "nl": "dut",
    "fr": "fre", "ka": "geo", "de": "ger", "el": "gre", "is": "ice", "mk": "mac", "mi": "mao",
    "ms": "may", "fa": "per", "ro": "rum", "sk": "slo", "bo": "tib", "cy": "wel",
}  # fmt: skip
_TAGS = {code: tag for tag, code in _BIBLIOGRAPHIC.items()}
_WELL_FORMED = re.compile(r"(?:[a-z]{2,3}|x)(?:-[a-z0-9]{1,8})*", re.IGNORECASE)


@cache
def well_formed(tag: str) -> bool:
    return _WELL_FORMED.fullmatch(tag) is not None


@cache
def language_tag(code: str) -> str:
    """The tag for a code in either form: "hun" and "HU" give "hu"; nonsense gives ""."""
    code = code.strip().lower().replace("_", "-")
    if not well_formed(code) or code == "und":
        return ""
    if len(code) != 3:
        return code
    import icu

    return _TAGS.get(code) or str(icu.Locale(code).getLanguage())


@cache
def marc_code(tag: str) -> str:
    if len(tag) != 2:
        return tag
    import icu

    return _BIBLIOGRAPHIC.get(tag) or str(icu.Locale(tag).getISO3Language()) or tag
