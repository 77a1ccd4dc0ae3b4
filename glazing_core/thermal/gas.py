"""The properties of a gap's gas: ISO 15099, section 5.1."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..glazing.gaps import Gap, Mixture
from ..glazing.spectra import Array
from .runtime import stack

_GAS_CONSTANT = 8314.462
_PRESSURE_PA = 101325.0
FIT_K = (260.0, 315.0)  # a property is a straight line through these: exact for a pure gas, and close for a mixture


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


def gap_record(gap: Gap) -> stack.GapRecord:
    cold, hot = (mixture_properties(gap.gases, temperature) for temperature in FIT_K)

    def line(at_cold: float, at_hot: float) -> stack.Line:
        per_kelvin = (at_hot - at_cold) / (FIT_K[1] - FIT_K[0])
        return stack.Line(at_zero=at_cold - per_kelvin * FIT_K[0], per_kelvin=per_kelvin)

    return stack.GapRecord(
        width_m=gap.thickness_m,
        density_times_k=cold.density * FIT_K[0],
        conductivity=line(cold.conductivity, hot.conductivity),
        viscosity=line(cold.viscosity, hot.viscosity),
        specific_heat=line(cold.specific_heat, hot.specific_heat),
    )
