"""Every sentence and figure of hundreds of random comparisons, read back from the page and held against the curves."""

import random
import re
from collections import Counter

import pytest

from fracepi import Scenario
from fracepi.policy.compare import compare
from fracepi.policy.findings import Finding
from fracepi.policy.report import report_of
from fracepi.text.rendering import Template
from tests.plain import (
    curves,
    ends_rising,
    figure,
    figures_in,
    is_level,
    peak_day,
    random_measure,
    random_scenario,
    words,
)

policy_html = Template("reports/policy.html")
pages_html = Template("reports/policy_pages.html")
NUMBER = r"[−+]?\d[\d,]*(?:\.\d+)?"


class Run:
    def __init__(self, given, name, measures, until):
        self.name, self.days = name, given["days"]
        self.start = min((measure["start_day"] for measure in measures), default=None)
        plan = given | {"interventions": measures}
        found = curves(plan, until) or curves(plan, self.days)
        self.broken = found is None
        if found:
            self.cases, self.totals = found["I"], {"infections": found["C"], "deaths": found["D"]}
            self.peak, self.day, self.rising = max(self.cases), peak_day(self.cases), ends_rising(self.cases)

    def total(self, key):
        return self.totals[key][self.days]


def random_comparison(rng):
    given = random_scenario(rng)
    plans = [[random_measure(rng, given["days"])] for _ in range(rng.choice([0, 1, 1, 2, 2, 3, 4]))]
    if len(plans) > 1 and rng.random() < 0.3:
        (first,) = plans[0]
        plans[1] = [
            first | {"start_day": first["start_day"] + 14, "end_day": first["end_day"] and first["end_day"] + 14}
        ]
    changes = [day for (measure,) in plans for day in (measure["start_day"], measure["end_day"] or 0)]
    until = max(2 * given["days"], max([given["days"], *changes]) + 365)
    runs = [Run(given, name, plan, until) for name, plan in zip(["No action", *"ABCD"], [[], *plans], strict=False)]
    capacity = 0 if runs[0].broken else runs[0].peak * rng.choice([0, 0, 0, 0.2, 0.6, 0.9, 1.5])
    others = [{"name": name, "interventions": plan} for name, plan in zip("BCD", plans[1:], strict=False)]
    own = {"name": "A", "interventions": plans[0]} if plans else {}
    return given | own | {"comparison": {"capacity": capacity, "alternatives": others}}, runs, capacity


def in_the_plural(text):
    assert not re.search(r"about 1 (fewer|more) (deaths|infections)", text)
    return re.sub(
        r"about 1 more (\w+)", r"about 1 more \1s", re.sub(r"about 1 (\w+) fewer", r"about 1 fewer \1s", text)
    )


def postpones(run, baseline):
    is_alike = 0.9 < run.peak / baseline.peak < 1.1
    return is_alike and not run.rising and not is_level(run.cases) and 0 < baseline.day < run.day - 3


def check_percent(text, share):
    percent = 100 * (1 - share)
    assert percent > 99 if text.startswith("over") else figure(text) == pytest.approx(percent, rel=0.05, abs=0)
    assert 2 < percent <= 100


def check_peak(text, run):
    if match := re.fullmatch(rf"peak at about ({NUMBER}) on day (\d+)(, after the period shown)?", text):
        assert int(match[2]) == run.day
        assert run.cases[run.day - 1] < run.peak >= run.cases[run.day + 1]
        assert bool(match[3]) == (run.day > run.days)
    elif match := re.fullmatch(rf"level off at about ({NUMBER})", text):
        assert is_level(run.cases)
    elif match := re.fullmatch(rf"never rise above their starting level of about ({NUMBER})", text):
        assert run.day == 0
    else:
        day, height = re.fullmatch(rf"are still rising on day (\d+), at about ({NUMBER})", text).groups()
        assert run.rising
        assert (int(day), figure(height)) == (run.day, pytest.approx(run.peak, rel=0.05))
    return match and figure(match[1])


