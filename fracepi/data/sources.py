"""The places that a Reading comes from: a user's file, or a publisher."""

import csv
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from fracepi.data.download import cached, download
from fracepi.data.reader.extract import extract
from fracepi.data.reader.names import COUNT, TOTAL, folded, words
from fracepi.data.reader.options import Format
from fracepi.data.reader.survey import Survey, survey
from fracepi.data.reading import Reading
from fracepi.data.series import Kind
from fracepi.errors import InputError, unknown
from fracepi.progress import Progress
from fracepi.wording import long_date

_A_DAY = 86_400


class Choices(NamedTuple):
    regions: list[str]
    columns: list[str]
    sheets: tuple[str, ...] = ()
    region: str | None = None
    """The one to show first."""
    date_columns: tuple[str, ...] = ()


@lru_cache(maxsize=4)
def _remembered(path: Path, options: Format, _version: object) -> Survey:
    return survey(path, options)


def _survey(path: Path, options: Format | None = None) -> Survey:
    version = (stat.st_mtime_ns, stat.st_size) if path.is_file() and (stat := path.stat()) else None
    return _remembered(path, options or Format(), version)


@dataclass(frozen=True)
class File:
    path: Path
    name: str
    options: Format = field(default_factory=Format)

    def choices(self) -> Choices:
        found = _survey(self.path, self.options)
        of_cases = COUNT - {"count", "anzahl"}
        likeliest = sorted(
            found.measures, key=lambda name: found.columns[name] in found.layout.undecided or not words(name) & of_cases
        )
        all_ages = ("0+", "00+")
        whole = (name for name in found.regions if name in all_ages or folded(name) in TOTAL)
        return Choices(
            found.regions,
            list(dict.fromkeys([*likeliest, *found.columns])),
            found.sheets,
            next(whole, None),
            tuple(found.layout.date_columns),
        )

    def read(self, region: str | None, column: str | None) -> Reading:
        return extract(_survey(self.path, self.options), self.options, region, column).replace(
            credit=f"{'the file ' * ('.' in self.name)}{self.name}."
        )


@dataclass(frozen=True)
class Publisher:
    name: str
    credit: str
    addresses: tuple[str, ...]
    kinds: Mapping[str, Kind]
    """The columns worth offering first, and what they count."""
    region: str | None = None
    archived: bool = False

    def fetch(self, progress: Progress) -> str:
        """Fill the cache, or refresh a copy older than a day. Returns a note if an older copy has to serve."""
        for position, address in enumerate(self.addresses):
            path = cached(address)
            if path.exists() and (self.archived or time.time() - path.stat().st_mtime < _A_DAY):
                continue

            def report(share: float, done: int = position, file: str = path.name) -> None:
                progress((done + share) / len(self.addresses), f"Downloading {file}")

            try:
                download(address, report, self._check)
            except InputError as error:
                if not path.exists():
                    raise
                return f"{error} The copy saved on {long_date(date.fromtimestamp(path.stat().st_mtime))} is used."
        return ""

    def _check(self, path: Path) -> None:
        survey(path, Format())

    def choices(self) -> Choices:
        found = _survey(cached(self.addresses[0]))
        columns = dict.fromkeys([*(name for name in self.kinds if name in found.columns), *found.measures])
        return Choices(
            found.regions,
            list(columns),
            region=next((r for r in found.regions if r.startswith(self.region or "")), None),
        )

    def read(self, region: str | None, column: str | None) -> Reading:
        reading = extract(
            _survey(cached(self.addresses[0])),
            Format(),
            region or self.choices().region,
            column or next(iter(self.kinds)),
        )
        name = f"Germany, {reading.name}" if self.choices().regions else "Germany"
        return reading.replace(name=name, credit=self.credit, kind=self.kinds.get(reading.column))


class JohnsHopkins(Publisher):
    """Three cumulative tables and one of populations. Active cases are confirmed − deaths − recovered."""

    def _check(self, path: Path) -> None:
        with path.open("rb") as file:
            if b"Combined_Key" not in file.readline(1000):
                super()._check(path)

    def choices(self) -> Choices:
        found = _survey(cached(self.addresses[0]))
        countries = {label[-1] for label in found.series}
        return Choices(sorted(countries | set(found.regions)), list(self.kinds), region=self.region)

    def read(self, region: str | None, column: str | None) -> Reading:
        column = folded(column or "active")
        if column not in self.kinds:
            raise unknown("column", column, self.kinds)

        def table(position: int) -> Reading:
            return extract(_survey(cached(self.addresses[position])), Format(), region or self.region)

        reading = active_cases(table(0), table(1), table(2)) if column == "active" else table(int(column == "deaths"))
        population = self._population(reading.name)
        notes = reading.notes + (() if population else ("JHU's population table lacks this region.",))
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
            f"JHU has no recoveries for {confirmed.name}, so there are no active cases. Choose confirmed or deaths."
        )
    frozen = [list(run) for _, run in groupby(days, key=well.__getitem__)][-1]
    if len(frozen) > 21 and cases[frozen[-1]] - cases[frozen[0]] > max(100, 0.02 * cases[frozen[0]]):
        days = days[: days.index(frozen[0]) + 1]
    ended = (f"Active cases end on {confirmed.spoken(days[-1])}, when JHU's count of recoveries stops.",) * (
        days[-1] < confirmed.days[-1]
    )
    return confirmed.replace(
        days=days, values=[cases[day] - dead[day] - well[day] for day in days], notes=confirmed.notes + ended
    )


_JHU = "CSSEGISandData/COVID-19/master/csse_covid_19_data"
_RKI = "Robert Koch-Institut, CC BY 4.0."
PUBLISHERS: dict[str, Publisher] = {
    "jhu": JohnsHopkins(
        "JHU: any country",
        "JHU CSSE COVID-19 Data (Dong, Du and Gardner 2020), CC BY 4.0.",
        (
            *(
                f"{_JHU}/csse_covid_19_time_series/time_series_covid19_{part}_global.csv"
                for part in ("confirmed", "deaths", "recovered")
            ),
            f"{_JHU}/UID_ISO_FIPS_LookUp_Table.csv",
        ),
        {"active": "active", "confirmed": "cumulative", "deaths": "deaths"},
        region="Germany",
        archived=True,
    ),
    "rki-cases": Publisher(
        "RKI: cases",
        _RKI,
        (
            "robert-koch-institut/COVID-19_7-Tage-Inzidenz_in_Deutschland/main/COVID-19-Faelle_7-Tage-Inzidenz_Deutschland.csv",
        ),
        {"Faelle_neu": "new", "Faelle_gesamt": "cumulative"},
        region="00+",
    ),
    "rki-deaths": Publisher(
        "RKI: deaths",
        _RKI,
        ("robert-koch-institut/COVID-19-Todesfaelle_in_Deutschland/main/COVID-19-Todesfaelle_Deutschland.csv",),
        {"Todesfaelle_neu": "new-deaths", "Todesfaelle_gesamt": "deaths", "Faelle_gesamt": "cumulative"},
    ),
    "rki-icu": Publisher(
        "RKI: intensive care",
        _RKI,
        (
            "robert-koch-institut/Intensivkapazitaeten_und_COVID-19-Intensivbettenbelegung_in_Deutschland/main/"
            "Intensivregister_Deutschland_Kapazitaeten.csv",
        ),
        {"faelle_covid_aktuell": "hospital"},
        region="E",
    ),
}
