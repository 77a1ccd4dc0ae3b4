"""A set of windows stepped together: inputs in, outputs out. This is all that the FMU wraps."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .balance import WindowStep
from .compiler import bind
from .interior import read_temperatures
from .light import Light
from .limits import Limits
from .records import Array
from .stack import Stack
from .variables import Inputs, Outputs, Temperatures
from .window import State, Tables, ThermalWindow, Work, answer, load, report, step

DEFAULT_TOLERANCE_K = 1e-6
_LEAST_K = 100.0  # a temperature below this is taken to be in °C
_DONE = -1
_NEW, _STARTED, _FAILED = range(3)  # after a step that failed half-way, the temperatures mean nothing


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
    temperatures: Sequence[Temperatures],
    step_s: float,
    tolerance_k: float,
    is_new: bool,
    is_stepped: bool,
    is_reported: bool,
) -> int:
    """A row of inputs for each window; or, for a single window, for each of many steps.

    `temperatures` may be shorter than the other rows, or empty.
    If `is_new`, each window's first step goes to its steady state. Returns the row that failed, or _DONE.
    """
    tables, is_series = Tables(states, stacks, light), len(inputs) > len(windows)
    for row in range(len(inputs)):
        window = windows[0 if is_series else row]
        if not is_usable(inputs[row]):
            return row
        stack = work[0].blended if load(tables, window, inputs[row], work[0]) else stacks[window.stack]
        case = WindowStep(stack, window.mounting, inputs[row], work[0].light, work[0].balance)
        if is_stepped:
            is_first = is_new and (row == 0 or not is_series)
            if not step(case, window, work[0], math.inf if is_first else step_s, tolerance_k):
                return row
            answer(case, window, work[0], outputs[row])
        if is_reported and not report(case, window, work[0], outputs[row], tolerance_k):
            return row
        if is_reported and row < len(temperatures):
            read_temperatures(stack, work[0].light, window.t, temperatures[row])
    return _DONE


class BadInputError(ValueError):
    """`row` is the window, or the step of a series. It is None if the fault is not in one row."""

    def __init__(self, row: int | None, message: str) -> None:
        super().__init__(message)
        self.row = row


class Bank:
    """`inputs` and `outputs` have a record for each window, and stay in place. A single window has `temperatures` too.

    Set `checks_limits` where the inputs are a user's. A co-simulation scales its light to match EnergyPlus's, and so
    may pass values that no real window meets. Inputs that are refused leave the state as it was.
    """

    def __init__(self, description: Description, inputs: Array | None = None, *, is_compiled: bool = True) -> None:
        """`inputs` may instead be a series for a single window, to be `run`."""
        self.names = description.names
        self.inputs = description.start_inputs.copy() if inputs is None else inputs
        self.outputs = np.zeros(self.inputs.size, Outputs.dtype)
        self.temperatures = np.zeros(self.inputs.size if self.names.size == 1 else 0, Temperatures.dtype)
        self.tolerance_k, self.checks_limits = DEFAULT_TOLERANCE_K, False
        self._limits = Limits(description.windows["state_count"])
        self._used, self._windows = self.inputs.copy(), description.windows.copy()
        self._input_bytes, self._used_bytes = (x.view(np.uint8).data for x in (self.inputs, self._used))
        self._status, self._is_reported = _NEW, False
        tables = description.states, description.stacks, description.light, np.zeros(1, Work.dtype)
        shared = self._windows, self._used, self.outputs, self.temperatures
        self._step_all = bind(step_all, tables, shared, may_compile=is_compiled)

    def _call(self, step_s: float, tolerance_k: float, *, is_new: bool, is_stepped: bool, is_reported: bool) -> None:
        if self._status == _FAILED and not is_new:
            raise BadInputError(None, "an earlier step failed. Reset the FMU, or restore a state that you saved.")
        if is_stepped:
            if self.checks_limits and (fault := self._limits.first_fault(self.inputs)):
                raise BadInputError(*fault)
            self._used_bytes[:] = self._input_bytes
        self._status = _FAILED  # and so it stays if the step is interrupted
        row = self._step_all(float(step_s), float(tolerance_k), is_new, is_stepped, is_reported)
        if row != _DONE:
            unsolved = row, "the heat balance did not converge. Check the inputs and their units."
            raise BadInputError(*self._limits.first_fault(self._used) or unsolved)
        self._status, self._is_reported = _STARTED, is_reported

    def initialise(self) -> None:
        """Start in the steady state of the present inputs."""
        self._call(0.0, min(self.tolerance_k, 1e-3), is_new=True, is_stepped=True, is_reported=False)

    def step(self, step_s: float) -> None:
        """Fills only the outputs that a co-simulation reads; `report` fills the rest."""
        if not 0 <= step_s < math.inf:
            raise BadInputError(None, f"the step size is {step_s:g} s. It must be a finite number, and not negative.")
        if self._status == _NEW:
            self.initialise()
        self._call(step_s, self.tolerance_k, is_new=False, is_stepped=True, is_reported=False)

    def report(self) -> Array:
        """All outputs, for the inputs that the last step used."""
        if self._status == _NEW:
            self.initialise()
        if self._status == _FAILED or not self._is_reported:
            self._call(0.0, self.tolerance_k, is_new=False, is_stepped=False, is_reported=True)
        return self.outputs

    def run(self, step_s: float) -> Array:
        """All outputs of a series. The first call starts in a steady state, and each later one goes on from there."""
        self._call(step_s, self.tolerance_k, is_new=self._status == _NEW, is_stepped=True, is_reported=True)
        return self.outputs

    def _state(self) -> list[Array]:
        return [rows.view(np.uint8) for rows in (self.inputs, self._used, self.outputs, self._windows)]

    def save(self) -> bytes:
        return b"".join([*(part.data for part in self._state()), bytes([self._status])])

    def restore(self, saved: bytes) -> None:
        if len(saved) != sum(part.size for part in self._state()) + 1:
            raise ValueError("this state was saved by another FMU, or is cut short.")
        start = 0
        for part in self._state():
            part[:] = np.frombuffer(saved, np.uint8, part.size, start)
            start += part.size
        self._status, self._is_reported = saved[start], False
