"""The library without EnergyPlus: `solve`, glazings as mappings, and tables against angle."""

import re
import tomllib
import tracemalloc
import warnings
from datetime import timedelta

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
            "outdoor_radiant_temperature": 278 + 9 * np.sin(hour / 3.8),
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
    # The FMU steps once more from the first steady state. Each step is solved to 1e-6 K, or 3e-9 of a temperature.
    assert solved.to_numpy() == pytest.approx(np.array(stepped), rel=3e-9, abs=1e-6)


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
        (GREEN, {"beam_irradiance": [0, -9999]}, "at 1: beam_irradiance is -9999; .* missing data"),
        (GREEN, {"diffuse_irradiance": -700}, "diffuse_irradiance is -700"),
        (GREEN, {"indoor_irradiance": 2.5e6}, "indoor_irradiance is 2.5e"),
        (GREEN, {"beam_irradiance": np.r_[np.zeros(25_000), np.inf]}, "at 25000: beam_irradiance is inf"),
        (GREEN, {"outdoor_air_temperature": 99.9 + 273.15}, "from 150 to 370"),
        (GREEN, {"indoor_radiant_temperature": 293.15 + 273.15}, "kelvin"),
        (GREEN, {"outdoor_radiant_temperature": 104}, "kelvin"),
        (GREEN, {"shade_state": 100}, "shade_state is 100; .* from 0 to 1"),
        (GREEN, {"slat_angle": -0.5}, "slat_angle is -0.5"),
        (GREEN, {"sky_share": 50}, "sky_share is 50"),
        (GREEN, {"beam_irradiance": np.ma.masked_equal([5, 999], 999)}, "at 1: .* missing"),
        (GREEN, {"beam_irradiance": np.ma.masked}, "missing"),
        (GREEN, {"beam_irradiance": pd.Series([5, None], dtype="Int64")}, "at 1: .* missing"),
        (GREEN, {"shade_state": pd.array([True, None])}, "at 1: .* missing"),
        (GREEN, {"beam_irradiance": [5, pd.NA]}, "at 1: .* missing"),
        (GREEN, {"beam_irradiance": np.array([1j])}, "must be a number"),
        (GREEN, {"beam_irradiance": np.array([5], "m8[s]")}, "must be a number"),
        (GREEN, {"beam_irradiance": ["sunny"]}, "must be a number"),
        *((GREEN, {"step_s": x}, "step_s is") for x in (True, "soon", pd.NaT, np.timedelta64(1, "M"), -1)),
        *((GREEN, {"tilt": x}, "tilt is") for x in (None, "steep", [90, 45], np.nan)),
        (GREEN, {"pane_model": None}, "unknown pane model"),
        ({"layers": [{"alpha": 0.2, "beta": 0.3, "resistance_m2k_w": 0.006}]}, {}, "layer 1: beta is 0.3"),
        ({"layer": []}, {}, "Did you mean 'layers'"),
    ],
)
def test_bad_input_is_named(glazing, inputs, message):
    with pytest.raises(InputError, match=message):
        solve(glazing, **inputs)


def transient(index, step_s=3600):
    sun = pd.Series(np.linspace(800, 0, len(index)), index)
    return solve(GREEN, pane_model="transient", step_s=step_s, beam_irradiance=sun).inner_heat_flux.tolist()


HOURS = pd.date_range("2021-06-21", periods=6, freq="h")
SPRING, AUTUMN = (pd.date_range(day, periods=6, freq="h", tz="Europe/Berlin") for day in ("2021-03-28", "2021-10-31"))
FORMS = {
    "times": HOURS,
    "seconds": HOURS.as_unit("s"),
    "periods": HOURS.to_period(),
    "durations": HOURS - HOURS[0],
    "text": HOURS.astype(str),
    "spring": SPRING,
    "autumn": AUTUMN,
    "two offsets": pd.Index([pd.Timestamp(str(x)) for x in AUTUMN]),
    "two levels": pd.MultiIndex.from_product([["south"], HOURS]),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_transient_index_must_go_on_by_one_step(form):
    index = FORMS[form]
    assert transient(index) == transient(range(6))
    for rows, place, advice in (([0, 1, 2, 4, 5], 2, "Fill"), ([0, 1, 1, 2], 1, "Remove"), ([1, 2, 3, 0], 3, "order")):
        with pytest.raises(InputError, match=f"goes from {re.escape(str(index[place]))} to .*{advice}"):
            transient(index[rows])
    with pytest.raises(InputError, match="Give step_s=3600"):
        transient(index, 60)


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (SPRING.tz_localize(None), "daylight saving"),
        (AUTUMN.tz_localize(None), "daylight saving"),
        (HOURS[::-1], "order"),
        (HOURS.insert(2, pd.NaT), "no time at position 2"),
        (HOURS.append(HOURS + pd.Timedelta(hours=30)), "05:00:00 to 2021-06-22 06:00"),
        (pd.to_datetime(["1988-01-31 22:00", "1988-01-31 23:00", "1996-03-01 00:00"]), "to 1996-03-01"),
    ],
)
def test_other_breaks_in_time_are_named(index, message):
    with pytest.raises(InputError, match=message):
        transient(index)


