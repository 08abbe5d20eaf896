"""How long work reports on itself."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Takes the share done, from 0 to 1, and what is being done. It may raise, to stop the work."""


def silent(_share: float, _doing: str) -> None:
    """The Progress of a caller who does not care."""


def part(progress: Progress, start: float, end: float, prefix: str = "") -> Progress:
    """The Progress of one stage of a longer task."""
    return lambda share, doing: progress(start + share * (end - start), prefix + doing if prefix else doing)


class Forewarning(str):
    """What is being done, where the user should hear of it at once, and even if no progress is shown."""
