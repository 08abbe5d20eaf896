"""The geometry of the briefing's chart. It is plain SVG, so that the file needs no script and prints sharply."""

import math
from dataclasses import dataclass

from fracepi.base.arrays import FloatArray
from fracepi.charts.plans import Picture, round_steps
from fracepi.charts.policy import course_colours
from fracepi.charts.theme import LIGHT
from fracepi.data.periods import WEEK

_DASHES = ("", "", "8 3", "4 2", "10 3 2 3")  # so that plans differ on a black-and-white printer too


@dataclass(frozen=True)
class Drawing:
    picture: Picture
    left: float = 56
    right: float = 676
    bottom: float = 310
    looks: tuple[tuple[str, str], ...] = tuple(zip(course_colours(LIGHT), _DASHES, strict=True))

    @property
    def top(self) -> float:
        """Where the plot begins, below the title and the strips that show when measures act."""
        return 34 + 16 * max(len(self.picture.paths) - 1, 0)

    def x(self, day: float) -> float:
        first, last = self.picture.first, self.picture.last
        return round(self.left + (self.right - self.left) * (min(max(day, first), last) - first) / (last - first), 1)

    def y(self, value: float) -> float:
        """What lies far outside the frame is drawn just outside it."""
        return round(self.bottom - (self.bottom - self.top) * min(max(value / self.picture.top, -1), 2), 1)

    def points(self, values: FloatArray, backwards: bool = False) -> str:
        today, last = self.picture.today, self.picture.last
        pairs = [f"{self.x(day)},{self.y(value)}" for day, value in enumerate(values[today : last + 1].tolist(), today)]
        return " ".join(reversed(pairs) if backwards else pairs)

    @property
    def exits(self) -> list[tuple[float, str]]:
        """Where curves leave the chart, from the left, with their colours."""
        days = zip(map(self.picture.leaves, self.picture.paths), self.looks, strict=False)
        return sorted((self.x(day + 0.5), colour) for day, (colour, _dash) in days if day is not None)

    @property
    def day_ticks(self) -> list[int]:
        """Round a day tracked, they are whole weeks from it."""
        first, today, last = self.picture.first, self.picture.today, self.picture.last
        if not today:
            return sorted({int(tick) for tick in round_steps(last, 7)})
        step = WEEK * math.ceil((last - first) / WEEK / 9)
        return [day for day in range(first, last + 1) if (day - today) % step == 0]
