"""The 28 values of Table 2 in Djenina et al. (2022)."""

from datetime import date

from fracepi.data.series import Series
from fracepi.text.language import N_

GERMANY = Series(
    name=N_("Germany"),
    kind="active",
    unit=N_("per million people"),
    population=1_000_000,
    start=date(2022, 4, 25),
    first_day=1,
    values=(
        *(30791, 29637, 28642, 28126, 27845, 27375, 26262),
        *(25884, 25693, 24826, 24234, 23968, 23565, 22531),
        *(21817, 21253, 20707, 20664, 20557, 20250, 19914),
        *(19200, 18254, 17411, 16687, 16435, 16151, 15092),
    ),
    credit=N_("Table 2 of Djenina et al., Mathematics 10(13) 2224, 2022 (doi:10.3390/math10132224), from Worldometer."),
    note=N_(
        "The paper dates the table 26 April to 23 May 2020. The values are those days of 2022, per million people: "
        "Worldometer's active cases ÷ 83.24 match 23 of the 28 exactly and the rest within 0.7 %."
    ),
)
