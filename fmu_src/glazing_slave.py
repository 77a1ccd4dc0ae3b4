"""The FMI 2.0 co-simulation slave: a thin shell over `glazing_core.thermal.runtime`.

The builder packs this file and all that it imports from glazing_core under names made from a hash of their code,
because pythonfmu runs the first module of a given name for every FMU in a process.
"""

import ctypes
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from pythonfmu import DefaultExperiment

from glazing_core.fmi.pythonfmu_faults import MendedSlave, keep_globals
from glazing_core.thermal.runtime.bank import BadInputError, Bank, Description
from glazing_core.thermal.runtime.variables import FIRST_TEMPERATURE, INPUTS

keep_globals(globals())


class GlazingCore(MendedSlave):
    """A variable's value reference is its place in the inputs and outputs times the window count, plus its window.

    A glazing's temperatures start at FIRST_TEMPERATURE. The builder lists them all in the model description, so
    none is registered here.
    """

    default_experiment = DefaultExperiment(start_time=0.0, stop_time=86400.0, step_size=600.0)

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.bank = Bank(Description.load(Path(self.resources, "tables.npz")))
        self.bank.checks_limits = True
        self.count = self.bank.names.size
        self.is_initialising = False
        self.own_inputs, self.own_outputs = (x.view(np.uint8).data for x in (self.bank.inputs, self.bank.outputs))
        self.shared: list[memoryview] = []

    def drop_data(self) -> None:
        del self.bank, self.own_inputs, self.own_outputs, self.shared

    def setup_experiment(self, start_time: float, stop_time: float | None, tolerance: float | None) -> None:
        if tolerance:
            self.bank.tolerance_k = max(tolerance * 300, 1e-6)  # FMI's tolerance is relative

    def enter_initialization_mode(self) -> None:
        self.is_initialising = True

    def exit_initialization_mode(self) -> None:
        self.is_initialising = False
        self.guarded(self.bank.initialise)

    def do_step(self, current_time: float, step_size: float) -> bool:
        if self.shared:
            self.own_inputs[:] = self.shared[0]
        self.guarded(self.bank.step, step_size)
        if self.shared:
            self.shared[1][:] = self.own_outputs
        return True

    def guarded(self, action: Callable[..., Any], *arguments: float) -> Any:
        try:
            return action(*arguments)
        except BadInputError as error:
            message = str(error) if error.row is None else f"{self.bank.names[error.row]}: {error}"
        self.fail(message)

    def set_real(self, vrs: list[int], values: list[float]) -> None:
        variables, windows = np.divmod(np.array(vrs, np.uint32), self.count)
        self.bank.inputs.view(float).reshape(self.count, -1)[windows, variables] = values

    def get_real(self, vrs: list[int]) -> list[float]:
        references = np.array(vrs, np.uint32)
        if references.max(initial=0) >= len(INPUTS) * self.count:
            if self.is_initialising:
                self.guarded(self.bank.initialise)
            self.guarded(self.bank.report)
        values = np.hstack([x.view(float).reshape(self.count, -1) for x in (self.bank.inputs, self.bank.outputs)])
        found, is_plain = np.empty(references.size), references < FIRST_TEMPERATURE
        found[is_plain] = values.T.ravel()[references[is_plain]]
        found[~is_plain] = self.bank.temperatures.view(float)[references[~is_plain] - FIRST_TEMPERATURE]
        return found.tolist()

    def set_string(self, vrs: list[int], values: list[str]) -> None:
        """`shared_memory`: the addresses of a master's own inputs and outputs, which each step then uses.

        pythonfmu makes two Python objects of each Real that it passes, which takes ten times as long as the step.
        Only a run's own master sets this, to "0 0" if it shares nothing. Its light is scaled, and has no limits.
        """
        self.bank.checks_limits = not values[0]
        owned = zip(map(int, values[0].split()), (self.own_inputs, self.own_outputs), strict=False)
        self.shared = [memoryview((ctypes.c_ubyte * own.nbytes).from_address(at)).cast("B") for at, own in owned if at]

    def get_string(self, vrs: list[int]) -> list[str]:
        return [""] * len(vrs)

    def _get_fmu_state(self) -> bytes:
        return self.bank.save()

    def _set_fmu_state(self, state: bytes) -> None:
        self.bank.restore(state)

    @staticmethod
    def _fmu_state_to_bytes(state: bytes) -> bytes:
        return state

    @staticmethod
    def _fmu_state_from_bytes(state: bytes) -> bytes:
        return state
