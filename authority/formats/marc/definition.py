"""MARC 21's definition of an authority record, and where a record departs from it."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from authority.formats.marc.record import MarcRecord, is_control, shape, tag_of
from thesaurus.text.messages import _, later


class Definition(NamedTuple):
    repeats: bool
    indicators: tuple[str, str]
    # The subfields that stand once at most, and those that repeat.
    once: str
    repeating: str


# A tag, with * if the field repeats; each indicator's values; the subfields as in Definition.
_FIELDS = """
010 # # a z8 | 014* # # a6 8 | 016* #7 # a2 z8 | 020* # # ac6 qz8 | 022* # # al06 myz18
024* 78 # acd0126 qz78 | 031* # # abcegmnopr26 dqstuyz8 | 034* # #01 defgjkmnprxyz236 st0178
035* # # a6 z8 | 040 # # abcf6 de8 | 042 # # - a | 043* # # 6 abc01278 | 045 #012 # 6 abc8
046* # # fgklopqrst236 uvxz8 | 050* # 04 abd6 0158 | 052* #17 # a26 bd018 | 053* # 04 abc6 0158
055* # 04 abd26 0158 | 060* # 04 abd6 0158 | 065* # # abc26 01578 | 066 # # ab c
070* # # abd6 018 | 072* # #07 a26 x8 | 073 # # z6 a8 | 075* # # 2 ab01 | 080* #01 # ab26 x018
082* 017 #04 abd26 58 | 083* 017 04 abcz26 y58 | 086* #01 # ad26 z58 | 087* #01 # abc26 018
260* # # 6 ai0178 | 335* # # ab236 0178 | 336* # # 236 ab0178 | 348* # # 236 ab0178
360* # # 6 ai0178 | 361* #01 # aklsy356 fouxz0178 | 368* # # st26 abcduv0178
370* # # abst236 cefgiuv01478 | 371* # # bcdest6 amuvz478 | 372* # # st26 auv0178
373* # # st26 aiuv01478 | 374* # # st26 auv0178 | 375* # # st26 auv0178 | 376* # # st26 abcuv0178
377* # #7 26 al0178 | 378 # # q6 uv78 | 380* # # 26 a0178 | 381* # # 26 auv0178
382* #0123 # rst26 abdenpv0178 | 383* # # de26 abc78 | 384 #012 # a6 0178 | 385* # # mn236 ab0178
386* # # mn236 abi01478 | 387* # # 236 abcdefghijklm0178 | 388* #12 # 236 a0178 | 640* 01 # az6 8
641* # # az6 8 | 642* # # ad6 58 | 643* # # d6 ab8 | 644* # # abd6 58 | 645* # # ad6 58
646* # # ad6 58 | 663 # # 6 abt8 | 664 # # 6 abt8 | 665 # # 6 a8 | 666 # # 6 a8 | 667* # # a6 58
670* # # ab6 uw78 | 672* # 0123456789 abf6 iw01478 | 673* # 0123456789 abf6 w018 | 675 # # 6 a78
677* # # v au57 | 678* #01 # b6 au78 | 680* # # 6 ai578 | 681* # # 6 ai8 | 682 # # 6 ai08
688* # # a6 58 | 788 # 01234567 26 ai4578 | 856* #012347 #012348 op2367 acdefghlmnqrstuvwxyz8
857* #147 #012348 bcdf23567 eghlmnqrstuxyz8 | 883* #012 # acdqxu w018 | 884* # # agkq u
885* # # abcd25 wxz01
"""
# The last two digits of a heading's tag, then as above, without the subfields of its block.
_HEADINGS = """
00 013 # abdfhloqrt cegjkmnpsvxyz | 10 012 # afhlort bcdegkmnpsvxyz | 11 012 # afhlqt cdegjknpsvxyz
30 # 0123456789 afhlort dgkmnpsvxyz | 47 # # ad cgvxyz | 48 # # a vxyz | 50 # # ab gvxyz
51 # # a gvxyz | 55 # # a vxyz | 62 # # a - | 80 # # - vxyz | 81 # # - vxyz | 82 # # - vxyz
85 # # - vxyz
"""
_BLOCKS = {"1": ("6", "78"), "4": ("w6", "i4578"), "5": ("w6", "i014578"), "7": ("w26", "i014578")}
_CONTROL_FIELDS = ("001", "003", "005", "008")


def _rows(table: str) -> Iterator[list[str]]:
    for row in re.split(r" \| |\n", table.strip()):
        yield [cell.replace("#", " ").strip("-") for cell in row.split()]


DEFINITIONS = {
    tag[:3]: Definition(tag.endswith("*"), (first, second), once, repeating)
    for tag, first, second, once, repeating in _rows(_FIELDS)
} | {
    block + tag: Definition(
        block != "1", (first, "01234567" if block == "7" else second), once + own, repeating + more
    )
    for tag, first, second, once, repeating in _rows(_HEADINGS)
    for block, (own, more) in _BLOCKS.items()
}


def repeats(tag: str) -> bool:
    return DEFINITIONS[tag].repeats if tag in DEFINITIONS else tag not in _CONTROL_FIELDS


def record_problems(marc: MarcRecord) -> Iterator[str]:
    """What is wrong with the record as a whole, in any dialect."""
    tags = list(map(tag_of, marc.fields))
    if marc.leader[5] not in "acdnosx" or marc.leader[6] != "z" or marc.leader[17] not in "no":
        yield _("The leader's status, type or level (05, 06, 17) is not MARC 21. Correct it.")
    if len(marc.control("008")) != 40:
        yield _("Field 008 must be there and have 40 characters. Correct it.")
    repeated = [tag for tag, count in Counter(tags).items() if count > 1 and not repeats(tag)]
    for tag in dict.fromkeys(repeated + [tag for tag in tags if tag[0] == "1"][1:]):
        yield _("Field {tag} cannot repeat. Keep one.", tag=tag)


def field_problems(field: str) -> Iterator[str]:
    """What is wrong with a field's indicators and subfields, if MARC 21 defines its tag."""
    for message, code in () if is_control(field) else _shape_problems(shape(field)):
        yield _(message, tag=tag_of(field), code=code)


@lru_cache(maxsize=4096)
def _shape_problems(shape: str) -> list[tuple[str, str]]:
    if shape[:3] not in DEFINITIONS:
        return []
    _repeats, (first, second), once, repeating = DEFINITIONS[shape[:3]]
    found = []
    if shape[3] not in first or shape[4] not in second:
        found.append((later("Field {tag} has indicators that MARC 21 lacks. Correct them."), ""))
    for code, count in Counter(shape[5:]).items():
        if code not in once + repeating + "9":
            found.append((later("Field {tag} has no ${code} in MARC 21. Move or remove it."), code))
        elif code in once and count > 1:
            found.append((later("${code} cannot repeat in field {tag}. Keep one."), code))
    return found


def is_known(tag: str) -> bool:
    """MARC 21 leaves the tags with a 9 in them to each library. An 880 is as its partner."""
    return tag in (*DEFINITIONS, *_CONTROL_FIELDS, "880") or ("9" in tag and tag.isdecimal())
