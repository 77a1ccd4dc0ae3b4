"""Models as people have them: every kind of window, version and file."""

import json
import re
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from glazing_core import InputError, compare, inspect, run
from glazing_core.engine.weather import find_weather
from glazing_core.idf.document import Model
from validation.build import saved
from validation.example_models import REFUSALS, RUNNABLE, uniform_error_w
from validation.oracle import ROOM, WINDOW, room, shading
from validation.public_data import EXAMPLES, MODELS, canmet_file

from ..marks import needs_shared

DAYS = "07-01/07-02"


@needs_shared
@pytest.mark.parametrize("name", RUNNABLE)
@pytest.mark.slow
def test_each_kind_of_window_is_coupled_or_explained(tmp_path, name):
    exact = run(MODELS / name, "chicago", tmp_path / "exact", period="04-28/05-03")
    assert max(x.closure_rms_k or 0 for x in exact.windows) < 0.003
    reasons = {x.reason_code for x in exact.windows if not x.coupled}
    assert reasons <= {"interzone", "simple_glazing", "stand_in_pane", "airflow_window", "shade_between_panes"}
    assert (
        uniform_error_w(compare(MODELS / name, "chicago", tmp_path / "uniform", period=DAYS, pane_model="uniform"))
        < 0.001
    )


@needs_shared
@pytest.mark.parametrize("name", REFUSALS)
def test_a_model_that_cannot_run_is_explained_and_can_be_inspected(tmp_path, name):
    with pytest.raises(REFUSALS[name][0], match=REFUSALS[name][1]):
        compare(MODELS / name, "chicago", tmp_path, period=DAYS)
    assert not (tmp_path / "report.html").exists()
    assert all(x.panes or x.reason for x in inspect(MODELS / name).constructions or [None])


def test_inspect_handles_energyplus_own_library(tmp_path):
    parts = [
        canmet_file(f"DataSets/Window{x}.idf").read_text("latin-1")
        for x in ("Constructs", "GlassMaterials", "GasMaterials")
    ]
    constructions = inspect(saved(tmp_path, "\n".join(parts))).constructions
    assert len(constructions) == len(re.findall(r"^\s*Construction,", parts[0], re.M | re.I)) > 200
    assert all(x.coupled and 0 < x.exact.g < 1 and all(0 <= p.beta <= p.alpha for p in x.panes) for x in constructions)
    alone = inspect(canmet_file("DataSets/WindowConstructs.idf")).constructions
    assert len(alone) == len(constructions)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return run(EXAMPLES / "room.idf", "phoenix", tmp_path_factory.mktemp("clean"), period=DAYS).cosim


@pytest.mark.parametrize(
    ("change", "options"),
    [
        (str, {"encoding": "utf-8-sig"}),
        (str, {"encoding": "utf-16", "newline": "\r\n"}),
        (str, {"encoding": "cp1252"}),
        (str.lower, {}),
        (lambda text: text.replace("0.012,", "1.2e-002,"), {}),
    ],
)
def test_a_model_as_people_save_it_gives_the_clean_result(tmp_path, clean, change, options):
    text = change(ROOM.replace(WINDOW, "Fenêtre (sud) à").replace("Green 12 mm", "Grün 12 mm"))
    weather = saved(tmp_path / "Büro (2)", find_weather("phoenix").read_text(), "météo.epw", **options)
    model = saved(tmp_path / "Büro (2)", text, "modèle.idf", **options)
    before = model.read_bytes()
    result = run(model, weather, tmp_path / "Büro (2)" / "résultats", period=DAYS)
    assert result.cosim == clean
    assert result.windows[0].name == change("Fenêtre (sud) à")
    assert model.read_bytes() == before


@pytest.mark.parametrize("name", ["1) Office", "[a", "*", "a\\", "+{2000}?|"])
def test_a_name_that_is_no_regular_expression_gives_the_clean_result(tmp_path, clean, name):
    text = re.sub(r"\bRoom(?=[,;])", lambda _: name, ROOM).replace(WINDOW, f"{name} w")
    assert run(saved(tmp_path, text), "phoenix", tmp_path / "out", period=DAYS, fluxes=True).cosim == clean


def test_a_side_file_is_found_in_any_letter_case_unless_two_fit(tmp_path):
    model = saved(tmp_path, ROOM + "Schedule:File, Use, , data\\use.csv, 1, 0;")
    saved(tmp_path / "Data", "0.5\n" * 8760, "Use.csv")
    run(model, "phoenix", tmp_path / "out", period=DAYS)
    assert (tmp_path / "out" / "input-1-Use.csv").exists() or (tmp_path / "out" / "input-1-use.csv").exists()
    if not (tmp_path / "Data" / "USE.csv").exists():  # on a file system that tells them apart
        saved(tmp_path / "Data", "1\n" * 8760, "USE.csv")
        assert "Spell it like one of these" in inspect(model).obstacles[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "Glazing, Green 12 mm;",
            "Glazing, Gren 12 mm;",
            r"line \d+: Construction 'Glazing': unknown window material 'Gren 12 mm'. Did you",
        ),
        ("Window, Glazing,", "Window, Glasing,", "unknown construction 'Glasing'"),
        ("Glazing, South wall", "Glazing, South", "unknown surface 'South'"),
        ("0.326, 0.05", "0.99, 0.05", r"WindowMaterial:Glazing 'Green 12 mm'.*cannot exceed 1"),
        ("0.012,", "thick,", "thickness is 'thick'"),
        ("Room return;", "Room return", "no closing semicolon"),
        ("Version, 25.2;", "##include other.imf\n", "EPMacro"),
        ("Zone, Room;", "Zone, Room; Schedule:File, Gone, , gone.csv, 1, 0;", "'gone.csv' is missing"),
    ],
)
def test_a_wrong_model_is_refused_before_any_run(tmp_path, old, new, message):
    assert old in ROOM
    with pytest.raises(InputError, match=message):
        compare(saved(tmp_path, ROOM.replace(old, new)), "phoenix", tmp_path / "out")
    assert not (tmp_path / "out").exists()


