"""All the catalogue's build-ups of about one U, rated at once, as arrays with a row for each.

To be quick, the optics use a sample of the wavelengths.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ..glazing.panes import Pane, Spectrum
from ..glazing.spectra import SOLAR_E891, SOLAR_ISO9845, VISIBLE_D65, WAVELENGTH_UM, Array
from ..optics.layers import Response, absorbed_by, gap_fluxes
from ..optics.pane import NORMAL, structure_response
from ..rating.iso15099 import NFRC_SUMMER
from .catalogue import FILLS, BuildUp, catalogue
from .coatings import Coating
from .nominal import MOST_PANES, Fills, Panes, inward_shares, settled_resistances, u_value
from .sheets import CatalogueSheet

# Closest where a coating's edge or a tint's colour changes fastest.
_SAMPLE_UM = (0.31, 0.34, 0.37, 0.4, 0.43, 0.47, 0.5, 0.53, 0.56, 0.59, 0.62, 0.65, 0.68, 0.71, 0.75, 0.8, 0.86, 0.94,
              1.04, 1.16, 1.3, 1.55, 1.75, 2.1, 2.5)  # fmt: skip
_SAMPLE = np.searchsorted(WAVELENGTH_UM, _SAMPLE_UM).clip(max=WAVELENGTH_UM.size - 1)
_SHARES = np.array([np.interp(WAVELENGTH_UM, WAVELENGTH_UM[_SAMPLE], unit) for unit in np.eye(_SAMPLE.size)])
_SOLAR, _NFRC_SOLAR, _VISIBLE = (_SHARES @ weights for weights in (SOLAR_ISO9845, SOLAR_E891, VISIBLE_D65))
_BAND_RATIO = 1.11  # between the middles of two screens; each reaches to the middles of its neighbours
_TYPICAL_ALPHA = np.array([0.4, 0.04, 0.02, 0.0])  # warms the panes for a first estimate of the SHGC


class Optics(NamedTuple):
    """A row for each stack of panes; α and β - α/2 have a column for each pane. The last is in NFRC's sun."""

    tau: Array
    tau_visible: Array
    alpha: Array
    moment_excess: Array


@cache
def _sampled(coating: Coating) -> Array:
    return np.array([coating.spectrum.t, coating.spectrum.r_front, coating.spectrum.r_back])[:, _SAMPLE]


def _alike_responses(sheets: Sequence[CatalogueSheet]) -> list[Array]:
    """For sheets that differ only in which coatings they have.

    Wavelengths are solved apart, so the sheets are laid end to end as one pane with a long spectrum.
    """
    at = np.tile(_SAMPLE, len(sheets))
    plies = tuple(replace(x, index=x.index[at], absorption_per_m=x.absorption_per_m[at]) for x in sheets[0].plies)
    front, *others = (
        Spectrum(*np.hstack([_sampled(x) for x in coatings])) if coatings[0] else None
        for coatings in zip(*(sheet.coatings for sheet in sheets), strict=True)
    )
    response = structure_response(Pane("", plies, (front and front.flipped(), *others)), NORMAL)
    return [x[..., 0, 0, :].reshape(*x.shape[:-3], len(sheets), _SAMPLE.size) for x in vars(response).values()]


def _responses(sheets: Sequence[CatalogueSheet]) -> Response:
    """At normal incidence, as [sheet, wavelength]."""
    alike: dict[object, list[int]] = {}
    for i, sheet in enumerate(sheets):
        alike.setdefault((sheet.glass, *map(bool, sheet.coatings)), []).append(i)
    parts = [_alike_responses([sheets[i] for i in members]) for members in alike.values()]
    order = np.argsort(np.concatenate(list(alike.values())))
    return Response(*(np.concatenate(values, axis=-2)[..., order, :] for values in zip(*parts, strict=True)))


def _optics(responses: Response, outers: Array, inners: Sequence[int]) -> Optics:
    layers = [Response(*(x[..., at, :] for x in vars(responses).values())) for at in (outers, *([i] for i in inners))]
    ingoing, outgoing = gap_fluxes(layers, front=1.0)
    absorbed = np.zeros((2, outers.size, MOST_PANES))
    for i, (alpha, beta) in enumerate(absorbed_by(layers, ingoing, outgoing)):
        absorbed[..., i] = alpha @ _SOLAR, (beta - alpha / 2) @ _NFRC_SOLAR
    return Optics(ingoing[-1] @ _SOLAR, ingoing[-1] @ _VISIBLE, *absorbed)


class _Rows(NamedTuple):
    """Each build-up's place in the catalogue and in its series, its chain of resistances, and its rarity."""

    series: Array
    outer: Array
    fill: Array
    chain: Array
    rarity: Array


class _Chains(NamedTuple):
    """Build-ups that differ only in their optics share a chain."""

    panes: Panes
    fills: Fills

    def take(self, chains: Array) -> _Chains:
        return _Chains(Panes(*(x[chains] for x in self.panes)), Fills(*(x[chains] for x in self.fills)))


