"""The co-simulation against plain EnergyPlus."""

import importlib.util
from dataclasses import replace

import numpy as np
import pytest

from glazing_core import SimulationError, compare, run
from glazing_core.coupling import model_edits
from glazing_core.windows.description import Control
from validation.build import rms
from validation.coupled_cases import (
    LOOSE,
    MORE_CASES,
    ORACLE_CASES,
    PANES,
    SHUTTER,
    design_loads,
    heavy_triple,
    lag_beside_a_wall,
    write,
)
from validation.oracle import HOURLY, OVERHANG, WINDOW, against_oracle, plain_energyplus, read_eso, room, shading
from validation.public_data import EXAMPLES

SPRING = (4, 1, 4, 28)  # in Chicago it has rain, and a change of the shadow period
DRAWN = "Surface Shading Device Is On Time Fraction"


@pytest.mark.parametrize("name", [*ORACLE_CASES, *MORE_CASES])
def test_effect_is_that_of_the_welded_pane(tmp_path, name):
    options, (annual, hourly, face_k) = ORACLE_CASES.get(name) or (MORE_CASES[name], LOOSE)
    found = against_oracle(tmp_path, "chicago", period=SPRING, **options)
    assert found.true_face_k > 0.2
    assert found.annual_ratio == pytest.approx(1, abs=annual)
    assert found.hourly_rms < hourly
    assert found.worst_face_k < min(face_k, found.true_face_k / 2)
    assert found.closure_k < 0.012
    assert not found.warnings


def test_uniform_through_the_fmu_is_plain_energyplus(tmp_path):
    text = room("Green 12 mm, Air, Clear", framed=True, extra=OVERHANG, period=SPRING)
    result = run(write(tmp_path, text), "chicago", tmp_path / "out", pane_model="uniform")
    plain = plain_energyplus(text, "chicago", tmp_path / "plain", HOURLY)
    assert result.hourly.cooling_cosim_w.to_numpy() == pytest.approx(plain[HOURLY[0][1]], abs=0.001)
    assert result.hourly.heating_cosim_w.to_numpy() == pytest.approx(plain[HOURLY[1][1]], abs=0.001)


def test_zone_sizing_matches_the_oracle(tmp_path):
    half, outer, builtin, cosim = design_loads(tmp_path)
    assert outer < 0.97 * half
    assert cosim - builtin == pytest.approx(outer - half, rel=0.004)


@pytest.mark.parametrize("rule", ["OnIfHighOutdoorAirTemperature", "OnNightIfLowOutdoorTempAndOnDayIfCooling"])
def test_the_offset_does_not_switch_a_control_on_outdoor_temperature(tmp_path, rule):
    """8.9 °C is one of the weather file's own values. The second window is higher, and so in colder air."""
    extra = shading("InteriorShade", "Fabric", rule, 8.9, schedule="Shutter").replace(WINDOW, f"{WINDOW}, High")
    extra += f"{SHUTTER} Window, High, Glazing, East wall, , 1, 1, 2.2, 2, 0.6; Output:Variable, *, {DRAWN}, Timestep;"
    text = room("Thick dark", extra=extra, period=SPRING, edits={"Any number, 25;": "Any number, 60;"})
    result = compare(write(tmp_path, text), "chicago", tmp_path / "out", pane_model="transient")
    for window in result.windows:
        builtin, cosim = (read_eso(tmp_path / "out" / x, window.name.upper())[DRAWN] for x in ("builtin", "cosim"))
        assert (window.method, 0.2 < builtin.mean() < 0.8) == ("fmu", True)
        assert np.array_equal(builtin, cosim)


@pytest.mark.parametrize(
    ("rule", "setpoint", "second"),
    [
        ("OnIfHighOutdoorAirTempAndHighHorizontalSolar", 9, 300),
        ("OnIfHighOutdoorAirTempAndHighSolarOnWindow", 9, 300),
        ("OnNightIfLowOutdoorTempAndOffDay", 6, ""),
    ],
)
@pytest.mark.slow
def test_a_control_on_the_weather_is_foreseen_as_if_it_were_a_schedule(tmp_path, monkeypatch, rule, setpoint, second):
    """With stored heat, a shade that is followed a step late shows in the hours; over the days it hardly does."""

    def effect(control, name):
        model = write(tmp_path, room("Thick dark, Air, Clear", period=(4, 8, 4, 14), extra=control))
        loads = compare(model, "chicago", tmp_path / name, pane_model="transient", panes=tmp_path / "panes.toml").hourly
        return loads.eval("cooling_cosim_w - cooling_builtin_w - heating_cosim_w + heating_builtin_w").to_numpy()

    control = shading("ExteriorShade", "Fabric", rule, setpoint, second=second)
    foreseen = effect(f"{control}Output:Variable, {WINDOW}, {DRAWN}, Timestep;", "foreseen")
    drawn = read_eso(tmp_path / "foreseen" / "cosim")[DRAWN]
    assert 0.02 < drawn.mean() < 0.8
    year = np.zeros(8760 * 6)
    year[97 * 144 : 104 * 144] = drawn
    np.savetxt(tmp_path / "drawn.csv", year, "%d")
    schedule = "Schedule:File, Drawn, , drawn.csv, 1, 0, 8760, Comma, No, 10;"
    true = effect(schedule + shading("ExteriorShade", "Fabric", "OnIfScheduleAllows", schedule="Drawn"), "scheduled")
    with_plans(monkeypatch, lambda plan: replace(plan, control=replace(plan.control, rule="")))
    late = effect(control, "late")
    assert rms(foreseen - true) < min(0.03 * rms(true), rms(late - true))
    assert rms((late - true).reshape(-1, 24).mean(axis=1)) < 0.05 * rms(true)