@given(st.data())
def test_a_damaged_model_is_inspected_or_refused(tmp_path_factory, data):
    text = room("Thick dark, Air, Clear", framed=True, extra=shading("InteriorBlind", "Slats"))
    field = data.draw(st.sampled_from(list(re.finditer(r"(?<=,)[^,;!]*", text))))
    patch = data.draw(st.sampled_from(["", "0", "-1", "1e9", "x", ";", ",,"]))
    try:
        found = inspect(saved(tmp_path_factory.mktemp("damaged"), text[: field.start()] + patch + text[field.end() :]))
        json.dumps(found.to_dict(), allow_nan=False)
    except InputError as error:
        assert "model.idf" in str(error)


def test_untouched_objects_are_written_back_as_they_were():
    model = Model.read(EXAMPLES / "office.idf")
    model.remove(model.first("RunPeriod"))
    assert model.text().strip() == re.sub("RunPeriod,.*;", "", model.source).strip()


def test_templates_side_files_and_simple_objects(tmp_path):
    text = ROOM[: ROOM.index("ZoneControl:Thermostat")].replace(
        "Room, Office hours, Watts/Area, , 7", "Room, From file, Watts/Area, , 7"
    )
    text += """
    Schedule:File, From file, Any number, data\\lights é.csv, 1, 0;
    HVACTemplate:Thermostat, Comfort, , 21, , 25;
    HVACTemplate:Zone:IdealLoadsAirSystem, Room, Comfort;
    WindowMaterial:Glazing:RefractionExtinctionMethod, Bronze, 0.01, 1.52, 80, 1.52, 100, 0, 0.84, 0.9, 0.8;
    Construction, Dirty bronze, Bronze;
    Window, Pair, Dirty bronze, East wall, , 2, 0.5, 1, 1, 1;
    GlazedDoor, Door, Dirty bronze, West wall, , 1, 1, 0.1, 1, 2;
    WindowMaterial:SimpleGlazingSystem, Simple, 2, 0.4;
    Construction, Simple, Simple;
    Window, Plain, Simple, North wall, , 1, 1, 1, 1, 1;
    """
    saved(tmp_path / "data", "0.5\n" * 8760, "lights é.csv")
    result = compare(saved(tmp_path, text), "phoenix", tmp_path / "out", period="07-01/07-04")
    assert {x.name: x.coupled and x.closure_rms_k < 0.1 for x in result.windows} == {
        WINDOW: True,
        "Pair": True,
        "Door": True,
        "Plain": False,
    }
    assert 0.97 < result.cosim.cooling_kwh / result.builtin.cooling_kwh < 0.998
    assert "dirt" in " ".join(result.assumptions)


def test_a_window_whose_air_the_models_ems_sets_is_split(tmp_path):
    text = ROOM + f"EnergyManagementSystem:Actuator, Own, {WINDOW}, Surface, Outdoor Air Drybulb Temperature;"
    found = inspect(saved(tmp_path, text))
    assert (found.windows[0].method, "own EMS" in " ".join(found.assumptions)) == ("split", True)


def test_panes_file_moves_the_heat_but_not_its_amount(tmp_path):
    plain, advised = (
        {p.material: p for x in inspect(EXAMPLES / "office.idf", panes=f).constructions for p in x.panes}
        for f in (None, EXAMPLES / "office.panes.toml")
    )
    assert advised["Green laminate"].alpha == pytest.approx(1 - 0.40 - 0.052)
    assert advised["Green laminate"].beta > plain["Green laminate"].beta + 0.04
    with pytest.raises(InputError, match="Did you mean 'Green laminate'"):
        inspect(EXAMPLES / "office.idf", panes=saved(tmp_path, '["Green lamnate"]\ncoated_face = "back"', "p.toml"))


@pytest.mark.slow
def test_the_eppy_example_in_the_docs_runs(tmp_path, monkeypatch):
    pytest.importorskip("eppy")
    code = re.search(r"```python\n(from eppy.*?)```", (EXAMPLES.parent / "docs" / "studies.md").read_text(), re.S)[1]
    shutil.copy(canmet_file("Energy+.idd"), tmp_path)
    shutil.copytree(EXAMPLES, tmp_path / "idf_examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(code, names)
    assert names["changes"][19] < 2 * names["changes"][6] < 0
