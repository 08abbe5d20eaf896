"""Where the epidemic stands on the last day tracked, decided once and then put into words."""

import math
from enum import Enum, auto
from typing import NamedTuple

from fracepi.data.periods import WEEK
from fracepi.data.series import Role
from fracepi.inference.track.estimates import Estimates
from fracepi.inference.track.settings import CLUSTERING
from fracepi.text.language import N_, _, with_local_marks
from fracepi.text.wording import day_name, rough

_FEWEST = 20  # in the last two weeks, for Rₜ to mean anything
_LEVEL_DAYS = 90  # a slower doubling or halving is none
_CLEAR = 0.1  # a change from week to week, if it also exceeds twice the noise of counting


class Pace(Enum):
    TOO_FEW = auto()
    DOUBLING = auto()
    HALVING = auto()
    SEEMS_RISING = auto()
    SEEMS_FALLING = auto()
    """The band of Rₜ includes 1, and the last week's change could be noise."""
    LEVEL = auto()
    STILL_RISING = auto()
    STILL_FALLING = auto()
    """Rₜ has crossed 1, and the reports have not followed yet."""


class Situation(NamedTuple):
    pace: Pace
    day: int
    """The last one whose infections the reports show."""
    rt: tuple[float, float, float]
    """On that day, with the ends of its band."""
    doubling: float
    """The days in which the leading series doubles or halves, by its last week in the model."""

    @property
    def could_be_either(self) -> bool:
        return self.rt[1] < 1 < self.rt[2]


def situation_of(found: Estimates) -> Situation:
    data, day = found.data[found.leading], max(found.unseen_from, 0)
    curve, last = found.bands[found.leading].middle, len(data.daily) - 1
    growth = math.log((curve[last] + 1e-12) / (curve[last - WEEK] + 1e-12)) / WEEK
    doubling, rt = math.log(2) / abs(growth) if growth else math.inf, found.rt.on(day)
    lately = data.weeks.means[-2:].sum() * (1 if found.leading == "icu" else WEEK)
    if not lately >= _FEWEST:
        pace = Pace.TOO_FEW
    elif doubling > _LEVEL_DAYS:
        pace = Pace.LEVEL
    elif (growth > 0) != (rt[0] > 1):
        pace = Pace.STILL_RISING if growth > 0 else Pace.STILL_FALLING
    elif rt[1] < 1 < rt[2] and WEEK * abs(growth) < max(_CLEAR, 4 * math.sqrt(CLUSTERING[found.leading] / lately)):
        pace = Pace.SEEMS_RISING if growth > 0 else Pace.SEEMS_FALLING
    else:
        pace = Pace.DOUBLING if growth > 0 else Pace.HALVING
    return Situation(pace, day, rt, doubling)


_HEADLINES = {
    # Translators: here and in the next seven, {series} is "cases", "patients in intensive care" or "deaths".
    Pace.TOO_FEW: N_("On {date} there were too few {series} to say how fast it was spreading."),
    Pace.DOUBLING: N_(
        "By the reports to {date}, each case caused about {rt} more ({low} to {high}), "
        "and {series} were doubling every {days} days."
    ),
    Pace.HALVING: N_(
        "By the reports to {date}, each case caused about {rt} more ({low} to {high}), "
        "and {series} were halving every {days} days."
    ),
    Pace.SEEMS_RISING: N_(
        "By the reports to {date}, each case caused about {rt} more ({low} to {high}), "
        "and {series} seemed to be rising."
    ),
    Pace.SEEMS_FALLING: N_(
        "By the reports to {date}, each case caused about {rt} more ({low} to {high}), "
        "and {series} seemed to be falling."
    ),
    Pace.LEVEL: N_(
        "By the reports to {date}, each case caused about {rt} more ({low} to {high}), and {series} were about level."
    ),
    Pace.STILL_RISING: N_(
        "By the reports to {date}, each case caused about {rt} more ({low} to {high}), but {series} were still rising."
    ),
    Pace.STILL_FALLING: N_(
        "By the reports to {date}, each case caused about {rt} more ({low} to {high}), but {series} were still falling."
    ),
}


def counted(role: Role) -> str:
    """What a series counts, as it stands within a sentence."""
    return {"cases": _("cases"), "icu": _("patients in intensive care"), "deaths": _("deaths")}[role]


def rt_text(value: float) -> str:
    """One decimal, or two where that would hide on which side of 1 it lies."""
    places = 2 if round(value, 1) == 1 else 1
    return with_local_marks(f"{value:.{places}f}")


def headline(found: Estimates) -> str:
    if not found.follows_the_data:
        return _("With these sliders the model no longer follows the data.")
    now, last_report = situation_of(found), len(found.data[found.leading].daily) - 1
    return _(
        _HEADLINES[now.pace],
        date=day_name(found.today if found.is_current(found.leading) else last_report, found.scenario.start),
        series=counted(found.leading),
        rt=rt_text(now.rt[0]),
        low=rt_text(now.rt[1]),
        high=rt_text(now.rt[2]),
        days=rough(max(round(min(now.doubling, _LEVEL_DAYS)), 2)),
    )


def standfirst(found: Estimates) -> str:
    """Which days the headline's figure is about, and how sure its direction is."""
    if not found.follows_the_data:
        return _("It shows what the changed values would have led to. Track again to estimate Rₜ under them.")
    now = situation_of(found)
    if now.pace is Pace.TOO_FEW:
        return _("With so few, chance decides more than transmission does.")
    timing = _(
        "Reports lag behind infections, so this is about those up to {date}. For later days it is too soon to tell.",
        date=day_name(now.day, found.scenario.start, with_year=False),
    )
    if now.could_be_either and now.pace in (Pace.DOUBLING, Pace.HALVING):
        return " ".join([timing, _("The range includes 1, so it may have turned already.")])
    if now.could_be_either:
        return " ".join([timing, _("The range includes 1, so it could be growing or shrinking.")])
    return timing
