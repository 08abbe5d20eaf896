"""Every sentence and cell of a tracked scenario's briefing, read back and held against the curves.

Each must match one of the rules, and each rule must be met. So a new sentence needs a new rule.
"""

import random
import re
from collections import Counter
from functools import cache

import numpy as np
import pytest

from fracepi.inference.track.estimates import estimates_of
from fracepi.policy.plans import plans_of
from fracepi.reports.telling import tell
from fracepi.text.rendering import Template
from tests.plain import figure, figures_in, words
from tests.tracked_cases import WEEKS, Truth, random_question, tracked, with_sure_transmission

pages_html = Template("reports/answer_pages.html")
PARTS = {
    "N": r"−?\d[\d,]*(?:\.\d+)?",
    "DATE": r"\d+ \w{3}(?: \d{4})?",
    "WEEKS": r"\w+ weeks|the weeks shown",
    "CHANCE": r"(?:under |over )?\d+ %",
    "WHAT": r"(?:[Pp]atients in intensive care|[Dd]aily cases|[Dd]aily deaths)",
}
NAMES = {"icu": "patients in intensive care", "cases": "daily cases", "deaths": "daily deaths"}
RULES, SEEN = {}, Counter()


def rule(pattern):
    def register(check):
        RULES[re.sub(r"<(\w+)>", lambda part: PARTS[part[1]], pattern)] = check
        return check

    return register


def read(case, text):
    matches = [(pattern, match) for pattern in RULES if (match := re.fullmatch(pattern, text))]
    assert len(matches) == 1, f"{len(matches)} rules for: {text}"
    ((pattern, match),) = matches
    assert all(name.lower() == NAMES[case.role] for name in re.findall(PARTS["WHAT"], text))
    assert RULES[pattern](case, *match.groups()), text
    SEEN[pattern] += 1
    return True


