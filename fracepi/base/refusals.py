"""Pydantic's errors in plain sentences."""

import re
from collections.abc import Sequence
from typing import Any

from pydantic_core import ErrorDetails

from fracepi.text.language import N_, _, translated, with_local_marks
from fracepi.text.wording import listing, quoted

_SAME_AS = {
    "bool_parsing": "bool_type",
    "model_type": "dict_type",
    "date_parsing": "date_type",
    "date_from_datetime_parsing": "date_type",
    "date_from_datetime_inexact": "date_type",
}
_WRONG = {
    # Translators: in these messages, {where} is a key in a file, such as recovery.
    "float_type": N_("{where} is {value}, but it must be a number."),
    "int_type": N_("{where} is {value}, but it must be a whole number."),
    "finite_number": N_("{where} is {value}, but it must be a finite number."),
    "string_type": N_("{where} is {value}, but it must be text."),
    "bool_type": N_("{where} is {value}, but it must be true or false."),
    "dict_type": N_("{where} is {value}, but it must be an object of names and values."),
    "tuple_type": N_("{where} is {value}, but it must be a list."),
    "date_type": N_("{where} is {value}, but it must be a real date, such as 2020-03-21."),
    "greater_than": N_("{where} is {value}, but it must be above {gt}."),
    "greater_than_equal": N_("{where} is {value}, but it must be at least {ge}."),
    "less_than_equal": N_("{where} is {value}, but it must be at most {le}."),
    "string_too_long": N_("{where} is {value}, but it may have at most {max_length} characters."),
    "literal_error": N_("{where} is {value}, but it must be {expected}."),
}
_EMPTY = {
    "float_type": N_("{where} is empty, but it must be a number."),
    "int_type": N_("{where} is empty, but it must be a whole number."),
    "string_type": N_("{where} is empty, but it must be text."),
    "bool_type": N_("{where} is empty, but it must be true or false."),
    "dict_type": N_("{where} is empty, but it must be an object of names and values."),
    "tuple_type": N_("{where} is empty, but it must be a list."),
    "literal_error": N_("{where} is empty, but it must be {expected}."),
}
_ENTRIES = {
    "interventions": N_("measure {number}"),
    "alternatives": N_("scenario {number} of the comparison"),
    "compartments": N_("compartment {number}"),
    "parameters": N_("parameter {number}"),
    "flows": N_("flow {number}"),
    "steps": N_("step {number}"),
}
_TYPES = re.compile(r".*[\[(].*|float|int|str|dict|Model|Series")  # by which pydantic tells the sides of a union apart


def _places(location: Sequence[int | str]) -> list[str]:
    """From the outside in: a key as it is in the file, and an entry of a list in words."""
    places: list[str] = []
    for step in location:
        if isinstance(step, str):
            places += [] if _TYPES.fullmatch(step) else [step[:60]]
        elif (key := places.pop() if places else "") == "alternatives":
            places[-1:] = [_(_ENTRIES[key], number=step + 2)]  # the scenario itself is the first
        else:
            places.append(_(_ENTRIES.get(key) or N_("entry {number} of {key}"), number=step + 1, key=key))
    return places


def explain(error: ErrorDetails, subject: str) -> str:
    """`subject`, in English, names the whole record where the error lies in none of its keys."""
    places = _places(error["loc"])
    if error["type"] == "value_error":
        problem = str(error["ctx"]["error"])
    else:
        problem = _problem(error, places.pop() if places else translated(subject))
    return _("In {where}: {error}", where=", ".join(places), error=problem) if places else problem


def _problem(error: ErrorDetails, where: str) -> str:
    kind, context = _SAME_AS.get(error["type"], error["type"]), error.get("ctx", {})
    if kind == "missing":
        return _("{where} is missing.", where=where)
    if kind == "too_long":
        return _("{where} has too many entries: the limit is {limit:,}.", where=where, limit=context["max_length"])
    if kind == "too_short":
        return _("{where} has too few entries: it needs at least {limit}.", where=where, limit=context["min_length"])
    value, messages = quoted(error["input"]), _EMPTY if error["input"] is None else _WRONG
    if kind in messages:
        return _(messages[kind], where=where, value=value, **_limits(context))
    return _("{where} is {value}. {reason}.", where=where, value=value, reason=error["msg"])


def _limits(context: dict[str, Any]) -> dict[str, Any]:
    if "expected" in context:  # pydantic has joined the choices in English
        return {"expected": listing(context["expected"].rsplit(" or ", 1), "or")}
    return {
        key: with_local_marks(f"{limit:g}") if isinstance(limit, float) else limit for key, limit in context.items()
    }
