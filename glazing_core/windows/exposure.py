"""From a model to each window's outdoor side and frame, as EnergyPlus treats them."""

import math
from collections.abc import Hashable
from functools import cached_property

from ..coupling.eligibility import offset_limits
from ..errors import located
from ..idf.document import Entry, Model
from ..idf.geometry import Opening, Outline, openings
from .description import Exterior, FramePart
from .read_glass import NotCoupled

OLD_CONTROL = "WindowProperty:ShadingControl"
_FORMULAS = ("doe-2", "mowitt", "tarp", "simplecombined")
_EDGE_OF_GLASS_M = 0.06355


def _outside_type(entry: Entry) -> str:
    for i in (1, 2):
        if entry.word(f"convection_coefficient_{i}_location") == "outside":
            return entry.word(f"convection_coefficient_{i}_type")
    return ""


class Site:
    """The model's objects that refer to windows by name, indexed once."""

    def __init__(self, model: Model, *, is_run: bool = True) -> None:
        self.model, self._is_run = model, is_run

    def _by(self, kind: str, key: str) -> dict[str, Entry]:
        return {entry.word(key): entry for entry in self.model.all(kind)}

    @cached_property
    def actuated(self) -> dict[str, set[str]]:
        """What the model's own EMS sets on each component."""
        found: dict[str, set[str]] = {}
        for actuator in self.model.all("EnergyManagementSystem:Actuator"):
            name = actuator.word("actuated_component_unique_name")
            found.setdefault(name, set()).add(actuator.word("actuated_component_control_type"))
        return found

    @cached_property
    def storm_windows(self) -> dict[str, Entry]:
        return self._by("WindowProperty:StormWindow", "window_name")

    @cached_property
    def shading_controls(self) -> dict[str, list[Entry]]:
        """Before 9.0 a window names its control; since then the control lists its windows."""
        found: dict[str, list[Entry]] = {}
        for opening in openings(self.model) if self.model.first(OLD_CONTROL) else ():
            if named := self.model.find(opening.entry.text("shading_control_name"), OLD_CONTROL):
                found[opening.name.lower()] = [named]
        for control in self.model.all("WindowShadingControl"):
            for group in control.groups:
                found.setdefault(str(group.get("fenestration_surface_name")).lower(), []).append(control)
        return found

    def constructions(self, opening: Opening) -> list[Entry]:
        """The layered constructions that a window can have: its own, its controls' and those that EMS can give it."""
        key = opening.name.lower()
        names = [opening.entry.text("construction_name")]
        names += [control.text("construction_with_shading_name") for control in self.shading_controls.get(key, [])]
        if "construction state" in self.actuated.get(key, ()):
            indexed = self.model.all("EnergyManagementSystem:ConstructionIndexVariable")
            names += [entry.text("construction_object_name") for entry in indexed]
        return list(dict.fromkeys(filter(None, (self.model.find(name, "Construction") for name in names if name))))

    @cached_property
    def _environments(self) -> dict[str, Entry]:
        return self._by("SurfaceProperty:LocalEnvironment", "exterior_surface_name")

    @cached_property
    def _solar_multipliers(self) -> dict[str, Entry]:
        return self._by("SurfaceProperty:IncidentSolarMultiplier", "surface_name")

    @cached_property
    def _own_convection(self) -> dict[str, str]:
        found = {}
        for entry in self.model.all("SurfaceProperty:ConvectionCoefficients"):
            listed = self.model.find(entry.text("surface_name"), "SurfaceList")
            for fields in listed.groups if listed else [entry.fields]:
                if kind := _outside_type(entry):
                    found[str(fields.get("surface_name")).lower()] = kind
        return found

    @cached_property
    def _limits(self) -> dict[str, str]:
        return offset_limits(self.model, openings(self.model), is_run=self._is_run)

    @cached_property
    def _has_plain_sky(self) -> bool:
        """EnergyPlus follows the sky's shading hour by hour where a shade's transmittance has a schedule."""
        building, shadows = self.model.first("Building"), self.model.first("ShadowCalculation")
        shades = self.model.all(*(f"Shading:{x}:Detailed" for x in ("Site", "Building", "Zone")))
        return not (
            (building and "reflections" in building.word("solar_distribution"))
            or (shadows and shadows.word("sky_diffuse_modeling_algorithm").startswith("detailed"))
            or any(shade.text("transmittance_schedule_name") for shade in shades)
            or self.model.first("DaylightingDevice:Shelf")
        )

    def require_reachable(self, opening: Opening) -> None:
        """Raises NotCoupled where the offset could not reach the window, or would reach more than it."""
        if opening.is_tubular:
            raise NotCoupled("it is part of a tubular daylighting device, which has its own heat balance")
        if not opening.is_exterior:
            raise NotCoupled(
                "it is an interzone window or does not face outdoor air, so it has no outdoor side to shift"
            )
        if opening.base.word("sun_exposure") == "nosun":
            raise NotCoupled("its wall gets no sun")
        if reason := self._limits.get(opening.name.lower()):
            raise NotCoupled(reason)

    def _convection(self, opening: Opening) -> str:
        name = opening.name.lower()
        if "exterior surface convection heat transfer coefficient" in self.actuated.get(name, ()):
            return "fixed"
        choices = [self._own_convection.get(name, "")]
        for entry in self.model.all("SurfaceProperty:ConvectionCoefficients:MultipleSurface"):
            if entry.word("surface_type") in ("allexteriorsurfaces", "allexteriorwindows"):
                choices.append(_outside_type(entry))
        zone = self.model.require("zone", opening.base.text("zone_name"), "Zone")
        overall = self.model.first("SurfaceConvectionAlgorithm:Outside")
        choices += [zone.word("zone_outside_convection_algorithm"), overall.word("algorithm") if overall else "doe-2"]
        choice = next(filter(None, choices)).replace("ashrae", "")
        choice = {"simple": "simplecombined", "value": "fixed", "schedule": "fixed"}.get(choice, choice)
        return choice if choice in (*_FORMULAS, "fixed") else "learned"

    def room_view(self, opening: Opening) -> Hashable:
        """See `WindowPlan`."""
        if self.model.first("ZoneProperty:UserViewFactors:BySurfaceName"):
            return opening.name
        return opening.base.word("zone_name"), opening.base.word("space_name"), opening.entry.word("construction_name")

    def exterior(self, opening: Opening, outline: Outline) -> Exterior:
        wall = opening.base_outline()
        open_sky = (1 + math.cos(math.radians(outline.tilt_deg))) / 2
        environment = self._environments.get(opening.name.lower())
        multiplier = self._solar_multipliers.get(opening.name.lower())
        sky_view, surroundings = _views(environment, open_sky) if environment else (open_sky, ())
        shadows = self.model.first("ShadowCalculation")
        is_scheduled = environment and shadows and shadows.word("shading_calculation_method") == "scheduled"
        facing, level = opening.alike_in()
        return Exterior(
            tilt_deg=outline.tilt_deg,
            has_wind=opening.base.word("wind_exposure") != "nowind",
            convection=self._convection(opening),
            wall_perimeter_per_area=2 * (wall.width_m + wall.height_m) / wall.area_m2,
            ground_view=opening.entry.number("view_factor_to_ground", 1 - open_sky),
            sky_view=sky_view,
            facing=facing,
            level=level,
            has_plain_sky=self._has_plain_sky and environment is None,
            surroundings=surroundings,
            solar_multiplier=multiplier.number("incident_solar_multiplier") if multiplier else 1.0,
            solar_schedule=multiplier.text("incident_solar_multiplier_schedule_name") if multiplier else "",
            sunlit_schedule=environment.text("sunlit_fraction_schedule_name") if environment and is_scheduled else "",
        )


