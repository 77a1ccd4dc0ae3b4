"""The steady state, by Newton's method, of a window and of its twin.

The twin is the same window with half-split panes, as EnergyPlus solves it. Its outdoor air is shifted until its
innermost glass face is as warm as the window's. That shift is the offset.
"""

from .balance import WindowStep, linearise
from .linear import factorise, solve
from .records import Record
from .stack import FIRST_FACE, OUTDOORS, Nodes

# The twin's outdoor air stays where the gas properties and EnergyPlus's solver hold.
COLDEST_TWIN_AIR_K, HOTTEST_TWIN_AIR_K = 120.0, 520.0
MOST_ITERATIONS = 200
_LARGEST_CHANGE_K = 80.0
_PLAIN_ITERATIONS = 15


class Twin(Record):
    t: Nodes
    per_offset: Nodes  # each face's rise for a kelvin more outdoors


def step_share(largest_k: float, iteration: int) -> float:
    """How much of Newton's step to take: less if it leaps, or if a kink in the Nusselt number makes it cycle."""
    return min(_LARGEST_CHANGE_K / max(largest_k, 1.0), 1.0 if iteration < _PLAIN_ITERATIONS else 0.5)


def advance(t: Nodes, change: Nodes, end: int, iteration: int) -> float:
    """Returns the largest change that was asked for, or NaN if any is."""
    largest = 0.0
    for node in range(FIRST_FACE, end):
        if not abs(change[node]) <= largest:
            largest = abs(change[node])
    share = step_share(largest, iteration)
    for node in range(FIRST_FACE, end):
        t[node] += share * change[node]
    return largest


def improve(case: WindowStep, t: Nodes, is_half_split: bool, iteration: int) -> float:
    """One step of Newton's method. Returns its size in kelvin."""
    balance, end = case.balance, case.stack.face_end if is_half_split else case.stack.node_count
    linearise(case, t, is_half_split)
    factorise(balance.slope, end)
    solve(balance.slope, end, balance.gain)
    return advance(t, balance.gain, end, iteration)


def improve_twin(case: WindowStep, twin: Twin, target_k: float, iteration: int) -> float:
    """One step of Newton's method, in which the outdoor air moves too, so that the inner glass meets the target."""
    balance, end, glass = case.balance, case.stack.face_end, case.stack.inner_glass
    linearise(case, twin.t, True)
    change = balance.gain
    for face in range(FIRST_FACE, end):
        twin.per_offset[face] = -balance.slope[face][OUTDOORS]
    factorise(balance.slope, end)
    solve(balance.slope, end, change)
    solve(balance.slope, end, twin.per_offset)
    wanted_k = twin.t[OUTDOORS] + (target_k - twin.t[glass] - change[glass]) / max(twin.per_offset[glass], 1e-30)
    shift_k = min(max(wanted_k, COLDEST_TWIN_AIR_K), HOTTEST_TWIN_AIR_K) - twin.t[OUTDOORS]
    for face in range(FIRST_FACE, end):
        change[face] += twin.per_offset[face] * shift_k
    largest = advance(twin.t, change, end, iteration)
    twin.t[OUTDOORS] += step_share(largest, iteration) * shift_k
    return max(largest, abs(shift_k))


def settle(case: WindowStep, t: Nodes, twin: Twin, tolerance_k: float) -> bool:
    """Window and twin take the same number of steps, so what is left of their errors drops out of the offset."""
    for iteration in range(MOST_ITERATIONS):
        change_k = improve(case, t, False, iteration)
        twin_change_k = improve_twin(case, twin, t[case.stack.inner_glass], iteration)
        if change_k <= tolerance_k and twin_change_k <= tolerance_k:
            return True
    return False


def settle_twin(case: WindowStep, twin: Twin, target_k: float, tolerance_k: float) -> bool:
    iteration = 0
    while iteration < MOST_ITERATIONS and not improve_twin(case, twin, target_k, iteration) <= tolerance_k:
        iteration += 1
    return iteration < MOST_ITERATIONS


def settle_half_split(case: WindowStep, t: Nodes, tolerance_k: float) -> bool:
    iteration = 0
    while iteration < MOST_ITERATIONS and not improve(case, t, True, iteration) <= tolerance_k:
        iteration += 1
    return iteration < MOST_ITERATIONS
