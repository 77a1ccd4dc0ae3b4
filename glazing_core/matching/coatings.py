"""The families of coatings that makers sell, each in grades from its clearest to its darkest.

The figures are rounded from measured products; docs/simple-glazing.md names them, and says which are judgement.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..glazing.panes import Spectrum
from ..glazing.spectra import WAVELENGTH_UM

_ULTRAVIOLET_STEEPNESS = 15  # as in the measured silver coatings
_EMISSIVITY_STEP = 0.04  # between grades; it moves a single pane's U by 4 % at most


class Band(NamedTuple):
    """What the coated interface alone transmits, and reflects to the glass and to the air."""

    t: float
    r_glass: float
    r_air: float


class Recipe(NamedTuple):
    """A visible and an infrared band, with an edge between them. Below `ultraviolet_um` the coating absorbs."""

    visible: Band
    infrared: Band
    edge_um: float
    steepness: float
    ultraviolet_um: float
    emissivity: float


def recipe_spectrum(x: Recipe) -> Spectrum:
    """With the glass in front. The recipe's numbers may be columns, for many coatings at once."""
    share = 1 / (1 + (WAVELENGTH_UM / x.edge_um) ** x.steepness)
    t, r_glass, r_air = (a * share + b * (1 - share) for a, b in zip(x.visible, x.infrared, strict=True))
    return Spectrum(t / (1 + (x.ultraviolet_um / WAVELENGTH_UM) ** _ULTRAVIOLET_STEEPNESS), r_glass, r_air)


@dataclass(frozen=True, eq=False)
class Coating:
    """`rarity` is explained in catalogue.py."""

    name: str
    recipe: Recipe
    rarity: float

    @cached_property
    def spectrum(self) -> Spectrum:
        return recipe_spectrum(self.recipe)


def _between(first: Recipe, last: Recipe, share: float) -> Recipe:
    def mixed(a: float, b: float) -> float:
        return a + share * (b - a)

    emissivity = first.emissivity
    if last.emissivity != emissivity:
        emissivity = round(_EMISSIVITY_STEP * round(mixed(emissivity, last.emissivity) / _EMISSIVITY_STEP), 2)
    return Recipe(
        visible=Band(*map(mixed, first.visible, last.visible)),
        infrared=Band(*map(mixed, first.infrared, last.infrared)),
        edge_um=mixed(first.edge_um, last.edge_um),
        steepness=mixed(first.steepness, last.steepness),
        ultraviolet_um=mixed(first.ultraviolet_um, last.ultraviolet_um),
        emissivity=emissivity,
    )


def _grades(name: str, first: Recipe, last: Recipe, count: int, rarity: float) -> tuple[Coating, ...]:
    return tuple(Coating(name, _between(first, last, share), rarity) for share in np.linspace(0, 1, count).tolist())


def _in_between(first: Coating, last: Coating) -> Iterator[Coating]:
    """Each maker's silver has its edge somewhere else. These take the name and emissivity of the nearer typical one."""
    for share in (0.2, 0.4, 0.6, 0.8):
        nearer = first if share < 0.5 else last
        recipe = _between(first.recipe, last.recipe, share)._replace(emissivity=nearer.recipe.emissivity)
        yield Coating(nearer.name, recipe, nearer.rarity + 0.3)


def _dimmed(clearest: Coating) -> tuple[Coating, ...]:
    """Solar-control versions of a silver coating: a metal layer in it absorbs, or reflects, part of the light."""
    kinds = (("darkened", Band(0.15, 0.18, 0.08), 1.0), ("reflective", Band(0.15, 0.50, 0.30), 1.5))
    return tuple(
        coating
        for word, darkest, rarity in kinds
        for coating in _grades(
            f"{word} {clearest.name}",
            clearest.recipe,
            clearest.recipe._replace(visible=darkest),
            count=17,
            rarity=clearest.rarity + rarity,
        )[1:]
    )


