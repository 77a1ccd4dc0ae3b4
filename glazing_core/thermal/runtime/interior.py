"""The temperature inside a pane: a straight line between its faces, and the bulge that absorbed light adds."""

import numpy as np
from numpy.polynomial.legendre import legvander

from .light import Light
from .records import Array
from .stack import INNER_DEPTHS, MOST_MODES, Nodes, Stack, inner_face, outer_face


def mode_shapes(depths: Array, modes: int) -> Array:
    """[mode, depth]: the integrals of the Legendre polynomials, which vanish at both faces."""
    polynomials = legvander(2 * depths - 1, modes + 1).T
    return (polynomials[2:] - polynomials[:-2]) / (4 * np.arange(1, modes + 1) + 2)[:, None]


DEPTHS = np.linspace(0, 1, INNER_DEPTHS + 2)[1:-1].copy()
_SHAPES = mode_shapes(DEPTHS, MOST_MODES).copy()


def hottest_k(stack: Stack, light: Light, t: Nodes) -> float:
    hottest = 0.0
    for i in range(stack.layer_count):
        pane, t1, t2 = stack.layers[i], t[outer_face(i)], t[inner_face(i)]
        if pane.is_pane:
            hottest = max(hottest, t1, t2)
            for j in range(INNER_DEPTHS):
                inside = t1 + (t2 - t1) * DEPTHS[j] + light.layers[i].absorbed * pane.bulge_m2k_w[j]
                for mode in range(pane.mode_count):
                    inside += t[pane.first_mode + mode] * _SHAPES[mode, j]
                hottest = max(hottest, inside)
    return hottest
