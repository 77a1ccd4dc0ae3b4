"""A set of windows stepped together: inputs in, outputs out. This is all that the FMU wraps."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from . import tables as t
from .network import Network
from .tables import INDOORS, INNER_GLASS, OUTDOORS, Array, Tables
from .transient import Step
from .variables import INPUT_ROW, INPUTS

DEFAULT_TOLERANCE_K = 1e-6
BAD_TEMPERATURE = "a temperature input is below 100 K or NaN; temperatures are in kelvin."
BAD_FILM = "a convection coefficient is negative or NaN."

_AIR, _RADIANT, _FILMS = slice(0, 2), slice(2, 4), slice(4, 6)
_ANGLE, _BEAM, _PROFILE, _SHADE_FACTOR, _STATE, _SLAT, _SKY = (
    INPUT_ROW[name]
    for name in (
        "incidence_angle",
        "beam_irradiance",
        "profile_angle",
        "shade_absorption_factor",
        "shade_state",
        "slat_angle",
        "sky_share",
    )
)
_DIFFUSE_TO_GAIN = slice(_BEAM + 1, _BEAM + 5)
STATE_ROWS = slice(_STATE, None)  # the inputs that change a window's tables
_ANGLE_GRID = np.arange(t.ANGLES, dtype=float)


def _hat_weights(position: Array) -> Array:
    """[window, angle]: linear interpolation in a table, as weights on its rows."""
    return np.maximum(1 - abs(position[:, None] - _ANGLE_GRID), 0)


class Bank:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.size = tables.names.size
        self.inputs = np.repeat([[variable.start] for variable in INPUTS], self.size, axis=1)
        self.inputs[[_STATE, _SLAT]] = tables.start_values
        self.tolerance_k = DEFAULT_TOLERANCE_K
        self._pane_faces, self._faces = tables.layout.tolist()
        self._stores_heat = bool(tables.circuit.capacity.any())
        self._weights = np.zeros((self.size, 1, tables.sources.shape[2]))
        self._configuration = b""
        self._temperatures: Array | None = None
        self._derived: dict[str, Array] = {}

    def initialise(self) -> None:
        """Start in the steady state of the present inputs."""
        self._load_inputs()
        guess = np.zeros((2, self.size, self._nodes))
        guess[..., : self._faces] = self._used[_AIR].mean(axis=0)[:, None]
        guess[..., OUTDOORS:] = self._used[_AIR].T
        temperatures = self._network.settle(guess, self._sources, min(self.tolerance_k, 1e-3))
        modes = slice(self._faces, OUTDOORS)
        stiffness = self._network.circuit.conduction.diagonal(axis1=1, axis2=2)[:, modes]
        temperatures[0, :, modes] = self._sources[0, :, modes] / stiffness
        self._finish(temperatures, None)

    def step(self, step_s: float) -> None:
        if self._temperatures is None:
            self.initialise()
        assert self._temperatures is not None
        start = self._temperatures.copy()
        outdoors_before = start[0, :, OUTDOORS].copy()
        self._load_inputs()
        start[0, :, OUTDOORS] = self._used[0]
        start[1, :, OUTDOORS] = self._used[0] + (start[1, :, OUTDOORS] - outdoors_before)
        start[..., INDOORS] = self._used[1]
        if not self._stores_heat:
            self._finish(self._network.settle(start, self._sources, self.tolerance_k), None)
        elif step_s > 0:
            step = Step(self._network, start, self._sources, step_s, self.tolerance_k)
            self._finish(step.end, step)
        else:
            self._finish(start, None)

    def read(self, names: Sequence[str]) -> Array:
        """[name, window]. Outputs are worked out only when asked for, from the inputs that the last step used."""
        if self._temperatures is None and not INPUT_ROW.keys() >= set(names):
            self.initialise()
        return np.array([_READERS[name](self) for name in names])

    def save(self) -> dict[str, Array]:
        state = {"inputs": self.inputs}
        if self._temperatures is not None:
            state |= {"used": self._used, "end": self._temperatures, "mean": self._mean}
            if self._stores_heat:
                state["mean_gain"] = self._derive("mean_gain")
        return {name: values.copy() for name, values in state.items()}

    def restore(self, state: dict[str, Array]) -> None:
        self.inputs[:] = state["inputs"]
        self._temperatures = None
        if "end" in state:
            self._finish(state["end"], None)
            self._used, self._mean, self._is_loaded = state["used"], state["mean"], False
            self._derived = {name: state[name] for name in state.keys() & _DERIVED.keys()}

    def _finish(self, temperatures: Array, step: Step | None) -> None:
        self._temperatures, self._step = temperatures, step
        self._mean = step.mean if step else temperatures
        self._derived = {}

    def _load_inputs(self) -> None:
        if not self.inputs[: _RADIANT.stop].min() > 100:
            raise ValueError(BAD_TEMPERATURE)
        if not self.inputs[_FILMS].min() >= 0:
            raise ValueError(BAD_FILM)
        self._used = self.inputs.copy()
        self._load_used()

    def _load_used(self) -> None:
        """Turn the inputs into a heat source on each node."""
        used, weights = self._used, self._weights[:, 0]
        if used[STATE_ROWS].tobytes() != self._configuration:
            self._configure(used)
        self._network.set_films(used[_FILMS].T)
        beam = _hat_weights(abs(used[_ANGLE]) * ((t.ANGLES - 1) / (np.pi / 2))) * used[_BEAM, :, None]
        weights[:, : t.ANGLES] = beam
        weights[:, t.DIFFUSE : t.OUTDOOR_LONGWAVE] = used[_DIFFUSE_TO_GAIN].T
        power = np.square(np.square(used[: _RADIANT.stop]))
        weights[:, t.OUTDOOR_LONGWAVE] = power[2] - self._air_share * power[0]
        weights[:, t.INDOOR_LONGWAVE] = power[3]
        if weights.shape[1] > t.BLIND_ROWS:
            position = np.clip(used[_PROFILE] / np.pi + 0.5, 0, 1) * (t.ANGLES - 1)
            scatter = _hat_weights(position)[:, None] @ self._blind_scatter
            weights[:, t.BLIND_ROWS :] = (scatter[:, 0, :, None] * beam[:, None]).reshape(self.size, -1)
        gathered = (self._weights @ self._source_table)[:, :, 0]
        self._sources: Array = gathered[..., : t.TRANSMITTED]
        self._totals: Array = gathered[0]
        if self._faces > self._pane_faces:
            shades, longwave = slice(self._pane_faces, self._faces), slice(t.OUTDOOR_LONGWAVE, t.BLIND_ROWS)
            infrared = (self._weights[..., longwave] @ self._source_table[:, :, longwave, shades])[:, :, 0]
            light = self._sources[..., shades] - infrared
            self._sources[..., shades] += light * (used[_SHADE_FACTOR, :, None] - 1)
        self._is_loaded = True

    def _configure(self, used: Array) -> None:
        """Gather each window's tables for its state and slat angle."""
        if not np.isfinite(used[STATE_ROWS]).all():
            raise ValueError("shade_state, slat_angle or sky_share is not a number.")
        tables = self.tables
        state = tables.first_state + np.clip(used[_STATE], 0, tables.state_count - 1)
        whole = state.astype(int)
        whole = np.where(tables.blends_with_next[whole], whole, np.rint(state).astype(int))
        slats = tables.row_count[whole] - 1
        within = np.where(
            tables.blends_with_next[whole], np.maximum(state - whole, 0), np.clip(used[_SLAT] / np.pi, 0, 1) * slats
        )
        low = tables.first_row[whole] + within.astype(int)
        share = within % 1
        high = low + (share > 0)

        def blend(values: Array, low: t.Indices = low, high: t.Indices = high) -> Array:
            if not share.any():
                return values[low]
            return values[low] + (values[high] - values[low]) * share.reshape(-1, *(1,) * (values.ndim - 1))

        self._air_share = 1 - used[_SKY]
        self._network = Network(tables.circuit.map(blend), tables.nusselt, self._faces, self._air_share)
        rows = tables.source_index[low], tables.source_index[high]
        self._source_table = np.ascontiguousarray(blend(tables.sources, *rows).swapaxes(0, 1))
        self._blind_scatter = blend(tables.blind_scatter, *rows)
        self._room_absorptance = blend(tables.room_absorptance, *rows)
        self._nodes = self._source_table.shape[3] - t.TOTALS
        self._configuration = used[STATE_ROWS].tobytes()

    def _derive(self, name: str) -> Array:
        if name not in self._derived:
            if not self._is_loaded:
                self._load_used()
            self._derived[name] = _DERIVED[name](self)
        return self._derived[name]

    @property
    def _end(self) -> Array:
        assert self._temperatures is not None
        return self._temperatures

    def _half_split(self) -> Array:
        """Copy 0 is the half-split window as it is; copy 1 is shifted to match the step's end."""
        guess = self._end.copy()
        guess[0, :, self._faces : OUTDOORS] = 0
        return self._network.settle(guess, self._sources[[1, 1]], self.tolerance_k, self._end[0, :, INNER_GLASS])

    def _emissivity(self) -> Array:
        return self._network.circuit.longwave[:, 1, : self._faces].sum(axis=1) / t.STEFAN_BOLTZMANN

    def _stored_heat(self) -> Array:
        excess = self._end[0, :, :OUTDOORS].copy()
        excess[:, : self._faces] -= 273.15
        return (self._network.circuit.capacity[:, : self._faces] @ excess[..., None]).sum(axis=(1, 2))


