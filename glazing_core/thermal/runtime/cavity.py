"""Buoyant flow past a shading layer: ISO 15099, section 7.4, with the coefficients that EnergyPlus uses."""

import math
from typing import NamedTuple

from .gap import GRAVITY, Conductance, at
from .stack import GapRecord, Layer, MountingRecord

_SPECIFIC_HEAT_J_KGK = 1008.0
_VISCOSITY_AT_K = 300.0
_LEAST_SINE = 0.0872  # within 5° of level, EnergyPlus has no flow
_SLOPE_OVER_CONDUCTANCE = 1.4  # the heat carried grows as about this power of the temperature drop
_SWEEPS = 5  # between the air's speed and its temperature
_TINY = 1e-9


class Flow(NamedTuple):
    speed_m_s: float
    carried: Conductance  # for the drop from the cavity's faces to its inlet


def pressure_losses(shade: Layer, depth_m: float, mounting: MountingRecord) -> float:
    """Velocity heads lost in one pass, from the free areas as section 7.4.3 shares them out."""
    section = depth_m * mounting.width_m
    top, bottom = shade.open_top * section + 1e-6, shade.open_bottom * section + 1e-6
    sideways = (shade.open_sides * depth_m + shade.permeability * mounting.width_m) * mounting.height_m
    shared = sideways / (2 * (top + bottom))
    inlet, outlet = bottom + top * shared, top + bottom * shared
    return 1 + (section / (0.6 * inlet) - 1) ** 2 + (section / (0.6 * outlet) - 1) ** 2


def cavity_flow(
    shade: Layer,
    gap: GapRecord,
    mounting: MountingRecord,
    still: float,
    still_behind: float,
    faces_k: float,
    inlet_k: float,
) -> Flow:
    """`still` is the conductance of the gap without flow, and `faces_k` the mean of its two faces.

    Around a shade between panes the air goes in a loop: `still_behind` is of the other gap, and `inlet_k` the mean of
    that one's faces. For a cavity open to the air, `still_behind` is 0.
    """
    sides = 2 if still_behind else 1
    sine = math.sin(math.radians(mounting.tilt_deg))
    if sine <= _LEAST_SINE:
        return Flow(0.0, Conductance(0.0, 0.0))
    mean_k = max((faces_k + inlet_k) / 2, 50.0)
    density = gap.density_times_k / mean_k
    head_pa = density * GRAVITY * mounting.height_m * sine * abs(faces_k - inlet_k) / mean_k
    friction = 12 * sides * at(gap.viscosity, _VISCOSITY_AT_K) * mounting.height_m / gap.width_m**2
    inertia = density * sides * pressure_losses(shade, gap.width_m, mounting) / 2
    lag = 0.2 / sides  # how far the cavity's air falls short of its faces' temperature, as a share of the drop
    speed = conductance = 0.0
    for _ in range(_SWEEPS):
        driving_pa = head_pa * (1 - sides * lag)
        speed = 2 * driving_pa / (friction + math.sqrt(friction**2 + 4 * inertia * driving_pa))
        capacity_rate = density * _SPECIFIC_HEAT_J_KGK * speed * gap.width_m / mounting.height_m + _TINY
        exchange = 4 * still + 8 * speed + _TINY  # both faces, each with 2·h + 4·v
        left = math.exp(-exchange / capacity_rate)
        left_behind = math.exp(-(4 * still_behind + 8 * speed) / capacity_rate) if still_behind else 0.0
        conductance = capacity_rate * (1 - left) * (1 - left_behind) / (1 - left * left_behind)
        lag = 0.25 * lag + 0.75 * min(conductance / exchange, 1 / sides)
    return Flow(speed, Conductance(conductance, _SLOPE_OVER_CONDUCTANCE * conductance))
