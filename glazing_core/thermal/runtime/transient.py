"""Time integration of panes that store heat.

Over a step the network is linearised about its mean state, C·y' = r - J·y, and solved by the matrix
exponential. That is taken as a polynomial in M = (C + γ·h·J)⁻¹·C, which needs one inverse, holds for any
step, and allows nodes without capacity. The polynomials for the end state and for the mean are tied
so that the heat stored equals the heat that came in, to rounding.
"""

import math
from typing import Annotated

import numpy as np

from .balance import Case, linearise
from .linear import factorise, solve
from .records import Record
from .stack import FIRST_FACE, MOST_NODES, OUTDOORS, ROOM, Nodes, Stack, own_node
from .steady import MOST_ITERATIONS, Twin, advance, improve_twin, settle_twin

_GAMMA, _TERMS = 0.16, 6
_LONGEST_STEP_S = 900.0  # so that one linearisation covers a small swing
_MOST_SUBSTEPS = 48


def _coefficients() -> tuple[tuple[float, ...], tuple[float, ...]]:
    """For the end and the mean: (1 - e⁻ᶻ)/z and (e⁻ᶻ - 1 + z)/z², each as μ·polynomial(μ), μ = 1/(1 + γz)."""
    mu = np.linspace(0.005, 0.995, 199)
    z = (1 / mu - 1) / _GAMMA
    wanted = (np.expm1(-z) + z) / z**2 / mu
    # The first two terms make a long step end exactly in the steady state.
    fixed = [_GAMMA, _GAMMA - _GAMMA**2]
    weight = (1 - mu) ** 2 / mu + 0.02 / _GAMMA
    basis = mu[:, None] ** np.arange(2, _TERMS) * weight[:, None]
    fitted = np.linalg.lstsq(basis, (wanted - fixed[0] - fixed[1] * mu) * weight, rcond=None)[0]
    mean = np.concatenate([fixed, fitted])
    return tuple(((mean - np.append(mean[1:], 0)) / _GAMMA).tolist()), tuple(mean.tolist())


_TO_END, _TO_MEAN = _coefficients()


class Means(Record):
    """Over a step. The fluxes are positive inward."""

    outer_flux: float
    inner_flux: float
    t: Nodes


class Response(Record):
    """Room to work out one substep in."""

    about: Nodes  # the state that the balance is linearised about
    to_end: Nodes  # the change from the start
    to_mean: Nodes
    term: Nodes
    stored: Nodes
    matrix: Annotated[list[list[float]], MOST_NODES, MOST_NODES]


def times_capacity(stack: Stack, t: Nodes, stored: Nodes) -> None:
    """stored = C·t."""
    for i in range(stack.layer_count):
        layer = stack.layers[i]
        for j in range(2 + layer.mode_count):
            total = 0.0
            for k in range(2 + layer.mode_count):
                total += layer.capacity_j_m2k[j][k] * t[own_node(stack, i, k)]
            stored[own_node(stack, i, j)] = total


def respond(case: Case, start: Nodes, work: Response, step_s: float) -> None:
    """Sets `to_end` and `to_mean`, from the balance at `work.about`."""
    stack, balance, end = case.stack, case.balance, case.stack.node_count
    for i in range(FIRST_FACE, end):
        gain = balance.gain[i]
        for j in range(FIRST_FACE, end):
            gain -= balance.slope[i][j] * (start[j] - work.about[j])
            work.matrix[i][j] = _GAMMA * step_s * balance.slope[i][j]
        work.stored[i], work.to_end[i], work.to_mean[i] = gain * step_s, 0.0, 0.0
    for i in range(stack.layer_count):
        for j in range(2 + stack.layers[i].mode_count):
            for k in range(2 + stack.layers[i].mode_count):
                work.matrix[own_node(stack, i, j)][own_node(stack, i, k)] += stack.layers[i].capacity_j_m2k[j][k]
    factorise(work.matrix, end)
    for power in range(_TERMS):
        if power:
            times_capacity(stack, work.term, work.stored)
        solve(work.matrix, end, work.stored)
        for i in range(FIRST_FACE, end):
            work.term[i] = work.stored[i]
            work.to_end[i] += _TO_END[power] * work.term[i]
            work.to_mean[i] += _TO_MEAN[power] * work.term[i]


def mean_gain(case: Case, node: int, moved: Nodes) -> float:
    """What a node gains at the step's mean, which lies `moved` from where the balance was linearised."""
    gain = case.balance.gain[node]
    for other in range(FIRST_FACE, case.stack.face_end):
        gain -= case.balance.slope[node][other] * moved[other]
    return gain


def substep(
    case: Case, t: Nodes, twin: Twin, means: Means, work: Response, step_s: float, share: float, tolerance_k: float
) -> bool:
    """Moves `t` on, and adds `share` of its means to `means`. The twin stores no heat, and follows the mean."""
    end, glass = case.stack.node_count, case.stack.inner_glass
    for node in range(end):
        work.about[node] = t[node]
    for iteration in range(MOST_ITERATIONS):
        linearise(case, work.about, False)
        respond(case, t, work, step_s)
        moved = work.term
        for node in range(FIRST_FACE, end):
            moved[node] = t[node] + work.to_mean[node] - work.about[node]
        outer_flux, inner_flux = -mean_gain(case, OUTDOORS, moved), mean_gain(case, ROOM, moved)
        change_k = advance(work.about, moved, end, iteration)
        twin_change_k = improve_twin(case, twin, work.about[glass], iteration)
        if change_k <= tolerance_k and twin_change_k <= tolerance_k:
            means.outer_flux += share * outer_flux
            means.inner_flux += share * inner_flux
            for node in range(FIRST_FACE, end):
                means.t[node] += share * (t[node] + work.to_mean[node])
                t[node] += work.to_end[node]
            return True
    return False


def integrate(
    case: Case, t: Nodes, twin: Twin, means: Means, work: Response, step_s: float, tolerance_k: float
) -> bool:
    """One step from `t`. Returns False if it does not converge."""
    count = max(min(math.ceil(step_s / _LONGEST_STEP_S - 1e-9), _MOST_SUBSTEPS), 1)
    means.outer_flux = means.inner_flux = 0.0
    for node in range(case.stack.node_count):
        means.t[node] = 0.0
    for _ in range(count):
        if not substep(case, t, twin, means, work, step_s / count, 1 / count, tolerance_k):
            return False
    return count == 1 or settle_twin(case, twin, means.t[case.stack.inner_glass], tolerance_k)
