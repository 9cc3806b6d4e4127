"""Where a text stands in the filing order."""

from authority.store import queries
from authority.store.session import Session
from thesaurus.filing import filing_key, filing_text, sort_key
from thesaurus.records import Label
from thesaurus.text.collation import JOINER, LEVEL

# As the start of a browse, it files after everything.
LAST = "\uffff"
_LONGEST_SURNAME = 4


def place_of(session: Session, text: str, vocabulary: str | None) -> tuple[bytes, int]:
    first = vocabulary or next(iter(session.vocabularies), None)
    order = filing_key(session.vocabulary(first)) if first else sort_key()
    if text == LAST:
        return b"\xff\xff", 0
    # The text may begin a surname of several words, or a name with a numeral.
    readings = [text, filing_text(Label(text), "person")]
    readings += [text.replace(" ", JOINER, count) for count in range(1, _LONGEST_SURNAME)]
    # Without its finer levels, the key stands before every spelling of the text.
    keys = [order(reading).partition(LEVEL.encode())[0] for reading in dict.fromkeys(readings)]
    begun = (key for key in keys if queries.files_under(session, key))
    return next(begun, keys[0]) if keys[1:] else keys[0], 0
