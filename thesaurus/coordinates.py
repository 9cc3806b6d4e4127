"""Where a place lies: "latitude, longitude" in degrees, or two such corners parted by a slash."""

import re

_ANGLE = re.compile(
    r"([NSEWÉDK]|NY)? *([-+−]?\d+(?:[.,]\d+)?) *(?:° *(?:(\d+(?:[.,]\d+)?) *['′] *)?"
    r"(?:(\d+(?:[.,]\d+)?) *(?:[\"″]|'') *)?)?(?(1)|(NY|[NSEWÉDK])?)[ ,;/]*",
    re.IGNORECASE,
)
_NEGATIVE, _LONGITUDE = ("S", "W", "D", "NY"), ("E", "W", "K", "NY")


def degrees(text: str) -> list[float]:
    """Latitude and longitude of a point, or of the south-west and north-east corners; else []."""
    found = list(_ANGLE.finditer(text))
    if "".join(angle[0] for angle in found) != text or len(found) not in (2, 4):
        return []
    angles = [_angle(angle) for angle in found]
    if (found[0][1] or found[0][5] or "").upper() in _LONGITUDE:
        angles[::2], angles[1::2] = angles[1::2], angles[::2]
    return angles if all(abs(a) <= 90 * (1 + at % 2) for at, a in enumerate(angles)) else []


def _angle(found: re.Match[str]) -> float:
    parts = [float((x or "0").replace(",", ".").replace("−", "-")) for x in found.group(2, 3, 4)]
    is_negative = found[2][0] in "-−" or (found[1] or found[5] or "").upper() in _NEGATIVE
    return (abs(parts[0]) + parts[1] / 60 + parts[2] / 3600) * (-1 if is_negative else 1)


def written(angles: list[float]) -> str:
    """
    >>> written(degrees("N 46°15′ E 20°9′"))
    '46.25, 20.15'
    """
    texts = [f"{angle + 0:.6f}".rstrip("0").rstrip(".") for angle in angles]
    return " / ".join(
        dict.fromkeys(", ".join(texts[at : at + 2]) for at in range(0, len(texts), 2))
    )
