"""The edge inside the frame, against a closed form and against finite elements."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from glazing_core.facade_study.edge import EdgeModel
from glazing_core.facade_study.frames import FRAMES, GASKET, GASKET_M, Frame, Material
from validation.build import panes, sheet, unit
from validation.edge_section import GLAZINGS, against_finite_elements

_FOIL = Material(1e-3, 1)
GASKETS_ALONE = Frame("", _FOIL, 1e-9, Material(1e-9, 1))


def weather(air_c, room_c, convection, steps=1):
    kelvin = {"outdoor_air_temperature": air_c, "outdoor_radiant_temperature": air_c, "indoor_air_temperature": room_c}
    inputs = {name: x + 273.15 for name, x in kelvin.items()}
    inputs |= {"outdoor_convection_coefficient": convection, "diffuse_irradiance": 0}
    return {name: np.full(steps, float(x)) for name, x in inputs.items()}


@pytest.mark.parametrize(("mm", "cover_m"), [(4, 0.01), (6, 0.015), (12, 0.04)])
def test_a_steady_edge_is_that_of_a_fin_in_two_parts(mm, cover_m):
    """One part is in the sun and runs on for ever, and the other is covered and ends at the edge."""
    along, half, radiation = mm / 1e3, mm / 2e3, 4 * 5.67e-8 * 290**3 * 0.84
    exposed = sum(1 / (1 / (h + radiation) + half) for h in (80, 3))
    outdoors, room = (1 / (1 / (h + 5) + GASKET_M / GASKET.conductivity_w_mk + half) for h in (80, 3))
    far_c, frame_c = 50, (outdoors * -10 + room * 20) / (outdoors + room)
    m_exposed, m_covered = np.sqrt(exposed / along), np.sqrt((outdoors + room) / along)
    divisor = np.cosh(m_covered * cover_m) + m_covered / m_exposed * np.sinh(m_covered * cover_m)
    model = EdgeModel(unit(sheet("clear", mm)), 90, GASKETS_ALONE, cover_m, weather(-10, 20, 80))
    edge_c = model.edges_c(np.array([[far_c]]), stores_heat=False).item()
    assert far_c - edge_c == pytest.approx((far_c - frame_c) * (1 - 1 / divisor), rel=0.01)


@pytest.mark.parametrize(
    ("name", "frame"),
    [x if x == ("single", "masonry") else pytest.param(*x, marks=pytest.mark.slow) for x in product(GLAZINGS, FRAMES)],
)
def test_the_edge_follows_finite_elements_through_two_winter_days(name, frame):
    largest_k, _, worst_error_k = against_finite_elements(name, frame)
    assert largest_k > 10
    assert worst_error_k < max(1, 0.05 * largest_k)


@given(panes(), panes(), st.sampled_from(list(FRAMES.values())), st.floats(0.001, 0.15), st.floats(0, 60))
def test_an_edge_lies_between_its_surroundings_and_settles_where_the_steady_one_is(outer, inner, frame, cover_m, wind):
    model = EdgeModel(unit(outer, inner), 90, frame, cover_m, weather(0, 20, wind, 600))
    centres_c = np.array([[0.0] + [60] * 599, [20.0] + [35] * 599])
    transient, steady = (model.edges_c(centres_c, stores_heat=x) for x in (True, False))
    assert -1e-6 <= transient.min() <= transient.max() <= 60
    assert transient[:, -1] == pytest.approx(steady[:, -1], abs=0.01)
