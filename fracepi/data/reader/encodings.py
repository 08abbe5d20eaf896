"""Which encoding a text file is in."""

import codecs
import re
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import IO

from charset_normalizer import from_bytes

from fracepi.base.errors import InputError
from fracepi.text.language import N_, _
from fracepi.text.wording import quoted

Content = Callable[[], AbstractContextManager[IO[bytes]]]
"""Opens a file, or one that is packed in another."""

_CHUNK = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "mac_roman", "cp850")
_ORDINARY = set("àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ")
_SIGNS = set("€°–—’‘“”…©®±×µ²³«»·§£\xa0")


def _is_utf8(content: Content) -> bytes | None:
    """None if it is; otherwise the chunk in which that fails."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    with content() as file:
        while chunk := file.read(_CHUNK):
            try:
                decoder.decode(chunk)
            except UnicodeDecodeError:
                return chunk
    return None


def _reads_as_western(sample: bytes, encoding: str) -> bool:
    """Statistical detectors misjudge a table with three umlauts, so the likeliest encodings get a plain test first."""
    text = sample.decode(encoding, errors="replace")
    if re.search(r"[^\x00-\x7f]{3}", text):
        return False
    for match in re.finditer(r"[^\x00-\x7f]", text):
        before, letter, after = text[max(match.start() - 1, 0)], match[0], text[match.end() : match.end() + 1]
        if letter in _SIGNS:
            if before.isalpha() and after.isalpha() and letter not in "’–—\xa0":
                return False
        elif letter.lower() not in _ORDINARY or (letter.isupper() and before.islower()):
            return False
    return True


def detect_encoding(content: Content, given: str | None) -> tuple[str, str]:
    """The encoding, and a note if it had to be inferred: untranslated, since it is cached, with a place {encoding}."""
    if given:
        try:
            b"0000".decode(given, errors="replace")
        except (LookupError, ValueError):
            raise InputError(_("Unknown encoding {name}. Try utf-8, cp1252 or cp1250.", name=quoted(given))) from None
        return given, ""
    with content() as file:
        head = file.read(4096)
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding, ""
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > 0.3 * len(head) and head[1 - start :: 2].count(0) < 0.05 * len(head):
            return encoding, ""
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", head)) > len(head) / 50:
        raise InputError(_("This is not a text table or a workbook. Save it as CSV or xlsx."))
    chunk = _is_utf8(content)
    if chunk is None:
        return "utf-8", ""
    sample = b"\n".join([line[:2000] for line in chunk.splitlines() if not line.isascii()][:200])
    mended = sample.decode("utf-8", errors="replace")
    if 2 * mended.count("\ufffd") <= len(re.findall(r"[^\x00-\x7f]", mended)) and set(mended.lower()) & _ORDINARY:
        return "utf-8", N_("Some bytes of this UTF-8 file are damaged; they show as \ufffd.")
    western = next((encoding for encoding in _WESTERN if _reads_as_western(sample, encoding)), None)
    others = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1256", "cp932", "gb18030", "big5", "cp949"]
    guess = None if western else from_bytes(sample, cp_isolation=others).best()
    encoding = western or (guess.encoding if guess else "latin-1")
    return encoding, N_("The file is not UTF-8; it was read as {encoding}. If names look wrong, choose the encoding.")
