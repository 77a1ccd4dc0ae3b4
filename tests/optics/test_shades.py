from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from glazing_core.glazing.shades import Sheet
from glazing_core.optics.array import ArrayLayer, solve_array
from glazing_core.optics.layers import Response
from glazing_core.optics.shades import beam_scatter, diffuse_sheet
from glazing_core.rating.standards import rate_glazing
from validation.build import BLIND, FABRIC, SCREEN, SUMMER, bank, read, set_inputs, sheet, unit


def layer(*, r_bb, r_bd, r_dd, t_bb, t_bd, t_dd):
    """Each pair is front, back."""

    def response(t, r, scattered=(0, 0)):
        return Response(*np.array([*t, *r]), *(np.array([1 - t[i] - r[i] - scattered[i]]) for i in (0, 1)))

    beam = response(t_bb, r_bb, np.add(r_bd, t_bd))
    return ArrayLayer(beam, response((t_dd, t_dd), r_dd), t_bd[0], r_bd[0], t_bd[1], r_bd[1])


# Wright and Kotey, table 1.
NONE = (0, 0)
INSECT_SCREEN = layer(
    r_bb=NONE, r_bd=(0.052, 0.052), r_dd=(0.059, 0.059), t_bb=(0.75, 0.75), t_bd=(0.076, 0.076), t_dd=0.65
)
GLASS = layer(r_bb=(0.08, 0.08), r_bd=NONE, r_dd=(0.14, 0.14), t_bb=(0.83, 0.83), t_bd=NONE, t_dd=0.76)
VENETIAN = layer(
    r_bb=(0.021, 0.008), r_bd=(0.499, 0.479), r_dd=(0.428, 0.478), t_bb=(0.019, 0.154), t_bd=(0.206, 0.196), t_dd=0.384
)
ROOM = layer(r_bb=(0.048, 0), r_bd=(0.002, 0), r_dd=(0.06, 0), t_bb=NONE, t_bd=NONE, t_dd=0)


@pytest.mark.parametrize(
    ("layers", "percent"),
    [
        ([INSECT_SCREEN, GLASS, GLASS, VENETIAN, ROOM], [21.5, 10.6, 9.7, 15.0, 16.1, 27.2]),
        ([GLASS, GLASS, VENETIAN, ROOM], [12.8, 11.9, 18.7, 19.0, 37.6]),
    ],
)
def test_wright_and_kotey_examples(layers, percent):
    outcome = solve_array(layers, beam=600, diffuse=75)
    assert np.array([*np.concatenate(outcome.absorbed), outcome.outdoors]) / 6.75 == pytest.approx(percent, abs=0.1)


def test_layers_that_reflect_nothing_are_solved():
    dull = layer(r_bb=NONE, r_bd=NONE, r_dd=NONE, t_bb=(0.5, 0.5), t_bd=NONE, t_dd=0.5)
    outcome = solve_array([dull, dull], beam=1, indoor=8)
    assert np.concatenate(outcome.absorbed) == pytest.approx([0.5 + 2, 0.25 + 4])


@given(st.floats(0, 180), st.floats(-1.5, 1.5), st.floats(0, 0.5))
def test_slats_that_absorb_nothing_lose_no_light(slat_angle, profile, t):
    blind, white = replace(BLIND, slat_angle_deg=slat_angle), Sheet(t, 1 - t - 1e-9, 1 - t - 1e-9)
    assert sum(beam_scatter(blind, white, np.ones(1), np.array([profile])))[0] == pytest.approx(1, abs=2e-3)
    diffuse = diffuse_sheet(blind, white)
    assert diffuse.t + diffuse.r_front == pytest.approx(1, abs=2e-3)


def test_black_open_slats_pass_what_geometry_allows():
    blind, black = replace(BLIND, slat_angle_deg=90), Sheet(0, 0, 0)
    direct = beam_scatter(blind, black, np.ones(1), np.radians([0, 20, 60])).direct
    assert direct == pytest.approx([1, 1 - 1.25 * np.tan(np.radians(20)), 0], abs=1e-3)
    assert diffuse_sheet(blind, black).t == pytest.approx(np.hypot(1.25, 1) - 1.25, abs=1e-3)  # crossed strings


def test_screen_passes_its_open_area():
    assert beam_scatter(SCREEN, SCREEN.solar, np.ones(1), np.zeros(1)).direct[0] == pytest.approx(0.8**2)


@pytest.mark.parametrize("shade", [FABRIC, SCREEN, BLIND], ids=lambda shade: shade.name)
@pytest.mark.parametrize("place", [0, 1, 2], ids=["outside", "between", "inside"])
def test_shaded_glazing_conserves_light_and_heat(shade, place):
    layers = [sheet("green", 8), sheet("clear", 4)]
    layers.insert(place, shade)
    rating = rate_glazing(unit(*layers), "iso9050", 30)
    absorbed = sum(x.alpha for x in (*rating.panes, *rating.shades))
    assert rating.tau + rating.rho_front + absorbed == pytest.approx(1, abs=1e-6)
    angle = np.radians(30)
    window = bank(unit(*layers), **SUMMER, beam_irradiance=700, incidence_angle=angle, profile_angle=angle)
    inner, outer, transmitted = read(window, "inner_heat_flux", "outer_heat_flux", "transmitted_solar")
    assert (inner - outer, transmitted) == pytest.approx((700 * absorbed, 700 * rating.tau), abs=1e-2)


def test_light_sent_back_by_a_shade_is_absorbed_nearer_the_inner_face():
    (bare,), (shaded,) = (rate_glazing(unit(sheet("grey", 10), *more)).panes for more in ([], [FABRIC]))
    assert shaded.alpha > bare.alpha + 0.05
    assert (shaded.beta - bare.beta) / (shaded.alpha - bare.alpha) < 0.45


def test_state_and_slat_angle_inputs_give_those_glazings():
    sun = SUMMER | {"beam_irradiance": 600, "incidence_angle": 0.5, "profile_angle": 0.5}
    window = bank(unit(sheet("green", 8), BLIND), **sun)
    others = {
        "slat_angle": unit(sheet("green", 8), replace(BLIND, slat_angle_deg=120, is_movable=False)),
        "shade_state": unit(sheet("green", 8)),
    }
    for name, value in (("slat_angle", np.radians(120)), ("shade_state", 0)):
        set_inputs(window, **{name: value})
        window.step(600)
        assert read(window, "inner_heat_flux") == pytest.approx(
            read(bank(others[name], **sun), "inner_heat_flux"), abs=1e-3
        )
