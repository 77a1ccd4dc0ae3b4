"""Between EnergyPlus and the FMU: its inputs for this step, and what becomes of its answer."""

from typing import NamedTuple

import numpy as np

from ..fmi.masters import Master
from ..glazing.spectra import Array
from ..thermal.runtime.network import COLDEST_TWIN_AIR_K, HOTTEST_TWIN_AIR_K
from ..thermal.runtime.tables import STEFAN_BOLTZMANN
from ..thermal.runtime.variables import INPUTS
from .amounts import Amounts
from .frames import Frames
from .outdoors import KELVIN, Outdoors
from .plan import Plan
from .readings import Reported, Weather
from .sun import Sun
from .wiring import Wiring

NEGLIGIBLE_K = 0.02  # EnergyPlus's own tolerance; room light that cannot move a face by half of it is skipped


class Answer(NamedTuple):
    """`variables.ANSWERS`, as views on the master's outputs."""

    offset_k: Array
    shifted_outer_k: Array
    outer_k: Array
    inner_k: Array
    radiating_k: Array
    in_panes_w_m2: Array
    in_shades_w_m2: Array
    room_absorptance: Array
    emissivity: Array


class Conditions:
    def __init__(self, plan: Plan, wiring: Wiring, master: Master, step_s: float, sun: Sun, outdoors: Outdoors) -> None:
        windows = plan.windows
        self._plan, self._wiring, self._states, self._master, self._step_s = (
            plan,
            wiring,
            wiring.states,
            master,
            step_s,
        )
        self._sun, self.outdoors = sun, outdoors
        self._inputs = dict(zip((variable.name for variable in INPUTS), master.inputs, strict=True))
        self._inputs["sky_share"][:] = outdoors.sky_share
        self._answer = Answer(*master.outputs)
        self._answer.room_absorptance[:], self._answer.emissivity[:] = 0.3, 0.84  # until the first step
        self._per_area = 1 / np.array([window.area_m2 for window in windows])
        self._kelvin_per_watt = self._per_area * [window.resistance_m2k_w for window in windows]
        self._frames = Frames(windows) if any(window.frame for window in windows) else None
        self._setpoint_k = np.array([window.control.outdoor_setpoint_c for window in windows], float) + KELVIN
        self._surroundings = [(i, view) for i, x in enumerate(windows) for view, _ in x.exterior.surroundings]
        self._clock = [wiring.runtime.function(name) for name in ("hour", "zoneTimeStepNum", "sunIsUp")]
        self._amounts = Amounts(len(windows))
        self._was_stepped = False
        self._squared_error = np.zeros(len(windows))
        self.checks = self.capped_steps = 0

    def restart(self) -> None:
        self._sun.forget()
        self._amounts = Amounts(len(self._plan.windows))
        self._rest()

    def _rest(self) -> None:
        self._was_stepped = False
        self._sun.rest()
        self._wiring.release()

    def prepare(self, is_checked: bool) -> bool:
        """Set the master's inputs; or return False if no window has light, and none stores heat.

        `is_checked` asks for the closure check of the step that has just ended.
        """
        wiring = self._wiring
        hour, step, is_sun_up = (function(wiring.runtime.state) for function in self._clock)
        may_skip = not (is_sun_up or self._plan.is_transient)
        if may_skip and (wiring.light_absorbed.read() * self._kelvin_per_watt).max() < NEGLIGIBLE_K:
            if self._was_stepped:
                self._rest()
            return False
        self._reported = reported = Reported(*wiring.reported.read().reshape(len(Reported._fields), -1))
        true_state = self._states.as_reported() if self._states else None
        true_outer_k = reported.outer_c + KELVIN
        if self._was_stepped:
            true_outer_k += self._answer.outer_k - self._answer.shifted_outer_k
            self._learn(true_state)
            if is_checked:
                self._check(true_state)
        weather = Weather(*wiring.weather.scalars())
        self._sun.predict(weather, round(hour * 3600 / self._step_s) + step, is_up=is_sun_up)
        self._set_outdoors(weather, true_outer_k)
        answer, inputs = self._answer, self._inputs
        inputs["indoor_air_temperature"][:] = reported.room_air_c + KELVIN
        radiating_k = reported.inner_c + KELVIN + answer.radiating_k - answer.inner_k
        self._room_k4 = radiating_k**4 + reported.net_longwave_w_m2 / (STEFAN_BOLTZMANN * answer.emissivity)
        self._set_room()
        return True

    def _learn(self, true_state: Array | None) -> None:
        """From how the last step turned out."""
        answer, more_light = self._answer, self._sun.learn(self._reported)
        if self._states:
            ours = np.array([answer.in_panes_w_m2, answer.in_shades_w_m2]) * more_light
            self._amounts.match_shaded(self._absorbed(), ours, true_state == self._inputs["shade_state"])
        else:
            self._amounts.match_panes(
                self._reported.solar_absorbed_w * self._per_area, answer.in_panes_w_m2 * more_light
            )
        if self._wiring.convection:
            self.outdoors.calibrate(self._wiring.convection.read())

    def _absorbed(self) -> Array:
        """[panes or shades, window]: the sun that EnergyPlus absorbed, in W/m²."""
        in_panes = self._reported.solar_absorbed_w * self._per_area
        if not self._states:
            return np.array([in_panes, np.zeros_like(in_panes)])
        return np.array(
            [np.maximum(in_panes - self._misplaced_beam(), 0), self._states.shade_absorbed_w() * self._per_area]
        )

    def _misplaced_beam(self) -> Array:
        assert self._states is not None
        return self._states.misplaced_share(self._inputs["profile_angle"]) * self._sun.beam

    def _check(self, true_state: Array | None) -> None:
        """The closure check. The FMU repeats the last step with the light and the room that EnergyPlus
        reported for it, and its inner face is compared with the one that EnergyPlus reached."""
        inputs, answer = self._inputs, self._answer

        def repeat() -> None:
            self._master.rewind()
            self._master.step(self._step_s)

        if self._states and true_state is not None:
            inputs["shade_state"][:], inputs["slat_angle"][:] = true_state, self._states.slat_angle
            repeat()
        ours = np.array([answer.in_panes_w_m2, answer.in_shades_w_m2])
        panes, shades = (self._absorbed() + 0.01) / (ours + 0.01)
        for name in ("beam_irradiance", "diffuse_irradiance", "sky_excess_irradiance"):
            inputs[name] *= panes
        inputs["shade_absorption_factor"][:] = shades / panes if self._states else 1
        inputs["indoor_air_temperature"][:] = self._wiring.adjacent_air.read() + KELVIN
        self._set_room()
        repeat()
        self._squared_error += (answer.inner_k - KELVIN - self._reported.inner_c) ** 2
        self.checks += 1

    def closure_rms_k(self) -> list[float | None]:
        return np.sqrt(self._squared_error / self.checks).tolist() if self.checks else [None] * len(self._per_area)

    def _set_room(self) -> None:
        """What is not known of the room until a step is over is taken from the last one."""
        inputs, reported, answer = self._inputs, self._reported, self._answer
        inputs["indoor_convection_coefficient"][:] = reported.inner_convection_w_m2k
        from_room = (reported.light_absorbed_w - reported.solar_absorbed_w) * self._per_area
        inputs["indoor_irradiance"][:] = from_room / (answer.room_absorptance + 1e-6)
        gains = reported.gains_longwave_w_m2
        if self._states:
            inputs["inner_glass_heat_gain"][:] = self._misplaced_beam() + self._states.counted_twice(gains)
        if self._wiring.radiant_heating:
            gains = gains + self._wiring.radiant_heating.read() * answer.emissivity
        inputs["indoor_radiant_temperature"][:] = (
            self._room_k4 + gains / (STEFAN_BOLTZMANN * answer.emissivity)
        ) ** 0.25

    def _set_outdoors(self, weather: Weather, true_outer_k: Array) -> None:
        inputs, sun, outdoors, states, light = (
            self._inputs,
            self._sun,
            self.outdoors,
            self._states,
            self._amounts.light,
        )
        is_sheltered = surroundings_k4 = None
        if states:
            inputs["shade_state"][:] = states.foresee(weather, sun.beam + sun.diffuse)
            inputs["slat_angle"][:] = states.slat_angle
            inputs["shade_absorption_factor"][:] = self._amounts.shade
            is_sheltered = states.is_exterior_shade & (states.shading > 0)
            if states.has_blinds:
                inputs["profile_angle"][:] = sun.profile_angle()
                inputs["sky_excess_irradiance"][:] = sun.sky_excess(weather) * light
        if self._wiring.surroundings_c:
            windows, views = zip(*self._surroundings, strict=True)
            surroundings_k4 = np.bincount(
                windows, (self._wiring.surroundings_c.read() + KELVIN) ** 4 * views, light.size
            )
        outdoors.update(weather, true_outer_k, is_sheltered, surroundings_k4)
        inputs["outdoor_air_temperature"][:] = outdoors.air_k
        inputs["outdoor_radiant_temperature"][:] = outdoors.radiant_k4**0.25
        inputs["outdoor_convection_coefficient"][:] = outdoors.convection
        inputs["incidence_angle"][:] = np.arccos(sun.cos_incidence)
        inputs["beam_irradiance"][:] = sun.beam * light
        inputs["diffuse_irradiance"][:] = sun.diffuse * light

    @property
    def _offset_iterations(self) -> int:
        return 3 if self._plan.is_transient else 1  # stored heat makes for offsets ten times as large

    def apply(self) -> None:
        outdoors, wiring, answer = self.outdoors, self._wiring, self._answer
        last_outer_k = self._reported.outer_c + KELVIN
        offset = outdoors.offset(answer.offset_k, answer.shifted_outer_k, last_outer_k, self._offset_iterations)
        twin_k = outdoors.air_k + answer.offset_k
        self.capped_steps += bool(twin_k.min() < COLDEST_TWIN_AIR_K + 0.01 or twin_k.max() > HOTTEST_TWIN_AIR_K - 0.01)
        if wiring.films:
            offset, is_held = outdoors.keep_side_of(self._setpoint_k, offset)
            for i, film in wiring.films.items():
                if is_held[i]:
                    film.set(outdoors.shifted_convection[i])
                else:
                    film.release()
        shifted_k = outdoors.air_k + offset
        if outdoors.is_raining:  # a wet window reads the wet bulb
            wiring.wet_bulb.set(shifted_k - KELVIN)
            wiring.dry_bulb.set(np.where(outdoors.has_wind, outdoors.dry_bulb_k, shifted_k) - KELVIN)
        else:
            wiring.wet_bulb.release()
            wiring.dry_bulb.set(shifted_k - KELVIN)
        self._was_stepped = True
        if self._frames:
            self._correct_frames(self._frames, shifted_k)

    def _correct_frames(self, frames: Frames, shifted_k: Array) -> None:
        outdoors, inputs, answer, states = self.outdoors, self._inputs, self._answer, self._states
        shifted_k4 = outdoors.radiant_k4 + outdoors.air_share * (shifted_k**4 - outdoors.air_k**4)
        outside = [
            [outdoors.air_k, shifted_k],
            [inputs["outdoor_radiant_temperature"], shifted_k4**0.25],
            [outdoors.convection, outdoors.shifted_convection],
            [answer.outer_k, answer.shifted_outer_k],
        ]
        inside = [
            inputs["indoor_air_temperature"],
            self._room_k4**0.25,
            inputs["indoor_convection_coefficient"],
            answer.inner_k,
        ]
        is_behind_shade = states.is_interior & (states.shading > 0) if states else None
        sun_w_m2 = self._sun.beam + self._sun.diffuse
        self._wiring.gains.set(frames.correction_w(np.array(outside), np.array(inside), sun_w_m2, is_behind_shade))
