"""A lesson as its file gives it, and how a learner's scenario is checked against a step."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from fracepi.base.errors import InputError, unknown
from fracepi.base.records import Name, Number, Prose, Record, Whole
from fracepi.data.contacts.town import town
from fracepi.learning.measures import measure
from fracepi.models.expression import parse, value_of
from fracepi.scenario.grouping import groups_for
from fracepi.scenario.paths import value_at, with_value
from fracepi.scenario.presets import preset
from fracepi.scenario.scenario import Scenario
from fracepi.text.glossary import TERM, glossary
from fracepi.text.language import N_, _, translated
from fracepi.text.wording import number, quoted, reproduction

_FIGURE = re.compile(r"\{(\w+)\}")
_MILLION = 1_000_000
_UNREACHED = {
    # Translators: stands for the height of a peak in a lesson's text, while cases are still rising.
    "peak": N_("more than {figure}"),
    # Translators: stands for the number in "day 40" in a lesson's text, while cases are still rising.
    "peak_day": N_("{figure} or later"),
}


def holds(condition: str, values: Mapping[str, float]) -> bool:
    """A condition is comparisons with < or >, joined by "and". Their sides are written like rates."""
    results = []
    for comparison in condition.split(" and "):
        sides = re.split(r"([<>])", comparison)
        if len(sides) != 3:
            raise InputError(_("{comparison} must compare two things with < or >.", comparison=quoted(comparison)))
        left, right = (value_of(parse(side, values), values) for side in sides[::2])
        results.append(left < right if sides[1] == "<" else left > right)
    return all(results)


def _per_million(keys: dict[str, Any], name: str, given: dict[str, Any]) -> dict[str, Any]:
    """The same equations as a model of their own. A value that the step has `given` is in the new unit already."""
    model = Scenario.from_dict({"model": keys.get("model")}).system.model
    old, data = model.parameter(name), model.to_dict()
    default, *ends = (float(f"{value * _MILLION:.10g}") for value in (old.default, *(old.range or ())))
    data["parameters"][model.parameter_names.index(name)] |= {
        "default": default,
        "range": ends or None,
        "unit": N_("per day"),
        "help": N_("How many people one case infects in a day, if a million can catch it."),
    }
    for flow in data["flows"]:
        flow["rate"] = re.sub(rf"\b{name}\b", f"({name} / {_MILLION})", flow["rate"])
    values = dict(keys.get("parameters", {}))
    if name in values and name not in given:
        values[name] = float(f"{values[name] * _MILLION:.10g}")
    return keys | {"model": data, "parameters": values}


class Choice(Record):
    text: Name
    when: Prose


class Check(NamedTuple):
    strayed: bool
    """Whether something other than the step's slider has changed."""
    done: bool
    right: int | None
    """The choice that the computed model bears out."""
    values: dict[str, float]


class Step(Record):
    title: Name
    text: Prose
    start: dict[str, Any]
    """A scenario. With `preset`, its keys change that example, and an empty text removes one."""
    ages: bool = False
    """Whether it is split into those of the made-up town."""
    per_million: Name = ""
    """A rate per person, which is shown and given for a million people instead."""
    chart: Literal["curve", "weights", "spectrum", "policy", "orders", "dead"] = "curve"
    held_out: Whole = Field(default=0, ge=0, le=365)
    question: Prose
    choices: tuple[Choice, ...] = Field(min_length=2, max_length=5)
    slider: Name
    task: Prose
    goal: Prose
    solution: Number
    """A value of the slider that reaches the goal."""
    explanation: Prose

    @model_validator(mode="after")
    def _try_out(self) -> Self:
        """A step that cannot be completed is refused when it is read, not in front of a class."""
        for key, _words in TERM.findall(self.text + self.question + self.task + self.explanation):
            if key not in glossary():
                raise unknown("glossary term", key, glossary())
        try:
            solved = self.check(with_value(self.scenario, self.slider, self.solution))
        except (LookupError, AttributeError, TypeError):
            raise InputError(
                _("There is no slider {name}. Name one such as parameters.recovery.", name=quoted(self.slider))
            ) from None
        self.explained(solved.values)
        if self.chart == "orders" and "deaths_oldest" not in solved.values:
            raise InputError(_("The chart 'orders' needs ages and a vaccine."))
        if self.check(self.scenario).done:
            raise InputError(_("The goal is reached before the slider has moved."))
        if not solved.done or solved.right is None:
            raise InputError(_("At the solution, the goal and one of the choices must hold."))
        return self

    @cached_property
    def scenario(self) -> Scenario:
        given = dict(self.start)
        base = preset(str(given.pop("preset"))).to_dict() if "preset" in given else {}
        merged = {
            key: base[key] | given[key]
            for key in ("parameters", "initial")
            if key in base and isinstance(given.get(key), dict)
        }
        keys = {key: value for key, value in (base | given | merged).items() if value != ""}
        if self.ages:
            keys["groups"] = groups_for(Scenario.from_dict({"model": keys.get("model")}), town())
        if self.per_million:
            keys = _per_million(keys, self.per_million, given.get("parameters", {}))
        return Scenario.from_dict(keys)

    @cached_property
    def at_start(self) -> dict[str, float]:
        return {f"start_{name}": value for name, value in measure(self.scenario, self.slider, self.held_out).items()}

    def check(self, scenario: Scenario) -> Check:
        try:
            back = with_value(scenario, self.slider, value_at(self.scenario, self.slider))
            strayed = back.model_copy(update={"name": self.scenario.name}) != self.scenario
        except (LookupError, InputError):
            if scenario is self.scenario:
                raise
            strayed = True
        if strayed:
            return Check(True, False, None, {})
        values = measure(scenario, self.slider, self.held_out) | self.at_start
        true = [holds(choice.when, values) for choice in self.choices]
        return Check(False, holds(self.goal, values), true.index(True) if any(true) else None, values)

    def explained(self, values: Mapping[str, float]) -> str:
        """The explanation, translated, with each {name} replaced by its computed value."""

        def figure(match: re.Match[str]) -> str:
            if match[1] not in values:
                raise unknown("quantity", match[1], values)
            name = match[1].removeprefix("start_")
            text = (reproduction if name.endswith("r0") or name == "rt" else number)(values[match[1]])
            is_unreached = name in _UNREACHED and values[match[1].replace(name, "still_rising")]
            return _(_UNREACHED[name], figure=text) if is_unreached else text

        return _FIGURE.sub(figure, translated(self.explanation))


class Lesson(Record):
    title: Name
    summary: Prose
    steps: tuple[Step, ...] = Field(min_length=1, max_length=20)
