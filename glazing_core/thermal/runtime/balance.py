"""The heat balance of one window at given temperatures: what each node gains, and how that changes with them."""

from typing import Annotated, NamedTuple

from .cavity import cavity_flow
from .gap import Conductance, gap_convection
from .light import Light
from .pane import mode_conductance, pane_fluxes
from .records import Record
from .stack import (
    FIRST_FACE,
    MOST_LAYERS,
    MOST_NODES,
    OUTDOORS,
    ROOM,
    MountingRecord,
    Nodes,
    Stack,
    inner_face,
    outer_face,
)
from .variables import Inputs

_LEAST_SLOPE_W_M2K = 1e-9  # keeps a window with neither convection nor emissivity solvable


class Balance(Record):
    gain: Nodes  # W/m² into each node
    slope: Annotated[list[list[float]], MOST_NODES, MOST_NODES]  # how fast it falls with each node's temperature
    fourth_power: Nodes  # of the temperature with which each node radiates
    fourth_power_slope: Nodes
    still_w_m2k: Annotated[list[float], MOST_LAYERS]  # each gap's conductance without flow


class WindowStep(NamedTuple):
    """One window in one step."""

    stack: Stack
    mounting: MountingRecord
    inputs: Inputs
    light: Light
    balance: Balance


def carry(balance: Balance, one: int, other: int, flow: float, per_one: float, per_other: float) -> None:
    """A flow from one node to the other, which grows with the first's temperature and falls with the second's."""
    for node, sign in ((one, 1), (other, -1)):
        balance.gain[node] -= sign * flow
        balance.slope[node][one] += sign * per_one
        balance.slope[node][other] -= sign * per_other


def convect(balance: Balance, t: Nodes, one: int, other: int, conductance: Conductance) -> None:
    carry(balance, one, other, conductance.value * (t[one] - t[other]), conductance.slope, conductance.slope)


def radiate(balance: Balance, one: int, other: int, exchange: float) -> None:
    power, slope = balance.fourth_power, balance.fourth_power_slope
    carry(balance, one, other, exchange * (power[one] - power[other]), exchange * slope[one], exchange * slope[other])


def add_layers(case: WindowStep, t: Nodes, is_half_split: bool) -> None:
    """Conduction and absorbed light. A half-split pane has no modes."""
    stack, balance = case.stack, case.balance
    for i in range(stack.layer_count):
        layer, light, outer, inner = stack.layers[i], case.light.layers[i], outer_face(i), inner_face(i)
        moment = light.absorbed / 2 if is_half_split else light.moment
        q1, q2 = pane_fluxes(t[outer], t[inner], layer.resistance_m2k_w, light.absorbed, moment)
        carry(balance, outer, inner, q1, 1 / layer.resistance_m2k_w, 1 / layer.resistance_m2k_w)
        balance.gain[inner] += q2 - q1
        for mode in range(0 if is_half_split else layer.mode_count):
            node, conductance = layer.first_mode + mode, mode_conductance(layer.resistance_m2k_w, mode)
            balance.gain[node] = light.modes[mode] - conductance * t[node]
            balance.slope[node][node] = conductance
    balance.gain[stack.inner_glass] += case.inputs.inner_glass_heat_gain


def add_longwave(case: WindowStep, t: Nodes) -> None:
    """ISO 15099, section 5.2. If the outdoor air is shifted, all but the sky's share of the surroundings follows it."""
    stack, inputs, balance = case.stack, case.inputs, case.balance
    for face in range(FIRST_FACE, stack.face_end):
        balance.fourth_power[face], balance.fourth_power_slope[face] = t[face] ** 4, 4 * t[face] ** 3
    following = 1 - inputs.sky_share
    shift = following * (t[OUTDOORS] ** 4 - inputs.outdoor_air_temperature**4)
    balance.fourth_power[OUTDOORS] = inputs.outdoor_radiant_temperature**4 + shift
    balance.fourth_power_slope[OUTDOORS] = following * 4 * t[OUTDOORS] ** 3
    balance.fourth_power[ROOM], balance.fourth_power_slope[ROOM] = inputs.indoor_radiant_temperature**4, 0.0
    for one in range(stack.face_end):
        for other in range(one + 1, stack.face_end):
            if stack.exchange[one][other]:
                radiate(balance, one, other, stack.exchange[one][other])


