"""Split panes in the co-simulated run, for the windows that the offset cannot serve."""

import re

import pytest

from glazing_core import InputError, compare, export, fmu, inspect, run
from glazing_core.idf.document import Model
from validation.build import saved
from validation.oracle import HOURLY, WINDOW, plain_energyplus, read_eso, room, shading
from validation.public_data import PUBLISHED
from validation.two_methods import official

from ..marks import needs_shared

DAYS = (10, 1, 10, 2)
AT_OUTER_FACE = '["Thick dark"]\nbeta_over_alpha = 1\n'


def ems(*lines):
    calling = "EnergyManagementSystem:ProgramCallingManager, Each step, BeginTimestepBeforePredictor, Rule;"
    return f"{calling}\nEnergyManagementSystem:Program, Rule, {', '.join(lines)};\n"


def sensor(window=WINDOW):
    return f"EnergyManagementSystem:Sensor, Outside, {window}, Surface Outside Face Outdoor Air Drybulb Temperature;\n"


EAST = "Window, East window, Glazing, East wall, , 1, 1, 0.5, 3, 2;\n"
OFF_THE_FMU = {
    "a sensor draws the shade": shading("ExteriorShade", "Fabric", "AlwaysOff")
    + sensor()
    + f"EnergyManagementSystem:Actuator, Shade, {WINDOW}, Window Shading Control, Control Status;"
    + ems("IF Outside > 30", "SET Shade = 3", "ELSE", "SET Shade = -1", "ENDIF"),
    "the EMS sets the wind": f"EnergyManagementSystem:Actuator, Wind, {WINDOW}, Surface, Outdoor Air Wind Speed;"
    + ems("SET Wind = 0.3"),
    "representative surfaces": "PerformancePrecisionTradeoffs, No, ScriptF, Normal, , , Yes;"
    + "Window, Left, Glazing, East wall, , 1, 0.2, 0.5, 2, 2; Window, Right, Glazing, East wall, , 1, 2.6, 0.5, 2, 2;"
    + "Shading:Overhang, Canopy, Left, 0.1, 90, 0.1, 0.1, 2;",
    "two controls, one on the air": shading("ExteriorShade", "Fabric", "OnIfHighOutdoorAirTemperature", 30)
    + shading("ExteriorShade", "Fabric", "OnIfHighOutdoorAirTemperature", 30).replace(
        " Control, Room, 1", " Second, Room, 2"
    ),
    "the external engine": "WindowsCalculationEngine, ExternalWindowsModel;",
    "one of two windows": EAST + sensor(),
}


def true_effect_kwh(folder, extra):
    """On cooling less heating, from the oracle's own welded panes."""
    nets = []
    for name, layers in (("half", "Thick dark, Weld, Thin void"), ("outer", "Thin dark, Weld, Thick void")):
        series = plain_energyplus(room(layers, period=DAYS, extra=extra), "phoenix", folder / name, HOURLY)
        nets.append((series[HOURLY[0][1]] - series[HOURLY[1][1]]).sum() / 1e3)
    return nets[1] - nets[0]


def effect_kwh(result):
    after, before = (x.cooling_kwh - x.heating_kwh for x in (result.cosim, result.builtin))
    return after - before


def compared(folder, text, **options):
    panes = saved(folder, AT_OUTER_FACE, "panes.toml")
    return compare(saved(folder, text), "phoenix", folder / "out", panes=panes, **options)


@pytest.mark.parametrize("case", OFF_THE_FMU)
def test_a_split_window_gives_the_oracles_effect(tmp_path, case):
    result = compared(tmp_path, room("Thick dark", period=DAYS, extra=OFF_THE_FMU[case]))
    assert effect_kwh(result) == pytest.approx(true_effect_kwh(tmp_path, OFF_THE_FMU[case]), rel=0.03)
    first, *others = result.to_dict()["windows"]
    assert [first[key] for key in ("method", "coupled", "reason", "closure_rms_k")] == ["split", True, None, None]
    if case == "one of two windows":
        assert (others[0]["method"], others[0]["closure_rms_k"] < 0.1) == ("fmu", True)
    assert "glazing-core weld" not in (tmp_path / "out" / "builtin" / "in.idf").read_text()


def test_a_control_shared_with_the_fmus_window_still_draws_both_shades(tmp_path):
    def extra(layers):
        control = shading("InteriorShade", "").replace("InteriorShade, ,", "InteriorShade, Shaded,")
        return f"{EAST}{sensor()}Construction, Shaded, {layers}, Fabric;{control.replace(';', ', East window;')}"

    result = compared(tmp_path, room("Thick dark", period=DAYS, extra=extra("Thick dark")))
    assert [x.method for x in result.windows] == ["split", "fmu"]
    by_material = EAST + shading("InteriorShade", "Fabric").replace(";", ", East window;")
    assert effect_kwh(result) == pytest.approx(true_effect_kwh(tmp_path, by_material), rel=0.03)


