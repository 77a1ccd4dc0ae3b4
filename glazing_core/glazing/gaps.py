"""Gases and the gaps that they fill."""

from dataclasses import dataclass

from ..errors import InputError, require_range

Polynomial = tuple[float, ...]  # coefficients of 1, T, T², with T in kelvin


@dataclass(frozen=True)
class Gas:
    name: str
    conductivity_w_mk: Polynomial
    viscosity_pa_s: Polynomial
    specific_heat_j_kgk: Polynomial
    molar_mass_kg_kmol: float

    def __post_init__(self) -> None:
        require_range("the gas's molecular weight", self.molar_mass_kg_kmol, 1, 400)
        for polynomial in (self.conductivity_w_mk, self.viscosity_pa_s, self.specific_heat_j_kgk):
            if min(sum(c * t**i for i, c in enumerate(polynomial)) for t in (250, 320)) <= 0:
                raise InputError("a gas needs a positive conductivity, viscosity and specific heat.")


# ISO 15099, annex B.
GASES = {
    gas.name: gas
    for gas in (
        Gas("air", (2.873e-3, 7.760e-5), (3.723e-6, 4.940e-8), (1002.737, 1.2324e-2), 28.97),
        Gas("argon", (2.285e-3, 5.149e-5), (3.379e-6, 6.451e-8), (521.929,), 39.948),
        Gas("krypton", (9.443e-4, 2.826e-5), (2.213e-6, 7.777e-8), (248.091,), 83.8),
        Gas("xenon", (4.538e-4, 1.723e-5), (1.069e-6, 7.414e-8), (158.340,), 131.3),
    )
}

VACUUM = "vacuum"  # the name of the gas that stands for one: see vacuum.py
Mixture = tuple[tuple[Gas, float], ...]  # each gas with its share by volume
AIR: Mixture = ((GASES["air"], 1.0),)


@dataclass(frozen=True)
class Gap:
    thickness_m: float
    gases: Mixture = AIR

    def __post_init__(self) -> None:
        require_range("the gap's thickness", self.thickness_m * 1e3, 1e-3, 5000, " mm")
        shares = [share for _, share in self.gases]
        if not shares or not min(shares) > 0 or abs(sum(shares) - 1) > 0.011:
            raise InputError(f"the gas shares add up to {sum(shares):g}. Give positive fractions that add up to 1.")

    @property
    def is_vacuum(self) -> bool:
        return self.gases[0][0].name == VACUUM

    @property
    def name(self) -> str:
        pure = len(self.gases) == 1
        gases = ", ".join(gas.name if pure else f"{share:.0%} {gas.name}" for gas, share in self.gases)
        return f"{self.thickness_m * 1e3:g} mm {gases}"
