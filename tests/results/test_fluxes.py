"""A window's own fluxes and temperatures, against plain EnergyPlus and closed forms."""

import numpy as np
import pandas as pd
import pytest

from glazing_core import InputError, compare, inspect, profile, run, solve
from validation.build import rms, saved
from validation.fluxes import CASES, FROM_OUTDOORS, INNER, OUTER, SPLITTING, against_welded_panes, columns
from validation.oracle import WINDOW, read_eso, room, shading
from validation.public_data import EXAMPLES

WEEK = (4, 8, 4, 14)
AREA_M2 = 5.6 * 2.5
ABSORBED = "Surface Window Total Glazing Layers Absorbed Shortwave Radiation Rate"
SHADE_ABSORBED = "Surface Window Shading Device Absorbed Solar Radiation Rate"


def requests(*variables):
    return "".join(f"Output:Variable, {WINDOW}, {variable}, Hourly;" for variable in variables)


@pytest.mark.parametrize("name", CASES)
def test_fluxes_and_the_outer_face_are_those_of_the_welded_pane(tmp_path, name):
    found = against_welded_panes(tmp_path, period=WEEK, **CASES[name])
    assert found.outer_face_k < 0.02
    assert found.inner_change < 0.012  # under 0.009 over a year, and up to 0.0103 in this one week
    assert found.inner_w_m2 < 1
    assert found.outer_w_m2 < 0.08


def test_behind_an_exterior_shade_the_small_effect_is_right_to_a_twentieth(tmp_path):
    """EnergyPlus's own outer flux leaves out the air that flows behind the shade, and so is no reference."""
    found = against_welded_panes(tmp_path, period=WEEK, extra=shading("ExteriorShade", "Fabric"))
    assert found.outer_face_k < 0.07
    assert found.inner_change < 0.04


def test_behind_an_interior_blind_the_outer_flux_is_what_the_glass_gets_from_outdoors(tmp_path):
    extra = shading("InteriorBlind", "Slats", "OnIfHighSolarOnWindow", 200) + requests(*FROM_OUTDOORS)
    model = saved(tmp_path, room("Green 12 mm, Air, Clear", period=WEEK, extra=extra))
    ours = columns(run(model, "chicago", tmp_path / "out", pane_model="uniform", fluxes=True))
    series = read_eso(tmp_path / "out", WINDOW.upper())
    assert rms(ours.outer_cosim_w_m2 - sum(series[x] for x in FROM_OUTDOORS)) < 0.02 * rms(ours.outer_cosim_w_m2)
    assert list(ours) == ["inner_cosim_w_m2", "outer_cosim_w_m2", "outer_cosim_c", "hottest_cosim_c", "hottest_pane"]


def test_what_comes_in_and_is_absorbed_goes_out_or_is_stored(tmp_path):
    """The pane warms nearly as a whole, so the heat stored in an hour is ρcd times the rise of its inner face."""
    model = saved(tmp_path, room("Green 12 mm", steps=20, period=WEEK, extra=requests(ABSORBED)))
    model.write_text(model.read_text() + f"Output:Variable, {WINDOW}, {INNER}, Timestep;")
    ours = columns(run(model, "phoenix", tmp_path / "out", pane_model="transient", fluxes=True))
    series = read_eso(tmp_path / "out", WINDOW.upper())
    stored = ours.outer_cosim_w_m2 + series[ABSORBED] / AREA_M2 - ours.inner_cosim_w_m2
    at_the_hour = read_eso(tmp_path / "out", WINDOW.upper(), "TimeStep")[INNER].reshape(-1, 20)[:, -1]
    expected = 2500 * 750 * 0.012 * np.diff(at_the_hour) / 3600
    assert rms(expected) > 10
    assert rms(stored[1:] - expected) < 0.1 * rms(expected)


