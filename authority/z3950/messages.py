"""The messages of Z39.50 version 3 that we use, as plain dictionaries and in BER.

A choice is a dictionary with one key. Text is bytes, since the protocol leaves its encoding open.
"""

from typing import Any

from pyasn1.codec.ber import decoder, encoder
from pyasn1.codec.native import decoder as native
from pyasn1.type import namedtype, tag, univ

Message = dict[str, Any]

BIB1, DIAGNOSTICS = "1.2.840.10003.3.1", "1.2.840.10003.4.1"
MARC21, HUNMARC, XML = "1.2.840.10003.5.10", "1.2.840.10003.5.29", "1.2.840.10003.5.109.10"
# Versions 1 to 3; and search, present, scan and named result sets.
VERSIONS, OPTIONS = "111", "110000010000001"
# Bib-1's use attributes, by the CQL index that means the same.
USES = {
    1: "bath.personalName", 2: "bath.corporateName", 3: "bath.conferenceName", 4: "dc.title",
    6: "bath.uniformTitle", 12: "rec.id", 21: "dc.subject", 58: "bath.geographicName",
    1002: "bath.name", 1003: "dc.creator", 1004: "bath.personalName", 1005: "bath.corporateName",
    1006: "bath.conferenceName", 1016: "cql.serverChoice", 1017: "cql.serverChoice",
    1035: "cql.anywhere", 1075: "bath.genreForm", 1079: "bath.topicalSubject",
}  # fmt: skip


class MalformedError(Exception):
    """The bytes are no message of ours."""


def _context(number: int) -> tag.Tag:
    return tag.Tag(tag.tagClassContext, tag.tagFormatSimple, number)


def _implicit(number: int, type: Any) -> Any:
    return type.subtype(implicitTag=_context(number))


def _explicit(number: int, type: Any) -> Any:
    return type.subtype(explicitTag=_context(number))


def _members(members: dict[str, Any]) -> namedtype.NamedTypes:
    """A name that ends in an underscore is that of an optional member."""
    return namedtype.NamedTypes(
        *(
            namedtype.OptionalNamedType(name[:-1], type)
            if name.endswith("_")
            else namedtype.NamedType(name, type)
            for name, type in members.items()
        )
    )


def _sequence(**members: Any) -> Any:
    return univ.Sequence(componentType=_members(members))


def _choice(**members: Any) -> Any:
    return univ.Choice(componentType=_members(members))


def _list(type: Any) -> Any:
    return univ.SequenceOf(componentType=type)


def _universal(number: int, type: Any) -> Any:
    return type.subtype(implicitTag=tag.Tag(tag.tagClassUniversal, tag.tagFormatSimple, number))


def _number(number: int) -> Any:
    return _implicit(number, univ.Integer())


def _text(number: int) -> Any:
    return _implicit(number, univ.OctetString())


def _flag(number: int) -> Any:
    return _implicit(number, univ.Boolean())


def _unread(number: int) -> Any:
    """A structure whose members mean nothing here."""
    return _implicit(number, _list(univ.Any()))


def _message(number: int, **members: Any) -> Any:
    return _implicit(number, _sequence(reference_=_text(2), **members, other_=_unread(201)))