def add_gaps(case: WindowStep, t: Nodes) -> None:
    """Between two panes, the spacers at the edges raise convection and radiation alike."""
    stack, balance = case.stack, case.balance
    for i in range(stack.layer_count - 1):
        outer, inner = inner_face(i), outer_face(i + 1)
        gas = gap_convection(stack.gaps[i], case.mounting, t[outer], t[inner])
        balance.still_w_m2k[i] = gas.value
        factor = case.mounting.edge_factor if stack.layers[i].is_pane and stack.layers[i + 1].is_pane else 1.0
        convect(balance, t, outer, inner, Conductance(factor * gas.value, factor * gas.slope))
        if factor != 1:
            radiate(balance, outer, inner, (factor - 1) * stack.exchange[outer][inner])


def add_cavity(case: WindowStep, t: Nodes, shade: int) -> None:
    """Moving air stirs the gaps beside a shade, and carries heat from the first to the air or to the second."""
    stack, balance, last = case.stack, case.balance, case.stack.layer_count - 1
    gap = max(shade - 1, 0)
    faces = inner_face(gap), outer_face(gap + 1)
    air = OUTDOORS if shade == 0 else ROOM
    is_between = 0 < shade < last
    inlet = (inner_face(shade), outer_face(shade + 1)) if is_between else (air, air)
    faces_k, inlet_k = (t[faces[0]] + t[faces[1]]) / 2, (t[inlet[0]] + t[inlet[1]]) / 2
    still, still_behind = balance.still_w_m2k[gap], balance.still_w_m2k[shade] if is_between else 0.0
    flow = cavity_flow(stack.layers[shade], stack.gaps[gap], case.mounting, still, still_behind, faces_k, inlet_k)
    stirring = Conductance(2 * flow.speed_m_s, 2 * flow.speed_m_s)  # two films of 4·v in series
    convect(balance, t, faces[0], faces[1], stirring)
    if is_between:
        convect(balance, t, inlet[0], inlet[1], stirring)
    for node, share in ((faces[0], 0.5), (faces[1], 0.5), (inlet[0], -0.5), (inlet[1], -0.5)):
        balance.gain[node] -= share * flow.carried.value * (faces_k - inlet_k)
        for k in range(2):
            balance.slope[node][faces[k]] += share * flow.carried.slope / 2
            balance.slope[node][inlet[k]] -= share * flow.carried.slope / 2


def linearise(case: WindowStep, t: Nodes, is_half_split: bool) -> None:
    """Fills `case.balance`. What the two air nodes gain is what the window gives off to each side."""
    stack, inputs, balance = case.stack, case.inputs, case.balance
    count = stack.face_end if is_half_split else stack.node_count
    for i in range(count):
        balance.gain[i] = 0.0
        for j in range(count):
            balance.slope[i][j] = 0.0
    add_layers(case, t, is_half_split)
    add_longwave(case, t)
    outdoors, indoors = inputs.outdoor_convection_coefficient, inputs.indoor_convection_coefficient
    convect(balance, t, FIRST_FACE, OUTDOORS, Conductance(outdoors, outdoors + _LEAST_SLOPE_W_M2K))
    convect(balance, t, stack.face_end - 1, ROOM, Conductance(indoors, indoors + _LEAST_SLOPE_W_M2K))
    add_gaps(case, t)
    for i in range(stack.layer_count):
        if not stack.layers[i].is_pane:
            add_cavity(case, t, i)