@pytest.mark.parametrize("extra", ["", SPLITTING], ids=["fmu", "split"])
def test_with_even_absorption_the_hottest_point_is_the_top_of_a_parabola(tmp_path, extra):
    model = saved(tmp_path, room("Thick dark", steps=1, period=WEEK, extra=extra + requests(ABSORBED)))
    panes = saved(tmp_path, '["Thick dark"]\nbeta_over_alpha = 0.5\n', "panes.toml")
    result = run(model, "phoenix", tmp_path / "out", panes=panes, fluxes=True)
    ours, inner_c = columns(result), result.window_temperatures.to_numpy()
    depth, absorbed = np.linspace(0, 1, 201), read_eso(tmp_path / "out", WINDOW.upper())[ABSORBED] / AREA_M2
    bulge = np.outer(0.012 * absorbed, depth * (1 - depth) / 2)
    profile_c = np.outer(ours.outer_cosim_c, 1 - depth) + inner_c * depth + bulge
    assert (profile_c.max(axis=1) - profile_c[:, [0, -1]].max(axis=1)).max() > 0.2
    assert ours.hottest_cosim_c.to_numpy() == pytest.approx(profile_c.max(axis=1), abs=0.03)


MIRROR = {"coating": {"transmittance": 0.2, "reflectance_front": 0.1, "reflectance_back": 0.1}}
CLEAR, PVB = {"glass": "clear", "thickness_mm": 6}, {"interlayer": "pvb", "thickness_mm": 0.76}


@pytest.mark.parametrize("pane_model", ["exact", "transient"])
@pytest.mark.parametrize(
    "glazing",
    [
        EXAMPLES / "green-laminate.toml",
        EXAMPLES / "low-e-triple.toml",
        {"layers": [{"plies": [CLEAR, MIRROR, PVB, CLEAR]}]},
    ],
    ids=["tinted ply", "triple", "buried coating"],
)
def test_the_hottest_point_is_that_of_the_finely_sliced_profile(glazing, pane_model):
    """Films that hold the two faces at the rating's temperatures make both solve the same problem."""
    panes = profile(glazing)
    faces_k = {"outdoor": panes[0].temperature_c[0] + 273.15, "indoor": panes[-1].temperature_c[-1] + 273.15}
    held = {f"{side}_{x}_temperature": face_k for side, face_k in faces_k.items() for x in ("air", "radiant")}
    held |= {f"{side}_convection_coefficient": 1e6 for side in faces_k}
    found = solve(glazing, pane_model=pane_model, beam_irradiance=783, **held).mean_hottest_temperature[0] - 273.15
    expected = max(pane.temperature_c.max() for pane in panes)
    assert expected > max(faces_k.values()) - 273.15 + 0.25
    assert found == pytest.approx(expected, abs=0.15)


def test_a_shade_is_not_taken_for_the_glass(tmp_path):
    """On a winter's night the blind is warmer than the glass. A split window's glass cannot be seen behind one."""
    blind = shading("InteriorBlind", "Slats")
    on_fmu, split = (
        run(
            saved(tmp_path, room("Green 12 mm", period=(1, 5, 1, 5), extra=x)), "chicago", tmp_path / "out", fluxes=True
        )
        for x in (blind, blind + SPLITTING)
    )
    night = columns(on_fmu).iloc[3]
    assert night.outer_cosim_c < night.hottest_cosim_c < on_fmu.window_temperatures.iloc[3, 0] - 3
    assert pd.read_csv(tmp_path / "out" / "fluxes.csv")[f"hottest_cosim_c:{WINDOW}"].isna().all()
    assert any("blank while a shade is drawn" in note for note in split.assumptions)


def test_behind_an_interior_shade_the_glass_has_a_column_of_its_own(tmp_path):
    """With the built-in model, EnergyPlus's outer face is true. Less than 125 W/m² flow out through 0.012 m²K/W."""
    model = saved(
        tmp_path, room("Green 12 mm", period=WEEK, extra=shading("InteriorShade", "Fabric") + requests(OUTER))
    )
    result = run(model, "phoenix", tmp_path / "out", pane_model="uniform")
    shade_c, glass_c = pd.read_csv(tmp_path / "out" / "windows.csv", index_col="time").T.to_numpy()
    assert list(result.window_temperatures) == [f"cosim_c:{WINDOW}", f"hottest_cosim_c:{WINDOW}"]
    above_outer_k = glass_c - read_eso(tmp_path / "out", WINDOW.upper())[OUTER]
    assert -0.1 < above_outer_k.min() < 0.5 < above_outer_k.max() < 1.5
    assert abs(glass_c - shade_c).max() > 5
    assert "shade_temperature" in [note.code for note in result.notes]


