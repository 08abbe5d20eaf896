"""Whether a series' 1.234 is near one or near a thousand."""

from fracepi.base.errors import InputError
from fracepi.data import names
from fracepi.data.reader.dates import spelling
from fracepi.data.reader.numbers import Cell, decimal_marks, is_number, proven_mark, to_number
from fracepi.data.reader.options import Format
from fracepi.data.reader.survey import Survey
from fracepi.text.language import _


def decimal_mark_of(survey: Survey, options: Format, title: str, cells: list[Cell]) -> tuple[str, str]:
    """The mark, and a note if it rests on convention. Only numbers like 1.234 and 1,234 leave any doubt."""
    if mark := options.decimal or proven_mark(cells):
        return mark, ""
    texts = [cell for cell in cells if isinstance(cell, str)]
    proofs = [marks for marks in map(decimal_marks, texts) if len(marks) == 1]
    doubtful = [cell for cell in texts if ("." in cell or "," in cell) and is_number(cell)]
    if proofs or not doubtful:
        return max(".,", key=proofs.count), ""  # the cells that disagree are refused, by line
    example, separator = doubtful[0], getattr(survey.table, "separator", "")
    seen, other = (".", ",") if "." in example else (",", ".")
    plain = [abs(value) for cell in cells if cell not in doubtful and (value := to_number(cell, ".")) is not None]
    dotted_dates = any(found.dotted for found in map(spelling, survey.times) if found)
    hints = names.words(title)
    if survey.layout.decimal:
        return survey.layout.decimal, ""
    if (
        100 <= max(plain, default=0) < 1000
        or (hints & names.COUNT and not hints & names.RATE)
        or (seen == "." and separator == ";" and dotted_dates)
    ):
        mark = other
    elif separator == ",":
        mark = "."
    else:
        raise InputError(
            _(
                "Is {cell} a number near {small:.0f} or near {large:.0f}? Choose the decimal mark.",
                cell=example,
                small=to_number(example, seen),
                large=to_number(example, other),
            )
        )
    return mark, _(
        "{cell} was read as {value:.15g}. If that is wrong, choose the decimal mark.",
        cell=example,
        value=to_number(example, mark),
    )
