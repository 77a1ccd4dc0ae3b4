"""A WindowMaterial:Glazing is asked what it is, before it is corrected."""

import pytest

from glazing_core import InputError, compare, export, inspect, rate, run
from validation.build import saved
from validation.oracle import HOURLY, WINDOW, plain_energyplus, room, shading
from validation.public_data import EXAMPLES

JULY = (7, 5, 7, 6)


def glass(mm, k, solar=(0.33, 0.06, 0.06), visible=(0.44, 0.06, 0.06), emissivities=(0.84, 0.84)):
    numbers = ", ".join(map(str, (mm / 1e3, *solar, *visible, 0, *emissivities, k)))
    return f"WindowMaterial:Glazing, Layer, SpectralAverage, , {numbers};"


def theoretical(k, mm=3):
    return glass(mm, k, (0.2325, 0.7175, 0), (0.3192, 0.6308, 0), (0.9, 0.9))


def inspected(folder, material, layers="Layer", **options):
    return inspect(saved(folder, room(layers, extra=material)), **options)


def pane_of(folder, material):
    return inspected(folder, material).constructions[0].panes[0]


def codes(result):
    return {note.code for note in result.notes}


@pytest.mark.parametrize(
    "material", [theoretical(0.0133), theoretical(2.1073), theoretical(0.2, mm=9), glass(3, 0.05), glass(6, 0.02)]
)
def test_a_layer_with_the_numbers_of_no_material_gets_no_beta(tmp_path, material):
    found = inspected(tmp_path, material, simple_glazing="keep")
    assert (found.windows[0].reason_code, found.constructions[0].panes, found.outlook) == ("stand_in_pane", (), None)


@pytest.mark.parametrize(
    ("mm", "k"), [(3, 0.9), (0.5, 0.14), (3, 0.19), (6, 0.052), (16, 0.06), (25, 0.02), (70, 0.022)], ids=str
)
def test_glass_films_plastics_and_insulating_panels_are_real(tmp_path, mm, k):
    found = inspected(tmp_path, glass(mm, k), simple_glazing="keep")
    assert found.windows[0].coupled
    assert ("insulating_panel" in codes(found)) == (k < 0.1)


def test_a_stand_in_is_matched_by_energyplus_own_rating_of_it(tmp_path):
    text = room("Layer", period=JULY, extra=theoretical(0.0133) + "Output:Constructions, Constructions;")
    plain_energyplus(text, "phoenix", tmp_path / "plain", HOURLY)
    rows = (tmp_path / "plain" / "eplusout.eio").read_text().splitlines()
    rated = next(row for row in rows if row.startswith(" WindowConstruction,GLAZING,")).split(",")
    result = compare(saved(tmp_path, text), "phoenix", tmp_path / "out")
    (match,) = result.simple_glazing
    assert list(vars(match.stated).values()) == pytest.approx([float(rated[i]) for i in (5, -3, -1)], abs=0.004)
    assert match.is_close
    assert "which have no real panes" in result.verdict


def test_the_panes_file_has_the_last_word(tmp_path):
    real, stand_in = (saved(tmp_path, f"[Layer]\nstand_in = {x}\n", f"{x}.toml") for x in ("false", "true"))
    assert inspected(tmp_path, glass(3, 0.05), panes=real).windows[0].coupled
    assert inspected(tmp_path, glass(24, 0.06), panes=stand_in).windows[0].reason_code == "stand_in_pane"


def test_a_stand_in_among_real_panes_keeps_the_built_in_model(tmp_path):
    found = inspected(tmp_path, theoretical(0.0133), "Layer, Air, Clear")
    pane = found.constructions[0].panes[0]
    assert pane.beta == pytest.approx(pane.alpha / 2)
    assert "stand_in_pane" in codes(found)


def test_a_reflectance_left_at_zero_is_no_coating(tmp_path):
    whole, *blank = (
        pane_of(tmp_path, glass(3, 1, (0.837, 0.075, solar), (0.898, 0.081, visible)))
        for solar, visible in ((0.075, 0.081), (0, 0), (0.075, 0))
    )
    for pane in blank:
        assert (pane.basis, pane.beta_range) == (whole.basis, None)
        assert pane.beta / pane.alpha == pytest.approx(whole.beta / whole.alpha, abs=1e-4)


def test_a_mirror_that_is_alike_from_both_sides_has_a_range_on_both_sides_of_half(tmp_path):
    pane = pane_of(tmp_path, glass(6, 1, (0.2, 0.3, 0.3), (0.2, 0.3, 0.3)))
    assert pane.beta_range[0] < pane.alpha / 2 < pane.beta_range[1]


