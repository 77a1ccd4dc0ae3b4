"""Putting a glazing into a model."""

import json
import random
import re

import pytest

from glazing_core import InputError, compare, inspect, rate, run
from glazing_core.formats.glazing_file import read_glazing
from glazing_core.idf.document import Model
from glazing_core.idf.upgrade import upgrade
from glazing_core.reglazing.reglaze import reglaze
from glazing_core.windows.engine_bugs import engine_bugs
from glazing_core.windows.model_windows import ModelWindows
from validation.build import saved
from validation.oracle import HOURLY, MATERIALS, ROOM, WINDOW, plain_energyplus, read_eso, room, shading
from validation.public_data import DATA, EXAMPLES, GLASS

from ..marks import needs_shared

DAYS = "07-01/07-02"


@pytest.mark.parametrize(
    "source", [EXAMPLES / "low-e-double.toml", pytest.param(GLASS / "nfrc_20748.oag", marks=needs_shared)]
)
def test_both_runs_see_the_glass_of_a_glazing_file(tmp_path, source):
    result = compare(EXAMPLES / "office.idf", "phoenix", tmp_path, glazing=source, only="*GREEN", period=DAYS)
    name = rate(source).name.replace(",", "")
    assert [x.construction == name for x in result.windows] == [True, False, False, True, True]
    assert max(x.closure_rms_k for x in result.windows) < 0.15
    written = inspect(tmp_path / "builtin" / "in.idf").constructions[-1]
    # EnergyPlus's curves for coated glass miss 1 by 0.2 % at normal incidence.
    assert [x.alpha for x in written.panes] == pytest.approx([x.alpha for x in rate(source).panes], abs=0.0025)


def test_glazing_keeps_the_models_shades_or_brings_its_own(tmp_path):
    outputs = "Output:Variable, South window, Surface Shading Device Is On Time Fraction, Hourly;"
    model = saved(
        tmp_path, room("Clear", extra=shading("InteriorShade", "Fabric", "OnIfHighSolarOnWindow", 100) + outputs)
    )
    drawn = []
    for name in ("green-double", "double-with-blind"):
        result = run(model, "phoenix", tmp_path / name, glazing=EXAMPLES / f"{name}.toml", period=DAYS)
        assert result.windows[0].closure_rms_k < 0.15
        drawn.append(read_eso(tmp_path / name)["Surface Shading Device Is On Time Fraction"].mean())
    assert (0.2 < drawn[0] < 0.6, drawn[1]) == (True, 1)


CLEAR = {"glass": "clear", "thickness_mm": 4}
GREEN = {"glass": "green", "thickness_mm": 6}
FABRIC = {"shade": "fabric", "transmittance": 0.3, "reflectance": 0.45}
BLIND = {"shade": "blind", "slat_width_mm": 16, "spacing_mm": 13, "reflectance": 0.6}
SCREEN = {"shade": "screen", "thickness_mm": 0.5, "spacing_mm": 1.5, "reflectance": 0.6}
TRANSMITTED = "Surface Window Transmitted Solar Radiation Rate"
LIGHT_M2 = 0.06 * 2
BEAM = "Surface Outside Face Incident Beam Solar Radiation Rate per Area"


def gas(mm, kind="air"):
    return {"gas": kind, "thickness_mm": mm}


def toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml(x)}" for key, x in value.items()) + " }"
    return "[" + ", ".join(map(toml, value)) + "]" if isinstance(value, list) else json.dumps(value)


def glazing_file(folder, *layers, name="unit"):
    return saved(folder, f"layers = {toml(list(layers))}", f"{name}.toml")


def reglazed(folder, text, *layers, only=None):
    model = Model(folder / "model.idf", text)
    notes = reglaze(model, [(read_glazing(glazing_file(folder, *layers)), only)])[1]
    return model.text(), " ".join(map(str, notes))


def head_on(folder, text, windows, variable=TRANSMITTED):
    """A share of the sun by plain EnergyPlus, for east windows at sunrise on the equator, with no other light."""
    text = re.sub("SimulationControl,.*;", "SimulationControl, No, No, No, Yes, No;", text).replace("25, 6;", "1, 1;")
    text = re.sub("RunPeriod,.*;", "Site:Location, Equator, 0, 1.9, 0, 0;", text).replace("Timestep, 6", "Timestep, 20")
    text += f"Site:GroundReflectance{', 0' * 12};"
    text += """SizingPeriod:DesignDay, Equinox, 3, 21, Monday, 20, 0, , , Wetbulb, 10, , , , , 101325, 1, 0, No, No, No,
        Schedule, Beam, Black;
    Schedule:Day:Interval, Beam, , No, Until: 24:00, 500; Schedule:Day:Interval, Black, , No, Until: 24:00, 0;"""
    plain_energyplus(text, "miami", folder, [("*", name, "Timestep") for name in (variable, BEAM)])
    series = [read_eso(folder, name.upper()) for name in windows]
    return [x[variable][x[BEAM].argmax()] / x[BEAM].max() / LIGHT_M2 for x in series]


