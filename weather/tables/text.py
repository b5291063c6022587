"""Bytes to text, in the encodings that users' programs save."""

import codecs
import re
from typing import NamedTuple

from simcore.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SNIFFED_BYTES = 2000
_SAMPLE_BYTES = 20_000
_CONTROL = re.compile(rb"[\x00-\x08]")
_STRAY = re.compile("[\udc80-\udcff]")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_LONG_ASCII = re.compile(rb"([\x00-\x7f]{2})[\x00-\x7f]+([\x00-\x7f]{2})")
_WORD = re.compile(r"[^\W\d_²³ºµ]+|[^\x00-\x7f]")
_SIGNS = frozenset("°º²³µ·×±§©®€№«»–—‘’“”„…\xa0")
_CYRILLIC = re.compile("[А-яЁёІіЇїЄє]+")
# Two or more, since the apostrophe and the s of "King’s" would pass for one.
_JAPANESE = re.compile("[\u3041-\u30ff\u4e00-\u9fff]{2,}")
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f][^\s,;|\"<]{0,20}")
_CODE_PAGES = {
    "cp1252": "Windows-1252",
    "cp1251": "Windows-1251",
    "gb18030": "GBK",
    "cp932": "Shift JIS",
}


class Decoded(NamedTuple):
    text: str
    guessed: str = ""  # the code page, where the file did not state it

    def warning(self, key: str = "") -> str:
        """Without the file's name, and empty if nothing was guessed. `key` names a code page."""
        found = self.guessed and _BEYOND_ASCII.search(self.text)
        if not found:
            return ""
        before = re.split(r"\W", self.text[max(found.start() - 20, 0) : found.start()])[-1]
        setting = f', or set {key} to its code page, such as "cp1250"' if key else ""
        return (
            f"it is not Unicode, and was read as {self.guessed}, which gives "
            f'"{before}{found[0]}". If that is garbled, save the file as UTF-8{setting}.'
        )


def checked_encoding(name: str) -> str:
    """A ValueError unless this is the name of a code page."""
    try:
        if b"a,1\\u\xff".decode(name, "replace").startswith("a,1\\u"):
            return name
    except (LookupError, ValueError):
        pass
    raise ValueError(
        f'no code page "{name}". Give one such as "cp1250", "gbk" or "cp949". '
        "Unicode needs no name."
    )


def decode(content: bytes, name: str, whole: bool = True) -> str:
    return decode_as(content, name, whole).text


def decode_as(
    content: bytes, name: str, whole: bool = True, code_page: str | None = None
) -> Decoded:
    """Unicode, or else the code page, or else a guess. Unless `whole`, the end may be cut off."""
    guessed = ""
    encoding = _unicode_form(content)
    if encoding is None and len(_CONTROL.findall(content[:_SNIFFED_BYTES])) > 2:
        raise InputError(f"{name}: this is not a text file. Save it as UTF-8 text.")
    try:
        text = codecs.getincrementaldecoder(encoding or "utf-8")().decode(content, whole)
    except UnicodeDecodeError:
        if encoding is not None:
            raise InputError(
                f"{name}: the file is damaged {encoding.upper()} text. Save it again as UTF-8."
            ) from None
        text, guessed = (
            (content.decode(code_page, "replace"), "") if code_page else _not_utf8(content)
        )
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\0", "")
    return Decoded(text if "\n" in text else text.replace("\r", "\n"), guessed)


def _unicode_form(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # UTF-16 without a mark shows by the empty half of each digit and Latin letter.
    start = content[:_SNIFFED_BYTES]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _not_utf8(content: bytes) -> Decoded:
    """Read in the code page in which the bytes beyond ASCII look most like words.

    Statistical detectors need prose, and a table may hold no more than one name or degree sign.
    """
    first = _HIGH_BYTE.search(content)
    start = max(first.start() - 20, 0) if first else 0
    sample = content[start : start + _SAMPLE_BYTES]
    sample = _LONG_ASCII.sub(rb"\1 \2", sample)
    as_utf8 = sample.decode(errors="surrogateescape")
    if sum(not letter.isascii() for letter in as_utf8) >= 4 * len(_STRAY.findall(as_utf8)):
        # It is UTF-8 after all, with a few letters pasted in from elsewhere.
        text = _STRAY.sub(
            lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"),
            content.decode(errors="surrogateescape"),
        )
        return Decoded(text, "UTF-8 mixed with Windows-1252")
    scores = {
        "cp1252": sum(map(_western, _WORD.findall(sample.decode("cp1252", "replace")))),
        "cp1251": sum(map(_cyrillic, _WORD.findall(sample.decode("cp1251", "replace")))),
        "gb18030": sum(map(_chinese, sample.decode("gb18030", "replace"))),
        "cp932": sum(map(_japanese, _JAPANESE.findall(sample.decode("cp932", "replace")))),
    }
    best = max(scores, key=scores.__getitem__)
    return Decoded(content.decode(best, errors="replace"), _CODE_PAGES[best])


# Each of these counts the bytes that a word explains.
def _western(word: str) -> float:
    accented = sum(not letter.isascii() for letter in word)
    if word.isalpha() and (len(word) == 1 or accented < len(word)):
        return accented
    return word in _SIGNS


def _cyrillic(word: str) -> float:
    if not _CYRILLIC.fullmatch(word):
        return word in _SIGNS
    return len(word) * (1.0 if word[1:].islower() else 0.9 if word.isupper() else 0.5)


def _chinese(character: str) -> float:
    code = character.encode("gb2312", "ignore")
    if len(code) < 2:
        return 0.0
    is_common = code[0] <= 0xA3 or 0xB0 <= code[0] <= 0xD7
    return 2.0 if is_common else 1.2


def _japanese(word: str) -> float:
    return sum(2.0 if letter.encode("cp932")[0] <= 0x98 else 0.5 for letter in word)
