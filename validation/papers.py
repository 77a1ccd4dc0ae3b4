"""Figures from the papers of Hermanns, Powles and Strobel, and our values for the same cases."""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from glazing_core.glazing.panes import Pane, Spectrum, glass, interlayer
from glazing_core.glazing.spectra import SOLAR_E891
from glazing_core.glazing.unit import Mounting
from glazing_core.optics.system import SpectralStack
from glazing_core.rating import iso15099
from glazing_core.rating.standards import rate_glazing

from .build import grey_sheet, sheet, unit

STROBEL = {
    "#01": (3.048, 0.83385, 0.0748),
    "#02": (5.715, 0.77068, 0.06909),
    "#05": (7.988, 0.36652, 0.05),
    "#06": (5.675, 0.07459, 0.044),
}


def strobel_shgc(name):
    glazing = unit(grey_sheet(*STROBEL[name]))
    light = SpectralStack(glazing, np.ones(1)).beam(SOLAR_E891)
    summer = replace(iso15099.NFRC_SUMMER, indoor_convection_w_m2k=3)
    return (
        light.transmitted[0]
        + iso15099.rate_thermally(glazing, light, Mounting(), iso15099.NFRC_WINTER, summer).q_i[:2, 0]
    )


def tinted(mm, strength, tint="green"):
    """With more or less of its colourant."""
    ply = glass(tint, mm / 1e3)
    return replace(ply, absorption_per_m=20 * strength * ply.absorption_per_m)


def reflective(strength):
    """A coating that reflects as much as it absorbs."""
    return Spectrum.grey(0.96 - 0.9 * strength, 0.04 + 0.45 * strength, 0.04 + 0.45 * strength)


def laminated(outer, coating=None):
    return [Pane("", (outer, interlayer("pvb", 0.00076), glass("clear", 0.003)), (None, coating, None, None))]


def low_e_double(strength, reflectance=0.45):
    coating = Spectrum.grey(0.95 - reflectance, reflectance, reflectance)
    return [Pane.uncoated(tinted(6, strength)), sheet("clear", 6, front=coating, emissivity_front=0.1)]


def fitted(build, shgc):
    """The strength at which a build-up has this exact SHGC, and its uniform less exact SHGC then."""
    strength = brentq(lambda x: rate_glazing(unit(*build(x))).exact.g - shgc, 0, 1, xtol=1e-4)
    rating = rate_glazing(unit(*build(strength)))
    return strength, rating.uniform.g - rating.exact.g


def laminate_tint():
    return fitted(lambda x: laminated(tinted(6, x)), 0.4292)[0]


# Powles et al., table 2, names no products. One unknown of each build-up, the tint or the coating, is fitted to his
# exact SHGC. Then come that SHGC, and his uniform less exact one.
POWLES = {
    "12 mm tinted": (lambda x: [Pane.uncoated(tinted(12, x))], 0.4196, 0.0155),
    "coated on face 1": (lambda x: [sheet("green", 10, front=reflective(x))], 0.2714, 0.011),
    "coated on face 2": (lambda x: [sheet("green", 10, back=reflective(x))], 0.3821, 0.0014),
    "buried coating": (lambda x: laminated(tinted(6, laminate_tint()), reflective(x)), 0.3714, 0.0169),
    "tinted laminate": (lambda x: laminated(tinted(6, x)), 0.4292, 0.0111),
    "low-e double": (low_e_double, 0.3205, 0.0004),
}


def powles_difference(name):
    return fitted(*POWLES[name][:2])[1]


# Hermanns, del Ama and Hernández, table 1.
TABLE_1 = {
    ("low-iron", 4): {"alpha": 0.027, "beta": 0.014, "q_i": 0.007, "tau": 0.894, "g": 0.901},
    ("low-iron", 8): {"alpha": 0.051, "beta": 0.026, "q_i": 0.014, "tau": 0.871, "g": 0.885},
    ("low-iron", 12): {"alpha": 0.075, "beta": 0.039, "q_i": 0.020, "tau": 0.849, "g": 0.869},
    ("clear", 4): {"alpha": 0.105, "beta": 0.054, "q_i": 0.028, "tau": 0.821, "g": 0.849},
    ("clear", 8): {"alpha": 0.190, "beta": 0.101, "q_i": 0.051, "tau": 0.741, "g": 0.792},
    ("clear", 12): {"alpha": 0.261, "beta": 0.142, "q_i": 0.071, "tau": 0.674, "g": 0.744},
    ("green", 4): {"alpha": 0.341, "beta": 0.190, "q_i": 0.089, "tau": 0.598, "g": 0.688},
    ("green", 8): {"alpha": 0.518, "beta": 0.311, "q_i": 0.137, "tau": 0.428, "g": 0.565},
    ("green", 12): {"alpha": 0.623, "beta": 0.397, "q_i": 0.165, "tau": 0.326, "g": 0.492},
}
