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

from collections.abc import Iterator

from ..glazing.unit import Glazing
from ..idf.document import Model
from ..idf.geometry import Opening
from ..notes import Note
from ..rating.standards import rate_glazing
from ..windows.layer_outputs import SENSORS
from ..windows.model_windows import ModelWindows
from .shifted_outputs import shifted_by

Limits = Iterator[Note]  # each is about the key of a window

# In calm air the offset is about four times the temperature step R·(β - α/2)·I, and it is limited to about 170 K.
_FULL_SUN_W_M2, _LARGEST_STEP_K = 1000, 40
_READING_DEVICES = ("generator:", "solarcollector:")
_EMS_ON_AIR = {"outdoor air drybulb temperature", "outdoor air wetbulb temperature"}
_EMS_ON_WIND = {"outdoor air wind speed", "outdoor air wind direction"}
_EMS_ON_GLASS = {"construction state", "exterior surface convection heat transfer coefficient"}


def _read_by(key: str, reader: str) -> Note:
    return Note("outdoor_side_read", key, f"{reader} The co-simulation would shift that.")


def _ventilation(model: Model, openings: list[Opening]) -> Limits:
    zone_of, zones = {x.key: x.zone for x in openings}, model.by("zone_name", "AirflowNetwork:MultiZone:Zone")
    for key, entry in model.by("surface_name", "AirflowNetwork:MultiZone:Surface").items():
        owner = zones.get(zone_of.get(key, "")) if entry.word("ventilation_control_mode") == "zonelevel" else entry
        mode = owner.word("ventilation_control_mode") if owner else ""
        if "temperature" in mode or "enthalpy" in mode:
            yield _read_by(key, "The AirflowNetwork opens the window by its outdoor temperature.")


def _of_any_master(windows: ModelWindows) -> Limits:
    model = windows.model
    for x in windows.openings:
        if windows.has_external_engine:
            yield Note("external_engine", x.key, "The FMU does not follow the external window engine's heat balance.")
        if model.find(x.name, "WindowProperty:AirflowControl"):
            yield Note("airflow_window", x.key, "The FMU does not model the forced flow in an airflow window.")
        if windows.actuated(x) & _EMS_ON_AIR:
            yield Note("outdoor_side_set", x.key, "The model's own EMS sets the window's outdoor air temperature.")
    for key, entry in model.by("exterior_surface_name", "SurfaceProperty:LocalEnvironment").items():
        if entry.text("outdoor_air_node_name"):
            yield Note("outdoor_side_set", key, "The window's outdoor air comes from a node, and is known too late.")
    yield from _ventilation(model, windows.openings)


def _of_a_run(windows: ModelWindows) -> Limits:
    model = windows.model
    shortcuts = model.first("PerformancePrecisionTradeoffs")
    crossed = model.by("zone_name", "RoomAirSettings:CrossVentilation")
    opened = model.by("surface_name", "AirflowNetwork:MultiZone:Surface")
    for x in windows.openings:
        if shortcuts and shortcuts.word("use_representative_surfaces_for_calculations") == "yes":
            yield Note("representative_surfaces", x.key, "The model lets EnergyPlus solve one window for several.")
        if windows.actuated(x) & _EMS_ON_WIND:
            yield Note("outdoor_side_set", x.key, "The model's EMS sets the window's wind, which is known too late.")
        if x.key in opened and x.zone in crossed:
            yield _read_by(x.key, "The cross-ventilation model reads the window's outdoor temperature.")
        # A schedule cannot stand in for the air where it also picks among controls, or where windows act as a group.
        for control in (controls := windows.controls(x)):
            is_shared = len(controls) > 1 or (control.reacts_to_glare and len(control.windows) > 1)
            if "outdoor" in control.rule and is_shared:
                yield _read_by(x.key, "A shading control reads the window's outdoor temperature.")


def _of_own_plugins(windows: ModelWindows) -> Limits:
    """The source does not show which surfaces a plugin means, so all the windows count."""
    for word in sorted(windows.plugin_words):
        if word in _EMS_ON_AIR | _EMS_ON_WIND | _EMS_ON_GLASS:
            text = f"The model's own plugin may set the window's '{word}', and the co-simulation cannot follow that."
            yield from (Note("set_by_plugin", x.key, text) for x in windows.openings)
        for opening in shifted_by(windows.openings, "*", word):
            yield _read_by(opening.key, f"The model's own plugin may read '{word}'.")


def _readers(model: Model, openings: list[Opening]) -> Limits:
    for sensor in model.all(*SENSORS):
        key, variable = map(sensor.word, SENSORS[sensor.kind])
        reader = "The external interface" if sensor.kind.startswith("External") else "An EMS sensor"
        for opening in shifted_by(openings, key, variable):
            yield _read_by(opening.key, f"{reader} reads '{variable}'.")
    kinds = (model.schema.resolve_type_name(x) for x in model.kinds() if x.lower().startswith(_READING_DEVICES))
    for device in model.all(*filter(None, kinds)):
        yield _read_by(device.word("surface_name"), f"A {device.kind} reads the window's outdoor side.")


def beyond_the_offset(glazing: Glazing) -> Note | None:
    """An insulating panel needs a larger offset than EnergyPlus's air can take."""
    if sum(pane.resistance_m2k_w for pane in glazing.panes) * _FULL_SUN_W_M2 / 2 <= _LARGEST_STEP_K:
        return None
    rated = zip(glazing.panes, rate_glazing(glazing).panes, strict=True)
    step_k = _FULL_SUN_W_M2 * sum(pane.resistance_m2k_w * (x.beta - x.alpha / 2) for pane, x in rated)
    text = "The panel insulates so well that the offset would be too large for EnergyPlus."
    return Note("offset_too_large", "", text) if abs(step_k) > _LARGEST_STEP_K else None


def offset_limits(windows: ModelWindows, *, is_run: bool) -> dict[str, Note]:
    """Why the offset cannot serve a window, by its key.

    The limits of a run alone take no window out of an FMU for another master, whose numbering is its interface.
    """
    found = list(_of_any_master(windows))
    if is_run:
        found += [*_of_a_run(windows), *_of_own_plugins(windows), *_readers(windows.model, windows.openings)]
    unlit = (x for x in windows.openings if x.base.word("sun_exposure") == "nosun")
    found += [Note("no_sun", x.key, "The window is in a wall that gets no sun.") for x in unlit]
    return {note.subject: note.about("") for note in found}
