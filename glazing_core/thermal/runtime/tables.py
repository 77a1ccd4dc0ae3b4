"""Everything that is known about a set of windows before the first step, as plain arrays.

Nodes are numbered alike for all windows. The two faces of each pane come first, innermost pane first,
then those of each shading layer, then the panes' interior modes, and last the outdoor and indoor air.
A window with fewer layers leaves nodes unused.
"""

from __future__ import annotations

from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Indices = NDArray[np.integer[Any]]

STEFAN_BOLTZMANN = 5.670374419e-8

INNER_GLASS, OUTDOORS, INDOORS = 1, -2, -1  # nodes

# Rows of a source table: beam light at each angle, then these six. Blinds add three more sets of angles.
ANGLES = 37
DIFFUSE, ROOM_LIGHT, SKY_EXCESS, GLASS_GAIN, OUTDOOR_LONGWAVE, INDOOR_LONGWAVE = range(ANGLES, ANGLES + 6)
BLIND_ROWS = ANGLES + 6
# Its columns: each node, then these totals of the light from outdoors.
TOTALS = 3
TRANSMITTED, IN_PANES, IN_SHADES = range(-TOTALS, 0)


@dataclass(frozen=True)
class Circuit:
    """The heat paths of one window, or of many along a first axis.

    Links are convective paths: the outer film, the inner film, each gap, then each shade's cavity flow.
    """

    conduction: Array  # [node, node] heat lost per kelvin
    radiation: Array  # [node, node] heat lost per K⁴
    longwave: Array  # [outdoors or indoors, node] heat gained per K⁴ of the surroundings
    capacity: Array  # [node, node] J/m²K, without the two air nodes
    links: Array  # [link, node] gives the temperature drop along each link
    gap_means: Array  # [gap, node] gives the mean temperature of each gap
    gaps: Array  # [5, gap] see `gas.gap_parameters`
    cavities: Array  # [7, shade] see `cavity.parameters`
    cavity_gaps: Array  # [side, shade, gap] picks the gaps beside each shade
    surfaces: Array  # [3, node] gives the outer face, the inner face, and what the room sees by radiation

    def map(self, function: Any) -> Circuit:
        return Circuit(*(function(values) for values in vars(self).values()))


@dataclass(frozen=True)
class Tables:
    """Windows have states (a shade drawn, another glass), and a state has one row for each slat angle."""

    names: NDArray[np.str_]  # [window]
    first_state: Indices  # [window]
    state_count: Indices  # [window]
    start_values: Array  # [shade_state or slat_angle, window]
    first_row: Indices  # [state]
    row_count: Indices  # [state]
    blends_with_next: Indices  # [state] 1 where the next state has the same layers
    circuit: Circuit  # [row, ...]
    source_index: Indices  # [row] into the next three
    sources: Array  # [index, exact or half-split, source row, column]
    blind_scatter: Array  # [index, profile angle, 3]
    room_absorptance: Array  # [index] of all panes, for light from the room
    nusselt: Array  # [3, point] see `gas.NusseltTable`
    layout: Indices  # the number of pane faces, and of all faces

    def save(self, path: Path) -> None:
        arrays = {name: value for name, value in vars(self).items() if name != "circuit"}
        np.savez_compressed(path, **arrays, **vars(self.circuit))

    @classmethod
    def load(cls, path: Path) -> Tables:
        with np.load(path) as stored:
            arrays = dict(stored)
        circuit = Circuit(*(arrays.pop(field.name) for field in fields(Circuit)))
        return cls(circuit=circuit, **arrays)
