"""A model's equations, typeset as HTML from its flows."""

import re

from markupsafe import Markup

from fracepi.models.expression import Call, Expression
from fracepi.models.model import Model
from fracepi.scenario.scenario import Scenario
from fracepi.text.wording import in_sentence, number

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def symbols(model: Model) -> dict[str, str]:
    """What stands for each parameter. On screen α is always the order, so no parameter may take it."""
    words = {p.name: in_sentence(p.title) if p.symbol else p.name.replace("_", " ") for p in model.parameters}
    return {p.name: words[p.name] if p.symbol in ("", "α") else p.symbol for p in model.parameters}


def _typeset(expression: Expression, names: dict[str, str], around: int = _SUM) -> Markup:
    if isinstance(expression, str):
        shown = names.get(expression, expression)
        return Markup('<span class="named">{}</span>' if len(shown) > 3 else "<i>{}</i>").format(shown)
    if not isinstance(expression, Call):
        return Markup("{}").format(number(expression, 6))
    binding, pattern, inner = {
        "+": (_SUM, "{} + {}", (_SUM, _SUM)),
        "-": (_SUM, "{} − {}", (_SUM, _PRODUCT)),
        "neg": (_SUM, "−{}", (_PRODUCT,)),
        "*": (
            _PRODUCT,
            "{}&thinsp;·&thinsp;{}" if isinstance(expression.arguments[-1], float) else "{}&thinsp;{}",
            (_PRODUCT, _PRODUCT),
        ),
        "/": (_PRODUCT, '<span class="fraction"><span>{}</span><span>{}</span></span>', (_SUM, _SUM)),
        "**": (_POWER, "{}<sup>{}</sup>", (_ATOM, _SUM)),
    }.get(expression.function) or (
        _ATOM,
        f"{expression.function}({', '.join(['{}'] * len(expression.arguments))})",
        (_SUM, _SUM),
    )
    text = Markup(pattern).format(
        *(_typeset(part, names, level) for part, level in zip(expression.arguments, inner, strict=False))
    )
    return Markup("({})").format(text) if binding < around else text


def equations(scenario: Scenario) -> list[tuple[Markup, Markup]]:
    """The two sides of each compartment's equation, gains before losses."""
    system, rule = scenario.system, scenario.rule
    names = symbols(system.model)
    rates = [_typeset(rate, names, _PRODUCT) for rate in system.model.rates]
    operator = Markup("<sup>{}</sup>{}").format(
        "ABC" if rule.atangana_baleanu else "C", "D" if rule.continuous else "Δ" if rule.explicit else "∇"
    )
    lines = []
    for name, signs in zip(system.names, system.signs, strict=True):
        order = Markup("α" if scenario.common_order else "α<sub>{}</sub>").format(name)
        terms = sorted(
            ((sign < 0, rate) for sign, rate in zip(signs, rates, strict=True) if sign), key=lambda term: term[0]
        )
        right = Markup(" ").join(
            Markup('<span class="summand">{}{}</span>').format("− " if loss else "+ " if position else "", rate)
            for position, (loss, rate) in enumerate(terms)
        )
        sign = Markup("Δ") if rule.stays else Markup("{}<sup>{}</sup>").format(operator, order)
        lines.append((Markup("{} <i>{}</i>").format(sign, name), right or Markup("0")))
    return lines


def numbers_in_paper(scenario: Scenario) -> list[str]:
    """The numbers that the model's equations have in its paper. A user's own model has none."""
    return re.findall(r"\d+", scenario.entry.paper.equations) if scenario.entry and scenario.entry.paper else []
