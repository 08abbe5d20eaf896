"""Those who publish data that fracepi can download, by their id."""

from datetime import date

from fracepi.data.publishers.johns_hopkins import JohnsHopkins
from fracepi.data.publishers.publisher import Publisher
from fracepi.data.publishers.weekly import Weekly
from fracepi.text.language import N_

_JHU = "CSSEGISandData/COVID-19/master/csse_covid_19_data"
_RKI = N_("Robert Koch-Institut, CC BY 4.0.")
WINTER = {
    "rki-influenza": Weekly(
        N_("RKI: influenza"),
        _RKI,
        ("robert-koch-institut/Influenzafaelle_in_Deutschland/main/IfSG_Influenzafaelle.tsv",),
        {"Fallzahl": "new", "Inzidenz": "new"},
        illness=N_("Influenza"),
        about=N_("Notified cases, confirmed by a laboratory. They also rise when more people are tested."),
        blank="zero",
    ),
    "rki-rsv": Weekly(
        N_("RKI: RSV"),
        _RKI,
        ("robert-koch-institut/Respiratorische_Synzytialvirusfaelle_in_Deutschland/main/IfSG_RSVfaelle.tsv",),
        {"Fallzahl": "new", "Inzidenz": "new"},
        illness=N_("RSV"),
        about=N_("Notified cases of respiratory syncytial virus. They also rise when more people are tested."),
    ),
    "rki-sari": Weekly(
        N_("RKI: severe respiratory illness (SARI)"),
        _RKI,
        ("robert-koch-institut/SARI-Hospitalisierungsinzidenz/main/SARI-Hospitalisierungsinzidenz.tsv",),
        {"Hospitalisierungsinzidenz": "admissions"},
        illness=N_("Severe respiratory illness"),
        about=N_("Admissions with a severe respiratory infection (SARI), estimated from a sample of hospitals."),
    ),
    "rki-are": Weekly(
        N_("RKI: all respiratory illness (ARE)"),
        _RKI,
        ("robert-koch-institut/ARE-Konsultationsinzidenz/main/ARE-Konsultationsinzidenz.tsv",),
        {"ARE_Konsultationsinzidenz": "new"},
        illness=N_("All respiratory illness"),
        about=N_(
            "Visits to a doctor for a respiratory infection (ARE), estimated from a sample of practices. "
            "They dip when practices close, as at Christmas."
        ),
    ),
}
"""The illnesses of a German winter."""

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
        caveat=(
            date(2020, 5, 1),
            N_("RKI's bed counts before May 2020 are incomplete, since hospitals were still joining its register."),
        ),
    ),
    **WINTER,
}
