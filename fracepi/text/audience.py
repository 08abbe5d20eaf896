"""Whether a message goes to the page, which has controls, or to a caller, who has flags and arguments."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_on_page: ContextVar[bool] = ContextVar("on_page", default=False)


def address_the_page(is_on_page: bool) -> None:
    _on_page.set(is_on_page)


@contextmanager
def addressing_the_page() -> Iterator[None]:
    before = _on_page.set(True)
    try:
        yield
    finally:
        _on_page.reset(before)


def advice(page: str, caller: str) -> str:
    return page if _on_page.get() else caller