def _views(environment: Entry, open_sky: float) -> tuple[float, tuple[tuple[float, str], ...]]:
    """The sky's view factor, and each surrounding surface's with its temperature. The rest is at the air's.

    A stated sky holds. Else it is what a stated ground leaves, and else its share of what the surroundings leave.
    """
    model = environment.model
    around = model.find(environment.text("surrounding_surfaces_object_name"), "SurfaceProperty:SurroundingSurfaces")
    grounds = model.find(environment.text("ground_surfaces_object_name"), "SurfaceProperty:GroundSurfaces")
    views = around.column("surrounding_surface_view_factor") if around else []
    schedules = [str(x.get("surrounding_surface_temperature_schedule_name")) for x in (around.groups if around else ())]
    sky = open_sky * (1 - sum(views))
    if grounds and any("ground_surface_view_factor" in group for group in grounds.groups):
        sky = 1 - sum(views) - sum(grounds.column("ground_surface_view_factor"))
    elif around and not grounds and "ground_view_factor" in around.fields:
        sky = 1 - sum(views) - around.number("ground_view_factor")
    return around.number("sky_view_factor", sky) if around else sky, tuple(zip(views, schedules, strict=True))


def frame_of(opening: Opening, outline: Outline) -> tuple[tuple[FramePart, ...], float]:
    """The frame and divider, and the factor by which their edges raise the gaps' conductance."""
    name = opening.entry.text("frame_and_divider_name")
    if not name:
        return (), 1.0
    entry = opening.entry.model.require("frame", name, "WindowProperty:FrameAndDivider")
    with located(entry):
        get, height, width, edge = entry.number, outline.height_m, outline.width_m, _EDGE_OF_GLASS_M
        frame, bar = get("frame_width"), get("divider_width")
        rows, columns = (int(get(f"number_of_{x}_dividers")) * (bar > 0) for x in ("horizontal", "vertical"))
        bars_m2 = bar * (rows * width + columns * height - rows * columns * bar)
        free_m = height + width - (rows + columns) * bar
        parts = []

        def part(kind: str, area_m2: float, per_projection: float, emissivity: float) -> FramePart:
            out, inward = (get(f"{kind}_{side}_projection") * per_projection for side in ("outside", "inside"))
            return FramePart(
                is_divider=kind == "divider",
                area_m2=area_m2 * opening.multiplier,
                conductance_w_m2k=get(f"{kind}_conductance", 0),
                emissivity=emissivity,
                solar_absorptance=get(f"{kind}_solar_absorptance"),
                projection_out=out,
                projection_in=inward,
            )

        if frame > 0:
            area_m2 = (height + 2 * frame) * (width + 2 * frame) - outline.area_m2
            per_projection = free_m / frame / (height + width + 2 * frame)
            parts.append(part("frame", area_m2, per_projection, get("frame_thermal_hemispherical_emissivity")))
        if bars_m2 > 0:
            is_suspended = entry.word("divider_type") == "suspended"
            per_projection = 0 if is_suspended else (1 - rows * columns * bar**2 / bars_m2) / bar
            emissivity = 0.84 if is_suspended else get("divider_thermal_hemispherical_emissivity")
            parts.append(part("divider", bars_m2, per_projection, emissivity))
        edges_m2 = {
            "frame": 2 * edge * (free_m - 2 * edge),
            "divider": 2 * edge * (rows * (width - 2 * edge) + columns * (height - 2 * edge))
            - 4 * rows * columns * edge * (edge + bar),
        }
        extra = sum(
            area * (get(f"ratio_of_{kind}_edge_glass_conductance_to_center_of_glass_conductance") - 1)
            for kind, area in edges_m2.items()
        )
    return tuple(parts), max(1 + extra / max(outline.area_m2 - bars_m2, 1e-6), 1.0)


def glass_area_m2(opening: Opening) -> float:
    """With its multiplier and without its dividers, as in EnergyPlus's outputs."""
    with located(opening.entry):
        outline = opening.outline()
        dividers_m2 = sum(part.area_m2 for part in frame_of(opening, outline)[0] if part.is_divider)
    return outline.area_m2 * opening.multiplier - dividers_m2