_OID = univ.ObjectIdentifier()
_ATTRIBUTE = _sequence(
    set_=_implicit(1, _OID),
    type=_number(120),
    value=_choice(numeric=_number(121), complex=_unread(224)),
)
_TERM = _choice(general=_text(45), numeric=_number(215), string=_text(216))
_ATTRIBUTES = _implicit(44, _list(_ATTRIBUTE))
_ATTRIBUTED_TERM = _implicit(102, _sequence(attributes=_ATTRIBUTES, term=_TERM))
_OPERATOR = _choice(
    **{name: _implicit(at, univ.Null()) for at, name in enumerate(("and", "or", "not"))},
    proximity=_unread(3),
)
# An operator's two sides are queries again. They stay in BER until they are asked for.
QUERY = _choice(
    operand=_explicit(0, _choice(term=_ATTRIBUTED_TERM, result_set=_text(31), other=_unread(214))),
    operation=_implicit(
        1, _sequence(left=univ.Any(), right=univ.Any(), operator=_explicit(46, _OPERATOR))
    ),
)
_RPN = _sequence(attribute_set=_OID, query=QUERY)
_DIAGNOSTIC = _sequence(
    set=_OID,
    condition=univ.Integer(),
    detail_=_choice(
        visible=_universal(26, univ.OctetString()), general=_universal(27, univ.OctetString())
    ),
)
_EXTERNAL = _universal(
    8,
    _sequence(
        syntax_=_OID,
        indirect_=univ.Integer(),
        descriptor_=_universal(7, univ.OctetString()),
        data=_choice(structured=_unread(0), octets=_text(1), bits=_implicit(2, univ.BitString())),
    ),
)
_ANY_DIAGNOSTIC = _choice(default=_DIAGNOSTIC, external=_EXTERNAL)
_RECORD = _sequence(
    database_=_text(0),
    record=_explicit(
        1, _choice(found=_explicit(1, _EXTERNAL), diagnostic=_explicit(2, _ANY_DIAGNOSTIC))
    ),
)
_RECORDS = _choice(
    records=_implicit(28, _list(_RECORD)),
    diagnostic=_implicit(130, _DIAGNOSTIC),
    diagnostics=_implicit(205, _list(_ANY_DIAGNOSTIC)),
)
_SCANNED = _sequence(term=_TERM, display_=_text(0), occurrences_=_number(2))
_TERMS = {
    "version": _implicit(3, univ.BitString()),
    "options": _implicit(4, univ.BitString()),
    "message_size": _number(5),
    "record_size": _number(6),
}
_IMPLEMENTATION = {
    "id_": _text(110), "name_": _text(111), "release_": _text(112), "user_information_": _unread(11)
}  # fmt: skip
_LOGIN = _choice(
    open=_universal(26, univ.OctetString()),
    password=_sequence(group_=_text(0), user_=_text(1), password_=_text(2)),
    anonymous=univ.Null(),
    other=_EXTERNAL,
)
MESSAGE = _choice(
    init=_message(20, **_TERMS, login_=_explicit(7, _LOGIN), **_IMPLEMENTATION),
    init_reply=_message(21, **_TERMS, accepted=_flag(12), **_IMPLEMENTATION),
    search=_message(
        22,
        small=_number(13),
        large=_number(14),
        medium=_number(15),
        replace=_flag(16),
        result_set=_text(17),
        databases=_implicit(18, _list(_text(105))),
        small_elements_=_unread(100),
        medium_elements_=_unread(101),
        syntax_=_implicit(104, _OID),
        query=_explicit(
            21,
            _choice(
                type_1=_implicit(1, _RPN),
                type_101=_implicit(101, _RPN),
                **{f"type_{number}": _unread(number) for number in (0, 2, 100, 102, 104)},
            ),
        ),
        more_=_unread(203),
    ),
    search_reply=_message(
        23,
        count=_number(23),
        returned=_number(24),
        next=_number(25),
        succeeded=_flag(22),
        set_status_=_number(26),
        status_=_number(27),
        records_=_RECORDS,
        more_=_unread(203),
    ),
    present=_message(
        24,
        result_set=_text(31),
        start=_number(30),
        count=_number(29),
        ranges_=_unread(212),
        elements_=_unread(19),
        composition_=_unread(209),
        syntax_=_implicit(104, _OID),
        segments_=_number(204),
        record_size_=_number(206),
        segment_size_=_number(207),
    ),
    present_reply=_message(
        25, returned=_number(24), next=_number(25), status=_number(27), records_=_RECORDS
    ),
    scan=_message(
        35,
        databases=_implicit(3, _list(_text(105))),
        attribute_set_=_OID,
        start=_ATTRIBUTED_TERM,
        step_=_number(5),
        count=_number(6),
        position_=_number(7),
    ),
    scan_reply=_message(
        36,
        status=_number(4),
        returned=_number(5),
        position_=_number(6),
        entries_=_implicit(
            7,
            _sequence(
                terms_=_implicit(1, _list(_choice(term=_implicit(1, _SCANNED)))),
                diagnostics_=_implicit(2, _list(_ANY_DIAGNOSTIC)),
            ),
        ),
    ),
    close=_message(
        48, reason=_number(211), detail_=_text(3), format_=_implicit(4, _OID), report_=_unread(5)
    ),
)


def encode(value: Message, type: Any = MESSAGE) -> bytes:
    return bytes(encoder.encode(native.decode(value, asn1Spec=type)))


def decode(data: bytes, type: Any = MESSAGE) -> Message:
    try:
        value: Message = _plain(decoder.decode(data, asn1Spec=type)[0])
    except Exception as error:
        # On damaged input pyasn1 raises Python's own errors as well as its own.
        raise MalformedError from error
    return value


def _plain(value: Any) -> Any:
    if isinstance(value, univ.Choice):
        return {value.getName(): _plain(value.getComponent())}
    if isinstance(value, univ.Sequence):
        members = enumerate(value.componentType.namedTypes)
        held = ((x, value.getComponentByPosition(at, None, False)) for at, x in members)
        return {x.name: _plain(one) for x, one in held if one is not None or not x.isOptional}
    if isinstance(value, univ.SequenceOf):
        return list(map(_plain, value))
    if isinstance(value, univ.Integer):
        return int(value)
    return value.asOctets() if isinstance(value, univ.OctetString) else str(value)


def only(choice: Message) -> tuple[str, Any]:
    """Which alternative it is, and its value."""
    return next(iter(choice.items()))
