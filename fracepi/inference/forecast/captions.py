"""What a forecast is of, and what limits it, in words."""

from datetime import timedelta

import numpy as np

from fracepi.data.periods import WEEK
from fracepi.data.series import events_title
from fracepi.inference.forecast.cadence import MONTHS, SATURDAY, WEEKS
from fracepi.inference.forecast.history import History
from fracepi.text.language import N_, _, ngettext, pgettext, translated
from fracepi.text.wording import with_unit

_OTHER_WEEK_ENDS = {
    0: N_("These weeks end on Mondays, as in the data, and not on Saturdays."),
    1: N_("These weeks end on Tuesdays, as in the data, and not on Saturdays."),
    2: N_("These weeks end on Wednesdays, as in the data, and not on Saturdays."),
    3: N_("These weeks end on Thursdays, as in the data, and not on Saturdays."),
    4: N_("These weeks end on Fridays, as in the data, and not on Saturdays."),
    6: N_("These weeks end on Sundays, as in the data, and not on Saturdays."),
}


def noun(history: History) -> str:
    """What is counted, as it follows a number."""
    series = history.series
    if series.kind == "active":
        return with_unit(pgettext("after a number", "active cases"), series.unit)
    if series.kind == "hospital":
        return with_unit(pgettext("after a number", "in hospital"), series.unit)
    if series.kind == "admissions":
        return with_unit(pgettext("after a number", "new admissions"), series.unit)
    if "deaths" in series.kind:
        return with_unit(pgettext("after a number", "deaths"), series.unit)
    return with_unit(pgettext("after a number", "new cases"), series.unit)


def quantity(history: History) -> str:
    series, cadence = history.series, history.cadence
    if not history.counts_events:
        return series.quantity
    period = "day" if history.in_days else "week" if cadence is WEEKS else "month" if cadence is MONTHS else "irregular"
    return with_unit(events_title(series.kind, period, cadence.days), series.unit)  # type: ignore[arg-type]


def end_heading(history: History) -> str:
    # Translators: "Week to" and the next two head a column of the dates on which periods end.
    headings = {"day": _("Day"), "week": _("Week to"), "month": _("Month to"), "period": _("Period to")}
    return headings[history.cadence.unit]


def ahead_heading(history: History) -> str:
    headings = {"day": _("Days ahead"), "week": _("Weeks ahead"), "month": _("Months ahead")}
    return headings.get(history.cadence.unit, _("Periods ahead"))


def caveats(history: History) -> list[str]:
    found, series = [], history.series
    if history.in_days:
        found.append(
            ngettext(
                "Little evidence: with only {count:,} day of data, this forecast is in days, "
                "and its bands rest mostly on how such forecasts have missed elsewhere.",
                "Little evidence: with only {count:,} days of data, this forecast is in days, "
                "and its bands rest mostly on how such forecasts have missed elsewhere.",
                history.last - history.first + 1,
            )
        )
    elif len(history.origins) < 12:
        found.append(
            _("Little evidence: with so few values, the bands rest mostly on how forecasts have missed elsewhere.")
        )
    if history.has_unreported_days:
        found.append(_("Weekdays that regularly have no report count as zero, since later reports hold their cases."))
    if history.daily and series.counts_events and np.isnan(history.values[history.first :][-3 * WEEK :]).any():
        found.append(_("Days without a value are taken to be like the rest of their week. If they mean zero, write 0."))
    if history.is_averaged:
        found.append(_("Each period's figure is the mean of the samples taken in it."))
    if history.is_uneven:
        found.append(_("Each period's figure is the sum of the reports made in it, scaled to its number of days."))
    return found


def on_week_ends(history: History) -> list[str]:
    """For those who expect the hubs' weeks."""
    if (start := history.series.start) is None or history.series.step != WEEK:
        return []
    weekday = (start + timedelta(days=history.first)).weekday()
    return [] if weekday == SATURDAY else [translated(_OTHER_WEEK_ENDS[weekday])]
