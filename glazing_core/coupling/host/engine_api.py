"""The functions of a running EnergyPlus, through ctypes."""

from ctypes import CDLL, c_int, c_void_p
from typing import Any

_WEATHER_RUN = 3  # its number for that kind of environment


class EngineApi:
    def __init__(self, library: CDLL, state: c_void_p) -> None:
        self._library, self.state = library, state
        self._called: dict[str, Any] = {}

    def function(self, name: str, result: Any = c_int) -> Any:
        """Takes the state first. Without declared argument types a call costs half as much."""
        function = self._library[name]  # a new object, so that no other user of the library is affected
        function.restype = result
        return function

    def call(self, name: str, *texts: str) -> int:
        if name not in self._called:
            self._called[name] = self.function(name)
        return self._called[name](self.state, *(text.encode(errors="replace") for text in texts))

    def is_reporting(self) -> bool:
        """Whether this timestep is in a run period, and past its warm-up."""
        return not self.call("warmupFlag") and self.call("kindOfSim") == _WEATHER_RUN
