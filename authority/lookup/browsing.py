"""Where a text stands in the filing order."""

from authority.store.session import Session

# As the start of a browse, it files after everything.
LAST = "\uffff"


def place_of(session: Session, text: str, vocabulary: str | None) -> tuple[bytes, int]:
    from thesaurus.filing import filing_key, sort_key

    first = vocabulary or next(iter(session.vocabularies), None)
    order = filing_key(session.vocabulary(first)) if first else sort_key()
    # Without its finer levels, the key stands before every spelling of the text.
    return b"\xff\xff" if text == LAST else order(text).partition(b"\x01")[0], 0