class Case(Truth):
    def __init__(self, scenario):
        super().__init__(scenario)
        self.plans = {"No change": (), **{plan.name: plan.interventions for plan in plans_of(scenario)}}
        self.first = list(self.plans.values())[1]
        self.found, self.curves = estimates_of(scenario), cache(self._curves)
        self.unchanged, self.plan = self.level(()), ()
        highest = self.found.data[self.role].weeks.means.max()
        self.ceiling = 1.5 * max(self.capacity, self.now) if self.capacity else max(4 * self.now, 1.5 * highest, 40)
        self.ceiling = max(self.ceiling, self.unchanged[self.today + 28] * (not self.capacity and self.now < 10))
        self.forecast = self.found.bands[self.role].middle
        self.counted_up_to = max(self.ceiling, 10 * self.now)
        steep = self.first_above(self.unchanged, self.counted_up_to) or self.horizon
        self.counted = max(weeks for weeks in (2, 3, 4) if weeks == 2 or self.today + 7 * weeks < steep)
        self.toll_of = next((role for role in ("deaths", "cases") if role in scenario.tracked_series), None)

    def _curves(self, plan):
        """The central one, then the draws. With no change, none comes back from above the ceiling."""
        curves = np.array([self.level(plan, draw) for draw in (None, *self.draws)])
        for curve in () if plan else curves:
            if day := self.first_above(curve, self.ceiling):
                curve[day:] = np.maximum.accumulate(curve[day:])
        return curves

    def reached(self, plan=None):
        """For each curve, the day on which it passes the mark; or, from above capacity, is back under it."""
        curves = self.curves(self.plan if plan is None else plan)
        return [self.back_under(curve) if self.is_over else self.first_above(curve, self.mark) for curve in curves]

    def chance(self):
        return np.mean([day is not None for day in self.reached()[1:]])

    def is_chance(self, text):
        side, percent = re.fullmatch(r"(under |over )?(\d+) %", text).groups()
        share = 100 * self.chance()
        return {"under ": share < 5, "over ": share > 95, None: abs(share - int(percent)) <= 2.5}[side]

    def is_date(self, day, first, last):
        central, *days = self.reached()
        days = sorted(one or np.inf for one in days)
        ends = (self.day(first), self.day(last) if last else np.inf) if first else (central, central)
        return self.day(day) == central and ends == (min(days[2], central), max(days[-3], central))

    def is_amount(self, values, value, low=None, high=None):
        """`values` are the central one, then the draws."""
        ends = min(np.quantile(values[1:], 0.1), values[0]), max(np.quantile(values[1:], 0.9), values[0])
        stated = [(text, true) for text, true in ((value, values[0]), (low, ends[0]), (high, ends[1])) if text]
        unit = max(0.05 * values[0], 0.5)
        return (
            all(abs(figure(text) - true) <= max(unit, 0.05 * true) for text, true in stated)
            and values[0] <= self.ceiling
        )

    def is_capacity(self, text):
        return figure(text) == self.capacity

    def is_horizon(self, text):
        count = text.split()[0]
        return text == "the weeks shown" or 7 * int(WEEKS.get(count, count)) == self.horizon - self.today

    def back_under(self, curve):
        day = max([self.today, *(day for day in range(self.today, self.horizon + 1) if curve[day] > self.capacity)]) + 1
        return day if day <= self.horizon and not self.first_above(curve, self.ceiling) else None

    def heights(self):
        return self.curves(self.plan)[:, self.today :].max(axis=1) if self.shows_peaks else self.soon()

    def soon(self):
        return self.curves(self.plan)[:, self.today + 28]

    def saved(self):
        return self.toll((), self.toll_of, self.counted) - self.toll(self.plan, self.toll_of, self.counted)

    def is_beyond(self, plan):
        return self.curves(plan)[0, self.today : self.today + 7 * self.counted + 1].max() > self.counted_up_to

    def is_saved(self, number, way):
        is_close = abs(figure(number) * (1 if way == "fewer" else -1) - self.saved()) <= self.toll_unit
        return is_close and (self.saved() > 0) == (way == "fewer") and not any(map(self.is_beyond, ((), self.plan)))

    def varied(self, factor=None, start=None):
        (item,) = self.first
        shift = 0 if start is None else start - item.start_day
        dates = {"start_day": item.start_day + shift, "end_day": item.end_day and item.end_day + shift}
        return (item.model_copy(update={"factor": item.factor if factor is None else factor, **dates}),)

    def holds_with(self, **changes):
        measures = self.varied(**changes)
        return self.holds(measures, measures[0].start_day + 28)

    def holds_at(self, factor):
        rise = {"parameter": "transmission", "factor": factor, "start_day": self.today, "end_day": None, "brake": None}
        return self.holds([self.first[0].model_copy(update=rise)])

    def lag(self):
        spell = self.run(self.first).measures[0]
        stretch = self.level(self.first)[spell.start_day : (spell.end_day or self.horizon) + 1]
        return stretch.argmax(), len(stretch) - 1

    def is_falling(self):
        before, last = self.found.data[self.role].weeks.means[-2:]
        return last < 0.95 * before and self.first_above(self.unchanged, self.ceiling if self.is_over else self.mark)


def factor_of(text):
    size, way = re.fullmatch(r"(?:over )?([\d.]+) (% lower|% higher|times as high)", text).groups()
    return {"% lower": 1 - float(size) / 100, "% higher": 1 + float(size) / 100}.get(way, float(size))


# The first sentence
DAY = r"(<DATE>)(?: \(?(<DATE>) (?:to (<DATE>)|or later)\)?)?"
WHEN = rf"{DAY}, with a chance of (<CHANCE>) within (<WEEKS>)"
LEVEL = r"(<N>)(?: \((<N>) (?:to (<N>)|or more)\))?"
CAPACITY = r"(?:its|the) capacity of (<N>)(?: beds)?"
UNDER = rf"(?:intensive care is|<WHAT> are) on course to stay under {CAPACITY}"
OVER = rf"(?:Intensive care is|<WHAT> are) already above {CAPACITY}; if transmission stays as it is,"


def reaches(case, day, first, last, chance, weeks):
    return not case.is_over and case.is_date(day, first, last) and case.is_chance(chance) and case.is_horizon(weeks)


