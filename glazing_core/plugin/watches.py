"""Which objects of a model the plugin's tables are made from. After an edit of one of them, the plugin stops."""

from collections.abc import Iterator, Sequence

from ..coupling.host.model_check import NAME, Watch, spelled
from ..coupling.model_edits import GAIN_NAME, GATE_NAME
from ..coupling.plugin_objects import PLUGIN_NAME
from ..coupling.shifted_outputs import ANY_SHIFTED
from ..idf.document import Entry, Model
from ..idf.geometry import OPENING_KINDS, openings
from ..idf.zone_equipment import radiant_kinds
from ..windows.layer_outputs import SENSORS
from ..windows.model_windows import ACTUATOR_KINDS

_WHOLE = (
    "Version", "GlobalGeometryRules", "WindowShadingControl", "WindowProperty:StormWindow",
    "WindowProperty:AirflowControl", "WindowsCalculationEngine", "SurfaceProperty:LocalEnvironment",
    "SurfaceProperty:IncidentSolarMultiplier", "SurfaceProperty:ConvectionCoefficients",
    "SurfaceProperty:ConvectionCoefficients:MultipleSurface", "SurfaceConvectionAlgorithm:Outside",
    "PerformancePrecisionTradeoffs", "RoomAirSettings:CrossVentilation", "ZoneProperty:UserViewFactors:BySurfaceName",
    "Site:SolarAndVisibleSpectrum", "Site:SpectrumData", "DaylightingDevice:Shelf",
    "EnergyManagementSystem:ConstructionIndexVariable",
)  # fmt: skip
_IN_PART = {
    "Building": ("solar_distribution",),
    "ShadowCalculation": ("shading_calculation_method", "sky_diffuse_modeling_algorithm"),
    "AirflowNetwork:MultiZone:Surface": ("surface_name", "ventilation_control_mode"),
    "AirflowNetwork:MultiZone:Zone": ("zone_name", "ventilation_control_mode"),
    **{f"Shading:{x}:Detailed": ("transmittance_schedule_name",) for x in ("Site", "Building", "Zone")},
}
_OF_A_ZONE = ("direction_of_relative_north", "z_origin", "zone_outside_convection_algorithm")
# These matter if a window, or another object that matters, names them.
_NAMED = (
    "Construction", "WindowMaterial:", "MaterialProperty:GlazingSpectralData", "Table:", "SurfaceList",
    "WindowProperty:FrameAndDivider", "SurfaceProperty:SurroundingSurfaces", "SurfaceProperty:GroundSurfaces",
)  # fmt: skip
_BY_PATTERN = {
    **dict.fromkeys(OPENING_KINDS, "^(?!.*,door(,|$))"),
    **dict.fromkeys(ACTUATOR_KINDS, "(^|,)(surface|window shading control)(,|$)"),
    **dict.fromkeys(SENSORS, ANY_SHIFTED),
    "PythonPlugin:Instance": f"^(?!{PLUGIN_NAME} )",
    "OtherEquipment": f"^{GAIN_NAME} ",
    "Schedule:Constant": f"^{GATE_NAME} ",
}


def field_keys(model: Model, kind: str, fields: Sequence[str]) -> list[str]:
    """As `model_check.Fields` has them."""
    if model.suffix != ".idf":
        return list(fields)
    in_order = list(model.schema.get_parsing_cache(kind).all_field_names)
    return [str(in_order.index(field)) for field in fields if field in in_order]


def _named_by(model: Model, seeds: list[Entry]) -> dict[str, list[str]]:
    """The names of each kind of object that these name, at first or second hand."""
    kinds = [kind for kind in model.schema.object_types if kind.startswith(_NAMED) and model.first(kind)]
    found: dict[Entry, None] = {}
    while seeds:
        values = {
            x for seed in seeds for part in (seed.fields, *seed.groups) for x in part.values() if isinstance(x, str)
        }
        named = (model.find(value, kind) for value in values for kind in kinds)
        seeds = [entry for entry in named if entry and entry not in found]
        found |= dict.fromkeys(seeds)
    return {kind: sorted(spelled(x.name) for x in found if x.kind == kind) for kind in kinds}


def watches(model: Model, *, is_transient: bool, has_radiant_heating: bool) -> Iterator[Watch]:
    windows, kinds = openings(model), model.schema.object_types
    yield from (Watch(kind) for kind in _WHOLE)
    yield from (Watch(kind, pattern=pattern) for kind, pattern in _BY_PATTERN.items())
    yield from (Watch(kind, only=field_keys(model, kind, fields)) for kind, fields in _IN_PART.items())
    named = _named_by(model, [*(x.entry for x in windows), *model.all(*_WHOLE)])
    yield from (Watch(kind, names) for kind, names in named.items() if names)
    for kind in sorted({x.base.kind for x in windows}):
        names = sorted({spelled(x.base.name) for x in windows})
        yield Watch(kind, names, ignored=field_keys(model, kind, ["construction_name"]))
    yield Watch("Zone", sorted({spelled(x.zone) for x in windows}), only=field_keys(model, "Zone", _OF_A_ZONE))
    for kind in (x for x in kinds if x.startswith(("Generator:", "SolarCollector:"))):
        if "surface_name" in model.schema.get_field_names(kind):
            yield Watch(kind, only=field_keys(model, kind, ["surface_name"]))
    if is_transient:
        yield Watch("Timestep")
    if not has_radiant_heating:
        yield from (Watch(kind, only=[NAME]) for kind in radiant_kinds(kinds))