def test_a_flux_that_the_external_window_engine_does_not_report_is_blank(tmp_path):
    """That engine stops if a shade moves, so this one is always drawn. The side window has none."""
    extra = shading("InteriorShade", "").replace("Shade, ,", "Shade, Shaded,")
    extra += "Construction, Shaded, Green 12 mm, Fabric; Window, Side, Glazing, East wall, , 1, 0.5, 1, 1, 1;"
    text = room("Green 12 mm", period=(1, 6, 1, 6), extra=extra + "WindowsCalculationEngine, ExternalWindowsModel;")
    result = compare(saved(tmp_path, text), "phoenix", tmp_path / "out", fluxes=True)
    assert result.fluxes.filter(like=f"_w_m2:{WINDOW}").isna().all().tolist() == [True] * 3
    assert (result.fluxes.filter(like="_w_m2:Side").iloc[2] < -30).tolist() == [True] * 3
    assert "fluxes_blank" in [note.code for note in result.notes]


def test_fluxes_are_of_the_run_periods_alone_and_leave_the_loads_as_they_were(tmp_path):
    text = room("Green 12 mm", sizing=True, period=(7, 1, 7, 2)) + "RunPeriod, Later, 10, 1, , 10, 1;"
    model = saved(tmp_path, text.replace("SimulationControl, Yes, No, No, No", "SimulationControl, Yes, No, No, Yes"))
    result = compare(model, "chicago", tmp_path / "out", fluxes=True)
    written = pd.read_csv(tmp_path / "out" / "fluxes.csv", index_col="time")
    kinds = "inner_builtin_w_m2", "inner_cosim_w_m2", "outer_cosim_w_m2", "outer_cosim_c", "hottest_cosim_c"
    kinds += ("hottest_pane",)
    assert (list(written), len(written)) == ([f"{kind}:{WINDOW}" for kind in kinds], 72)
    assert written.to_numpy() == pytest.approx(result.fluxes.to_numpy(), abs=6e-4)
    without = compare(model, "chicago", tmp_path / "out")
    assert (without.cosim, without.fluxes) == (result.cosim, None)
    assert not (tmp_path / "out" / "fluxes.csv").exists()


def test_a_users_own_fluxes_file_is_kept(tmp_path):
    saved(tmp_path, "mine", "fluxes.csv")
    with pytest.raises(InputError, match=r"fluxes\.csv"):
        run(EXAMPLES / "room.idf", "chicago", tmp_path, period="07-01/07-01", fluxes=True)
    run(EXAMPLES / "room.idf", "chicago", tmp_path, period="07-01/07-01")
    assert (tmp_path / "fluxes.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("asked", "framed", "is_shifted"),
    [
        (f"Output:Variable, *, {OUTER}, Hourly;", False, True),
        (f"Output:Variable, South wall, {OUTER}, Hourly;", False, False),
        (f"Output:Variable, South.*, {OUTER}, Hourly;", False, True),
        (f"Output:Table:Monthly, Mine, 2, {OUTER}, Maximum;", False, True),
        ("Output:Variable, Room, Zone Windows Total Heat Gain Rate, Hourly;", False, False),
        ("Output:Variable, Room, Zone Windows Total Heat Gain Rate, Hourly;", True, True),
        ("Output:Variable, *, AFN Zone Infiltration Volume, Hourly;", False, False),
    ],
)
def test_a_request_for_a_shifted_output_is_warned_of(tmp_path, asked, framed, is_shifted):
    model = saved(tmp_path, room("Green 12 mm", framed=framed, period=(7, 1, 7, 1), extra=asked))
    assert any(note.code == "output_shifted" for note in inspect(model).notes) == is_shifted


def test_a_run_says_among_its_files_which_outputs_are_shifted(tmp_path):
    result = run(
        saved(tmp_path, room("Green 12 mm", period=(7, 1, 7, 1), extra=requests(OUTER))), "chicago", tmp_path / "out"
    )
    assert ("output_shifted", OUTER) in [(note.code, note.subject) for note in result.notes]
    assert f"\n  {WINDOW}" in (tmp_path / "out" / "shifted-outputs.txt").read_text()
