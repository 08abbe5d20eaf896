"""Random questions about tracked epidemics, with their true curves from `simulate` alone."""

from datetime import datetime, timedelta
from functools import cache

import numpy as np

import fracepi
from tests.synthetic import epidemic

DRAWS = 21
WEEKS = {"two": 2} | dict(
    zip(
        ["three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"], range(3, 13), strict=True
    )
)


def _spoilt(table, fault):
    days = np.arange(len(table))[::-1]
    if fault == "incomplete":
        table.loc[days < 7, "cases"] *= 0.4
    elif fault == "stale":
        table.loc[days < 12, "icu"] = np.nan
    elif fault == "few":
        table["cases"] = 1.0 * (days % 3 == 0)
    elif fault == "erratic":
        table["icu"] *= np.where(days // 7 % 2, 0.4, 2)
    elif fault == "milder":
        rise = np.exp(0.1 * (28 - days).clip(0))
        table["cases"] *= rise
        table[["icu", "deaths"]] = table[["icu", "deaths"]].div(rise**0.4, axis=0)
    return table.round()


@cache
def tracked(seed, columns="cases icu deaths", fault="", people=20e6):
    table = _spoilt(epidemic(seed, 84).astype(float), fault)[columns.split()]
    return fracepi.track(table, population=people).scenario.updated(uncertainty={"draws": DRAWS})


def with_sure_transmission(scenario):
    fitted = {path: [1] * 200 for path in scenario.uncertainty.fitted if "transmission" in path}
    return scenario.updated(uncertainty={"fitted": fitted})


def random_plan(rng, today, now):
    start = today + rng.choice([0, 0, 0, 7, 14, 30])
    parameter, factors = rng.choice(
        [("transmission", [0.3, 0.6, 0.6, 0.6, 0.9, 0.9, 1.3, 3])] * 7 + [("fatality", [0.5])]
    )
    measure = {"parameter": parameter, "factor": rng.choice(factors), "start_day": start}
    if rng.random() < 0.2:
        return [
            measure | {"brake": {"watches": rng.choice(["cases", "hospital"]), "on_above": now, "off_below": now / 2}}
        ]
    return [measure | {"end_day": rng.choice([None, None, start + rng.randrange(10, 50)])}]


def random_question(rng, scenario):
    """It has up to four plans, or else gets the usual two."""
    today, now = scenario.today, Truth(scenario, draws=0).now
    plans = [random_plan(rng, today, now) for _ in range(rng.choice([0, 0, 1, 2, 3, 4]))]
    others = [{"name": name, "interventions": plan} for name, plan in zip("BCD", plans[1:], strict=False)]
    capacity = round(now * rng.choice([0, 0, 0.5, 0.9, 1.05, 1.3, 2, 2, 4, 4, 30, 3000]))
    own = {"name": "A", "interventions": plans[0]} if plans else {}
    comparison = {"capacity": capacity, "alternatives": others}
    return scenario.updated(days=today + rng.choice([28, 28, 56, 105]), comparison=comparison, **own)


class Truth:
    def __init__(self, scenario, draws=DRAWS):
        self.scenario, self.today, self.capacity = scenario, scenario.today, scenario.capacity
        self.horizon = scenario.days if scenario.days >= self.today + 56 else self.today + 84
        self.role = next(role for role in ("icu", "cases", "deaths") if role in scenario.tracked_series)
        self.draws = range(draws)
        self.now = round(self.level(())[self.today], 6)
        self.is_over = 0 < self.capacity < self.now
        self.mark = self.capacity or 2 * self.now

    def run(self, measures, draw=None, days=None):
        paths = dict(self.scenario.over_time)
        for name, path in paths.items() if draw is not None else ():
            fitted = self.scenario.uncertainty.fitted
            drawn = [fitted.get(f"over_time.{name}.{day}", [1] * DRAWS)[draw] for day in path.days]
            paths[name] = path.model_copy(update={"factors": tuple(np.multiply(path.factors, drawn))})
        changes = {"interventions": tuple(measures), "over_time": paths, "days": days or self.horizon}
        return fracepi.simulate(self.scenario.model_copy(update=changes))

    def daily(self, run, role):
        column = dict(zip(self.scenario.initial, run.states.T, strict=True))
        if role == "cases":
            rates = self.scenario.parameters
            return np.append(0, column["C"][:-1] * rates["reported"] / rates["days_to_report"])
        return column["ICU"].copy() if role == "icu" else np.diff(column["D"], prepend=0)

    def level(self, measures, draw=None, days=None):
        """Beds go on from the last count."""
        curve = self.daily(self.run(measures, draw, days), self.role)
        series, today = self.scenario.tracked_series[self.role], self.today
        if self.role == "icu" and series.last_day == today and 0.5 < (gap := series.values[-1] / curve[today]) < 2:
            curve[today:] *= gap
        return curve

    def toll(self, measures, role, weeks):
        stop = {"parameter": "transmission", "factor": 0, "start_day": self.today + 7 * weeks}
        stopped = (*measures, *self.scenario.replace(interventions=[stop], comparison=None).interventions)
        return self.daily(self.run(stopped, days=self.today + 400), role)[self.today + 1 :].sum()

    def first_above(self, curve, level):
        return next((day for day in range(self.today + 1, len(curve)) if curve[day] > level), None)

    def holds(self, measures, days=0):
        return self.first_above(self.level(measures, days=max(self.horizon, days)), self.capacity) is None

    def day(self, text):
        """A date without its year is the next such one."""
        start = self.scenario.start
        for year in ("", *(f" {(start + timedelta(self.today)).year + k}" for k in (0, 1))):
            if len((text + year).split()) == 3:
                day = (datetime.strptime(text + year, "%d %b %Y").date() - start).days
                if not year or day >= self.today:
                    return day
        raise ValueError(text)
