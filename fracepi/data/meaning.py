"""What a column's numbers are, by its heading and their shape. Every command and the page ask here."""

import re
from itertools import groupby

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.data import names
from fracepi.data.reading import Reading
from fracepi.data.series import RATE_UNITS, Kind
from fracepi.text.language import _, translated

_HOSPITAL = names.vocabulary(
    "hospital hospitalized hospitalised hosp icu rea ospedalizzati intensiva ricoverati intensivbetten occupancy"
)
_ILL = names.ACTIVE | names.vocabulary("infected infizierte ill sick bed positivi")
_CASES = names.vocabulary("cases case infections falle faelle fallzahl cas casos casi notifications reported")
_PERIOD = names.vocabulary("day days tage week weekly biweekly monthly incidence rolling")
_MEAN = names.vocabulary("mean average avg smoothed mittel mittelwert durchschnitt moyenne media r growth change")
_RELATIVE = names.vocabulary("rate ratio share anteil percent percentage pct prozent taux tasa")
_WORDS_FOR_PEOPLE = {"thousand": 1000, "1k": 1000, "10k": 10_000, "100k": 100_000}
_WORDS_FOR_PEOPLE |= dict.fromkeys(["million", "mio", "1m", "milion", "millon"], 1_000_000)
_IN_A_LABEL = names.DEATHS | names.vocabulary("cumulative active")  # as under "indicator". No place is called so.
_LONG = 40  # changes, from which a series that never falls is no chance
_SHORT = 13
_STANDING_STILL = 28  # values above zero that are all the same
_SMOOTH = 0.04  # the usual bend from day to day, in logarithms


def _spaced(heading: str) -> str:
    """Folded, with camelCase and numbers set apart."""
    return names.folded(re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", heading))


def people_per(heading: str) -> int | None:
    """Per how many people a rate is. In German, an "Inzidenz" is per 100,000."""
    text = re.sub(r"(?<=\d)[.,' ](?=000)", "", _spaced(heading))
    stated = re.findall(r"(?:\b(?:per|pro|je|por|pour)\b|/) ?(?:1 (?=m))?(\w+)", text) + re.findall(
        r"100k|100000", text
    )
    people = (int(word) if word.isdecimal() else _WORDS_FOR_PEOPLE.get(word) for word in stated)
    return next((count for count in people if count in RATE_UNITS), 100_000 if "inzidenz" in text else None)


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


def note_on_rate(reading: Reading) -> str:
    if reading.per:
        return _("The numbers are rates {unit}, not counts.", unit=translated(RATE_UNITS[reading.per]))
    if names.words(reading.column) & _RELATIVE or "%" in reading.column:
        return _("The heading suggests a rate or a share, but not of how many people. The numbers are used as counts.")
    return ""


def _turns(changes: FloatArray) -> int:
    """How often they turn from growing to shrinking or back, by more than rounding could explain."""
    signs = np.sign((bends := np.diff(changes))[np.abs(bends) > 1])
    return int((signs[1:] != signs[:-1]).sum())


def _rises_as_a_total(values: FloatArray) -> bool:
    """Unevenly, in steps, or to a plateau. A model's new counts do not fall while a wave grows, but are smooth."""
    changes, falls = np.diff(values), float((np.diff(values) < 0).mean())
    if len(changes) < _SHORT or falls > (0.02 if len(changes) >= _LONG else 0):
        return False
    if max((len(list(run)) for value, run in groupby(values) if value), default=0) >= _STANDING_STILL:
        return True
    is_uneven = _turns(changes) > 0.1 * len(changes) or _turns(np.diff(values[::7])) > 1
    return is_uneven or bool(changes[-len(changes) // 5 :].sum() < 0.05 * changes.sum() and changes.sum() > 2)


def _is_total(values: FloatArray, hints: frozenset[str]) -> bool:
    """Its only falls are corrections."""
    changes = np.diff(values)
    if not changes.any() or -changes[changes < 0].sum() > 0.15 * changes[changes > 0].sum():
        return False
    if hints & names.CUMULATIVE:
        return bool((changes < 0).mean() < 0.2)
    is_nameless = not hints & (_CASES | names.DEATHS)
    return _rises_as_a_total(values) or bool(is_nameless and len(changes) >= _LONG and (changes < 0).mean() < 0.05)


def _is_smooth(reading: Reading) -> bool:
    """As the number of people who are ill is, from day to day, and that of new cases is not. A few days pass."""
    values = np.array(reading.values)
    if len(values) > 1 and np.median(np.diff(reading.days)) > 1:
        return False
    return len(values) <= _SHORT or bool(np.median(np.abs(np.diff(np.log1p(np.abs(values)), 2))) < _SMOOTH)


def likely_kind(reading: Reading, file_name: str = "") -> Kind:
    """A first guess. Whoever uses it must show it to the user."""
    if reading.kind:
        return reading.kind
    hints = names.words(reading.column or file_name) | (names.words(reading.name) & _IN_A_LABEL)
    hints -= {"current"} if hints & names.WEEK else set()
    is_periodic = hints & _PERIOD or "inzidenz" in names.folded(reading.column)
    is_new = bool(hints & names.NEW or reading.rolling > 1 or (is_periodic and not hints & names.CUMULATIVE))
    is_total = not is_new and _is_total(np.array(reading.values), hints)
    if hints & names.DEATHS:
        return "deaths" if is_total else "new-deaths"
    if hints & _HOSPITAL and not hints & (names.NEW - {"daily"}):
        return "hospital"
    if hints & names.ACTIVE:
        return "active"
    if is_total or is_new:
        return "cumulative" if is_total else "new"
    return "active" if hints & _ILL or (not hints & _CASES and _is_smooth(reading)) else "new"
