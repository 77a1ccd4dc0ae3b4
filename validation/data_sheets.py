"""Units of measured products, reduced to data sheets as makers round them, and fitted again."""

import time
from typing import NamedTuple

from glazing_core import InputError, rate

from .public_data import GLASS


def _glass(mm, kind="clear"):
    return {"glass": kind, "thickness_mm": mm}


def _laminate(mm, interlayer_mm, kind="clear"):
    return {"plies": [_glass(mm, kind), {"interlayer": "pvb", "thickness_mm": interlayer_mm}, _glass(mm, kind)]}


# Each coated product: its glass as a maker would name it, and whether the file has the coating in front.
PRODUCTS = {
    "CSR42_3.afg": (_glass(3.2), False),
    "ILC2019_2_LowEonFrits.txt": (_glass(12), False),
    "LOW-E_5.LOF": (_glass(4.7), True),
    "SS20-8_3ww.bsf": (_glass(3.2), False),
    "igsdb_product_10693.json": (_glass(5.7), False),
    "igsdb_product_5054.json": (_glass(5.7), False),
    "igsdb_product_7405.json": (_laminate(3, 0.9), False),
    "igsdb_product_7406.json": (_laminate(3, 0.9), False),
    "nfrc_11561.json": (_glass(4.9), True),
    "nfrc_18000.json": (_laminate(3, 0.9), False),
    "nfrc_18100.json": (_glass(2.2), False),
    "nfrc_20748.oag": (_glass(7.9, "grey"), True),
    "nfrc_6046.json": (_glass(5.7), False),
    "sample_with_measured_ir.json": (_glass(4.9), False),
}
_ARGON = {"gas": {"argon": 0.9, "air": 0.1}, "thickness_mm": 14}
_CLEAR = {"file": GLASS / "CLEAR_6.DAT"}, _glass(5.7)
_LOW_E = {"file": GLASS / "nfrc_11561.json"}, _glass(4.9)  # with its coating in front
LAYOUTS = ("double", "face 3", "triple")


def unit_of(product, layout):
    """The measured layers, the same without their coatings, and the coated faces."""
    named, is_in_front = PRODUCTS[product]
    is_inner = layout == "face 3"
    own = {"file": GLASS / product, "flipped": is_in_front != is_inner}, named
    faces = {"double": [2], "face 3": [3], "triple": [2, 5]}[layout]
    if product == "nfrc_18100.json":  # coated on both faces
        faces = sorted([*faces, 4 if is_inner else 1])
    panes = {"double": (own, _CLEAR), "face 3": (_CLEAR, own), "triple": (own, _CLEAR, _LOW_E)}[layout]
    measured, bare = ([x for pane in side for x in (pane, _ARGON)][:-1] for side in zip(*panes, strict=True))
    return measured, bare, faces


class Refit(NamedTuple):
    g: float  # the fitted figures less the stated ones
    tau_visible: float
    u_w_m2k: float
    alpha: float  # of the outer pane, less the true one
    width: float  # of its range
    is_in_range: bool  # the true α and β of the outer pane
    share_in_range: float  # of all the panes' α and β
    seconds: float


def refit(product, layout, standard, *, with_solar_figures=False):
    """None if the data sheet is refused."""
    measured, bare, faces = unit_of(product, layout)
    true = rate({"layers": measured}, standard=standard)
    figures = {"g": getattr(true, true.prescribed).g, "tau_visible": true.tau_visible}
    figures |= {"tau": true.tau, "rho_front": true.rho_front} if with_solar_figures else {}
    u_w_m2k = round(true.u_w_m2k / 5.678, 2) * 5.678 if standard == "nfrc" else round(true.u_w_m2k, 1)
    stated = {name: round(x, 2) for name, x in figures.items()} | {"u_w_m2k": u_w_m2k}
    start = time.perf_counter()
    try:
        fitted = rate(
            {"layers": bare, "stated": stated | {"standard": standard, "coated_faces": faces}}, standard=standard
        )
    except InputError:
        return None
    seconds, outer = time.perf_counter() - start, fitted.panes[0]
    inside = [
        spread[0] <= value <= spread[1]
        for real, pane in zip(true.panes, fitted.panes, strict=True)
        for value, spread in ((real.alpha, pane.alpha_range), (real.beta, pane.beta_range))
    ]
    return Refit(
        g=getattr(fitted, fitted.prescribed).g - stated["g"],
        tau_visible=fitted.tau_visible - stated["tau_visible"],
        u_w_m2k=fitted.u_w_m2k - u_w_m2k,
        alpha=outer.alpha - true.panes[0].alpha,
        width=outer.alpha_range[1] - outer.alpha_range[0],
        is_in_range=all(inside[:2]),
        share_in_range=sum(inside) / len(inside),
        seconds=seconds,
    )
