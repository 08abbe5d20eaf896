"""A stand-in for the publishers, on loopback. The headers and quirks are the real files'; the figures are made up.

`fracepi download --mirror` tries the real ones.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

import pandas as pd

from tests.synthetic import winters

_JHU = "/CSSEGISandData/COVID-19/master/csse_covid_19_data"
_SERIES = f"{_JHU}/csse_covid_19_time_series/time_series_covid19"
_RKI = "/robert-koch-institut"
CASES = f"{_RKI}/COVID-19_7-Tage-Inzidenz_in_Deutschland/main/COVID-19-Faelle_7-Tage-Inzidenz_Deutschland.csv"
DEATHS = f"{_RKI}/COVID-19-Todesfaelle_in_Deutschland/main/COVID-19-Todesfaelle_Deutschland.csv"
INTENSIVE_CARE = (
    f"{_RKI}/Intensivkapazitaeten_und_COVID-19-Intensivbettenbelegung_in_Deutschland/"
    "c2410350e7224cde3bc6af92ec19e8233df82698/Intensivregister_Deutschland_Kapazitaeten.csv"
)
INFLUENZA = f"{_RKI}/Influenzafaelle_in_Deutschland/main/IfSG_Influenzafaelle.tsv"
CONFIRMED = f"{_SERIES}_confirmed_global.csv"
_OF_INTENSIVE_CARE = (
    "datum,bundesland_id,bundesland_name,behandlungsgruppe,behandlungsgruppe_level_2,anzahl_meldebereiche,"
    "faelle_covid_aktuell,faelle_covid_erstaufnahmen,intensivbetten_belegt,intensivbetten_frei,"
    "intensivbetten_7_tage_notfallreserve,kapazitaeten_frei_invasive_beatmung_gesamt,"
    "kapazitaeten_frei_invasive_beatmung_covid,kapazitaeten_frei_invasive_beatmung_isolationspflichtige_kinder,"
    "betriebssituation_regulaerer_betrieb,betriebssituation_teilweise_eingeschraenkt,betriebssituation_eingeschraenkt,"
    "betriebssituation_keine_angabe,einschraenkung_beatmungsgeraet,einschraenkung_material,einschraenkung_personal,"
    "einschraenkung_raum"
)


def _lines(*lines: str) -> str:
    return "".join(f"{line}\n" for line in lines)


def _of_jhu(days: Any, totals: dict[str, Any], populations: dict[str, int]) -> dict[str, str]:
    """Dates run across as m/d/yy. China has only provinces, and the table of populations spells Korea otherwise."""
    header = "Province/State,Country/Region,Lat,Long," + ",".join(f"{day.month}/{day.day}/{day:%y}" for day in days)
    places = ("Anhui,China", "Hubei,China", ",Germany", ",Italy", ',"Korea, South"')
    files = {
        f"{_SERIES}_{name}_global.csv": _lines(
            header, *(f"{place},1.5,2.5," + ",".join(f"{value:.0f}" for value in values) for place in places)
        )
        for name, values in totals.items()
    }
    files[f"{_JHU}/UID_ISO_FIPS_LookUp_Table.csv"] = _lines(
        "UID,iso2,iso3,code3,FIPS,Admin2,Province_State,Country_Region,Lat,Long_,Combined_Key,Population",
        '15601,CN,CHN,156,,,Anhui,China,1.5,2.5,"Anhui, China",',
        *(f"1,XX,XXX,1,,,,{name},1.5,2.5,{name},{people}" for name, people in populations.items()),
    )
    return files


def _of_rki(frame: Any, population: int) -> dict[str, str]:
    """The total "00+" stands among its parts, codes are padded with zeros, and what is missing is NA."""
    days = list(zip(frame.index.strftime("%Y-%m-%d"), frame.itertuples(), frame.cumsum().itertuples(), strict=True))
    ages = {"00-04": 1 / 9, "00+": 1, "80+": 8 / 9}
    wards = {"Erwachsene,ERWACHSENE": 1, "Kinder,NICU": 0.05, "Kinder,PICU": 0}
    return {
        CASES: _lines(
            "Meldedatum,Altersgruppe,Bevoelkerung,Faelle_gesamt,Faelle_neu,Faelle_7-Tage,Inzidenz_7-Tage",
            *(
                f"{day},{age},{share * population:.0f},{share * total.cases:.0f},{share * new.cases:.0f},0,0.3"
                for day, new, total in days
                for age, share in ages.items()
            ),
        ),
        DEATHS: _lines(
            "Berichtsdatum,Faelle_gesamt,Todesfaelle_gesamt,Todesfaelle_neu,Fall-Verstorbenen-Anteil",
            *(f"{day},{total.cases:.0f},{total.deaths:.0f},{new.deaths:.0f},0.0018" for day, new, total in days),
        ),
        INTENSIVE_CARE: _lines(
            _OF_INTENSIVE_CARE,
            *(
                f"{day},00,Deutschland,{ward},300,{share * new.icu:.0f},NA,500,200,NA,90,NA,NA,200,40,10,4,NA,NA,NA,NA"
                for day, new, _total in days
                for ward, share in wards.items()
            ),
        ),
    }


FILES = _of_jhu(
    pd.date_range("2020-01-30", periods=4),
    {"confirmed": (100, 200, 300, 400), "deaths": (1, 2, 3, 4), "recovered": (0, 20, 50, 0)},
    {"Germany": 8000, "South Korea": 5000},
) | _of_rki(pd.DataFrame({"cases": 9, "icu": (20, 40), "deaths": (4, 3)}, pd.date_range("2020-04-01", periods=2)), 9000)


class _Handler(BaseHTTPRequestHandler):
    server: Any

    def do_GET(self) -> None:
        fault = self.server.fault
        self.server.asked.append(self.path)
        body = self.server.files.get(self.path, "").encode()
        body = b"<html>Log in to this network</html>" if fault == "portal" else body
        time.sleep(1 if fault == "slow" else 0)
        self.send_response(fault if isinstance(fault, int) else 404 if fault == "missing" or not body else 200)
        if not callable(fault):
            self.send_header("Content-Length", str(len(body) + 50 * (fault == "cut")))
        self.end_headers()
        self.wfile.write(fault(body) if callable(fault) else body)

    def log_message(self, *_: Any) -> None:
        pass


@contextmanager
def publishing() -> Iterator[Any]:
    """Change the server's `files`, or set its `fault`.

    That is "missing", "cut", "slow" or "portal", a status, or a function of the bytes, which then go without a length.
    """
    server: Any = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
    server.fault, server.files, server.url = None, dict(FILES), f"http://127.0.0.1:{server.server_port}"
    server.asked = []
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    with server:
        yield server
        server.shutdown()


def epidemic_files(frame: Any, population: int) -> dict[str, str]:
    """The publishers' files, each holding the columns `cases`, `icu` and `deaths` of a frame by date."""
    totals = {"confirmed": frame.cases.cumsum(), "deaths": frame.deaths.cumsum()}
    return _of_jhu(frame.index, totals, {"South Korea": population}) | _of_rki(frame, population)


