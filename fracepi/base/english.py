"""What goes into a scenario or a table file is written in English, so that it is the same in every language."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from fracepi.base.errors import InputError
from fracepi.text.language import ENGLISH, language, speaking

P = ParamSpec("P")
T = TypeVar("T")


def in_english(function: Callable[P, T]) -> Callable[P, T]:
    """Its result is English. If it refuses its input, it is called once more, to say why in the user's language."""

    @wraps(function)
    def wrapped(*values: P.args, **named: P.kwargs) -> T:
        try:
            with speaking(ENGLISH):
                return function(*values, **named)
        except InputError:
            if language() != ENGLISH:
                function(*values, **named)
            raise

    return wrapped
