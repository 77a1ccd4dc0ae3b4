"""All that stands between a model and a run is said at once."""

import pytest

from glazing_core import InputError, SimulationError, compare, inspect, run
from glazing_core.idf.document import Model
from validation.build import glazing_command, saved
from validation.oracle import ROOM
from validation.public_data import FAULTS, MODELS, PUBLISHED

from ..marks import needs_shared

TROUBLES = """
PythonPlugin:Instance, Control, No, control, Control;
Schedule:File, Gone, , gone.csv, 1, 0;
Schedule:File, Lost, , lost.csv, 1, 0;
Lihgts, Lamp, Room, Always;
"""
SAID = (
    "Python plugins",
    "'gone.csv', 'lost.csv' are missing",
    "Did you mean 'Lights'",
    "unknown schedule 'Ofice hours'",
)


def troubled(folder):
    return saved(folder, ROOM.replace("lights, Room, Office hours", "lights, Room, Ofice hours") + TROUBLES)


def test_compare_lists_everything_before_any_run(tmp_path):
    with pytest.raises(InputError) as raised:
        compare(troubled(tmp_path), "pheonix", tmp_path / "out", period="13-01/13-02")
    assert [x for x in (*SAID, "Did you mean 'phoenix'", "MM-DD/MM-DD") if x not in str(raised.value)] == []
    assert not (tmp_path / "out").exists()


def test_inspect_lists_the_same_and_still_shows_the_glass(tmp_path):
    done = glazing_command("inspect", troubled(tmp_path))
    assert (done.returncode, [x for x in (*SAID, "Green 12 mm: α") if x not in done.stdout]) == (0, [])


@pytest.mark.parametrize(("version", "words"), [("8.1", "IDFVersionUpdater"), ("29.1", "--energyplus DIR")])
def test_a_version_out_of_reach_is_one_obstacle_among_the_others(tmp_path, version, words):
    text = ROOM.replace("25.2", version) + TROUBLES
    text = (
        text.replace("Room, ,\n", "Room,\n").replace("autocalculate, , 1", "autocalculate, , , 1")
        if version == "8.1"
        else text
    )
    first, *others = inspect(saved(tmp_path, text)).obstacles
    assert all(x in first for x in (version, "25.2", words))
    assert "are missing" in " ".join(others)


def test_a_misspelt_name_is_not_blamed_on_the_version(tmp_path):
    text = ROOM.replace("25.2", "24.2").replace("Wall, Outside wall", "Wall, Outside wal")
    line = ROOM[: ROOM.index("BuildingSurface:Detailed")].count("\n") + 1
    with pytest.raises(InputError) as raised:
        compare(saved(tmp_path, text), "phoenix", tmp_path / "out")
    assert str(raised.value).endswith(
        f"line {line}: BuildingSurface:Detailed 'South wall' and 3 more: unknown construction 'Outside wal'. "
        "Did you mean 'Outside wall'? Define it, or correct the name."
    )


def test_an_error_that_the_engine_finds_gets_its_line_in_the_users_file(tmp_path):
    text = ROOM.replace("25.2", "24.2").replace("lights, Room, Office hours", "lights, Room, Ofice hours")
    line = ROOM[: ROOM.index("Lights,")].count("\n") + 1
    with pytest.raises(SimulationError, match=f"line {line}: Lights 'Room lights': unknown schedule") as raised:
        compare(saved(tmp_path, text), "phoenix", tmp_path / "out")
    assert "24.2" not in str(raised.value)


def test_windows_with_one_reason_share_a_line(tmp_path):
    text = ROOM + "WindowMaterial:SimpleGlazingSystem, Simple, 2, 0.4; Construction, Simple, Simple;"
    text += "".join(f"Window, Slit {i}, Simple, North wall, , 1, {0.1 + i / 4}, 1, 0.1, 1;" for i in range(20))
    done = glazing_command(
        "compare", saved(tmp_path, text), "-w", "phoenix", "-d", tmp_path / "out", "--period", "07-01/07-01"
    )
    (line,) = (line for line in done.stdout.splitlines() if "Slit" in line)
    assert "Slit 3 and 16 more" in line


