"""Numbers with their intervals, and how a row of them is rounded so that it still adds up."""

import math
from collections.abc import Collection, Iterable
from datetime import date
from typing import NamedTuple

from fracepi.base.arrays import FloatArray
from fracepi.inference.ensemble import INTERVAL, interval_around
from fracepi.text.language import _
from fracepi.text.wording import day_name, number

_MOST_DIGITS = 7
_NOTHING = 1e-200


def _in_full(value: float, signed: bool) -> str:
    return ("+" if signed and value > 0 else "") + number(value, _MOST_DIGITS)


class Amount(NamedTuple):
    value: float
    low: float | None = None
    high: float | None = None
    """None beside a `low` leaves the interval open at the top."""

    @classmethod
    def among(cls, value: float, draws: FloatArray, ends: tuple[float, float] = INTERVAL) -> "Amount":
        return cls(value, *interval_around(value, draws, ends)) if len(draws) else cls(value)

    @property
    def width(self) -> float:
        return 0.0 if self.low is None or self.high is None else self.high - self.low

    @property
    def is_open(self) -> bool:
        return self.low is not None and self.high is None

    @property
    def either_sign(self) -> bool:
        return (self.low or 0) < 0 < (self.high or 0)

    @property
    def negated(self) -> "Amount":
        low, high = (None if end is None else 0 - end for end in (self.high, self.low))
        return Amount(0 - self.value, low, high)

    @property
    def size(self) -> str:
        return _in_full(abs(self.value), False)

    def text(self, signed: bool = False) -> str:
        return _in_full(self.value, signed)

    def span(self, signed: bool = False) -> str:
        """Empty if there is no interval, or it has no width."""
        if self.low is not None and self.is_open:
            return _("{low} or more", low=_in_full(self.low, signed))
        if self.low is None or self.high is None or not self.width:
            return ""
        return _("{low} to {high}", low=_in_full(self.low, signed), high=_in_full(self.high, signed))

    def dates(self, start: date | None) -> str:
        if self.low is not None and self.is_open:
            return _("{day} or later", day=day_name(round(self.low), start))
        if self.low is None or self.high is None or not self.width:
            return ""
        with_year = self.width >= 180  # otherwise that of the estimate beside it will do
        first, last = (day_name(round(day), start, with_year) for day in (self.low, self.high))
        return _("{first} to {last}", first=first, last=last)


def _magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value)))


def _crosses(value: float, place: int, limits: Collection[float]) -> bool:
    return any((value > limit) != (round(value, -place) > limit) for limit in limits)


class Rounding(NamedTuple):
    """One decimal place for all the figures of a row."""

    place: int
    """3 rounds to thousands."""
    finest: int
    limits: Collection[float] = ()

    @classmethod
    def of(
        cls, amounts: Collection[Amount], changes: Iterable[Amount], limits: Collection[float], whole: bool
    ) -> "Rounding":
        """Three digits of the largest figure, or two if every interval is wide.

        It goes to four so that a small figure or change is at least three units, and further only so that no figure
        vanishes or is rounded across one of the `limits`. With `whole`, there are no fractions of people.
        """
        sizes = [_magnitude(amount.value) for amount in amounts if abs(amount.value) > _NOTHING]
        if not sizes:
            return cls(0, 0)
        top = max(sizes)
        finest = max(top + 1 - _MOST_DIGITS, 0) if whole else top + 1 - _MOST_DIGITS
        is_vague = all(amount.is_open or amount.width >= 0.1 * abs(amount.value) for amount in amounts)
        three_units = min(
            _magnitude(amount.value / 3) for amount in (*amounts, *changes) if abs(amount.value) > _NOTHING
        )
        place = max(min(top - (1 if is_vague else 2), max(three_units, top - 3), min(sizes)), finest)
        figures = [figure for amount in amounts for figure in amount if figure is not None]
        while place > finest and any(_crosses(figure, place, limits) for figure in figures):
            place -= 1
        return cls(place, finest, limits)

    def _around(self, shown: float, amount: Amount) -> Amount:
        def end(value: float) -> float:
            """It keeps a digit, and no more than three if the interval is wide."""
            if abs(value) < _NOTHING:
                return 0.0
            own = _magnitude(value)
            place = max(min(self.place, own), self.finest)
            coarser = max(place, min(own - 2, _magnitude(amount.width or value) - 2))
            return round(value, -place if _crosses(value, coarser, self.limits) else -coarser)

        return Amount(
            shown,
            None if amount.low is None else min(end(amount.low), shown),
            None if amount.high is None else max(end(amount.high), shown),
        )

    def figure(self, amount: Amount) -> Amount:
        return self._around(round(amount.value, -self.place), amount)

    def change(self, change: Amount, before: Amount, after: Amount) -> Amount:
        """Its value is the difference of the two figures as they are shown."""
        shown = round(self.figure(after).value - self.figure(before).value, -self.place)
        return Rounding(self.place, self.place)._around(shown, change)


WHOLE_DAYS = Rounding(0, 0)
