"""Brakes become measures with dates: run, find the next switch, and run again. So they work under every operator."""

from collections.abc import Mapping, Sequence

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError
from fracepi.scenario.intervention import Intervention, Watched
from fracepi.text.language import _

MOST_SWITCHES = 200


class Switches:
    """Those of one run, as far as they have been found. A brake reads a day's level, and acts from the next day."""

    def __init__(self, interventions: Sequence[Intervention]) -> None:
        self._interventions = interventions
        self._days: list[list[int]] = [[] for _item in interventions]
        self._read_until = 0

    @property
    def measures(self) -> tuple[Intervention, ...]:
        """Each spell of a brake stands in that brake's place."""
        return tuple(
            measure
            for item, days in zip(self._interventions, self._days, strict=True)
            for measure in (_spells(item, days) if item.brake else (item,))
        )

    def _next_of(self, item: Intervention, is_on: bool, levels: Mapping[Watched, FloatArray]) -> int | None:
        if item.brake is None:
            return None
        first, curve = max(item.start_day, self._read_until), levels[item.brake.watches]
        read = curve[first : min(item.end_day or len(curve), len(curve)) - 1]
        passed = read < item.brake.off_below if is_on else read > item.brake.on_above
        return first + int(passed.argmax()) + 1 if passed.any() else None

    def find_next(self, levels: Mapping[Watched, FloatArray]) -> bool:
        """`levels` are those of a run with `measures`. Returns whether it had one more switch."""
        pairs = zip(self._interventions, self._days, strict=True)
        due = [self._next_of(item, len(days) % 2 == 1, levels) for item, days in pairs]
        if not any(due):
            return False
        self._read_until = min(filter(None, due))
        for day, days in zip(due, self._days, strict=True):
            if day == self._read_until:
                days.append(self._read_until)
            if len(days) > MOST_SWITCHES:
                raise InputError(
                    _("A brake switches more than {count} times. Set its levels further apart.", count=MOST_SWITCHES)
                )
        return True


def _spells(item: Intervention, days: list[int]) -> list[Intervention]:
    ends = [*days[1::2], item.end_day]
    return [
        item.model_copy(update={"brake": None, "start_day": start, "end_day": end})
        for start, end in zip(days[::2], ends, strict=False)
    ]
