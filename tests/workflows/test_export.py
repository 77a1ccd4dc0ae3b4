"""`glazing export`: the user's own file, with the exact model in it."""

import codecs
import json
import re

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from glazing_core import InputError, compare, export, fmu, inspect
from glazing_core.idf.document import Model
from validation.build import glazing_command, saved
from validation.oracle import ROOM, WINDOW, room, shading
from validation.public_data import EXAMPLES, MODELS, PUBLISHED
from validation.two_methods import DAYLIGHT, LIGHT_OUTPUTS, both_ways, official, residue_at_half

from ..marks import needs_shared

DAYS = "10-01/10-02"
DOUBLE = "Green 12 mm, Air, Clear"
GLASS = "WindowMaterial:Glazing, Pane, SpectralAverage, , 0.012, {};"
AIRFLOW = f"WindowProperty:AirflowControl, {WINDOW}, IndoorAir, OutdoorAir, 0.005, AlwaysOnAtMaximumFlow;"
SWITCHED = "Construction, Dark, Thick dark;" + shading("SwitchableGlazing", "").replace("Glazing, ,", "Glazing, Dark,")
KINDS_OF_WINDOW = {
    "airflow": room(DOUBLE, extra=AIRFLOW),
    "suspended dividers": room(DOUBLE, framed=True, edits={"DividedLite": "Suspended"}),
    "diffusing": room("Pane", extra=GLASS.format(".326, .05, .05, .629, .06, .06, 0, .84, .84, 1, 1, Yes")),
    "dirt before a coating": room("Pane", extra=GLASS.format(".3, .1, .3, .4, .1, .3, 0, .84, .2, 1, 0.9")),
    "by extinction": room(
        "Pane", extra="WindowMaterial:Glazing:RefractionExtinctionMethod, Pane, .012, 1.52, 120, 1.52, 100, 0, .84, .9;"
    ),
    "switched": room("Green 12 mm", extra=SWITCHED),
    "thermochromic": room(
        "Clear, Air, Group", extra="WindowMaterial:GlazingGroup:Thermochromic, Group, 20, Green 12 mm, 45, Thick dark;"
    ),
}


def objects(path):
    """By a reading of its own."""
    text = re.sub("!.*", "", path.read_text("latin-1"))
    return {tuple(field.strip() for field in body.split(",")) for body in text.split(";") if body.strip()}


def changed_kinds(before, after):
    return {fields[0].lower() for fields in objects(before) ^ objects(after)}


def layers_of(path, name):
    (found,) = (x[2:] for x in objects(path) if x[0].lower() == "construction" and x[1] == name)
    return found


@pytest.mark.parametrize(
    ("text", "glazing"),
    [(room("Clear", framed=True), "green-laminate.toml"), (room("Clear", skylight=True), "low-e-double.toml")],
    ids=["framed laminate", "double skylight"],
)
def test_the_official_program_gives_the_cosimulations_effect(tmp_path, text, glazing):
    found = both_ways(saved(tmp_path, text), "phoenix", tmp_path, DAYS, glazing=EXAMPLES / glazing)
    assert found.effect < -0.003
    assert (found.annual_ratio, found.hourly_rms) == (pytest.approx(1, abs=0.03), pytest.approx(0, abs=0.06))


@pytest.mark.parametrize("kind", KINDS_OF_WINDOW)
def test_a_split_in_the_middle_changes_neither_heat_nor_light(tmp_path, kind):
    model = saved(tmp_path, KINDS_OF_WINDOW[kind] + DAYLIGHT + LIGHT_OUTPUTS)
    residue = residue_at_half(model, "phoenix", tmp_path, DAYS)
    assert [residue.annual, *residue.light.values()] == pytest.approx([0, 0, 0], abs=0.01)


