"""Time integration of panes that store heat.

Over a step the network is linearised about its mean state, C·y' = r - J·y, and solved by the matrix
exponential. That is taken as a polynomial in M = (C + γ·h·J)⁻¹·C, which needs one inverse, holds for any
step, and allows nodes without capacity. The polynomials for the end state and for the mean are tied
so that the heat stored equals the heat that came in, to rounding.
"""

import math
from itertools import pairwise
from typing import Annotated

from .balance import WindowStep, linearise
from .linear import factorise, solve
from .records import Record
from .stack import FIRST_FACE, MOST_NODES, OUTDOORS, ROOM, Nodes, Stack, own_node
from .steady import MOST_ITERATIONS, advance

# With μ = 1/(1 + γz), μ times these polynomials in μ stand for (e⁻ᶻ - 1 + z)/z² and (1 - e⁻ᶻ)/z. The first two terms
# make a long step end exactly in the steady state. The others are a least-squares fit, good to 0.22 % of a swing.
_GAMMA = 0.16
_TO_MEAN = (_GAMMA, _GAMMA - _GAMMA**2, 0.11161303153, 0.04338756930, 0.21865753143, -0.16880645415)
_TO_END = tuple((term - following) / _GAMMA for term, following in pairwise((*_TO_MEAN, 0.0)))
_LONGEST_STEP_S = 900.0  # so that one linearisation covers a small swing
_MOST_SUBSTEPS = 48
# Where convection sets in, in a sloped gap, J jumps. The mean may then swing across that point for ever. Either side of
# it gives a step that conserves energy, so the swing is accepted.
_ITERATIONS_TO_CYCLE, _WIDEST_CYCLE_K = 40, 0.5


class Means(Record):
    """Over a step. The fluxes are positive inward."""

    outer_flux: float
    inner_flux: float
    t: Nodes


class Substep(Record):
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


def respond(case: WindowStep, start: Nodes, work: Substep, step_s: float) -> None:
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
    for power in range(len(_TO_MEAN)):
        if power:
            times_capacity(stack, work.term, work.stored)
        solve(work.matrix, end, work.stored)
        for i in range(FIRST_FACE, end):
            work.term[i] = work.stored[i]
            work.to_end[i] += _TO_END[power] * work.term[i]
            work.to_mean[i] += _TO_MEAN[power] * work.term[i]


def mean_gain(case: WindowStep, node: int, moved: Nodes) -> float:
    """What a node gains at the step's mean, which lies `moved` from where the balance was linearised."""
    gain = case.balance.gain[node]
    for other in range(FIRST_FACE, case.stack.face_end):
        gain -= case.balance.slope[node][other] * moved[other]
    return gain


def substep(
    case: WindowStep, t: Nodes, means: Means, work: Substep, step_s: float, count: int, tolerance_k: float
) -> bool:
    """One of `count` in a step. Moves `t` on, and adds its share to `means`."""
    end = case.stack.node_count
    for node in range(end):
        work.about[node] = t[node]
    for iteration in range(MOST_ITERATIONS):
        linearise(case, work.about, False)
        respond(case, t, work, step_s / count)
        moved = work.term
        for node in range(FIRST_FACE, end):
            moved[node] = t[node] + work.to_mean[node] - work.about[node]
        outer_flux, inner_flux = -mean_gain(case, OUTDOORS, moved), mean_gain(case, ROOM, moved)
        enough_k = tolerance_k if iteration < _ITERATIONS_TO_CYCLE else max(tolerance_k, _WIDEST_CYCLE_K)
        if advance(work.about, moved, end, iteration) <= enough_k:
            means.outer_flux += outer_flux / count
            means.inner_flux += inner_flux / count
            for node in range(FIRST_FACE, end):
                means.t[node] += (t[node] + work.to_mean[node]) / count
                t[node] += work.to_end[node]
            return True
    return False


def integrate(case: WindowStep, t: Nodes, means: Means, work: Substep, step_s: float, tolerance_k: float) -> bool:
    """One step from `t`. Returns False if it does not converge."""
    count = max(min(math.ceil(step_s / _LONGEST_STEP_S - 1e-9), _MOST_SUBSTEPS), 1)
    means.outer_flux = means.inner_flux = 0.0
    for node in range(case.stack.node_count):
        means.t[node] = 0.0
    has_converged = True
    for _ in range(count):
        has_converged = has_converged and substep(case, t, means, work, step_s, count, tolerance_k)
    return has_converged
