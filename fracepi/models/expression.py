"""Rate expressions: parsed against a short allow-list into plain trees, and never executed."""

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from fracepi.base.errors import InputError, unknown
from fracepi.text.wording import quoted

MAX_LENGTH = 300
MAX_DEPTH = 30
MAX_EXPONENT = 50

FUNCTIONS = {"exp": 1, "log": 1, "sqrt": 1, "sin": 1, "cos": 1, "min": 2, "max": 2}
TIME = "t"
NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")

_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_TYPESET = str.maketrans({"−": "-", "×": "*", "·": "*", "÷": "/"})
_ALLOWED = f"Use numbers, names, + - * / **, parentheses and {', '.join(FUNCTIONS)}."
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
        raise InputError(f"The rate has {len(text):,} characters; the limit is {MAX_LENGTH}.")
    source = " ".join(text.translate(_TYPESET).split())
    if not source:
        raise InputError("The rate is empty.")
    if "^" in source:
        raise InputError("Write a power as **, not ^.")
    if stray := re.search(r"[^\w .,+\-*/()]", source):
        raise InputError(f"{quoted(stray[0])} is not allowed in a rate. {_ALLOWED}")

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
        raise InputError(f"{quoted(text)} is not a complete formula. Check its brackets and its * signs.") from None
    return _convert(tree.body, words, names, depth=0)


def _convert(node: ast.expr, words: dict[str, str], names: Collection[str], depth: int) -> Expression:
    if depth > MAX_DEPTH:
        raise InputError(f"The rate is nested more than {MAX_DEPTH} levels deep.")

    def call(function: str, *parts: ast.expr) -> Expression:
        return _checked(function, tuple(_convert(part, words, names, depth + 1) for part in parts))

    match node:
        case ast.Constant(value=int() | float() as value):
            if not abs(value) < 1e100:
                raise InputError("A number in the rate is too large: the limit is 1e100.")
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
            if function not in FUNCTIONS:
                raise InputError(f"{quoted(function)} is not a function that a rate may call. {_ALLOWED}")
            if len(arguments) != FUNCTIONS[function]:
                raise InputError(f"{function} takes {'one value' if FUNCTIONS[function] == 1 else 'two values'}.")
            return call(function, *arguments)
        case ast.Attribute(attr=attribute):
            raise InputError(f"{quoted('.' + attribute)} is an attribute, which a rate may not use. {_ALLOWED}")
    raise InputError(f"The rate holds something other than arithmetic. {_ALLOWED}")


def _checked(function: str, arguments: tuple[Expression, ...]) -> Expression:
    last = _constant(arguments[-1])
    if function == "**" and last is not None and abs(last) > MAX_EXPONENT:
        raise InputError(f"The power {last:g} is too large: the limit is {MAX_EXPONENT}.")
    if function == "/" and last == 0:
        raise InputError("The rate divides by zero.")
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
        raise InputError("A part of the rate is undefined or too large.")
    return value


def names_in(expression: Expression) -> list[str]:
    """The names that a tree uses, once each, from left to right."""
    if isinstance(expression, Call):
        return list(dict.fromkeys(name for part in expression.arguments for name in names_in(part)))
    return [expression] if isinstance(expression, str) else []