@seed(11)
@settings(max_examples=15, deadline=None)
@given(st.lists(st.tuples(st.floats(0.002, 0.03), st.floats(0.2, 1.4), st.floats(0, 1)), min_size=1, max_size=3))
def test_a_split_keeps_the_resistance_and_puts_the_heat_at_its_depth(tmp_path_factory, panes):
    folder = tmp_path_factory.mktemp("split")
    glass = "WindowMaterial:Glazing, P{}, SpectralAverage, , {}, .5, .06, .06, .6, .06, .06, 0, .84, .84, {};\n"
    extra = "".join(glass.format(i, d, k) for i, (d, k, _) in enumerate(panes))
    model = saved(folder, room(", Air, ".join(f"P{i}" for i in range(len(panes))), extra=extra))
    advice = saved(folder, "".join(f"[P{i}]\nbeta_over_alpha = {x[2]}\n" for i, x in enumerate(panes)), "panes.toml")
    done = export(model, folder / "out.idf", panes=advice)
    materials = {x[1]: x for x in objects(done.path) if x[0] == "WindowMaterial:Glazing"}
    solids = [x.split("|")[::2] for x in "|".join(layers_of(done.path, "Glazing")).split("|Air|")]
    assert sum(map(len, solids)) == min(2 * len(panes), 4)
    for (thickness, conductivity, ratio), names in zip(panes, solids, strict=True):
        resistances = [float(materials[x][4]) / float(materials[x][14]) for x in names]
        assert sum(resistances) == pytest.approx(thickness / conductivity, rel=1e-6)
        (at,) = (i for i, x in enumerate(names) if float(materials[x][5]) == 0.5)
        depth = (sum(resistances[:at]) + resistances[at] / 2) / sum(resistances)
        assert depth == pytest.approx(1 - ratio if len(names) == 2 else 0.5, abs=6e-4)
    assert export(done.path, folder / "again.idf", panes=advice).path.read_bytes() == done.path.read_bytes()


def test_of_three_panes_the_one_that_carries_most_is_split(tmp_path):
    (found,) = export(saved(tmp_path, room("Clear, Air, Green 12 mm, Air, Clear")), tmp_path / "out.idf").constructions
    assert [pane.split for pane in found.panes] == [False, True, False]
    assert (0.9 < found.share < 1, "at most 4 panes" in found.reason) == (True, True)


def test_an_exported_model_is_not_corrected_twice(tmp_path):
    done = export(EXAMPLES / "room.idf", tmp_path / "out.idf")
    result = compare(done.path, "phoenix", tmp_path / "run", period=DAYS)
    assert (result.cosim, result.windows[0].method) == (result.builtin, "split")
    assert "already split" in (tmp_path / "run" / "report.html").read_text(encoding="utf-8").partition("</h1>")[0]
    (pane,) = inspect(done.path).constructions[0].panes
    assert pane.alpha == pytest.approx(1 - 0.326 - 0.05)
    assert pane.beta / pane.alpha == pytest.approx(done.constructions[0].panes[0].beta_over_alpha, abs=1e-4)
    other_names = done.path.read_text().replace("glazing-core weld", "Gas").replace(" part", " layer")
    assert not export(saved(tmp_path, other_names), tmp_path / "again.idf").changed


@pytest.mark.parametrize(
    ("mark", "encoding", "ends"),
    [
        (codecs.BOM_UTF8, "utf-8", ["\n"]),
        (b"", "cp1252", ["\r\n"]),
        (codecs.BOM_UTF16_LE, "utf-16-le", ["\r\n"]),
        (b"", "utf-8", ["\r\n", "\n", "\n"]),
    ],
)
def test_all_but_the_construction_keeps_its_bytes(tmp_path, mark, encoding, ends):
    lines = ROOM.replace("Green 12 mm", "Grün 12 mm").splitlines()
    text = "".join(line + ends[i % len(ends)] for i, line in enumerate(lines))
    (tmp_path / "model.idf").write_bytes(mark + text.encode(encoding))
    for _ in range(2):
        data = export(tmp_path / "model.idf", tmp_path / "out.idf").path.read_bytes()
    before, after = (part.encode(encoding) for part in text.split("Construction, Glazing, Grün 12 mm;"))
    assert data.startswith(mark + before)
    assert after in data
    assert "Grün 12 mm void part".encode(encoding) in data
    assert export(tmp_path / "model.idf", tmp_path / "out.idf", glazing=EXAMPLES / "clear-6.toml").changed


def test_only_an_untouched_export_is_overwritten(tmp_path):
    model, notes = saved(tmp_path, ROOM), saved(tmp_path, "mine", "notes.idf")
    edited = export(model, tmp_path / "edited.idf").path
    edited.write_text(edited.read_text().replace("Timestep, 6", "Timestep, 4"))
    (tmp_path / "hard.idf").hardlink_to(model)
    files = {path: path.read_bytes() for path in tmp_path.iterdir()}
    refusals = {
        model: "the model itself",
        tmp_path / "hard.idf": "the model itself",
        notes: "did not write it",
        edited: "edited since",
        tmp_path: "a folder",
        notes / "below.idf": "cannot write here",
        tmp_path / "other.epJSON": "own format",
    }
    for output, words in refusals.items():
        with pytest.raises(InputError, match=words):
            export(model, output)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == files