def winter_files() -> dict[str, str]:
    """RKI's four weekly tables, from five made-up winters. Thuringia has a fortieth of the cases.

    That of influenza has a byte-order mark and leaves out rows of zero, and SARI's runs from the newest week back.
    """
    cases = winters(5)

    def rows(groups: dict[str, float], cells: Callable[[float, float], str], with_season: bool = False) -> list[str]:
        def season(day: Any) -> str:
            year = day.isocalendar().year - (day.week < 40)
            return f"{year}/{(year + 1) % 100:02}\t" if with_season else ""

        return [
            f"{season(day)}{day:%G-W%V}\t{group}\t{cells(round(part * count), part)}"
            for day, count in cases.items()
            for group, part in groups.items()
        ]

    def table(header: str, body: list[str]) -> str:
        return _lines(header.replace(" ", "\t"), *body)

    def notified(count: float, share: float) -> str:
        return f"{count}\t{count / (800 * share):.2f}"

    def rate(count: float, share: float) -> str:
        return f"{count / (100 * share):.1f}"

    of_notified = "Meldewoche Region Region_Id Altersgruppe Fallzahl Inzidenz"
    nation = {"Deutschland\t00\t00+": 1, "Deutschland\t00\t00-14": 0.3}
    influenza = rows(nation | {"Thüringen\t16\t00+": 0.025, "Thüringen\t16\t00-14": 0.002}, notified)
    return {
        INFLUENZA: "\ufeff" + table(of_notified, [row for row in influenza if not row.endswith("\t0\t0.00")]),
        f"{_RKI}/Respiratorische_Synzytialvirusfaelle_in_Deutschland/main/IfSG_RSVfaelle.tsv": table(
            of_notified, rows(nation, notified)
        ),
        f"{_RKI}/SARI-Hospitalisierungsinzidenz/main/SARI-Hospitalisierungsinzidenz.tsv": table(
            "Saison Kalenderwoche Altersgruppe SARI Hospitalisierungsinzidenz",
            rows({"00+\tGesamt": 1, "80+\tGesamt": 0.3, "00+\tInfluenza": 0.2}, rate, with_season=True)[::-1],
        ),
        f"{_RKI}/ARE-Konsultationsinzidenz/main/ARE-Konsultationsinzidenz.tsv": table(
            "Saison Kalenderwoche Bundesland Bundesland_ID Altersgruppe ARE_Konsultationsinzidenz",
            rows({"Bundesweit\t0\t00+": 1, "Thueringen\t16\t00+": 0.5, "Thueringen\t16\t0-4": 0.2}, rate, True),
        ),
    }


def contact_files() -> dict[str, str]:
    """Made-up ages for three countries. In each setting, the k-th age group has k/100 contacts with every group."""
    root = "/epistorm/epydemix-data/v1.1.0"
    index = _lines(
        "location,primary_contact_source,contact_sources,population_source",
        "Atlantis,prem_2017,prem_2017,https://example.org/",
        "Costa_Rica,prem_2021,prem_2021|prem_2017,https://example.org/",
        "Germany,mistry_2021,mistry_2021|prem_2021|prem_2017,https://example.org/",
        "United_States,mistry_2021,mistry_2021|prem_2021|prem_2017|litvinova_2025,https://example.org/",
        "United_States_Alabama,mistry_2021,mistry_2021,https://example.org/",
    )
    files = {f"{root}/locations.csv": index}
    for folder, fall in (("Costa_Rica", 10), ("Germany", 3), ("United_States", 1)):
        ages = (f"{age}{'+' * (age == 84)},{1000 - fall * age}" for age in range(85))
        files[f"{root}/data/{folder}/demographic/age_distribution.csv"] = _lines("group_name,value", *ages)
        for setting in ("home", "school", "work", "community"):
            matrix = _lines(*(",".join([str(k / 100)] * 16) for k in range(1, 17)))
            files[f"{root}/data/{folder}/contact_matrices/prem_2021/contacts_matrix_{setting}.csv"] = matrix
    return files
