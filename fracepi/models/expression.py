"""Rate expressions: parsed against a short allow-list into plain trees, and never executed."""

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from fracepi.base.errors import InputError, unknown
from fracepi.text.language import _, ngettext
from fracepi.text.wording import quoted

MAX_LENGTH = 300
MAX_DEPTH = 30
MAX_EXPONENT = 50

FUNCTIONS = {"exp": 1, "log": 1, "sqrt": 1, "sin": 1, "cos": 1, "min": 2, "max": 2}
TIME = "t"
NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")

_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_TYPESET = str.maketrans({"−": "-", "×": "*", "·": "*", "÷": "/"})
_ARITHMETIC: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,
    "neg": operator.neg,
    "min": min,
    "max": max,
    **{name: getattr(math, name) for name in ("exp", "log", "sqrt", "sin", "cos")},
}


class Call(NamedTuple):
    function: str
    arguments: tuple["Expression", ...]


Expression = float | str | Call


def parse(text: str, names: Collection[str]) -> Expression:
    """The tree of `text`, in which only `names` and the time may appear."""
    if len(text) > MAX_LENGTH:
        raise InputError(
            ngettext(
                "The rate has {count:,} character; the limit is {limit}.",
                "The rate has {count:,} characters; the limit is {limit}.",
                len(text),
                limit=MAX_LENGTH,
            )
        )
    source = " ".join(text.translate(_TYPESET).split())
    if not source:
        raise InputError(_("The rate is empty."))
    if "^" in source:
        raise InputError(_("Write a power as **, not ^."))
    if stray := re.search(r"[^\w .,+\-*/()]", source):
        raise _not_allowed(_("{sign} is not allowed in a rate.", sign=quoted(stray[0])))

    # Names are swapped for placeholders, so that 'lambda' or 'in' can name a parameter.
    words: dict[str, str] = {}

    def placeholder(match: re.Match[str]) -> str:
        key = f"_{len(words)}"
        words[key] = match[0]
        return key

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(NAME.sub(placeholder, source), mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(
            _("{rate} is not a complete formula. Check its brackets and its * signs.", rate=quoted(text))
        ) from None
    return _convert(tree.body, words, names, depth=0)


def _convert(node: ast.expr, words: dict[str, str], names: Collection[str], depth: int) -> Expression:
    if depth > MAX_DEPTH:
        raise InputError(_("The rate is nested more than {limit} levels deep.", limit=MAX_DEPTH))

    def call(function: str, *parts: ast.expr) -> Expression:
        return _checked(function, tuple(_convert(part, words, names, depth + 1) for part in parts))

    match node:
        case ast.Constant(value=int() | float() as value):
            if not abs(value) < 1e100:
                raise InputError(_("A number in the rate is too large: the limit is 1e100."))
            return float(value)
        case ast.Name(id=key) if key in words:
            if words[key] != TIME and words[key] not in names:
                raise unknown("name", words[key], names)
            return words[key]
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return call("neg", operand)
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return _convert(operand, words, names, depth + 1)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return call(_OPERATORS[type(op)], left, right)
        case ast.Call(func=ast.Name(id=key), args=arguments, keywords=[]) if key in words:
            function = words[key]
            _check_call(function, len(arguments))
            return call(function, *arguments)
        case ast.Attribute(attr=attribute):
            raise _not_allowed(_("{name} is an attribute, which a rate may not use.", name=quoted("." + attribute)))
    raise _not_allowed(_("The rate holds something other than arithmetic."))


def _check_call(function: str, values: int) -> None:
    if function not in FUNCTIONS:
        raise _not_allowed(_("{name} is not a function that a rate may call.", name=quoted(function)))
    if values == FUNCTIONS[function]:
        return
    if FUNCTIONS[function] == 1:
        raise InputError(_("{function} takes one value.", function=function))
    raise InputError(_("{function} takes two values.", function=function))


def _not_allowed(refusal: str) -> InputError:
    allowed = _("Use numbers, names, + - * / **, parentheses and {functions}.", functions=", ".join(FUNCTIONS))
    return InputError(f"{refusal} {allowed}")


def _checked(function: str, arguments: tuple[Expression, ...]) -> Expression:
    last = _constant(arguments[-1])
    if function == "**" and last is not None and abs(last) > MAX_EXPONENT:
        raise InputError(_("The power {power:g} is too large: the limit is {limit}.", power=last, limit=MAX_EXPONENT))
    if function == "/" and last == 0:
        raise InputError(_("The rate divides by zero."))
    result = Call(function, arguments)
    _constant(result)
    return result


def value_of(expression: Expression, values: Mapping[str, float]) -> float:
    """NaN where the arithmetic fails or a name has no value."""
    if not isinstance(expression, Call):
        return values.get(expression, math.nan) if isinstance(expression, str) else expression
    try:
        return _ARITHMETIC[expression.function](*(value_of(argument, values) for argument in expression.arguments))
    except (ArithmeticError, ValueError):
        return math.nan


def _constant(expression: Expression) -> float | None:
    """The value of a tree without names. One that has no finite value is refused."""
    if names_in(expression):
        return None
    if not math.isfinite(value := value_of(expression, {})):
        raise InputError(_("A part of the rate is undefined or too large."))
    return value


def names_in(expression: Expression) -> list[str]:
    """The names that a tree uses, once each, from left to right."""
    if isinstance(expression, Call):
        return list(dict.fromkeys(name for part in expression.arguments for name in names_in(part)))
    return [expression] if isinstance(expression, str) else []
