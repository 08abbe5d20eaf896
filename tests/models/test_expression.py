import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracepi import InputError, Scenario
from fracepi.models.expression import FUNCTIONS, Call, parse, value_of

NAMES = ["S", "I", "k"]
PIECES = [
    *NAMES,
    *FUNCTIONS,
    *"+-*/(),. t[]'_",
    "**",
    "9",
    "0",
    "1e308",
    "0.5",
    "if",
    "else",
    "lambda",
    "1j",
    "__import__",
    "\n",
    "\0",
]


def system(rate):
    model = {
        "compartments": [{"name": "S"}, {"name": "I"}],
        "parameters": [{"name": "k", "default": 1}],
        "flows": [{"from": "S", "to": "I", "rate": rate}],
    }
    return Scenario.from_dict({"model": model}).system


def is_arithmetic(tree):
    if isinstance(tree, Call):
        return tree.function in {*"+-*/", "**", "neg", *FUNCTIONS} and all(map(is_arithmetic, tree.arguments))
    return tree in (*NAMES, "t") or math.isfinite(tree)


@settings(max_examples=3000)
@given(st.text(max_size=60) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_is_plain_arithmetic_or_is_refused(text):
    try:
        tree = parse(text, NAMES)
    except InputError:
        return
    assert is_arithmetic(tree)


@pytest.mark.parametrize(
    ("rate", "message"),
    [
        ("k * Z", "Flow 1 (S → I): Unknown name 'Z'"),
        ("S.real", "attribute"),
        ("().__class__", "attribute"),
        ("open(S)", "'open' is not a function"),
        ("__import__('os')", "not allowed"),
        ("S[0]", "not allowed"),
        ("S if I else k", "not a complete formula"),
        ("9 ** 9 ** 9", "too large"),
        ("S ** 1000", "the limit is 50"),
        ("exp(1000) * S", "too large"),
        ("1e999 * S", "too large"),
        ("S / (1 - 1)", "divides by zero"),
        ("-" * 40 + "S", "nested more than 30"),
        ("S + " * 100 + "S", "the limit is 300"),
        ("S ^ 2", "as **"),
        ("min(S)", "two values"),
        ("S // 2", "other than arithmetic"),
        ("", "empty"),
    ],
)
def test_what_is_refused_and_why(rate, message):
    with pytest.raises(InputError, match=re.escape(message)):
        system(rate)


formulas = st.recursive(
    st.sampled_from([*NAMES, "t", "0.7", "2"]),
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+*"), inner)
        | st.builds("({} / (1 + {}))".format, inner, inner)
        | st.builds("(3 - {}({}))".format, st.sampled_from(["sin", "cos"]), inner)
        | st.builds("{}(1 + {})".format, st.sampled_from(["log", "sqrt"]), inner)
        | st.builds("exp(-{})".format, inner)
        | st.builds("(1 + {}) ** sin({})".format, inner, inner)
        | st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), inner, inner)
    ),
    max_leaves=6,
)


@settings(max_examples=300)
@given(formulas | st.builds(str.format, st.sampled_from(["{} - {} * {}", "-({} * {}) + {}"]), *[formulas] * 3))
def test_the_machine_gives_pythons_value_and_its_true_derivatives(rate):
    values, compiled = {"S": 1.3179, "I": 0.4231, "k": 0.9467, "t": 0.0}, system(rate)  # no sum ties in a min or max
    tree, state = parse(rate, NAMES), np.array([[values["S"], values["I"]]])
    assert compiled.slopes(state, np.array([values["k"]]))[0, 1] == pytest.approx(value_of(tree, values))
    for column, name in enumerate("SI"):
        up, down = (value_of(tree, values | {name: values[name] + h}) for h in (1e-6, -1e-6))
        assert compiled.jacobians(state, np.array([values["k"]]))[0, 1, column] == pytest.approx(
            (up - down) / 2e-6, abs=1e-6
        )
