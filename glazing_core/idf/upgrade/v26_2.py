"""26.1 to 26.2: a humidistat's schedules are renamed, and two fields with one choice each go."""

from .draft import Draft, Item
from .step import Step

_SURROUNDINGS = "SurfaceProperty:SurroundingSurfaces"
_VIEW_FACTORS = ("sky_view_factor", "ground_view_factor")


def _blank_view_factors(draft: Draft, surroundings: Item) -> None:
    for key in _VIEW_FACTORS:
        if surroundings.word(key) == "autocalculate":
            surroundings.fields[key] = ""


STEP = Step(
    old=(26, 1),
    new=(26, 2),
    rules_down={_SURROUNDINGS: _blank_view_factors},
    fields={
        "ZoneControl:Humidistat": {
            f"{mode}_relative_humidity_setpoint_schedule_name": f"{mode}_setpoint_schedule_name"
            for mode in ("humidifying", "dehumidifying")
        }
    },
    unused={"CentralHeatPumpSystem": ["control_method"], "ChillerHeaterPerformance:Electric:EIR": ["condenser_type"]},
    corrected_defaults={_SURROUNDINGS: _VIEW_FACTORS, "WindowProperty:FrameAndDivider": ["frame_conductance"]},
)
