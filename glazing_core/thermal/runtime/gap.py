"""Convection across a sealed gap: ISO 15099, section 5.3."""

import math
from typing import NamedTuple

from .stack import GapRecord, Line, MountingRecord

GRAVITY = 9.807


class Nusselt(NamedTuple):
    value: float
    exponent: float  # d ln Nu / d ln Ra, roughly; only Newton's method uses it


class Conductance(NamedTuple):
    """A heat flow is `value` times a temperature drop, and grows by `slope` for each further kelvin."""

    value: float
    slope: float


def vertical_nusselt(rayleigh: float, aspect: float) -> Nusselt:
    """Eqs. 48 to 52. Their pieces miss each other by 0.6 %; they are joined here, so that a solution always exists."""
    rise = 1.7596678e-10 * min(rayleigh, 1e4) ** 2.2984755
    nusselt = Nusselt(1 + rise, 2.2984755 * rise / (1 + rise))
    if rayleigh > 1e4:
        laminar, turbulent = 0.028154 * rayleigh**0.4134, 0.0673838 * rayleigh ** (1 / 3)
        if laminar > nusselt.value:
            nusselt = Nusselt(laminar, 0.4134) if laminar < turbulent else Nusselt(turbulent, 1 / 3)
    if rayleigh > 184 * aspect:  # below that, eq. 52 gives less than 1
        squat = 0.242 * (rayleigh / aspect) ** 0.272
        if squat > nusselt.value:
            nusselt = Nusselt(squat, 0.272)
    return nusselt


def nusselt_at_sixty_degrees(rayleigh: float, aspect: float) -> float:
    """Eqs. 44 to 47."""
    g = 0.5 / (1 + min(rayleigh / 3160, 1e6) ** 20.6) ** 0.1
    first = (1 + (0.0936 * rayleigh**0.314 / (1 + g)) ** 7) ** (1 / 7)
    return max(first, (0.104 + 0.175 / aspect) * rayleigh**0.283)


def shallow_nusselt(rayleigh: float, tilt: float) -> Nusselt:
    """Eq. 42 (Hollands et al.)."""
    upward = rayleigh * math.cos(tilt)
    if upward <= 1708:
        return Nusselt(1.0, 0.0)
    onset, slant = 1708 / upward, math.sin(1.8 * tilt) ** 1.6
    plumes = (upward / 5830) ** (1 / 3) if upward > 5830 else 0.0
    value = 1 + 1.44 * (1 - onset) * (1 - slant * onset) + max(plumes - 1, 0.0)
    return Nusselt(value, (1.44 * onset * (1 + slant - 2 * slant * onset) + plumes / 3) / value)


def nusselt(rayleigh: float, tilt_deg: float, aspect: float) -> Nusselt:
    """Tilt is 0° for a flat gap heated from below, and 180° for one heated from above."""
    if tilt_deg < 60:
        return shallow_nusselt(rayleigh, math.radians(tilt_deg))
    vertical = Nusselt(1.0, 0.0) if tilt_deg == 180 else vertical_nusselt(rayleigh, aspect)
    if tilt_deg >= 90:  # eq. 53
        share = 1.0 if tilt_deg in (90, 180) else math.sin(math.radians(tilt_deg))
        return Nusselt(1 + (vertical.value - 1) * share, vertical.exponent * share)
    beyond_vertical = nusselt_at_sixty_degrees(rayleigh, aspect) - vertical.value
    return Nusselt(vertical.value + beyond_vertical * (90 - tilt_deg) / 30, vertical.exponent)


def at(line: Line, temperature_k: float) -> float:
    return line.at_zero + line.per_kelvin * temperature_k


def rayleigh_per_kelvin(gap: GapRecord, mean_k: float) -> float:
    """Eq. 40."""
    buoyancy = (gap.density_times_k / mean_k) ** 2 * gap.width_m**3 * GRAVITY / mean_k
    return buoyancy * at(gap.specific_heat, mean_k) / (at(gap.viscosity, mean_k) * at(gap.conductivity, mean_k))


def gap_convection(gap: GapRecord, mounting: MountingRecord, outer_k: float, inner_k: float) -> Conductance:
    """Eq. 39, with the gas at the mean of the two faces."""
    mean_k = (outer_k + inner_k) / 2
    rayleigh = abs(rayleigh_per_kelvin(gap, mean_k) * (outer_k - inner_k))
    tilt_deg = 180 - mounting.tilt_deg if outer_k > inner_k else mounting.tilt_deg
    found = nusselt(rayleigh, tilt_deg, mounting.height_m / gap.width_m)
    conductance = found.value * at(gap.conductivity, mean_k) / gap.width_m
    return Conductance(conductance, conductance * (1 + found.exponent))
