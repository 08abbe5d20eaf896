"""A number with its interval, rounded to what that interval supports."""

import math
from datetime import date
from typing import NamedTuple

from fracepi.wording import day_name, number


class Amount(NamedTuple):
    value: float
    low: float | None = None
    high: float | None = None
    whole: bool = False
    """A count of days, which is never rounded further."""

    def rounded(self, value: float) -> float:
        """To three digits without an interval; with one, to the place that a quarter of its width begins at."""
        if self.whole or not value or not math.isfinite(value):
            return round(value) if self.whole else value
        own = math.floor(math.log10(abs(value)))
        width = (self.high or 0) - (self.low or 0)
        place = max(math.floor(math.log10(width / 4)), own - 2) if width > 0 else own - 2
        return round(value, -min(place, own))

    def _shown(self, value: float, signed: bool) -> str:
        rounded = self.rounded(value)
        return f"{'+' * (signed and rounded > 0)}{number(rounded)}"

    def text(self, signed: bool = False) -> str:
        return self._shown(self.value, signed)

    def span(self, signed: bool = False) -> str:
        if self.low is None or self.high is None:
            return ""
        return f"{self._shown(self.low, signed)} to {self._shown(self.high, signed)}"

    def dates(self, start: date | None) -> str:
        if self.low is None or self.high is None:
            return ""
        ends = [day_name(round(day), start) for day in (self.low, self.high)]
        if start and self.high - self.low < 180:  # the estimate beside it has the year
            ends = [end.rpartition(" ")[0] for end in ends]
        return " to ".join(ends)
