"""Convection across a sealed gap: ISO 15099, sections 5.1 and 5.3."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..glazing.gaps import Gap, Mixture
from ..glazing.spectra import Array

_GAS_CONSTANT = 8314.462
_PRESSURE_PA = 101325.0
_GRAVITY = 9.807
_FIT_K = (260.0, 315.0)  # the properties are exact at these mean temperatures, and within 0.2 % between

_POSITIVE = np.concatenate([np.geomspace(50, 1e6, 500), np.geomspace(1.05e6, 1e13, 150)])
_RAYLEIGH = np.concatenate([-_POSITIVE[::-1], [0], _POSITIVE])
_TABLE_SPACING = 1e9


class GasProperties(NamedTuple):
    conductivity: float
    viscosity: float
    specific_heat: float
    density: float


@cache
def mixture_properties(gases: Mixture, temperature_k: float) -> GasProperties:
    """Eqs. 30 to 39: Wilke's rule for viscosity, and the monatomic and internal conductivities apart."""
    x = np.array([share for _, share in gases])
    x = x / x.sum()
    mass = np.array([gas.molar_mass_kg_kmol for gas, _ in gases])
    k, mu, cp = np.array(
        [
            [polyval(temperature_k, p) for p in (g.conductivity_w_mk, g.viscosity_pa_s, g.specific_heat_j_kgk)]
            for g, _ in gases
        ]
    ).T
    ratio = mass[:, None] / mass
    monatomic = 15 / 4 * _GAS_CONSTANT / mass * mu

    def mixed(values: Array, interaction: Array) -> float:
        return float((x * values / (interaction @ x)).sum())

    def wilke(values: Array, exponent: float) -> Array:
        return (1 + np.sqrt(values[:, None] / values) * ratio**exponent) ** 2 / np.sqrt(8 * (1 + ratio))

    phi = wilke(monatomic, 0.25)
    psi = phi * (1 + 2.41 * (ratio - 1) * (ratio - 0.142) / (ratio + 1) ** 2)
    return GasProperties(
        conductivity=mixed(monatomic, psi) + mixed(k - monatomic, phi),
        viscosity=mixed(mu, wilke(mu, -0.25)),
        specific_heat=float(x @ (cp * mass) / (x @ mass)),
        density=float(_PRESSURE_PA * (x @ mass) / (_GAS_CONSTANT * temperature_k)),
    )


def _vertical(rayleigh: Array, aspect: float) -> Array:
    """Eqs. 48 to 52."""
    laminar = np.where(rayleigh <= 1e4, 1 + 1.7596678e-10 * rayleigh**2.2984755, 0.028154 * rayleigh**0.4134)
    tall = np.where(rayleigh > 5e4, 0.0673838 * np.cbrt(rayleigh), laminar)
    return np.maximum(tall, 0.242 * (rayleigh / aspect) ** 0.272)


def _at_sixty_degrees(rayleigh: Array, aspect: float) -> Array:
    """Eqs. 44 to 47."""
    g = 0.5 / (1 + (rayleigh / 3160) ** 20.6) ** 0.1
    first = (1 + (0.0936 * rayleigh**0.314 / (1 + g)) ** 7) ** (1 / 7)
    return np.maximum(first, (0.104 + 0.175 / aspect) * rayleigh**0.283)


def _shallow(rayleigh: Array, tilt: float) -> Array:
    """Eq. 42 (Hollands et al.)."""
    upward = np.maximum(rayleigh * np.cos(tilt), 1708)
    cells = 1.44 * (1 - 1708 / upward) * (1 - 1708 * np.sin(1.8 * tilt) ** 1.6 / upward)
    return 1 + cells + np.maximum(np.cbrt(upward / 5830) - 1, 0)


def nusselt(rayleigh: Array, tilt_deg: float, aspect: float) -> Array:
    """Tilt is 0° for a flat gap heated from below, and 180° for one heated from above."""
    if tilt_deg < 60:
        return _shallow(rayleigh, np.radians(tilt_deg))
    vertical = _vertical(rayleigh, aspect)
    if tilt_deg >= 90:
        return 1 + (vertical - 1) * np.sin(np.radians(tilt_deg))
    return vertical + (_at_sixty_degrees(rayleigh, aspect) - vertical) * (90 - tilt_deg) / 30


class NusseltTable:
    """Nu against Rayleigh number for many gaps, laid end to end so that one look-up serves them all.

    The Rayleigh number is signed: positive when the outer side is the warmer. The rows are the Rayleigh
    number plus the gap's offset, Nu, and d(Ra·Nu)/dRa.
    """

    def __init__(self) -> None:
        self._offsets: dict[tuple[float, float, float], float] = {}
        self._parts: list[Array] = []
        self._end = 0.0

    def offset(self, tilt_deg: float, aspect: float, largest_rayleigh: float) -> float:
        reach = _TABLE_SPACING * np.ceil(largest_rayleigh / _TABLE_SPACING)
        key = (round(tilt_deg, 1), float(f"{aspect:.2e}"), reach)
        if key not in self._offsets:
            rayleigh = _RAYLEIGH[abs(_RAYLEIGH) < reach]
            size = abs(rayleigh)
            values = np.where(rayleigh > 0, nusselt(size, 180 - key[0], key[1]), nusselt(size, *key[:2]))
            slope = np.clip(np.gradient(rayleigh * values, rayleigh), values, 2.5 * values)
            self._offsets[key] = self._end + reach if self._parts else 0.0
            self._end = self._offsets[key] + reach
            self._parts.append(np.array([rayleigh + self._offsets[key], values, slope]))
        return self._offsets[key]

    def array(self) -> Array:
        return np.concatenate(self._parts or [np.ones((3, 1))], axis=1)


def gap_parameters(gap: Gap, tilt_deg: float, height_m: float, table: NusseltTable) -> Array:
    """(a, b, c, p, offset): the conductance is (a + b·T)·Nu, and Ra = c·ΔT·Tᵖ at the mean temperature T."""
    (cold, hot), width = _FIT_K, gap.thickness_m
    gases = [mixture_properties(gap.gases, temperature) for temperature in _FIT_K]
    per_kelvin = [
        g.density**2 * width**3 * _GRAVITY * g.specific_heat / (g.viscosity * g.conductivity * temperature)
        for g, temperature in zip(gases, _FIT_K, strict=True)
    ]
    exponent = np.log(per_kelvin[1] / per_kelvin[0]) / np.log(hot / cold)
    slope = (gases[1].conductivity - gases[0].conductivity) / (hot - cold)
    return np.array(
        [
            (gases[0].conductivity - slope * cold) / width,
            slope / width,
            per_kelvin[0] / cold**exponent,
            exponent,
            table.offset(tilt_deg, height_m / width, largest_rayleigh=5000 * per_kelvin[0]),
        ]
    )
