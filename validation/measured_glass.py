"""Measured products against LBNL's own results for them."""

import json
from dataclasses import replace

import numpy as np
from numpy.polynomial.polynomial import polyval

from glazing_core import rate
from glazing_core.formats.glazing_file import read_glazing
from glazing_core.glazing.panes import StatedOptics
from glazing_core.glazing.spectra import SOLAR_ISO9845, VISIBLE_D65
from glazing_core.optics.averaged import Averages, structure_from_averages
from glazing_core.optics.pane import normal_spectrum, structure_response
from glazing_core.rating.standards import rate_glazing

from .build import unit
from .peer import PeerUnit, unit_file
from .public_data import GLASS

REFUSED = ("OpticsNanometers.txt", "igsdb_v1_venetian.json")
FILES = sorted(path.name for path in GLASS.glob("*") if path.name not in REFUSED)


def figures(pane):
    return rate_glazing(unit(pane), "iso9050").panes[0]


def excess_from_averages(pane):
    """β - α/2 from the pane's averages alone, and from its spectrum."""
    spectrum = normal_spectrum(pane)
    bands = (tuple(float(x @ weights) for x in vars(spectrum).values()) for weights in (SOLAR_ISO9845, VISIBLE_D65))
    rebuilt = figures(
        structure_from_averages(Averages(*bands, pane.thickness_m, pane.emissivity_front, pane.emissivity_back))
    )
    true = figures(pane)
    return true.alpha * (rebuilt.beta / rebuilt.alpha - 0.5), true.beta - true.alpha / 2


def lbnl_results(name):
    product = json.loads((GLASS / name).read_bytes()) if name.endswith(".json") else {}
    if summaries := product.get("integrated_spectral_averages_summaries"):
        bands = [summaries[0].get("summary_values", summaries[0])[band] for band in ("solar", "photopic")]
        return [
            float(x[key]["direct_direct"])
            for x in bands
            for key in ("transmittance_front", "reflectance_front", "reflectance_back")
        ]
    stated = (product.get("integrated_results_summary") or [None])[0]
    return stated and [
        stated.get(f"{key}{band}") or stated[f"tb{band}"] for band in ("sol", "vis") for key in ("tf", "rf", "rb")
    ]


def igsdb_error(name):
    rating = rate(GLASS / name)
    ours = [
        rating.tau,
        rating.rho_front,
        rating.rho_back,
        rating.tau_visible,
        rating.rho_visible_front,
        rating.rho_visible_back,
    ]
    return abs(np.subtract(ours, lbnl_results(name))).max()


UNITS = [
    (["CLEAR_3.DAT"], {"air": 1}),
    (["nfrc_18000.json"], {"air": 1}),
    (["igsdb_product_7405.json"], {"air": 1}),
    (["CLEAR_6.DAT", "LOW-E_5.LOF"], {"air": 1}),
    (["igsdb_product_5054.json", "CLEAR_6.DAT"], {"argon": 1}),
    (["igsdb_product_10693.json", "nfrc_18100.json"], {"krypton": 0.5, "air": 0.2, "xenon": 0.3}),
    (["nfrc_6046.json", "igsdb_product_7968.json", "nfrc_11561.json"], {"argon": 0.9, "air": 0.1}),
    (["igsdb_product_7406.json", "CLEAR_3.json", "igsdb_product_5054_flipped.json"], {"krypton": 1}),
]


def peer_errors(files, gas, folder):
    """Of U, relative, at three tilts; of the uniform SHGC; and of the face temperatures in K."""
    path, peer = unit_file(folder, files, gas), PeerUnit(files, gas)
    shgc, faces_c = peer.summer()
    uniform = rate(path).uniform
    u_error = max(abs(rate(path, tilt=tilt).u_w_m2k / peer.u(tilt) - 1) for tilt in (90, 70, 20))
    return u_error, abs(uniform.g - shgc), abs(np.subtract(uniform.face_temperatures_c, faces_c)).max()


# WINDOW's polynomials in the cosine for coated glass, as given in EnergyPlus's Engineering Reference.
BRONZE_CURVES = (-0.002, 2.813, -2.341, -0.05725, 0.599), (0.997, -1.868, 6.513, -7.862, 3.225)
OBLIQUE = {
    "clear single": ["CLEAR_3.DAT"],
    "clear double": ["CLEAR_3.DAT"] * 2,
    "clear triple": ["CLEAR_3.DAT"] * 3,
    "low-e single": ["LOW-E_5.LOF"],
    "low-e double": ["nfrc_6046.json", "CLEAR_3.DAT"],
}


def oblique_excess(files, angle, folder):
    """Our uniform SHGC less pywincalc's: as it is; with s and p light mixed at each pane; with WINDOW's curves too."""
    glazing, cosines = read_glazing(unit_file(folder, files, {"air": 1})), np.cos(np.radians([angle, 0]))

    def mixed(pane):
        own = structure_response(pane, cosines)
        return StatedOptics(cosines, *(x.mean(axis=0) for x in (own.t_front, own.r_front, own.r_back)), is_grey=False)

    def by_curves(pane):
        if pane.emissivity_front == pane.emissivity_back:
            return mixed(pane)
        normal, (t, total) = normal_spectrum(pane), (polyval(cosines, curve)[:, None] for curve in BRONZE_CURVES)
        return StatedOptics(
            cosines, normal.t * t, *(r + (1 - r) * (total - t) for r in (normal.r_front, normal.r_back)), is_grey=False
        )

    variants = (tuple(replace(x, stated=rule(x)) for x in glazing.panes) for rule in (lambda _: None, mixed, by_curves))
    peer = PeerUnit(files, {"air": 1}).shgc(angle=angle)
    return [rate_glazing(replace(glazing, layers=layers), angle_deg=angle).uniform.g - peer for layers in variants]
