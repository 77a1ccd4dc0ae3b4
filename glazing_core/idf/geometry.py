"""A model's glazed openings: where they are, how large, and what lies outside them."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import InputError, located
from ..glazing.spectra import Array
from .document import Entry, Model

_DETAILED = ("BuildingSurface:Detailed", "Wall:Detailed", "RoofCeiling:Detailed", "Floor:Detailed")
_SIMPLE_EXTERIOR = ("Wall:Exterior", "Roof")
_SIMPLE_INTERIOR = (
    "Wall:Interzone", "Wall:Adiabatic", "Wall:Underground", "Ceiling:Interzone", "Ceiling:Adiabatic",
    "Floor:Interzone", "Floor:Adiabatic", "Floor:GroundContact",
)  # fmt: skip
SURFACE_KINDS = (*_DETAILED, *_SIMPLE_EXTERIOR, *_SIMPLE_INTERIOR)
FACINGS = ("north", "east", "south", "west", "up")
OPENING_KINDS = ("FenestrationSurface:Detailed", "Window", "GlazedDoor", "Window:Interzone", "GlazedDoor:Interzone")


@dataclass(frozen=True)
class Outline:
    tilt_deg: float
    height_m: float
    area_m2: float

    @property
    def width_m(self) -> float:
        return self.area_m2 / self.height_m


@dataclass(frozen=True)
class Opening:
    """A window, glazed door or skylight, and the surface that it is in."""

    entry: Entry
    base: Entry

    @property
    def name(self) -> str:
        return self.entry.name

    @property
    def key(self) -> str:
        return self.entry.key

    @property
    def is_tubular(self) -> bool:
        return self.entry.word("surface_type").startswith("tubular")

    @property
    def is_exterior(self) -> bool:
        if self.entry.kind.endswith(":Interzone") or self.entry.text("outside_boundary_condition_object"):
            return False
        return self.base.kind in _SIMPLE_EXTERIOR or self.base.word("outside_boundary_condition") == "outdoors"

    @property
    def is_reglazable(self) -> bool:
        """An interzone window needs the same layers from both sides, and a daylighting tube a single one."""
        return self.is_exterior and not self.is_tubular

    @property
    def multiplier(self) -> int:
        """EnergyPlus leaves the multiplier of a `Window` or `GlazedDoor` out of its area."""
        return int(self.entry.number("multiplier", 1)) if self.entry.kind == "FenestrationSurface:Detailed" else 1

    @property
    def zone(self) -> str:
        return self.base.word("zone_name")

    @cached_property
    def outline(self) -> Outline:
        with located(self.entry):
            if self.entry.kind == "FenestrationSurface:Detailed":
                return _outline(self.entry)
            return _rectangle(self.entry, surface_outline(self.base).tilt_deg)

    @property
    def azimuth_deg(self) -> float:
        """Of the outward normal, clockwise from true north. EnergyPlus turns only relative coordinates."""
        model = self.entry.model
        rules, building = model.first("GlobalGeometryRules"), model.first("Building")
        with located(self.base):
            if self.base.kind in _DETAILED:
                east, north, _ = _area_vector(_vertices(self.base)) * _winding(model)
                azimuth = float(np.degrees(np.arctan2(east, north)))
            else:
                azimuth = self.base.number("azimuth_angle", 0)
            if not rules or rules.word("coordinate_system") not in ("world", "absolute"):
                zone = model.require("zone", self.base.text("zone_name"), "Zone")
                azimuth += zone.number("direction_of_relative_north", 0)
                azimuth += building.number("north_axis", 0) if building else 0
            turns = (x.number("building_rotation_for_appendix_g", 0) for x in model.all("Compliance:Building"))
            return round(azimuth + sum(turns), 6) % 360

    @property
    def facing(self) -> str:
        """One of FACINGS. The limits are those of ASHRAE 90.1, and of EnergyPlus's own tables."""
        return "up" if self.outline.tilt_deg < 60 else FACINGS[int((self.azimuth_deg + 45) % 360 // 90)]

    def alike_in(self) -> tuple[Hashable, Hashable]:
        """Windows with the same first key face the same way, and those with the same second are at the same height."""
        if self.entry.kind != "FenestrationSurface:Detailed" or self.base.kind not in _DETAILED:
            return self.base.name, self.name
        zone = self.entry.model.require("zone", self.base.text("zone_name"), "Zone")
        vertices = _vertices(self.entry)
        normals = (_area_vector(x) for x in (vertices, _vertices(self.base)))
        directions = (tuple((x / np.linalg.norm(x)).round(6).tolist()) for x in normals)
        facing = zone.number("direction_of_relative_north", 0), self.base.word("surface_type"), *directions
        return facing, (zone.number("z_origin", 0), *sorted(vertices[:, 2].tolist()))


def surface_outline(surface: Entry) -> Outline:
    with located(surface):
        return _outline(surface) if surface.kind in _DETAILED else _rectangle(surface, surface.number("tilt_angle"))


def _rectangle(entry: Entry, tilt_deg: float) -> Outline:
    height = entry.number("width" if entry.kind.startswith(("Roof", "Ceiling", "Floor")) else "height")
    if not height * entry.number("length") > 0:
        raise InputError("its length and height must be positive.")
    return Outline(tilt_deg, height, height * entry.number("length"))


def _vertices(entry: Entry) -> Array:
    if entry.kind != "FenestrationSurface:Detailed":
        return np.array([entry.column(f"vertex_{axis}_coordinate") for axis in "xyz"]).T
    corners = range(1, 4 if entry.number("number_of_vertices", 4) == 3 else 5)
    keys = [[f"vertex_{i}_{axis}_coordinate" for axis in "xyz"] for i in corners]
    return np.array([[entry.number(key, 0) for key in row] for row in keys if set(row) & entry.fields.keys()])


def _area_vector(vertices: Array) -> Array:
    return np.cross(vertices, np.roll(vertices, -1, axis=0)).sum(axis=0) / 2 if len(vertices) > 2 else np.zeros(3)


def _winding(model: Model) -> int:
    rules = model.first("GlobalGeometryRules")
    return -1 if rules and rules.word("vertex_entry_direction") in ("clockwise", "cw") else 1


def _outline(entry: Entry) -> Outline:
    vertices = _vertices(entry)
    normal = _area_vector(vertices)
    area = float(np.linalg.norm(normal))
    if area < 1e-8:
        raise InputError("its vertices enclose no area. Correct them.")
    upward = normal[2] / area * _winding(entry.model)
    slope = np.sqrt(max(1 - upward**2, 0))
    height = np.ptp(vertices[:, 2]) / slope if slope > 1e-3 else np.linalg.norm(vertices[1] - vertices[0])
    if len(vertices) > 4:  # EnergyPlus takes a polygon for a square
        height = np.sqrt(area)
    return Outline(round(float(np.degrees(np.arccos(np.clip(upward, -1, 1)))), 4), max(float(height), 1e-3), area)


def surface_area_m2(surface: Entry) -> float:
    try:
        return surface_outline(surface).area_m2
    except InputError:  # EnergyPlus lets a sliver without area pass
        return 0.0


def _opening(entry: Entry) -> Opening:
    with located(entry):
        return Opening(entry, entry.model.require("surface", entry.text("building_surface_name"), *SURFACE_KINDS))


def openings(model: Model) -> list[Opening]:
    if model.openings is None:
        model.openings = [_opening(x) for x in model.all(*OPENING_KINDS) if x.word("surface_type") != "door"]
    return model.openings
