"""The heat balance of one glazing through a series of boundary conditions, with no EnergyPlus and no FMU."""

import warnings
from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, choose, require_range, unknown
from ..glazing.unit import Glazing, Mounting
from ..thermal.assembly import PANE_MODELS, describe, stand_alone
from ..thermal.runtime.bank import BadInputError
from ..thermal.runtime.records import Array
from ..thermal.runtime.variables import INPUTS, OUTPUTS
from ..thermal.series import solve_steps, temperature_outputs

MOST_STEPS = 10_000_000
_JITTER = 0.05  # a logger's clock may make a step longer or shorter by this share
_HOUR_S, _DAY_S = 3600.0, 86400


def _number(name: str, given: Any, wanted: str) -> float:
    if not isinstance(given, bool | np.bool_):
        with suppress(TypeError, ValueError, OverflowError):
            return float(given)
    raise InputError(f"{name} is {given!r}. Give {wanted}.")


def _seconds(step: Any) -> float:
    is_worded = isinstance(step, str) and step[-1:].isalpha()  # such as "15min"
    if is_worded or isinstance(step, timedelta | np.timedelta64 | pd.offsets.Tick):
        try:
            step = pd.Timedelta(step).total_seconds()
        except (ValueError, OverflowError):
            step = str(step)
    seconds = _number("step_s", step, "a number of seconds, or a Timedelta")
    require_range("step_s", seconds, 1e-3, 1e9, " s")
    return seconds


def _column(name: str, given: Any) -> Array:
    """A value that is masked or otherwise missing becomes NaN, which is refused with its place."""
    if name not in INPUTS:
        raise unknown("input", name, INPUTS)
    try:
        values = np.asarray(given)
        if values.dtype.kind in "OSU":
            values = np.where(pd.isna(values), np.nan, values.astype(object)).astype(float)
        if values.dtype.kind not in "biuf":
            raise TypeError
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a number, or an array or series of numbers.") from None
    if values.ndim > 1 or not 0 < values.size <= MOST_STEPS:
        raise InputError(f"{name} has the shape {values.shape}. Give one value for each of 1 to {MOST_STEPS:,} steps.")
    return np.where(given.mask, np.nan, values) if isinstance(given, np.ma.MaskedArray) else values


def _index(inputs: Mapping[str, Any], columns: Mapping[str, Array]) -> pd.Index:
    lengths = {name: values.size for name, values in columns.items() if values.ndim}
    if len(set(lengths.values())) > 1:
        raise InputError(f"the inputs differ in length: {', '.join(f'{x} has {n}' for x, n in lengths.items())}.")
    indexes = {name: given.index for name, given in inputs.items() if isinstance(given, pd.Series)}
    index = next(iter(indexes.values()), pd.RangeIndex(next(iter(lengths.values()), 1)))
    for name, other in indexes.items():
        if not other.equals(index):
            raise InputError(f"{name} has another index than {next(iter(indexes))}. Give them the same one.")
    return index


def _times(index: pd.Index) -> pd.DatetimeIndex | None:
    """The times in an index, in whichever form it holds them."""
    for level in map(index.get_level_values, range(index.nlevels)):
        if isinstance(level, pd.CategoricalIndex):
            level = pd.Index(np.asarray(level))
        if isinstance(level, pd.PeriodIndex):
            return level.to_timestamp()
        if level.dtype.kind == "m":
            return pd.Timestamp(0) + pd.TimedeltaIndex(level)
        if level.dtype.kind == "M":
            return pd.DatetimeIndex(level)
        if level.inferred_type in ("datetime", "date", "string"):  # as from a CSV file, or with two offsets from UTC
            with suppress(ValueError):
                return pd.to_datetime(level, utc=True, format="ISO8601")
    return None


def _in_a_typical_year(before: pd.DatetimeIndex, after: pd.DatetimeIndex, step_s: float) -> Array:
    """Whether each pair is one step apart but for the year. A typical year takes each month from another year, and
    leaves out 29 February. The calendar is tried without that day, and with it."""
    is_step = np.zeros(before.size, bool)
    for days in (365, 366):
        start_s, end_s = (
            (x.day_of_year + (x.month > 2) * (days - 365 - x.is_leap_year)) * _DAY_S
            + (x - x.normalize()).total_seconds()
            for x in (before.tz_localize(None), after.tz_localize(None))
        )
        is_step |= abs(np.asarray(end_s - start_s) % (days * _DAY_S) - step_s) <= _JITTER * step_s
    return is_step