_DERIVED: dict[str, Callable[[Bank], Array]] = {
    "gain": lambda b: b._network.linearise(b._end, b._sources)[0][0],
    "mean_gain": lambda b: b._step.mean_gain() if b._step else b._derive("gain"),
    "surfaces": lambda b: (b._network.circuit.surfaces @ b._end[0, ..., None])[..., 0],
    "mean_surfaces": lambda b: (b._network.circuit.surfaces @ b._mean[..., None])[..., 0],
    "half_split": Bank._half_split,
    "half_split_gain": lambda b: b._network.linearise(b._derive("half_split"), b._sources[[1, 1]])[0][0],
    "totals": lambda b: b._totals,
    "room_absorptance": lambda b: b._room_absorptance,
    "emissivity": Bank._emissivity,
    "stored_heat": Bank._stored_heat,
}


def _input_reader(row: int) -> Callable[[Bank], Array]:
    return lambda b: b.inputs[row]


_READERS: dict[str, Callable[[Bank], Array]] = {
    **{name: _input_reader(row) for name, row in INPUT_ROW.items()},
    "outer_heat_flux": lambda b: -b._derive("gain")[:, OUTDOORS],
    "inner_heat_flux": lambda b: b._derive("gain")[:, INDOORS],
    "inner_heat_flux_uniform": lambda b: b._derive("half_split_gain")[:, INDOORS],
    "outer_temperature": lambda b: b._derive("surfaces")[:, 0],
    "inner_temperature": lambda b: b._derive("surfaces")[:, 1],
    "transmitted_solar": lambda b: b._derive("totals")[:, t.TRANSMITTED],
    "outdoor_temperature_offset": lambda b: b._derive("half_split")[1, :, OUTDOORS] - b._used[0],
    "inner_glass_temperature": lambda b: b._end[0, :, INNER_GLASS],
    "pane_absorbed_solar": lambda b: b._derive("totals")[:, t.IN_PANES],
    "shade_absorbed_solar": lambda b: b._derive("totals")[:, t.IN_SHADES],
    "pane_indoor_absorptance": lambda b: b._derive("room_absorptance"),
    "indoor_emissivity": lambda b: b._derive("emissivity"),
    "stored_heat": lambda b: b._derive("stored_heat"),
    "mean_outer_heat_flux": lambda b: -b._derive("mean_gain")[:, OUTDOORS],
    "mean_inner_heat_flux": lambda b: b._derive("mean_gain")[:, INDOORS],
    "mean_outer_temperature": lambda b: b._derive("mean_surfaces")[0, :, 0],
    "mean_inner_temperature": lambda b: b._derive("mean_surfaces")[0, :, 1],
    "mean_radiating_temperature": lambda b: b._derive("mean_surfaces")[0, :, 2],
    "mean_outdoor_temperature_offset": lambda b: b._mean[1, :, OUTDOORS] - b._used[0],
    "shifted_outer_temperature": lambda b: b._derive("mean_surfaces")[1, :, 0],
}