@needs_shared
def test_a_plant_that_runs_away_has_its_cause_named(tmp_path):
    with pytest.raises(SimulationError, match=r"(?s)far too cold.*ResponseFactors.*g-function is negative"):
        run(PUBLISHED / "necb-plant-9.5.idf", "chicago", tmp_path, period="07-05/07-06")


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("Ligts,", "'ligts' is not a type of EnergyPlus object. Did you mean 'Lights'?"),
        (
            "Check this\nLights,",
            "'check this' is not a type of EnergyPlus object. If it is a comment, start it with '!'.",
        ),
    ],
)
def test_text_that_is_no_kind_of_object_is_named_with_its_line(tmp_path, written, message):
    model = saved(tmp_path, ROOM.replace("\nLights,", f"\n{written}"))
    line = next(i for i, text in enumerate(ROOM.splitlines(), start=1) if text.startswith("Lights,"))
    assert inspect(model).obstacles == (f"{model}: line {line}: {message}",)


@pytest.mark.parametrize(
    ("again", "words"),
    [
        ("Building, Annex;", "only one Building"),
        ("Material:NoMass, green 12 MM, Rough, 1;", "has the same name"),
        ("Schedule:Constant, Office hours, , 1;", "has the same name"),
    ],
)
def test_a_duplicate_that_stops_the_engine_is_named(tmp_path, again, words):
    model = saved(tmp_path, ROOM + again)
    assert words in " ".join(inspect(model).obstacles)
    with pytest.raises(SimulationError, match=words):
        run(model, "phoenix", tmp_path / "out", period="07-01/07-01")


def test_an_object_of_the_wrong_type_is_not_called_unknown(tmp_path):
    with pytest.raises(InputError, match="'Always' is a Schedule:Constant, and a construction is needed"):
        inspect(saved(tmp_path, ROOM.replace("Window, Glazing,", "Window, Always,")))


def test_a_bsdf_construction_in_a_window_object_gets_its_true_reason(tmp_path):
    extra = "Construction:ComplexFenestrationState, Matrix; Window, Side, Matrix, East wall, , 1, 0.5, 1, 1, 1;"
    found = inspect(saved(tmp_path, ROOM + extra))
    assert (found.windows[1].reason_code, "unknown" in str(found)) == ("no_panes", False)


@needs_shared
@pytest.mark.parametrize("name", ["fmu-export-schedule.idf", "vacuum-gap-pillars.idf"])
def test_a_defined_object_is_not_called_unknown(name):
    found = inspect(FAULTS / name)
    assert found.obstacles
    assert "unknown" not in str(found)


def follow_the_advice(path):
    model = Model.read(path)
    kinds = list(filter(None, map(model.schema.resolve_type_name, model.kinds())))
    outputs = {x.key for x in model.all("PythonPlugin:OutputVariable")}
    for entry in model.all(*(x for x in kinds if x.startswith(("ExternalInterface", "PythonPlugin")))):
        model.remove(entry)
        if entry.kind.endswith("Schedule"):
            model.add("Schedule:Constant", entry.name or entry.text("schedule_name"), hourly_value=1)
        elif entry.kind.endswith(("To:Variable", "Interface:Variable")):
            model.add("EnergyManagementSystem:GlobalVariable", groups=[{"erl_variable_name": entry.name}])
            for program in model.all("EnergyManagementSystem:Program"):
                model.update(program, [{"program_line": f"SET {entry.name} = 1"}, *program.groups])
    for sensor in model.all("EnergyManagementSystem:Sensor"):
        if sensor.word("output_variable_or_output_meter_index_key_name") in outputs:
            model.remove(sensor)
    return model.text()


@needs_shared
@pytest.mark.parametrize(
    "path",
    [
        FAULTS / "fmu-export-schedule.idf",
        MODELS / "fmu-export-actuator.idf",
        PUBLISHED / "honeybee-python-plugin-25.2.idf",
    ],
    ids=lambda path: path.name,
)
@pytest.mark.slow
def test_the_advice_for_a_model_that_another_program_drives_works(tmp_path, path):
    assert "In a copy" in " ".join(inspect(path).obstacles)
    assert run(saved(tmp_path, follow_the_advice(path)), "chicago", tmp_path / "out", period="07-05/07-05").hours == 24
