"""JHU's tables of COVID-19."""

import csv
from itertools import groupby
from pathlib import Path

from fracepi.base.errors import InputError, unknown
from fracepi.data.download import cached
from fracepi.data.names import folded, words
from fracepi.data.publishers.publisher import Publisher, require_columns, surveyed
from fracepi.data.reader.extract import extract
from fracepi.data.reader.options import Choices, Format
from fracepi.data.reading import Reading
from fracepi.text.language import _


class JohnsHopkins(Publisher):
    """Three cumulative tables and one of populations. Active cases are confirmed − deaths − recovered."""

    def _check(self, address: str, path: Path) -> None:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            header = file.readline(1000).strip().split(",")
        if address == self.addresses[3]:
            require_columns(["Combined_Key", "Population"], header)
        else:
            require_columns(["Country/Region"], header)
            surveyed(path)

    def choices(self) -> Choices:
        found = surveyed(cached(self.addresses[0]))
        countries = {label[-1] for label in found.series}
        return Choices(sorted(countries | set(found.regions)), list(self.kinds), region=self.region)

    def read(self, region: str | None, column: str | None) -> Reading:
        column = folded(column or "active")
        if column not in self.kinds:
            raise unknown("column", column, self.kinds)

        def table(position: int) -> Reading:
            return extract(surveyed(cached(self.addresses[position])), Format(), region or self.region)

        reading = active_cases(table(0), table(1), table(2)) if column == "active" else table(int(column == "deaths"))
        population = self._population(reading.name)
        notes = reading.notes + (() if population else (_("JHU's population table lacks this region."),))
        return reading.replace(
            column=column, credit=self.credit, kind=self.kinds[column], population=population, notes=notes
        )

    def _population(self, region: str) -> float | None:
        with cached(self.addresses[3]).open(encoding="utf-8-sig", newline="") as file:
            rows = (row for row in csv.DictReader(file) if words(row["Combined_Key"]) == words(region))
            return next((float(row["Population"]) for row in rows if row["Population"]), None)


def active_cases(confirmed: Reading, deaths: Reading, recovered: Reading) -> Reading:
    """They end where recoveries stop being reported: where that total drops to zero, or freezes while cases go on."""
    cases, dead, well = (dict(zip(r.days, r.values, strict=True)) for r in (confirmed, deaths, recovered))
    days = [day for day in confirmed.days if day in dead and day in well]
    while days and not well[days[-1]]:
        days.pop()
    if not days:
        raise InputError(
            _(
                "JHU has no recoveries for {region}, so there are no active cases. Choose confirmed or deaths.",
                region=confirmed.name,
            )
        )
    frozen = [list(run) for _total, run in groupby(days, key=well.__getitem__)][-1]
    if len(frozen) > 21 and cases[frozen[-1]] - cases[frozen[0]] > max(100, 0.02 * cases[frozen[0]]):
        days = days[: days.index(frozen[0]) + 1]
    notes = list(confirmed.notes)
    if days[-1] < confirmed.days[-1]:
        notes.append(
            _("Active cases end on {day}, when JHU's count of recoveries stops.", day=confirmed.spoken(days[-1]))
        )
    return confirmed.replace(days=days, values=[cases[day] - dead[day] - well[day] for day in days], notes=notes)
