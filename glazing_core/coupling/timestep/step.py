"""One timestep: from EnergyPlus to the FMU's inputs, and from its answer back to EnergyPlus."""

import math
from collections.abc import Sequence
from typing import Annotated

from ...thermal.runtime.records import Record
from ...thermal.runtime.stack import ZERO_CELSIUS_K
from ...thermal.runtime.steady import COLDEST_TWIN_AIR_K, HOTTEST_TWIN_AIR_K
from ...thermal.runtime.variables import Inputs, Outputs
from .closure import ClosureSums
from .exchange import Handles, Listed, WeatherHandles, actuate, api, release, value
from .frames import Gain, Part, inner_side, missing_w, outer_sides
from .outdoors import FIXED, LEARNED, Outdoors, calibrate, convection, find_shift, shift, unshift, update
from .placing import Acquaintance
from .room import Room, read_light, read_room
from .shading import Shading, fmu_state, foresee, misplaced_share, read_state
from .sun import Seen, Sun, go_dark, learn, match_amounts, predict, profile_angle, sky_excess
from .true_outputs import TrueOutputs
from .weather import Weather, read_weather

_NEGLIGIBLE_K = 0.02  # EnergyPlus's own tolerance; room light that cannot move a face by half of it is skipped


class Simulation(Record):
    engine: int  # the address of its state
    steps_per_hour: int
    is_transient: bool
    may_rest: bool
    handles: WeatherHandles
    acquaintance: Acquaintance
    weather: Weather
    slot: int  # numbers the timesteps of a day
    was_stepped: bool
    capped_steps: int


class CoupledWindow(Record):
    area_m2: float
    resistance_m2k_w: float
    handles: Handles
    sun: Sun
    outdoors: Outdoors
    shading: Shading
    first_in_room: int  # the window whose `room` is this one's too
    room: Room
    part_count: int
    gain: int
    parts: Annotated[list[Part], 2]
    closure: ClosureSums
    kept_inputs: Inputs  # during the closure check
    kept_shading: Shading
    truth: TrueOutputs


def absorbed(engine: int, window: CoupledWindow, listed: Sequence[Listed], inputs: Inputs) -> tuple[float, float]:
    """The sun that EnergyPlus's panes and shades absorbed in the last step, in W/m²."""
    panes = value(engine, window.handles.solar_absorbed_w) / window.area_m2
    misplaced = misplaced_beam(window, listed, inputs)
    return max(panes - misplaced, 0.0), value(engine, window.handles.shade_absorbed_w) / window.area_m2


def misplaced_beam(window: CoupledWindow, listed: Sequence[Listed], inputs: Inputs) -> float:
    return misplaced_share(window.shading, listed, inputs.profile_angle) * window.sun.beam_w_m2 * window.sun.multiplier


def look_back(
    engine: int, window: CoupledWindow, listed: Sequence[Listed], inputs: Inputs, answer: Outputs, more: float
) -> None:
    """Learns from the last step, in which there was `more` light than predicted, or 0 if that is not known."""
    handles, side = window.handles, window.outdoors
    foreseen = window.shading.drawn
    read_state(engine, handles, window.shading, listed)
    if more and window.shading.drawn == foreseen:  # a step in another state teaches nothing
        ours = answer.pane_absorbed_solar * more, answer.shade_absorbed_solar * more
        match_amounts(window.sun, absorbed(engine, window, listed, inputs), ours)
    if more and (side.model == FIXED or side.model == LEARNED):
        calibrate(side, value(engine, handles.outer_convection_w_m2k))
    side.last_outer_k = value(engine, handles.outer_c) + ZERO_CELSIUS_K


def look_ahead(
    engine: int, window: CoupledWindow, weather: Weather, listed: Sequence[Listed], inputs: Inputs, hidden_k: float
) -> None:
    """Sets the FMU's inputs, once the sun is predicted. The true outer face was `hidden_k` above EnergyPlus's."""
    sun, side, shading = window.sun, window.outdoors, window.shading
    foresee(shading, weather, sun.beam_w_m2 + sun.diffuse_w_m2)
    update(engine, side, weather, listed, shading.is_exterior_shade and shading.drawn > 0)
    side.convection_w_m2k = convection(side, side.last_outer_k + hidden_k - side.air_k).value
    inputs.outdoor_air_temperature = side.air_k
    inputs.outdoor_radiant_temperature = math.sqrt(math.sqrt(side.radiant_k4))
    inputs.outdoor_convection_coefficient, inputs.sky_share = side.convection_w_m2k, 1 - side.air_view
    amount = sun.pane_factor * sun.multiplier
    inputs.incidence_angle = math.acos(sun.cos_incidence)
    inputs.beam_irradiance, inputs.diffuse_irradiance = sun.beam_w_m2 * amount, sun.diffuse_w_m2 * amount
    inputs.shade_state, inputs.slat_angle = fmu_state(window.handles, shading), shading.slat_angle
    inputs.shade_absorption_factor = sun.shade_factor
    if shading.has_blind:
        inputs.profile_angle, inputs.sky_excess_irradiance = profile_angle(sun, weather), sky_excess(sun) * amount
    inputs.inner_glass_heat_gain = misplaced_beam(window, listed, inputs)


