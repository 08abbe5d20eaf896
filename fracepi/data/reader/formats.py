"""Formats that are not read, so that each is refused by its name."""

import re
from collections.abc import Collection

from fracepi.base.errors import InputError
from fracepi.text.language import _

HEAD = 600
"""The bytes that tell a format."""

_BY_FIRST_BYTES = {
    rb"%PDF-": "PDF",
    rb"PAR1": "Parquet",
    rb"ARROW1|FEA1": "Arrow",
    rb"SQLite format 3": "SQLite",
    rb"\x89HDF": "HDF5",
    rb"CDF[\x01\x02]": "NetCDF",
    rb"7z\xbc\xaf": "7z",
    rb"Rar!": "RAR",
    rb"BZh\d1AY": "bzip2",
    rb"\xfd7zXZ": "xz",
    rb"\x28\xb5\x2f\xfd": "Zstandard",
    rb".{257}ustar[\x00 ]": "tar",
    rb"RD[XA]\d\n|X\n\x00\x00\x00": "R data",
    rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\x00": "Stata",
    rb"\$FL[23]": "SPSS",
    rb"\x00{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": "SAS",
    rb"\x00\x01\x00\x00Standard (?:Jet|ACE)": "Access",
    rb"\x03.[\x01-\x0c][\x01-\x1f]...\x00": "dBase",
    rb"\x80[\x02-\x05]": "pickle",
    rb"\x93NUMPY": "NumPy",
    rb"MATLAB \d": "MATLAB",
    rb"\x89PNG": "PNG",
    rb"\xff\xd8\xff": "JPEG",
    rb"GIF8[79]a": "GIF",
    rb"\{\\rtf": "RTF",
}
_BY_FIRST_CHARACTERS = {
    r"(?:\[\s*)*\{\s*\"|\[\s*\[|\[\s*[-\d\"][^\n]*\]\s*$|\[\s*\n\s*[-\d\"]": "JSON",
    r"(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|head|meta|body|table|div)\b": "HTML",
    r"<\?xml|<\w+ xmlns": "XML",
}
_BY_MEMBER = {
    "word/document.xml": "Word",
    "ppt/presentation.xml": "PowerPoint",
    "Index/Document.iwa": "Apple Numbers",
}


def not_read(name: str) -> InputError:
    return InputError(_("This file is in the format {name}, which is not read. Save it as CSV or xlsx.", name=name))


def refuse_other_bytes(head: bytes) -> None:
    for pattern, name in _BY_FIRST_BYTES.items():
        if re.match(pattern, head, re.DOTALL):
            raise not_read(name)


def refuse_other_text(head: str) -> None:
    for pattern, name in _BY_FIRST_CHARACTERS.items():
        if re.match(pattern, head.lstrip("\ufeff \t\r\n"), re.IGNORECASE):
            raise not_read(name)


def refuse_other_members(members: Collection[str]) -> None:
    """Of a zip archive."""
    for member, name in _BY_MEMBER.items():
        if member in members:
            raise not_read(name)
