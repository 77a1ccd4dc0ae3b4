"""A pane and its parts. Spectral values are arrays on `spectra.WAVELENGTH_UM`; the front faces outdoors."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ..errors import InputError, choose, require_range
from ..notes import Note
from .spectra import WAVELENGTH_UM, Array, on_grid, read_table

GLASSES = ("low-iron", "clear", "green", "bronze", "grey")
GLASS_CONDUCTIVITY_W_MK = 1.0
GLASS_DENSITY_KG_M3 = 2500.0
GLASS_SPECIFIC_HEAT_J_KGK = 750.0
GLASS_EMISSIVITY = 0.84

# Conductivity, density and specific heat. PVB's conductivity is from Powles et al.; the rest are typical.
INTERLAYERS = {"pvb": (0.212, 1070.0, 2000.0), "eva": (0.34, 950.0, 2100.0)}


@dataclass(frozen=True, eq=False)
class Ply:
    """A homogeneous sheet that absorbs by Bouguer's law."""

    name: str
    thickness_m: float
    index: Array
    absorption_per_m: Array
    conductivity_w_mk: float = GLASS_CONDUCTIVITY_W_MK
    density_kg_m3: float = GLASS_DENSITY_KG_M3
    specific_heat_j_kgk: float = GLASS_SPECIFIC_HEAT_J_KGK

    def __post_init__(self) -> None:
        require_range("the thickness", self.thickness_m * 1e3, 1e-4, 500, " mm")
        require_range("the conductivity", self.conductivity_w_mk, 1e-3, 1e4, " W/mK")
        require_range("the density", self.density_kg_m3, 0, 25000, " kg/m³")
        require_range("the specific heat", self.specific_heat_j_kgk, 0, 10000, " J/kgK")

    @property
    def resistance_m2k_w(self) -> float:
        return self.thickness_m / self.conductivity_w_mk

    @property
    def optical_depth(self) -> Array:
        return self.absorption_per_m * self.thickness_m


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Transmittance and both reflectances at normal incidence, of a whole pane or of one coated interface."""

    t: Array
    r_front: Array
    r_back: Array

    def __post_init__(self) -> None:
        values = np.array([self.t, self.r_front, self.r_back])
        if not (values.min() >= 0 and (values[0] + values[1:]).max() <= 1 + 1e-9):
            raise InputError("transmittance and reflectance must not be negative, or add up to more than 1.")

    @classmethod
    def grey(cls, t: float, r_front: float, r_back: float) -> Spectrum:
        return cls(*(np.full(WAVELENGTH_UM.size, float(value)) for value in (t, r_front, r_back)))

    def flipped(self) -> Spectrum:
        return Spectrum(self.t, self.r_back, self.r_front)


@dataclass(frozen=True, eq=False)
class StatedOptics:
    """How much a pane transmits and reflects according to someone else, as [angle, wavelength] tables.

    A pane that has these takes from its plies and coatings only where the heat goes.
    """

    cos_incidence: Array
    t: Array
    r_front: Array
    r_back: Array
    is_grey: bool


@dataclass(frozen=True, eq=False)
class Pane:
    """Plies in optical contact, with a coating or None at each of their interfaces, outer faces included."""

    name: str
    plies: tuple[Ply, ...]
    coatings: tuple[Spectrum | None, ...]
    emissivity_front: float = GLASS_EMISSIVITY
    emissivity_back: float = GLASS_EMISSIVITY
    infrared_transmittance: float = 0.0
    stated: StatedOptics | None = None
    beta_over_alpha: float | None = None
    basis: str = "Calculated from its plies."  # how β was found
    alternatives: tuple[Pane, ...] = ()  # other structures that fit the same data; they span β's range
    notes: tuple[Note, ...] = ()  # a blank subject stands for the pane's name

    def __post_init__(self) -> None:
        if not self.plies or len(self.coatings) != len(self.plies) + 1:
            raise InputError("a pane needs at least one ply, and one more interface than it has plies.")
        require_range("the infrared transmittance", self.infrared_transmittance, 0, 1)
        opaque_share = 1 - self.infrared_transmittance + 1e-9
        require_range("the front emissivity", self.emissivity_front, 0, opaque_share)
        require_range("the back emissivity", self.emissivity_back, 0, opaque_share)
        if self.beta_over_alpha is not None:
            require_range("beta_over_alpha", self.beta_over_alpha, 0, 1)

    @classmethod
    def uncoated(cls, *plies: Ply) -> Pane:
        name = " + ".join(f"{ply.thickness_m * 1e3:g} mm {ply.name}" for ply in plies)
        return cls(name, plies, (None,) * (len(plies) + 1))

    @property
    def thickness_m(self) -> float:
        return sum(ply.thickness_m for ply in self.plies)

    @property
    def resistance_m2k_w(self) -> float:
        return sum(ply.resistance_m2k_w for ply in self.plies)

    @property
    def interfaces(self) -> Array:
        """Depth of each interface, as a share of the pane's thermal resistance."""
        resistance = np.cumsum([0, *(ply.resistance_m2k_w for ply in self.plies)])
        return resistance / resistance[-1]

    @property
    def interlayers(self) -> list[int]:
        """The positions of the plastic plies that have glass on both sides."""
        glass_at = [i for i, ply in enumerate(self.plies) if ply.name not in INTERLAYERS]
        return [i for i in range(min(glass_at, default=0), max(glass_at, default=0)) if i not in glass_at]

    @property
    def all_notes(self) -> list[Note]:
        """How β was found, and the notes on its data."""
        basis = Note("beta_guessed" if self.alternatives else "beta_basis", "", self.basis)
        return [note.about(note.subject or self.name) for note in (basis, *self.notes)]

    def flipped(self) -> Pane:
        return replace(
            self,
            plies=self.plies[::-1],
            coatings=tuple(coating and coating.flipped() for coating in self.coatings[::-1]),
            emissivity_front=self.emissivity_back,
            emissivity_back=self.emissivity_front,
            stated=self.stated and replace(self.stated, r_front=self.stated.r_back, r_back=self.stated.r_front),
            beta_over_alpha=None if self.beta_over_alpha is None else 1 - self.beta_over_alpha,
            basis=f"{self.basis} The pane is then flipped.",
            alternatives=tuple(pane.flipped() for pane in self.alternatives),
        )

    def resized(self, thickness_m: float, resistance_m2k_w: float) -> Pane:
        """The same optics and relative depths, with this overall thickness and thermal resistance."""
        stretch = thickness_m / self.thickness_m
        conduct = stretch * self.resistance_m2k_w / resistance_m2k_w
        plies = tuple(
            replace(
                ply,
                thickness_m=ply.thickness_m * stretch,
                absorption_per_m=ply.absorption_per_m / stretch,
                conductivity_w_mk=ply.conductivity_w_mk * conduct,
            )
            for ply in self.plies
        )
        return replace(self, plies=plies)


@cache
def _optical_constants(medium: str) -> tuple[Array, Array]:
    """Index and absorption coefficient a = 4πk/λ. Below the table's first wavelength its values are held."""
    wavelength_um, n, k = read_table(f"medium_{medium}")
    return on_grid(wavelength_um, n), 4 * np.pi * on_grid(wavelength_um, k) / (WAVELENGTH_UM * 1e-6)


def glass(name: str, thickness_m: float) -> Ply:
    """A ply of one of Rubin's five soda-lime glasses."""
    name = choose("glass", name.lower().replace("gray", "grey"), GLASSES)
    return Ply(name, thickness_m, *_optical_constants(name))


def interlayer(name: str, thickness_m: float) -> Ply:
    """A ply of laminating film. There is no open table for PVB, so both kinds have EVA's optics."""
    name = choose("interlayer", name, INTERLAYERS)
    return Ply(name, thickness_m, *_optical_constants("eva"), *INTERLAYERS[name])
