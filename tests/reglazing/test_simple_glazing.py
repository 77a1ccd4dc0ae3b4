"""Simple glazing gets real panes, in both runs."""

import json

import pytest

from glazing_core import InputError, compare, inspect, run
from validation.build import glazing_command, saved
from validation.oracle import WINDOW, plain_energyplus, read_eso, room, shading

DAYS = (7, 1, 7, 3)
SIMPLE = "WindowMaterial:SimpleGlazingSystem, Code window, 2.7, 0.45, 0.5;"
SIDE_WINDOW = "Construction, Layered, Clear; Window, Side, Layered, East wall, , 1, 0.5, 1, 1, 1;"
DRAWN = "Surface Shading Device Is On Time Fraction"


def simple_room(extra="", **options):
    return room("Code window", period=DAYS, extra=SIMPLE + extra, **options)


def test_a_model_with_only_simple_glazing_is_matched_and_told_so(tmp_path):
    model = saved(tmp_path, simple_room("Output:Constructions, Constructions;"))
    done = glazing_command("compare", model, "-w", "phoenix", "-d", tmp_path / "out")
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    (match,) = summary["simple_glazing"]
    assert match["stated"] == {"u_w_m2k": 2.7, "shgc": 0.45, "tau_visible": 0.5}
    assert all(
        words in done.stdout
        for words in (match["build_up"], "will differ from those of your own model", "stated: 2.70")
    )
    assert summary["windows"][0]["closure_rms_k"] < 0.15
    for name in ("builtin", "cosim"):
        rows = (tmp_path / "out" / name / "eplusout.eio").read_text().splitlines()
        rated = next(row for row in rows if row.startswith(" WindowConstruction,GLAZING,")).split(",")
        assert float(rated[5]) == pytest.approx(2.7, rel=0.03)
        assert float(rated[-3]) == pytest.approx(0.45, abs=0.01)
        assert float(rated[-1]) == pytest.approx(0.5, abs=0.03)


def test_frames_and_shades_stay(tmp_path):
    extra = shading("InteriorShade", "", "OnIfHighSolarOnWindow", 100).replace(
        "InteriorShade, ,", "InteriorShade, Shaded,"
    )
    extra += f"Construction, Shaded, Code window, Fabric; Output:Variable, {WINDOW}, {DRAWN}, Hourly;"
    extra += f"Output:Variable, {WINDOW}, Surface Window Frame Inside Temperature, Hourly;"
    text = simple_room(extra, framed=True)
    result = run(saved(tmp_path, text), "phoenix", tmp_path / "out")
    ours, own = read_eso(tmp_path / "out"), plain_energyplus(text, "phoenix", tmp_path / "plain")
    assert 0.2 < own[DRAWN].mean() < 0.8
    assert ours[DRAWN] == pytest.approx(own[DRAWN])
    assert ours["Surface Window Frame Inside Temperature"] == pytest.approx(
        own["Surface Window Frame Inside Temperature"], abs=3
    )
    assert result.windows[0].closure_rms_k < 0.15


def test_it_is_kept_with_a_hint_where_another_window_has_panes(tmp_path):
    model = saved(tmp_path, simple_room(SIDE_WINDOW))
    kept, matched = (run(model, "phoenix", tmp_path / str(x), simple_glazing=x) for x in (None, "Match"))
    assert [[x.coupled for x in result.windows] for result in (kept, matched)] == [[False, True], [True, True]]
    assert "--simple-glazing match" in " ".join(kept.assumptions)


def test_keep_leaves_nothing_to_compare(tmp_path):
    with pytest.raises(InputError, match="--simple-glazing match"):
        compare(saved(tmp_path, simple_room()), "phoenix", tmp_path / "out", simple_glazing="keep")


def test_inspect_shows_the_models_own_glazing_and_its_match(tmp_path):
    found = inspect(saved(tmp_path, simple_room()))
    assert (found.obstacles, found.windows[0].coupled, found.simple_glazing[0].windows) == ((), False, 1)


def test_an_interzone_window_of_the_same_construction_stays_simple(tmp_path):
    extra = """
    Zone, Next;
    Wall:Interzone, Party wall, Slab, Room, , Next, 90, 90, 5.9, 0, 0, 5, 3;
    Window:Interzone, Hatch, Glazing, Party wall, Next, 1, 1, 1, 1, 1;
    Floor:Adiabatic, Next floor, Slab, Next, , 0, 180, 12, 5, 0, 6, 5;
    """
    result = run(saved(tmp_path, simple_room(extra)), "phoenix", tmp_path / "out")
    assert {x.name: x.construction for x in result.windows} == {WINDOW: "Glazing", "Hatch": "Glazing as stated"}


def test_a_range_that_hardly_matters_throughout_leaves_only_the_sign_open(tmp_path):
    small = simple_room(edits={"5.8, 0, 0.25,  5.8,": "0.6, 0, 0.25,  0.6,"})
    result = compare(saved(tmp_path, small), "phoenix", tmp_path / "out")
    low, high = (100 * kwh / result.builtin.cooling_kwh for kwh in result.effect_range.cooling_kwh)
    assert -0.5 < low < 0 < high < 0.5
    assert ("even the sign is open" in result.verdict, "not certain" in result.verdict) == (True, False)
