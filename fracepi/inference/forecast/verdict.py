"""What a track record comes to, and the sentence for it."""

from enum import Enum, auto
from typing import NamedTuple

from fracepi.text.language import _, ngettext

_NOTICEABLE = 0.03


class Result(Enum):
    BETTER = auto()
    ALIKE = auto()
    WORSE = auto()


class Margin(NamedTuple):
    result: Result
    percent: float

    @classmethod
    def of(cls, ratio: float) -> "Margin":
        """From one score over another, where lower is better."""
        share = abs(1 - ratio)
        if share < _NOTICEABLE:
            return cls(Result.ALIKE, 100 * share)
        return cls(Result.BETTER if ratio < 1 else Result.WORSE, 100 * share)


class Lately(NamedTuple):
    """The record of the last forecasts on one series."""

    forecasts: int
    over_baseline: Margin

    @property
    def is_worse(self) -> bool:
        return self.over_baseline.result is Result.WORSE

    def in_words(self) -> str:
        margin, count = self.over_baseline, self.forecasts
        if self.is_worse:
            return _(
                "On these data the forecast has done worse than assuming no change: "
                "the last {count:,} missed by {percent:.0f} % more. Do not rely on it.",
                count=count,
                percent=margin.percent,
            )
        if margin.result is Result.ALIKE:
            return _("The last {count:,} such forecasts did about as well as assuming no change.", count=count)
        return _(
            "The last {count:,} such forecasts missed by {percent:.0f} % less than assuming no change.",
            count=count,
            percent=margin.percent,
        )


class Verdict(NamedTuple):
    forecasts: int
    over_baseline: Margin
    from_memory: Margin
    is_thin: bool

    def in_words(self) -> str:
        record, memory = _record(self.over_baseline, self.forecasts), _memory(self.from_memory)
        if self.is_thin:
            # Translators: {record} is a clause "Over 5 past forecasts, fracepi …", and {memory} one "memory …".
            return _("{record}, and {memory}; that is too few to trust.", record=record, memory=memory)
        # Translators: {record} is a clause "Over 50 past forecasts, fracepi …", and {memory} one "memory …".
        return _("{record}, and {memory}.", record=record, memory=memory)


def _record(margin: Margin, forecasts: int) -> str:
    if margin.result is Result.BETTER:
        return ngettext(
            "Over {count:,} past forecast, fracepi beat the no-change baseline by {percent:.0f} %",
            "Over {count:,} past forecasts, fracepi beat the no-change baseline by {percent:.0f} %",
            forecasts,
            percent=margin.percent,
        )
    if margin.result is Result.WORSE:
        return ngettext(
            "Over {count:,} past forecast, fracepi lost to the no-change baseline by {percent:.0f} %",
            "Over {count:,} past forecasts, fracepi lost to the no-change baseline by {percent:.0f} %",
            forecasts,
            percent=margin.percent,
        )
    return ngettext(
        "Over {count:,} past forecast, fracepi did about as well as the no-change baseline",
        "Over {count:,} past forecasts, fracepi did about as well as the no-change baseline",
        forecasts,
    )


def _memory(margin: Margin) -> str:
    if margin.result is Result.BETTER:
        return _("memory improved its score by {percent:.0f} %", percent=margin.percent)
    if margin.result is Result.WORSE:
        return _("memory worsened its score by {percent:.0f} %", percent=margin.percent)
    return _("memory made no clear difference")
