"""A program that prints each sheet's name and rows as lines of JSON. `workbooks` runs it; it imports no fracepi."""

import json
import sys
from datetime import date

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

PROTECTED, TOO_LARGE = 3, 4


def _cell(value: object) -> str | float:
    if isinstance(value, date):
        return value.isoformat()[:10]
    is_number = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < float("inf")
    return float(value) if is_number else str(value)  # type: ignore[arg-type]


def main(path: str) -> None:
    with open(path, "rb") as file:
        workbook = CalamineWorkbook.from_filelike(file)
    for about in sorted(workbook.sheets_metadata, key=lambda about: about.visible != SheetVisibleEnum.Visible):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet, rows = workbook.get_sheet_by_name(about.name), []
        for line, values in enumerate(sheet.iter_rows() if sheet.start else (), start=1):
            if values.count("") < len(values):
                while values[-1] == "":
                    values.pop()
                rows.append([line, [_cell(value) for value in values]])
        print(json.dumps(about.name))
        print(json.dumps(rows))


if __name__ == "__main__":
    try:
        main(sys.argv[1])
    except PasswordError:
        sys.exit(PROTECTED)
    except CalamineError as error:
        sys.exit(TOO_LARGE if "limit" in str(error) else 1)
