"""From a weather file to the inputs of `solve`."""

import numpy as np
import pandas as pd
import pytest

from glazing_core import InputError, boundary_conditions, facade, solve
from glazing_core.engine.weather import find_weather
from validation.build import saved
from validation.facade_runs import PLACES, against_cosimulation
from validation.public_data import EXAMPLES

GREEN = EXAMPLES / "green-12.toml"
LINES = find_weather("denver").read_text("latin-1").splitlines()
HEADER, ROWS = LINES[:8], LINES[8:]


def epw(folder, rows, site=None, fields=None):
    """`fields` gives new values by column, for every row."""
    header = [",".join([*HEADER[0].split(",")[:6], site]) if site else HEADER[0], *HEADER[1:]]
    rows = [",".join(str((fields or {}).get(i, x)) for i, x in enumerate(row.split(","))) for row in rows]
    return saved(folder, "\n".join(header + rows), "site.epw")


def incident(frame):
    return frame.beam_irradiance + frame.diffuse_irradiance


@pytest.mark.parametrize(
    ("city", "place", "period"),
    [
        ("chicago", "west", "03-01/03-14"),
        *(pytest.param(city, x, None, marks=pytest.mark.slow) for city in ("phoenix", "chicago") for x in PLACES),
    ],
)
def test_the_sun_and_the_faces_are_those_of_a_cosimulated_run(tmp_path, city, place, period):
    sun, outer_k, inner_k = against_cosimulation(city, place, tmp_path, period)
    assert abs(sun) < 0.02
    assert max(outer_k, inner_k) < 1


def test_facade_is_solve_on_the_boundary_conditions():
    place = {"azimuth": 200, "tilt": 30, "period": "12-31/01-01", "room_c": 24, "shade_above_w_m2": 200}
    frame, blind = boundary_conditions("denver", **place), EXAMPLES / "double-with-blind.toml"
    assert (frame.index[0], len(frame)) == (pd.Timestamp("2017-12-31"), 288)
    assert frame.shade_state.tolist() == (incident(frame) > 200).tolist()
    by_hand = solve(blind, pane_model="transient", tilt=30, **frame).face_temperature_4 - 273.15
    assert facade(blind, "denver", **place).temperatures["face_c:4"].to_numpy() == pytest.approx(by_hand.to_numpy())


def test_the_convection_is_mowitts(tmp_path):
    """At night, in air as warm as the room and the sky, only the wind counts."""
    path = epw(tmp_path, ROWS[:24], fields={6: 22, 12: 430.3, 14: 0, 15: 0, 20: 180, 21: 4})
    found = [
        boundary_conditions(path, azimuth=x, period="01-01/01-01").outdoor_convection_coefficient for x in (180, 0)
    ]
    assert [x.iloc[9] for x in found] == pytest.approx([2.38 * 4**0.89, 2.86 * 4**0.617], abs=0.01)


def test_south_of_the_equator_the_sun_is_in_the_north(tmp_path):
    december = [row.replace(",12,", ",6,", 1) for row in ROWS[24 * 334 : 24 * 364]]  # as the June of a mirrored Denver
    path = epw(tmp_path, december, "-39.7, -104.75, -7, 1700")
    north, south = (boundary_conditions(path, azimuth=x, period="06-01/06-30").beam_irradiance for x in (0, 180))
    assert north.sum() > 1e5 > 100 * south.sum()


def test_in_the_polar_night_there_is_no_sun_and_in_the_polar_day_it_goes_round(tmp_path):
    dark = facade(GREEN, epw(tmp_path, ROWS[:240], "78.2, 15.5, 1, 28", {14: 0, 15: 0}), tmp_path / "out", azimuth=180)
    assert (dark.panes[0].shadow_difference_k, np.isfinite(dark.temperatures.to_numpy()).all()) == (0, True)
    assert {"no_sunlight", "weather_part_year"} <= {note.code for note in dark.notes}
    path = epw(tmp_path, ROWS, "78.2, 15.5, 1, 28", {14: 500, 15: 50})
    assert boundary_conditions(path, azimuth=0, period="06-21/06-21").beam_irradiance.iloc[0] > 450


def test_a_site_with_the_wrong_sign_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"much of its sunshine is at night.*south and west are negative"):
        boundary_conditions(epw(tmp_path, ROWS[:240], "39.7, 104.75, -7, 1700"), azimuth=180)


def test_part_of_a_year_is_taken_with_a_warning_and_a_hole_is_refused(tmp_path):
    path = epw(tmp_path, ROWS[24 * 59 : 24 * 90])
    with pytest.warns(UserWarning, match="only 31 days"):
        march = boundary_conditions(path, azimuth=90)
    whole = boundary_conditions("denver", azimuth=90, period="02-28/04-01").loc[march.index]
    assert march.iloc[6:-6].to_numpy() == pytest.approx(whole.iloc[6:-6].to_numpy())
    with pytest.raises(InputError, match="needs 04-01, but the file does not have that day"):
        boundary_conditions(path, azimuth=90, period="03-30/04-02")
    with pytest.raises(InputError, match="line 57: 01-04 comes after 01-02"):
        boundary_conditions(epw(tmp_path, ROWS[:48] + ROWS[72:96]), azimuth=90)


def test_several_years_a_leap_day_and_half_hours_keep_their_times(tmp_path):
    leap_day = [row.replace(",2,28,", ",2,29,", 1) for row in ROWS[24 * 58 : 24 * 59]]
    times = boundary_conditions(epw(tmp_path, ROWS + ROWS[: 24 * 59] + leap_day), azimuth=0).index
    assert (times[0], times[-1]) == (pd.Timestamp("2019-01-01"), pd.Timestamp("2020-02-29 23:50"))
    halves = epw(tmp_path, [row for row in ROWS[:48] for _ in range(2)])
    halves.write_text(halves.read_text().replace("DATA PERIODS,1,1,", "DATA PERIODS,1,2,"))
    sun = [incident(boundary_conditions(x, azimuth=180, period="01-01/01-02")).sum() for x in (halves, "denver")]
    assert sun[0] == pytest.approx(sun[1], rel=0.02)


def test_missing_values_are_filled_in_with_a_note_and_impossible_ones_are_refused(tmp_path):
    day = {"azimuth": 180, "tilt": 0, "period": "01-01/01-10"}
    with pytest.warns(UserWarning, match="infrared radiation is missing"):
        estimated = boundary_conditions(epw(tmp_path, ROWS[:240], fields={12: 9999}), **day)
    stated = boundary_conditions("denver", **day)
    assert abs(estimated.outdoor_radiant_temperature - stated.outdoor_radiant_temperature).mean() < 1
    with pytest.raises(InputError, match="wind speed is impossible"):
        facade(GREEN, epw(tmp_path, ROWS[:240], fields={21: 90}), **day)
