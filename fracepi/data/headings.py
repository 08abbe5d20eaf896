"""What a column's heading says of its numbers."""

import re

from fracepi.data import names
from fracepi.data.series import RATE_UNITS, USUAL_PER

HOSPITAL = names.vocabulary(
    "hospital hospitals hospitalized hospitalised hosp icu rea ospedalizzati intensiva ricoverati hospitalises "
    "intensive intensiv intensivbetten intensivpatienten reanimation uci krankenhaus stationar inpatients"
    " hospitalisiert hospitalisierte"
)
BEDS = names.vocabulary("beds betten lits camas occupancy occupied belegt belegte belegung bettenbelegung census")
ADMISSIONS = names.vocabulary(
    "admissions admission admitted aufnahmen neuaufnahmen erstaufnahmen einweisungen krankenhausaufnahmen ingressi "
    "ingresos opnames ziekenhuisopnames hospitalisierungsinzidenz"
)
HOSPITALISATIONS = names.vocabulary(
    "hospitalisations hospitalizations hospitalisation hospitalization hospitalisierungen"
)
"""Publishers use these for admissions, and for the patients who are there."""
IN_BED = names.vocabulary("bed bett bettlagerig bettlaegerig")
ILL = names.vocabulary("infected infizierte ill sick krank kranke positivi absent")
CASES = names.vocabulary(
    "cases case infections falle faelle fallzahl cas casos casi notifications notification reported"
)
PERIOD = names.vocabulary("day days tage week weekly biweekly monthly incid incidence rolling")
RATE = names.vocabulary("rate rates taux tasa")
SHARE = names.vocabulary("ratio share anteil percent percentage pct prozent positivity positivenrate")
LEVEL = names.vocabulary(
    "wastewater sewage abwasser viruslast copies kopien genkopien gc concentration konzentration load level levels "
    "litre liter ml titre titer rna pmmov"
)
_LAST_PARTS = names.vocabulary("betten belegung aufnahmen einweisungen todesfalle viruslast konzentration")
_SO_FAR = re.compile(r"\b(cum|cumul\w*|kum|kumul\w*|acumul\w*|so far|to date|running total|bisher\w*)\b")
_MEAN = names.vocabulary("mean average avg smoothed mittel mittelwert durchschnitt moyenne media r growth change")
_WORDS_FOR_PEOPLE = {"thousand": 1000, "1k": 1000, "10k": 10_000, "100k": 100_000}
_WORDS_FOR_PEOPLE |= dict.fromkeys(["million", "mio", "1m", "milion", "millon"], 1_000_000)

_OF_NUMBERS = frozenset().union(
    *(HOSPITAL, BEDS, ADMISSIONS, HOSPITALISATIONS, IN_BED, ILL, CASES, PERIOD, RATE, SHARE, LEVEL, _MEAN),
    *(names.COUNT, names.ANY_VALUE, names.RATE, names.DEATHS, names.ACTIVE, names.NEW, names.CUMULATIVE, names.TIME),
    names.vocabulary("of in im to so far the and und der pro je last past k gene viral virus covid sars cov flu inf"),
    names.vocabulary("influenza ili sari rsv measles masern people patienten personen metric positive tests"),
)


def _spaced(heading: str) -> str:
    """Folded, with camelCase and numbers set apart."""
    return names.folded(re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", heading))


def words_of(heading: str) -> frozenset[str]:
    """With the last part of a German compound, which says what it is: "Krankenhausbetten" are "betten"."""
    own = names.words(heading)
    return own | {end for end in _LAST_PARTS if any(word.endswith(end) for word in own)}


def names_only_a_quantity(heading: str) -> bool:
    """A word that is not known here could be somebody's name."""
    return names.words(heading) <= _OF_NUMBERS


def says_so_far(heading: str) -> bool:
    """ "Total" does not: it may mean all places together."""
    return bool(_SO_FAR.search(_spaced(heading)))


def people_per(heading: str) -> int | None:
    """Per how many people a rate is. In German, an "Inzidenz" is per 100,000."""
    text = re.sub(r"(?<=\d)[.,' ](?=000)", "", _spaced(heading))
    stated = re.findall(r"(?:\b(?:per|pro|je|por|pour)\b|/) ?(?:1 (?=m))?(\w+)", text) + re.findall(
        r"100k|100000", text
    )
    people = (int(word) if word.isdecimal() else _WORDS_FOR_PEOPLE.get(word) for word in stated)
    return next((count for count in people if count in RATE_UNITS), USUAL_PER if "inzidenz" in text else None)


def days_summed(heading: str) -> int:
    """Over how many days each value is a sum. 1 unless the heading says so; a mean is no sum."""
    text, words = _spaced(heading), names.words(heading)
    if words & _MEAN:
        return 1
    if found := re.search(r"(?<!\d)(7|14|28|seven|sieben)[- ]?(?:d|t|days?|tagen?|tages?|jours|dias|giorni)\b", text):
        return int(found[1]) if found[1].isdecimal() else 7
    if "biweekly" in words or re.search(r"\b(2|two)[- ]weeks", text):
        return 14
    is_weekly = "weekly" in words or re.search(
        r"\b(last|past|previous) week\b|\b(rolling|moving) (sum|rate|total)", text
    )
    return 7 if is_weekly else 1
