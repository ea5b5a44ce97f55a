"""The code page of a text that is not Unicode. It can only be guessed, so readers say so."""

import re

ENCODINGS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "iso8859_2": "Central European, ISO",
    "cp850": "Western European, DOS",
    "mac_roman": "Western European, Mac",
}
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950"]
# The accented letters of each language. Under a wrong code page, a text's letters fit none.
_WESTERN = ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü¿¡", "áâãàçéêíóôõú", "àèéìòù", "åäöæøé")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıi̇öşüâ",),
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
}
_SIGNS = set("\xa0€£°ºª²×–—‘’“”„…•®™§«»·")


def guess_code_page(data: bytes) -> str:
    head = data[:50_000]
    if b"\0" in head:
        return "cp1252"
    # Latin accents stand among ASCII letters, even in "Żółty"; other scripts come in runs.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{4,}|[\x80-\xff]{3}(?![a-z]{2})", head)))
    is_other_script = 2 * in_runs > len(re.findall(rb"[\x80-\xff]", head))
    for code_page, alphabets in () if is_other_script else _ALPHABETS.items():
        letters = {c for c in head.decode(code_page, "replace").lower() if not c.isascii()} - _SIGNS
        if any(letters <= set(alphabet) for alphabet in alphabets):
            return code_page
    if not in_runs and not re.search(rb"[\x81\x8d\x8f\x90\x9d]", head):
        return "cp1252"
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    candidates = _OTHER_SCRIPTS if is_other_script else [*_OTHER_SCRIPTS, *_ALPHABETS]
    best = from_bytes(head, cp_isolation=candidates).best()
    return best.encoding if best and best.encoding in ENCODINGS else "cp1252"


def code_page_warning(code_page: str) -> str:
    return (
        f"The file is not UTF-8, so its code page was guessed: {code_page} "
        f"({ENCODINGS[code_page]}). If a name looks wrong, choose another code page, or save the "
        "file as UTF-8."
    )