def east_lights(count):
    text = ROOM
    for i in range(count):
        y = 0.1 + i * 0.07
        corners = f"6, {y}, 2.5, 6, {y}, 0.5, 6, {y + 0.06}, 0.5, 6, {y + 0.06}, 2.5"
        text += f"FenestrationSurface:Detailed, Light {i}, Window, Glazing, East wall, , , , 1, 4, {corners};"
    return text


def random_pane(pick):
    plies = [{"glass": pick(["low-iron", "clear", "green", "bronze", "grey"]), "thickness_mm": pick([3, 6, 12])}]
    low_e = {"transmittance": [0.85, 0.2], "reflectance_front": [0.05, 0.72], "reflectance_back": [0.04, 0.74]}
    plies += pick([[], [], [{"coating": low_e}], [{"interlayer": "pvb", "thickness_mm": 0.76}, CLEAR]])
    return {"plies": plies, "flipped": pick([False, True]), "emissivity_back": pick([0, 0.04, 0.84, 1])}


def random_shade(pick):
    kind = pick(["fabric", "blind", "screen"])
    t = 0 if kind == "screen" else pick([0, 0.1, 0.4])
    shade = {"shade": kind, "reflectance": pick([0, 0.3, 0.55, 1 - t]), "emissivity": pick([0, 0.5, 0.9, 1])}
    shade |= {"thickness_mm": pick([0.2, 0.5, 1]), "opening_top": pick([0, 0.5, 1])}
    if kind == "screen":
        return shade | {"spacing_mm": pick([1.5, 3])}
    if kind == "fabric":
        return shade | {"transmittance": t, "permeability": pick([0, 0.1, 0.8, 0.9])}
    slats = {"slat_width_mm": pick([12, 25, 50]), "spacing_mm": pick([12, 20, 40]), "transmittance": t}
    return (
        shade | slats | {"slat_angle_deg": pick([0, 30, 45, 90, 135, 180]), "slats": pick(["horizontal", "vertical"])}
    )


def random_layers(seed):
    pick = random.Random(seed).choice
    solids = [random_pane(pick) for _ in range(pick([1, 2, 2, 2, 3, 3, 4, 5]))]
    if pick([False, True, True, True]):
        solids.insert(pick([0, len(solids) - 1, len(solids)]), random_shade(pick))
    fills = ["air", "air", "argon", {"krypton": 0.6, "xenon": 0.3, "air": 0.1}]
    return [x for solid in solids for x in (gas(pick([6, 13, 30, 60]), pick(fills)), solid)][1:]


# The engine has its own, coarser models of how light bounces between a shade and the glass.
TOLERANCES = {None: 0.002, "fabric": 0.012, "blind": 0.02, "screen": 0.012}


def test_random_glazings_are_refused_by_key_or_transmit_what_rate_says(tmp_path):
    count, expected, refusals = 64, {}, []
    model = Model(tmp_path / "model.idf", east_lights(count))
    for i in range(count):
        layers = random_layers(i)
        path = glazing_file(tmp_path, *layers, name=f"unit {i}")
        try:
            notes = reglaze(model, [(read_glazing(path), f"Light {i}")])[1]
        except InputError as error:
            refusals.append(str(error))
            continue
        kind = next((x["shade"] for x in layers if "shade" in x), None)
        least = most = rate(path, standard="iso9050").tau
        if kind == "screen":  # the engine may scatter less than the rating does, down to nothing
            assert any("screen scatters" in note.text for note in notes)
            least = rate(glazing_file(tmp_path, layers[0] | {"reflectance": 0}, *layers[1:]), standard="iso9050").tau
        expected[f"Light {i}"] = least - TOLERANCES[kind], most + TOLERANCES[kind], layers
    assert all(re.search("thickness_mm|permeability|among the layers", text) for text in refusals)
    assert len(expected) > count / 2
    for found, (least, most, layers) in zip(
        head_on(tmp_path / "run", model.text(), expected), expected.values(), strict=True
    ):
        assert least <= found <= most, layers


