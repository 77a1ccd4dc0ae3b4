"""One window from step to step: its state, its answers to a co-simulation, and its other outputs."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from .balance import Balance, WindowStep, linearise
from .interior import hottest_point
from .light import Light, darken, illuminate
from .records import Record
from .stack import FIRST_FACE, OUTDOORS, ROOM, ZERO_CELSIUS_K, MountingRecord, Nodes, Stack, blend, emissivity, own_node
from .steady import Twin, settle, settle_half_split, settle_twin
from .transient import Means, Substep, integrate, times_capacity
from .variables import Inputs, Outputs


class State(Record):
    """A shade drawn, or another glass. It has a stack for each slat angle."""

    first_stack: int
    stack_count: int
    blends_with_next: bool  # the next state has the same layers, as switchable glass has


class ThermalWindow(Record):
    first_state: int
    state_count: int
    mounting: MountingRecord
    stack: int  # the one that `t` is numbered by
    t: Nodes  # at the end of the last step
    means: Means
    twin: Twin


class Work(Record):
    light: Light
    balance: Balance
    blended: Stack
    response: Substep
    spare: Twin


class Tables(NamedTuple):
    states: Sequence[State]
    stacks: Sequence[Stack]
    light: Sequence[Light]


def pick_stack(tables: Tables, window: ThermalWindow, inputs: Inputs) -> tuple[int, float]:
    """The stack for this state and slat angle, and the share of the way to the next."""
    position = min(max(inputs.shade_state, 0.0), window.state_count - 1)
    state = tables.states[window.first_state + int(position)]
    if state.blends_with_next:
        return state.first_stack, position % 1
    state = tables.states[window.first_state + int(position + 0.5 - 1e-12)]
    slats = min(max(inputs.slat_angle / math.pi, 0.0), 1.0) * (state.stack_count - 1) + 1e-12
    return state.first_stack + int(slats), slats % 1 if slats % 1 > 1e-9 else 0.0


def renumber(t: Nodes, old: Stack, new: Stack, spare: Nodes, has_modes: bool) -> None:
    """When the state changes, panes keep their temperatures, counted from the room. A new layer starts as the air."""
    for node in range(old.node_count):
        spare[node] = t[node]
    before = old.layer_count - 1
    for i in range(new.layer_count - 1, -1, -1):
        layer = new.layers[i]
        while before >= 0 and layer.is_pane and not old.layers[before].is_pane:
            before -= 1
        is_kept = before >= 0 and old.layers[before].is_pane == layer.is_pane
        air_k = t[ROOM] if i > 0 else t[OUTDOORS]
        for k in range(2 + layer.mode_count * has_modes):
            t[own_node(new, i, k)] = spare[own_node(old, before, k)] if is_kept else air_k * (k < 2)
        before -= is_kept


def load(tables: Tables, window: ThermalWindow, inputs: Inputs, work: Work) -> bool:
    """Sets `window.stack` and `work.light`. Returns whether the window lies between two stacks, in `work.blended`."""
    index, share = pick_stack(tables, window, inputs)
    stack = tables.stacks[index]
    if index != window.stack:
        renumber(window.t, tables.stacks[window.stack], stack, work.spare.t, True)
        renumber(window.twin.t, tables.stacks[window.stack], stack, work.spare.t, False)
        window.stack = index
    darken(work.light, stack)
    illuminate(work.light, stack, tables.light, inputs, 1 - share)
    if share:
        illuminate(work.light, tables.stacks[index + 1], tables.light, inputs, share)
        blend(work.blended, stack, tables.stacks[index + 1], share)
    return share > 0


def stores_heat(stack: Stack) -> bool:
    return stack.node_count > stack.face_end


def step(case: WindowStep, window: ThermalWindow, work: Work, step_s: float, tolerance_k: float) -> bool:
    """A step without end goes to the steady state, from a fresh guess. Returns False if it does not converge."""
    t, twin, inputs = window.t, window.twin, case.inputs
    offset_k = twin.t[OUTDOORS] - t[OUTDOORS]
    if step_s == math.inf:
        offset_k, guess_k = 0.0, (inputs.outdoor_air_temperature + inputs.indoor_air_temperature) / 2
        for node in range(FIRST_FACE, case.stack.node_count):
            t[node] = twin.t[node] = guess_k if node < case.stack.face_end else 0.0
    t[OUTDOORS], twin.t[OUTDOORS] = inputs.outdoor_air_temperature, inputs.outdoor_air_temperature + offset_k
    t[ROOM] = twin.t[ROOM] = inputs.indoor_air_temperature
    if stores_heat(case.stack) and 0 < step_s < math.inf:
        has_converged = integrate(case, t, window.means, work.response, step_s, tolerance_k)
        return has_converged and settle_twin(case, twin, window.means.t[case.stack.inner_glass], tolerance_k)
    if stores_heat(case.stack) and step_s <= 0:
        has_converged = settle_twin(case, twin, t[case.stack.inner_glass], tolerance_k)
    else:
        has_converged = settle(case, t, twin, tolerance_k)
    window.means.outer_flux = window.means.inner_flux = math.nan  # the same as at the end; see `report`
    for node in range(case.stack.node_count):
        window.means.t[node] = t[node]
    return has_converged


def answer(case: WindowStep, window: ThermalWindow, work: Work, outputs: Outputs) -> None:
    """The outputs that a co-simulation reads at each step."""
    stack, mean_k, twin = case.stack, window.means.t, window.twin
    outputs.mean_outdoor_temperature_offset = twin.t[OUTDOORS] - window.t[OUTDOORS]
    outputs.inner_temperature_per_offset = twin.per_offset[stack.inner_glass]
    outputs.shifted_outer_temperature = twin.t[FIRST_FACE]
    outputs.mean_outer_temperature, outputs.mean_inner_temperature = mean_k[FIRST_FACE], mean_k[stack.face_end - 1]
    seen = warmer_k = 0.0
    for face in range(FIRST_FACE, stack.face_end):
        seen += stack.exchange[ROOM][face]
        warmer_k += stack.exchange[ROOM][face] * (mean_k[face] - outputs.mean_inner_temperature)
    outputs.mean_radiating_temperature = outputs.mean_inner_temperature + (warmer_k / seen if seen else 0.0)
    outputs.pane_absorbed_solar, outputs.shade_absorbed_solar = case.light.in_panes, case.light.in_shades
    outputs.pane_indoor_absorptance = stack.room_absorptance
    outputs.indoor_emissivity, outputs.outdoor_emissivity = emissivity(stack, ROOM), emissivity(stack, OUTDOORS)
    hottest_k, pane = hottest_point(stack, case.light, mean_k)
    outputs.mean_hottest_temperature, outputs.hottest_pane = hottest_k, float(pane)
    outputs.stored_heat = stored_heat(stack, window.t, work.response) if stores_heat(stack) else 0.0


def stored_heat(stack: Stack, t: Nodes, work: Substep) -> float:
    """From 0 °C. The faces' shape functions add up to one, so their rows of C·t add up to the whole."""
    for node in range(FIRST_FACE, stack.node_count):
        work.term[node] = t[node] - ZERO_CELSIUS_K * (node < stack.face_end)
    times_capacity(stack, work.term, work.stored)
    total = 0.0
    for face in range(FIRST_FACE, stack.face_end):
        total += work.stored[face]
    return total