def test_an_interzone_window_keeps_whole_panes(tmp_path):
    inside = """Zone, Hall;
    Wall:Interzone, Partition, Slab, Room, , Hall, 0, 90, 1, 2, 0, 3, 2.5;
    Window:Interzone, Borrowed light, Glazing, Partition, Hall, 1, 0.5, 0.5, 1, 1;
    """
    done = export(saved(tmp_path, ROOM + inside), tmp_path / "out.idf")
    assert [x.method for x in done.windows] == ["split", None]
    assert layers_of(done.path, done.windows[1].construction) == ("Green 12 mm",)
    assert [(x.windows, x.share) for x in done.constructions] == [((WINDOW,), 1), (("Borrowed light",), 0)]


OLD_CONTROL = """WindowMaterial:SimpleGlazingSystem, Simple, 2.8, 0.4; Construction, Shaded, Simple, Fabric;
WindowProperty:ShadingControl, Control, InteriorShade, Shaded, AlwaysOn;"""


@pytest.mark.parametrize("glazing", [None, EXAMPLES / "green-12.toml"])
def test_a_control_of_version_8_9_follows_its_window(tmp_path, glazing):
    edits = {"25.2": "8.9", "Room, ,\n": "Room,\n", "autocalculate, , 1": "autocalculate, Control, , 1"}
    edits |= {"1, 1, , 12, 31, , Sunday": "1, 1, 12, 31, Sunday"}
    model = saved(tmp_path, room("Simple", extra=OLD_CONTROL, edits=edits))
    done = export(model, tmp_path / "out.idf", glazing=glazing)
    is_matched = "simple_glazing_replaced" in [note.code for note in done.notes]
    assert (done.version, is_matched) == ("8.9", glazing is None)
    if glazing is None:
        assert layers_of(done.path, "Shaded") == (*layers_of(done.path, "Glazing"), "Fabric")
    assert official(done.path, "phoenix", tmp_path / "run", DAYS).cooling_w.sum() > 0


@pytest.mark.parametrize("version", ["9.0", "9.1", "9.2", "9.5"])
def test_a_shaded_construction_is_found_however_its_field_is_spelt(tmp_path, version):
    control = shading("InteriorShade", "").replace("Shade, ,", "Shade, Shaded,")
    extra = "Construction, Shaded, Green 12 mm, Fabric;" + control
    model = saved(tmp_path, room("Green 12 mm", extra=extra, edits={"25.2": version, "Room, ,\n": "Room,\n"}))
    done = export(model, tmp_path / "out.idf")
    assert len(layers_of(done.path, "Glazing")) == 3
    assert layers_of(done.path, "Shaded") == (*layers_of(done.path, "Glazing"), "Fabric")
    assert fmu(model, tmp_path / "out.fmu").windows == (WINDOW,)


@needs_shared
@pytest.mark.parametrize("name", ["doe-house-slab-23.1", "honeybee-python-plugin-25.2", "designbuilder-old-8.1"])
def test_models_for_other_workflows_change_in_their_windows_alone(tmp_path, name):
    model = PUBLISHED / f"{name}.idf"
    if "slab" not in name:  # none of that model's surfaces uses its slab, so it does run here
        assert "`glazing export`" in " ".join(inspect(model, simple_glazing="keep").obstacles)
    done = export(model, tmp_path / "out.idf")
    assert all(x.method == "split" for x in done.windows)
    ours = ("construction", "windowmaterial:", "materialproperty:glazingspectraldata")
    assert [kind for kind in changed_kinds(model, done.path) if not kind.startswith(ours)] == []
    assert Model.read(done.path).version == Model.read(model).version


@needs_shared
def test_the_command_keeps_epjson_and_prints_its_report(tmp_path):
    model, output = MODELS / "SpectralAngularOpticalProperties_TableData.epJSON", tmp_path / "out.epJSON"
    report = json.loads(glazing_command("export", model, "-o", output, "--json").stdout)
    assert [(x["share"], x["reason"]) for x in report["constructions"]] == [(1, None)] * len(report["constructions"])
    before, after = (json.loads(path.read_text()) for path in (model, output))
    changed = {kind for kind in after if after[kind] != before.get(kind)}
    assert changed == {"Construction", "WindowMaterial:Glazing", "WindowMaterial:Gas"}
    assert "an unchanged copy" in glazing_command("export", output, "-o", tmp_path / "again.epJSON").stdout