def test_translucent_slats_that_lie_in_one_plane_still_pass_light(tmp_path):
    flat = BLIND | {"spacing_mm": 16, "slat_angle_deg": 180, "transmittance": 0.2}
    text, _ = reglazed(tmp_path, east_lights(1), flat, gas(30), CLEAR)
    rated = rate(tmp_path / "unit.toml", standard="iso9050").tau
    assert head_on(tmp_path / "run", text, ["Light 0"]) == pytest.approx([rated], abs=0.005)


def test_a_screen_absorbs_as_its_wire_does(tmp_path):
    matt_black = {"coating": {"transmittance": 0.01, "reflectance_front": 0, "reflectance_back": 0}}
    text, _ = reglazed(tmp_path, east_lights(1), SCREEN, gas(25), {"plies": [matt_black, CLEAR]}, only="Light 0")
    (absorbed,) = head_on(
        tmp_path / "run", text, ["Light 0"], "Surface Window Shading Device Absorbed Solar Radiation Rate"
    )
    assert absorbed == pytest.approx((1 - (1 - 0.5 / 1.5) ** 2) * (1 - 0.6), abs=0.005)


@pytest.mark.parametrize("shade", [FABRIC | {"thickness_mm": 2}, BLIND], ids=["fabric", "blind"])
def test_a_shade_between_tinted_panes_runs_coupled_and_transmits_as_rated(tmp_path, shade):
    """Two green panes pass far more than the product of their own averages."""
    path = glazing_file(tmp_path, GREEN, gas(12, "argon"), shade, gas(18), GREEN)
    result = run(saved(tmp_path, east_lights(1)), "phoenix", tmp_path / "out", glazing=path, period=DAYS)
    assert max(x.closure_rms_k for x in result.windows) < 0.01
    assert all(words in " ".join(result.assumptions) for words in ("averages", "mean thickness_mm", "one gas"))
    assert "converted to average" not in (tmp_path / "out" / "eplusout.err").read_text()
    text, _ = reglazed(tmp_path, east_lights(1), GREEN, gas(12), shade, gas(18), GREEN)
    assert head_on(tmp_path / "plain", text, ["Light 0"]) == pytest.approx(
        [rate(path, standard="iso9050").tau], abs=0.005
    )


@needs_shared
@pytest.mark.parametrize(
    ("outer", "shade", "cooling_kwh"),
    [
        ({"file": str(GLASS / "nfrc_6046.json")}, FABRIC | {"transmittance": 0.25, "reflectance": 0.4}, 33.7),
        (CLEAR, BLIND | {"slat_width_mm": 15, "spacing_mm": 12, "reflectance": 0.7}, 39.7),
    ],
)
def test_cooling_with_a_shade_between_panes_is_that_of_averaged_panes(tmp_path, outer, shade, cooling_kwh):
    """The figures are plain EnergyPlus's for the same window, written with SpectralAverage panes."""
    text = re.sub("RunPeriod,.*;", "RunPeriod, July, 7, 1, , 7, 3, , Monday, No, No, No, Yes, Yes;", ROOM)
    text, _ = reglazed(tmp_path, text, outer, gas(15), shade, gas(15), CLEAR)
    hourly_w = plain_energyplus(text, DATA / "weather" / "725650TYCST.epw", tmp_path / "run", HOURLY)[HOURLY[0][1]]
    assert hourly_w.sum() / 1e3 == pytest.approx(cooling_kwh, abs=0.1)


@pytest.mark.parametrize(
    ("layers", "words"),
    [
        ([FABRIC | {"reflectance_back": 0.1}, gas(40), CLEAR], r"reflectance_back \(0.1\) is lost"),
        ([CLEAR, gas(40, "argon"), FABRIC], "argon.* is lost"),
        ([CLEAR, gas(40), BLIND | {"slat_angle_deg": 180}], "slat_angle_deg = 180.*178.9"),
    ],
)
def test_what_energyplus_cannot_take_of_a_shade_is_noted(tmp_path, layers, words):
    assert re.search(words, reglazed(tmp_path, ROOM, *layers)[1])


def test_a_screen_on_a_skylight_is_noted(tmp_path):
    notes = [reglazed(tmp_path, room("Clear", skylight=x), SCREEN, gas(25), CLEAR)[1] for x in (False, True)]
    assert ["as for a wall" in text for text in notes] == [False, True]