rule(r"If transmission stays as it is, (.*)\.")(read)
rule(r"The number of <WHAT> is still falling, but if transmission and severity stay as they are, (.*)\.")(
    lambda c, finding: c.is_falling() and read(c, finding)
)
rule(rf"intensive care reaches its capacity of (<N>) beds around {WHEN}")(
    lambda c, beds, *when: c.role == "icu" and c.is_capacity(beds) and reaches(c, *when)
)
rule(rf"<WHAT> reach the capacity of (<N>) around {WHEN}")(lambda c, n, *when: c.is_capacity(n) and reaches(c, *when))
rule(rf"the number of <WHAT> doubles by about {WHEN}")(lambda c, *when: not c.capacity and reaches(c, *when))
rule(rf"{UNDER}, but there is a chance of (<CHANCE>) of reaching it within (<WEEKS>)")(
    lambda c, n, chance, weeks: c.is_capacity(n) and c.holds(()) and c.is_chance(chance) and c.is_horizon(weeks)
)
rule(rf"{UNDER} for the next (<WEEKS>), at about {LEVEL} in four weeks")(
    lambda c, n, weeks, *level: (
        c.holds(()) and c.chance() < 0.05 and c.is_horizon(weeks) and c.is_amount(c.soon(), *level)
    )
)
rule(rf"the number of <WHAT> goes from (<N>) today to about {LEVEL} in four weeks")(
    lambda c, now, *level: figure(now) == pytest.approx(c.now, rel=0.05, abs=0.5) and c.is_amount(c.soon(), *level)
)
rule(rf"{OVER} that ends around {DAY}\.")(lambda c, n, *day: c.is_capacity(n) and c.is_over and c.is_date(*day))
rule(rf"{OVER} no relief is in sight\.")(lambda c, n: c.is_capacity(n) and c.is_over and not c.reached()[0])
rule(r"On (<DATE>) the reports were too few to say where the epidemic is heading\.")(
    lambda c, day: c.day(day) == c.today and sum(c.scenario.series.values[-14:]) <= 20
)
rule(r"With so few, chance decides more than transmission does\.")(lambda c: sum(c.scenario.series.values[-14:]) <= 20)

# What each plan buys
rule("Holds")(lambda c: c.holds(c.plan) and c.chance() < 0.1)
rule("Probably holds")(lambda c: c.holds(c.plan) and 0.1 <= c.chance() < 0.35)
rule("Could go either way")(lambda c: c.holds(c.plan) and c.chance() >= 0.35)
rule("Holds for now")(lambda c: c.holds(c.plan) and c.level(c.plan)[c.today :].argmax() == c.horizon - c.today)
rule(r"Reached (\d+) days? later")(lambda c, days: c.reached()[0] - c.reached(())[0] == int(days))
rule(r"Reached (\d+) days? sooner")(lambda c, days: c.reached(())[0] - c.reached()[0] == int(days))
rule("Reached on the same day")(lambda c: c.reached()[0] - c.reached(())[0] == 0)
rule("Reached around (<DATE>)")(lambda c, day: c.holds(()) and c.reached()[0] == c.day(day))
rule("Back under it around (<DATE>)")(lambda c, day: c.is_over and c.day(day) == c.reached()[0])
rule("Stays above it")(lambda c: c.is_over and not c.reached()[0])
rule("about (<N>)")(lambda c, height: c.is_amount(c.heights(), height))
rule("above capacity")(lambda c: c.capacity < c.heights()[0] <= c.ceiling)
rule("under capacity")(lambda c: c.heights()[0] <= c.capacity)
rule("far above capacity")(lambda c: c.heights()[0] > c.ceiling >= 1.5 * c.capacity > 0)
rule("off the chart")(lambda c: c.heights()[0] > c.ceiling and not c.capacity)
rule("about (<N>) (fewer|more)")(Case.is_saved)
rule("about (<N>) fewer, for now")(
    lambda c, n: c.is_saved(n, "fewer") and c.curves(c.plan)[0, c.today + 7 * c.counted + 21 :].max() > c.mark
)
rule("far (fewer|more)")(lambda c, way: any(map(c.is_beyond, ((), c.plan))) and (c.saved() > 0) == (way == "fewer"))
rule("starts too late to count")(lambda c: c.run(c.plan).measures[0].start_day >= c.today + 7 * c.counted)
rule(r"(Deaths|Cases) are on page two\.")(lambda c, toll: c.toll_of == toll.lower())
rule("no difference")(lambda c: abs(c.saved()) <= c.toll_unit)
rule(r"(\d+)")(
    lambda c, days: int(days) == sum((m.end_day or c.horizon + 1) - m.start_day for m in c.run(c.plan).measures)
)
rule("–")(lambda c: not any(item.brake for item in c.plan))
rule(r"How much a measure changes is assumed, not measured\.")(lambda c: c.plans)
rule(r"Deaths are among those infected up to (\w+) weeks from today\.")(
    lambda c, weeks: c.toll_of == "deaths" and WEEKS[weeks] == c.counted
)
rule(r"Cases are among those infected up to (\w+) weeks from today; there are no data on deaths\.")(
    lambda c, weeks: c.toll_of == "cases" and WEEKS[weeks] == c.counted
)
rule(r"No totals are given, because deaths alone .*")(lambda c: [*c.scenario.tracked_series] == ["deaths"])
rule(r"There are no data on deaths\.")(lambda c: not c.toll_of)
rule(r"Deaths are not given, because the share of cases that die is changing too fast\.")(
    lambda c: not 0.5 <= c.scenario.over_time["fatality"].factors[-2] <= 2
)


