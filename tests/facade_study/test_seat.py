import json

import numpy as np
import pytest

from glazing_core import facade
from glazing_core.facade_study.boundary import Placement
from glazing_core.facade_study.seat import Seat
from glazing_core.facade_study.solarcal import radiant_rise_k
from glazing_core.facade_study.sun import Sunlight
from tests.marks import needs_shared
from validation.public_data import DATA, EXAMPLES


@needs_shared
def test_solarcal_meets_the_reference_cases():
    """They take the diffuse sun to be a fifth of the direct."""
    cases = json.loads((DATA / "comfort" / "ts_solar_gain.json").read_bytes())["data"]
    assert len(cases) == 27
    for case in cases:
        altitude, bearing, direct, passed, sky_view, sunlit, absorptance, posture = case["inputs"].values()
        rise_k = radiant_rise_k(
            altitude_deg=altitude,
            bearing_deg=bearing,
            direct_w_m2=passed * direct,
            diffuse_w_m2=passed * direct / 5,
            sky_view=sky_view,
            sunlit_share=sunlit,
            absorptance=absorptance,
            posture=posture.replace("sitting", "seated"),
        )
        assert rise_k == pytest.approx(case["outputs"]["delta_mrt"], abs=0.051)


@pytest.mark.parametrize(("tilt", "low", "high"), [(90, 0.2, 1.7), (0, -0.75, 0.75)])
def test_the_view_factors_are_those_of_random_rays(tilt, low, high):
    rays = np.random.default_rng(0).normal(size=(3, 400_000))
    outward, up, aside = rays / np.linalg.norm(rays, axis=0)
    reach = 1.2 / outward
    hits = (outward > 0) & (low < reach * up) & (reach * up < high) & (abs(reach * aside) < 1)
    assert Seat(2, 1.5, 1.2).view_factors(tilt) == pytest.approx((hits.mean(), 4 * (hits * outward).mean()), rel=0.02)


def test_the_sun_reaches_the_part_of_the_body_that_sees_it_through_the_window():
    """The window goes from 0.8 to 1.8 m, and the body from the floor to 1.2 m."""
    heights = np.arctan([0.2, 0.8, 1.2, 1.9])
    sun = Sunlight(*[heights] * 2, np.array([np.cos(heights), np.sin(heights), 0 * heights]), *[heights] * 3)
    wall = Placement(azimuth_deg=180, tilt_deg=90, room_c=22, ground_reflectance=0.2, shade_above_w_m2=None)
    assert Seat(2, 1, 1).sunlit_share(sun, wall) == pytest.approx([0.6 / 1.2, 1 / 1.2, 0.6 / 1.2, 0])


def test_a_fabric_keeps_the_sun_off_the_seat_and_a_far_seat_feels_nothing():
    glass, day = {"glass": "clear", "thickness_mm": 6}, {"weather": "denver", "azimuth": 180, "period": "01-16/01-16"}
    fabric = [{"gas": "air", "thickness_mm": 50}, {"shade": "fabric", "transmittance": 0.05, "reflectance": 0.6}]
    bare, shaded = (facade({"layers": [glass, *more]}, **day).seat for more in ([], fabric))
    assert bare.warmest_radiant_c - bare.warmest_longwave_c > 10 * (
        shaded.warmest_radiant_c - shaded.warmest_longwave_c
    )
    far = facade(EXAMPLES / "clear-6.toml", seat_distance_m=40, **day).seat
    assert (far.warmest_radiant_c, far.cool_asymmetry_k) == pytest.approx((22, 0), abs=0.15)
