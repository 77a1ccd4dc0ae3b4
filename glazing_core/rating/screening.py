"""The whole catalogue rated at once, as arrays with a row for each build-up.

To be quick, the optics use a sample of the wavelengths. The figures are within 0.003 of `nominal_figures`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from ..glazing.panes import Pane, Spectrum
from ..glazing.spectra import SOLAR_ISO9845, VISIBLE_D65, WAVELENGTH_UM, Array
from ..optics.layers import Response, absorbed_by, gap_fluxes
from ..optics.pane import NORMAL, structure_response
from .catalogue import FILLS, BuildUp, Series, Sheet, catalogue
from .coatings import Coating
from .iso15099 import NFRC_SUMMER
from .nominal import MOST_PANES, Fills, Panes, inward_shares, settled_resistances, u_value

# Closest where a coating's edge or a tint's colour changes fastest.
_SAMPLE_UM = (0.32, 0.36, 0.39, 0.42, 0.46, 0.5, 0.53, 0.56, 0.59, 0.62, 0.66, 0.7, 0.74, 0.79, 0.86, 0.96, 1.1, 1.3,
              1.6, 2.0, 2.5)  # fmt: skip
_SAMPLE = np.searchsorted(WAVELENGTH_UM, _SAMPLE_UM).clip(max=WAVELENGTH_UM.size - 1)
_SHARES = np.array([np.interp(WAVELENGTH_UM, WAVELENGTH_UM[_SAMPLE], unit) for unit in np.eye(_SAMPLE.size)])
_SOLAR, _VISIBLE = _SHARES @ SOLAR_ISO9845, _SHARES @ VISIBLE_D65
_TYPICAL_ALPHA = np.array([0.4, 0.04, 0.02, 0.0])  # warms the panes for a first estimate of the SHGC


class Optics(NamedTuple):
    """A row for each stack of panes; α and β have a column for each pane."""

    tau: Array
    tau_visible: Array
    alpha: Array
    beta: Array


@cache
def _sampled(coating: Coating) -> Array:
    return np.array([coating.spectrum.t, coating.spectrum.r_front, coating.spectrum.r_back])[:, _SAMPLE]


def _alike_responses(sheets: Sequence[Sheet]) -> list[Array]:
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


def _responses(sheets: Sequence[Sheet]) -> Response:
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
    for i, quantities in enumerate(absorbed_by(layers, ingoing, outgoing)):
        absorbed[..., i] = quantities @ _SOLAR
    return Optics(ingoing[-1] @ _SOLAR, ingoing[-1] @ _VISIBLE, *absorbed)


def _thermal_twins(sheets: Sequence[Sheet]) -> Array:
    """For each sheet, the first one that has its resistance and emissivities."""
    first: dict[object, int] = {}
    return np.array(
        [first.setdefault((*(p.thickness_m for p in x.plies), x.emissivities), i) for i, x in enumerate(sheets)]
    )


class _Rows(NamedTuple):
    """Where each build-up's parts are: in the catalogue, in its series, and among the stacks and the chains."""

    series: Array
    outer: Array
    fill: Array
    stack: Array
    chain: Array
    rarity: Array


@dataclass(frozen=True)
class Screen:
    """Build-ups that differ only in their fill share a stack. Those that conduct alike share a chain."""

    series: tuple[Series, ...]
    rows: _Rows
    optics: Optics
    panes: Panes
    fills: Fills
    u_w_m2k: Array
    rough_shgc: Array  # within 0.03
    tau_visible: Array

    def build_up(self, row: int) -> BuildUp:
        series = self.series[self.rows.series[row]]
        return BuildUp((series.outers[self.rows.outer[row]], *series.inners), series.fills[self.rows.fill[row]])

    def in_sun(self, rows: Array) -> tuple[Array, Array]:
        """The SHGC of these build-ups, and their uniform less exact g."""
        tau, _, alpha, beta = (x[self.rows.stack[rows]] for x in self.optics)
        chains = self.rows.chain[rows]
        panes, fills = Panes(*(x[chains] for x in self.panes)), Fills(*(x[chains] for x in self.fills))
        steps = settled_resistances(panes, fills, NFRC_SUMMER, alpha)
        excess = ((beta - alpha / 2) * panes.resistance_m2k_w).sum(axis=1) / steps.sum(axis=1)
        return tau + (alpha * inward_shares(steps)).sum(axis=1), excess


@cache
def screen() -> Screen:
    sheets = list(dict.fromkeys(sheet for x in catalogue() for sheet in (*x.outers, *x.inners)))
    number = {sheet: i for i, sheet in enumerate(sheets)}
    responses, twins, rarities = _responses(sheets), _thermal_twins(sheets), np.array([x.rarity for x in sheets])
    pane = cache(lambda i: sheets[i].pane())
    rows, optics, panes, fills = [], [], [], []
    stack_count = chain_count = 0
    for i, series in enumerate(catalogue()):
        outers, inners = np.array([number[x] for x in series.outers]), [number[x] for x in series.inners]
        optics.append(_optics(responses, outers, inners))
        kinds, kind = np.unique(twins[outers], return_inverse=True)
        panes.append(np.repeat(Panes.of([[*map(pane, (x, *inners))] for x in kinds]), len(series.fills), axis=1))
        fills.append(np.tile([FILLS.index(x) for x in series.fills], kinds.size))
        outer, fill = np.indices((outers.size, len(series.fills))).reshape(2, -1)
        rarity = rarities[outers][outer] + np.array([x.rarity for x in series.fills])[fill]
        rarity += series.rarity + rarities[inners].sum()
        chain = chain_count + kind[outer] * len(series.fills) + fill
        rows.append(_Rows(np.full_like(outer, i), outer, fill, stack_count + outer, chain, rarity))
        stack_count, chain_count = stack_count + outers.size, chain_count + fills[-1].size
    return _rated(
        _Rows(*map(np.concatenate, zip(*rows, strict=True))),
        Optics(*map(np.concatenate, zip(*optics, strict=True))),
        Panes(*np.concatenate(panes, axis=1)),
        Fills(*(x[np.concatenate(fills)] for x in Fills.of([fill.gap for fill in FILLS]))),
    )


def _rated(rows: _Rows, optics: Optics, panes: Panes, fills: Fills) -> Screen:
    shares = inward_shares(settled_resistances(panes, fills, NFRC_SUMMER, _TYPICAL_ALPHA * (panes[0] > 0)))
    shgc = optics.tau[rows.stack] + np.einsum("ij,ij->i", optics.alpha[rows.stack], shares[rows.chain])
    u_w_m2k = u_value(panes, fills)[rows.chain]
    return Screen(catalogue(), rows, optics, panes, fills, u_w_m2k, shgc, optics.tau_visible[rows.stack])
