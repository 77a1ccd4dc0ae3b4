"""The temperature inside a pane: a straight line between its faces, and the bulge that absorbed light adds."""

import numpy as np
from numpy.polynomial.legendre import legvander

from .light import Light
from .records import Array
from .stack import INNER_DEPTHS, MOST_MODES, ROOM, Nodes, Stack, inner_face, outer_face
from .variables import Temperatures


def mode_shapes(depths: Array, modes: int) -> Array:
    """[mode, depth]: the integrals of the Legendre polynomials, which vanish at both faces."""
    polynomials = legvander(2 * depths - 1, modes + 1).T
    return (polynomials[2:] - polynomials[:-2]) / (4 * np.arange(1, modes + 1) + 2)[:, None]


DEPTHS = np.linspace(0, 1, INNER_DEPTHS + 2)[1:-1].copy()
_SHAPES = mode_shapes(DEPTHS, MOST_MODES).copy()


def inside_k(stack: Stack, light: Light, t: Nodes, i: int, j: int) -> float:
    """In layer i, at the jth of DEPTHS. The outer face has j = -1, and the inner one INNER_DEPTHS."""
    pane, t1, t2 = stack.layers[i], t[outer_face(i)], t[inner_face(i)]
    if j < 0 or j >= INNER_DEPTHS:
        return t1 if j < 0 else t2
    inside = t1 + (t2 - t1) * DEPTHS[j] + light.layers[i].absorbed * pane.bulge_m2k_w[j]
    for mode in range(pane.mode_count):
        inside += t[pane.first_mode + mode] * _SHAPES[mode, j]
    return inside


def peak_k(stack: Stack, light: Light, t: Nodes, i: int) -> float:
    peak = max(t[outer_face(i)], t[inner_face(i)])
    for j in range(INNER_DEPTHS):
        peak = max(peak, inside_k(stack, light, t, i, j))
    return peak


def hottest_point(stack: Stack, light: Light, t: Nodes) -> tuple[float, int]:
    """Its temperature, and the number of its pane."""
    hottest_k, hottest_pane, number = 0.0, 0, 0
    for i in range(stack.layer_count):
        if stack.layers[i].is_pane:
            number += 1
            own_k = peak_k(stack, light, t, i)
            if own_k > hottest_k:
                hottest_k, hottest_pane = own_k, number
    return hottest_k, hottest_pane


def cavity_k(stack: Stack, t: Nodes, outer: int, inner: int) -> float:
    """Between two panes. A shading layer divides the gas, and each part then counts by its width."""
    total = width_m = 0.0
    for i in range(outer, inner):
        total += stack.gaps[i].width_m * (t[inner_face(i)] + t[outer_face(i + 1)]) / 2
        width_m += stack.gaps[i].width_m
    return total / width_m


def read_temperatures(stack: Stack, light: Light, t: Nodes, found: Temperatures) -> None:
    """A shading layer that is drawn back is given the room's temperature."""
    for i in range(len(found.shades)):
        found.shades[i] = t[ROOM]
    panes = last_pane = 0
    for i in range(stack.layer_count):
        t1, t2 = t[outer_face(i)], t[inner_face(i)]
        if not stack.layers[i].is_pane:
            found.shades[i - panes] = (t1 + t2) / 2
            continue
        total = (t1 + t2) / 2
        for j in range(INNER_DEPTHS):
            total += inside_k(stack, light, t, i, j)
        found.faces[2 * panes], found.faces[2 * panes + 1] = t1, t2
        found.pane_means[panes], found.pane_peaks[panes] = total / (INNER_DEPTHS + 1), peak_k(stack, light, t, i)
        if panes:
            found.cavities[panes - 1] = cavity_k(stack, t, last_pane, i)
        panes, last_pane = panes + 1, i
    for k in range(stack.interlayer_count):
        i, position = stack.interlayers[k].layer, stack.interlayers[k].depth * (INNER_DEPTHS + 1)
        before, after = inside_k(stack, light, t, i, int(position) - 1), inside_k(stack, light, t, i, int(position))
        found.interlayers[k] = before + (after - before) * (position - int(position))