def test_a_construction_swapped_by_ems_is_followed(tmp_path):
    extra = f"""
    Construction, Other, Clear, Air, Thick dark;
    EnergyManagementSystem:ConstructionIndexVariable, First, Glazing;
    EnergyManagementSystem:ConstructionIndexVariable, Second, Other;
    EnergyManagementSystem:Actuator, Swap, {WINDOW}, Surface, Construction State;
    EnergyManagementSystem:ProgramCallingManager, Manager, BeginTimestepBeforePredictor, Choose;
    EnergyManagementSystem:Program, Choose, IF Hour > 11, SET Swap = Second, ELSE, SET Swap = First, ENDIF;
    """
    result = run(
        write(tmp_path, room("Thick dark", extra=extra, period=SPRING)),
        "chicago",
        tmp_path / "out",
        panes=tmp_path / "panes.toml",
    )
    assert result.windows[0].closure_rms_k < 0.1


@pytest.mark.parametrize("master", ["direct", "pyfmi"])
@pytest.mark.parametrize("pane_model", ["exact", "transient"])
def test_masters_agree_to_rounding(tmp_path, master, pane_model):
    if master == "pyfmi" and not importlib.util.find_spec("pyfmi"):
        pytest.skip("PyFMI is not installed")
    options = {"period": "07-01/07-03", "pane_model": pane_model}
    fmpy, other = (run(EXAMPLES / "office.idf", "miami", tmp_path / x, master=x, **options) for x in ("fmpy", master))
    assert other.hourly.to_numpy() == pytest.approx(fmpy.hourly.to_numpy(), abs=1e-6)


def with_plans(monkeypatch, change):
    real = model_edits.add_coupling_objects
    monkeypatch.setattr(model_edits, "add_coupling_objects", lambda *arguments: tuple(map(change, real(*arguments))))


def test_closure_warns_of_an_effect_that_is_a_little_wrong(tmp_path, monkeypatch):
    with_plans(monkeypatch, lambda plan: replace(plan, exterior=replace(plan.exterior, sky_view=0.0)))
    found = against_oracle(tmp_path, "phoenix", period=(1, 10, 1, 12))
    assert found.annual_ratio < 0.9
    assert "with caution" in found.warnings[0]


def test_a_run_whose_effect_is_plainly_wrong_gives_no_verdict(tmp_path, monkeypatch):
    with_plans(monkeypatch, lambda plan: replace(plan, exterior=replace(plan.exterior, solar_multiplier=0.0)))
    with pytest.raises(SimulationError, match=r"closure check failed for South window.*Most likely"):
        compare(EXAMPLES / "room.idf", "phoenix", tmp_path, period="07-01/07-03")
    assert not (tmp_path / "report.html").exists()
    assert (tmp_path / "failed-run" / "cosim" / "eplusout.eso").exists()


def test_a_window_that_gets_no_sun_has_no_effect(tmp_path):
    text = room("Thick dark", period=(9, 10, 9, 14), extra=f"SurfaceProperty:IncidentSolarMultiplier, {WINDOW}, 0;")
    loads = compare(write(tmp_path, text), "chicago", tmp_path / "out", panes=tmp_path / "panes.toml").hourly
    assert loads.cooling_cosim_w.to_numpy() == pytest.approx(loads.cooling_builtin_w.to_numpy(), abs=0.5)


def test_the_engines_warnings_about_windows_are_passed_on(tmp_path):
    text = room("Clear", period=(7, 1, 7, 1), extra=shading("InteriorShade", "Fabric", "OnIfHighSolarOnWindow", 0))
    result = run(write(tmp_path, text), "chicago", tmp_path / "out")
    (warning,) = (note for note in result.assumptions if note.startswith("EnergyPlus warns"))
    assert "SetPoint is zero" in warning


def test_an_error_in_the_callback_fails_the_run(tmp_path, monkeypatch):
    with_plans(
        monkeypatch,
        lambda plan: replace(
            plan, control=Control(shading="interiorblind", has_moving_slats=True, rule="any time", schedule="Gone")
        ),
    )
    with pytest.raises(SimulationError, match=r"coupling failed.*has no variable"):
        compare(EXAMPLES / "room.idf", "phoenix", tmp_path, period="07-01/07-03")
    assert not (tmp_path / "report.html").exists()


def test_without_heat_capacity_transient_is_exact(tmp_path):
    model = write(tmp_path, room("Thick dark, Air, Clear", period=SPRING))
    (tmp_path / "panes.toml").write_text(PANES + "density_kg_m3 = 1e-3\n[Clear]\ndensity_kg_m3 = 1e-3\n")
    exact, transient = (
        run(model, "chicago", tmp_path / x, pane_model=x, panes=tmp_path / "panes.toml") for x in ("exact", "transient")
    )
    assert transient.hourly.to_numpy() == pytest.approx(exact.hourly.to_numpy(), abs=0.5)


def test_heavy_framed_triple_glazing_closes_and_keeps_its_frame_out(tmp_path):
    closure, frame_error, notes = heavy_triple(tmp_path, (7, 1, 7, 21))
    assert closure < 0.15
    assert frame_error < 0.07
    assert not any("limit" in note for note in notes)


def test_lag_is_that_of_energyplus_own_wall(tmp_path):
    with_mass, without = lag_beside_a_wall(tmp_path, (3, 1, 3, 7))
    assert without > 1
    assert with_mass < 0.09


def test_a_calm_after_rain_does_not_throw_the_offset(tmp_path):
    found = against_oracle(tmp_path, "golden", period=(4, 11, 4, 26), skylight=True, behind=", Air, Clear")
    assert found.worst_face_k < 0.1
