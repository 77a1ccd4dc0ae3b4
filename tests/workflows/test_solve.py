"""The library without EnergyPlus: `solve`, glazings as mappings, and tables against angle."""

import re
import tomllib

import numpy as np
import pandas as pd
import pytest

from glazing_core import InputError, by_angle, fmu, rate, solve
from validation.public_data import EXAMPLES

from ..fmi.test_fmu import started

GREEN = {"layers": [{"glass": "green", "thickness_mm": 12}]}
RADIATIVE = 4 * 5.67e-8 * 0.84 * 293.15**3  # part of Hermanns's film coefficients
HERMANNS = {"outdoor_convection_coefficient": 23 - RADIATIVE, "indoor_convection_coefficient": 8 - RADIATIVE}


def some_days(hours):
    hour = np.arange(hours)
    return pd.DataFrame(
        {
            "outdoor_air_temperature": 285 + 9 * np.sin(hour / 3.8),
            "beam_irradiance": 800 * np.maximum(np.sin(hour / 3.8), 0),
            "incidence_angle": abs(np.cos(hour / 3.8)),
            "shade_state": 1.0 * (hour % 7 < 4),
            "slat_angle": 0.3 + hour % 5 / 2,
        },
        index=pd.date_range("2021-03-01", periods=hours, freq="h"),
    )


@pytest.mark.parametrize("hours", [30, 80], ids=["uncompiled", "compiled"])
@pytest.mark.parametrize("pane_model", ["exact", "uniform", "transient"])
def test_solve_equals_the_fmu_to_rounding(tmp_path, pane_model, hours):
    glazing, inputs = EXAMPLES / "double-with-blind.toml", some_days(hours)
    solved = solve(glazing, pane_model=pane_model, tilt=70, **inputs)
    path = str(fmu(glazing, tmp_path / "a.fmu", pane_model=pane_model, tilt=70).path)
    with started(path, **inputs.iloc[0]) as slave:
        stepped = []
        for _, row in inputs.iterrows():
            slave.step(3600, **row)
            stepped.append([slave.get(name) for name in solved])
    assert solved.index.equals(inputs.index)
    assert solved.to_numpy() == pytest.approx(np.array(stepped), rel=1e-9, abs=1e-6)


@pytest.mark.parametrize(
    ("alpha", "beta", "q_i"), [(0.152, 0.146, 0.038), (0.184, 0.028, 0.051), (0.533, 0.025, 0.150)]
)
def test_a_pane_given_outright_gives_hermanns_table_2(alpha, beta, q_i):
    glazing = {"layers": [{"alpha": alpha, "beta": beta, "resistance_m2k_w": 0.006}]}
    (row,) = solve(glazing, beam_irradiance=1, **HERMANNS).itertuples()
    assert (row.pane_absorbed_solar, row.inner_heat_flux) == pytest.approx((alpha, q_i), abs=0.001)
    (pane,) = rate(glazing).panes
    assert (pane.alpha, pane.beta) == pytest.approx((alpha, beta), abs=1e-9)


@pytest.mark.parametrize("name", ["low-e-double.toml", "double-with-blind.toml"])
def test_a_mapping_is_its_file(tmp_path, name):
    mapping = tomllib.loads((EXAMPLES / name).read_text())
    assert rate(mapping) == rate(EXAMPLES / name)
    assert fmu(mapping, tmp_path / "a.fmu").windows == (mapping["name"],)


def test_alpha_and_beta_against_angle_are_those_of_ray_bouncing():
    table = by_angle(GREEN, [0, 60], standard="iso9050")
    assert table.loc[60, ["tau", "alpha_1", "beta_1"]].tolist() == pytest.approx([0.2557, 0.6416, 0.4209], abs=1e-4)
    assert table.loc[0, "beta_1"] == pytest.approx(0.397, abs=0.001)


@pytest.mark.parametrize(
    ("glazing", "inputs", "message"),
    [
        (GREEN, {"outdoor_air_temperature": [290, 20]}, "at 1: outdoor_air_temperature is 20; .* kelvin"),
        (GREEN, {"diffuse_irradiance": pd.Series([1, np.nan], index=["a", "b"])}, "at b: diffuse_irradiance is nan"),
        (GREEN, {"beam_iradiance": 1}, "Did you mean 'beam_irradiance'"),
        (GREEN, {"incidence_angle": 60}, "radians"),
        (GREEN, {"beam_irradiance": [1, 2], "diffuse_irradiance": [1, 2, 3]}, "differ in length"),
        (GREEN, {"beam_irradiance": pd.Series([1], [1]), "diffuse_irradiance": pd.Series([1], [2])}, "another index"),
        (GREEN, {"pane_model": "transient", "step_s": 600, **some_days(3)}, "step_s=3600"),
        ({"layers": [{"alpha": 0.2, "beta": 0.3, "resistance_m2k_w": 0.006}]}, {}, "layer 1: beta is 0.3"),
        ({"layer": []}, {}, "Did you mean 'layers'"),
    ],
)
def test_bad_input_is_named(glazing, inputs, message):
    with pytest.raises(InputError, match=message):
        solve(glazing, **inputs)


def test_the_readmes_python_runs():
    names = {}
    exec(re.search(r"```python\n(.*?)```", (EXAMPLES.parent / "README.md").read_text("utf-8"), re.S)[1], names)
    hours = names["hours"]
    assert (hours.inner_heat_flux < hours.inner_heat_flux_uniform)[1:].all()
