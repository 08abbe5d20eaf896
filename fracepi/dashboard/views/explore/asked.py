"""What an address asks Explore to compare: its keys `orders`, `operators`, `pins` and `curve`.

They are text that anybody may have typed or cut short, so what makes no sense gets a note and the rest is used.
"""

import re
from typing import NamedTuple

from fracepi.dashboard.shell.live import Options
from fracepi.scenario.orders import MIN_ORDER
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _, with_local_marks
from fracepi.text.wording import listing, quoted

MOST_ORDERS, MOST_PINS = 8, 5
ALL = "all"
_NUMBER = re.compile(r"(\d+\.?\d*|\.\d+)(e-?\d+)?", re.ASCII)


class CompareOptions(Options):
    """Each is the text that the address holds."""

    orders: str = ""
    operators: str = ""
    pins: str = ""
    curve: str = ""


class Asked(NamedTuple):
    orders: list[float]
    operators: bool
    pins: list[str]
    compartment: str
    """Empty for the usual quantity."""
    notes: list[str]


def _words(typed: str) -> list[str]:
    """A comma is a decimal mark where something else parts the numbers, or where it would leave a lone zero."""
    pieces = re.split(r",?[;\s]+", typed.strip())
    words = []
    for piece in pieces:
        if re.fullmatch(r"\d+,\d+" if len(pieces) > 1 else r"\d+,0+", piece):
            words.append(piece.replace(",", "."))
        else:
            words += (piece if "." in piece else re.sub(r"(?<!\d)0,(?=\d)", "0.", piece)).split(",")
    return list(dict.fromkeys(filter(None, words)))


def read_orders(typed: str, highest: float) -> tuple[list[float], list[str]]:
    """The orders, and notes on those that are left out."""
    words, notes = _words(typed[:1000]), []
    senseless = [word for word in words if not (_NUMBER.fullmatch(word) and MIN_ORDER <= float(word) <= highest)]
    orders = list(dict.fromkeys(float(word) for word in words if word not in senseless))
    if senseless:
        notes.append(
            _(
                "Left out of the orders: {words}. Under this operator, an order is a number from {least} to {most:g}.",
                words=listing([*map(quoted, senseless[:MOST_ORDERS]), *["…"] * (len(senseless) > MOST_ORDERS)]),
                least=with_local_marks(f"{MIN_ORDER:f}"),
                most=highest,
            )
        )
    if len(orders) > MOST_ORDERS:
        notes.append(_("Only the first {count} orders are drawn.", count=MOST_ORDERS))
    return orders[:MOST_ORDERS], notes


def written(orders: list[float] | tuple[float, ...]) -> str:
    """As they would be typed in this language."""
    between = ", " if with_local_marks(".") == "." else "; "
    return between.join(with_local_marks(f"{order:.12g}") for order in orders)


def asked_of(scenario: Scenario, options: CompareOptions) -> Asked:
    orders, notes = read_orders(options.orders, scenario.rule.highest_order)
    pins, names = list(filter(None, options.pins.split("~"))), scenario.system.names
    if len(pins) > MOST_PINS:
        notes.append(_("Only the first {count} pins are drawn.", count=MOST_PINS))
    if options.operators not in ("", ALL):
        notes.append(
            _("The link asks for the operators {value}, but only 'all' can be asked.", value=quoted(options.operators))
        )
    if options.curve not in ("", *names):
        notes.append(
            _(
                "This model has no compartment {name}, so the chart shows its usual curve. Choose another under Show.",
                name=quoted(options.curve),
            )
        )
    compartment = options.curve if options.curve in names else ""
    return Asked(orders, options.operators == ALL, pins[:MOST_PINS], compartment, notes)
