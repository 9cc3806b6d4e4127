"""Taking a record over from another library. Only the named server is contacted."""

import re
from urllib.parse import SplitResult, urlsplit

from authority.catalogue.offers import Asking, Offer, Offers
from authority.editing import guards
from authority.editing.editor import Editor
from authority.editing.headings import vocabulary_for
from authority.exchange import identity
from authority.exchange.import_rows import identity_of
from authority.exchange.updates import Updater
from authority.formats.marc.importer import MarcInterpreter
from authority.reports import ImportReport, silent
from authority.store.loader import Loader
from thesaurus.errors import InputError, RefusedError
from thesaurus.records import Note
from thesaurus.text.messages import _, for_records, later

_Z3950 = ("z3950", "z39.50s", "z39.50r")


def address_of(url: str) -> SplitResult:
    try:
        address = urlsplit(url)
        if address.scheme in ("http", "https", *_Z3950) and address.hostname and address.port != 0:
            return address
    except ValueError:
        pass
    raise InputError(
        _(
            "A server is z3950://HOST:PORT/DATABASE, an SRU address that starts with http:// or "
            "https://, or a name saved with “rendszo server”."
        )
    )


def without_password(url: str) -> str:
    return re.sub(r"(?<=//)[^/]*@", "", url)


def search(url: str, asking: Asking) -> Offers:
    from authority.catalogue import sru_client, z3950_client

    address = address_of(url)
    offers = Offers(without_password(address._replace(query="").geturl()))
    (z3950_client if address.scheme in _Z3950 else sru_client).search(address, offers, asking)
    if offers.problems and not offers:
        raise InputError("\n".join(offers.problems), offers.server)
    return offers


def take(editor: Editor, offer: Offer, name: str | None) -> None:
    """A record that the file has under the same number is updated, as an import would do it."""
    session, text = editor.session, offer.marc.pack()
    vocabulary = vocabulary_for(
        editor, name or identity.holder(session, [identity_of(offer.record)])
    )
    interpreter = MarcInterpreter(offer.record.origin, vocabulary, session.relations)
    record = interpreter.read(text)
    within = session.vocabulary_key(vocabulary.name)
    matcher = identity.Matcher(session, within, session.next_record(), False)
    (held,) = matcher.match([(identity_of(record), False)])
    if held and record.number and (held.number or held.key == session.key(record.number)):
        report = ImportReport()
        updater = Updater(editor, interpreter, report, allow_older=False)
        updater.consider(held, text, Loader(session).sources([held.key]).get(held.key))
        updater.apply(silent)
        if report.older:
            raise RefusedError(_("The file has a newer “{heading}”.", heading=held.heading))
        if report.conflicts:
            editor.remark(_("Both sides have changed it. “rendszo conflicts” shows where."))
        editor.about(held.key)
        return
    record.vocabulary = vocabulary.name
    guards.refuse(guards.duplicate_objection(session, record))
    note = for_records(later("Copied from {server} on {date}."), vocabulary.language)
    note = note.format(server=offer.server, date=editor.change.time[:10])
    record.notes.append(Note("source", note, vocabulary.language))
    key = editor.create(record)
    editor.put_source(key, (None, text))
    for row in editor.resolved(key, record.links):
        editor.add_link(row)
    editor.about(key)