def check_headline(text, runs, capacity):
    baseline, *plans = runs
    named = {run.name: run for run in runs}
    assert text.startswith("The model breaks down") == any(run.broken for run in runs)
    if text.startswith("The model breaks down"):
        return
    if match := re.fullmatch(r"With no action, active cases (.*)\.", text):
        assert not plans
        check_peak(match[1], baseline)
        return
    if "under capacity" in text:
        under = [run for run in plans if run.peak <= capacity]
        expected = {0: "No scenario keeps", len(plans): "Every scenario"}.get(
            len(under), f"{len(under)} of the {len(plans)}"
        )
        assert text.startswith(f"{'Only ' * (len(plans) > 1)}“{under[0].name}” keeps" if len(under) == 1 else expected)
        assert baseline.peak > capacity
        day = next(day for day, value in enumerate(baseline.cases) if value > capacity)
        assert re.findall(r"with no action it is reached around day (\d+)\.$", text) == ([str(day)] if day else [])
        assert "at least until" in text or not any(run.rising for run in under)
        return
    postponing = re.search(r"((?:“\w”(?:, | and )?)+) only postpone", text)
    postponing = [named[name] for name in re.findall(r"\w(?=”)", postponing[1])] if postponing else []
    assert all(postpones(run, baseline) for run in postponing)
    others = [run for run in plans if run not in postponing]
    if "peak is already past" in text or "peak is past" in text:
        assert all(run.day <= min(plan.start for plan in plans) for run in runs)
    if text == "The measures only postpone the peak.":
        assert all(postpones(run, baseline) for run in plans)
    elif match := re.match(r"“(\w)” makes the peak (.*?) % lower than with no action", text):
        best = named[match[1]]
        assert not best.rising
        assert not baseline.rising
        assert best.peak == min(run.peak for run in others if not run.rising)
        check_percent(match[2], best.peak / baseline.peak)
    elif match := re.search(r"“(\w)” makes total (\w+) (.*?) % lower by day (\d+)", text):
        assert int(match[4]) == baseline.days
        check_percent(match[3], named[match[1]].total(match[2]) / baseline.total(match[2]))
    elif match := re.match(r"With “(.*)”, active cases are still rising on day (\d+)", text):
        assert named[match[1]].rising
        assert named[match[1]].day == int(match[2])
    elif text.endswith("no scenario lowers a total by more than 2 %."):
        assert all(run.total(key) >= 0.98 * baseline.total(key) for run in plans for key in run.totals)
    else:
        assert re.search(r"(No|no other) scenario lowers (it|the peak) by more than 2 %\.$", text), text
        assert all(run.peak >= 0.98 * baseline.peak for run in others)


def table_of(markup):
    """For each row's title, each cell's bold figure and its change, as shown."""
    return {
        re.search(r'scope="row">([^<]+)', row)[1]: [
            [(re.search(pattern, cell) or [None, None])[1] for pattern in (r"<strong>([^<]+)", r'difference">([^<]+)')]
            for cell in row.split('<td class="n">')[1:]
        ]
        for row in markup.split("<tr>")[2:]
    }


def check_table(table, runs, people):
    """Returns the figures as shown, by row and run."""
    truths = {
        "Peak of active cases": lambda run: None if run.rising else run.peak,
        "Time of the peak": lambda run: None if run.rising or (run.day and is_level(run.cases)) else run.day,
        "Total infections": lambda run: run.total("infections"),
        "Deaths": lambda run: run.total("deaths"),
    }
    shown = {}
    for title in truths.keys() & table.keys():
        true = [None if run.broken else truths[title](run) for run in runs]
        shown[title] = values = [text and figure(text.removeprefix("day ")) for text, _ in table[title]]
        assert [value is None for value in values] == [value is None for value in true]
        for value, truth, (_, change) in zip(values, true, table[title], strict=True):
            if value is None:
                continue
            largest = max(abs(other or 0) for other in true)
            assert abs(value - truth) <= max(min(0.005 * largest, 0.5 * abs(truth)), 0.5, 1e-6 * largest)
            assert value == truth or title != "Time of the peak"
            assert value == round(value)
            assert (value > people) == (truth > people) or abs(truth - people) < 1
            if change:
                assert (0 if change == "none" else figure(change.split()[0])) == value - values[0]
    return shown


