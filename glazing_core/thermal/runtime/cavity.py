"""Buoyant flow past a shading layer: ISO 15099, section 7.4, with the coefficients that EnergyPlus uses."""

import numpy as np

from .tables import Array

_GRAVITY = 9.81
_SPECIFIC_HEAT = 1008.0


def parameters(
    *, sides: int, depth_m: float, height_m: float, sin_tilt: float, loss: float, density_k: float, viscosity: float
) -> list[float]:
    """`sides` is 1 for a cavity open to the air and 2 for a loop around a shade between panes.

    `loss` counts the velocity heads lost in one pass, and `density_k` is density times temperature.
    """
    rise_m = height_m * sin_tilt if sin_tilt > 0.0872 else 0.0
    friction = 12 * sides * viscosity * height_m / depth_m**2
    return [sides, depth_m / height_m, _GRAVITY * rise_m, friction, sides * loss / 2, density_k, sides - 1]


def flow(cavities: Array, still: Array, temperature: Array, drop: Array) -> tuple[Array, Array]:
    """Air speed in each cavity, and the conductance of the heat that the air carries off.

    `still` is the conductance of the gap on each side without flow. `drop` is from the first gap's mean
    face temperature to the inlet air, or to the other gap's.
    """
    sides, aspect, lift, friction, inertia, density_k, is_loop = cavities
    density = density_k / temperature
    head = density * lift * abs(drop) / temperature
    lag = 0.2 / sides  # how far the cavity's air falls short of its faces' temperature
    for _ in range(5):
        driving = head * (1 - sides * lag)
        speed = 2 * driving / (friction + np.sqrt(friction**2 + 4 * inertia * density * driving))
        rate = density * _SPECIFIC_HEAT * aspect * speed + 1e-9
        exchange = 4 * still + 8 * speed + 1e-9
        left = np.exp(-exchange / rate)
        conductance = rate * (1 - left[0]) * (1 - is_loop * left[1]) / (1 - is_loop * left[0] * left[1])
        lag = 0.25 * lag + 0.75 * np.minimum(conductance / exchange[0], 1 / sides)
    return speed, conductance
