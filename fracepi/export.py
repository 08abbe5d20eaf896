"""Tables as files."""

import csv
import io
from collections.abc import Iterable, Sequence

from fracepi.arrays import FloatArray
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.scores import QUANTILES
from fracepi.solver.trajectory import Trajectory

Cell = str | float | None
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def to_csv(rows: Iterable[Sequence[Cell]]) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front, so that it stays text."""
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell for cell in row]
        for row in rows
    )
    return output.getvalue()


def trajectory_csv(trajectory: Trajectory) -> str:
    rows = ([day, *state] for day, state in enumerate(trajectory.states.tolist()))
    return to_csv([["day", *trajectory.scenario.system.names], *rows])


def to_xlsx(rows: Iterable[Sequence[Cell]]) -> bytes:
    """Every text is stored as text, whatever it begins with."""
    from openpyxl import Workbook  # slow to import, and seldom needed
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    workbook = Workbook()
    sheet = workbook.active
    for row in rows:
        sheet.append([ILLEGAL_CHARACTERS_RE.sub("\ufffd", cell) if isinstance(cell, str) else cell for cell in row])
    for column in sheet.columns:
        sheet.column_dimensions[column[0].column_letter].width = 20
        for cell in column:
            if isinstance(cell.value, str):
                cell.data_type = "s"
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def forecast_csv(history: History, origins: Sequence[int], quantiles: FloatArray) -> str:
    """In the forecast hubs' long form."""
    rows: Iterable[list[Cell]] = (
        [history.label(origin), ahead, history.label(origin + ahead * history.step), level, round(value, 3)]
        for origin, table in zip(origins, quantiles.tolist(), strict=True)
        for ahead, values in zip(history.horizons.tolist(), table, strict=True)
        for level, value in zip(QUANTILES.tolist(), values, strict=True)
    )
    return to_csv([["origin", "horizon", "target_end_date", "quantile", "value"], *rows])
