"""What can be tested of the plugin without the native library."""

import ast
import re
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from glazing_core import InputError, export, fmu
from glazing_core.coupling.host.model_check import changed_objects, fingerprints, read_objects, spelled
from glazing_core.coupling.model_edits import add_coupling_objects
from glazing_core.coupling.plugin_objects import request_variables, without_plugin
from glazing_core.coupling.survey import Survey
from glazing_core.idf.document import Model
from glazing_core.plugin.watches import watches
from glazing_core.resources import PACKAGE
from glazing_core.windows.model_windows import ModelWindows
from validation.build import saved
from validation.oracle import OVERHANG, ROOM, WINDOW
from validation.plugin_runs import FRAME_AND_BLIND
from validation.public_data import EXAMPLES


def model_of(text):
    return Model(EXAMPLES / "model.idf", text)


def changes(before, after):
    watched = list(watches(model_of(before), is_transient=False, has_radiant_heating=False))
    found = (fingerprints(read_objects(text, [x.kind for x in watched]), watched) for text in (before, after))
    return changed_objects(*found)


def test_the_plugins_code_imports_only_what_energyplus_brings():
    nodes = [x for path in PACKAGE.glob("coupling/host/*.py") for x in ast.walk(ast.parse(path.read_text("utf-8")))]
    names = {x.name for node in nodes if isinstance(node, ast.Import) for x in node.names}
    names |= {"." * x.level or x.module for x in nodes if isinstance(x, ast.ImportFrom)}
    assert {name.partition(".")[0] or name for name in names} - sys.stdlib_module_names == {".", "pyenergyplus"}


def test_each_kind_of_object_that_the_survey_reads_is_watched():
    files = [*PACKAGE.glob("coupling/*.py"), *PACKAGE.glob("windows/*.py"), PACKAGE / "idf/geometry.py"]
    read = {x for path in files for x in re.findall(r'"([A-Z][A-Za-z]+(?::\w+)+)"', path.read_text("utf-8"))}
    model = model_of(ROOM)
    watched = {x.kind for x in watches(model, is_transient=True, has_radiant_heating=False)}
    by_name = re.compile(r"Construction:|\w*Material|Table:|.*Surfaces$|.*FrameAndDivider|(Wall|Floor|\w*Ceiling):")
    harmless = re.compile(
        r"Output|PythonPlugin:SearchPaths|ScheduleTypeLimits|Controller:|GroundHeatExchanger:|.*Global|Compliance:|WindowGap:"
    )
    left = {x for x in read - watched if model.schema.resolve_type_name(x) and not harmless.match(x)}
    assert {x for x in left if not by_name.match(x)} == set()


@pytest.mark.parametrize(
    "added",
    [
        "Window, Second, Glazing, East wall, , 1, 1, 1, 1, 1;",
        f"WindowProperty:StormWindow, {WINDOW}, Clear, 0.05, 10, 1, 4, 1;",
        f"EnergyManagementSystem:Actuator, Air, {WINDOW}, Surface, Outdoor Air Drybulb Temperature;",
        f"EnergyManagementSystem:Sensor, Face, {WINDOW}, Surface Outside Face Temperature;",
        "SurfaceConvectionAlgorithm:Outside, TARP;",
        "ZoneHVAC:Baseboard:RadiantConvective:Electric, Heater;",
        "Shading:Site:Detailed, Tree, Always;",
        "PythonPlugin:Instance, Mine, Yes, mine, Mine;",
    ],
)
def test_a_new_object_that_acts_on_a_window_is_named(added):
    assert [x.split()[0] for x in changes(FRAME_AND_BLIND, FRAME_AND_BLIND + added)] == [added.partition(",")[0]]


def test_what_the_tables_do_not_depend_on_may_change():
    edited = FRAME_AND_BLIND.replace("Wall, Outside wall", "Wall, Flat roof").replace("Room, 0, Sub", "Room, 90, Sub")
    edited = edited.replace("Timestep, 6", "Timestep, 4").replace("Thin void, SpectralAverage", "Unused, Spectral")
    edited += OVERHANG + "Shading:Site:Detailed, Tower; EnergyManagementSystem:Sensor, T, Room, Zone Air Temperature;"
    assert changes(FRAME_AND_BLIND, edited) == []


@given(st.floats(-1e9, 1e9).map(lambda x: float(f"{x:.6g}")))
def test_a_number_is_the_same_however_it_is_written(number):
    assert len({spelled(x) for x in (number, f" {number:+.8E} ", f"{number:.7e}".replace("e", "D"), number + 0)}) == 1


def test_taking_the_plugin_out_gives_back_the_models_own_control():
    model = model_of(FRAME_AND_BLIND)
    edited = model.duplicate()
    add_coupling_objects(edited, Survey(ModelWindows(model)))
    request_variables(edited, [("Zone Air Temperature", "Room")])
    assert changes(FRAME_AND_BLIND, edited.text())
    restored, notes = without_plugin(model_of(edited.text()))
    assert (changes(FRAME_AND_BLIND, restored.text()), "glazing-core" in restored.text()) == ([], False)
    assert [note.code for note in notes] == ["plugin_removed"]


def test_a_version_without_the_calls_and_stored_heat_in_split_panes_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"needs EnergyPlus 24\.2 or later"):
        export(saved(tmp_path, ROOM.replace("Version, 25.2", "Version, 24.1")), tmp_path / "a.idf", method="plugin")
    with pytest.raises(InputError, match="add --method plugin"):
        export(EXAMPLES / "room.idf", tmp_path / "a.idf", pane_model="transient")


def test_without_the_extra_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ziglang", None)
    with pytest.raises(InputError, match=r"glazing-core\[native\]"):
        export(EXAMPLES / "room.idf", tmp_path / "a.idf", method="plugin")
    with pytest.raises(InputError, match=r"glazing-core\[native\]"):
        fmu(EXAMPLES / "clear-6.toml", tmp_path / "a.fmu", native=True)
    assert not any(tmp_path.iterdir())