# What it would take
@rule(r"The weakest measure that just holds the capacity for (<WEEKS>), timed like “.*”: \w+ (.*)\.")
def weakest(case, weeks, effect):
    factor = factor_of(effect)
    weaker = round(factor + (0.01 if factor < 1 else -0.01), 2)
    return case.is_horizon(weeks) and case.holds_with(factor=factor) and not case.holds_with(factor=weaker)


@rule(r"At the strength of “.*”, the last day to start is (<DATE>)\.")
def latest(case, date):
    day = case.day(date)
    return case.holds_with(start=day) and not any(case.holds_with(start=later) for later in range(day + 1, day + 9))


@rule(r"Transmission could be up to (.*) from today, and the capacity would hold for (<WEEKS>)\.")
def room(case, change, weeks):
    factor = factor_of(change)
    return (
        case.is_horizon(weeks) and case.holds_at(factor) and not case.holds_at(factor + (0.01 if factor < 2 else 0.1))
    )


rule(r"No strength is enough for “.*” to hold the capacity\.")(
    lambda c: not any(c.holds_with(factor=f) for f in (0, 0.3, 0.6, 0.9))
)
rule(r"At the strength of “.*”, no start is early enough\.")(
    lambda c: not any(c.holds_with(start=c.today + days) for days in (0, 1, 5, 12))
)
rule(r"Such limits leave no margin for error: .*")(lambda c: c.capacity)
rule(r"There is no room for transmission to rise\.")(lambda c: c.holds(()) and not c.holds_at(1.01))
rule(r"Even with transmission (.*) from today, the capacity would hold for (<WEEKS>)\.")(
    lambda c, change, weeks: c.holds_at(factor_of(change)) and c.is_horizon(weeks)
)
rule(r"Under “.*”, <WHAT> go on rising for (\d+) days? after the measure starts\.")(
    lambda c, days: int(days) == c.lag()[0] < c.lag()[1]
)
rule(r"The measure of “.*” does not stop the rise in <WHAT>\.")(lambda c: c.lag()[0] == c.lag()[1])

