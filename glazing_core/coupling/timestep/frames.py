"""Keeping the offset out of frames and dividers.

They share their window's outdoor temperature. EnergyPlus passes their heat to the zone air alone, so a convective
gain undoes the difference exactly. Each part is solved here as the engine solves it (Engineering Reference, window
frame and divider calculation), once under the true conditions and once under the shifted ones.
"""

import math
from typing import NamedTuple

from ...thermal.runtime.records import Record
from ...thermal.runtime.stack import STEFAN_BOLTZMANN
from ...thermal.runtime.variables import Inputs, Outputs
from ...windows.description import FramePart
from .exchange import Actuator
from .outdoors import Outdoors
from .room import Room

_INNER_GLASS_EMISSIVITY = 0.84  # it hardly touches the difference


class Faces(Record):
    outer_k: float
    inner_k: float


class Part(FramePart):
    true: Faces
    shifted: Faces


class Gain(Record):
    """What a space's air is given."""

    actuator: Actuator
    watts: float


class Side(NamedTuple):
    air_k: float
    radiant_k: float
    convection_w_m2k: float
    glass_k: float
    glass_emissivity: float


def exposed(part: Part, projection: float) -> float:
    """Its area on one side per unit of face. A divider projects on both of its edges."""
    return 1 + (1 + part.is_divider) * projection


def film(part: Part, projection: float, face_k: float, side: Side, convects: bool, sun: float) -> tuple[float, float]:
    """One side's conductance, and the temperature that drives heat through it. Half of a projection sees the glass."""
    area = exposed(part, projection)
    toward_glass = (area - 1) / 2
    radiant_k = side.radiant_k * math.sqrt(math.sqrt(1 - toward_glass / area))
    radiation = 0.5 * STEFAN_BOLTZMANN * part.emissivity * area * (radiant_k + face_k) ** 3
    convection = side.convection_w_m2k * area * convects
    from_glass = STEFAN_BOLTZMANN * part.emissivity * toward_glass * side.glass_emissivity * side.glass_k**4
    heat = radiation * radiant_k + convection * side.air_k + from_glass + part.solar_absorptance * sun
    return radiation + convection, heat / (radiation + convection)


def conduct(part: Part, faces: Faces, outdoors: Side, room: Side, sun_w_m2: float) -> float:
    """Moves the faces on from the last step's, and returns the inward flux."""
    outer, outside_k = film(part, part.projection_out, faces.outer_k, outdoors, True, sun_w_m2)
    # The engine gives a frame without an inward projection no convection in its own balance.
    convects = part.projection_in > 0 or part.is_divider
    inner, inside_k = film(part, part.projection_in, faces.inner_k, room, convects, 0.0)
    flux = (outside_k - inside_k) * part.conductance_w_m2k / (1 + part.conductance_w_m2k * (1 / outer + 1 / inner))
    faces.outer_k, faces.inner_k = outside_k - flux / outer, inside_k + flux / inner
    return flux


def outer_sides(side: Outdoors, inputs: Inputs, answer: Outputs) -> tuple[Side, Side]:
    """The true one, and the shifted one."""
    radiant_k, emissivity = inputs.outdoor_radiant_temperature, answer.outdoor_emissivity
    true = Side(side.air_k, radiant_k, side.convection_w_m2k, answer.mean_outer_temperature, emissivity)
    radiant_k = math.sqrt(math.sqrt(side.radiant_k4 + side.air_view * (side.shifted_k**4 - side.air_k**4)))
    glass_k = answer.shifted_outer_temperature
    return true, Side(side.shifted_k, radiant_k, side.shifted_convection_w_m2k, glass_k, emissivity)


def inner_side(room: Room, inputs: Inputs, answer: Outputs) -> Side:
    convection_w_m2k, glass_k = inputs.indoor_convection_coefficient, answer.mean_inner_temperature
    return Side(room.air_k, room.surfaces_k, convection_w_m2k, glass_k, _INNER_GLASS_EMISSIVITY)


def missing_w(part: Part, true: Side, shifted: Side, room: Side, sun_w_m2: float, is_behind_shade: bool) -> float:
    """The heat that the zone air would have had from this part without the offset, less what it gets."""
    flux = conduct(part, part.true, true, room, sun_w_m2) - conduct(part, part.shifted, shifted, room, sun_w_m2)
    if is_behind_shade and part.is_divider:  # there, all that a divider conducts goes to the air
        return flux * part.area_m2
    warmer_k = part.true.inner_k - part.shifted.inner_k
    return warmer_k * room.convection_w_m2k * part.area_m2 * exposed(part, part.projection_in)
