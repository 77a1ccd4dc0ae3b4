"""Reading variables and setting actuators for many windows at once, with no Python loop over them."""

from collections import deque
from collections.abc import Iterable, Sequence
from ctypes import c_char_p, c_double
from itertools import repeat

import numpy as np

from ..engine.library import Runtime
from ..glazing.spectra import Array

Variable = tuple[str, str]  # name and key
_FEW = 16


class MissingHandleError(LookupError):
    """EnergyPlus does not have, or not yet, a variable or actuator."""


class Variables:
    """Must be made before the run, and connected once EnergyPlus has set them up."""

    def __init__(self, runtime: Runtime, variables: Iterable[Variable]) -> None:
        self._runtime, self._variables = runtime, list(variables)
        self._state, self._get = repeat(runtime.state), runtime.value_function()
        self.handles: list[int] = []
        for variable in dict.fromkeys(self._variables):
            runtime.call("requestVariable", *variable)

    def connect(self) -> None:
        found: dict[Variable, int] = {}
        for variable in self._variables[len(self.handles) :]:
            if variable not in found:
                found[variable] = self._runtime.call("getVariableHandle", *variable)
            if found[variable] < 0:
                raise MissingHandleError(f"EnergyPlus has no variable '{variable[0]}' for '{variable[1]}'.")
            self.handles.append(found[variable])

    def scalars(self) -> list[float]:
        return list(map(self._get, self._state, self.handles))

    def read(self) -> Array:
        return np.fromiter(map(self._get, self._state, self.handles), float, len(self.handles))


def _actuator_handles(runtime: Runtime, kind: str, control: str, keys: Sequence[str]) -> list[int]:
    """EnergyPlus searches all its actuators for each handle. A handle is a place in its list of them, so
    for many keys that list is read once, and trusted if it agrees with the search on the last key."""

    def search(key: str) -> int:
        return runtime.call("getActuatorHandle", kind, control, key)

    if len(keys) > _FEW:
        listed = runtime.function("listAllAPIDataCSV", c_char_p)(runtime.state).upper().split(b"\n")
        places = {line.rpartition(b",")[0]: place for place, line in enumerate(listed)}
        handles = [places.get(f"Actuator,{kind},{control},{key}".encode().upper(), -1) for key in keys]
        if -1 not in handles and handles[-1] == search(keys[-1]):
            return handles
    return [search(key) for key in keys]


class Actuators:
    def __init__(self, runtime: Runtime, kind: str, control: str, keys: Sequence[str]) -> None:
        self._state = repeat(runtime.state)
        self._set, self._reset = (runtime.function("setActuatorValue", None), runtime.function("resetActuator", None))
        self.handles = _actuator_handles(runtime, kind, control, keys)
        if -1 in self.handles:
            raise MissingHandleError(f"EnergyPlus has no actuator '{control}' for '{keys[self.handles.index(-1)]}'.")
        self._values = np.zeros(len(keys))
        self._arguments = [c_double.from_buffer(self._values.data, 8 * i) for i in range(len(keys))]
        self._is_set = False

    def set(self, values: Array) -> None:
        self._values[:] = values
        deque(map(self._set, self._state, self.handles, self._arguments), maxlen=0)
        self._is_set = True

    def release(self) -> None:
        if self._is_set:
            deque(map(self._reset, self._state, self.handles), maxlen=0)
            self._is_set = False
