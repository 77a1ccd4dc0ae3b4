"""The heat balance of one glazing through a series of boundary conditions, with no EnergyPlus and no FMU."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, choose, require_range, unknown
from ..glazing.unit import Glazing, Mounting
from ..thermal.assembly import PANE_MODELS, describe, stand_alone
from ..thermal.runtime.bank import BadInputError, Bank
from ..thermal.runtime.records import Array
from ..thermal.runtime.variables import INPUTS, OUTPUTS

MOST_STEPS = 10_000_000
_FEW_STEPS = 50  # quicker to solve uncompiled than to load the compiled code


def _column(name: str, given: Any) -> Array:
    if name not in INPUTS:
        raise unknown("input", name, INPUTS)
    try:
        values = np.asarray(given, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number, or an array or series of numbers.") from None
    if values.ndim > 1 or not 0 < values.size <= MOST_STEPS:
        raise InputError(f"{name} has the shape {values.shape}; give one value for each of 1 to {MOST_STEPS:,} steps.")
    if INPUTS[name].unit == "rad" and (abs(values) > 2 * np.pi).any():
        raise InputError(f"{name} reaches {np.nanmax(abs(values)):g}; angles are in radians.")
    return values


def _index(inputs: Mapping[str, Any], columns: Mapping[str, Array]) -> pd.Index:
    lengths = {name: values.size for name, values in columns.items() if values.ndim}
    if len(set(lengths.values())) > 1:
        raise InputError(f"the inputs differ in length: {', '.join(f'{x} has {n}' for x, n in lengths.items())}.")
    indexes = {name: given.index for name, given in inputs.items() if isinstance(given, pd.Series)}
    index = next(iter(indexes.values()), pd.RangeIndex(next(iter(lengths.values()), 1)))
    for name, other in indexes.items():
        if not other.equals(index):
            raise InputError(f"{name} has another index than {next(iter(indexes))}. Align them first.")
    return index


def solve_series(
    glazing: Glazing, pane_model: str, tilt_deg: float, step_s: float, inputs: Mapping[str, Any]
) -> pd.DataFrame:
    pane_model = choose("pane model", pane_model, PANE_MODELS)
    require_range("step_s", step_s, 1e-3, 1e9, " s")
    columns = {name: _column(name, given) for name, given in inputs.items()}
    index = _index(inputs, columns)
    if pane_model == "transient" and isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex) and index.size > 1:
        spacing_s = (index[1:] - index[:-1]).median().total_seconds()
        if not np.isclose(spacing_s, step_s):
            raise InputError(
                f"the index has steps of {spacing_s:g} s, but step_s is {step_s:g}. Give step_s={spacing_s:g}."
            )
    description = describe([stand_alone(glazing, Mounting(tilt_deg))], pane_model)
    rows = np.repeat(description.start_inputs, index.size)
    for name, values in columns.items():
        rows[name] = values
    try:
        outputs = Bank(description, rows, is_compiled=index.size > _FEW_STEPS).run(step_s)
    except BadInputError as error:
        raise InputError(f"at {index[error.row]}: {error}") from None
    return pd.DataFrame(outputs.view(float).reshape(index.size, -1), index=index, columns=list(OUTPUTS))