def report(case: WindowStep, window: ThermalWindow, work: Work, outputs: Outputs, tolerance_k: float) -> bool:
    """All other outputs, which cost more. Returns False if they do not converge."""
    stack, t, spare, means = case.stack, window.t, work.spare, window.means
    linearise(case, t, False)
    outputs.outer_heat_flux, outputs.inner_heat_flux = -case.balance.gain[OUTDOORS], case.balance.gain[ROOM]
    is_steady = math.isnan(means.inner_flux)
    outputs.mean_outer_heat_flux = outputs.outer_heat_flux if is_steady else means.outer_flux
    outputs.mean_inner_heat_flux = outputs.inner_heat_flux if is_steady else means.inner_flux
    outputs.outer_temperature, outputs.inner_temperature = t[FIRST_FACE], t[stack.face_end - 1]
    outputs.inner_glass_temperature = t[stack.inner_glass]
    outputs.transmitted_solar = case.light.transmitted
    for node in range(stack.face_end):
        spare.t[node] = window.twin.t[node]
    has_converged = is_steady or settle_twin(case, spare, t[stack.inner_glass], tolerance_k)
    outputs.outdoor_temperature_offset = spare.t[OUTDOORS] - t[OUTDOORS]
    for node in range(stack.face_end):
        spare.t[node] = t[node]
    has_converged &= settle_half_split(case, spare.t, tolerance_k)
    linearise(case, spare.t, True)
    outputs.inner_heat_flux_uniform = case.balance.gain[ROOM]
    return has_converged
