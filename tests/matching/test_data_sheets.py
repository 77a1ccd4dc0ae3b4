"""A maker's data sheet as a glazing."""

import tomllib
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from glazing_core import InputError, compare, rate
from glazing_core.matching.catalogue import FILLS, BuildUp
from glazing_core.matching.coatings import SILVERS
from glazing_core.matching.sheets import inner_sheet
from glazing_core.rating.standards import rate_glazing
from tests.marks import needs_shared
from validation.data_sheets import LAYOUTS, PRODUCTS, refit
from validation.public_data import EXAMPLES

SHEET = tomllib.loads((EXAMPLES / "data-sheet.toml").read_text())


def stating(**figures):
    return SHEET | {"stated": SHEET["stated"] | figures}


def test_the_example_is_met_and_the_result_says_what_was_fitted():
    rating = rate(EXAMPLES / "data-sheet.toml", standard="en410")
    assert (rating.isothermal.g, rating.tau_visible) == pytest.approx((0.28, 0.60), abs=0.001)
    assert rating.u_w_m2k == pytest.approx(1.0, abs=0.05)
    sheet, outer = rating.data_sheet, rating.panes[0]
    assert sheet.fitted == {"u_w_m2k": rating.u_w_m2k, "g": rating.isothermal.g, "tau_visible": rating.tau_visible}
    assert "triple-silver low-e coating on face 2" in sheet.changes[0]
    assert outer.alpha_range[0] < outer.alpha < outer.alpha_range[1]
    assert f"add `{sheet.narrowed_by}` to [stated]" in str(rating)


def test_the_figure_that_is_advised_does_narrow_the_range():
    first = rate(SHEET, standard="en410")
    advised = first.data_sheet.narrowed_by
    second = rate(stating(**{advised: round(getattr(first, advised), 2)}), standard="en410")
    (low, high), (new_low, new_high) = (x.panes[0].alpha_range for x in (first, second))
    assert new_high - new_low < (high - low) / 3


def test_it_runs_in_a_model_with_its_notes_and_the_range_of_its_beta(tmp_path):
    result = compare(EXAMPLES / "room.idf", "phoenix", tmp_path, glazing=SHEET, period="12-01/12-02")
    assert (result.windows[0].method, result.effect_range is None) == ("fmu", False)
    assert "g 0.280 (stated 0.28)" in next(note.text for note in result.notes if note.code == "data_sheet")


def test_a_blind_is_left_out_of_the_fit_and_stays_in_the_glazing():
    blind = {"shade": "blind", "reflectance": 0.7, "slat_width_mm": 25, "spacing_mm": 20}
    shaded = rate(SHEET | {"layers": [*SHEET["layers"], {"gas": "air", "thickness_mm": 50}, blind]})
    assert (shaded.data_sheet.fitted, len(shaded.shades)) == (rate(SHEET).data_sheet.fitted, 1)


@settings(max_examples=6)
@given(st.sampled_from(SILVERS), st.sampled_from(FILLS), st.sampled_from(["nfrc", "en410", "iso9050"]))
def test_the_sheet_of_any_catalogue_unit_is_met(coating, fill, standard):
    unit = BuildUp((inner_sheet("clear", 6, back=coating), inner_sheet("clear", 4)), fill).glazing()
    true = rate_glazing(unit, standard)
    stated = {"g": getattr(true, true.prescribed).g, "tau_visible": true.tau_visible, "u_w_m2k": true.u_w_m2k}
    gas = {"gas": {gas.name: share for gas, share in fill.gap.gases}, "thickness_mm": fill.gap.thickness_m * 1e3}
    layers = [{"glass": "clear", "thickness_mm": 6}, gas, {"glass": "clear", "thickness_mm": 4}]
    fitted = rate({"layers": layers, "stated": stated | {"standard": standard, "coated_faces": [2]}}, standard=standard)
    assert fitted.data_sheet.fitted == pytest.approx(stated, abs=0.003)
    assert fitted.panes[0].alpha_range[0] <= true.panes[0].alpha <= fitted.panes[0].alpha_range[1]


@pytest.mark.parametrize(
    ("figures", "said"),
    [
        ({"g": 0.15}, "has `g` = 0.15 together with"),
        ({"g": 0.75}, "has `g` = 0.75 together with"),
        ({"tau_visible": 0.9}, "has `tau_visible` = 0.9 together with"),
        ({"tau": 0.1}, "has `tau` = 0.1 together with"),
        ({"rho_front": 0.65}, "has `rho_front` = 0.65 together with"),
        ({"tau": 0.3}, "`tau` is more than `g`"),
        ({"g": 28}, "Write 0.28 for 28 %"),
        ({"u_w_m2k": 0.5}, "`u_w_m2k` is 0.5, but the centre of this build-up can have only 1.0"),
        ({"u_w_m2k": 0.19}, "If it is in Btu/h·ft²·°F, write 1.08"),
        ({"coated_faces": []}, "can have only 2.5"),
        ({"coated_faces": [6]}, "the faces are 1 to 4"),
        ({"coated_faces": [2, 2]}, "different whole numbers"),
        ({"shgc": 0.3}, "unknown key 'shgc'"),
    ],
)
def test_a_figure_that_no_real_glass_has_is_named(figures, said):
    with pytest.raises(InputError) as refusal:
        rate(stating(**figures))
    assert said in str(refusal.value)


@needs_shared
@pytest.mark.slow
def test_measured_products_come_back_from_their_data_sheets():
    units = list(product(PRODUCTS, LAYOUTS, ("en410", "nfrc")))
    few, more = ([refit(*unit, with_solar_figures=flag) for unit in units] for flag in (False, True))
    assert max(max(abs(x.g), abs(x.tau_visible), abs(x.u_w_m2k) / 10) for x in few + more) <= 0.005
    assert max(abs(x.alpha) for x in more) <= 0.03
    assert sum(x.is_in_range for x in few) >= 0.9 * len(few)
