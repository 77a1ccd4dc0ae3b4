"""Exported models in the official EnergyPlus, which has nothing of ours installed."""

import json
import shutil

import pytest

import glazing_core
from glazing_core import InputError, export
from glazing_core.idf.document import Model
from tests.marks import needs_shared
from validation.build import glazing_command, saved
from validation.oracle import ROOM, WINDOW, room
from validation.plugin_runs import COOLER, ENERGYPLUS, FRAME_AND_BLIND, OWN_PLUGIN, against_compare, energyplus
from validation.public_data import EXAMPLES, MODELS

pytestmark = [pytest.mark.native, pytest.mark.skipif(not ENERGYPLUS.exists(), reason=f"there is no {ENERGYPLUS}")]
both_models = pytest.mark.parametrize("pane_model", ["exact", "transient"])
TWO_DAYS = FRAME_AND_BLIND.replace("1, 1, , 12, 31,", "9, 1, , 9, 2,")


def codes(result):
    return {note.code for note in result.notes}


@pytest.fixture
def exported(tmp_path):
    return export(saved(tmp_path, TWO_DAYS), tmp_path / "exact.idf", method="plugin", pane_model="transient")


@both_models
@pytest.mark.parametrize("name", ["office", "frame and blind"])
def test_a_year_gives_the_hourly_effect_of_compare(tmp_path, name, pane_model):
    model = EXAMPLES / "office.idf" if name == "office" else saved(tmp_path, FRAME_AND_BLIND)
    found = against_compare(model, "chicago", tmp_path, pane_model=pane_model)
    assert found.hourly_rms < 0.01
    assert "the closure check passed" in found.messages
    assert "** Warning **" not in found.messages.partition("Beginning Simulation")[2]


@both_models
def test_the_models_own_plugin_keeps_working(tmp_path, pane_model):
    cooler = saved(tmp_path, ROOM.replace("Cooling setpoint, Any number, 25", "Cooling setpoint, Any number, 22"))
    twin = saved(tmp_path, ROOM + OWN_PLUGIN, "twin.idf")
    for folder in (tmp_path, tmp_path / "first"):
        saved(folder, COOLER, "thermostat.py")
    assert against_compare(cooler, "phoenix", tmp_path, pane_model=pane_model, twin=twin).hourly_rms < 0.01


def test_sizing_sees_the_plugin(tmp_path):
    model = saved(tmp_path, room("Thick dark", sizing=True))
    found = against_compare(model, "chicago", tmp_path, pane_model="transient", period="07-01/07-03")
    assert found.design_loads < 1e-6 < 0.001 < found.design_effect


@needs_shared
@pytest.mark.parametrize(
    "name", ["EMSWindowShadeControl", "AirflowWindowsAndBetweenGlassBlinds", "StormWindow", "ThermochromicWindow"]
)
def test_epjson_with_ems_shades_and_split_windows(tmp_path, name):
    found = against_compare(MODELS / f"{name}.epJSON", "chicago", tmp_path, period="04-01/04-07")
    assert found.hourly_rms < 0.01


def test_names_with_accents_and_signs_templates_and_closed_search_paths(tmp_path):
    text = TWO_DAYS.replace(WINDOW, "Fenêtre (1) [süd]+").replace("Office hours", "Büro*")
    text += "PythonPlugin:SearchPaths, Paths, No, No, No;\nHVACTemplate:Thermostat, Unused, , 21, , 24;\n"
    result = export(saved(tmp_path, text), tmp_path / "Büro 2.1.idf", method="plugin")
    code, messages = energyplus(result.path, "chicago", "-x")
    assert (code, "closure check passed" in messages, "search_paths_changed" in codes(result)) == (0, True, True)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("Thick dark, SpectralAverage, , 0.012", "Thick dark, SpectralAverage, , 0.010", "Glazing 'thick dark'"),
        ("Glazing, Thick dark, Air, Clear;", "Glazing, Clear, Air, Clear;", "Construction 'glazing'"),
        ("Timestep, 6", "Timestep, 4", "Timestep"),
        ("Frame, 0.12,", "Frame, 0.1,", "FrameAndDivider 'frame'"),
    ],
)
def test_an_edit_of_a_window_stops_the_run_until_the_model_is_exported_again(exported, old, new, named):
    text = exported.path.read_text()
    assert old in text
    exported.path.write_text(text.replace(old, new))
    code, messages = energyplus(exported.path, "chicago")
    assert (code, "edited after the export" in messages, named in messages) == (1, True, True)
    again = export(exported.path, exported.path.with_stem("again"), method="plugin")
    assert energyplus(again.path, "chicago")[0] == 0


