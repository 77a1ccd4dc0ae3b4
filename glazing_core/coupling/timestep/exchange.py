"""Calling EnergyPlus from inside a timestep, and the variables that are read."""

import sys
from ctypes import c_double, c_int, c_void_p, cast
from types import ModuleType
from typing import Annotated, Any

from ...thermal.runtime.compiler import is_compiling, numba_fault
from ...thermal.runtime.records import Record
from ..host.engine_api import EngineApi
from ..host.handles import ABSENT

api: Any = ModuleType("energyplus")  # its functions, once `link` has been called
SIGNATURES: dict[str, tuple[Any, ...]] = {  # the result, then the arguments after the engine's state
    "currentEnvironmentNum": (c_int,),
    "hour": (c_int,),
    "zoneTimeStep": (c_double,),
    "zoneTimeStepNum": (c_int,),
    "sunIsUp": (c_int,),
    "getVariableValue": (c_double, c_int),
    "setActuatorValue": (None, c_int, c_double),
    "resetActuator": (None, c_int),
}


def declare(name: str, address: int | None) -> None:
    """Compiled code calls the engine by the names of its symbols. So it can be cached, or linked into a library."""
    from llvmlite.binding import add_symbol
    from numba import types

    add_symbol(f"energyplus_{name}", address)
    kinds: dict[Any, Any] = {None: types.void, c_int: types.intc, c_double: types.float64}
    result, *arguments = (kinds[x] for x in SIGNATURES[name])
    setattr(api, name, types.ExternalFunction(f"energyplus_{name}", result(types.intp, *arguments)))


def link(engine: EngineApi) -> None:
    """For a child process only."""
    if "scipy.linalg" not in sys.modules:  # numba would load it only to look for BLAS, which takes 0.3 s
        sys.modules["scipy.linalg"] = None  # type: ignore[assignment]
    if is_compiling() and numba_fault():
        raise ImportError(numba_fault())
    for name, (result, *arguments) in SIGNATURES.items():
        function = engine.function(name, result)
        function.argtypes = [c_void_p, *arguments]
        if is_compiling():
            declare(name, cast(function, c_void_p).value)
        else:
            setattr(api, name, function)


def value(engine: int, handle: int, if_absent: float = 0.0) -> float:
    return if_absent if handle == ABSENT else api.getVariableValue(engine, handle)


class Actuator(Record):
    handle: int
    is_set: bool


def actuate(engine: int, actuator: Actuator, wanted: float) -> None:
    api.setActuatorValue(engine, actuator.handle, wanted)
    actuator.is_set = True


def release(engine: int, actuator: Actuator) -> None:
    if actuator.is_set:
        api.resetActuator(engine, actuator.handle)
        actuator.is_set = False


class Listed(Record):
    """An item of a list whose length differs from window to window."""

    number: float
    handle: int


class Span(Record):
    """A window's items among all the `Listed`."""

    first: int
    count: int


class WeatherHandles(Record):
    """These hold the present step."""

    dry_bulb_c: Annotated[int, "Site Outdoor Air Drybulb Temperature"]
    wet_bulb_c: Annotated[int, "Site Outdoor Air Wetbulb Temperature"]
    sky_c: Annotated[int, "Site Sky Temperature"]
    wind_m_s: Annotated[int, "Site Wind Speed"]
    wind_from_deg: Annotated[int, "Site Wind Direction"]
    beam_w_m2: Annotated[int, "Site Direct Solar Radiation Rate per Area"]
    diffuse_w_m2: Annotated[int, "Site Diffuse Solar Radiation Rate per Area"]
    from_ground_w_m2: Annotated[int, "Site Ground Reflected Solar Radiation Rate per Area"]
    altitude_deg: Annotated[int, "Site Solar Altitude Angle"]
    azimuth_deg: Annotated[int, "Site Solar Azimuth Angle"]
    rain: Annotated[int, "Site Rain Status"]


class Handles(Record):
    """A window's variables. Schedules hold the present step, and all others the last one."""

    # Read at each step.
    cos_incidence: Annotated[int, "Surface Outside Face Beam Solar Incident Angle Cosine Value"]
    sunlit: Annotated[int, "Surface Outside Face Sunlit Fraction"]
    solar_absorbed_w: Annotated[int, "Surface Window Total Glazing Layers Absorbed Solar Radiation Rate"]
    light_absorbed_w: Annotated[int, "Surface Window Total Glazing Layers Absorbed Shortwave Radiation Rate"]
    outer_c: Annotated[int, "Surface Outside Face Temperature"]
    # Likewise, where the window has them.
    shading: Annotated[int, "Surface Shading Device Is On Time Fraction"]
    shade_absorbed_w: Annotated[int, "Surface Window Shading Device Absorbed Solar Radiation Rate"]
    slat_angle_deg: Annotated[int, "Surface Window Blind Slat Angle"]
    variant: Annotated[int, "Surface Construction Index"]
    shading_schedule: Annotated[int, "Schedule Value"]
    solar_schedule: Annotated[int, "Schedule Value"]
    sunlit_schedule: Annotated[int, "Schedule Value"]
    # At thorough steps.
    sky_diffuse_w_m2: Annotated[int, "Surface Outside Face Incident Sky Diffuse Solar Radiation Rate per Area"]
    ground_diffuse_w_m2: Annotated[int, "Surface Outside Face Incident Ground Diffuse Solar Radiation Rate per Area"]
    room_air_c: Annotated[int, "Zone Air Temperature"]
    inner_c: Annotated[int, "Surface Inside Face Temperature"]
    inner_convection_w_m2k: Annotated[int, "Surface Inside Face Convection Heat Transfer Coefficient"]
    net_longwave_w_m2: Annotated[int, "Surface Inside Face Net Surface Thermal Radiation Heat Gain Rate per Area"]
    gains_longwave_w_m2: Annotated[int, "Surface Inside Face Internal Gains Radiation Heat Gain Rate per Area"]
    radiant_system_w_m2: Annotated[int, "Surface Inside Face System Radiation Heat Gain Rate per Area"]
    # For the closure check.
    outer_convection_w_m2k: Annotated[int, "Surface Outside Face Convection Heat Transfer Coefficient"]
    outer_convection_w_m2: Annotated[int, "Surface Outside Face Convection Heat Gain Rate per Area"]
    outer_longwave_w_m2: Annotated[int, "Surface Outside Face Net Thermal Radiation Heat Gain Rate per Area"]
    # Once, before the first offset hides the window's own outdoor air.
    azimuth_deg: Annotated[int, "Surface Outside Normal Azimuth Angle"]
    sky_unshaded: Annotated[int, "Debug Surface Solar Shading Model DifShdgRatioIsoSky"]
    horizon_unshaded: Annotated[int, "Debug Surface Solar Shading Model DifShdgRatioHoriz"]
    dry_bulb_c: Annotated[int, "Surface Outside Face Outdoor Air Drybulb Temperature"]
    wind_m_s: Annotated[int, "Surface Outside Face Outdoor Air Wind Speed"]