# The doubts
rule(r"The last week's reports are far below the weeks before\.")(
    lambda c: c.found.data["cases"].weeks.means[-1] < 0.8 * c.found.data["cases"].weeks.means[-2]
)
rule(r"The reports of <WHAT> have ended, .*")(lambda c: c.scenario.tracked_series[c.role].last_day < c.today - 5)
rule(r"The model follows the reports of <WHAT> only roughly, .*")(lambda c: c.scenario.tracking.miss[c.role] > 0.25)
rule(r"The number of <WHAT> is still falling: the rise comes from the model alone\.")(Case.is_falling)
rule(r"Today's transmission is not yet known, .*")(lambda c: c.widest == "Transmission today")
rule(r"Deaths follow infections by weeks, .*")(lambda c: c.widest == "Transmission today" and c.role == "deaths")
rule(r"The share of cases that need intensive care has been changing, .*")(lambda c: c.widest == "Share needing a bed")
rule(r"Nobody knows how many people are immune, .*")(lambda c: c.widest == "People immune")
rule(r"The capacity is taken as fixed, .*")(lambda c: c.widest == "Capacity")
rule(r"Of the assumptions tried, this one moves the answer most\.|If that week is .*|If infections have become .*")(
    bool
)
rule(r"This is a warning, not a forecast: .*")(lambda c: c.soon()[0] > c.now)
rule(r"This is not a forecast: it supposes that nobody relaxes\.")(lambda c: c.soon()[0] < c.now)
rule(r"This is not a forecast\.")(lambda c: c.found.is_current(c.role))
rule(r"The forecast \(dotted\) counts on .*, and lies lower\.")(lambda c: c.forecast[-1] < 0.9 * c.soon()[0])
rule(r"The forecast \(dotted\) counts on .*, and lies higher\.")(lambda c: c.forecast[-1] > 1.1 * c.soon()[0])
rule(r"The forecast \(dotted\) lies (lower|higher)\.")(
    lambda c, way: (c.forecast[-1] < c.soon()[0]) == (way == "lower")
)
rule(r"This is not a forecast, but the forecast \(dotted\) ends close to it\.")(
    lambda c: c.forecast[-1] == pytest.approx(c.soon()[0], rel=0.1, abs=1)
)
rule(r"This is not a forecast: in a real epidemic, .*")(lambda c: not c.found.is_current(c.role))
rule(r"It too reaches capacity\.")(lambda c: c.first_above(c.forecast, c.capacity))
rule(r"It stays under capacity for its four weeks\.")(lambda c: not c.first_above(c.forecast, c.capacity))
rule(r"For (<DATE>), the forecast is (<N>) <WHAT> \(95 % band: <N> (?:to <N>|or more)\)\.")(
    lambda c, day, level: (
        c.day(day) == c.today + 28 and figure(level) == pytest.approx(c.forecast[-1], rel=0.05, abs=0.5)
    )
)
rule(r"For <DATE>, the forecast too lies off the chart\.")(lambda c: c.forecast[-1] > c.ceiling)
rule(r"With no change there would be (<N>)\.")(lambda c, level: c.is_amount(c.soon(), level))
rule(r"With no change the curve is off the chart by then\.")(lambda c: c.soon()[0] > c.ceiling)
rule(r"The forecast expects a rise or a fall to slow; .*")(lambda c: c.found.is_current(c.role))


