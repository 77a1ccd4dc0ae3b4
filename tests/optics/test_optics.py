import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import minimize

from glazing_core.glazing.panes import Spectrum, glass
from glazing_core.glazing.spectra import IS_INFRARED, SOLAR_ISO9845, VISIBLE_D65
from glazing_core.optics.averaged import Averages, structure_from_averages
from glazing_core.optics.depth import moment_excess
from glazing_core.optics.system import SpectralStack, StackLight
from glazing_core.rating import en673
from glazing_core.rating.standards import STANDARDS, rate_by_angle, rate_glazing
from validation.brute_force import alpha_and_beta, trace
from validation.build import laminate, panes, sheet, unit
from validation.papers import TABLE_1
from validation.public_data import EXAMPLES


@pytest.mark.parametrize("pane", TABLE_1)
def test_hermanns_table_1(pane):
    rating = rate_glazing(unit(sheet(*pane)), "iso9050")
    found = vars(rating.panes[0]) | vars(rating.exact) | {"tau": rating.tau}
    assert {key: found[key] for key in TABLE_1[pane]} == pytest.approx(TABLE_1[pane], abs=0.0007)


@pytest.mark.parametrize(
    ("alpha", "beta", "q_i"),
    [(0.152, 0.146, 0.038), (0.184, 0.028, 0.051), (0.494, 0.491, 0.123), (0.533, 0.025, 0.150)],
)
def test_hermanns_table_2(alpha, beta, q_i):
    light = StackLight(np.zeros(1), np.zeros(1), (np.array([[alpha], [beta]]),))
    thermal = en673.rate_thermally(unit(sheet("low-iron", 6)), light, 90, STANDARDS["iso9050"].films)
    assert thermal.q_i[0, 0] == pytest.approx(q_i, abs=0.001)


@given(st.lists(panes(), min_size=1, max_size=3), st.floats(0, 85))
def test_alpha_and_beta_agree_with_slicing_from_both_sides(stack, angle):
    rating = rate_glazing(unit(*stack), "iso9050", angle)
    tau, rho, heat = trace(stack, angle, SOLAR_ISO9845)
    turned = [pane.flipped() for pane in stack[::-1]]
    _, rho_back, heat_back = trace(turned, angle, SOLAR_ISO9845)
    assert (rating.tau, rating.rho_front, rating.rho_back) == pytest.approx((tau, rho, rho_back), abs=1e-5)
    for ours, pane, front, back in zip(rating.panes, stack, heat, heat_back[::-1], strict=True):
        alpha_back, beta_from_inside = alpha_and_beta(pane, back)
        assert (ours.alpha, ours.beta) == pytest.approx(alpha_and_beta(pane, front), abs=5e-5)
        assert (ours.alpha_back, ours.beta_back) == pytest.approx((alpha_back, alpha_back - beta_from_inside), abs=5e-5)


@given(st.lists(panes(), min_size=1, max_size=5), st.floats(0, 90))
def test_energy_is_conserved_for_beam_and_diffuse_light(stack, angle):
    optics = SpectralStack(unit(*stack), np.cos(np.radians([angle])))
    lights = [optics.beam(SOLAR_ISO9845), optics.beam_from_room(SOLAR_ISO9845)]
    for light in [*lights, *(optics.diffuse(SOLAR_ISO9845, from_room=side) for side in (False, True))]:
        assert light.transmitted + light.reflected + sum(x[0] for x in light.absorbed) == pytest.approx(1, abs=1e-8)
        assert all(-1e-12 <= beta <= alpha + 1e-12 for alpha, beta in light.absorbed)


def test_diffuse_light_is_the_beam_averaged_over_the_hemisphere():
    stack = [sheet("green", 12), laminate()]
    angles = np.arange(0.5, 90)
    weights = np.sin(np.radians(2 * angles)) / np.sin(np.radians(2 * angles)).sum()
    traced = [trace(stack, angle, SOLAR_ISO9845, slices=100) for angle in angles]
    light = SpectralStack(unit(*stack), np.ones(1)).diffuse(SOLAR_ISO9845)
    assert light.transmitted[0] == pytest.approx(weights @ [x[0] for x in traced], abs=2e-4)
    assert light.absorbed[0][:, 0] == pytest.approx(
        weights @ [alpha_and_beta(stack[0], x[2][0]) for x in traced], abs=2e-4
    )


@pytest.mark.parametrize("depth", [0, 1e-9, 1e-4, 0.0099, 0.0101, 1, 30, 800])
def test_moment_holds_from_clear_to_opaque(depth):
    exact = quad(lambda x: depth * np.exp(-depth * x) * (0.5 - x), 0, 1, epsabs=1e-15, points=[1e-3, 1e-2])[0]
    assert moment_excess(np.array([depth], float))[0] == pytest.approx(exact, rel=1e-6, abs=1e-16)


def test_opaque_coating_on_outer_face_gives_beta_equal_alpha():
    (pane,) = rate_glazing(unit(sheet("clear", 6, front=Spectrum.grey(0, 0.3, 0.1)))).panes
    assert (pane.alpha, pane.beta) == pytest.approx((0.7, 0.7))


@pytest.mark.parametrize("standard", STANDARDS)
def test_a_table_of_angles_equals_single_ratings(standard):
    glazing = unit(laminate(), sheet("clear", 4))
    for row in rate_by_angle(glazing, [0, 50, 90], standard):
        single = rate_glazing(glazing, standard, row.angle_deg)
        assert (row.exact.g, row.isothermal.g, row.panes[1].beta) == pytest.approx(
            (single.exact.g, single.isothermal.g, single.panes[1].beta), abs=1e-5
        )


@given(st.floats(0.001, 0.9), st.floats(0.02, 0.09), st.floats(0.5, 2))
def test_no_spectrum_fits_a_panes_averages_better_than_the_one_found(t, r, visible_over_solar):
    target = np.array([t, min(t * visible_over_solar, 0.9), r])

    def misfit(face, depth):
        passed = np.exp(-depth)
        through = (1 - face) ** 2 * passed / (1 - (face * passed) ** 2)
        averages = [through @ SOLAR_ISO9845, through @ VISIBLE_D65, face * (1 + passed * through) @ SOLAR_ISO9845]
        return (((averages - target) / np.maximum(target, 0.01)) ** 2).sum()

    (ply,) = structure_from_averages(Averages((t, r, r), (target[1], r, r), 0.006, 0.84, 0.84), "none").plies
    iron, colourant = glass("green", 0.006).optical_depth, 0.5 + 0.5 * ~IS_INFRARED
    peer = minimize(
        lambda x: misfit(x[2], x[0] * iron + x[1] * colourant), [1, 1, r], bounds=[(0, 30)] * 2 + [(0, 0.9)]
    )
    assert misfit(((ply.index - 1) / (ply.index + 1)) ** 2, ply.optical_depth) <= peer.fun + 2e-8


def test_ordinary_glass_is_fitted_without_importing_scipy():
    code = "import sys, glazing_core; glazing_core.inspect(sys.argv[1]); print('scipy.optimize' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code, EXAMPLES / "office.idf"], text=True).strip() == "False"
