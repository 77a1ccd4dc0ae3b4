"""Optics and ratings against papers and peers. Needs the public test files."""

from pathlib import Path

import numpy as np

from glazing_core import rate
from glazing_core.formats.products import measured_pane
from glazing_core.glazing.panes import GLASSES
from glazing_core.rating.standards import rate_glazing
from validation.build import sheet, unit
from validation.measured_glass import (
    FILES,
    OBLIQUE,
    UNITS,
    excess_from_averages,
    igsdb_error,
    lbnl_results,
    oblique_excess,
    peer_errors,
)
from validation.papers import POWLES, STROBEL, TABLE_1, powles_difference, strobel_shgc
from validation.peer import PeerUnit, unit_file
from validation.public_data import GLASS

from .harness import row


def glass(folder: Path) -> None:
    errors = []
    for pane, published in TABLE_1.items():
        rating = rate_glazing(unit(sheet(*pane)), "iso9050")
        found = vars(rating.panes[0]) | vars(rating.exact) | {"tau": rating.tau}
        errors += [abs(found[key] - value) for key, value in published.items()]
    print(f"Hermanns table 1, worst: {max(errors):.4f}")
    stated = [name for name in FILES if lbnl_results(name)]
    print(f"IGSDB's own results in {len(stated)} files, worst: {max(map(igsdb_error, stated)):.5f}")
    worst = np.max([peer_errors(*case, folder) for case in UNITS], axis=0)
    print(f"pywincalc, worst: U {100 * worst[0]:.2f} %, SHGC {worst[1]:.4f}, faces {worst[2]:.3f} K")
    row("SHGC less pywincalc's at 60°", "as rated", "s and p mixed", "and WINDOW's curves")
    for name, files in OBLIQUE.items():
        row(name, *oblique_excess(files, 60, folder))
    row("clear double at tilt", "SHGC", "pywincalc", "U", "pywincalc")
    double = OBLIQUE["clear double"], {"air": 1}
    for tilt in (0, 20, 45, 90, 135, 180):
        ours, peer = rate(unit_file(folder, *double), tilt=tilt), PeerUnit(*double)
        row(f"{tilt}°", ours.uniform.g, peer.shgc(tilt=tilt), ours.u_w_m2k, peer.u(tilt))
    for name in STROBEL:
        exact, uniform = strobel_shgc(name)
        row(f"Strobel {name}", exact, uniform - exact)
    for name, (*_, published) in POWLES.items():
        row(f"Powles, {name}", powles_difference(name), published)
    row("from averages", "β - α/2 over its spectral value, at 4, 6, 12, 19 mm")
    for name in GLASSES:
        row(name, *(np.divide(*excess_from_averages(sheet(name, mm))) for mm in (4, 6, 12, 19)))
    row("file", "β - α/2 from averages", "from the spectrum")
    for name in FILES:
        if (pane := measured_pane(GLASS / name)).alternatives:
            row(name, *excess_from_averages(pane))
