"""The native library in place of numba and the FMU: the same timestep and heat balance, through ctypes."""

import sys
from collections.abc import Mapping, Sequence
from ctypes import CDLL, Structure, addressof, c_char, c_double, c_int64, c_uint8, c_void_p, cast
from pathlib import Path
from typing import Any

from .engine_api import EngineApi

LIBRARIES = {"win32": "glazing_core.dll", "linux": "glazing_core.so", "darwin": "glazing_core.dylib"}
# The arrays that each function takes, in order.
_OF_PERFORM = ("seen", "site", "windows", "gains", "listed", "inputs", "outputs")
_OF_STEP_ALL = ("states", "stacks", "light", "work", "thermal_windows", "inputs", "outputs", "temperatures")
_START_TOLERANCE_K = 1e-3


class _Array(Structure):
    _fields_ = (("rows", c_void_p), ("count", c_int64))


class NativeTimestep:
    """It has `perform`, and it is the loop's master."""

    def __init__(
        self,
        folder: Path,
        arrays: Mapping[str, bytearray],
        record_sizes: Mapping[str, int],
        names: Sequence[str],
        tolerance_k: float,
    ) -> None:
        self._library = CDLL(str(folder / LIBRARIES[sys.platform]))
        self._arrays, self._names, self._tolerance_k = arrays, names, c_double(tolerance_k)
        self._marked = b""

        def listed(keys: Sequence[str]) -> Any:
            places = ((c_char * len(arrays[key])).from_buffer(arrays[key]) for key in keys)
            rows = (_Array(addressof(x), len(x) // record_sizes[key]) for key, x in zip(keys, places, strict=True))
            return (_Array * len(keys))(*rows)

        self._of_perform, self._of_step_all = listed(_OF_PERFORM), listed(_OF_STEP_ALL)
        self._perform, self._step_all = self._library.glazing_perform, self._library.glazing_step_all
        self._perform.argtypes = c_void_p, c_int64
        self._step_all.argtypes = c_void_p, c_double, c_double, c_uint8, c_uint8, c_uint8
        self._perform.restype = self._step_all.restype = c_int64

    def link(self, api: EngineApi, functions: Sequence[str]) -> None:
        """Tells the library where EnergyPlus's functions are."""
        for name in functions:
            c_void_p.in_dll(self._library, f"glazing_engine_{name}").value = cast(api.function(name), c_void_p).value

    def perform(self, task: int) -> int:
        return self._perform(self._of_perform, task)

    def _check(self, failed_window: int) -> None:
        if failed_window >= 0:
            raise ArithmeticError(f"the heat balance of {self._names[failed_window]} did not converge.")

    def restart(self) -> None:
        self._check(self._step_all(self._of_step_all, 0.0, _START_TOLERANCE_K, True, True, False))

    def step(self, step_s: float) -> None:
        self._check(self._step_all(self._of_step_all, step_s, self._tolerance_k, False, True, False))

    def mark(self) -> None:
        self._marked = bytes(self._arrays["thermal_windows"])

    def rewind(self) -> None:
        self._arrays["thermal_windows"][:] = self._marked
