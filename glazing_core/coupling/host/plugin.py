"""The EnergyPlus plugin of a model that glazing-core has exported. It gives the windows the exact model.

It reads `plan.json` and `tables.bin` beside it, which `glazing_core/plugin/folder.py` writes.
"""

import hashlib
import json
from collections.abc import Callable
from ctypes import c_char_p, c_double, c_void_p
from pathlib import Path
from typing import Any

from pyenergyplus.plugin import EnergyPlusPlugin

from .closure import CheckedWindow, assess
from .engine_api import EngineApi
from .handles import Lookup
from .loop import Addresses, Loop, tolerance_k
from .model_check import NAME, Watch, changed_objects, fingerprints, read_objects
from .native import NativeTimestep

_FOLDER = Path(__file__).parent
_AGAIN = "Run `glazing export --method plugin` on this model again."


class PluginError(Exception):
    """Its message is written for the user."""


def _model_text(api: EngineApi) -> str:
    try:
        path = api.function("inputFilePath", c_char_p)(api.state)
    except AttributeError:
        raise PluginError("it needs EnergyPlus 24.2 or later.") from None
    with open(path, "rb") as file:
        return file.read().decode("utf-8-sig", "replace")


def _read_whole(name: str, digest: str) -> bytes:
    path = _FOLDER / name
    data = path.read_bytes() if path.is_file() else b""
    if not hashlib.sha256(data).hexdigest().startswith(digest):
        raise PluginError(f"{path} is missing or damaged, or it belongs to another export. {_AGAIN}")
    return data


def _checked_plan(text: str) -> tuple[dict[str, Any], set[tuple[int, int]]]:
    """And the month and day on which each run period ends. The plugin's name in the model ends in the plan's digest."""
    instances = read_objects(text, ["PythonPlugin:Instance"])["pythonplugin:instance"]
    ours = [x for x in instances if x[NAME].startswith("glazing-core plugin ")]
    if len(ours) != 1:
        raise PluginError(f"the model must have it once, under the name that the export gave it. {_AGAIN}")
    plan = json.loads(_read_whole("plan.json", ours[0][NAME].split()[-1]))
    watches = [Watch(*x) for x in plan["watches"]]
    objects = read_objects(text, ["RunPeriod", *(watch.kind for watch in watches)])
    if changed := changed_objects(plan["fingerprints"], fingerprints(objects, watches)):
        more = f" and {len(changed) - 5} more" if len(changed) > 5 else ""
        raise PluginError(
            f"the model was edited after the export, so the plugin's tables may not fit its windows. These objects "
            f"were changed, added or removed: {', '.join(changed[:5])}{more}. {_AGAIN}"
        )
    ends = ([int(float(period.get(key, 0))) for key in plan["end_of_period"]] for period in objects["runperiod"])
    return plan, {(month, min(day, 28) if month == 2 else day) for month, day in ends} or {(12, 31)}


def _arrays(plan: dict[str, Any], steps_a_day: int) -> dict[str, bytearray]:
    tables = memoryview(_read_whole("tables.bin", plan["files"]["tables.bin"]))
    arrays = {name: bytearray(tables[start:end]) for name, (start, end) in plan["stored"].items()}
    count = len(plan["windows"])
    for name, rows in {"seen": steps_a_day * count, "outputs": count, "work": 1, "temperatures": 0}.items():
        arrays[name] = bytearray(rows * plan["record_sizes"][name])
    return arrays


class _Run:
    def __init__(self, api: EngineApi) -> None:
        self._api = api
        self._plan, self._last_days = plan, _ = _checked_plan(_model_text(api))
        self._steps_an_hour = round(1 / api.function("zoneTimeStep", c_double)(api.state))
        self._windows = [CheckedWindow(*x) for x in plan["windows"]]
        self._hour = api.function("hour")
        arrays, names = _arrays(plan, 24 * self._steps_an_hour), [window.name for window in self._windows]
        for name in plan["libraries"]:
            _read_whole(name, plan["files"][name])
        tolerance = tolerance_k(is_transient=plan["pane_model"] == "transient")
        native = NativeTimestep(_FOLDER, arrays, plan["record_sizes"], names, tolerance)
        native.link(api, plan["engine_functions"])
        addresses = Addresses([Lookup(*x) for x in plan["lookups"]], plan["closures"], plan["capped_steps"])
        self.loop = Loop(api, arrays, addresses, native.perform, native)
        api.call("issueText", f"glazing-core: {plan['summary']}")

    def begin_timestep(self) -> None:
        api = self._api
        self.loop.begin_timestep()
        is_end_of_day = self._hour(api.state) == 23 and api.call("zoneTimeStepNum") == self._steps_an_hour
        if is_end_of_day and (api.call("month"), api.call("dayOfMonth")) in self._last_days and api.is_reporting():
            self._report()

    def _report(self) -> None:
        """A plugin is not called at the end of a run, so this is done in the last timestep of each run period."""
        api, closures = self._api, self.loop.closures()
        if not self.loop.is_running:
            raise PluginError(f"EnergyPlus has not offered the windows' variables. {_AGAIN}")
        if capped := self.loop.capped_steps():
            text = f"in {capped} timesteps an offset hit its limit, so some stored heat was not delivered."
            api.call("issueWarning", f"glazing-core: {text}")
        if finding := assess(self._windows, closures):
            found = f"for {len(finding.poor)} of the windows. {finding.about_worst}"
            if finding.has_failed:
                raise PluginError(f"the closure check failed {found} More timesteps an hour may help.")
            api.call("issueWarning", f"glazing-core: the closure check is poor {found}")
        elif closures:
            worst_k = max(closure.rms_k for closure in closures)
            text = f"No window's inner face is off by more than {worst_k:.3f} K RMS, in {self.loop.samples} timesteps."
            api.call("issueText", f"glazing-core: the closure check passed. {text}")
        else:
            api.call("issueText", "glazing-core: the run had too little daylight for a closure check.")


class ExactWindows(EnergyPlusPlugin):  # type: ignore[misc]
    _run: _Run | None = None

    def _guarded(self, state: int, action: Callable[[_Run], None]) -> int:
        """EnergyPlus stops if the result is not 0."""
        try:
            self._run = self._run or _Run(EngineApi(self.api.api, c_void_p(state)))
            action(self._run)
        except Exception as error:
            cause = str(error) if isinstance(error, PluginError) else f"{type(error).__name__}: {error}"
            EngineApi(self.api.api, c_void_p(state)).call("issueSevere", f"The glazing-core plugin stops: {cause}")
            return 1
        return 0

    def on_begin_new_environment(self, state: int) -> int:
        return self._guarded(state, lambda run: run.loop.begin_environment())

    def on_begin_zone_timestep_after_init_heat_balance(self, state: int) -> int:
        return self._guarded(state, _Run.begin_timestep)
