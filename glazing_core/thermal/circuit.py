"""From a glazing to its heat paths."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..glazing.gaps import Gap
from ..glazing.panes import Pane
from ..glazing.shades import Shade
from ..glazing.spectra import Array
from ..glazing.unit import Glazing, Mounting
from ..optics.shades import air_permeability, infrared_sheet
from . import conduction
from .gas import NusseltTable, gap_parameters, mixture_properties
from .runtime import cavity
from .runtime.tables import INDOORS, OUTDOORS, STEFAN_BOLTZMANN, Circuit


@dataclass(frozen=True)
class Layout:
    """The node numbering of `runtime/tables.py`, with room for the largest of some glazings."""

    panes: int
    shades: int
    modes: int

    @classmethod
    def fitting(cls, glazings: Iterable[Glazing], *, stores_heat: bool = False) -> Layout:
        sizes = [
            (len(g.panes), len(g.shades), max(map(conduction.modes_needed, g.panes)) if stores_heat else 0)
            for g in glazings
        ]
        return cls(*map(max, zip(*sizes, strict=True)))

    @property
    def faces(self) -> int:
        return 2 * (self.panes + self.shades)

    @property
    def nodes(self) -> int:
        return self.faces + self.panes * self.modes + 2

    def nodes_of(self, glazing: Glazing) -> list[list[int]]:
        """For each layer from outdoors in: its outer face, its inner face, and any modes."""
        pane, shade, nodes = len(glazing.panes), self.panes, []
        for layer in glazing.layers:
            if isinstance(layer, Pane):
                pane -= 1
                first_mode = self.faces + pane * self.modes
                nodes.append([2 * pane, 2 * pane + 1, *range(first_mode, first_mode + self.modes)])
            else:
                nodes.append([2 * shade, 2 * shade + 1])
                shade += 1
        return nodes


def _infrared(layer: Pane | Shade) -> tuple[float, float, float]:
    """Transmittance, and front and back emissivity."""
    if isinstance(layer, Pane):
        return layer.infrared_transmittance, layer.emissivity_front, layer.emissivity_back
    sheet = infrared_sheet(layer)
    return sheet.t, 1 - sheet.t - sheet.r_front, 1 - sheet.t - sheet.r_back


def longwave_exchange(glazing: Glazing) -> Array:
    """Grey exchange factors between outdoors, each face from outdoors in, and the room (ISO 15099, 5.2)."""
    layers = np.array([_infrared(layer) for layer in glazing.layers])
    emissivity = np.concatenate([[1], layers[:, 1:].ravel(), [1]])
    passed = np.concatenate([[0], np.repeat(layers[:, 0], 2), [0]])
    size = emissivity.size
    index = np.arange(size)
    opposite, behind = index ^ 1, np.clip(((index - 1) ^ 1) + 1, 0, size - 1)
    bounce = np.zeros((size, size))  # each face's radiosity from the others'
    bounce[index, opposite] = (1 - emissivity - passed) * (1 - 1e-12)
    bounce[index, opposite[behind]] += passed
    radiosity = np.linalg.solve(np.eye(size) - bounce, np.diag(emissivity))
    return emissivity[:, None] * radiosity[opposite] * (1 - np.eye(size))


def _cavity(shade: Shade, gap: Gap, sides: int, mounting: Mounting) -> list[float]:
    """Entry and exit losses from the free areas, as ISO 15099 section 7.4.3 shares them out."""
    free, section = shade.openings, gap.thickness_m * mounting.width_m
    top, bottom = free.top * section + 1e-6, free.bottom * section + 1e-6
    sideways = (free.left + free.right) * gap.thickness_m + air_permeability(shade) * mounting.width_m
    shared = sideways * mounting.height_m / (2 * (top + bottom))
    loss = 1 + sum((section / (0.6 * area) - 1) ** 2 for area in (bottom + top * shared, top + bottom * shared))
    gas = mixture_properties(gap.gases, 300.0)
    return cavity.parameters(
        sides=sides,
        depth_m=gap.thickness_m,
        height_m=mounting.height_m,
        sin_tilt=np.sin(np.radians(mounting.tilt_deg)),
        loss=loss,
        density_k=gas.density * 300,
        viscosity=gas.viscosity,
    )


def conduction_and_capacity(glazing: Glazing, layout: Layout) -> tuple[Array, Array]:
    losses = np.eye(layout.nodes)
    losses[: layout.faces, OUTDOORS] = -1  # an unused face follows the outdoor air
    losses[OUTDOORS:] = 0
    stored = np.zeros((layout.nodes - 2,) * 2)
    for layer, nodes in zip(glazing.layers, layout.nodes_of(glazing), strict=True):
        losses[nodes] = 0
        losses[np.ix_(nodes, nodes)] = conduction.stiffness(layer.resistance_m2k_w, len(nodes) - 2)
        if isinstance(layer, Pane) and layout.modes:
            stored[np.ix_(nodes, nodes)] = conduction.capacity(layer, layout.modes)
    return losses, stored


def _radiation(glazing: Glazing, layout: Layout, chain: list[int], edge_factor: float) -> tuple[Array, Array]:
    factors = STEFAN_BOLTZMANN * longwave_exchange(glazing)
    for i in range(len(glazing.gaps)):
        if all(isinstance(layer, Pane) for layer in glazing.layers[i : i + 2]):
            factors[[2 * i + 2, 2 * i + 3], [2 * i + 3, 2 * i + 2]] *= edge_factor
    losses = np.zeros((layout.nodes,) * 2)
    losses[np.ix_(chain, chain)] = np.diag(factors.sum(axis=1)) - factors
    surroundings = -losses[:, OUTDOORS:].T
    losses[:, OUTDOORS:] = 0
    return losses, surroundings


def build_circuit(glazing: Glazing, mounting: Mounting, layout: Layout, table: NusseltTable) -> Circuit:
    chain = [OUTDOORS, *(face for nodes in layout.nodes_of(glazing) for face in nodes[:2]), INDOORS]
    at = np.eye(layout.nodes)[chain]
    gap_count = layout.panes + layout.shades - 1
    links = np.zeros((2 + gap_count + layout.shades, layout.nodes))
    links[:2] = at[1] - at[0], at[-2] - at[-1]
    gap_means = np.tile(at[0], (gap_count, 1))
    gaps = np.zeros((5, gap_count))
    for i, gap in enumerate(glazing.gaps):
        outer, inner = at[2 * i + 2 : 2 * i + 4]
        links[2 + i], gap_means[i] = outer - inner, (outer + inner) / 2
        gaps[:, i] = gap_parameters(gap, mounting.tilt_deg, mounting.height_m, table)
        if all(isinstance(layer, Pane) for layer in glazing.layers[i : i + 2]):
            gaps[:2, i] *= mounting.edge_factor

    still = cavity.parameters(sides=1, depth_m=1, height_m=1, sin_tilt=0, loss=1, density_k=1, viscosity=1)
    cavities = np.tile(np.array(still)[:, None], layout.shades)
    cavity_gaps = np.zeros((2, layout.shades, gap_count))
    shades = [(i, layer) for i, layer in enumerate(glazing.layers) if not isinstance(layer, Pane)]
    for slot, (i, shade) in enumerate(shades):
        beside = [gap for gap in (i - 1, i) if 0 <= gap < len(glazing.gaps)]
        cavity_gaps[range(len(beside)), slot, beside] = 1
        cavities[:, slot] = _cavity(shade, glazing.gaps[beside[0]], len(beside), mounting)
        inlet = gap_means[i] if len(beside) == 2 else at[0 if i == 0 else -1]
        links[2 + gap_count + slot] = gap_means[beside[0]] - inlet

    radiation, longwave = _radiation(glazing, layout, chain, mounting.edge_factor)
    seen = np.append(longwave[1, :OUTDOORS], [0, 0]) + 1e-20 * at[-2]
    losses, stored = conduction_and_capacity(glazing, layout)
    return Circuit(
        conduction=losses,
        radiation=radiation,
        longwave=longwave,
        capacity=stored,
        links=links,
        gap_means=gap_means,
        gaps=gaps,
        cavities=cavities,
        cavity_gaps=cavity_gaps,
        surfaces=np.array([at[1], at[-2], seen / seen.sum()]),
    )


def stack_circuits(circuits: Iterable[Circuit]) -> Circuit:
    return Circuit(*map(np.array, zip(*(vars(circuit).values() for circuit in circuits), strict=True)))
