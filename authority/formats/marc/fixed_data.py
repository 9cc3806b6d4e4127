"""The leader, 005 and 008: a record's status, its dates, its uses and its thesaurus."""

import re
from datetime import UTC, datetime
from functools import lru_cache

from authority.formats.marc.record import overwrite, subfields, with_subfields
from thesaurus.facts import NO_USE, NODE_LABEL, uses_of
from thesaurus.records import CANDIDATE, NAME_KINDS, REFERENCE, RETIRED, Record

# 008/11.
SYSTEMS = {"a": "lcsh", "b": "lcshac", "c": "mesh", "d": "nal", "k": "cash", "r": "aat",
           "s": "sears", "v": "rvm"}  # fmt: skip
_LETTERS = {code: letter for letter, code in SYSTEMS.items()}
_ENTRIES = ("name", "subject", "series")
_SUBDIVISION_TYPE = {
    "topic-subdivision": "a", "form-subdivision": "b", "period-subdivision": "c",
    "place-subdivision": "d",
}  # fmt: skip
_DAY = r"(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])"
_ENTERED = re.compile(r"(\d\d)" + _DAY, re.ASCII)
_STAMP = re.compile(r"([12]\d{3})" + _DAY + r"(?:([01]\d|2[0-3])([0-5]\d)([0-5]\d))?", re.ASCII)
_THIS_YEAR = datetime.now(UTC).year


def read_modified(stamp: str) -> str:
    """A 005 as an ISO time; "" if it is none."""
    found = _STAMP.match(stamp)
    if found is None:
        return ""
    year, month, day, hour, minute, second = found.groups("00")
    return f"{year}-{month}-{day}T{hour}:{minute}:{second}Z"


def read_created(fixed: str) -> str:
    """008/00-05. Its year has two digits, and is not in the future."""
    return _created(fixed[:6])


@lru_cache(maxsize=4096)
def _created(entered: str) -> str:
    found = _ENTERED.match(entered)
    if found is None:
        return ""
    year = 2000 + int(found[1])
    return f"{year - 100 * (year > _THIS_YEAR + 1)}-{found[2]}-{found[3]}"


@lru_cache(maxsize=512)
def read_uses(type: str, codes: str, usual: str) -> str:
    """From 008/09 and 008/14-16. It is "" if they say what is usual, or nothing."""
    if type == "e":
        return NODE_LABEL
    stated = zip(_ENTRIES, codes.ljust(3), strict=True)
    uses = [use for use, code in stated if code == "a" or (code != "b" and use in usual)]
    if type in ("d", "f", "g") or usual == "subdivision":
        uses = [*uses * (type in ("a", "f")), "subdivision"]
    found = " ".join(uses) or NO_USE
    return "" if found == usual or (usual == NO_USE and type != "g") else found


def leader_status(record: Record) -> str:
    if record.deleted or record.status == RETIRED:
        # "x" and "s" promise that the successors trace the heading, and only a merge sees to that.
        return "x" if record.merged_into else "d"
    return "n" if record.modified.startswith(record.created) else "c"


def timestamp(record: Record) -> str:
    return "005" + "".join(filter(str.isdigit, record.modified))[:14].ljust(14, "0") + ".0"


def with_type(fixed: str, record: Record) -> str:
    """An 008's data with the record's type (09) and uses (14-16)."""
    uses = uses_of(record)
    entries = "".join("a" if use in uses else "b" for use in _ENTRIES)
    if record.status == REFERENCE:
        type = "g" if "subdivision" in uses else "c" if record.related("use") else "b"
        entries = "bbb"
    elif "subdivision" in uses:
        type = "f" if "a" in entries else "d"
    else:
        type = "e" if NODE_LABEL in uses else "a"
    return overwrite(overwrite(fixed, 9, type), 14, entries)


def with_level(fixed: str, record: Record) -> str:
    """008/33, how established the heading is."""
    return overwrite(fixed, 33, {CANDIDATE: "c", REFERENCE: "n"}.get(record.status, "a"))


def with_thesaurus(fixed: str, code: str) -> str:
    return overwrite(fixed, 11, _LETTERS.get(code, "z" if code else "n"))


def source_with_thesaurus(field: str, code: str) -> str:
    """A 040 that names in $f the thesaurus for which 008/11 has no letter."""
    content = [subfield for subfield in subfields(field) if subfield[0] != "f"]
    return with_subfields(field, content + [("f", code)] * (code not in ("", *_LETTERS)))


def written(record: Record, has_tracings: bool) -> str:
    # Descriptive cataloguing rules do not apply to subject terms.
    rules = "z" if record.kind in NAME_KINDS or record.kind == "place" else "n"
    fixed = (
        f"{record.created.replace('-', '')[2:8]:0<6}n|  {rules}znn   "
        f"{_SUBDIVISION_TYPE.get(record.kind, 'n')}{' ' * 10}|{'a' if has_tracings else 'n'} a"
        f"{'a' if record.kind == 'person' else 'n'}      d"
    )
    fixed = with_level(with_type(fixed, record), record)
    return with_thesaurus(fixed, record.thesaurus) if record.thesaurus else fixed