# Soft coatings: sputtered silver, which must be sealed in a gap or a laminate.
HIGH_GAIN_SILVER = Coating(
    "high-gain single-silver low-e", Recipe(Band(0.94, 0.04, 0.03), Band(0.06, 0.80, 0.84), 1.31, 5.5, 0.36, 0.07), 0.5
)
SINGLE_SILVER = Coating(
    "single-silver low-e", Recipe(Band(0.96, 0.01, 0.01), Band(0.05, 0.88, 0.88), 1.01, 5.5, 0.36, 0.04), 0.0
)
DOUBLE_SILVER = Coating(
    "double-silver low-e", Recipe(Band(0.88, 0.02, 0.02), Band(0.02, 0.90, 0.93), 0.775, 11, 0.385, 0.035), 0.0
)
TRIPLE_SILVER = Coating(
    "triple-silver low-e", Recipe(Band(0.79, 0.04, 0.03), Band(0.0, 0.97, 0.95), 0.705, 17, 0.40, 0.02), 0.5
)
_TYPICAL_SILVERS = (HIGH_GAIN_SILVER, SINGLE_SILVER, DOUBLE_SILVER, TRIPLE_SILVER)
CLEAREST_SILVERS = (*_TYPICAL_SILVERS, *(x for pair in pairwise(_TYPICAL_SILVERS) for x in _in_between(*pair)))
DIMMED_SILVERS = tuple(grade for typical in _TYPICAL_SILVERS for grade in _dimmed(typical))
SILVERS = CLEAREST_SILVERS + DIMMED_SILVERS

# Hard coatings: tin oxide, mostly laid on the hot ribbon. A thinner layer has a higher emissivity.
_TIN_OXIDE = Recipe(Band(0.89, 0.08, 0.07), Band(0.04, 0.55, 0.62), 1.62, 7, 0.33, 0.16)
_THIN_TIN_OXIDE = Recipe(Band(0.92, 0.07, 0.07), Band(0.85, 0.06, 0.06), 1.62, 7, 0.33, 0.76)
PYROLYTIC = Coating("pyrolytic low-e", _TIN_OXIDE, 0.5)
ROOM_SIDE = Coating("room-side low-e", Recipe(Band(0.94, 0.04, 0.04), Band(0.08, 0.66, 0.66), 1.5, 6, 0.28, 0.15), 1.0)
TIN_OXIDES = (PYROLYTIC, ROOM_SIDE, *_grades("thin pyrolytic low-e", _TIN_OXIDE, _THIN_TIN_OXIDE, 16, 2.5)[1:])
SOLAR_TIN_OXIDES = _grades(
    "pyrolytic solar-control low-e",
    _TIN_OXIDE._replace(visible=Band(0.74, 0.07, 0.08), edge_um=1.3, steepness=4),
    _TIN_OXIDE._replace(visible=Band(0.54, 0.05, 0.09), edge_um=1.1, steepness=4, emissivity=0.2),
    count=5,
    rarity=1.5,
)

# A hard mirror of silicon or metal oxide, which stands the weather and hardly lowers the emissivity.
OXIDES = _grades(
    "pyrolytic reflective",
    Recipe(Band(0.70, 0.28, 0.29), Band(0.82, 0.16, 0.17), 0.8, 5, 0.36, 0.84),
    Recipe(Band(0.30, 0.53, 0.55), Band(0.72, 0.25, 0.25), 0.8, 5, 0.40, 0.84),
    count=9,
    rarity=1.0,
)

# Sputtered steel, chromium or titanium nitride, which stand room air. A darker one has a lower emissivity.
_THIN_METAL = Recipe(Band(0.70, 0.08, 0.12), Band(0.68, 0.08, 0.13), 0.8, 4, 0.33, 0.80)
_STEEL = Recipe(Band(0.22, 0.24, 0.32), Band(0.19, 0.28, 0.40), 0.8, 4, 0.33, 0.56)
_THICK_STEEL = Recipe(Band(0.08, 0.44, 0.36), Band(0.07, 0.42, 0.60), 0.8, 4, 0.33, 0.40)
_NITRIDE = Recipe(Band(0.24, 0.15, 0.34), Band(0.25, 0.19, 0.42), 0.8, 4, 0.33, 0.56)
_THICK_NITRIDE = Recipe(Band(0.12, 0.29, 0.43), Band(0.12, 0.33, 0.55), 0.8, 4, 0.33, 0.40)
METALS = (
    *_grades("metallic solar-control", _THIN_METAL, _STEEL, 14, 1.5),
    *_grades("metallic solar-control", _STEEL, _THICK_STEEL, 7, 1.5)[1:],
    *_grades("metal-nitride solar-control", _THIN_METAL, _NITRIDE, 10, 1.5)[6:],
    *_grades("metal-nitride solar-control", _NITRIDE, _THICK_NITRIDE, 5, 1.5)[1:],
)
