"""The one error that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches

from fracepi.text.wording import listing, quoted

_MOST_LISTED = 12

OUR_FAULT = "The fault lies in fracepi, not in your input; the server's log has the details."


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and is fit to show to a user."""


def unknown(what: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that does not exist, with the nearest one that does."""
    by_folded = {option.casefold(): option for option in known}
    options = list(by_folded.values())
    nearest = get_close_matches(str(name)[:100].casefold(), by_folded, n=1)
    if nearest:
        hint = f" Did you mean {quoted(by_folded[nearest[0]])}?"
    elif len(options) > _MOST_LISTED:
        hint = f" Choose from {', '.join(options[:_MOST_LISTED])} and {len(options) - _MOST_LISTED} more."
    else:
        hint = f" Choose {listing(options, 'or')}." if options else ""
    return InputError(f"Unknown {what} {quoted(name)}.{hint}")
