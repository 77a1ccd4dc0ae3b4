"""The timestep callback: give the FMU this step's conditions, and apply its answer before the windows are solved."""

from collections.abc import Callable
from ctypes import c_double
from typing import Any, NamedTuple

import numpy as np

from ...fmi.masters import MASTERS
from ...glazing.spectra import Array
from ...thermal.runtime.network import COLDEST_TWIN_AIR_K, HOTTEST_TWIN_AIR_K
from ...thermal.runtime.tables import STEFAN_BOLTZMANN
from ...thermal.runtime.variables import INPUTS
from ..library import Runtime
from . import readings
from .amounts import Amounts
from .exchange import Actuators, MissingHandleError, Variables
from .frames import Frames
from .outdoors import KELVIN, Outdoors
from .plan import Plan
from .readings import Placing, Reported, Weather
from .states import States
from .sun import Sun

# Newton's method stops after a change smaller than this. What is left is about 0.005 K × its square,
# and nearly the same in the window and its twin.
_TOLERANCE_K = 3.0
_NEGLIGIBLE_K = 0.02  # EnergyPlus's own tolerance; room light that cannot move a face by half of it is skipped
_CHECK_EVERY = 7  # timesteps; 7 divides no day, so every time of day takes its turn
_MOST_WAITS = 50  # timesteps in which EnergyPlus may still be setting up its variables
_WEATHER_RUN = 3


class Answer(NamedTuple):
    mean_outdoor_temperature_offset: Array
    shifted_outer_temperature: Array
    mean_outer_temperature: Array
    mean_inner_temperature: Array
    mean_radiating_temperature: Array
    pane_absorbed_solar: Array
    shade_absorbed_solar: Array
    pane_indoor_absorptance: Array
    indoor_emissivity: Array


class _Inputs:
    """The rows of the master's input array, by name."""

    def __init__(self, array: Array) -> None:
        vars(self).update(zip((variable.name for variable in INPUTS), array, strict=True))

    def __getattr__(self, name: str) -> Array:
        raise AttributeError(name)


