"""A scenario as a link's token: the format, a dot, and the zlib-packed JSON in URL-safe base64."""

import base64
import json
import zlib

from fracepi.base.errors import InputError
from fracepi.scenario.files import FORMAT, MAX_BYTES, check_format
from fracepi.scenario.scenario import Scenario

_DAMAGED = "This link is damaged: part of it is missing or changed. Ask for the whole link, or for the scenario file."


def to_token(scenario: Scenario) -> str:
    text = json.dumps(scenario.to_dict(), separators=(",", ":"), ensure_ascii=False)
    return f"{FORMAT}.{base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip('=')}"


def from_token(token: str) -> Scenario:
    """zlib's checksum catches a token that was cut or altered."""
    version, _, packed = token.partition(".")
    if not (version.isascii() and version.isdigit() and len(version) < 6):
        raise InputError(_DAMAGED)
    check_format(int(version))
    unpacker = zlib.decompressobj()
    try:
        raw = base64.b64decode(packed + "=" * (-len(packed) % 4), altchars=b"-_", validate=True)
        content = unpacker.decompress(raw, MAX_BYTES + 1)
    except (ValueError, zlib.error):
        raise InputError(_DAMAGED) from None
    if len(content) > MAX_BYTES:
        raise InputError(f"This link unpacks to more than {MAX_BYTES // 1_000_000} MB, the limit for a scenario.")
    if not unpacker.eof or unpacker.unused_data:
        raise InputError(_DAMAGED)
    return Scenario.from_json(content)