def table(markup, kind):
    body = re.search(rf'<table class="{kind}".*?</table>', markup, re.DOTALL)[0].replace("<small>", " ")
    rows = re.findall(r"<tr>(.*?)</tr>", body, re.DOTALL)
    return [[words(cell) for cell in re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", row, re.DOTALL)] for row in rows]


def sentences(markup):
    prose = re.sub(r"<table.*?</table>|<h2>.*?</h2>|<strong>The chief doubt.</strong>", " ", markup, flags=re.DOTALL)
    return filter(None, re.split(r"(?<=\.) (?=[A-Z“])", words(prose.replace("</li>", " "))))


def check_drivers(case, markup):
    """Returns the assumption with the longest bar. Each bar holds the answer, and is as long as its text says."""
    rows, bars = table(markup, "drivers"), re.findall(r"left: ([\d.]+)%; width: ([\d.]+)%.*?left: ([\d.]+)%", markup)
    for (_, _, text), (left, width, answer) in zip(rows, [map(float, bar) for bar in bars], strict=True):
        assert left - 0.1 <= answer <= left + width + 0.2 <= 100.4
        if dates := re.findall(r"\d+ [A-Z]\w\w", text):
            ends = [100 * (case.day(date) - case.today) / (case.horizon - case.today) for date in dates]
            assert ends == pytest.approx([left, left + width], abs=0.2)
    widths = [float(bar[1]) for bar in bars]
    assert widths[0] == max(widths)
    return re.split("[:,]", rows[0][0])[0]


def check_details(case, markup):
    (_, *names), *rows = table(markup, "outcomes")
    for title, *cells in rows:
        for name, text in zip(names, cells, strict=True):
            case.plan, curves = case.plans[name], case.curves(case.plans[name])
            amount = re.fullmatch(r"({N})(?: ({N}) (?:to ({N})|or more))?".format(**PARTS), text)
            if title in ("Capacity is reached", "Back under capacity"):
                day = re.fullmatch(DAY.replace("<DATE>", PARTS["DATE"]), text)
                assert case.is_date(*day.groups()) if day else not case.reached()[0]
            elif title == "Chance of reaching it":
                assert case.is_chance(text)
            elif title == "Days above capacity":
                days = (curves[0, case.today + 1 :] > case.capacity).sum()
                assert int(amount[1]) == days if amount else case.first_above(curves[0], case.ceiling)
            elif title.startswith(("Highest level", "Level on")):
                values = curves[:, case.today :].max(axis=1) if title == "Highest level" else case.soon()
                assert case.is_amount(values, *amount.groups()) if amount else values[0] > case.ceiling
                assert not amount or figure(amount[3] or "0") <= 1.05 * case.ceiling
            elif title in ("Deaths", "Reported cases"):
                toll = case.toll(case.plan, case.toll_of, case.counted)
                assert abs(figure(amount[1]) - toll) <= case.toll_unit if amount else case.is_beyond(case.plan)
            elif text:
                read(case, re.match(r"about \S+ \w+(, for now)?|[a-z ]+|\d+|–", text)[0])
    case.plan = ()


def check(told):
    case, colours = Case(told.scenario), ["black"] * 5
    page, more = told.html("headline") + pages_html("page_one", told.report, colours), told.html("more", colours)
    assert len(figures_in(page)) <= 12
    if not more.strip():
        assert all(read(case, sentence) for sentence in sentences(page))
        return
    case.widest = check_drivers(case, more)
    tolls = [case.toll(plan, case.toll_of, case.counted) for plan in case.plans.values()] if case.toll_of else [0]
    case.toll_unit = max(0.1 * max(tolls), 1)
    for sentence in (*sentences(page), *sentences("".join(re.findall(r"<p>.*?</p>", more, re.DOTALL)))):
        read(case, sentence)
    for markup in (page, told.html("table", colours)):
        titles, *rows = table(markup, "glance")
        case.shows_peaks = any("at their peak" in title for title in titles)
        for name, *cells in rows:
            case.plan = case.plans[name]
            assert all(read(case, cell) for cell in cells)
    check_details(case, more)


def questions():
    whole = [tracked(seed) for seed in (1, 2, 17, 5, 8)]
    spoilt = [tracked(1, fault=fault) for fault in ("incomplete", "stale", "few", "erratic", "milder")]
    partial = [tracked(5, columns) for columns in ("cases", "icu", "cases icu")] + [tracked(2, "deaths")]
    sure = [with_sure_transmission(tracked(8)), with_sure_transmission(tracked(5, "cases", people=3e5))]
    scenarios = [*whole, *spoilt, *partial, *sure]
    yield whole[3].updated(comparison={"capacity": np.ceil(Truth(whole[3]).level(()).max())})
    for seed in range(8 * len(scenarios)):
        yield random_question(random.Random(seed), scenarios[seed % len(scenarios)])


@pytest.mark.slow
def test_every_sentence_of_random_briefings_is_true_of_their_curves():
    for number, question in enumerate(questions()):
        told = tell(question)
        try:
            check(told)
        except Exception as error:
            error.add_note(f"Question {number}: {words(told.html('lead'))} {question.interventions}")
            raise
    assert [pattern for pattern in RULES if not SEEN[pattern]] == []