def look_inside(window: CoupledWindow, room: Room, inputs: Inputs, emissivity: float) -> None:
    inputs.indoor_air_temperature, inputs.indoor_radiant_temperature = room.air_k, room.radiant_k
    inputs.indoor_irradiance = room.light_w_m2
    # EnergyPlus gives the glass all of a window's radiant internal gains, and an interior shade its share too.
    inputs.inner_glass_heat_gain += room.gains_w_m2 * emissivity * window.shading.longwave_share * window.shading.drawn


def is_dark(engine: int, windows: Sequence[CoupledWindow]) -> bool:
    for window in windows:
        if value(engine, window.handles.light_absorbed_w) / window.area_m2 * window.resistance_m2k_w >= _NEGLIGIBLE_K:
            return False
    return True


def rest(site: Simulation, windows: Sequence[CoupledWindow], gains: Sequence[Gain]) -> None:
    site.was_stepped = site.weather.is_lit = False
    for window in windows:
        go_dark(window.sun)
        unshift(site.engine, window.outdoors)
    for gain in gains:
        release(site.engine, gain.actuator)


def prepare(
    site: Simulation,
    windows: Sequence[CoupledWindow],
    seen: Sequence[Seen],
    listed: Sequence[Listed],
    inputs: Sequence[Inputs],
    answers: Sequence[Outputs],
    is_sun_up: bool,
) -> None:
    """The room and the diffuse light hardly touch a steady offset, so they are read once an hour, at thorough steps."""
    engine, weather, step = site.engine, site.weather, api.zoneTimeStepNum(site.engine)
    is_thorough = site.is_transient or step == 1 or not site.was_stepped
    was_lit, last_slot = weather.is_lit, site.slot
    site.slot = api.hour(engine) * site.steps_per_hour + step - 1
    read_weather(engine, site.handles, weather, is_sun_up)
    for i, window in enumerate(windows):
        answer, more, hidden_k = answers[i], 1.0 if site.was_stepped else 0.0, 0.0
        if was_lit:
            more = learn(engine, window.handles, window.sun, seen[last_slot * len(windows) + i], is_thorough)
        if site.was_stepped:
            hidden_k = answer.mean_outer_temperature - answer.shifted_outer_temperature
        look_back(engine, window, listed, inputs[i], answer, more)
        if i == window.first_in_room:
            read_light(engine, window.handles, window.room, answer, window.area_m2)
        if is_thorough:
            if i == window.first_in_room:
                read_room(engine, window.handles, window.room, answer)
            inputs[i].indoor_convection_coefficient = value(engine, window.handles.inner_convection_w_m2k)
        if weather.is_lit:
            predict(engine, window.handles, window.sun, weather, seen[site.slot * len(windows) + i])
        else:
            go_dark(window.sun)
        look_ahead(engine, window, weather, listed, inputs[i], hidden_k)
        look_inside(window, windows[window.first_in_room].room, inputs[i], answer.indoor_emissivity)


def frame_correction_w(window: CoupledWindow, room: Room, inputs: Inputs, answer: Outputs) -> float:
    true, shifted = outer_sides(window.outdoors, inputs, answer)
    inside = inner_side(room, inputs, answer)
    sun_w_m2 = (window.sun.beam_w_m2 + window.sun.diffuse_w_m2) * window.sun.multiplier
    is_behind_shade, watts = window.shading.is_interior and window.shading.drawn > 0, 0.0
    for i in range(window.part_count):
        watts += missing_w(window.parts[i], true, shifted, inside, sun_w_m2, is_behind_shade)
    return watts


def apply(
    site: Simulation,
    windows: Sequence[CoupledWindow],
    gains: Sequence[Gain],
    inputs: Sequence[Inputs],
    answers: Sequence[Outputs],
) -> None:
    is_capped = False
    for gain in gains:
        gain.watts = 0.0
    for i, window in enumerate(windows):
        shift(site.engine, window.outdoors, find_shift(window.outdoors, answers[i]))
        twin_k = window.outdoors.air_k + answers[i].mean_outdoor_temperature_offset
        is_capped |= not COLDEST_TWIN_AIR_K + 0.01 < twin_k < HOTTEST_TWIN_AIR_K - 0.01
        if window.part_count:
            room = windows[window.first_in_room].room
            gains[window.gain].watts += frame_correction_w(window, room, inputs[i], answers[i])
    for gain in gains:
        actuate(site.engine, gain.actuator, gain.watts)
    site.capped_steps += is_capped
    site.was_stepped = True
