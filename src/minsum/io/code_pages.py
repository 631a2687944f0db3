"""Which legacy code page a text is in, judged by whether its words come out as words."""

import re
from collections.abc import Sequence
from contextlib import suppress

_CODE_PAGES = "cp1250 cp1251 cp1253 cp1254 cp1255 cp1256 cp932 gb18030 cp949 big5"
_CLEAR_LEAD = 0.08
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|^[\x80-\xff]{2}$|[\x81\x8d\x8f\x90\x9d]")
_ALPHABETS = {
    "cp1252": ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíóúüñçãõâêôàèòìï", "æøåäöéšž", "áðéíóúýþæö"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäôĺľŕ", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("çğ\N{LATIN SMALL LETTER DOTLESS I}öşü\N{COMBINING DOT ABOVE}",),
}
"""The letters beyond ASCII of the languages that are written in each code page."""
_COMMON_CHARACTERS = {
    "gb18030": ("gb2312", re.compile("[\u4e00-\u9fff\u3000-\u303f\uff01-\uff5e]*")),
    "cp949": ("euc_kr", re.compile("[\uac00-\ud7a3]*")),
    "cp932": ("shift_jis", re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]*")),
}
_TELLING_SYLLABLES = 12


def likely_code_pages(words: Sequence[bytes]) -> list[str]:
    """Return the code pages that fit these words about equally well."""
    latin = [name for name in _ALPHABETS if all(_is_word(word, name) for word in words)]
    if not any(map(_NOT_WESTERN.search, words)):
        return ["cp1252"] if "cp1252" in latin or not latin else _distinct(latin, words)
    from charset_normalizer import from_bytes

    matches = list(from_bytes(b" ".join(words), cp_isolation=_CODE_PAGES.split()))
    scores = {match.encoding: match.coherence - match.chaos for match in matches}
    guesses = [name for name in scores if scores[name] > max(scores.values()) - _CLEAR_LEAD]
    if latin and all(re.search(rb"[A-Za-z]", word) for word in words):
        return _distinct(latin, words)
    if not guesses or _COMMON_CHARACTERS.keys().isdisjoint(guesses):
        return guesses
    eastern = {name: text for name in _COMMON_CHARACTERS if (text := _characters(words, name))}
    # Korean always reads as Chinese too, while a long Chinese text never reads as Korean.
    if len(set(eastern.get("cp949", ""))) >= _TELLING_SYLLABLES:
        return ["cp949"]
    return [*dict.fromkeys([*guesses, *eastern])]


def _is_word(word: bytes, code_page: str) -> bool:
    try:
        text = word.decode(code_page)
    except UnicodeError:
        return False
    letters = {letter for letter in text.lower() if letter.isalpha() and not letter.isascii()}
    has_stray_sign = re.search(
        r"[£¥¹³¿¡¯±¼¾](?=[^\W\d])|(?<=[^\W\d])[£¥¹¿¡¯¼¾]", text[text[0] in "¿¡" :]
    )
    has_stray_capital = re.search(r"[a-zß-ÿ][À-ÖØ-ÞŒŠŸŽ]", text)
    is_spelt = any(letters <= {*alphabet, *"µªº"} for alphabet in _ALPHABETS[code_page])
    return is_spelt and not (has_stray_sign or has_stray_capital)


def _distinct(code_pages: Sequence[str], words: Sequence[bytes]) -> list[str]:
    texts = {b" ".join(words).decode(name): name for name in reversed(code_pages)}
    return sorted(texts.values())


def _characters(words: Sequence[bytes], code_page: str) -> str | None:
    """Return the characters beyond ASCII, if all are in common use under this code page."""
    codec, common = _COMMON_CHARACTERS[code_page]
    with suppress(UnicodeError):
        text = re.sub("[\0-\x7f]", "", b" ".join(words).decode(codec))
        return text if common.fullmatch(text) else None
    return None
