"""The records of one run: filled from the plan before it, and from EnergyPlus once it has its variables."""

import math
import re
from collections.abc import Sequence
from ctypes import c_char_p

import numpy as np

from ..engine.library import Runtime
from ..thermal.runtime.records import Array, pack
from ..windows.description import Control, FirstAlike, WindowPlan, first_alike
from .plan import CouplingPlan
from .timestep.exchange import ABSENT, Actuator, Handles, Listed, Span, WeatherHandles
from .timestep.frames import Faces, Gain, Part
from .timestep.outdoors import FIXED, MODELS, Outdoors
from .timestep.shading import RULES, Shading
from .timestep.step import CoupledWindow, Simulation
from .timestep.sun import Sun

Variable = tuple[str, str]  # name and key

_FEW = 16
_PATTERN_SIGNS = re.compile(r"[*+?|()\[\]{}\\]")  # EnergyPlus takes a requested key for a regular expression
_USUAL_WIND_RATIO = 0.7  # at a window over at the station, until a step with wind shows it
_USUAL_FRAME_K = 293.0
_SWITCHING = "Surface Window Switchable Glazing Switching Factor"
_VARIANT_VARIABLES = {
    "storm": "Surface Storm Window On Off Status",
    "temperature": "Surface Window Thermochromic Layer Property Specification Temperature",
    "construction": "Surface Construction Index",
}


class MissingHandleError(LookupError):
    """EnergyPlus does not have, or not yet, a variable or actuator."""


def _names(kind: type[Handles | WeatherHandles]) -> dict[str, str]:
    return {field: hint.__metadata__[0] for field, hint in kind.hints.items()}


def _variables(plan: CouplingPlan, number: int, firsts: FirstAlike) -> dict[str, Variable]:
    """By the field of `Handles`. EnergyPlus spends time on each variable at every step, whether it is read or not.

    So those that the window does not need are left out, and those that windows have in common are the first one's.
    """
    window, names = plan.windows[number], _names(Handles)
    control, side = window.control, window.exterior
    is_switchable = control.shading == "switchableglazing"
    names |= {"shading": _SWITCHING} if is_switchable else {}
    names |= {"variant": _VARIANT_VARIABLES[control.variant_by]} if control.variant_by else {}
    keys = dict.fromkeys(names, window.name) | {
        **dict.fromkeys(("cos_incidence", "azimuth_deg"), plan.windows[firsts.facing].name),
        **dict.fromkeys(("dry_bulb_c", "wind_m_s"), plan.windows[firsts.level].name),
        "room_air_c": window.zone,
        "shading_schedule": control.schedule if control.rule or control.gate else "",
        "solar_schedule": side.solar_schedule,
        "sunlit_schedule": side.sunlit_schedule,
    }
    is_needed = {
        "shading": control.shading,
        "shade_absorbed_w": control.shading and not is_switchable,
        "slat_angle_deg": control.has_moving_slats,
        "variant": control.variant_by,
        "horizon_unshaded": side.tilt_deg % 180,
        "inner_c": firsts.room == number or plan.keeps_true_outputs,
        "radiant_system_w_m2": plan.has_radiant_heating,
        **dict.fromkeys(("light_absorbed_w", "net_longwave_w_m2", "gains_longwave_w_m2"), firsts.room == number),
        **dict.fromkeys(("sky_diffuse_w_m2", "ground_diffuse_w_m2"), not side.has_plain_sky),
    }
    return {field: (names[field], key) for field, key in keys.items() if key and is_needed.get(field, True)}


def _actuator_handles(runtime: Runtime, kind: str, control: str, keys: Sequence[str]) -> list[int]:
    """EnergyPlus searches all its actuators for each handle. A handle is a place in its list of them, so
    for many keys that list is read once, and trusted if it agrees with the search on the last key."""

    def search(key: str) -> int:
        handle = runtime.call("getActuatorHandle", kind, control, key)
        if handle == ABSENT:
            raise MissingHandleError(f"EnergyPlus has no actuator '{control}' for '{key}'.")
        return handle

    if len(keys) > _FEW:
        listed = runtime.function("listAllAPIDataCSV", c_char_p)(runtime.state).upper().split(b"\n")
        places = {line.rpartition(b",")[0]: place for place, line in enumerate(listed)}
        handles = [places.get(f"Actuator,{kind},{control},{key}".encode().upper(), ABSENT) for key in keys]
        if ABSENT not in handles and handles[-1] == search(keys[-1]):
            return handles
    return [search(key) for key in keys]


