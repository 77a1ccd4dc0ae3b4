"""The figures of a build-up with trial coatings, for many trials at once.

A trial is a row of numbers: seven for each coating, then one for each kind of ply in each pane. They are logits and
logarithms, so that any row is a glazing that can exist.
The optics takes the trials along the axis that is otherwise for angles.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit  # type: ignore[import-untyped, unused-ignore]

from ..glazing.panes import INTERLAYERS, Pane, Ply, Spectrum
from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..optics.pane import NORMAL
from ..optics.system import SpectralStack
from ..rating.standards import Standard
from .coatings import Band, Coating, Recipe, recipe_spectrum

PER_COATING = 7
# How far one maker's coating is from its family's, as a standard deviation. For each band: its transmittance, the share
# of the rest that it reflects, and how much more of that to the glass than to the air. Then the edge between the bands.
_COATING_SPREAD = (0.6, 1.0, 0.5, 0.8, 0.8, 0.4, 0.08)
# The typical absorption of a ply over that of the built-in one, and the standard deviation of its logarithm. Coatings
# are often laid on glass with less iron.
_PLAIN, _UNDER_A_COATING, _TINTED = (0.95, 0.3), (0.7, 0.6), (1.0, 0.35)
_DYE = (0.01, 1.5)  # likewise, the optical depth that a colour adds to an interlayer


class Place(NamedTuple):
    pane: int
    interface: int


def _band_numbers(band: Band) -> list[float]:
    t = np.clip(band.t, 0.01, 0.98)
    to_glass, to_air = (logit(np.clip(r / (1 - t), 0.05, 0.97)) for r in band[1:])
    return [logit(t), (to_glass + to_air) / 2, (to_glass - to_air) / 2]


def _band(numbers: Array) -> Band:
    t, mean, difference = numbers
    return Band(expit(t), expit(-t) * expit(mean + difference), expit(-t) * expit(mean - difference))


@cache
def numbers_of(coating: Coating) -> list[float]:
    recipe = coating.recipe
    return [*_band_numbers(recipe.visible), *_band_numbers(recipe.infrared), np.log(recipe.edge_um)]


def _is_open(pane: Pane) -> bool:
    """Whether its glass is known by name only, and not measured."""
    return not any(pane.coatings) and pane.beta_over_alpha is None and not pane.basis.startswith("From the measured")


def _likely_scale(ply: Ply, *, is_coated: bool) -> tuple[float, float]:
    if ply.name != "clear":
        return _DYE if ply.name in INTERLAYERS else _TINTED
    return _UNDER_A_COATING if is_coated else _PLAIN


def _scaled(ply: Ply, scale: Array) -> Ply:
    is_dyed = ply.name in INTERLAYERS
    return replace(
        ply,
        absorption_per_m=ply.absorption_per_m + scale / ply.thickness_m if is_dyed else ply.absorption_per_m * scale,
    )


class TrialGlazing:
    """A build-up, and the places of its coatings."""

    def __init__(self, bare: Glazing, places: Sequence[Place], standard: Standard) -> None:
        self.bare, self.places, self._standard = bare, places, standard
        coated = {place.pane for place in places}
        self._plies = {
            (i, ply.name): _likely_scale(ply, is_coated=i in coated)
            for i, pane in enumerate(bare.panes)
            for ply in pane.plies
            if _is_open(pane)
        }
        self.spread = np.array([*_COATING_SPREAD * len(places), *(spread for _, spread in self._plies.values())])

    def typical(self, coatings: Sequence[Coating]) -> Array:
        plies = (np.log(typical) for typical, _ in self._plies.values())
        return np.array([*(x for coating in coatings for x in numbers_of(coating)), *plies])

    def ply_scales(self, trials: Array) -> dict[tuple[int, str], Array]:
        """By pane and kind of ply."""
        return dict(zip(self._plies, np.exp(np.minimum(trials.T[PER_COATING * len(self.places) :], 5)), strict=True))

    def _spectra(self, trials: Array, shapes: Array) -> list[Spectrum]:
        spectra = []
        for i, place in enumerate(self.places):
            numbers = trials[..., PER_COATING * i : PER_COATING * (i + 1)].T[..., None]
            steepness, ultraviolet_um = shapes[..., i, :].T[..., None]
            edge_um = np.exp(np.clip(numbers[6], -1, 1))
            spectrum = recipe_spectrum(
                Recipe(_band(numbers[:3]), _band(numbers[3:6]), edge_um, steepness, ultraviolet_um, 0)
            )
            spectra.append(spectrum if place.interface else spectrum.flipped())
        return spectra

    def panes(self, trials: Array, shapes: Array) -> list[Pane]:
        """Of one trial, or of many. `shapes` is from `shapes_of`, for all of them or for each."""
        scales, panes = self.ply_scales(trials), []
        spectra = dict(zip(self.places, self._spectra(trials, shapes), strict=True))
        for i, pane in enumerate(self.bare.panes):
            plies = tuple(_scaled(x, scales[i, x.name][..., None]) if _is_open(pane) else x for x in pane.plies)
            coatings = tuple(spectra.get(Place(i, at), own) for at, own in enumerate(pane.coatings))
            panes.append(replace(pane, plies=plies, coatings=coatings))
        return panes

    def figures(self, trials: Array, shapes: Array, inward: Array) -> Array:
        """[trial, figure]: the OPTICAL_FIGURES, then each pane's α, then each one's β.

        `inward` is the share of each pane's absorbed heat that reaches the room.
        """
        stack = SpectralStack(self.bare.with_panes(self.panes(trials, shapes)), NORMAL, with_diffuse=False)
        solar, visible = stack.beam(self._standard.solar), stack.beam(self._standard.visible)
        alpha, beta = np.transpose(solar.absorbed, (1, 0, 2))
        g = solar.transmitted + inward @ alpha
        columns = g, visible.transmitted, solar.transmitted, solar.reflected, visible.reflected, *alpha, *beta
        return np.broadcast_to(np.transpose(columns), (len(trials), len(columns)))


def shapes_of(coatings: Sequence[Coating]) -> Array:
    """[coating, 2]: what the fit leaves as the family has it."""
    return np.reshape([(x.recipe.steepness, x.recipe.ultraviolet_um) for x in coatings], (-1, 2))