def _check_times(index: pd.Index, times: pd.DatetimeIndex, step_s: float) -> None:
    """The transient model carries heat from each row to the next, so they must be one step apart."""
    if times.hasnans:
        raise InputError(f"the index has no time at position {times.isna().argmax()}. Fill it in.")
    steps_s = np.asarray((times[1:] - times[:-1]).total_seconds())
    odd = np.flatnonzero(abs(steps_s - step_s) > _JITTER * step_s)
    jumps = odd[abs(steps_s[odd] - step_s) > _DAY_S / 2]  # more than daylight saving could explain
    years = jumps[_in_a_typical_year(times[jumps], times[jumps + 1], step_s)]
    odd, forward_s = np.setdiff1d(odd, years), np.delete(steps_s, years)
    forward_s = forward_s[forward_s > 0]
    usual_s = np.quantile(forward_s, 0.5, method="lower") if forward_s.size else step_s
    if not np.isclose(usual_s, step_s, rtol=0.01):
        raise InputError(f"the index has steps of {usual_s:g} s, but step_s is {step_s:g}. Give step_s={usual_s:g}.")
    if odd.size:
        row = next((i for i in odd if steps_s[i] < 0), odd[0])  # a row out of order also looks like a gap
        if steps_s[row] == 0:
            advice = "Remove the repeated row."
        elif steps_s[row] < 0:
            advice = "Put the rows in order, with sort_index()."
        else:
            advice = "Fill in the missing rows, with resample() and interpolate(), or solve each part by itself."
        if times.tz is None and abs(steps_s[row] - step_s) == 3600:
            advice += " If the clock changed for daylight saving, give the index its time zone, with tz_localize()."
        raise InputError(
            f"the index goes from {index[row]} to {index[row + 1]}, but the transient model needs a row every "
            f"{step_s:g} s. {advice}"
        )


def _usual_step_s(times: pd.DatetimeIndex | None) -> float:
    """Of an index of times, or else an hour."""
    steps_s = np.zeros(0) if times is None else np.asarray((times[1:] - times[:-1]).total_seconds())
    forward_s = steps_s[steps_s > 0]
    usual_s = float(np.quantile(forward_s, 0.5, method="lower")) if forward_s.size else _HOUR_S
    return _HOUR_S if np.isclose(usual_s, _HOUR_S, rtol=0.01) else usual_s


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=4)  # at the line that called `solve`


def solve_series(
    glazing: Glazing, pane_model: str, tilt_deg: Any, step_s: Any, inputs: Mapping[str, Any]
) -> pd.DataFrame:
    pane_model = choose("pane model", str(pane_model), PANE_MODELS)
    mounting = Mounting(_number("tilt", tilt_deg, "a number of degrees"))
    columns = {name: _column(name, given) for name, given in inputs.items()}
    index = _index(inputs, columns)
    is_timed = pane_model == "transient" and index.size > 1
    times = _times(index) if is_timed else None
    step_s = _seconds(_usual_step_s(times) if step_s is None else step_s)
    if is_timed:
        if times is not None:
            _check_times(index, times, step_s)
        elif index.dtype.kind in "iuf" and not np.allclose(np.diff(index), np.diff(index[:2]), rtol=_JITTER):
            _warn(f"The index is not evenly spaced, so rows may be missing. Each row is taken to last {step_s:g} s.")
    tables = describe([stand_alone(glazing, mounting)], pane_model)
    temperatures = temperature_outputs(tables)
    try:
        outputs = solve_steps(tables, columns, index.size, step_s, [x.place for x in temperatures])
    except BadInputError as error:
        raise InputError(f"at {index[error.row]}: {error}") from None
    for side, seen in (("outdoor", "sky and the ground"), ("indoor", "room's surfaces")):
        air, radiant = f"{side}_air_temperature", f"{side}_radiant_temperature"
        if air in inputs and radiant not in inputs:
            _warn(
                f"{air} is given without {radiant}, so the {seen} stay at 20 °C. Give {radiant} too. "
                "If you do not know it, use the air temperature."
            )
    return pd.DataFrame(outputs, index=index, columns=[*OUTPUTS, *(x.name for x in temperatures)], copy=False)
