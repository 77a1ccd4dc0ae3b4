"""From a model to each window's outdoor side, as EnergyPlus treats it."""

import math
from collections.abc import Hashable
from functools import cached_property

from ..idf.document import Entry, folded
from ..idf.geometry import Opening, surface_outline
from .description import Exterior
from .model_windows import ModelWindows

_FORMULAS = ("doe-2", "mowitt", "tarp", "simplecombined")


def _outside_type(entry: Entry) -> str:
    for i in (1, 2):
        if entry.word(f"convection_coefficient_{i}_location") == "outside":
            return entry.word(f"convection_coefficient_{i}_type")
    return ""


class Exposure:
    def __init__(self, windows: ModelWindows) -> None:
        self._windows, self.model = windows, windows.model
        self._environments = self.model.by("exterior_surface_name", "SurfaceProperty:LocalEnvironment")
        self._solar_multipliers = self.model.by("surface_name", "SurfaceProperty:IncidentSolarMultiplier")

    @cached_property
    def _own_convection(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for entry in self.model.all("SurfaceProperty:ConvectionCoefficients"):
            listed = self.model.find(entry.text("surface_name"), "SurfaceList")
            names = listed.names("surface_name") if listed else [entry.text("surface_name")]
            if kind := _outside_type(entry):
                found |= dict.fromkeys(map(folded, names), kind)
        return found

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

    def _convection(self, opening: Opening) -> str:
        if "exterior surface convection heat transfer coefficient" in self._windows.actuated(opening):
            return "fixed"
        choices = [self._own_convection.get(opening.key, "")]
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
        return opening.zone, opening.base.word("space_name"), opening.entry.word("construction_name")

    def exterior(self, opening: Opening) -> Exterior:
        outline, wall = opening.outline, surface_outline(opening.base)
        open_sky = (1 + math.cos(math.radians(outline.tilt_deg))) / 2
        environment = self._environments.get(opening.key)
        multiplier = self._solar_multipliers.get(opening.key)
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
    schedules = around.names("surrounding_surface_temperature_schedule_name") if around else []
    sky = open_sky * (1 - sum(views))
    if grounds and any("ground_surface_view_factor" in group for group in grounds.groups):
        sky = 1 - sum(views) - sum(grounds.column("ground_surface_view_factor"))
    elif around and not grounds and "ground_view_factor" in around.fields:
        sky = 1 - sum(views) - around.number("ground_view_factor")
    return around.number("sky_view_factor", sky) if around else sky, tuple(zip(views, schedules, strict=True))