def check_account(text, position, runs, capacity, shown):
    run, baseline = runs[position], runs[0]
    assert ("has no usable result" in text) == run.broken
    if run.broken:
        return
    first, *rest = re.split(r"(?<=\.) ", in_the_plural(text))
    height = check_peak(re.fullmatch(r"With .*?, active cases (.*)\.", first)[1], run)
    assert height == shown["Peak of active cases"][position]
    over = [day for day, value in enumerate(run.cases) if capacity and value > capacity]
    within = sum(day <= run.days for day in over)
    assert sum("apacity" in sentence for sentence in rest) == bool(capacity)
    for sentence in rest:
        if match := re.fullmatch(rf"By day {run.days} there are about ({NUMBER}) (fewer|more) (\w+)(.*)\.", sentence):
            figures = shown["Deaths" if match[3] == "deaths" else "Total infections"]
            assert figure(match[1]) * (1 if match[2] == "more" else -1) == figures[position] - figures[0]
            last = min(len(run.cases), len(baseline.cases)) - 1
            now, later = (baseline.totals[match[3]][day] - run.totals[match[3]][day] for day in (run.days, last))
            assert (now > 0) == (match[2] == "fewer")
            if now > 0:
                expected = "" if later > 0.9 * now else "narrows" if later > 0.1 * now else "come later"
                assert expected in match[4] if expected else not match[4]
        elif sentence == "This only postpones the peak.":
            assert postpones(run, baseline)
        elif match := re.fullmatch(r"Capacity is exceeded for (more than )?(\d+) days?\.", sentence):
            assert (int(match[2]), bool(match[1])) == (within, len(over) > within)
        elif match := re.fullmatch(r"Capacity is exceeded from day (\d+)\.", sentence):
            assert int(match[1]) == over[0] > run.days
        else:
            assert (sentence, over) == ("That is within capacity.", [])


def check_waiting(text, runs, shown):
    days, peak, higher, toll, more, key = re.fullmatch(
        rf"Waiting (\d+) days? (?:makes the peak about ({NUMBER}) (\w+), and )?"
        rf"means about ({NUMBER}) (\w+) (\w+) by day \d+\.",
        in_the_plural(text),
    ).groups()
    totals, peaks = shown["Deaths" if key == "deaths" else "Total infections"], shown["Peak of active cases"]
    assert any(
        run.start == runs[1].start + int(days)
        and totals[k] - totals[1] == figure(toll) * (1 if more == "more" else -1)
        and (not peak or peaks[k] - peaks[1] == figure(peak) * (1 if higher == "higher" else -1))
        for k, run in enumerate(runs)
        if k > 1 and not run.broken
    )


def check_page_one(markup, runs, capacity, shown):
    """Its table comes with the plans, and says the same as that of page two."""
    rows = [re.findall(r"<td.*?</td>", row, re.DOTALL) for row in markup.split("<tr>")[2:]]
    assert len(rows) == (len(runs) if runs[1:] else 0)
    for position, (run, cells) in enumerate(zip(runs, rows, strict=False)):
        cells = [words(cell) for cell in cells]
        if run.broken:
            assert cells == ["no result"]
            continue
        over = next((day for day, value in enumerate(run.cases) if value > capacity), None)
        if capacity:
            verdict = {None: "Holds", 0: "Above it from the start"}.get(over, f"Reached around day {over}")
            assert cells.pop(0).removesuffix(" for now") == verdict
        height = cells[0].removesuffix(" This only postpones the peak.")
        truths = {"still rising": run.rising, "far above capacity": run.peak > 4 * capacity > 0, "above capacity": over}
        assert truths.get(height) or figure(height.removeprefix("about ")) == shown["Peak of active cases"][position]
        if toll := re.match(rf"about ({NUMBER}) (fewer|more) (\w+)", in_the_plural(cells[-1])):
            totals = shown["Deaths" if toll[3] == "deaths" else "Total infections"]
            assert figure(toll[1]) * (1 if toll[2] == "more" else -1) == totals[position] - totals[0]


def test_every_finding_of_random_comparisons_is_true_of_their_curves():
    seen = Counter()
    for seed in range(600):
        given, runs, capacity = random_comparison(random.Random(seed))
        report = report_of(compare(Scenario.from_dict(given)))
        headline, finding = words(policy_html("headline", report)), policy_html("finding", report)
        paragraphs = [words(paragraph) for paragraph in finding.split("<p>")[1:]]
        try:
            check_headline(headline, runs, capacity)
            people = sum(given["initial"].values())
            shown = check_table(table_of(policy_html("table", report, ["black"] * 5)), runs, people)
            for position in range(len(runs)):
                check_account(paragraphs[position], position, runs, capacity, shown)
            page = pages_html("page_one", report, ["black"] * 5)
            check_page_one(page, runs, capacity, shown)
            assert len(figures_in(headline + page)) <= 12
            for waiting in paragraphs[len(runs) :]:
                check_waiting(waiting, runs, shown)
                seen["waiting"] += 1
        except Exception as error:
            error.add_note(f"Seed {seed}: {headline} {paragraphs}")
            raise
        seen[report.headline.finding] += 1
    assert set(seen) == {*Finding, "waiting"} - {Finding.REPORTED_OVER}  # which needs data
