"""The temperature of each pane's edge inside the frame, by conduction in the pane's plane.

Each pane is a fin of a few cells, which runs from its edge to where the frame is no longer felt. With the cells of the
frame they make a linear network, C·T' = B·f - K·T. Its drivers f are the outdoors, the room, and a source in each
pane. Those sources are whatever makes the far end of the fins follow the centre of the glass, so the sun, the shades
and all that is not linear come from the full heat balance.
"""

from collections.abc import Mapping

import numpy as np
from scipy.linalg import eigh  # type: ignore[import-untyped, unused-ignore]

from ..glazing.spectra import Array
from ..glazing.unit import Glazing, Mounting
from ..thermal.circuit import longwave_exchange
from ..thermal.gas import gap_record
from ..thermal.runtime.gap import gap_convection
from ..thermal.runtime.stack import STEFAN_BOLTZMANN, ZERO_CELSIUS_K, MountingRecord
from . import frames
from .boundary import ROOM_CONVECTION_W_M2K
from .frames import Frame
from .weather_steps import STEP_S

_COVERED_CELLS = 4
# The frame's cells are smallest beside the glass. These are shares of its width beyond the glass, and of a plate.
_BEYOND_CELLS, _PLATE_ROWS = np.array([0.56, 0.27, 0.12, 0.05]), np.array([0.48, 0.3, 0.16, 0.06])
_EXPOSED_CELLS_M = 0.002 * 1.5 ** np.arange(12)
_TYPICAL_K, _TYPICAL_DROP_K = 290.0, 10.0  # for radiation and the gas; the worst hours are mostly cool
_CONVECTION_CLASSES = np.geomspace(1, 80, 24)  # W/m²K; each step takes the nearest
_LEAST_CAPACITY_J_M2K = 1.0
_OUTDOORS, _ROOM = -2, -1  # the last two drivers


class _Network:
    """Per metre of edge, for one outdoor convection coefficient."""

    def __init__(self, glazing: Glazing, tilt_deg: float, frame: Frame, cover_m: float, outdoors_w_m2k: float) -> None:
        panes, self._frame, self._outdoors = glazing.panes, frame, outdoors_w_m2k
        widths = np.concatenate([np.full(_COVERED_CELLS, cover_m / _COVERED_CELLS), _EXPOSED_CELLS_M])
        self.cells = np.arange(len(panes) * widths.size).reshape(len(panes), -1)
        size = self.cells.size + 2 * _PLATE_ROWS.size * (_BEYOND_CELLS.size + _COVERED_CELLS) + _BEYOND_CELLS.size
        self.capacity, self.conductance = np.zeros(size), np.zeros((size, size))
        self.drivers = np.zeros((size, len(panes) + 2))
        self._halves = [pane.resistance_m2k_w / 2 for pane in panes]
        self._add_panes(glazing, widths)
        self._add_gaps(glazing, tilt_deg, widths)
        self._add_frame(glazing, widths[:_COVERED_CELLS])
        self._rates, self._modes = eigh(self.conductance, np.diag(self.capacity))

    def _join(self, one: Array, other: Array, conductance: Array | float) -> None:
        for a, b in ((one, other), (other, one)):
            self.conductance[a, a] += conductance
            self.conductance[a, b] -= conductance

    def _add_row(self, cells: Array, widths: Array, along_w_k: float, capacity_j_m2k: float) -> None:
        self._join(cells[:-1], cells[1:], 2 * along_w_k / (widths[:-1] + widths[1:]))
        self.capacity[cells] = max(capacity_j_m2k, _LEAST_CAPACITY_J_M2K) * widths

    def _add_panes(self, glazing: Glazing, widths: Array) -> None:
        exposed, exposed_m = self.cells[:, _COVERED_CELLS:], widths[_COVERED_CELLS:]
        for i, (pane, cells) in enumerate(zip(glazing.panes, self.cells, strict=True)):
            along_w_k = sum(ply.conductivity_w_mk * ply.thickness_m for ply in pane.plies)
            stored = sum(ply.density_kg_m3 * ply.specific_heat_j_kgk * ply.thickness_m for ply in pane.plies)
            self._add_row(cells, widths, along_w_k, stored)
            self.drivers[exposed[i], i] = exposed_m
        ends = (
            (0, self._outdoors, glazing.panes[0].emissivity_front),
            (-1, ROOM_CONVECTION_W_M2K, glazing.panes[-1].emissivity_back),
        )
        for i, convection, emissivity in ends:
            film = convection + 4 * STEFAN_BOLTZMANN * _TYPICAL_K**3 * emissivity
            self.conductance[exposed[i], exposed[i]] += exposed_m / (1 / film + self._halves[i])

    def _add_gaps(self, glazing: Glazing, tilt_deg: float, widths: Array) -> None:
        mounting, exchange = MountingRecord(**vars(Mounting(tilt_deg))), longwave_exchange(glazing)
        on_spacer = np.clip(frames.SPACER_DEPTH_M - (np.cumsum(widths) - widths), 0, widths)
        for i, gap in enumerate(glazing.gaps):
            gas = gap_convection(gap_record(gap), mounting, _TYPICAL_K + _TYPICAL_DROP_K, _TYPICAL_K).value
            across = gas + 4 * STEFAN_BOLTZMANN * _TYPICAL_K**3 * exchange[2 * i + 2, 2 * i + 3]
            halves = self._halves[i] + self._halves[i + 1]
            spacer = on_spacer / (gap.thickness_m / frames.SPACER.conductivity_w_mk + halves)
            self.capacity[self.cells[i : i + 2]] += on_spacer * gap.thickness_m * frames.SPACER.capacity_j_m3k / 2
            self._join(self.cells[i], self.cells[i + 1], spacer + (widths - on_spacer) / (1 / across + halves))

    def _add_frame(self, glazing: Glazing, covered_m: Array) -> None:
        frame, beyond = self._frame, _BEYOND_CELLS.size
        beyond_m, rows_m = frame.beyond_m * _BEYOND_CELLS, frame.plate_m * _PLATE_ROWS
        widths, halves = np.concatenate([beyond_m, covered_m]), rows_m / 2 / frame.plate.conductivity_w_mk
        core_m = sum(x.thickness_m for x in glazing.panes) + sum(x.thickness_m for x in glazing.gaps)
        core_m += 2 * frames.GASKET_M
        own = np.arange(self.cells.size, self.capacity.size)
        core, plates = own[:beyond], own[beyond:].reshape(2, rows_m.size, -1)  # [side, row from the air in, cell]
        self._add_row(core, beyond_m, core_m * frame.core.conductivity_w_mk, core_m * frame.core.capacity_j_m3k)
        sides = (0, _OUTDOORS, self._outdoors), (-1, _ROOM, ROOM_CONVECTION_W_M2K)
        for rows, (pane, driver, convection) in zip(plates, sides, strict=True):
            for row, row_m in zip(rows, rows_m, strict=True):
                self._add_row(row, widths, row_m * frame.plate.conductivity_w_mk, row_m * frame.plate.capacity_j_m3k)
            self._join(rows[:-1], rows[1:], widths / (halves[:-1] + halves[1:])[:, None])
            to_air = widths / (1 / (convection + frames.FRAME_RADIATION_W_M2K) + halves[0])
            self.conductance[rows[0], rows[0]] += to_air
            self.drivers[rows[0], driver] = to_air
            to_glass = halves[-1] + frames.GASKET_M / frames.GASKET.conductivity_w_mk + self._halves[pane]
            beside_gasket = rows[-1, beyond:], self.cells[pane, :_COVERED_CELLS]
            self._join(*beside_gasket, covered_m / to_glass)
            self.capacity[np.array(beside_gasket)] += covered_m * frames.GASKET_M * frames.GASKET.capacity_j_m3k / 2
            self._join(rows[-1, :beyond], core, beyond_m / (halves[-1] + core_m / 2 / frame.core.conductivity_w_mk))

    def step(self, step_s: float) -> tuple[Array, Array]:
        """Two matrices. They give the cells at the end of a step, from those at its start and from the known values.

        The known values are each pane's centre at the end of the step, the outdoors, and the room.
        """
        rates, modes = self._rates, self._modes
        kept = modes * np.exp(-rates * step_s) @ modes.T * self.capacity
        driven = modes * (-np.expm1(-rates * step_s) / rates) @ modes.T @ self.drivers
        far, count = self.cells[:, -1], len(self.cells)
        per_centre = driven[:, :count] @ np.linalg.inv(driven[far, :count])
        return kept - per_centre @ kept[far], np.hstack(
            [per_centre, driven[:, count:] - per_centre @ driven[far, count:]]
        )