def test_other_edits_and_another_spelling_do_not_stop_it(exported):
    text = Model.read(exported.path).one_field_a_line().replace("0.012,", "1.2E-2,").replace("Thick dark", "THICK DARK")
    exported.path.write_text(text.replace("Any number,\n25;", "Any number,\n26;"), newline="\r\n")
    assert energyplus(exported.path, "chicago")[0] == 0


@pytest.mark.parametrize("name", ["tables.bin", "glazing_core.so", "plan.json"])
def test_a_damaged_file_stops_the_run_with_its_name(exported, name):
    (exported.plugin / name).write_bytes((exported.plugin / name).read_bytes()[:-1])
    code, messages = energyplus(exported.path, "chicago")
    assert (code, f"{name} is missing or damaged" in messages) == (1, True)


def test_an_old_copy_does_not_run_with_the_folder_of_a_later_export(exported, tmp_path):
    old = shutil.copy(exported.path, tmp_path / "old.idf")
    assert export(tmp_path / "model.idf", exported.path, method="plugin").plugin == exported.plugin
    assert "belongs to another export" in energyplus(old, "chicago")[1]


def test_nothing_is_corrected_twice(exported, tmp_path):
    original, again = (
        glazing_core.compare(path, "chicago", tmp_path / path.stem) for path in (tmp_path / "model.idf", exported.path)
    )
    assert (again.builtin, again.cosim) == (original.builtin, original.cosim)
    assert again.upgraded_from is None
    split = export(exported.path, tmp_path / "split.idf")
    assert "plugin_removed" in codes(again) & codes(split) & codes(glazing_core.inspect(exported.path))
    assert "PythonPlugin" not in split.path.read_text()
    unused = export(split.path, tmp_path / "both.idf", method="plugin")
    assert (unused.plugin, unused.changed, "plugin_unused" in codes(unused)) == (None, False, True)


def test_an_export_replaces_only_what_an_export_wrote(exported, tmp_path):
    (exported.plugin / "notes.txt").write_text("mine")
    done = glazing_command("export", tmp_path / "model.idf", "-o", exported.path, "--method", "plugin", "--json")
    assert [x["method"] for x in json.loads(done.stdout)["windows"]] == ["plugin"]
    assert (exported.plugin / "notes.txt").read_text() == "mine"
    for path in (exported.plugin / "loop.py", exported.path):
        before = path.read_bytes()
        path.write_bytes(before + b"! mine")
        with pytest.raises(InputError, match="would be overwritten"):
            export(tmp_path / "model.idf", exported.path, method="plugin", pane_model="transient")
        assert path.read_bytes() == before + b"! mine"
        path.write_bytes(before)


def test_windows_whose_construction_a_plugin_may_set_are_split(tmp_path):
    saved(tmp_path, COOLER.replace("Schedule Value", "Construction State"), "thermostat.py")
    result = export(saved(tmp_path, ROOM + OWN_PLUGIN), tmp_path / "exact.idf", method="plugin")
    assert (result.windows[0].method, result.plugin) == ("split", None)
    assert "construction state" in str(result)


def test_a_plugin_that_cannot_be_read_is_reported(tmp_path):
    assert "plugin_unread" in codes(export(saved(tmp_path, ROOM + OWN_PLUGIN), tmp_path / "a.idf", method="plugin"))
