"""The FMI 2.0 co-simulation slave: a thin shell over `glazing_core.thermal.runtime`.

The builder packs this file and that package under names made from a hash of their code, because
pythonfmu runs the first module of a given name for every FMU in a process.
"""

import ctypes
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from pythonfmu import DefaultExperiment, Fmi2Slave
from pythonfmu.enums import Fmi2Status

from glazing_core.thermal.runtime.bank import BadInputError, Bank, Description
from glazing_core.thermal.runtime.variables import INPUTS

# pythonfmu runs this file at each instantiation, and then drops a reference to its globals that it
# never took. Without this one the interpreter crashes after some instantiations.
ctypes.pythonapi.Py_IncRef(ctypes.py_object(globals()))

_PINNED = 2**30  # more references than will ever be released
_held: list["GlazingCore"] = []  # the instances that still have their tables
_sweeping = threading.Lock()


def _reference_count(target: object) -> ctypes.c_int32:
    return ctypes.c_int32.from_address(id(target))


class GlazingCore(Fmi2Slave):  # type: ignore[misc]
    """A variable's value reference is its place in the inputs and outputs times the window count, plus its window.

    The builder lists them in the model description, so none is registered here.
    """

    default_experiment = DefaultExperiment(start_time=0.0, stop_time=86400.0, step_size=600.0)

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if "logger" in kwargs and sys.path[0] == self.resources:  # put there at each instantiation
            del sys.path[0]
        self.bank = Bank(Description.load(Path(self.resources, "tables.npz")))
        self.bank.checks_limits = True
        self.count = self.bank.names.size
        self.is_initialising = False
        self.own_inputs, self.own_outputs = (x.view(np.uint8).data for x in (self.bank.inputs, self.bank.outputs))
        self.shared: list[memoryview] = []

    def _get_log_queue(self) -> list[Any]:
        """pythonfmu asks once, as it takes hold of an instance.

        It releases the class, the instance and this list at each exception, an interrupt too, and again when the
        instance is freed. So all three are pinned for good. The list's count shows which instances were released,
        and those lose their tables here.
        """
        with _sweeping:
            for other in _held.copy():
                if _reference_count(other.log_queue).value < _PINNED:
                    _held.remove(other)
                    del other.bank, other.own_inputs, other.own_outputs, other.shared
        queue = self.log_queue  # this reference becomes pythonfmu's
        _reference_count(queue).value = _reference_count(self).value = _reference_count(type(self)).value = _PINNED
        _held.append(self)
        return queue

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
        """Only an exception makes pythonfmu return an error; a failed step would pass for the end of the simulation."""
        try:
            return action(*arguments)
        except BadInputError as error:
            message = str(error) if error.row is None else f"{self.bank.names[error.row]}: {error}"
        self.log(message, Fmi2Status.error)
        print(f"glazing-core FMU: {message}", file=sys.stderr)  # pythonfmu drops it unless the master asks for a log
        _reference_count(self.log_queue).value += 1  # the master may go on with other inputs
        raise ValueError(message)

    def set_real(self, vrs: list[int], values: list[float]) -> None:
        variables, windows = np.divmod(np.array(vrs, np.uint32), self.count)
        self.bank.inputs.view(float).reshape(self.count, -1)[windows, variables] = values

    def get_real(self, vrs: list[int]) -> list[float]:
        variables, windows = np.divmod(np.array(vrs, np.uint32), self.count)
        if variables.max(initial=0) >= len(INPUTS):
            if self.is_initialising:
                self.guarded(self.bank.initialise)
            self.guarded(self.bank.report)
        values = np.hstack([x.view(float).reshape(self.count, -1) for x in (self.bank.inputs, self.bank.outputs)])
        return values[windows, variables].tolist()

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
