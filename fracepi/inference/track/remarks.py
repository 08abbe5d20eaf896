"""What a reader of tracked figures must know: the doubts, the repairs, and what is only assumed."""

from fracepi.data.periods import WEEK
from fracepi.data.series import Role, role_title
from fracepi.inference.track.estimates import Estimates
from fracepi.inference.track.situation import counted
from fracepi.scenario.tracking import SHARES
from fracepi.text.language import _, ngettext
from fracepi.text.wording import day_name, in_sentence, listing, number, percent

_POOR = 0.25
_SUDDEN = 0.7
_MANY = 200  # in a week


def breaks_off(found: Estimates) -> bool:
    """Whether the leading series' last week is far below where the two before it were heading."""
    means = found.data[found.leading].weeks.means[-3:]
    if found.leading == "icu" or WEEK * means[:2].min() < _MANY:
        return False
    return bool(means[2] < _SUDDEN * means[1] * min(means[1] / means[0], 1.1))


def fits_poorly(found: Estimates, role: Role) -> bool:
    return found.miss[role] > _POOR and found.follows_the_data


def doubts(found: Estimates) -> list[str]:
    """What is wrong with the data or the fit."""
    said, start = [], found.scenario.start
    if breaks_off(found):
        said.append(
            _(
                "The last week's {series} are far below the weeks before. If that week is incomplete or had holidays, "
                "the fall is not real: track up to a week earlier.",
                series=counted(found.leading),
            )
        )
    for role, data in found.data.items():
        title = role_title(role)
        if fits_poorly(found, role):
            said.append(
                _(
                    "{series}: the model misses a typical week by {miss}, so its curve is only a rough guide.",
                    series=title,
                    miss=percent(found.miss[role]),
                )
            )
        if not found.is_current(role):
            said.append(
                _("{series}: the reports end on {date}.", series=title, date=day_name(len(data.daily) - 1, start))
            )
    return said


def repairs(found: Estimates) -> list[str]:
    """The reports that were set aside."""
    said, start = [], found.scenario.start
    for role, data in found.data.items():
        if len(data.corrections):
            said.append(
                ngettext(
                    "{series}: {count:,} negative report was set aside as a correction, on {date}.",
                    "{series}: {count:,} negative reports were set aside as corrections, the last on {date}.",
                    len(data.corrections),
                    series=role_title(role),
                    date=day_name(data.corrections[-1], start),
                )
            )
        if len(data.batches):
            said.append(
                ngettext(
                    "{series}: {count:,} day was set aside as a late batch, on {date}.",
                    "{series}: {count:,} days were set aside as late batches, the last on {date}.",
                    len(data.batches),
                    series=role_title(role),
                    date=day_name(data.batches[-1], start),
                )
            )
    return said


def measured_and_assumed(found: Estimates) -> list[str]:
    scenario, scale = found.scenario, SHARES[found.leading]
    assert scenario.tracking
    titles = {name: in_sentence(scenario.system.model.parameter(name).title) for name in SHARES.values()}
    said = [
        _("Measured: {series}.", series=listing(map(counted, found.data))),
        _(
            "Estimated from them: {values}.",
            values=listing(["Rₜ", *(titles[SHARES[role]] for role in list(found.data)[1:])]),
        ),
        _(
            "Assumed: the lengths of stay, and {people} people of whom none was immune at first. The {share} is "
            "taken as {percent}; it sets the number of infections, on which Rₜ hardly depends.",
            people=number(float(scenario.state.sum())),
            share=titles[scale],
            percent=percent(scenario.parameters[scale]),
        ),
    ]
    given, used = scenario.tracking.shares[scale]
    if given < used == scenario.parameters[scale]:
        said.append(
            _(
                "The {share} was raised from {percent}, at which too few would have been left to infect. "
                "If that surprises you, check the population.",
                share=titles[scale],
                percent=percent(given),
            )
        )
    if scenario.start is None:
        said.append(
            _("The model starts before the data, whose first figures are on its day {day}.", day=found.first_day)
        )
    if others := [counted(role) for role in SHARES if role not in found.data]:
        said.append(
            _(
                "Without enough data on {series}, the model's figures for those are only assumed.",
                series=listing(others),
            )
        )
    return said
