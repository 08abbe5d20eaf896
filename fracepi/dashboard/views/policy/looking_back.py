"""What if a fall in the tracked transmission had come earlier?"""

from dash import html
from dash.development.base_component import Component
from pydantic import Field

from fracepi.base.records import Name, Whole
from fracepi.charts.policy import account_figure
from fracepi.dashboard.shell.live import Options, Update
from fracepi.dashboard.shell.widgets import choices, graph, select, slot, timeline
from fracepi.data.periods import WEEK
from fracepi.inference.track.estimates import estimates_of
from fracepi.policy.tracked.earlier import MOST_DAYS, account_of, falls_of
from fracepi.policy.tracked.frame import Frame
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _
from fracepi.text.rendering import Template
from fracepi.text.wording import change, day_name

back_html = Template("reports/looking_back.html")


class BackOptions(Options):
    fall: Name = ""
    """Its first day."""
    moved: Whole = Field(default=-WEEK, ge=-MOST_DAYS, le=MOST_DAYS)


def layout() -> list[Component]:
    body = [
        select({"option": "fall"}, _("The fall in transmission"), maw=420, mb=10),
        timeline("moved", "policy-moved", _("Days earlier or later"), -MOST_DAYS, MOST_DAYS, -WEEK),
        graph("chart-earlier", _("The tracked past, and the model's account of it with the fall moved."), "mid"),
        slot("policy-back-caption", "source caption"),
        slot("policy-account"),
    ]
    return [html.Div(body, id="policy-back")]


def update(scenario: Scenario, options: BackOptions) -> Update:
    """It begins with the deepest fall."""
    found = estimates_of(scenario, ahead=0)
    falls = {str(fall.first): fall for fall in falls_of(found)} if found.follows_the_data else {}
    if not falls:
        return Update(html={"policy-lead": back_html("nothing", found)}, props={"policy-back": {"hidden": True}})
    chosen = options.fall if options.fall in falls else min(falls, key=lambda key: falls[key].factor)
    account = account_of(Frame.of(scenario), falls[chosen], -options.moved)
    labels = {
        key: _(
            "{first} to {last}: {change}",
            first=day_name(fall.first, scenario.start),
            last=day_name(fall.last, scenario.start),
            change=change(fall.factor),
        )
        for key, fall in falls.items()
    }
    return Update(
        {"chart-earlier": account_figure(options.theme, account, found)},
        {f"policy-{macro}": back_html(macro, account) for macro in ("lead", "moved", "account")}
        | {"policy-back-caption": back_html("caption", account)},
        {"policy-back": {"hidden": False}, '{"option":"fall"}': {"data": choices(labels), "value": chosen}},
    )
