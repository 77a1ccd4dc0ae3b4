"""The one wavelength grid on which all optics is done, and the standard spectra as weights on it.

The grid is the union of the standards' own wavelengths, so no standard's sum is interpolated twice.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..resources import PACKAGE

Array = NDArray[Any]


def read_table(name: str) -> Array:
    """The columns of a table in `data/`."""
    return np.loadtxt(PACKAGE / "data" / f"{name}.csv", delimiter=",", unpack=True)


def trapezoid_weights(wavelength_um: Array, density: Array) -> Array:
    edges = np.concatenate([wavelength_um[:1], wavelength_um, wavelength_um[-1:]])
    return density * (edges[2:] - edges[:-2]) / 2


def _standard(name: str, *, is_density: bool) -> tuple[Array, Array]:
    wavelength_um, values = read_table(name)
    return wavelength_um, trapezoid_weights(wavelength_um, values) if is_density else values


_STANDARDS = (
    _standard("solar_iso9845", is_density=True),
    _standard("solar_e891", is_density=True),
    _standard("solar_en410", is_density=False),
    _standard("visible_d65", is_density=True),
    _standard("visible_iso9050", is_density=False),
)

WAVELENGTH_UM: Array = np.array(sorted({w for wavelengths, _ in _STANDARDS for w in wavelengths.tolist()}))
IS_INFRARED = WAVELENGTH_UM > 0.74  # where a coating that is given in two bands changes


def on_grid(wavelength_um: Array, values: Array) -> Array:
    """Interpolate a property onto the grid, holding its end values."""
    return np.interp(WAVELENGTH_UM, wavelength_um, values)


def weights_on_grid(wavelength_um: Array, weights: Array) -> Array:
    """Share each weight between the two nearest grid points, and normalise."""
    size = WAVELENGTH_UM.size
    position = np.interp(wavelength_um, WAVELENGTH_UM, np.arange(size))
    below = np.minimum(position.astype(int), size - 2)
    above_share = position - below
    total = np.bincount(below, weights * (1 - above_share), size)
    total = total + np.bincount(below + 1, weights * above_share, size)
    return total / total.sum()


SOLAR_ISO9845, SOLAR_E891, SOLAR_EN410, VISIBLE_D65, VISIBLE_ISO9050 = (
    weights_on_grid(*standard) for standard in _STANDARDS
)
