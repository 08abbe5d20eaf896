"""The arguments and options that several commands share."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import click

from fracepi.data.series import STATED
from fracepi.data.typed import typed_number

F = TypeVar("F", bound=Callable[..., Any])


def together(*options: Callable[[F], F]) -> Callable[[F], F]:
    def apply(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def _text(argument: str) -> str:
    """Under an ASCII locale, an accented name arrives as undecoded bytes."""
    return argument.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


name_option = partial(click.option, type=_text, metavar="NAME")


def _people(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return typed_number(text)


people_option = partial(click.option, type=_people, metavar="NUMBER")


def _joined(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> str | None:
    return ", ".join(given) if given else None


REGION = name_option(
    "--region",
    multiple=True,
    callback=_joined,
    help="Which series, by a name or code. In a line list, a filter such as 'sex: f'.",
)
FORMAT = together(
    name_option("--sheet", help="Which sheet or packed file, by name or number, or 'all' to join those of one layout."),
    name_option("--date-column", help="Which column dates the rows, where several could."),
    click.option(
        "--date-order", type=click.Choice(["dmy", "mdy", "ymd"]), help="Where dates such as 03/04/2020 leave doubt."
    ),
    click.option(
        "--decimal", type=click.Choice([".", ","]), help="The decimal mark, where numbers such as 1.234 leave doubt."
    ),
    click.option("--encoding", help="The file's encoding, if it is not recognised."),
    click.option("--weeks", type=click.Choice(["iso", "mmwr"]), help="Weeks end on Sundays (iso) or Saturdays (mmwr)."),
    click.option("--blank", type=click.Choice(["missing", "zero"]), help="What an empty cell or an absent row means."),
    click.option(
        "--rows", type=click.Choice(["cases", "counts"]), help="Whether it is a line list, if that is not recognised."
    ),
)
READING = together(REGION, name_option("--column", help="Which column of numbers."), FORMAT)
kind_option = partial(click.option, "--kind", type=click.Choice(list(STATED)))
KIND = kind_option(help="What the numbers are. Default: inferred, and noted.")
SOURCE = click.argument("source", metavar="FILE")
FILE = click.argument("file", type=click.Path(path_type=Path))
AS_JSON = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