STORM = f"WindowProperty:StormWindow, {WINDOW}, Green 12 mm, 0.05, 10, 1, 4, 1;"
AIRFLOW = f"WindowProperty:AirflowControl, {WINDOW}, IndoorAir, OutdoorAir, 0.005;"
SLAT_SENSOR = f"EnergyManagementSystem:Sensor, Slats, {WINDOW}, Surface Window Blind Slat Angle;"


@pytest.mark.parametrize(
    ("extra", "layers", "words"),
    [
        ("", [BLIND | {"slat_width_mm": 90}, gas(30), CLEAR], "at least 45: half of slat_width_mm"),
        ("", [CLEAR, gas(9), BLIND], "thickness_mm of 9"),
        ("", [CLEAR, gas(7), BLIND, gas(7), CLEAR], "slat_width_mm is 16"),
        ("", [CLEAR, gas(1200), FABRIC], "thickness_mm of the gas"),
        ("", [CLEAR, gas(60), BLIND | {"thickness_mm": 120}], "thickness_mm is 120"),
        ("", [CLEAR, gas(30), FABRIC | {"permeability": 0.9}], "permeability is 0.9"),
        ("", [CLEAR, gas(60, "xenon"), BLIND, gas(60, "xenon"), CLEAR], "thickness_mm of at most 20"),
        ("", [CLEAR, gas(30), SCREEN], '"screen" only outdoors'),
        (STORM, [CLEAR, gas(30), FABRIC], "line .*StormWindow.*no shade"),
        (STORM, [CLEAR, *[gas(12), CLEAR] * 3], "StormWindow.*at most 3 panes"),
        (AIRFLOW, [CLEAR], "AirflowControl.*two or three panes"),
        (AIRFLOW, [CLEAR, gas(12, "argon"), CLEAR], 'gas = "air"'),
        (SLAT_SENSOR, [CLEAR], "Sensor 'Slats'.*--only"),
    ],
)
def test_what_energyplus_would_stop_on_is_refused_by_its_key(tmp_path, extra, layers, words):
    with pytest.raises(InputError, match=words):
        reglazed(tmp_path, ROOM + extra, *layers)


def july(**options):
    return room("Clear", period=(7, 1, 7, 1), **options)


def cooling_w(folder, text):
    return plain_energyplus(text, "phoenix", folder, HOURLY)[HOURLY[0][1]]


def test_storm_windows_airflow_and_dividers_run_with_a_note(tmp_path):
    double = GREEN, gas(12), CLEAR
    cases = {
        "storm window stays": reglazed(tmp_path, july(extra=STORM), *double),
        "Air still flows": reglazed(tmp_path, july(extra=AIRFLOW), *double),
        "drops these dividers": reglazed(tmp_path, july(framed=True), GREEN, gas(12), FABRIC, gas(12), CLEAR),
    }
    for i, (words, (text, notes)) in enumerate(cases.items()):
        assert words in notes
        assert cooling_w(tmp_path / str(i), text).sum() > 0


DISCONNECTED = r"(\w+): This EMS actuator is disconnected"
EMS = f"""
Construction, Dark, Thick dark;
EnergyManagementSystem:ConstructionIndexVariable, Darkened, Dark;
EnergyManagementSystem:Actuator, Glass, {WINDOW}, Surface, Construction State;
EnergyManagementSystem:Actuator, Drawn, {WINDOW}, Window Shading Control, Control Status;
EnergyManagementSystem:Program, Meddle, SET Glass = Darkened, SET Drawn = 0;
EnergyManagementSystem:ProgramCallingManager, Each step, BeginTimestepBeforePredictor, Meddle;
"""


def test_the_models_ems_cannot_put_the_old_glass_back_or_lift_the_new_shade(tmp_path):
    layers = GREEN, gas(40), FABRIC
    text, notes = reglazed(tmp_path, july(extra=shading("InteriorShade", "Fabric") + EMS), *layers)
    assert re.findall(DISCONNECTED, notes) == ["Glass", "Drawn"]
    without_ems = cooling_w(tmp_path / "without", reglazed(tmp_path, july(), *layers)[0])
    assert cooling_w(tmp_path / "with", text) == pytest.approx(without_ems, abs=0.01)


def test_the_models_ems_still_moves_a_shade_that_is_kept(tmp_path):
    _, notes = reglazed(tmp_path, july(extra=shading("InteriorShade", "Fabric") + EMS), GREEN)
    assert re.findall(DISCONNECTED, notes) == ["Glass"]


