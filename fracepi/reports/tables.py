"""Tables as files."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError
from fracepi.data.reading import Reading
from fracepi.inference.track.estimates import Estimates
from fracepi.policy.amounts import Amount
from fracepi.policy.compare import Compared, Course
from fracepi.policy.tracked.findings import Toll
from fracepi.policy.tracked.report import Line, Report
from fracepi.solver.trajectory import Trajectory
from fracepi.text.language import _, translated
from fracepi.text.wording import day_name

Cell = str | float | None
_OUTCOMES = ("scenario", "outcome", "value", "low", "high", "difference", "difference_low", "difference_high", "note")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def to_csv(rows: Iterable[Sequence[Cell]]) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front, so that it stays text."""
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell for cell in row]
        for row in rows
    )
    return output.getvalue()


def trajectory_csv(trajectory: Trajectory, group: str | None = None) -> str:
    rows = ([day, *state] for day, state in enumerate(trajectory.states_of(group).tolist()))
    return to_csv([["day", *trajectory.scenario.system.names], *rows])


def curves_csv(trajectory: Trajectory, curves: Sequence[tuple[str, FloatArray]], about: Sequence[str]) -> str:
    """A row for each day: the compartments, then the named curves. A last column says what the table is `about`."""
    scenario = trajectory.scenario
    named = [*zip(scenario.system.names, trajectory.states.T, strict=True), *curves]
    days = np.arange(max(len(values) for _name, values in named))
    columns: list[Sequence[Cell]] = [["day", *days.tolist()]]
    if scenario.start:
        columns.append(["date", *(np.datetime64(scenario.start) + days).astype(str).tolist()])
    columns += [[name, *(v if np.isfinite(v) else None for v in values.tolist())] for name, values in named]
    return to_csv(zip_longest(*columns, ["about", *about]))


def groups_csv(trajectory: Trajectory) -> str:
    """A row for each group and day."""
    assert trajectory.scenario.groups
    rows: Iterator[list[Cell]] = (
        [name, day, *state]
        for name in trajectory.scenario.groups.names
        for day, state in enumerate(trajectory.states_of(name).tolist())
    )
    return to_csv([["group", "day", *trajectory.scenario.system.names], *rows])


def to_xlsx(rows: Iterable[Sequence[Cell]]) -> bytes:
    """Every text is stored as text, whatever it begins with."""
    from openpyxl import Workbook  # slow to import, and seldom needed
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    workbook = Workbook()
    sheet = workbook.active
    for row in rows:
        sheet.append([ILLEGAL_CHARACTERS_RE.sub("\ufffd", cell) if isinstance(cell, str) else cell for cell in row])
    for column in sheet.columns:
        sheet.column_dimensions[column[0].column_letter].width = 20
        for cell in column:
            if isinstance(cell.value, str):
                cell.data_type = "s"
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def check_table_name(name: str) -> None:
    if not name.lower().endswith((".csv", ".xlsx")):
        raise InputError(_("The table {name} must end in .csv or .xlsx.", name=name))


def table_file(rows: Iterable[Sequence[Cell]], name: str) -> bytes:
    """By the end of its name. The CSV has a byte-order mark, without which Excel misreads UTF-8."""
    check_table_name(name)
    return to_xlsx(rows) if name.lower().endswith(".xlsx") else to_csv(rows).encode("utf-8-sig")


def reading_rows(reading: Reading) -> list[list[Cell]]:
    rows: list[list[Cell]] = [["date", "value"]]
    for day, value in zip(reading.days, reading.values, strict=True):
        rows.append([reading.label(day) if reading.dated else day, int(value) if value.is_integer() else value])
    return rows


def _note(compared: Compared, course: Course, key: str) -> str | None:
    assert course.reading
    start = compared.scenario.start
    if key in course.outcomes:
        return day_name(int(course.outcomes[key].value), start) if key == "peak_day" else None
    if course.reading.peaks[key.removesuffix("_day")].shape == "level":
        return _("levels off")
    return _("still rising on {day}", day=day_name(len(course.reading.curve) - 1, start))


def _cells(*amounts: Amount | None) -> list[Cell]:
    return [cell for amount in amounts for cell in amount or (None,) * 3]


def outcome_rows(compared: Compared) -> list[list[Cell]]:
    """The heading, then a row for each plan and outcome, unrounded."""
    rows: list[list[Cell]] = [[*_OUTCOMES]]
    for course in compared.courses:
        name = translated(course.plan.name)
        if course.problem:
            rows.append([name, *[None] * 7, course.problem.text])
            continue
        for key in compared.gauge.keys:
            amount, difference = course.outcomes.get(key), course.differences.get(key)
            rows.append([name, key, *_cells(amount, difference), _note(compared, course, key)])
        if braked := course.outcomes.get("days_braked"):
            rows.append([name, "days_braked", *_cells(braked, None), None])
    return rows


def _figures_of(report: Report, line: Line) -> Iterator[tuple[str, Amount | None, Amount | None, str | None]]:
    """Each outcome with its figure, its difference from no change, and a note."""
    frame, course, start, beyond = report.frame, line.course, report.scenario.start, _("off the chart")
    if frame.capacity and not frame.is_over:
        day = course.turn_day
        note = day_name(day, start) if day else _("not by {day}", day=day_name(frame.horizon, start))
        yield "capacity_day", course.turn, None, note
        yield "capacity_chance", None if course.chance is None else Amount(course.chance), None, None
    if frame.capacity:
        yield "days_over", line.days_over and course.days_over, None, None if line.days_over else beyond
    heights = {"hospital_peak" if frame.role == "icu" else "peak": course.peak, "in_four_weeks": course.soon}
    for key, amount in heights.items():
        capped = frame.capped(amount)
        yield key, capped, None, None if capped else beyond
    if report.toll_of:
        counted = _("of those infected before {day}", day=day_name(frame.counted_until, start))
        difference = course.saved.negated if line is not report.lines[0] and line.standing is not Toll.BEYOND else None
        yield report.toll_of, line.toll and course.toll, difference, counted if line.toll else beyond
    if course.days_braked:
        yield "days_braked", course.days_braked, None, None


def answer_rows(report: Report) -> list[list[Cell]]:
    """The same for a tracked scenario. One that gives no answer has the heading alone."""
    rows: list[list[Cell]] = [[*_OUTCOMES]]
    for line in report.lines if report.outcome.is_an_answer else ():
        for key, amount, difference, note in _figures_of(report, line):
            rows.append([translated(line.course.plan.name), key, *_cells(amount, difference), note])
    return rows


def tracking_rows(found: Estimates) -> list[list[Cell]]:
    """The heading, then a row for each day."""
    columns, start = found.columns(), found.scenario.start
    rows: list[list[Cell]] = [
        [day, *(float(f"{value:.8g}") for value in values)]
        for day, *values in zip(*(column.tolist() for column in columns.values()), strict=True)
    ]
    if start is None:
        return [[*columns], *rows]
    dates = (np.datetime64(start) + columns["day"]).astype(str).tolist()
    return [["date", *columns], *([date, *row] for date, row in zip(dates, rows, strict=True))]
