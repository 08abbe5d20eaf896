"""The publishers' tables that are tracked together."""

from typing import NamedTuple

from fracepi.base.english import in_english
from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, part
from fracepi.data import names
from fracepi.data.publishers import PUBLISHERS
from fracepi.data.publishers.publisher import Publisher
from fracepi.data.reading import Reading
from fracepi.data.series import Role
from fracepi.text.language import N_, _

_IN_JHU = {"united states": "US", "usa": "US", "uk": "United Kingdom", "taiwan": "Taiwan*", "czech republic": "Czechia"}


class Bundle(NamedTuple):
    """What a publisher has for tracking: for each series, the id of its table and its column."""

    tables: dict[Role, tuple[str, str]]

    @property
    def publishers(self) -> list[Publisher]:
        return [PUBLISHERS[key] for key in dict.fromkeys(key for key, _column in self.tables.values())]

    def fetch(self, progress: Progress) -> str:
        """Fill the cache. Returns a note if an older copy has to serve."""
        count = len(self.publishers)
        notes = [one.fetch(part(progress, k / count, (k + 1) / count)) for k, one in enumerate(self.publishers)]
        return next(filter(None, notes), "")

    @in_english
    def read(self, region: str | None) -> dict[Role, Reading]:
        """From what has been downloaded."""
        if region is not None and len(self.publishers) > 1:
            raise InputError(_("RKI's three series are for all of Germany. Leave the region out."))
        region = region and _IN_JHU.get(names.folded(region), region.strip())
        found = {role: PUBLISHERS[key].read(region, column) for role, (key, column) in self.tables.items()}
        if len(self.publishers) == 1:
            return found
        return {role: reading.replace(name=N_("Germany")) for role, reading in found.items()}


BUNDLES = {
    "rki": Bundle(
        {
            "cases": ("rki-cases", "Faelle_neu"),
            "icu": ("rki-icu", "faelle_covid_aktuell"),
            "deaths": ("rki-deaths", "Todesfaelle_neu"),
        },
    ),
    "jhu": Bundle({"cases": ("jhu", "confirmed"), "deaths": ("jhu", "deaths")}),
}