def test_a_model_can_be_reglazed_again_under_the_same_name(tmp_path):
    once, _ = reglazed(tmp_path, july(), CLEAR, gas(12), CLEAR, gas(40), BLIND)
    layers = CLEAR, gas(12, {"argon": 0.9, "air": 0.1}), CLEAR, gas(40), FABRIC
    twice, directly = (reglazed(tmp_path, text, *layers)[0] for text in (once, july()))
    assert cooling_w(tmp_path / "twice", twice) == pytest.approx(cooling_w(tmp_path / "directly", directly), abs=0.01)


def old_room(version):
    """The room and an east window in the syntax of 8.9 or 9.0, with one shading control for both windows."""
    text = (east_lights(1) + MATERIALS).replace("Version, 25.2", f"Version, {version}").replace("Room, ,\n", "Room,\n")
    if version == "9.0":
        text += shading("InteriorShade", "Fabric").replace(f"{WINDOW};", f"{WINDOW}, Light 0;")
        return text.replace("1, 1, , 12, 31,", "7, 1, , 7, 1,")
    text = text.replace("autocalculate, , 1, 4", "autocalculate, Control, , 1, 4").replace(
        "East wall, , , ,", "East wall, , , Control, ,"
    )
    text = text.replace("1, 1, , 12, 31, ,", "7, 1, 7, 1,")
    return text + "WindowProperty:ShadingControl, Control, InteriorShade, , AlwaysOn, , , No, No, Fabric;"


@pytest.mark.parametrize("layers", [[GREEN], [GREEN, gas(15), BLIND, gas(15), CLEAR]], ids=["kept shade", "own shade"])
def test_an_old_model_is_reglazed_in_its_own_version(tmp_path, layers):
    def upgraded(text):
        return upgrade(Model(tmp_path / "old.idf", text), (25, 2))[0].text()

    expected = cooling_w(tmp_path / "new", reglazed(tmp_path, upgraded(old_room("8.9")), *layers, only=WINDOW)[0])
    for version in ("8.9", "9.0"):
        text, _ = reglazed(tmp_path, old_room(version), *layers, only=WINDOW)
        assert ("WindowShadingControl" in text) == (version == "9.0")
        assert cooling_w(tmp_path / version, upgraded(text)) == pytest.approx(expected, abs=0.01)


SPECTRAL = """
MaterialProperty:GlazingSpectralData, Rows, 0.3, .1, .05, .05, 0.5, .85, .08, .08, 1, .7, .07, .07, 2.5, .75, .07, .07;
WindowMaterial:Glazing, Measured, Spectral, Rows, 0.003, , , , , , , 0, .84, .84, 1;
WindowMaterial:Gas, Half, Air, 0.015; WindowMaterial:Gas, Whole, Air, 0.03;
"""


def with_shade_between(pane, shaded="{0}, Half, Slats, Half, {0}"):
    control = shading("BetweenGlassBlind", "").replace("BetweenGlassBlind, ,", "BetweenGlassBlind, Shaded,")
    extra = f"{SPECTRAL} Construction, Shaded, {shaded.format(pane)}; {control}"
    return room(f"{pane}, Whole, {pane}", period=(7, 1, 7, 1), extra=extra)


def test_the_engines_fault_with_spectral_panes_around_a_shade_is_real_and_reported(tmp_path):
    text, bare = with_shade_between("Measured"), "Construction, Glazing, Measured, Whole, Measured;"
    (note,) = engine_bugs(ModelWindows(Model(tmp_path / "model.idf", text)))
    assert all(words in str(note) for words in ("Measured", "Shaded: ", "SpectralAverage"))
    one, other = (cooling_w(tmp_path / str(i), x).sum() for i, x in enumerate([text, text.replace(bare, "") + bare]))
    assert abs(one / other - 1) > 0.02


def test_no_engine_fault_is_reported_where_no_window_has_it(tmp_path):
    texts = [
        with_shade_between("Clear"),
        with_shade_between("Measured", "{0}, Whole, {0}, Slats").replace("BetweenGlass", "Interior"),
        reglazed(tmp_path, with_shade_between("Measured"), GREEN, gas(15), BLIND, gas(15), CLEAR)[0],
    ]
    assert [engine_bugs(ModelWindows(Model(tmp_path / "model.idf", text))) for text in texts] == [[], [], []]
