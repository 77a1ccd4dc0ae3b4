"""The variables and actuators that one run needs."""

from collections.abc import Iterable

from ..engine.library import Runtime
from . import readings
from .exchange import Actuators, Variable, Variables
from .plan import Plan
from .states import States


class Wiring:
    """Made before the run. What a model does not need is None or empty."""

    def __init__(self, runtime: Runtime, plan: Plan) -> None:
        self.runtime, self._windows = runtime, plan.windows
        self._groups: list[Variables] = []
        windows = plan.windows
        self.weather = self._request(more=((name, "Environment") for name in readings.WEATHER))
        self.reported = self._request(*readings.REPORTED, more=((readings.ROOM_AIR, x.zone) for x in windows))
        self.placing = self._request(*readings.PLACING)
        self.light_absorbed = self._request(readings.LIGHT_ABSORBED)
        self.adjacent_air = self._request(readings.ADJACENT_AIR)
        self.radiant_heating = self._request(readings.RADIANT_HEATING) if plan.has_radiant_heating else None
        is_calibrated = any(x.exterior.convection in ("fixed", "learned") for x in windows)
        self.convection = self._request(readings.OUTER_CONVECTION) if is_calibrated else None
        schedules = [("Schedule Value", name) for x in windows for _, name in x.exterior.surroundings]
        self.surroundings_c = self._request(more=schedules) if schedules else None
        self.states = (
            States(runtime, windows) if any(x.control.shading or x.control.variant_by for x in windows) else None
        )

    def _request(self, *names: str, more: Iterable[Variable] = ()) -> Variables:
        self._groups.append(
            Variables(self.runtime, [*((name, x.name) for name in names for x in self._windows), *more])
        )
        return self._groups[-1]

    def connect(self) -> None:
        """Raises MissingHandleError until EnergyPlus has set everything up."""
        for group in self._groups:
            group.connect()
        if self.states:
            self.states.connect()
        runtime, names = self.runtime, [window.name for window in self._windows]
        self.dry_bulb = Actuators(runtime, "Surface", "Outdoor Air Drybulb Temperature", names)
        self.wet_bulb = Actuators(runtime, "Surface", "Outdoor Air Wetbulb Temperature", names)
        gain_names = dict.fromkeys(window.gain_name for window in self._windows if window.frame)
        self.gains = Actuators(runtime, "OtherEquipment", "Power Level", list(gain_names))
        self.films = {
            i: Actuators(runtime, "Surface", "Exterior Surface Convection Heat Transfer Coefficient", [window.name])
            for i, window in enumerate(self._windows)
            if window.control.outdoor_setpoint_c is not None
        }

    def release(self) -> None:
        for actuators in (self.dry_bulb, self.wet_bulb, self.gains, *self.films.values()):
            actuators.release()
