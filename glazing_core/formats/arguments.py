"""The arguments of the public functions: their types, and the check that each one goes through."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import wraps
from typing import Any, Literal, ParamSpec, Protocol, TypedDict, TypeVar

from ..errors import InputError
from .text import number, plain

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


class EppyModel(Protocol):
    def idfstr(self) -> str: ...


class SupportsArray(Protocol):
    """A numpy array or a pandas series. Naming either would import it for every command."""

    def __array__(self) -> Any: ...


PathLike = str | os.PathLike[str]
ModelSource = PathLike | EppyModel
GlazingSource = PathLike | Mapping[str, Any]
GlazingPairs = Sequence[tuple[GlazingSource, str | None]]  # each with its `only`
Progress = Callable[[str, int], None]  # the run's name, and the percentage that is done
PaneModel = Literal["exact", "uniform", "transient"]
Standard = Literal["nfrc", "iso9050", "en410"]
Master = Literal["fmpy", "pyfmi", "direct"]
ExportMethod = Literal["split", "plugin"]
FrameKind = Literal["insulated", "metal", "masonry"]
Slats = Literal["horizontal", "vertical"]
SimpleGlazingChoice = Literal["match", "keep"]
Values = float | Sequence[float] | SupportsArray


class SolveInputs(TypedDict, total=False):
    """The inputs of a glazing's FMU."""

    outdoor_air_temperature: Values
    indoor_air_temperature: Values
    outdoor_radiant_temperature: Values
    indoor_radiant_temperature: Values
    outdoor_convection_coefficient: Values
    indoor_convection_coefficient: Values
    incidence_angle: Values
    beam_irradiance: Values
    diffuse_irradiance: Values
    indoor_irradiance: Values
    sky_excess_irradiance: Values
    inner_glass_heat_gain: Values
    profile_angle: Values
    shade_absorption_factor: Values
    shade_state: Values
    slat_angle: Values
    sky_share: Values


def _wrong(value: object, name: str, wanted: str) -> InputError:
    return InputError(f"{name} must be {wanted}, but it is {value!r:.60}.")


def _path(value: Any, name: str) -> str:
    if not isinstance(value, str | os.PathLike) or "\0" in os.fsdecode(value):
        raise _wrong(value, name, "a path")
    return os.fsdecode(value)


def _text(value: Any, name: str) -> str:
    if not isinstance(value, str):
        raise _wrong(value, name, "text")
    return str(value)


def _numbers(value: Any, name: str) -> list[float]:
    value = plain(value)
    is_many = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return [number(x, f"one of the {name}") for x in (value if is_many else [value])]


def _count(value: Any, name: str) -> int:
    if not number(value, name).is_integer():
        raise _wrong(value, name, "a whole number")
    return int(number(value, name))


def _flag(value: Any, name: str) -> bool:
    if not isinstance(plain(value), int | None):
        raise _wrong(value, name, "True or False")
    return bool(value)


def _function(value: Any, name: str) -> Any:
    if not callable(value) and value is not False:
        raise _wrong(value, name, "a function of a name and a percentage")
    return value or None


_CHECKS: dict[str, Callable[[Any, str], Any]] = {
    **dict.fromkeys(("weather", "directory", "output", "panes", "energyplus", "plot", "study"), _path),
    **dict.fromkeys(("model", "glazing", "source"), lambda value, name: value),  # their readers check them
    **dict.fromkeys(("pane_model", "standard", "only", "period", "master", "simple_glazing", "scheduler"), _text),
    **dict.fromkeys(("method", "frame", "slats"), _text),
    **dict.fromkeys(("angle", "tilt", "azimuth", "room_c", "ground_reflectance", "shade_above_w_m2"), number),
    **dict.fromkeys(("edge_cover_mm", "allowed_k", "above_c"), number),
    **dict.fromkeys(("window_width_m", "window_height_m", "seat_distance_m"), number),
    "angles": _numbers,
    "workers": _count,
    "fluxes": _flag,
    "native": _flag,
    "progress": _function,
}


def checked(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Gives each argument its plain Python type, or raises InputError. A name means the same in every function."""
    signature = inspect.signature(function)

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        given = signature.bind(*args, **kwargs)
        for name, value in given.arguments.items():
            if value is not signature.parameters[name].default:
                given.arguments[name] = _CHECKS[name](value, name)
        return function(*given.args, **given.kwargs)

    return call
