"""The places that a Reading comes from: a user's file, or a publisher."""

import csv
import time
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache, partial
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from fracepi.base.errors import InputError, unknown
from fracepi.base.progress import Progress
from fracepi.data.download import cached, download
from fracepi.data.names import COUNT, TOTAL, folded, words
from fracepi.data.reader.extract import extract
from fracepi.data.reader.options import Format
from fracepi.data.reader.survey import Survey, survey
from fracepi.data.reading import Reading
from fracepi.data.series import Kind
from fracepi.text.language import N_, _
from fracepi.text.wording import listing, long_date, quoted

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
        # Translators: follows "Data:" or "Source:".
        credit = _("the file {name}.", name=self.name) if "." in self.name else f"{self.name}."
        return extract(_survey(self.path, self.options), self.options, region, column).replace(credit=credit)


@dataclass(frozen=True)
class Publisher:
    name: str
    credit: str
    addresses: tuple[str, ...]
    kinds: Mapping[str, Kind]
    """The columns that it must have, and what they count. The first is the usual one."""
    region: str | None = None
    archived: bool = False

    def fetch(self, progress: Progress) -> str:
        """Fill the cache, or refresh a copy older than a day. Returns a note if an older copy has to serve."""
        for position, address in enumerate(self.addresses):
            path, check = cached(address), partial(self._check, address)
            usable = _passes(check, path)
            if usable and (self.archived or time.time() - path.stat().st_mtime < _A_DAY):
                continue

            def report(share: float, done: int = position, file: str = path.name) -> None:
                progress((done + share) / len(self.addresses), _("Downloading {file}", file=file))

            try:
                download(address, report, check)
            except InputError as error:
                if not usable:
                    raise
                saved = long_date(date.fromtimestamp(path.stat().st_mtime))
                return " ".join([str(error), _("The copy saved on {date} is used.", date=saved)])
        return ""

    def _check(self, address: str, path: Path) -> None:
        """Refuses a file that lacks what it is downloaded for. Nothing else in it may stand in."""
        found = _survey(path)
        _require_columns(self.kinds, found.columns)
        if self.region and self.region not in found.regions:
            # Translators: "It" is a downloaded file.
            raise InputError(_("It has no figures for the region {name}.", name=quoted(self.region)))

    def _table(self) -> Survey:
        self._check(self.addresses[0], path := cached(self.addresses[0]))
        return _survey(path)

    def choices(self) -> Choices:
        found = self._table()
        return Choices(found.regions, list(dict.fromkeys([*self.kinds, *found.measures])), region=self.region)

    def read(self, region: str | None, column: str | None) -> Reading:
        found = self._table()
        reading = extract(found, Format(), region or self.region, column or next(iter(self.kinds)))
        # Translators: {group} is an age group, as the publisher writes it.
        name = _("Germany, {group}", group=reading.name) if found.regions else N_("Germany")
        return reading.replace(name=name, credit=self.credit, kind=self.kinds.get(reading.column))


def _require_columns(wanted: Iterable[str], present: Collection[str]) -> None:
    if missing := [quoted(name) for name in wanted if name not in present]:
        # Translators: "It" is a downloaded file.
        raise InputError(_("It has no figures for the column {names}.", names=listing(missing, "or")))


def _passes(check: Callable[[Path], None], path: Path) -> bool:
    try:
        check(path)
    except (InputError, OSError):
        return False
    return True


class JohnsHopkins(Publisher):
    """Three cumulative tables and one of populations. Active cases are confirmed − deaths − recovered."""

    def _check(self, address: str, path: Path) -> None:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            header = file.readline(1000).strip().split(",")
        if address == self.addresses[3]:
            _require_columns(["Combined_Key", "Population"], header)
        else:
            _require_columns(["Country/Region"], header)
            _survey(path)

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


_JHU = "CSSEGISandData/COVID-19/master/csse_covid_19_data"
_RKI = N_("Robert Koch-Institut, CC BY 4.0.")
PUBLISHERS: dict[str, Publisher] = {
    "jhu": JohnsHopkins(
        N_("JHU: any country"),
        N_("JHU CSSE COVID-19 Data (Dong, Du and Gardner 2020), CC BY 4.0."),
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
        N_("RKI: cases"),
        _RKI,
        (
            "robert-koch-institut/COVID-19_7-Tage-Inzidenz_in_Deutschland/main/COVID-19-Faelle_7-Tage-Inzidenz_Deutschland.csv",
        ),
        {"Faelle_neu": "new", "Faelle_gesamt": "cumulative"},
        region="00+",
    ),
    "rki-deaths": Publisher(
        N_("RKI: deaths"),
        _RKI,
        ("robert-koch-institut/COVID-19-Todesfaelle_in_Deutschland/main/COVID-19-Todesfaelle_Deutschland.csv",),
        {"Todesfaelle_neu": "new-deaths", "Todesfaelle_gesamt": "deaths", "Faelle_gesamt": "cumulative"},
    ),
    "rki-icu": Publisher(
        N_("RKI: intensive care"),
        _RKI,
        (
            "robert-koch-institut/Intensivkapazitaeten_und_COVID-19-Intensivbettenbelegung_in_Deutschland/"
            "c2410350e7224cde3bc6af92ec19e8233df82698/"  # later commits lack the COVID-19 patients
            "Intensivregister_Deutschland_Kapazitaeten.csv",
        ),
        {"faelle_covid_aktuell": "hospital"},
        region="ERWACHSENE",
        archived=True,
    ),
}
