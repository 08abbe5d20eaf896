"""What the contenders of the memory test show, and the sentence for it."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from fracepi.base.arrays import FloatArray
from fracepi.text.language import N_, _
from fracepi.text.wording import number

NO_MEMORY, ONE_ORDER, MIXED_ORDERS = N_("No memory (α = 1)"), N_("One order"), N_("Mixed orders")
TREND = N_("Simple trend")
_CLEARLY = 0.9  # an error must be a tenth smaller to count as smaller


class Contender(NamedTuple):
    name: str
    """In English."""
    held_out_rmse: float
    curve: FloatArray
    """Day by day, as fitted without the last days."""
    unknowns: int | None = None
    rmse: float | None = None
    aicc: float | None = None
    orders: tuple[float, ...] = ()


class Gain(Enum):
    """What memory does better: fitting the past, allowing for its extra unknowns, or predicting unseen days."""

    BOTH_WITH_ONE_ORDER = auto()
    BOTH_WITH_MIXED_ORDERS = auto()
    ONLY_PREDICTING = auto()
    ONLY_FITTING = auto()
    NEITHER = auto()


_SENTENCES = {
    Gain.BOTH_WITH_ONE_ORDER: N_(
        "Here, yes: with one order, memory fits better and predicts unseen days better "
        "(error {error} against {without} without)."
    ),
    Gain.BOTH_WITH_MIXED_ORDERS: N_(
        "Here, yes: with mixed orders, memory fits better and predicts unseen days better "
        "(error {error} against {without} without)."
    ),
    Gain.ONLY_PREDICTING: N_(
        "Not clearly: memory predicts unseen days better (error {error} against {without} without) "
        "without earning its extra unknowns."
    ),
    Gain.ONLY_FITTING: N_(
        "No: memory fits the past more closely without predicting unseen days better "
        "(error {error} against {without} without)."
    ),
    Gain.NEITHER: N_(
        "No: memory neither earns its extra unknowns nor predicts unseen days better "
        "(error {error} against {without} without)."
    ),
}
_IF_THE_TREND_WINS = {
    Gain.BOTH_WITH_ONE_ORDER: N_(
        "A little: with one order, memory fits better and predicts unseen days better "
        "(error {error} against {without} without), but a simple trend beats every model ({trend})."
    ),
    Gain.BOTH_WITH_MIXED_ORDERS: N_(
        "A little: with mixed orders, memory fits better and predicts unseen days better "
        "(error {error} against {without} without), but a simple trend beats every model ({trend})."
    ),
    Gain.ONLY_PREDICTING: N_(
        "Not clearly: memory predicts unseen days better (error {error} against {without} without) "
        "without earning its extra unknowns, but a simple trend beats every model ({trend})."
    ),
    Gain.ONLY_FITTING: N_(
        "No: memory fits the past more closely without predicting unseen days better "
        "(error {error} against {without} without), and a simple trend beats every model ({trend})."
    ),
    Gain.NEITHER: N_(
        "No: memory neither earns its extra unknowns nor predicts unseen days better "
        "(error {error} against {without} without), and a simple trend beats every model ({trend})."
    ),
}


class Verdict(NamedTuple):
    gain: Gain
    trend_wins: bool
    with_memory: float
    without_memory: float
    trend: float
    """Each of the three is an error on the unseen days."""

    def in_words(self) -> str:
        sentence = (_IF_THE_TREND_WINS if self.trend_wins else _SENTENCES)[self.gain]
        return _(
            sentence, error=number(self.with_memory), without=number(self.without_memory), trend=number(self.trend)
        )


def verdict_of(contenders: Sequence[Contender]) -> Verdict:
    """The one without memory comes first, and the trend last."""
    classical, *with_memory, trend = contenders
    assert classical.aicc is not None
    closer = [c for c in with_memory if c.aicc is not None and c.aicc < classical.aicc - 2]
    best = min(closer or with_memory, key=lambda contender: contender.held_out_rmse)
    predicts = best.held_out_rmse < _CLEARLY * classical.held_out_rmse
    if closer and predicts:
        gain = Gain.BOTH_WITH_ONE_ORDER if best.name == ONE_ORDER else Gain.BOTH_WITH_MIXED_ORDERS
    elif predicts:
        gain = Gain.ONLY_PREDICTING
    else:
        gain = Gain.ONLY_FITTING if closer else Gain.NEITHER
    trend_wins = trend.held_out_rmse < _CLEARLY * min(c.held_out_rmse for c in contenders[:-1])
    return Verdict(gain, trend_wins, best.held_out_rmse, classical.held_out_rmse, trend.held_out_rmse)
