"""Comparing names as people do, and the words that give a column's purpose away."""

import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache

from fracepi.base.errors import Sought, unknown
from fracepi.text.language import _


def folded(text: str) -> str:
    """Without case, accents or extra spaces."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).replace("_", " ").split())


def meant(what: Sought, typed: str, known: Collection[str]) -> str:
    """The name as it is typed, or else the only one that differs in case, accents or spaces."""
    if typed in known:
        return typed
    matches = [name for name in known if folded(name) == folded(typed)]
    if len(matches) != 1:
        raise unknown(what, typed, known)
    return matches[0]


@lru_cache(maxsize=4096)
def words(name: str) -> frozenset[str]:
    """Splits camelCase and snake_case too."""
    return frozenset(re.findall(r"[^\W\d]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))))


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(folded(text).split())


DATE = vocabulary("date datum data fecha time timestamp meldedatum berichtsdatum")
DAY = vocabulary("day days tag tage jour dia giorno 日 일 t time")
WEEK = vocabulary(
    "week weeks wk woche kw mw kalenderwoche meldewoche semaine semana settimana isoweek yearweek epiweek mmwrweek"
)
MONTH = vocabulary("month monat meldemonat mois mes mese maand yearmonth 月 월")
QUARTER = vocabulary("quarter quartal qtr trimestre")
YEAR = vocabulary("year yr jahr meldejahr annee ano anno jaar isoyear epiyear mmwryear 年 년")
TIME = DATE | DAY | WEEK | MONTH | QUARTER | YEAR
IDENTIFIER = vocabulary("id uid fid objectid code codice fips ags zip")
COORDINATE = vocabulary("lat latitude long lon lng longitude")
POPULATION = vocabulary("population pop bevoelkerung bevolkerung einwohner popolazione poblacion")
PLACE = vocabulary(
    "country countries region province state county district city location area admin territory territories "
    "land bundesland landkreis kreis regione provincia pays departement department dep municipality prefecture "
    "estado municipio regiao comune"
)
TIER = vocabulary("type typ level tier kind class category ebene niveau nivel livello tipo")
TOTAL = vocabulary("total totals totale all sum world overall gesamt insgesamt summe alle bundesweit")
COUNT = vocabulary(
    "cases case deaths count confirmed recovered infected infections active hospitalized patients "
    "falle faelle fallzahl todesfalle todesfaelle anzahl aktive cas casos casi"
)
ANY_VALUE = vocabulary("n value values wert metric obs freq frequency number num")
RATE = vocabulary("per rate ratio share incidence inzidenz anteil mean average avg smoothed million thousand")
DEATHS = vocabulary(
    "deaths death dead died deceased fatalities mortality tote todesfalle todesfaelle todesfall sterbefalle "
    "sterbefaelle verstorben verstorbene gestorben gestorbene deceduti decessi morti deces morts muertes muertos "
    "fallecidos defunciones dc obitos mortes overleden doden zgony"
)
ACTIVE = vocabulary("active aktive aktuell current currently prevalence infectious i")
NEW = vocabulary(
    "new neu neue daily nuovi nuevos novos nouveaux differenz neuerkrankungen neuinfektionen admissions ingressi"
)
SURELY_NEW = NEW - {"daily"}
"""Patients and levels are reported daily too."""
CUMULATIVE = vocabulary("cumulative cumul cum confirmed kumulativ kumuliert acumulado acumulados") | TOTAL
PERSON = vocabulary(
    "vorname nachname familienname rufname surname forename firstname lastname fullname initials initialen prenom "
    "apellido apellidos cognome voornaam achternaam pupil student child schuler schueler schulerin kind kindes "
    "resident bewohner bewohnerin patient patientin person employee mitarbeiter teacher lehrer lehrkraft parent eltern"
    " eleve"
)
_BIRTH = re.compile(
    r"birth|^born|dateborn|^dob$|^geb(am|dat|datum|tag)?$|geburt|geboren|geboorte|naiss|nas?c[ei][mt]|^nee?le$"
)
_AGE = vocabulary("age alter edad eta idade leeftijd")
_OF_AN_AGE = vocabulary("years year yrs yr y in at of months jahre jahren onset diagnosis patient case")


def is_age(title: str) -> bool:
    """One person's, and not a band such as "age 0-4", which heads counts."""
    own = words(title)
    return bool(own & _AGE) and own <= _AGE | _OF_AN_AGE and not any(map(str.isdigit, title))


def is_of_birth(title: str) -> bool:
    """For a column of dates or years. "Geb.-Datum" and "D.O.B." too."""
    return bool(_BIRTH.search("".join(filter(str.isalpha, folded(title))))) or "dob" in words(title)


def shown(title: str) -> str:
    """A column without a heading, or with a repeated one, goes by its number, here in the user's language."""
    return re.sub(r"(?:^|(?<=\())column (\d+)(?=\)?$)", lambda found: _("column {number}", number=found[1]), title)


def is_whole(label: str) -> bool:
    """Whether it stands for all places or ages together."""
    return label in ("0+", "00+") or folded(label) in TOTAL


def is_place(title: str) -> bool:
    """ "Area type" names no place, but the tier that one belongs to."""
    return bool(words(title) & PLACE) and not words(title) & TIER