@pytest.mark.parametrize(
    ("mm", "k", "is_laminate"),
    [
        (12.76, 0.82, True),
        (12.38, 0.899, True),
        (6.38, 0.82, True),
        (12, 0.9, False),
        (19, 0.999, False),
        (6, 0.96, False),
    ],
)
def test_the_conductivity_shows_an_interlayer(tmp_path, mm, k, is_laminate):
    pane = pane_of(tmp_path, glass(mm, k, (0.41, 0.05, 0.05), (0.68, 0.06, 0.06)))
    assert (pane.beta_range is not None) == is_laminate == ("interlayer" in pane.basis)


def test_the_range_of_a_laminate_that_lost_its_plies_holds_its_true_effect(tmp_path):
    laminate = EXAMPLES / "green-laminate.toml"
    true = compare(saved(tmp_path, room("Clear", period=JULY)), "phoenix", tmp_path / "true", glazing=laminate)
    lost = compare(true.directory / "builtin" / "in.idf", "phoenix", tmp_path / "lost")
    low, high = lost.effect_range.cooling_kwh
    assert low < true.cosim.cooling_kwh - true.builtin.cooling_kwh < 0 < high
    assert "but this is not certain" in lost.verdict
    assert "even the sign is open" in lost.verdict
    averaged = pane_of(tmp_path, glass(12.76, 0.82, (0.41, 0.05, 0.05), (0.68, 0.06, 0.06)))
    (exact,) = rate(laminate).panes
    assert averaged.beta_range[0] / averaged.alpha < exact.beta / exact.alpha < averaged.beta_range[1] / averaged.alpha


def test_an_aerogel_panel_gets_all_that_its_export_gives_in_plain_energyplus(tmp_path):
    aerogel = glass(70, 0.022, (0.15, 0.2, 0.2), (0.2, 0.2, 0.2), (0.9, 0.9))
    model = saved(tmp_path, room("Layer", period=(1, 10, 1, 11), extra=aerogel, edits={"Sunday": "Thursday"}))
    result = compare(model, "phoenix", tmp_path / "out")
    split = plain_energyplus(export(model, tmp_path / "split.idf").path.read_text(), "phoenix", tmp_path / "p", HOURLY)
    assert result.cosim.cooling_kwh == pytest.approx(split[HOURLY[0][1]].sum() / 1e3, rel=1e-6)
    assert result.cosim.cooling_kwh == pytest.approx(41.51, abs=0.01)
    assert (result.windows[0].method, "offset_limited" in codes(result)) == ("split", False)


def test_a_shade_in_millimetres_runs_as_in_plain_energyplus_with_a_note(tmp_path):
    extra = "WindowMaterial:Shade, Roller, 0.1, 0.2, 0.1, 0.2, 0.9, 0, 3, 0.2;" + shading("InteriorShade", "Roller")
    result = run(saved(tmp_path, room("Green 12 mm", period=JULY, extra=extra)), "phoenix", tmp_path / "out")
    assert result.windows[0].closure_rms_k < 0.05
    assert ("odd_thickness", "Roller") in {(x.code, x.subject) for x in result.notes}


@pytest.mark.parametrize(
    ("layers", "material", "code"),
    [
        ("Layer", glass(6000, 1), "odd_thickness"),
        ("Clear, Wide, Clear", "WindowMaterial:Gas, Wide, Air, 12;", "odd_thickness"),
        ("Clear, Void, Clear", "WindowMaterial:Gap, Void, 0.0002, Air, 0.1;", "layer_not_modelled"),
    ],
)
def test_a_layer_that_energyplus_takes_and_we_cannot_leaves_its_window_with_the_reason(
    tmp_path, layers, material, code
):
    assert inspected(tmp_path, material, layers).windows[0].reason_code == code


def test_names_that_differ_in_the_case_of_an_accented_letter_are_two_names(tmp_path):
    extra = "Construction, Ä, Green 12 mm; Construction, ä, Clear;"
    text = room("Clear", extra=extra, edits={f"{WINDOW}, Window, Glazing": f"{WINDOW}, Window, ä"})
    found = inspect(saved(tmp_path, text))
    assert (found.obstacles, found.windows[0].construction) == ((), "ä")


def test_a_layer_that_is_defined_as_something_else_is_not_called_unknown(tmp_path):
    with pytest.raises(InputError, match="'Concrete' is a Material, and a window material is needed"):
        inspected(tmp_path, "", "Clear, Air, Concrete")
