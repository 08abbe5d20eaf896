"""In what a pinned scenario differs from the present one, in a few words each."""

from collections.abc import Iterator

from fracepi.charts.trajectory import order_name
from fracepi.scenario.intervention import Intervention
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _, ngettext, translated
from fracepi.text.wording import day_name, in_sentence, number


def _told_from(value: float, other: float, least: int = 3) -> str:
    """With as many digits as it takes to tell the two apart."""
    return number(value, next((n for n in range(least, 16) if number(value, n) != number(other, n)), least))


def _orders(pin: Scenario, now: Scenario) -> Iterator[str]:
    if pin.common_order is not None:
        if pin.common_order != now.common_order:
            yield f"α = {_told_from(pin.common_order, now.common_order or 0, 4)}"
    elif pin.model != now.model:
        yield order_name(pin)
    else:
        for name, own, other in zip(pin.initial, pin.orders.tolist(), now.orders.tolist(), strict=True):
            if own != other:
                yield _("α of {compartment} = {order}", compartment=name, order=_told_from(own, other, 4))


def _numbers(pin: Scenario, now: Scenario) -> Iterator[str]:
    for name, value in pin.parameters.items():
        if value != now.parameters[name]:
            yield f"{in_sentence(pin.system.model.parameter(name).title)} {_told_from(value, now.parameters[name])}"
    for name, value in pin.initial.items():
        if value != now.initial[name]:
            yield _("{compartment} starts at {value}", compartment=name, value=_told_from(value, now.initial[name]))


def _measure(item: Intervention, before: Intervention | None, now: Scenario) -> str:
    """`before` is its namesake in the present scenario."""
    title = f"{item.title} {item.effect}" if item.name else item.title
    first = day_name(item.start_day, now.start, with_year=False)
    if before and (before.effect, before.start_day, before.end_day) == (item.effect, item.start_day, item.end_day):
        return _("{measure} with other settings", measure=item.title)
    if item.end_day is None:
        return _("{measure} from {first}", measure=title, first=first)
    last = day_name(item.end_day, now.start, with_year=False)
    return _("{measure} from {first} to {last}", measure=title, first=first, last=last)


def _measures(pin: Scenario, now: Scenario) -> Iterator[str]:
    if now.interventions and not pin.interventions:
        yield _("no measures")
        return
    missing, added = list(now.interventions), []
    for item in pin.interventions:
        if item in missing:
            missing.remove(item)
        else:
            added.append(item)
    for item in added:
        alike = (item.name, item.parameter, item.setting)
        before = next((other for other in missing if (other.name, other.parameter, other.setting) == alike), None)
        if before:
            missing.remove(before)
        yield _measure(item, before, now)
    for item in missing:
        yield _("without {measure}", measure=item.title)


def _groups(pin: Scenario, now: Scenario) -> Iterator[str]:
    if pin.groups == now.groups:
        return
    if pin.groups is None:
        yield _("no groups")
    elif now.groups is None or len(pin.groups.names) != len(now.groups.names):
        yield ngettext("{count} group", "{count} groups", len(pin.groups.names))
    elif pin.groups.name and pin.groups.name != now.groups.name:
        yield translated(pin.groups.name)
    elif pin.groups.contacts != now.groups.contacts:
        yield _("other contacts")
    else:
        yield _("other settings of the groups")


def differences(pin: Scenario, now: Scenario) -> list[str]:
    """The pin's side of all that changes a curve. Another model's rates and start are not listed."""
    found = []
    if pin.model != now.model:
        is_namesake = pin.system.model.name == now.system.model.name
        found.append(_("another version of the model") if is_namesake else translated(pin.system.model.name))
    if pin.operator != now.operator:
        found.append(translated(pin.rule.name))
    found += _orders(pin, now)
    if pin.model == now.model:
        found += _numbers(pin, now)
    if pin.over_time != now.over_time:
        found.append(_("other rates over time") if pin.over_time else _("fixed rates"))
    return [*found, *_measures(pin, now), *_groups(pin, now)]