def _surroundings_c(inputs: Mapping[str, Array]) -> Array:
    """[outdoors or room, step], as the frame feels them. It has only the diffuse light, which is the worse case."""
    convection, radiation = inputs["outdoor_convection_coefficient"], frames.FRAME_RADIATION_W_M2K
    gain = convection * inputs["outdoor_air_temperature"] + radiation * inputs["outdoor_radiant_temperature"]
    outdoors_k = (gain + frames.FRAME_ABSORPTANCE * inputs["diffuse_irradiance"]) / (convection + radiation)
    return np.array([outdoors_k, inputs["indoor_air_temperature"]]) - ZERO_CELSIUS_K


class EdgeModel:
    def __init__(
        self, glazing: Glazing, tilt_deg: float, frame: Frame, cover_m: float, inputs: Mapping[str, Array]
    ) -> None:
        convection = np.log(inputs["outdoor_convection_coefficient"].clip(1e-3))
        self._classes = (
            np.interp(convection, np.log(_CONVECTION_CLASSES), range(_CONVECTION_CLASSES.size)).round().astype(int)
        )
        self._networks = {
            i: _Network(glazing.bare(), tilt_deg, frame, cover_m, _CONVECTION_CLASSES[i])
            for i in set(self._classes.tolist())
        }
        self._surroundings_c = _surroundings_c(inputs)

    def edges_c(self, centres_c: Array, *, stores_heat: bool) -> Array:
        """Both are [pane, step]. The first step is steady."""
        known, classes = np.vstack([centres_c, self._surroundings_c]).T, self._classes
        edges, found = self._networks[classes[0]].cells[:, 0], np.empty(centres_c.T.shape)
        if not stores_heat:
            for i, network in self._networks.items():
                found[classes == i] = known[classes == i] @ network.step(np.inf)[1][edges].T
            return found.T
        steps = {i: np.hstack(network.step(STEP_S)) for i, network in self._networks.items()}
        cells = self._networks[classes[0]].step(np.inf)[1] @ known[0]
        state, size = np.concatenate([cells, known[0]]), cells.size
        found[0] = cells[edges]
        for k, i in enumerate(classes[1:].tolist(), start=1):
            state[size:] = known[k]
            state[:size] = np.einsum("ij,j", steps[i], state)  # BLAS would start threads, and wait for them
            found[k] = state[edges]
        return found.T
