"""The timestep callback: start the FMU for each environment, step it, and apply its answer in the same step."""

from collections.abc import Callable
from ctypes import c_double
from typing import Any

from ..engine.library import Runtime
from ..fmi.masters import MASTERS
from ..thermal.runtime.variables import INPUT_ROW, INPUTS
from .compiled import CompiledConditions, can_be_compiled
from .conditions import Conditions
from .exchange import MissingHandleError
from .outdoors import Outdoors
from .plan import Plan
from .readings import Placing, Weather
from .sun import Sun
from .wiring import Wiring

# Newton's method stops after a change smaller than this. What is left is about 0.005 K × its square,
# and nearly the same in the window and its twin.
_TOLERANCE_K = 2.0
# The closure check samples the steps, often at first. Both intervals are primes that divide no day,
# so every time of day takes its turn.
_EARLY_CHECKS, _EARLY_INTERVAL, _LATER_INTERVAL = 100, 7, 61
_MOST_WAITS = 50  # timesteps in which EnergyPlus may still be setting up its variables
_WEATHER_RUN = 3


class Coupling:
    def __init__(self, runtime: Runtime, plan: Plan, on_error: Callable[[BaseException], None]) -> None:
        self._runtime, self._plan, self._on_error = runtime, plan, on_error
        self._wiring = Wiring(runtime, plan)
        changing = len(INPUTS) if self._wiring.states else INPUT_ROW["indoor_irradiance"] + 1
        self._master = MASTERS[plan.master](plan.fmu, _TOLERANCE_K, changing)
        self._conditions: Conditions | None = None
        self._waits, self._step_s = 0, 0.0
        self._last: tuple[tuple[int, int], Weather] | None = None
        self._knows_site = self._is_checked = self._needs_start = False
        self._is_new_environment = True
        self._steps_to_check = _EARLY_INTERVAL
        runtime.on("callbackBeginNewEnvironment", self._begin_environment)
        runtime.on("callbackBeginZoneTimeStepAfterInitHeatBalance", self._callback)

    def _begin_environment(self, _state: object) -> None:
        self._is_new_environment = True

    def _callback(self, _state: object) -> None:
        try:
            if not self._knows_site:
                self._get_acquainted()
            if self._conditions:
                self._step(self._conditions)
        except Exception as error:
            self._on_error(error)

    def _get_acquainted(self) -> None:
        """Connect, then learn how each window's air and wind relate to the site's, from a step just ended.

        Handles work during sizing, long before the engine calls its data ready.
        """
        runtime, wiring = self._runtime, self._wiring
        if not self._step_s:
            try:
                wiring.connect()
            except MissingHandleError:
                self._waits += 1
                if self._waits > _MOST_WAITS:
                    raise
                return
            self._step_s = 3600 * runtime.function("zoneTimeStep", c_double)(runtime.state)
        slot = round(runtime.call("hour") * 3600 / self._step_s) + runtime.call("zoneTimeStepNum")
        environment = runtime.call("currentEnvironmentNum")
        if self._last and self._last[0] == (environment, slot - 1):
            windows, weather = self._plan.windows, self._last[1]
            placing = Placing(*wiring.placing.read().reshape(len(Placing._fields), -1))
            if self._conditions is None:
                kind = CompiledConditions if can_be_compiled(wiring) else Conditions
                parts = Sun(windows, placing), Outdoors(windows, placing, weather)
                self._conditions = kind(self._plan, wiring, self._master, self._step_s, *parts)
            self._knows_site = self._conditions.outdoors.learn_wind(placing, weather)
        self._last = (environment, slot), Weather(*wiring.weather.scalars())

    def _step(self, conditions: Conditions) -> None:
        if self._is_new_environment:
            conditions.restart()
            self._is_new_environment, self._is_checked, self._needs_start = False, False, True
        is_needed = conditions.prepare(self._is_checked)
        self._is_checked = False
        if not is_needed:
            return
        if self._needs_start:
            self._master.restart()
            self._needs_start = False
        self._steps_to_check -= 1
        if not self._steps_to_check:
            self._steps_to_check = _EARLY_INTERVAL if conditions.checks < _EARLY_CHECKS else _LATER_INTERVAL
            self._is_checked = not self._runtime.call("warmupFlag") and self._runtime.call("kindOfSim") == _WEATHER_RUN
            if self._is_checked:
                self._master.mark()
        self._master.step(self._step_s)
        conditions.apply()

    def finish(self) -> dict[str, Any]:
        self._master.close()
        if self._conditions is None:
            raise MissingHandleError("EnergyPlus finished without ever offering the windows' variables.")
        return {"closure_rms_k": self._conditions.closure_rms_k(), "capped_steps": self._conditions.capped_steps}
