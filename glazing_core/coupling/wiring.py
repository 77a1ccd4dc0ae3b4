"""The records of one run as they are before it, and the names whose handles EnergyPlus is to fill in."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..thermal.runtime.records import Array, pack
from ..windows.description import Control, FirstAlike, WindowPlan, first_alike
from .host.handles import ABSENT, Lookup
from .host.loop import Addresses
from .timestep.exchange import Actuator, Handles, Listed, Span, WeatherHandles
from .timestep.frames import Faces, Gain, Part
from .timestep.outdoors import MODELS, Outdoors
from .timestep.shading import RULES, Shading
from .timestep.step import CoupledWindow, Simulation
from .timestep.sun import Seen, Sun

Variable = tuple[str, str]  # name and key

_MOST_STEPS_A_DAY = 24 * 60
_FILM = "Exterior Surface Convection Heat Transfer Coefficient"
_USUAL_WIND_RATIO = 0.7  # at a window over at the station, until a step with wind shows it
_USUAL_FRAME_K = 293.0
_SWITCHING = "Surface Window Switchable Glazing Switching Factor"
_VARIANT_VARIABLES = {
    "storm": "Surface Storm Window On Off Status",
    "temperature": "Surface Window Thermochromic Layer Property Specification Temperature",
    "construction": "Surface Construction Index",
}


def _names(kind: type[Handles | WeatherHandles]) -> dict[str, str]:
    return {field: hint.__metadata__[0] for field, hint in kind.hints.items()}


def _variables(
    plans: Sequence[WindowPlan], number: int, firsts: FirstAlike, *, has_radiant_heating: bool, keeps_true_outputs: bool
) -> dict[str, Variable]:
    """By the field of `Handles`. EnergyPlus spends time on each variable at every step, whether it is read or not.

    So those that the window does not need are left out, and those that windows have in common are the first one's.
    """
    window, names = plans[number], _names(Handles)
    control, side = window.control, window.exterior
    is_switchable = control.shading == "switchableglazing"
    names |= {"shading": _SWITCHING} if is_switchable else {}
    names |= {"variant": _VARIANT_VARIABLES[control.variant_by]} if control.variant_by else {}
    keys = dict.fromkeys(names, window.name) | {
        **dict.fromkeys(("cos_incidence", "azimuth_deg"), plans[firsts.facing].name),
        **dict.fromkeys(("dry_bulb_c", "wind_m_s"), plans[firsts.level].name),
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
        "inner_c": firsts.room == number or keeps_true_outputs,
        "radiant_system_w_m2": has_radiant_heating,
        **dict.fromkeys(("light_absorbed_w", "net_longwave_w_m2", "gains_longwave_w_m2"), firsts.room == number),
        **dict.fromkeys(("sky_diffuse_w_m2", "ground_diffuse_w_m2"), not side.has_plain_sky),
    }
    return {field: (names[field], key) for field, key in keys.items() if key and is_needed.get(field, True)}


class Wiring:
    """`arrays` are in the order of the first arguments of `timestep.tasks.perform`."""

    def __init__(
        self, plans: Sequence[WindowPlan], *, is_transient: bool, has_radiant_heating: bool, keeps_true_outputs: bool
    ) -> None:
        self._items: list[tuple[float | str, Variable | None]] = []  # a number or a construction's name; a variable
        self.has_radiant_heating = has_radiant_heating
        self._gain_names = list(dict.fromkeys(window.gain_name for window in plans if window.frame))
        may_hide_glass = any(x.control.shading and not x.control.rule.endswith("sun") for x in plans)  # at night
        may_rest = not (is_transient or (keeps_true_outputs and may_hide_glass))
        firsts = first_alike(plans, has_radiant_heating=has_radiant_heating)
        windows = pack(CoupledWindow, [self._window(window) for window in plans])
        windows["first_in_room"], windows["handles"] = [first.room for first in firsts], ABSENT
        listed = [Listed(number=0.0 if isinstance(x, str) else x, handle=ABSENT) for x, _ in self._items]
        self.arrays: dict[str, Array] = {
            "seen": np.zeros(_MOST_STEPS_A_DAY * len(plans), Seen.dtype),
            "site": pack(Simulation, [Simulation(is_transient=is_transient, may_rest=may_rest)]),
            "windows": windows,
            "gains": np.zeros(len(self._gain_names), Gain.dtype),
            "listed": pack(Listed, listed),
        }
        lookups = list(self._shared_lookups())
        for i, (plan, first) in enumerate(zip(plans, firsts, strict=True)):
            variables = _variables(
                plans, i, first, has_radiant_heating=has_radiant_heating, keeps_true_outputs=keeps_true_outputs
            )
            lookups += [Lookup("variable", *x, *self._at("windows", i, "handles", y)) for y, x in variables.items()]
            lookups += self._actuator_lookups(i, plan)
        closures = [self._at("windows", i, "closure", "error_squared")[1] for i in range(len(plans))]
        self.addresses = Addresses(lookups, closures, self._at("site", 0, "capped_steps")[1])

    def variables(self) -> list[Variable]:
        """Those that EnergyPlus has to be asked for before the run."""
        return list(dict.fromkeys((x.name, x.key) for x in self.addresses.lookups if x.kind == "variable"))

    def _at(self, array: str, row: int, *fields: str) -> tuple[str, int]:
        """The array, and the offset of a field in it."""
        kind = self.arrays[array].dtype
        offset = row * kind.itemsize
        for field in fields:
            assert kind.fields is not None
            offset += kind.fields[field][1]
            kind = kind[field]
        return array, offset

    def _shared_lookups(self) -> Iterator[Lookup]:
        yield Lookup("engine", "", "", *self._at("site", 0, "engine"))
        for field, name in _names(WeatherHandles).items():
            yield Lookup("variable", name, "Environment", *self._at("site", 0, "handles", field))
        for i, (number, variable) in enumerate(self._items):
            if variable:
                yield Lookup("variable", *variable, *self._at("listed", i, "handle"))
            if isinstance(number, str):
                yield Lookup("construction", "", number, *self._at("listed", i, "number"))
        for i, name in enumerate(self._gain_names):
            yield Lookup("OtherEquipment", "Power Level", name, *self._at("gains", i, "actuator", "handle"))

    def _actuator_lookups(self, i: int, plan: WindowPlan) -> Iterator[Lookup]:
        controls = {"dry_bulb": "Outdoor Air Drybulb Temperature", "wet_bulb": "Outdoor Air Wetbulb Temperature"}
        if plan.exterior.convection != "fixed":  # a fixed coefficient never needs help, and may be the model's EMS's
            controls["film"] = _FILM
        for field, control in controls.items():
            yield Lookup("Surface", control, plan.name, *self._at("windows", i, "outdoors", field, "handle"))
        if gate := plan.control.gate:
            place = self._at("windows", i, "shading", "gate", "handle")
            yield Lookup("Schedule:Constant", "Schedule Value", gate, *place)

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
            has_horizontal_slats=control.has_horizontal_slats,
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
            sky_view=side.sky_view,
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
