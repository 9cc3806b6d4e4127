"""Where each language departs from the common order of letters. The facts are Unicode CLDR's.

In a chain, `<` puts a letter of its own after the one before it. `~` makes it a variant of that
one, which differs as little as an accent does.
"""

# The letters that neither their decomposition nor their code point puts in place.
COMMON = (
    "ae~æ oe~œ d~đ~ð e<ǝ<ə<ɛ b<ɓ d<ɖ<ɗ f<ƒ g<ǥ<ɣ h~ħ i<ı<ɨ k<ƙ l~ł n<ŋ o~ø<ɔ q<ĸ t<ŧ v<ʋ y<ƴ z<ʒ<þ "
    "а<ә г~ґ<ғ д<ђ е<є ж<җ з<ѕ и<і<й<ј к<қ л<љ н<ң<њ о<ө т<ћ у<ү<ұ х<ҳ<һ ч<џ ь<ѣ я<ѳ<ѵ "
    "ء<آ<أ<ؤ<إ<ئ ب<پ ج<چ ز<ژ ك<ک<گ ي<ی כ~ך מ~ם נ~ן פ~ף צ~ץ"
)
# From the lightest: acute, grave, breve, circumflex, caron, ring, diaeresis, double acute, tilde,
# dot above, cedilla, ogonek, macron, hook, horn, dot below.
ACCENTS = (
    "\u0301\u0300\u0306\u0302\u030c\u030a\u0308\u030b\u0303\u0307\u0327\u0328\u0304\u0309\u031b\u0323"
)  # fmt: skip

HUNGARIAN_LIBRARY = "o<ö~ő u<ü~ű"
_CROATIAN = "c<č<ć d<dž<đ l<lj n<nj s<š z<ž"
_FAROESE = "th~þ y~ü~ű z<æ~ä~ę<ø~ö~ő~œ<å"
_NORWEGIAN = f"{_FAROESE}~aa"
ALPHABETS = {
    "az": "c<ç e<ə g<ğ h<x<ı k<q o<ö s<ş u<ü z<w",
    "be": "е<ё у<ў",
    "br": "c<ch",
    "bs": _CROATIAN,
    "cs": "c<č h<ch r<ř s<š z<ž",
    "cy": "c<ch d<dd f<ff g<ng l<ll p<ph r<rh t<th",
    "da": "th~þ y~ü~ű z<æ~ä<ø~ö~ő<å~aa",
    "dsb": "c<č<ć e<ě h<ch k<ł n<ń r<ŕ s<š<ś z<ž<ź",
    "eo": "c<ĉ g<ĝ h<ĥ j<ĵ s<ŝ u<ŭ",
    "es": "n<ñ",
    "et": "s<š<z<ž w<õ<ä<ö<ü",
    "fa": "ا<ء~أ~إ~ؤ~ئ ک~ك و<ه~ة ی~ى~ي",
    "fi": "y~ü z<å<ä~æ<ö~ø",
    "fil": "n<ñ<ng",
    "fo": _FAROESE,
    "fy": "i~y",
    "gl": "n<ñ",
    "ha": "s<sh t<ts",
    "hr": _CROATIAN,
    "hsb": "c<č<ć e<ě h<ch k<ł r<ř s<š z<ž<ź",
    "hu": f"{HUNGARIAN_LIBRARY} c<cs d<dz<dzs g<gy l<ly n<ny s<sz t<ty z<zs "
    "cscs~ccs dzdz~ddz dzsdzs~ddzs gygy~ggy lyly~lly nyny~nny szsz~ssz tyty~tty zszs~zzs",
    "is": "a<á d<ð e<é i<í o<ó u<ú y<ý z<þ<æ~ä<ö~ø<å",
    "kk": "е<ё у<ұ<ү ы<і",
    "kl": _FAROESE,
    "ku": "c<ç e<ê i<î s<ş u<û",
    "ky": "е<ё",
    "lt": "a~ą c<č e~ę~ė i~į~y s<š u~ų~ū z<ž",
    "lv": "a<ā c<č e<ē g<ģ i<y<ī k<ķ l<ļ n<ņ o<ō r<ŗ s<š u<ū z<ž",
    "mk": "д<ѓ т<ќ",
    "mt": "b<ċ f<ġ g<għ h<ħ y<ż",
    "nb": _NORWEGIAN,
    "nn": _NORWEGIAN,
    "no": _NORWEGIAN,
    "pl": "a<ą c<ć e<ę l<ł n<ń o<ó s<ś z<ź<ż",
    "ro": "a<ă<â i<î s<ș~ş t<ț~ţ",
    "se": "a<á c<č<ʒ<ǯ d<đ~ð g<ǧ<ǥ k<ǩ s<š y~ü z<ž<ø~œ<æ<å<ä<ö",
    "sk": "a<ä c<č h<ch o<ô r<ř s<š z<ž",
    "sl": "c<č<ć d<đ s<š z<ž",
    "smn": "a<â c<č d<đ s<š z<ž<æ<ø<å<ã<ä<á<ö",
    "sq": "c<ç d<dh e<ë g<gj l<ll n<nj r<rr s<sh t<th x<xh z<zh",
    "sv": "th~þ y~ü~ű z<å<ä~æ~ę<ö~ø~ő~œ~ô",
    "tk": "c<ç e<ä j<ž n<ň o<ö s<ş u<ü y<ý",
    "tr": "c<ç g<ğ h<ı o<ö s<ş u<ü",
    "uk": "г<ґ і<ї",
    "vi": "a<ă<â d<đ e<ê o<ô<ơ u<ư ă~ặ â~ậ ê~ệ ô~ộ",
    "yo": "e<ẹ g<gb o<ọ s<ṣ",
}
# Their capital of i is İ, and I is the capital of ı.
DOTLESS_I = ("az", "tr")
# The languages that file their own script before Latin, by how Unicode's names for it begin.
OWN_SCRIPT = {
    "ARABIC": ("ar", "fa", "ps", "ug", "ur"),
    "ARMENIAN": ("hy",),
    "CJK": ("zh",),
    "CYRILLIC": ("be", "bg", "kk", "ky", "mk", "mn", "ru", "sr", "uk"),
    "DEVANAGARI": ("hi", "mr", "ne"),
    "GEORGIAN": ("ka",),
    "GREEK": ("el",),
    "HANGUL": ("ko",),
    "HEBREW": ("he", "yi"),
    "THAI": ("th",),
}
# These character sets hold the common Han characters in the order of their readings.
HAN_ORDER = {"zh": "gb2312", "ja": "euc_jp"}