@cache
def _whole_catalogue() -> tuple[_Rows, _Chains, Array]:
    """Every build-up, the chains, and the U of each chain."""
    twins: dict[object, CatalogueSheet] = {}
    twin = cache(lambda x: twins.setdefault((*(ply.thickness_m for ply in x.plies), x.emissivities), x))
    pane, rarity = cache(CatalogueSheet.pane), cache(attrgetter("rarity"))
    rows, panes = [], []
    fills: list[int] = []
    for i, series in enumerate(catalogue()):
        kinds: dict[CatalogueSheet, int] = {}
        kind = np.array([kinds.setdefault(twin(x), len(kinds)) for x in series.outers])
        outer, fill = np.indices((len(series.outers), len(series.fills))).reshape(2, -1)
        rarities = np.add.outer([rarity(x) for x in series.outers], [x.rarity for x in series.fills]).ravel()
        rarities += series.rarity + sum(x.rarity for x in series.inners)
        chain = len(fills) + kind[outer] * len(series.fills) + fill
        rows.append(_Rows(np.full_like(outer, i), outer, fill, chain, rarities))
        panes.append(np.repeat(Panes.of([[*map(pane, (x, *series.inners))] for x in kinds]), len(series.fills), axis=1))
        fills += [FILLS.index(x) for x in series.fills] * len(kinds)
    chains = _Chains(Panes(*np.hstack(panes)), Fills(*(x[fills] for x in Fills.of([fill.gap for fill in FILLS]))))
    return _Rows(*map(np.concatenate, zip(*rows, strict=True))), chains, u_value(*chains)


def _stacks(rows: _Rows) -> tuple[Array, Optics]:
    """Build-ups that differ only in their fill share a stack of panes. Returns each row's, and their optics."""
    is_first = np.diff(rows.series, prepend=-1).astype(bool) | np.diff(rows.outer, prepend=-1).astype(bool)
    number: dict[CatalogueSheet, int] = {}
    layouts = []
    for i in np.unique(rows.series):
        series = catalogue()[i]
        outers = [series.outers[j] for j in rows.outer[is_first & (rows.series == i)].tolist()]
        layouts.append([[number.setdefault(x, len(number)) for x in part] for part in (outers, series.inners)])
    responses = _responses(list(number))
    optics = [_optics(responses, np.array(outers), inners) for outers, inners in layouts]
    return np.cumsum(is_first) - 1, Optics(*map(np.concatenate, zip(*optics, strict=True)))


class Screening:
    """The build-ups whose U lies between two values, with `u_w_m2k`, `rough_shgc`, `tau_visible` and `rarity`."""

    def __init__(self, lowest_w_m2k: float, highest_w_m2k: float) -> None:
        rows, self._chains, u_w_m2k = _whole_catalogue()
        is_used = (u_w_m2k >= lowest_w_m2k) & (u_w_m2k <= highest_w_m2k)
        kept = np.flatnonzero(is_used[rows.chain])
        self._rows = _Rows(*(x[kept] for x in rows))
        self._stack, self._optics = _stacks(self._rows)
        self.u_w_m2k, self.rarity = u_w_m2k[self._rows.chain], self._rows.rarity
        self.tau_visible = self._optics.tau_visible[self._stack]

        used = self._chains.take(is_used)
        shares = np.zeros((is_used.size, MOST_PANES))
        alpha = _TYPICAL_ALPHA * (used.panes.resistance_m2k_w > 0)
        shares[is_used] = inward_shares(settled_resistances(*used, NFRC_SUMMER, alpha))
        inward = (self._optics.alpha[self._stack] * shares[self._rows.chain]).sum(axis=1)
        self.rough_shgc = self._optics.tau[self._stack] + inward

    def build_up(self, row: int) -> BuildUp:
        series = catalogue()[self._rows.series[row]]
        return BuildUp((series.outers[self._rows.outer[row]], *series.inners), series.fills[self._rows.fill[row]])

    def in_sun(self, rows: Array) -> tuple[Array, Array]:
        """The SHGC of these build-ups, and their uniform less exact g to first order, which ranks them."""
        tau, _, alpha, moment_excess = (x[self._stack[rows]] for x in self._optics)
        panes, fills = self._chains.take(self._rows.chain[rows])
        steps = settled_resistances(panes, fills, NFRC_SUMMER, alpha)
        excess = (moment_excess * panes.resistance_m2k_w).sum(axis=1) / steps.sum(axis=1)
        return tau + (alpha * inward_shares(steps)).sum(axis=1), excess


@cache
def _band(number: int) -> Screening:
    return Screening(_BAND_RATIO ** (number - 1), _BAND_RATIO ** (number + 1))


def screen(u_w_m2k: float) -> Screening:
    """At least the build-ups within 5 % of this U, or of the nearest U that the catalogue has."""
    known = _whole_catalogue()[2]
    return _band(round(math.log(np.clip(u_w_m2k, known.min(), known.max()), _BAND_RATIO)))
