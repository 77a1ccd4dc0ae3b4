"""The light that each layer absorbs in this step, from a table of its optics."""

import math
from collections.abc import Sequence
from typing import Annotated

from .records import Record
from .stack import ANGLES, MOST_LAYERS, MOST_MODES, Stack
from .variables import Inputs

# A stack's rows in the table, per unit irradiance: the beam at each angle of incidence, then these three. The beam's
# effect is linear in a blind's three properties, so a stack with a blind has one more set of angles for each.
DIFFUSE, FROM_ROOM, SKY_EXCESS = range(ANGLES, ANGLES + 3)
BLIND_DIRECT, BLIND_TRANSMITTED, BLIND_REFLECTED = range(ANGLES + 3, 4 * ANGLES, ANGLES)


class LayerLight(Record):
    absorbed: float  # α·I
    moment: float  # β·I
    modes: Annotated[list[float], MOST_MODES]


class Light(Record):
    """The three totals are of the light from outdoors."""

    transmitted: float
    in_panes: float
    in_shades: float
    layers: Annotated[list[LayerLight], MOST_LAYERS]


def darken(light: Light, stack: Stack) -> None:
    light.transmitted = light.in_panes = light.in_shades = 0.0
    for i in range(stack.layer_count):
        light.layers[i].absorbed = light.layers[i].moment = 0.0
        for mode in range(stack.layers[i].mode_count):
            light.layers[i].modes[mode] = 0.0


def add_row(light: Light, stack: Stack, row: Light, irradiance: float, shade_factor: float) -> None:
    if irradiance == 0:
        return
    light.transmitted += irradiance * row.transmitted
    light.in_panes += irradiance * row.in_panes
    light.in_shades += irradiance * row.in_shades
    for i in range(stack.layer_count):
        total, unit = light.layers[i], row.layers[i]
        weight = irradiance if stack.layers[i].is_pane else irradiance * shade_factor
        total.absorbed += weight * unit.absorbed
        total.moment += weight * unit.moment
        for mode in range(stack.layers[i].mode_count):
            total.modes[mode] += weight * unit.modes[mode]


def between_angles(share_of_range: float) -> tuple[int, float]:
    """The tabulated angle below, and the share of the way to the next."""
    position = min(max(share_of_range, 0.0), 1.0) * (ANGLES - 1)
    below = min(int(position), ANGLES - 2)
    return below, position - below


def add_beam(light: Light, stack: Stack, table: Sequence[Light], first: int, inputs: Inputs, share: float) -> None:
    angle = abs(inputs.incidence_angle) / (math.pi / 2)
    below, part = between_angles(angle)
    beam = share * inputs.beam_irradiance if angle < 1 + 1e-6 else 0.0
    row = stack.first_light + first + below
    add_row(light, stack, table[row], beam * (1 - part), inputs.shade_absorption_factor)
    add_row(light, stack, table[row + 1], beam * part, inputs.shade_absorption_factor)


def illuminate(light: Light, stack: Stack, table: Sequence[Light], inputs: Inputs, share: float) -> None:
    """Adds `share` of this step's light, as `stack` takes it."""
    first, factor = stack.first_light, inputs.shade_absorption_factor
    add_beam(light, stack, table, 0, inputs, share)
    add_row(light, stack, table[first + DIFFUSE], share * inputs.diffuse_irradiance, factor)
    add_row(light, stack, table[first + FROM_ROOM], share * inputs.indoor_irradiance, factor)
    if stack.has_blind:
        add_row(light, stack, table[first + SKY_EXCESS], share * inputs.sky_excess_irradiance, factor)
        below, part = between_angles(inputs.profile_angle / math.pi + 0.5)
        low, high = stack.blind[below], stack.blind[below + 1]
        direct = low.direct + part * (high.direct - low.direct)
        transmitted = low.transmitted + part * (high.transmitted - low.transmitted)
        reflected = low.reflected + part * (high.reflected - low.reflected)
        add_beam(light, stack, table, BLIND_DIRECT, inputs, share * direct)
        add_beam(light, stack, table, BLIND_TRANSMITTED, inputs, share * transmitted)
        add_beam(light, stack, table, BLIND_REFLECTED, inputs, share * reflected)
