"""Outside authorities whose numbers stand for a URI."""

HUBS = {
    "isni": "https://isni.org/isni/",
    "viaf": "http://viaf.org/viaf/",
    "wikidata": "http://www.wikidata.org/entity/",
    "orcid": "https://orcid.org/",
    "lcsh": "http://id.loc.gov/authorities/subjects/",
    "lcnaf": "http://id.loc.gov/authorities/names/",
}


def hub_uri(hub: str, number: str) -> str:
    """
    >>> hub_uri("wikidata", "Q144")
    'http://www.wikidata.org/entity/Q144'
    """
    return number if "://" in number else HUBS[hub] + number.replace(" ", "")
