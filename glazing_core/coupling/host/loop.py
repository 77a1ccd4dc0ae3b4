"""The timestep callback: start the FMU for each environment, step it, and apply its answer in the same step."""

import struct
from collections.abc import Callable, Mapping, Sequence
from ctypes import c_double
from typing import Any, NamedTuple, Protocol

from .closure import Closure
from .engine_api import EngineApi
from .handles import HandleStore, Lookup, MissingHandleError
from .tasks import ACQUAINT, ACQUAINTED, APPLY, KEEP, PREPARE, RECALL, RESCALE, RESTART, RESTORE, SCORE, UNPLACED

# The closure check samples the steps, often at first. Both intervals are primes that divide no day,
# so every time of day takes its turn.
_EARLY_CHECKS, _EARLY_INTERVAL, _LATER_INTERVAL = 100, 7, 127
_MOST_WAITS = 50  # timesteps in which EnergyPlus may still be setting up its variables


def tolerance_k(*, is_transient: bool) -> float:
    """Newton's method stops after a change smaller than this. What is left is about 0.005 K × its square. In steady
    state that is nearly the same in the window and its twin, and so drops out of the offset."""
    return 1.0 if is_transient else 5.0


class Master(Protocol):
    """Steps the windows' heat balance. See `fmi.masters.Master`."""

    def restart(self) -> None: ...

    def step(self, step_s: float) -> None: ...

    def mark(self) -> None: ...

    def rewind(self) -> None: ...


class Addresses(NamedTuple):
    """Where the loop writes and reads in the timestep's records. Offsets are in bytes."""

    lookups: Sequence[Lookup]
    closures: Sequence[int]  # in "windows": each one's three sums
    capped_steps: int  # in "site"


class Loop:
    def __init__(
        self,
        api: EngineApi,
        arrays: Mapping[str, Any],
        addresses: Addresses,
        perform: Callable[[int], int],
        master: Master,
    ) -> None:
        """`perform` is the compiled timestep, bound to `arrays` and to the master's inputs and outputs."""
        self._api, self._arrays, self._addresses = api, arrays, addresses
        self._perform, self._master = perform, master
        self._handles = HandleStore(api, addresses.lookups, arrays)
        self._waits, self._step_s, self._known = 0, 0.0, UNPLACED
        self._is_sampled = self._needs_start = False
        self._is_new_environment = True
        self._steps, self._steps_to_sample = 0, _EARLY_INTERVAL
        self.samples = 0

    @property
    def is_running(self) -> bool:
        return self._known != UNPLACED

    def begin_environment(self) -> None:
        self._is_new_environment = True

    def begin_timestep(self) -> None:
        if self._known != ACQUAINTED and (self._step_s or self._connect()):
            self._known = self._perform(ACQUAINT)
        if self._known != UNPLACED:
            self._step(self._perform)

    def _connect(self) -> bool:
        """Handles work during sizing, long before the engine calls its data ready."""
        try:
            self._handles.connect()
        except MissingHandleError:
            self._waits += 1
            if self._waits > _MOST_WAITS:
                raise
            return False
        self._step_s = 3600 * self._api.function("zoneTimeStep", c_double)(self._api.state)
        return True

    def _step(self, perform: Callable[[int], int]) -> None:
        if self._is_new_environment:
            perform(RESTART)
            self._is_new_environment, self._is_sampled, self._needs_start, self._steps = False, False, True, 0
        if self._steps < 3 or not self._steps * self._step_s % 86400:
            self._handles.refresh()
        self._steps += 1
        if self._is_sampled:
            self._check(perform)
        if not perform(PREPARE):
            return
        if self._needs_start:
            self._master.restart()
            self._needs_start = False
        self._steps_to_sample -= 1
        if not self._steps_to_sample:
            self._steps_to_sample = _EARLY_INTERVAL if self.samples < _EARLY_CHECKS else _LATER_INTERVAL
            self._is_sampled = self._api.is_reporting()
            if self._is_sampled:
                self._master.mark()
        self._master.step(self._step_s)
        perform(APPLY)

    def _check(self, perform: Callable[[int], int]) -> None:
        """The closure check of the step that has just ended. It leaves everything as it found it."""
        for tasks in ((KEEP, RECALL), (RESCALE,), (SCORE, RESTORE)):
            for task in tasks:
                perform(task)
            self._master.rewind()
            self._master.step(self._step_s)
        self.samples += 1
        self._is_sampled = False

    def closures(self) -> list[Closure]:
        """Of each window so far. There are none before the first sample."""
        sums = (struct.unpack_from("3d", self._arrays["windows"], at) for at in self._addresses.closures)
        return [Closure(*(x / self.samples for x in window)) for window in sums] if self.samples else []

    def capped_steps(self) -> int:
        """In how many timesteps an offset has hit its limit."""
        return struct.unpack_from("q", self._arrays["site"], self._addresses.capped_steps)[0]