def test_a_control_on_the_air_draws_the_shades_of_a_split_window_and_of_the_fmus(tmp_path):
    control = shading("InteriorShade", "", "OnIfHighOutdoorAirTemperature", 30).replace("Shade, ,", "Shade, Shaded,")
    drawn = "Surface Shading Device Is On Time Fraction"
    extra = control.replace(WINDOW, f"{WINDOW}, East window") + f"Output:Variable, *, {drawn}, Timestep;"
    result = compared(
        tmp_path,
        room("Thick dark", period=DAYS, extra=f"{extra}{EAST}{sensor()}Construction, Shaded, Thick dark, Fabric;"),
    )
    assert [window.method for window in result.windows] == ["split", "fmu"]
    for window in result.windows:
        builtin, cosim = (read_eso(tmp_path / "out" / x, window.name.upper())[drawn] for x in ("builtin", "cosim"))
        assert 0 < builtin.mean() < 1
        assert list(builtin) == list(cosim)


def test_a_window_that_ems_can_give_a_split_construction_is_split_too(tmp_path):
    swap = (
        "Construction, Plain, Clear; Window, East window, Plain, East wall, , 1, 1, 0.5, 3, 2;"
        "EnergyManagementSystem:ConstructionIndexVariable, Dark, Glazing;"
        "EnergyManagementSystem:Actuator, Glass, East window, Surface, Construction State;"
    )
    extra = swap + sensor() + ems("SET Glass = Dark")
    result = compared(tmp_path, room("Thick dark", period=DAYS, extra=extra))
    assert [x.method for x in result.windows] == ["split", "split"]
    assert effect_kwh(result) == pytest.approx(true_effect_kwh(tmp_path, EAST), rel=0.03)


def test_uniform_changes_nothing_and_transient_says_what_is_missing(tmp_path):
    text = room("Thick dark", period=DAYS, extra=sensor())
    uniform = compared(tmp_path, text, pane_model="uniform")
    assert uniform.cosim == uniform.builtin
    transient = run(tmp_path / "model.idf", "phoenix", tmp_path / "run", pane_model="transient")
    assert "no_stored_heat" in [note.code for note in transient.notes]


def test_an_fmu_has_only_the_windows_that_the_offset_serves(tmp_path):
    own_air = f"EnergyManagementSystem:Actuator, Air, {WINDOW}, Surface, Outdoor Air Drybulb Temperature;"
    built = fmu(saved(tmp_path, room("Thick dark", extra=EAST + own_air)), tmp_path / "windows.fmu")
    assert built.windows == ("East window",)
    assert f"{WINDOW}: Left out of the FMU. The model's own EMS" in " ".join(built.assumptions)


def test_an_fmu_keeps_a_window_that_only_a_run_would_split(tmp_path):
    built = fmu(saved(tmp_path, room("Thick dark", extra=EAST + sensor())), tmp_path / "windows.fmu")
    assert set(built.windows) == {WINDOW, "East window"}


def test_a_split_window_counts_as_served_for_simple_glazing(tmp_path):
    simple = "WindowMaterial:SimpleGlazingSystem, Simple, 2, 0.4; Construction, Simple, Simple;"
    found = inspect(saved(tmp_path, room("Thick dark", extra=sensor() + simple + EAST.replace("Glazing", "Simple"))))
    assert ([x.method for x in found.windows], found.simple_glazing, found.obstacles) == (["split", None], (), ())


BETWEEN = "WindowMaterial:Gas, Half, Air, 0.0055; Construction, Shaded, Thick dark, Half, Fabric, Half, Clear;"
BETWEEN += shading("BetweenGlassShade", "").replace("Shade, ,", "Shade, Shaded,")
STORM = EAST + "WindowProperty:StormWindow, East window, Clear, 0.05, 1, 1, 12, 31;"


@pytest.mark.parametrize(
    ("layers", "extra", "words"),
    [
        ("Thick dark, Air, Clear, Air, Clear, Air, Clear", "", "at most 4 panes"),
        ("Thick dark, Air, Clear", BETWEEN, "between panes"),
        ("Thick dark", STORM, "storm window"),
    ],
)
def test_a_window_that_neither_method_serves_has_both_reasons(tmp_path, layers, extra, words):
    model = saved(tmp_path, room(layers, extra=extra + sensor()))
    window = inspect(model).windows[0]
    assert (window.coupled, window.method) == (False, None)
    assert re.search(f"{words}.*EMS sensor", window.reason)
    with pytest.raises(InputError, match=words):
        export(model, tmp_path / "out.idf")


@needs_shared
@pytest.mark.slow
def test_windows_that_open_by_temperature_open_as_in_the_export(tmp_path):
    opening = "AFN Surface Venting Window or Door Opening Factor"
    source = Model.read(PUBLISHED / "designbuilder-natural-ventilation-23.1.idf")
    model = saved(tmp_path, f"{source.source}\nOutput:Variable, *, {opening}, Hourly;")
    result = run(model, "phoenix", tmp_path / "run", period="04-10/04-11")
    assert sorted(x.method for x in result.windows) == ["fmu", *["split"] * 8]
    official(export(model, tmp_path / "exported.idf").path, "phoenix", tmp_path / "plain", "04-10/04-11")
    names = [x.name.upper() for x in result.windows if x.method == "split"]
    ours, its = ([(read_eso(tmp_path / run, x)[opening] > 0).sum() for x in names] for run in ("run", "plain"))
    assert ours == its
    assert max(ours) > 0
