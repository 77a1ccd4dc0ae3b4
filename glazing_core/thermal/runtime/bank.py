"""A set of windows stepped together: inputs in, outputs out. This is all that the FMU wraps."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .balance import WindowStep
from .compiler import bind
from .light import Light
from .records import Array
from .stack import Stack
from .variables import INPUTS, Inputs, Outputs
from .window import State, Tables, ThermalWindow, Work, answer, load, report, step

DEFAULT_TOLERANCE_K = 1e-6
_LEAST_K = 100.0  # a temperature below this is taken to be in °C
_DONE = -1


class Description(NamedTuple):
    """All that is known of a set of windows before the first step, as arrays of records."""

    names: Array
    windows: Array
    start_inputs: Array
    states: Array
    stacks: Array
    light: Array

    def save(self, path: Path) -> None:
        as_bytes: dict[str, Any] = {name: rows.view(np.uint8) for name, rows in self._asdict().items()}
        as_bytes["names"] = self.names
        np.savez_compressed(path, **as_bytes)

    @classmethod
    def load(cls, path: Path) -> "Description":
        kinds = {"windows": ThermalWindow, "start_inputs": Inputs, "states": State, "stacks": Stack, "light": Light}
        with np.load(path) as stored:
            return cls(stored["names"], **{name: stored[name].view(kind.dtype) for name, kind in kinds.items()})


def is_usable(inputs: Inputs) -> bool:
    air_k = min(inputs.outdoor_air_temperature, inputs.indoor_air_temperature)
    radiant_k = min(inputs.outdoor_radiant_temperature, inputs.indoor_radiant_temperature)
    film = min(inputs.outdoor_convection_coefficient, inputs.indoor_convection_coefficient)
    looked_up = inputs.incidence_angle + inputs.profile_angle + inputs.shade_state + inputs.slat_angle
    may_go_unused = inputs.beam_irradiance + inputs.sky_excess_irradiance + inputs.shade_absorption_factor
    return min(air_k, radiant_k) > _LEAST_K and film >= 0 and math.isfinite(looked_up + may_go_unused)


def step_all(
    states: Sequence[State],
    stacks: Sequence[Stack],
    light: Sequence[Light],
    work: Sequence[Work],
    windows: Sequence[ThermalWindow],
    inputs: Sequence[Inputs],
    outputs: Sequence[Outputs],
    step_s: float,
    tolerance_k: float,
    is_stepped: bool,
    is_reported: bool,
) -> int:
    """A row of inputs for each window; or, for a single window, for each of many steps from its steady state.

    Returns the row that failed, or _DONE.
    """
    tables, is_series = Tables(states, stacks, light), len(inputs) > len(windows)
    for row in range(len(inputs)):
        window = windows[0 if is_series else row]
        if not is_usable(inputs[row]):
            return row
        stack = work[0].blended if load(tables, window, inputs[row], work[0]) else stacks[window.stack]
        case = WindowStep(stack, window.mounting, inputs[row], work[0].light, work[0].balance)
        if is_stepped:
            if not step(case, window, work[0], math.inf if is_series and row == 0 else step_s, tolerance_k):
                return row
            answer(case, window, work[0], outputs[row])
        if is_reported and not report(case, window, work[0], outputs[row], tolerance_k):
            return row
    return _DONE


class BadInputError(ValueError):
    """`row` is the window, or the step of a series."""

    def __init__(self, row: int, inputs: Array) -> None:
        self.row = row
        values = {name: float(inputs[name][row]) for name in INPUTS}
        causes = [f"{name} is {x:g}." for name, x in values.items() if not math.isfinite(x)]
        causes += [
            f"{name} is {x:g}; temperatures are in kelvin."
            for name, x in values.items()
            if INPUTS[name].unit == "K" and x <= _LEAST_K
        ]
        causes += [
            f"{name} is {x:g}; it cannot be negative." for name, x in values.items() if "convection" in name and x < 0
        ]
        super().__init__(" ".join(causes) or "the heat balance did not converge; check the inputs and their units.")


class Bank:
    """`inputs` and `outputs` have a record for each window, and stay in place."""

    def __init__(self, description: Description, inputs: Array | None = None, *, is_compiled: bool = True) -> None:
        """`inputs` may instead be a series for a single window, to be `run`."""
        self.names = description.names
        self.inputs = description.start_inputs.copy() if inputs is None else inputs
        self.outputs = np.zeros(self.inputs.size, Outputs.dtype)
        self.tolerance_k = DEFAULT_TOLERANCE_K
        self._used, self._windows = self.inputs.copy(), description.windows.copy()
        self._input_bytes, self._used_bytes = (x.view(np.uint8).data for x in (self.inputs, self._used))
        self._is_started = self._is_reported = False
        tables = description.states, description.stacks, description.light, np.zeros(1, Work.dtype)
        self._step_all = bind(step_all, tables, (self._windows, self._used, self.outputs), may_compile=is_compiled)

    def _call(self, step_s: float, tolerance_k: float, *, is_stepped: bool, is_reported: bool) -> None:
        failed = self._step_all(float(step_s), float(tolerance_k), is_stepped, is_reported)
        if failed != _DONE:
            self._is_started = False
            raise BadInputError(failed, self._used)
        self._is_started, self._is_reported = True, is_reported

    def initialise(self) -> None:
        """Start in the steady state of the present inputs."""
        self._used_bytes[:] = self._input_bytes
        self._call(math.inf, min(self.tolerance_k, 1e-3), is_stepped=True, is_reported=False)

    def step(self, step_s: float) -> None:
        """Fills only the outputs that a co-simulation reads; `report` fills the rest."""
        if not self._is_started:
            self.initialise()
        self._used_bytes[:] = self._input_bytes
        self._call(step_s, self.tolerance_k, is_stepped=True, is_reported=False)

    def report(self) -> Array:
        """All outputs, for the inputs that the last step used."""
        if not self._is_started:
            self.initialise()
        if not self._is_reported:
            self._call(0.0, self.tolerance_k, is_stepped=False, is_reported=True)
        return self.outputs

    def run(self, step_s: float) -> Array:
        """All outputs of a series."""
        self._call(step_s if self.inputs.size > 1 else math.inf, self.tolerance_k, is_stepped=True, is_reported=True)
        return self.outputs

    def _state(self) -> list[Array]:
        return [rows.view(np.uint8) for rows in (self.inputs, self._used, self.outputs, self._windows)]

    def save(self) -> bytes:
        return b"".join([*(part.data for part in self._state()), bytes([self._is_started])])

    def restore(self, saved: bytes) -> None:
        if len(saved) != sum(part.size for part in self._state()) + 1:
            raise ValueError("this state was saved by another FMU, or is cut short.")
        start = 0
        for part in self._state():
            part[:] = np.frombuffer(saved, np.uint8, part.size, start)
            start += part.size
        self._is_started, self._is_reported = bool(saved[start]), False
