"""Language tags (BCP 47) and the three-letter codes that MARC uses."""

import re
from functools import cache

# ISO 639-1, then 639-2/B, which MARC follows, then 639-2/T where it differs.
_ISO_639 = """
aa:aar ab:abk ae:ave af:afr ak:aka am:amh an:arg ar:ara as:asm av:ava ay:aym az:aze ba:bak be:bel
bg:bul bi:bis bm:bam bn:ben bo:tib:bod br:bre bs:bos ca:cat ce:che ch:cha co:cos cr:cre cs:cze:ces
cu:chu cv:chv cy:wel:cym da:dan de:ger:deu dv:div dz:dzo ee:ewe el:gre:ell en:eng eo:epo es:spa
et:est eu:baq:eus fa:per:fas ff:ful fi:fin fj:fij fo:fao fr:fre:fra fy:fry ga:gle gd:gla gl:glg
gn:grn gu:guj gv:glv ha:hau he:heb hi:hin ho:hmo hr:hrv ht:hat hu:hun hy:arm:hye hz:her ia:ina
id:ind ie:ile ig:ibo ii:iii ik:ipk io:ido is:ice:isl it:ita iu:iku ja:jpn jv:jav ka:geo:kat kg:kon
ki:kik kj:kua kk:kaz kl:kal km:khm kn:kan ko:kor kr:kau ks:kas ku:kur kv:kom kw:cor ky:kir la:lat
lb:ltz lg:lug li:lim ln:lin lo:lao lt:lit lu:lub lv:lav mg:mlg mh:mah mi:mao:mri mk:mac:mkd ml:mal
mn:mon mr:mar ms:may:msa mt:mlt my:bur:mya na:nau nb:nob nd:nde ne:nep ng:ndo nl:dut:nld nn:nno
no:nor nr:nbl nv:nav ny:nya oc:oci oj:oji om:orm or:ori os:oss pa:pan pi:pli pl:pol ps:pus pt:por
qu:que rm:roh rn:run ro:rum:ron ru:rus rw:kin sa:san sc:srd sd:snd se:sme sg:sag si:sin sk:slo:slk
sl:slv sm:smo sn:sna so:som sq:alb:sqi sr:srp ss:ssw st:sot su:sun sv:swe sw:swa ta:tam te:tel
tg:tgk th:tha ti:tir tk:tuk tn:tsn to:ton tr:tur ts:tso tt:tat tw:twi ty:tah ug:uig uk:ukr ur:urd
uz:uzb ve:ven vi:vie vo:vol wa:wln wo:wol xh:xho yi:yid yo:yor za:zha zh:chi:zho zu:zul
"""
_CODES = {tag: codes for tag, *codes in (entry.split(":") for entry in _ISO_639.split())}
_TAGS = {code: tag for tag, codes in _CODES.items() for code in codes}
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
    return _TAGS.get(code, code)


def marc_code(tag: str) -> str:
    return _CODES[tag][0] if tag in _CODES else tag
