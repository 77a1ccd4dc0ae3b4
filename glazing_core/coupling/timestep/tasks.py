"""The one function that the loop calls, and the tasks that come before and after a plain step."""

from collections.abc import MutableSequence, Sequence

from ...thermal.runtime.variables import Inputs, Outputs
from ..host.tasks import (
    ACQUAINT,
    ACQUAINTED,
    APPLY,
    KEEP,
    PLACED,
    PREPARE,
    RECALL,
    RECORD,
    RESCALE,
    RESTART,
    RESTORE,
    UNPLACED,
)  # fmt: skip
from .closure import measure_outdoors, score
from .exchange import Listed, api, value
from .frames import Gain
from .placing import place_outdoors, place_sun
from .room import Room, read_light
from .shading import allow, fmu_state, read_state
from .step import CoupledWindow, Simulation, absorbed, apply, is_dark, prepare, rest
from .sun import Seen, forget
from .true_outputs import record

_USUAL_ROOM_ABSORPTANCE, _USUAL_EMISSIVITY = 0.3, 0.84  # until the FMU's first answer


def get_acquainted(
    site: Simulation, windows: Sequence[CoupledWindow], listed: Sequence[Listed], answers: Sequence[Outputs]
) -> int:
    """It takes two steps in a row. A calm tells nothing about the wind."""
    engine, last = site.engine, site.acquaintance
    site.steps_per_hour = round(1 / api.zoneTimeStep(engine))
    environment = api.currentEnvironmentNum(engine)
    step_of_day = api.hour(engine) * site.steps_per_hour + api.zoneTimeStepNum(engine)
    if last.step_of_day and environment == last.environment and step_of_day == last.step_of_day + 1:
        for i, window in enumerate(windows):
            handles, side = window.handles, window.outdoors
            if last.known == UNPLACED:
                place_sun(engine, handles, window.sun, side.cos_tilt, window.shading.has_horizontal_slats)
                place_outdoors(engine, handles, side, listed, last.site_c)
                answers[i].pane_indoor_absorptance = _USUAL_ROOM_ABSORPTANCE
                answers[i].indoor_emissivity = _USUAL_EMISSIVITY
            if last.wind_m_s > 0:
                side.wind_ratio = side.has_wind * value(engine, handles.wind_m_s) / last.wind_m_s
        last.known = ACQUAINTED if last.wind_m_s > 0 else PLACED
    last.environment, last.step_of_day = environment, step_of_day
    last.site_c, last.wind_m_s = value(engine, site.handles.dry_bulb_c), value(engine, site.handles.wind_m_s)
    return last.known


def check(
    site: Simulation,
    window: CoupledWindow,
    room: Room,
    listed: Sequence[Listed],
    inputs: Inputs,
    answer: Outputs,
    task: int,
) -> None:
    """The FMU repeats the last step after RECALL and after RESCALE."""
    engine, handles, shading = site.engine, window.handles, window.shading
    if task == RECALL:
        read_state(engine, handles, shading, listed)
        # The heat that a change of state releases is not lost if it was not foreseen; it comes in the next step.
        window.closure.is_excused = site.is_transient and fmu_state(handles, shading) != inputs.shade_state
        inputs.shade_state, inputs.slat_angle = fmu_state(handles, shading), shading.slat_angle
    elif task == RESCALE:
        in_panes, in_shades = absorbed(engine, window, listed, inputs)
        inputs.indoor_irradiance = room.light_w_m2
        if answer.pane_absorbed_solar < 0.01 * in_panes:  # no light was foreseen
            inputs.diffuse_irradiance += in_panes / max(answer.pane_indoor_absorptance, 1e-6)
        elif answer.pane_absorbed_solar > 0:
            more = in_panes / answer.pane_absorbed_solar
            inputs.beam_irradiance *= more
            inputs.diffuse_irradiance *= more
            inputs.sky_excess_irradiance *= more
            inputs.shade_absorption_factor = (in_shades + 0.01) / (more * answer.shade_absorbed_solar + 0.01)
        emissivity = 0.0 if shading.is_exterior and shading.drawn > 0 else answer.outdoor_emissivity
        measure_outdoors(engine, handles, window.closure, window.outdoors, site.weather.sky_k, emissivity, inputs)
    elif not window.closure.is_excused:
        score(window.closure, inputs, answer)


def perform(
    seen: Sequence[Seen],
    sites: Sequence[Simulation],
    windows: Sequence[CoupledWindow],
    gains: Sequence[Gain],
    listed: Sequence[Listed],
    inputs: MutableSequence[Inputs],
    answers: Sequence[Outputs],
    task: int,
) -> int:
    """After PREPARE, 0 says that no window has light and none stores heat, so the FMU may rest.

    After RECORD, 1 says that an hour has ended.
    """
    site = sites[0]
    if task == PREPARE:
        is_sun_up = api.sunIsUp(site.engine) != 0
        site_c = value(site.engine, site.handles.dry_bulb_c)
        for window in windows:
            allow(site.engine, window.handles, window.shading, site_c + window.outdoors.warmer_than_site_k, is_sun_up)
        if site.may_rest and not is_sun_up and is_dark(site.engine, windows):
            if site.was_stepped:
                rest(site, windows, gains)
            return 0
        prepare(site, windows, seen, listed, inputs, answers, is_sun_up)
    elif task == APPLY:
        apply(site, windows, gains, inputs, answers)
    elif task == RECORD:
        step = api.zoneTimeStepNum(site.engine)
        for i, window in enumerate(windows):
            record(site.engine, window.handles, window.truth, answers[i], site.was_stepped, step)
        return int(step == site.steps_per_hour)
    elif task == RESTART:
        for i in range(24 * site.steps_per_hour * len(windows)):
            seen[i].is_known = False
        for window in windows:
            forget(window.sun)
        rest(site, windows, gains)
    elif task == ACQUAINT:
        return get_acquainted(site, windows, listed, answers)
    elif task == KEEP:
        for i, window in enumerate(windows):
            window.kept_inputs, window.kept_shading = inputs[i], window.shading
    elif task == RESTORE:
        for i, window in enumerate(windows):
            inputs[i], window.shading = window.kept_inputs, window.kept_shading
    else:
        for i, window in enumerate(windows):
            if task == RESCALE and i == window.first_in_room:
                read_light(site.engine, window.handles, window.room, answers[i], window.area_m2)
            check(site, window, windows[window.first_in_room].room, listed, inputs[i], answers[i], task)
    return 1
