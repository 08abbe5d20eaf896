"""Compiled searches for the states at which a model's slopes vanish."""

import math

import numpy as np

from fracepi.base.arrays import BoolArray, FloatArray, IntArray
from fracepi.base.jit import compiled, inner
from fracepi.models.machine import Program, set_parameters, set_state
from fracepi.solver.step import solve_in_place

MOST_ENDEMIC = 4
_START_SHARES = (1e-2, 1e-4, 0.2, 1e-6, 1e-3, 0.05, 0.5, 1e-8, 1e-5, 0.9)


@inner
def _balanced(program: Program, signs: FloatArray, registers: FloatArray, rows: IntArray, tolerance: float) -> bool:
    """Whether each row's slope is negligible beside the flows through it, and likewise for their total.

    Without the total, a population that grows for ever would pass once it is huge.
    """
    everything, net, crossing = 0.0, 0.0, 0.0
    for k in range(signs.shape[1]):
        rate, sign = registers[program.rate_at[k]], 0.0
        for i in rows:
            sign += signs[i, k]
        everything, net, crossing = everything + abs(rate), net + sign * rate, crossing + abs(sign * rate)
    if not abs(net) <= 1e-4 * crossing:
        return False
    for i in rows:
        through = 0.0
        for k in range(signs.shape[1]):
            through += abs(signs[i, k] * registers[program.rate_at[k]])
        if not abs(registers[program.slope_at[i]]) <= tolerance * (through + 1e-9 * everything):
            return False
    return True


@compiled
def relax(
    program: Program, signs: FloatArray, rows: IntArray, start: FloatArray, parameters: FloatArray
) -> tuple[FloatArray, BoolArray]:
    """Let the compartments `rows` settle from `start`, and say whether they did.

    Ever longer backward Euler steps end as Newton's method, and keep whatever the flows conserve.
    One that passes zero is shortened, or a growing population would be sent to its empty state.
    """
    n = len(rows)
    registers, matrix, change = program.registers.copy(), np.empty((n, n)), np.empty(n)
    states, settled = np.empty((len(parameters), len(start))), np.zeros(len(parameters), dtype=np.bool_)
    size = 0.0
    for value in start:
        size = max(size, value)
    for row in range(len(parameters)):
        state = states[row]
        for i in range(len(start)):
            state[i] = start[i]
        set_parameters(program, parameters[row], registers)
        stride, steps = 1.0, 0
        for _ in range(600):
            set_state(program, 0.0, state, registers, True)
            settled[row] = _balanced(program, signs, registers, rows, 1e-15 if steps < 12 else 1e-12)
            if settled[row] or steps == 120:
                break
            for a in range(n):
                change[a] = registers[program.slope_at[rows[a]]]
                for b in range(n):
                    matrix[a, b] = -registers[program.jacobian_at[rows[a], rows[b]]]
                matrix[a, a] += 1.0 / stride
            solve_in_place(matrix, change, n)
            overshoots = False
            for a in range(n):
                overshoots |= not state[rows[a]] + change[a] >= -1e-12 * max(state[rows[a]], size)
            if overshoots:
                stride /= 3.0
                continue
            for a in range(n):
                state[rows[a]] += change[a]
                if abs(state[rows[a]]) < 1e-30 * size:
                    state[rows[a]] = 0.0
            stride, steps = min(100.0 * stride, 1e22), steps + 1
    return states, settled


@inner
def _newton(
    program: Program,
    registers: FloatArray,
    rows: IntArray,
    infected: BoolArray,
    fixed: IntArray,
    totals: FloatArray,
    size: float,
    state: FloatArray,
    matrix: FloatArray,
    change: FloatArray,
) -> bool:
    """Newton's method on f, with the infected rows divided by the infected total to hide the disease-free root.

    Where `fixed[i]` is not −1, compartment i is in a population that keeps `totals[fixed[i]]`;
    that sum replaces the equation of its first member.
    """
    n = len(rows)
    for _ in range(80):
        set_state(program, 0.0, state, registers, True)
        cases = 0.0
        for i in rows:
            cases += state[i] if infected[i] else 0.0
        if not 1e-14 * size < cases < 1e30 * size:
            return False
        for a in range(n):
            i = rows[a]
            change[a] = totals[i] if fixed[i] == i else -registers[program.slope_at[i]]
            for b in range(n):
                j = rows[b]
                if fixed[i] == i:
                    matrix[a, b] = 1.0 if fixed[j] == i else 0.0
                    change[a] -= matrix[a, b] * state[j]
                else:
                    matrix[a, b] = registers[program.jacobian_at[i, j]]
                    if infected[i] and infected[j]:
                        matrix[a, b] -= registers[program.slope_at[i]] / cases
        solve_in_place(matrix, change, n)
        settled = True
        for a in range(n):
            i = rows[a]
            if not abs(change[a]) <= 1e-8 * state[i] + 1e-15 * cases:
                settled = False
            moved = state[i] + change[a]
            state[i] = moved if moved > 0.0 or abs(moved) <= 1e-15 * state[i] else 0.05 * state[i]
        if settled:
            return True
    return False


@compiled
def endemic_roots(
    program: Program,
    signs: FloatArray,
    rows: IntArray,
    infected: BoolArray,
    fixed: IntArray,
    totals: FloatArray,
    healthy: FloatArray,
    r0: FloatArray,
    parameters: FloatArray,
    unique: bool,
) -> FloatArray:
    """For each row of `parameters`, the roots with infection found from several starts; NaN fills the rest.

    `unique` promises at most one root, and none unless R₀ > 1, which lets the search stop early.
    """
    n, width = len(rows), healthy.shape[1]
    registers, matrix, change, state = program.registers.copy(), np.empty((n, n)), np.empty(n), np.zeros(width)
    roots = np.full((len(parameters), 1 if unique else MOST_ENDEMIC, width), math.nan)
    for row in range(len(parameters)):
        if unique and not r0[row] > 1.0:
            continue
        set_parameters(program, parameters[row], registers)
        size, found = 0.0, 0
        for i in rows:
            size += healthy[row, i]
        for attempt in range(2 * len(_START_SHARES)):
            share = _START_SHARES[attempt % len(_START_SHARES)]
            depleted = 1.0 / min(max(r0[row], 1.0), 1e12) if attempt < len(_START_SHARES) else 1.0 - share
            for i in rows:
                state[i] = healthy[row, i] * depleted if healthy[row, i] > 0.0 else share * size
            if not _newton(program, registers, rows, infected, fixed[row], totals, size, state, matrix, change):
                continue
            set_state(program, 0.0, state, registers, True)
            is_new = _balanced(program, signs, registers, rows, 1e-7)
            for earlier in range(found):
                same = True
                for i in rows:
                    same &= abs(roots[row, earlier, i] - state[i]) <= 1e-5 * state[i] + 1e-13 * size
                is_new &= not same
            if is_new:
                for i in range(width):
                    roots[row, found, i] = max(state[i], 0.0)
                found += 1
                if found == roots.shape[1]:
                    break
    return roots