class Wiring:
    def __init__(self, runtime: Runtime, plan: CouplingPlan) -> None:
        self._runtime, self._plans = runtime, plan.windows
        self._items: list[tuple[float | str, Variable | None]] = []  # a number or a construction's name; a variable
        self._gain_names = list(dict.fromkeys(window.gain_name for window in plan.windows if window.frame))
        self._weather = {field: (name, "Environment") for field, name in _names(WeatherHandles).items()}
        firsts = first_alike(plan.windows, has_radiant_heating=plan.has_radiant_heating)
        self._variables = [_variables(plan, i, first) for i, first in enumerate(firsts)]
        self._handles: dict[Variable, int] = {}
        may_hide_glass = any(x.control.shading and not x.control.rule.endswith("sun") for x in plan.windows)  # at night
        may_rest = not (plan.is_transient or (plan.keeps_true_outputs and may_hide_glass))
        self.site = pack(
            Simulation, [Simulation(engine=runtime.state.value, is_transient=plan.is_transient, may_rest=may_rest)]
        )
        self.windows = pack(CoupledWindow, [self._window(window) for window in plan.windows])
        self.windows["first_in_room"] = [first.room for first in firsts]
        self.gains, self.listed = np.zeros(len(self._gain_names), Gain.dtype), np.zeros(len(self._items), Listed.dtype)
        wanted = [x for group in (self._weather, *self._variables) for x in group.values()]
        for name, key in dict.fromkeys([*wanted, *(variable for _, variable in self._items if variable)]):
            runtime.call("requestVariable", name, _PATTERN_SIGNS.sub(".", key))

    def _span(self, items: Sequence[tuple[float | str, Variable | None]]) -> Span:
        self._items += items
        return Span(first=len(self._items) - len(items), count=len(items))

    def _shading(self, control: Control) -> Shading:
        return Shading(
            rule=RULES.index(control.rule),
            setpoint_w_m2=control.setpoint,
            least_air_c=control.outdoors_c[0],
            most_air_c=control.outdoors_c[1],
            gate=Actuator(handle=ABSENT),
            is_interior=control.shading.startswith("interior"),
            is_exterior=control.shading.startswith("exterior"),
            is_exterior_shade=control.shading == "exteriorshade",
            has_blind="blind" in control.shading,
            longwave_share=control.shade_longwave_share,
            misplaced_shares=self._span([(share, None) for share in control.misplaced_shares]),
            variants=self._span([(picker, None) for picker in control.variants]),
            slat_angle=math.pi / 2,
        )

    def _window(self, window: WindowPlan) -> CoupledWindow:
        side = window.exterior
        outdoors = Outdoors(
            model=MODELS.index(side.convection),
            has_wind=side.has_wind,
            cos_tilt=math.cos(math.radians(side.tilt_deg)),
            wall_perimeter_per_area=side.wall_perimeter_per_area,
            wind_ratio=_USUAL_WIND_RATIO * side.has_wind,
            surroundings=self._span([(view, ("Schedule Value", name)) for view, name in side.surroundings]),
            scale=1.0,
        )
        faces = Faces(outer_k=_USUAL_FRAME_K, inner_k=_USUAL_FRAME_K)
        return CoupledWindow(
            area_m2=window.area_m2,
            resistance_m2k_w=window.resistance_m2k_w,
            sun=Sun(ground_view=side.ground_view, stated_multiplier=side.solar_multiplier),
            outdoors=outdoors,
            shading=self._shading(window.control),
            part_count=len(window.frame),
            gain=self._gain_names.index(window.gain_name) if window.frame else 0,
            parts=[Part(**vars(part), true=faces, shifted=faces) for part in window.frame],
        )

    def _handle(self, variable: Variable | None) -> int:
        if variable is None:
            return ABSENT
        if variable not in self._handles:
            handle = self._runtime.call("getVariableHandle", *variable)
            if handle == ABSENT:
                raise MissingHandleError("EnergyPlus has no variable '{}' for '{}'.".format(*variable))
            self._handles[variable] = handle
        return self._handles[variable]

    def _take_variables(self) -> None:
        for field, variable in self._weather.items():
            self.site["handles"][field] = self._handle(variable)
        for field in Handles.hints:
            self.windows["handles"][field] = [self._handle(variables.get(field)) for variables in self._variables]
        self.listed["handle"] = [self._handle(variable) for _, variable in self._items]

    def connect(self) -> None:
        """Raises MissingHandleError until EnergyPlus has set everything up."""
        runtime, sides, names = self._runtime, self.windows["outdoors"], [window.name for window in self._plans]
        self._take_variables()
        self.listed["number"] = [
            runtime.call("getConstructionHandle", x) if isinstance(x, str) else x for x, _ in self._items
        ]
        sides["dry_bulb"]["handle"] = _actuator_handles(runtime, "Surface", "Outdoor Air Drybulb Temperature", names)
        sides["wet_bulb"]["handle"] = _actuator_handles(runtime, "Surface", "Outdoor Air Wetbulb Temperature", names)
        # A fixed coefficient never needs help, and may be the model's own EMS's.
        free = np.flatnonzero(sides["model"] != FIXED)
        film = "Exterior Surface Convection Heat Transfer Coefficient"
        sides["film"]["handle"][free] = _actuator_handles(runtime, "Surface", film, [names[i] for i in free])
        gated = {i: x.control.gate for i, x in enumerate(self._plans) if x.control.gate}
        gates = self.windows["shading"]["gate"]["handle"]
        gates[list(gated)] = _actuator_handles(runtime, "Schedule:Constant", "Schedule Value", list(gated.values()))
        self.gains["actuator"]["handle"] = _actuator_handles(runtime, "OtherEquipment", "Power Level", self._gain_names)

    def refresh(self) -> None:
        """EnergyPlus 23 numbers whole-number variables after all others, so each new variable moves their handles."""
        rain = self._weather["rain"]
        if self._runtime.call("getVariableHandle", *rain) != self._handles[rain]:
            self._handles.clear()
            self._take_variables()

    def read(self, field: str) -> Array:
        """A variable of every window, or 0."""
        get = self._runtime.value_function()
        return np.array([x != ABSENT and get(self._runtime.state, x) for x in self.windows["handles"][field].tolist()])

    def read_weather(self, field: str) -> float:
        return self._runtime.value_function()(self._runtime.state, self.site["handles"][field].item())

    def place(self, site_c: float) -> None:
        """Each window's direction, views and air, from a step without an offset in which the site had this air."""
        sides, sun = self.windows["outdoors"], self.windows["sun"]
        sides["azimuth_deg"] = self.read("azimuth_deg")
        sides["warmer_than_site_k"] = (self.read("dry_bulb_c") - site_c).round(12)  # none at the station's height
        azimuth, cos_tilt = np.radians(sides["azimuth_deg"]), sides["cos_tilt"]
        east, north, sin_tilt = np.sin(azimuth), np.cos(azimuth), np.sqrt(1 - cos_tilt**2)
        up_slope, along_sill = [-cos_tilt * east, -cos_tilt * north, sin_tilt], [north, -east, 0 * east]
        across = np.where([x.control.has_horizontal_slats for x in self._plans], up_slope, along_sill)
        for field, parts in (("normal", [sin_tilt * east, sin_tilt * north, cos_tilt]), ("across_slats", across)):
            sun[field]["east"], sun[field]["north"], sun[field]["up"] = parts
        open_sky, unshaded = (1 + cos_tilt) / 2, self.read("sky_unshaded")
        sun["dome_view"], sun["horizon_view"] = open_sky * unshaded, sin_tilt * self.read("horizon_unshaded")
        # EnergyPlus takes the part of the sky near the horizon to be at the air's temperature.
        sides["sky_view"] = [x.exterior.sky_view for x in self._plans] * unshaded * np.sqrt(open_sky)
        sides["air_view"] = 1 - sides["sky_view"] - [sum(y for y, _ in x.exterior.surroundings) for x in self._plans]

    def learn_wind(self, site_m_s: float) -> None:
        self.windows["outdoors"]["wind_ratio"] = self.windows["outdoors"]["has_wind"] * self.read("wind_m_s") / site_m_s
