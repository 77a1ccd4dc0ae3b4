"""All that reads or changes a window's outdoor side in EnergyPlus, and whether the offset can live with it.

The list is from EnergyPlus's source: the users of a surface's outdoor air, wind, sun and view factors.

| In the model | The coupling |
|---|---|
| Height, terrain and `Site:HeightVariation`; EMS on the weather | reads the window's own air and wind |
| Any convection model, coefficient, schedule or actuator | has the formula, or scales to the last step |
| Shading, reflections, ground reflectance, view factor to the ground | scales to the last step's light |
| `SurfaceProperty:IncidentSolarMultiplier`; a sunlit fraction schedule | reads the schedule |
| `SurfaceProperty:SurroundingSurfaces` and `GroundSurfaces` | takes their view factors |
| Frames and dividers | takes their share of the offset back out |
| One shading control on outdoor temperature | gives it a schedule in place of the air, and sets that by the true air |
| All else, below | cannot use the offset |
"""

from collections import Counter
from collections.abc import Iterator

from ..idf.document import Model
from ..idf.geometry import Opening
from .shifted_outputs import shifted_by

Limits = Iterator[tuple[str, str]]  # a window's name in lower case, and why the offset cannot serve it

_READING_DEVICES = ("generator:", "solarcollector:")


def _all_of(windows: list[Opening], reason: str) -> Limits:
    return ((window.name.lower(), reason) for window in windows)


def _other_solvers(model: Model, windows: list[Opening]) -> Limits:
    if (engine := model.first("WindowsCalculationEngine")) and engine.word("windows_engine").startswith("external"):
        reason = "the model uses the external window engine, whose heat balance the FMU does not follow"
        yield from _all_of(windows, reason)
    for entry in model.all("WindowProperty:AirflowControl"):
        yield entry.name.lower(), "it is an airflow window, whose forced gap flow the FMU does not model"


def _representative_surfaces(model: Model, windows: list[Opening]) -> Limits:
    shortcuts = model.first("PerformancePrecisionTradeoffs")
    if shortcuts and shortcuts.word("use_representative_surfaces_for_calculations") == "yes":
        reason = "the model uses representative surfaces, so EnergyPlus may solve another window in its place"
        yield from _all_of(windows, reason)


def _set_by_ems(model: Model, controls: tuple[str, ...], what: str) -> Limits:
    for entry in model.all("EnergyManagementSystem:Actuator"):
        if entry.word("actuated_component_control_type") in controls:
            yield entry.word("actuated_component_unique_name"), f"the model's own EMS sets its outdoor {what}"


def _outdoor_air(model: Model) -> Limits:
    for entry in model.all("SurfaceProperty:LocalEnvironment"):
        if entry.text("outdoor_air_node_name"):
            reason = "its outdoor air comes from a node, which is not known before the window is solved"
            yield entry.word("exterior_surface_name"), reason
    controls = "outdoor air drybulb temperature", "outdoor air wetbulb temperature"
    yield from _set_by_ems(model, controls, "air temperature, which the coupling needs")


def _wind(model: Model) -> Limits:
    controls = "outdoor air wind speed", "outdoor air wind direction"
    return _set_by_ems(model, controls, "wind, which is not known before the window is solved")


def _ventilation(model: Model, windows: list[Opening]) -> Limits:
    zone_of = {window.name.lower(): window.base.word("zone_name") for window in windows}
    modes = {
        x.word("zone_name"): x.word("ventilation_control_mode") for x in model.all("AirflowNetwork:MultiZone:Zone")
    }
    for entry in model.all("AirflowNetwork:MultiZone:Surface"):
        name, mode = entry.word("surface_name"), entry.word("ventilation_control_mode")
        if mode == "zonelevel":
            mode = modes.get(zone_of.get(name, ""), "")
        if "temperature" in mode or "enthalpy" in mode:
            yield name, "the AirflowNetwork opens it by its outdoor temperature, which the coupling would shift"


def _cross_ventilation(model: Model, windows: list[Opening]) -> Limits:
    crossed = {x.word("zone_name") for x in model.all("RoomAirSettings:CrossVentilation")}
    opened = {x.word("surface_name") for x in model.all("AirflowNetwork:MultiZone:Surface")}
    return _all_of(
        [x for x in windows if x.name.lower() in opened and x.base.word("zone_name") in crossed],
        "the cross-ventilation model takes in air at its outdoor temperature, which the coupling would shift",
    )


def _shading_controls(model: Model) -> Limits:
    """A schedule cannot stand in for the air where it also picks among controls, or where windows act as a group."""
    controls = model.all("WindowShadingControl")
    windows = {x: [str(group.get("fenestration_surface_name")).lower() for group in x.groups] for x in controls}
    counts = Counter(name for names in windows.values() for name in names)
    for control, names in windows.items():
        for name in names if "outdoor" in control.word("shading_control_type") else ():
            if counts[name] > 1 or (len(names) > 1 and control.word("glare_control_is_active") == "yes"):
                yield name, "a shading control reads its outdoor temperature, which the coupling would shift"


def _readers(model: Model, windows: list[Opening]) -> Limits:
    for sensor in model.all("EnergyManagementSystem:Sensor"):
        key, variable = (sensor.word(f"output_variable_or_output_meter_{x}") for x in ("index_key_name", "name"))
        reason = f"an EMS sensor reads '{variable}', which the coupling would shift"
        yield from _all_of(list(shifted_by(windows, key, variable)), reason)
    kinds = (
        model.schema.resolve_type_name(kind) for kind in model.kinds() if kind.lower().startswith(_READING_DEVICES)
    )
    for device in model.all(*filter(None, kinds)):
        yield (
            device.word("surface_name"),
            f"a {device.kind} on it reads its outdoor side, which the coupling would shift",
        )


def offset_limits(model: Model, windows: list[Opening], *, is_run: bool) -> dict[str, str]:
    """Why the offset cannot serve a window, by its name in lower case.

    The limits of a run alone take no window out of an FMU for another master, whose numbering is its interface.
    """
    found = [*_other_solvers(model, windows), *_outdoor_air(model), *_ventilation(model, windows)]
    if is_run:
        found += [*_representative_surfaces(model, windows), *_wind(model), *_cross_ventilation(model, windows)]
        found += [*_shading_controls(model), *_readers(model, windows)]
    return dict(found)
