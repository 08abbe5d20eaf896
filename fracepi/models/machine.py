"""The register machine that runs every model, so that a new model needs no compile."""

import math
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.base.jit import compiled, inner, inner_exact

OPCODES = ("a*b+c", "/", "**", "exp", "log", "sqrt", "sin", "cos", "min", "max", "<=")
MULTIPLY_ADD, DIV, POW, EXP, LOG, SQRT, SIN, COS, MIN, MAX, AT_MOST = range(len(OPCODES))


class Program(NamedTuple):
    """Rows of (result, opcode, a, b, c), and where in the registers the results land.

    Register 0 is the time; the compartments follow it, and then the parameters. The rows up to
    `slopes_from` depend on parameters alone. Then come the slopes, the Jacobian, and last the single
    flows and their derivatives, which stepping does not need.
    `slope_at` and `jacobian_at` have a row for each compartment, then one for each tally.
    """

    code: IntArray
    slopes_from: int
    jacobian_from: int
    flows_from: int
    registers: FloatArray
    slope_at: IntArray
    jacobian_at: IntArray
    rate_at: IntArray
    partial_at: IntArray


@inner_exact
def execute(code: IntArray, first: int, last: int, registers: FloatArray) -> None:
    for row in range(np.uint64(first), np.uint64(last)):
        opcode, a, b = code[row, 1], registers[code[row, 2]], registers[code[row, 3]]
        registers[code[row, 0]] = a * b + registers[code[row, 4]] if opcode == MULTIPLY_ADD else _rarer(opcode, a, b)


@inner
def _rarer(opcode: int, a: float, b: float) -> float:
    if opcode == DIV:
        return 0.0 if a == 0.0 else a / b  # 0/0: nobody flows out of an empty population
    if opcode == POW:
        return math.pow(a, b)
    if opcode == EXP:
        return math.exp(a)
    if opcode == LOG:
        return math.log(a)
    if opcode == SQRT:
        return math.sqrt(a)
    if opcode == SIN:
        return math.sin(a)
    if opcode == COS:
        return math.cos(a)
    if opcode == MIN:
        return min(a, b)
    if opcode == MAX:
        return max(a, b)
    return 1.0 if a <= b else 0.0


@inner
def set_parameters(program: Program, parameters: FloatArray, registers: FloatArray) -> None:
    first = 1 + program.jacobian_at.shape[1]
    for k in range(len(parameters)):
        registers[first + k] = parameters[k]
    execute(program.code, 0, program.slopes_from, registers)


@inner
def set_state(program: Program, time: float, state: FloatArray, registers: FloatArray, whole: bool) -> None:
    """Work out the slopes, and if `whole` also the Jacobian, the flows and their derivatives."""
    registers[0] = time
    for i in range(program.jacobian_at.shape[1]):
        registers[1 + i] = state[i]
    last = len(program.code) if whole else program.jacobian_from
    execute(program.code, program.slopes_from, last, registers)


@compiled
def _evaluate(
    program: Program, wanted: IntArray, times: FloatArray, states: FloatArray, parameters: FloatArray
) -> FloatArray:
    registers = program.registers.copy()
    values = np.empty((len(states), len(wanted)))
    for row in range(len(states)):
        set_parameters(program, parameters[row], registers)
        set_state(program, times[row], states[row], registers, True)
        for k in range(len(wanted)):
            values[row, k] = registers[wanted[k]]
    return values


def evaluate(
    program: Program, wanted: IntArray, states: FloatArray, parameters: FloatArray, times: FloatArray | float = 0.0
) -> FloatArray:
    """The registers `wanted` (one of the program's `*_at` tables), for each row of `states`."""
    rows = len(states)
    values = _evaluate(
        program,
        wanted.flatten(),
        np.full(rows, times, dtype=float),
        np.array(states, dtype=float, order="C"),
        np.full((rows, parameters.shape[-1]), parameters, dtype=float),
    )
    return values.reshape(rows, *wanted.shape)