@pytest.mark.parametrize("zone", [None, "Etc/GMT+7", "Etc/GMT-9"])
@pytest.mark.parametrize(
    "times",
    [
        ("1988-01-31 23:00", "1977-02-01 00:00"),
        ("1996-02-28 23:00", "1990-03-01 00:00"),
        ("1996-02-29 00:00", "1990-03-01 01:00"),
        ("1996-02-29 23:00", "1990-03-01 00:00"),
        ("1990-03-31 23:00", "2004-04-01 00:00"),
        ("2020-02-28 23:00", "2020-03-01 00:00"),
        ("1990-12-31 23:00", "1990-01-01 00:00"),
    ],
    ids=" to ".join,
)
def test_the_years_of_a_typical_year_may_jump(times, zone):
    assert transient(pd.DatetimeIndex(times, tz=zone)) == transient(range(2))


def test_a_loggers_jitter_passes_and_a_steady_model_takes_any_index():
    assert transient(HOURS + pd.to_timedelta([0, 2, -1, 0, 3, 1], "s")) == transient(HOURS)
    assert len(solve(GREEN, beam_irradiance=pd.Series(100, HOURS[[3, 0, 0]]))) == 3


def test_a_gap_in_a_numbered_index_gets_a_warning():
    with pytest.warns(UserWarning, match="rows may be missing"):
        transient([0, 1, 2, 5])


@pytest.mark.parametrize(
    "step", [pd.Timedelta("1h"), timedelta(hours=1), np.timedelta64(3600 * 10**9, "ns"), HOURS.freq, "60min", "3600"]
)
def test_a_step_may_be_a_length_of_time(step):
    assert transient(HOURS, step) == transient(HOURS, 3600)


def test_other_types_of_number_give_the_same_result():
    expected = solve(GREEN, tilt=45, beam_irradiance=[-4.0, 1400.0])
    kinds = ("Float64", "Int16", "float32", "category", object, str)
    for sun in (np.ma.masked_invalid([-4, 1400]), *(pd.Series([-4, 1400]).astype(kind) for kind in kinds)):
        assert solve(GREEN, tilt="45", beam_irradiance=sun).equals(expected)


@pytest.mark.parametrize("side", ["outdoor", "indoor"])
def test_an_air_temperature_alone_gets_a_warning_and_the_default_stays(side):
    air = {f"{side}_air_temperature": 305.15}
    with pytest.warns(UserWarning, match=f"without {side}_radiant_temperature") as caught:
        alone = solve(GREEN, **air)
    assert [x.filename for x in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        assert solve(GREEN, **air, **{f"{side}_radiant_temperature": 293.15}).equals(alone)


def test_a_long_series_keeps_its_heat_and_needs_little_more_memory_than_its_result():
    sun = np.resize(np.float32([0, 800, 300, 0, 0, 500, 900]), 200_003)
    short = solve(GREEN, pane_model="transient", step_s=600, beam_irradiance=sun[:70])
    tracemalloc.start()
    result = solve(GREEN, pane_model="transient", step_s=600, beam_irradiance=sun)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1.25 * result.memory_usage().sum()
    cycle = np.resize(short.inner_heat_flux[63:], sun.size)
    assert abs(result.inner_heat_flux - cycle)[70:].max() < 1e-4


def test_the_readmes_python_runs():
    names = {}
    exec(re.search(r"```python\n(.*?)```", (EXAMPLES.parent / "README.md").read_text("utf-8"), re.S)[1], names)
    hours = names["hours"]
    assert (hours.inner_heat_flux < hours.inner_heat_flux_uniform)[1:].all()