class Coupling:
    def __init__(self, runtime: Runtime, plan: Plan, on_error: Callable[[BaseException], None]) -> None:
        self._runtime, self._plan, self._on_error = runtime, plan, on_error
        windows = plan.windows
        self._names = [window.name for window in windows]
        self._master = MASTERS[plan.master](plan.fmu, Answer._fields, _TOLERANCE_K)
        self._inputs = _Inputs(self._master.inputs)
        self._per_area = 1 / np.array([window.area_m2 for window in windows])
        self._kelvin_per_watt = self._per_area * [window.resistance_m2k_w for window in windows]
        self._frames = Frames(windows) if any(window.frame for window in windows) else None
        self._states = States(runtime, windows) if any(x.control.shading or x.control.variant_by for x in windows) else None
        setpoints = [window.control.outdoor_setpoint_c for window in windows]
        self._setpoint_k = np.array(setpoints, float) + KELVIN if any(x is not None for x in setpoints) else None
        self._request()
        self._clock = [runtime.function(name) for name in ("hour", "zoneTimeStepNum", "sunIsUp", "currentEnvironmentNum")]
        self._waits = self._steps = self._capped_steps = 0
        self._is_connected = self._is_placed = False
        self._last_weather: Weather | None = None
        self._last_moment = (-1, -1)
        self._squared_error, self._checks = np.zeros(len(windows)), 0
        self._answer: Answer | None = None
        runtime.on("callbackBeginNewEnvironment", self._begin_environment)
        runtime.on("callbackBeginZoneTimeStepAfterInitHeatBalance", self._callback)
        self._begin_environment(None)

    def _request(self) -> None:
        runtime, windows = self._runtime, self._plan.windows
        groups: list[Variables] = []

        def request(*names: str, more: Any = ()) -> Variables:
            groups.append(Variables(runtime, [*((name, key) for name in names for key in self._names), *more]))
            return groups[-1]

        self._weather = request(more=[(name, "Environment") for name in readings.WEATHER])
        self._reported = request(*readings.REPORTED, more=[(readings.ROOM_AIR, window.zone) for window in windows])
        self._placing, self._light = request(*readings.PLACING), request(readings.LIGHT_ABSORBED)
        self._adjacent_air = request(readings.ADJACENT_AIR)
        self._radiant_heating = request(readings.RADIANT_HEATING) if self._plan.has_radiant_heating else None
        is_calibrated = any(window.exterior.convection in ("fixed", "learned") for window in windows)
        self._convection = request("Surface Outside Face Convection Heat Transfer Coefficient") if is_calibrated else None
        around = [(i, *surface) for i, window in enumerate(windows) for surface in window.exterior.surroundings]
        self._around = [(i, view) for i, view, _ in around]
        self._around_c = request(more=[("Schedule Value", schedule) for _, _, schedule in around])
        self._groups = groups

    def _connect(self) -> bool:
        """Handles work during sizing, long before the engine calls its data ready."""
        try:
            for group in self._groups:
                group.connect()
            if self._states:
                self._states.connect()
        except MissingHandleError:
            self._waits += 1
            if self._waits > _MOST_WAITS:
                raise
            return False
        runtime = self._runtime
        self._dry_bulb = Actuators(runtime, "Surface", "Outdoor Air Drybulb Temperature", self._names)
        self._wet_bulb = Actuators(runtime, "Surface", "Outdoor Air Wetbulb Temperature", self._names)
        self._gains = Actuators(runtime, "OtherEquipment", "Power Level", self._frames.gain_names if self._frames else [])
        self._films = {
            i: Actuators(runtime, "Surface", "Exterior Surface Convection Heat Transfer Coefficient", [window.name])
            for i, window in enumerate(self._plan.windows)
            if window.control.outdoor_setpoint_c is not None
        }
        self._is_connected = True
        return True

    def _place(self, moment: tuple[int, int]) -> bool:
        """Learn how each window's air and wind relate to the site's, from a step that had no offset."""
        weather = Weather(*self._weather.scalars())
        if self._last_weather and moment == (self._last_moment[0], self._last_moment[1] + 1):
            placing = Placing(*self._placing.read().reshape(len(Placing._fields), -1))
            if not self._is_placed:
                self._outdoors = Outdoors(self._plan.windows, placing, self._last_weather)
                self._sun = Sun(self._plan.windows, placing)
                self._inputs.sky_share[:] = self._outdoors.sky_share
                self._is_placed = True
            self._outdoors.learn_wind(placing, self._last_weather)
        self._last_weather, self._last_moment = weather, moment
        return self._is_placed

    def _begin_environment(self, _state: object) -> None:
        self._is_new_environment = True

    def _callback(self, _state: object) -> None:
        try:
            self._step()
        except Exception as error:
            self._on_error(error)

    def _step(self) -> None:
        if not self._is_connected:
            if not self._connect():
                return
            self._step_s = 3600 * self._runtime.function("zoneTimeStep", c_double)(self._runtime.state)
        state = self._runtime.state
        hour, step, is_sun_up, environment = [function(state) for function in self._clock]
        slot = round(hour * 3600 / self._step_s) + step
        if not (self._is_placed and self._outdoors.knows_wind) and not self._place((environment, slot)):
            return
        if self._is_new_environment:
            self._restart()
        may_skip = not (is_sun_up or self._plan.is_transient)
        if may_skip and (self._light.read() * self._kelvin_per_watt).max() < _NEGLIGIBLE_K:
            self._release()
            return
        reported = Reported(*self._reported.read().reshape(len(Reported._fields), -1))
        true_outer_k = self._look_back(reported)
        weather = Weather(*self._weather.scalars())
        self._sun.predict(weather, slot, is_up=is_sun_up)
        self._set_inputs(weather, reported, true_outer_k)
        if self._needs_start:
            self._master.restart()
            self._needs_start = False
        self._steps += 1
        self._is_checked = self._steps % _CHECK_EVERY == 0 and self._is_reported_run()
        if self._is_checked:
            self._master.mark()
        self._answer = self._last_answer = Answer(*self._master.step(self._step_s))
        self._apply(self._answer, reported)

    def _is_reported_run(self) -> bool:
        return not self._runtime.call("warmupFlag") and self._runtime.call("kindOfSim") == _WEATHER_RUN

    def _restart(self) -> None:
        self._is_new_environment, self._needs_start = False, True
        self._sun.forget()
        self._release()
        self._amounts = Amounts(self._plan.windows)
        self._last_answer: Answer | None = None

    def _release(self) -> None:
        if self._answer is not None:
            self._answer = None
            self._sun.rest()
            for actuators in (self._dry_bulb, self._wet_bulb, self._gains, *self._films.values()):
                actuators.release()

    def _look_back(self, reported: Reported) -> Array:
        """Learn from how the last step turned out. Returns its true outer face temperature."""
        answer, inputs, states = self._answer, self._inputs, self._states
        true_state = states.as_reported() if states else None
        if answer is None:
            return reported.outer_c + KELVIN
        true_over_predicted = self._sun.learn(reported)
        if states:
            ours = np.array([answer.pane_absorbed_solar, answer.shade_absorbed_solar]) * true_over_predicted
            self._amounts.match_shaded(self._absorbed(reported), ours, true_state == inputs.shade_state)
        else:
            ours = answer.pane_absorbed_solar * true_over_predicted
            self._amounts.match_panes(reported.solar_absorbed_w * self._per_area, ours)
        if self._convection:
            self._outdoors.calibrate(self._convection.read())
        if self._is_checked:
            self._check(reported, answer, true_state)
        return reported.outer_c + (KELVIN + answer.mean_outer_temperature - answer.shifted_outer_temperature)

    def _check(self, reported: Reported, answer: Answer, true_state: Array | None) -> None:
        """The closure check. The FMU repeats the last step with the light and the room that EnergyPlus
        reported for it, and its inner face is compared with the one that EnergyPlus reached."""
        inputs, master = self._inputs, self._master

        def repeat() -> Answer:
            master.rewind()
            return Answer(*master.step(self._step_s))

        if self._states and true_state is not None:
            inputs.shade_state[:], inputs.slat_angle[:] = true_state, self._states.slat_angle
            answer = self._last_answer = repeat()
        ours = np.array([answer.pane_absorbed_solar, answer.shade_absorbed_solar])
        light, inputs.shade_absorption_factor[:], on_inner_pane = self._amounts.corrections(self._absorbed(reported), ours, 0.01)
        inputs.beam_irradiance[:] *= light
        inputs.diffuse_irradiance[:] *= light
        inputs.sky_excess_irradiance[:] *= light
        inputs.indoor_air_temperature[:] = self._adjacent_air.read() + KELVIN
        self._set_room(reported, answer, on_inner_pane)
        self._squared_error += (repeat().mean_inner_temperature - KELVIN - reported.inner_c) ** 2
        self._checks += 1

    def _absorbed(self, reported: Reported) -> Array:
        """[panes or shades, window]: the sun that EnergyPlus absorbed, in W/m²."""
        in_shades = self._states.shade_absorbed_w() if self._states else np.zeros_like(self._per_area)
        return np.array([reported.solar_absorbed_w, in_shades]) * self._per_area

    def _set_room(self, reported: Reported, last: Answer | None, on_inner_pane_w_m2: Array) -> None:
        """What the room gives a window that is not known until the step is over: the last step's."""
        inputs = self._inputs
        absorptance, emissivity = (last.pane_indoor_absorptance, last.indoor_emissivity) if last else (0.3, 0.84)
        inputs.indoor_convection_coefficient[:] = reported.inner_convection_w_m2k
        from_room = (reported.light_absorbed_w - reported.solar_absorbed_w) * self._per_area
        inputs.indoor_irradiance[:] = from_room / (absorptance + 1e-6)
        gains = reported.gains_longwave_w_m2
        if self._states:
            inputs.inner_glass_heat_gain[:] = on_inner_pane_w_m2 + self._states.counted_twice(gains)
        if self._radiant_heating:
            gains = gains + self._radiant_heating.read() * emissivity
        inputs.indoor_radiant_temperature[:] = (self._room_k4 + gains / (STEFAN_BOLTZMANN * emissivity)) ** 0.25

    def _set_inputs(self, weather: Weather, reported: Reported, true_outer_k: Array) -> None:
        inputs, sun, outdoors, states, last = self._inputs, self._sun, self._outdoors, self._states, self._last_answer
        radiating_k = reported.inner_c + KELVIN
        is_sheltered = surroundings_k4 = None
        if states:
            if last:
                radiating_k += last.mean_radiating_temperature - last.mean_inner_temperature
            inputs.shade_state[:], inputs.slat_angle[:] = states.foresee(weather, sun.beam + sun.diffuse), states.slat_angle
            inputs.shade_absorption_factor[:] = self._amounts.shade
            is_sheltered = states.is_exterior_shade & (states.shading > 0)
            if states.has_blinds:
                inputs.profile_angle[:] = sun.profile_angle()
                inputs.sky_excess_irradiance[:] = sun.sky_excess(weather) * self._amounts.light
        if self._around:
            windows, views = zip(*self._around, strict=True)
            surroundings_k4 = np.bincount(windows, views * (self._around_c.read() + KELVIN) ** 4, len(self._names))
        outdoors.update(weather, true_outer_k, is_sheltered, surroundings_k4)
        inputs.outdoor_air_temperature[:] = outdoors.air_k
        inputs.outdoor_radiant_temperature[:] = outdoors.radiant_k4**0.25
        inputs.outdoor_convection_coefficient[:] = outdoors.convection
        inputs.incidence_angle[:] = np.arccos(sun.cos_incidence)
        inputs.beam_irradiance[:] = sun.beam * self._amounts.light
        inputs.diffuse_irradiance[:] = sun.diffuse * self._amounts.light
        inputs.indoor_air_temperature[:] = reported.room_air_c + KELVIN
        emissivity = last.indoor_emissivity if last else 0.84
        self._room_k4 = radiating_k**4 + reported.net_longwave_w_m2 / (STEFAN_BOLTZMANN * emissivity)
        self._set_room(reported, last, self._amounts.inner_pane_w_m2)

    def _apply(self, answer: Answer, reported: Reported) -> None:
        outdoors, ideal = self._outdoors, answer.mean_outdoor_temperature_offset
        iterations = 3 if self._plan.is_transient else 1
        offset = outdoors.offset(ideal, answer.shifted_outer_temperature, reported.outer_c + KELVIN, iterations)
        if self._plan.is_transient:
            twin_k = outdoors.air_k + ideal
            self._capped_steps += bool(twin_k.min() < COLDEST_TWIN_AIR_K + 0.01 or twin_k.max() > HOTTEST_TWIN_AIR_K - 0.01)
        if self._setpoint_k is not None:
            offset, is_held = outdoors.keep_side_of(self._setpoint_k, offset)
            for i, film in self._films.items():
                film.set(outdoors.shifted_convection[i]) if is_held[i] else film.release()
        shifted_k = outdoors.air_k + offset
        if outdoors.is_raining:  # a wet window reads the wet bulb
            self._wet_bulb.set(shifted_k - KELVIN)
            self._dry_bulb.set(np.where(outdoors.has_wind, outdoors.dry_bulb_k, shifted_k) - KELVIN)
        else:
            self._wet_bulb.release()
            self._dry_bulb.set(shifted_k - KELVIN)
        if self._frames:
            self._gains.set(self._frame_correction(self._frames, answer, shifted_k))

    def _frame_correction(self, frames: Frames, answer: Answer, shifted_k: Array) -> Array:
        outdoors, inputs, states = self._outdoors, self._inputs, self._states
        shifted_k4 = outdoors.radiant_k4 + outdoors.air_share * (shifted_k**4 - outdoors.air_k**4)
        outside = [
            [outdoors.air_k, shifted_k],
            [inputs.outdoor_radiant_temperature, shifted_k4**0.25],
            [outdoors.convection, outdoors.shifted_convection],
            [answer.mean_outer_temperature, answer.shifted_outer_temperature],
        ]
        inside = [inputs.indoor_air_temperature, self._room_k4**0.25, inputs.indoor_convection_coefficient, answer.mean_inner_temperature]
        is_behind_shade = states.is_interior & (states.shading > 0) if states else None
        return frames.correction_w(np.array(outside), np.array(inside), self._sun.beam + self._sun.diffuse, is_behind_shade)

    def finish(self) -> dict[str, Any]:
        self._master.close()
        if not self._is_placed:
            raise MissingHandleError("EnergyPlus finished without ever offering the windows' variables.")
        closure = np.sqrt(self._squared_error / self._checks).tolist() if self._checks else [None] * len(self._names)
        return {"closure_rms_k": closure, "capped_steps": self._capped_steps}
